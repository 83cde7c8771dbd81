//! A problem as the command line gives it, and the solutions that go with it.

mod best_known;
pub mod graphs;
pub mod named;
pub mod numbered;
mod solution;

use std::path::{Path, PathBuf};

pub use best_known::BestKnown;
pub use named::Tables;
use qap::Problem;
pub use solution::{Claim, Solution};

use crate::failure::Result;

pub struct Input {
    pub problem: Problem,
    /// The files that it was read from, which no output may replace.
    pub files: Vec<PathBuf>,
}

impl Input {
    /// Reads the file of `--start`.
    pub fn read_start(&self, path: &Path) -> Result<Vec<usize>> {
        match self.problem.layout() {
            Some(layout) => named::read_start(layout, path),
            None => numbered::read_start(&self.problem, path),
        }
    }
}

/// A permutation as the command line counts it.
pub fn from_one(permutation: &[usize]) -> Vec<usize> {
    permutation.iter().map(|location| location + 1).collect()
}
