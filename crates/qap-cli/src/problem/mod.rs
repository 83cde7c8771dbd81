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
        match (self.problem.layout(), self.problem.matching()) {
            (Some(layout), _) => named::read_start(layout, path, &self.doubts),
            (_, Some(matching)) => graphs::read_matching(matching, path, &self.doubts),
            _ => numbered::read_start(&self.problem, path),
        }
    }
}

/// A permutation as the command line counts it.
pub fn from_one(permutation: &[usize]) -> Vec<usize> {
    permutation.iter().map(|location| location + 1).collect()
}
