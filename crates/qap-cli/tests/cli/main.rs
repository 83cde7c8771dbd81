//! End-to-end tests, which run the `qap` binary as a user does.

mod benchmark_files;
// Some of the cases are workbooks.
#[cfg(feature = "xlsx")]
mod cases;
#[cfg(unix)]
mod cluster;
mod errors;
mod eval;
mod experiment;
#[cfg(unix)]
mod external;
#[cfg(not(all(feature = "fetch", feature = "png", feature = "xlsx")))]
mod features;
#[cfg(feature = "fetch")]
mod fetch;
mod help;
mod hints;
mod instances;
mod layouts;
mod mapping;
mod matching;
mod outputs;
#[cfg(unix)]
mod process;
mod readme;
// The stored answers include workbooks.
#[cfg(feature = "xlsx")]
mod released;
mod sandbox;
mod simd;
mod solve;
