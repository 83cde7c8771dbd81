//! The protocol between an algorithm and whoever runs it.

mod algorithm;
mod limits;
mod outcome;
mod parallel;
mod parameters;
mod search;
mod solver;

pub use algorithm::Algorithm;
pub use limits::{Cancellation, Limits};
pub use outcome::{Improvement, Outcome, StopReason};
pub use parameters::Parameters;
pub use search::{Random, Search};
pub use solver::Solver;
