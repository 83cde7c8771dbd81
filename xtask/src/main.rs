//! Chores of the repository, run as `cargo xtask`.

mod bench;
mod install;
mod reproduce;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// Chores of the qap repository.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Repeat the papers' experiments, and set our figures beside the published ones
    ReproduceTables(reproduce::Args),
    /// Install qap from git and from its packaged crates, and try it as a new user would
    CheckInstall(install::Args),
    /// Build the Python package's source distribution; it needs maturin
    Sdist(install::sdist::Args),
    /// Measure speed and quality beside a textbook search, published times and SciPy
    Bench(bench::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::ReproduceTables(args) => reproduce::run(&args),
        Task::CheckInstall(args) => install::run(&args),
        Task::Sdist(args) => install::sdist::run(&args),
        Task::Bench(args) => bench::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// The checkout, from whichever folder the task was started.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
