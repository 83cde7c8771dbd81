//! The `qap` binary, run as a user runs it.

mod benchmark_files;
mod cases;
#[cfg(unix)]
mod cluster;
mod errors;
mod eval;
mod experiment;
mod fetch;
mod help;
mod instances;
mod layouts;
mod mapping;
mod matching;
mod outputs;
#[cfg(unix)]
mod outside;
#[cfg(unix)]
mod process;
mod readme;
mod released;
mod sandbox;
mod simd;
mod solve;
