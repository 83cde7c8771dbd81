//! A problem that has been read, together with what is needed to read its solutions.

use std::path::{Path, PathBuf};

use qap::Problem;

use super::graphs::{self, GraphArgs};
use super::layout_args::LayoutArgs;
use super::table_args::TableArgs;
use super::table_kind::TableKind;
use super::{layout, qaplib, solution};
use crate::console;
use crate::failure::Result;

/// The problem that a command works on.
pub struct Input {
    pub problem: Problem,
    /// The QAPLIB file that the problem was read from, if any.
    pub file: Option<PathBuf>,
    /// The options for reading tables, which also apply to a saved answer.
    table_args: TableArgs,
}

impl Input {
    /// Opens an INSTANCE argument: a QAPLIB file, the name of a benchmark, or `-`.
    pub fn open_qaplib(argument: &Path) -> Result<Self> {
        let qaplib::Opened { problem, file } = qaplib::open(argument)?;
        Ok(Self { problem, file, table_args: TableArgs::default() })
    }

    /// Reads the layout problem that `--flows` and its related options describe.
    pub fn open_layout(flows: &Path, args: &LayoutArgs, table_args: &TableArgs) -> Result<Self> {
        let problem = layout::read(flows, args, table_args)?;
        Ok(Self { problem, file: None, table_args: table_args.clone() })
    }

    /// Reads the problem of matching two graphs. `forbidden` holds the values of `--forbid`.
    pub fn open_matching(
        graphs: [&Path; 2],
        args: &GraphArgs,
        forbidden: &[String],
        table_args: &TableArgs,
    ) -> Result<Self> {
        let problem = graphs::read(graphs, args, forbidden, table_args)?;
        Ok(Self { problem, file: None, table_args: table_args.clone() })
    }

    /// Reads the file of `--start`, and warns if the start violates a constraint.
    pub fn read_start(&self, path: &Path) -> Result<Vec<usize>> {
        if self.problem.layout().is_none() && self.problem.matching().is_none() {
            return solution::read_start(path, &self.problem);
        }
        let start = self.read_named_answer(path)?;
        if let Some(warning) = self.problem.start_warning(&start)? {
            console::warn(warning);
        }
        Ok(start)
    }

    /// Reads a layout or a matching in any format that `-o` saves, and returns its permutation.
    pub fn read_named_answer(&self, path: &Path) -> Result<Vec<usize>> {
        Ok(self.problem.read_answer(&self.table_args.source(path, TableKind::Start)?)?)
    }
}
