//! The `qap` binary, run as a user runs it.

mod benchmark_files;
mod errors;
mod eval;
mod fetch;
mod help;
mod instances;
#[cfg(unix)]
mod process;
mod sandbox;
mod solve;
