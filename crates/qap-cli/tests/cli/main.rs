//! The `qap` binary, run as a user runs it.

mod benchmark_files;
mod cases;
mod errors;
mod eval;
mod experiment;
mod fetch;
mod help;
mod instances;
mod layouts;
mod mapping;
mod matching;
#[cfg(unix)]
mod process;
mod readme;
mod sandbox;
mod simd;
mod solve;
