//! A problem as the command line gives it, and the solutions that go with it.

mod best_known;
mod doubts;
pub mod graphs;
pub mod named;
pub mod numbered;
mod solution;

use std::path::{Path, PathBuf};

pub use best_known::BestKnown;
pub use doubts::Doubts;
pub use named::Tables;
use qap::Problem;
pub use solution::{Claim, Solution};

use crate::console;
use crate::failure::Result;

pub struct Input {
    pub problem: Problem,
    /// The QAPLIB file that it was read from, if any.
    pub file: Option<PathBuf>,
    /// How a start that is a table is read.
    doubts: Doubts,
}

impl Input {
    fn new(problem: Problem) -> Self {
        Self { problem, file: None, doubts: Doubts::default() }
    }

    /// Reads the file of `--start`.
    pub fn read_start(&self, path: &Path) -> Result<Vec<usize>> {
        if self.problem.layout().is_none() && self.problem.matching().is_none() {
            return numbered::read_start(&self.problem, path);
        }
        let start = self.read_answer(path)?;
        if let Some(warning) = self.problem.start_warning(&start)? {
            console::warn(warning);
        }
        Ok(start)
    }

    /// Reads a layout or a matching in any form that `-o` saves.
    pub fn read_answer(&self, path: &Path) -> Result<Vec<usize>> {
        let source = match self.problem.matching() {
            Some(_) => graphs::source(path, &self.doubts)?,
            None => self.doubts.source(path)?,
        };
        Ok(self.problem.read_answer(&source)?)
    }
}

/// A permutation as the command line counts it.
pub fn from_one(permutation: &[usize]) -> Vec<usize> {
    permutation.iter().map(|location| location + 1).collect()
}
