//! The options of `qap run`, `qap tune` and `qap report`.

use std::path::PathBuf;

use clap::value_parser;
use qap_experiment::Shard;

const RUN_HELP: &str = r#"Examples:
  qap run compare.toml --dry-run
  qap run compare.toml --out results
  qap run compare.toml --out results --shard 2/8
  qap run compare.toml --out results --slurm 50 --sbatch=--time=2:00:00

A config:
  instances = ["tai1?a", "tai30a"]   # names, patterns, or paths from this file
  runs = 10
  seed = 1

  [stop]
  max_evaluations = "2000*n^2"       # also time_limit, max_iterations, time_cap
  target = "best-known"

  [[algorithm]]
  name = "tabu"

  [[algorithm]]
  name = "tabu"
  label = "long memory"
  parameters = { max_tenure = 3 }

  [[algorithm]]                      # any program that prints a QAPLIB solution
  label = "mine"
  command = ["./mine", "{instance}", "--seed", "{seed}"]

After an interruption, the same command goes on where it stopped."#;

const TUNE_HELP: &str = r#"Examples:
  qap tune tune.toml --out tuning

A config is that of `qap run`, with levels of parameters or of stop rules:
  instances = ["tai20a"]
  runs = 5                           # replicates

  [[algorithm]]
  name = "tabu"
  levels = { aspiration = [1, 5, 25], max_iterations = [1000, 10000] }

The output is TOML: the analysis of variance as comments, and then the best setting."#;

const REPORT_HELP: &str = "\
Examples:
  qap report results

It merges the shards, names the runs that are missing, and writes runs.csv, traces.csv,
report.html, tables/, plots/ and ioh/. The experiment may still be running.";

/// Compare algorithms as a TOML file describes, and write a report
#[derive(clap::Args)]
#[command(after_help = RUN_HELP)]
pub struct RunArgs {
    #[command(flatten)]
    pub work: Work,
}

/// Find an algorithm's best parameters with a full factorial design
#[derive(clap::Args)]
#[command(after_help = TUNE_HELP)]
pub struct TuneArgs {
    #[command(flatten)]
    pub work: Work,
}

/// Write the tables and plots of an experiment's folder
#[derive(clap::Args)]
#[command(after_help = REPORT_HELP)]
pub struct ReportArgs {
    /// The folder that was --out of `qap run` or `qap tune`
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
}

#[derive(clap::Args)]
pub struct Work {
    /// The TOML file that describes the experiment
    pub config: PathBuf,
    /// The folder for the runs and the report
    #[arg(short, long, value_name = "DIR", required_unless_present = "dry_run")]
    pub out: Option<PathBuf>,
    /// How many runs go at once [default: all cores; with --slurm, 1 in each task]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// Check the config, list the work and its longest possible time, and write nothing
    #[arg(long)]
    pub dry_run: bool,

    /// Make again the runs of a program that are stored as failed
    #[arg(long)]
    pub retry_failed: bool,
    /// Make only share I of N of the runs, with I from 1
    #[arg(long, value_name = "I/N", help_heading = "Clusters")]
    pub shard: Option<Shard>,
    /// Submit a Slurm job array of N shards, and a job that writes the report after it
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    #[arg(conflicts_with = "shard", help_heading = "Clusters")]
    pub slurm: Option<u32>,
    /// Pass an option to sbatch, as in --sbatch=--partition=long; may be repeated
    #[arg(
        long,
        value_name = "OPTION",
        requires = "slurm",
        allow_hyphen_values = true,
        help_heading = "Clusters"
    )]
    pub sbatch: Vec<String>,
}
