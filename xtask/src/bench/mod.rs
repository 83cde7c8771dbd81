//! `cargo xtask bench` measures the figures in `docs/performance.md` and the times of proofs.
//!
//! Each benchmark is a module with its own arguments, which prints Markdown tables through
//! [`report`]. If another solver is not installed, the comparison with it is skipped.

mod footprint;
mod gaps;
mod graphs;
mod instances;
mod large;
mod mapping;
mod matching;
mod matrices;
mod meshes;
mod options;
mod proofs;
mod reading;
mod report;
mod scaling;
mod scipy;
mod shapes;
mod steps;
mod targets;
mod textbook;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand};

#[derive(clap::Args)]
#[command(after_help = "Without a command, every benchmark is run. Times are wall-clock times, \
    so use an idle computer. Instances come from QAP_INSTANCES or the cache, and are never \
    downloaded.")]
pub struct Args {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
}

#[derive(Subcommand)]
enum Benchmark {
    /// Steps per second of `tabu`, compared with a textbook robust tabu search
    Steps(steps::Args),
    /// Expected time to the best-known value, compared with the published times of IHGHA
    Targets(targets::Args),
    /// Gap to the best-known value at equal time, compared with SciPy's FAQ with restarts
    Gaps(gaps::Args),
    /// Gap at equal time on generated families of problems, compared with our other algorithms
    Shapes(shapes::Args),
    /// Large sparse problems compared with SciPy, and how the time and memory of `tabu` grow with n
    Large(large::Args),
    /// Hidden matchings of two graphs, compared with SciPy
    Matching(matching::Args),
    /// Process mapping, compared with Scotch and KaHIP, and its growth up to a million tasks
    Mapping(mapping::Args),
    /// Time to a proof of the optimum, compared with CP-SAT and HiGHS
    Proofs(proofs::Args),
    /// Time and memory from a large file to a first answer, compared with a QAPLIB file
    Reading,
    /// Measure one file for `reading`, in a separate process so that the peak memory is its own
    #[command(hide = true)]
    ReadOne { files: Vec<PathBuf> },
    /// Measure one size for `large`, in a separate process so that the peak memory is its own
    #[command(hide = true)]
    Footprint { size: usize, steps: u64 },
}

/// Runs the chosen benchmark, or all of them with their default arguments.
pub fn run(args: &Args) -> Result<()> {
    match &args.benchmark {
        Some(Benchmark::Steps(args)) => steps::run(args),
        Some(Benchmark::Targets(args)) => targets::run(args),
        Some(Benchmark::Gaps(args)) => gaps::run(args),
        Some(Benchmark::Shapes(args)) => shapes::run(args),
        Some(Benchmark::Large(args)) => large::run(args),
        Some(Benchmark::Matching(args)) => matching::run(args),
        Some(Benchmark::Mapping(args)) => mapping::run(args),
        Some(Benchmark::Proofs(args)) => proofs::run(args),
        Some(Benchmark::Reading) => reading::run(),
        Some(Benchmark::ReadOne { files }) => reading::print_one(files),
        Some(Benchmark::Footprint { size, steps }) => scaling::print_footprint(*size, *steps),
        None => {
            steps::run(&Parser::parse_from(["steps"]))?;
            targets::run(&Parser::parse_from(["targets"]))?;
            gaps::run(&Parser::parse_from(["gaps"]))?;
            shapes::run(&Parser::parse_from(["shapes"]))?;
            matching::run(&Parser::parse_from(["matching"]))?;
            mapping::run(&Parser::parse_from(["mapping"]))?;
            proofs::run(&Parser::parse_from(["proofs"]))?;
            reading::run()?;
            large::run(&Parser::parse_from(["large"]))
        }
    }
}
