//! The options that `qap solve` and `qap match` share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ValueEnum, value_parser};
use qap::{Limits, Registry};

use crate::values::{self, Target};

/// The options of any command that searches.
#[derive(clap::Args)]
pub struct SearchArgs {
    /// One of `qap algorithms`
    #[arg(short, long, value_name = "NAME", default_value = Registry::DEFAULT_ALGORITHM, help_heading = "Search")]
    pub algorithm: String,
    /// Set a parameter of the algorithm; may be repeated
    #[arg(long, value_name = "KEY=VALUE", help_heading = "Search")]
    pub set: Vec<String>,
    /// Go on until the answer is proved optimal: seconds for 18 facilities, out of reach for 30. A limit or Ctrl-C gives a bound
    #[arg(long, help_heading = "Search")]
    pub prove: bool,
    /// The seed of the random numbers [default: picked and printed]
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = "Search")]
    pub seed: Option<u64>,
    /// The number of threads [default: 1; all cores for --prove, and for `auto` with a time limit]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "Search")]
    pub threads: Option<u16>,

    /// Search for this long, reading and set-up included: 2.5 (seconds), 90s, 10m
    #[arg(short, long, value_name = "TIME", value_parser = qap::duration::parse, help_heading = "Limits")]
    pub time_limit: Option<Duration>,
    /// Search for this many iterations, over all threads
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = "Limits")]
    pub max_iterations: Option<u64>,
    /// Price this many solutions or neighbours, over all threads
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = "Limits")]
    pub max_evaluations: Option<u64>,
    /// Search until there has been no better solution for this long
    #[arg(long, value_name = "TIME", value_parser = qap::duration::parse, help_heading = "Limits")]
    pub max_idle_time: Option<Duration>,
    /// Search until there has been no better solution for this many iterations
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = "Limits")]
    pub max_idle_iterations: Option<u64>,
    /// Stop early at this cost, or at `best-known`
    #[arg(long, value_name = "COST", value_parser = values::target, help_heading = "Limits")]
    pub target: Option<Target>,

    /// What to print; `rankfile` is for mpirun, and `scotch` a mapping file, and -o saves those too
    #[arg(long, default_value = "text", help_heading = "Output")]
    pub format: Format,
    /// Also save the answer: FILE.sln, FILE.json, FILE.xlsx or, for a problem with names, FILE.csv
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
}

impl SearchArgs {
    /// Every stop rule but the target, which is in the problem's own units.
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.time_limit = self.time_limit;
        limits.max_iterations = self.max_iterations;
        limits.max_evaluations = self.max_evaluations;
        limits.max_idle_time = self.max_idle_time;
        limits.max_idle_iterations = self.max_idle_iterations;
        limits
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Sln,
    Cost,
    Rankfile,
    Scotch,
}
