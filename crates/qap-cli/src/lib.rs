//! The `qap` command, which parses the arguments, calls the libraries and prints their results.
//!
//! It is a library only so that the Python package can include the command.
//!
//! Each subcommand has a module with its arguments and a function that runs it: `solve`,
//! `matching`, `eval`, `algorithms`, `instances`, `experiment` and `completions`. The module
//! `problem` turns input options into a problem, and `search` solves that problem and prints the
//! answer. The doc comments of the argument structs are the help texts; `help` explains the rules.
//!
//! # Features
//!
//! All three are on by default. A build without one still accepts the same options, but reports an
//! error before any search starts if they need the missing feature.
//!
//! - `png`: saving pictures as PNG.
//! - `xlsx`: reading and writing xlsx workbooks.
//! - `fetch`: downloading benchmark instances.

mod algorithms;
mod completions;
mod console;
mod eval;
mod experiment;
mod failure;
mod features;
mod files;
mod help;
mod instances;
mod interrupt;
mod log;
mod matching;
mod plot;
mod problem;
mod search;
mod solve;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgAction, CommandFactory, FromArgMatches, Parser, Subcommand};

use failure::{Failure, Result};

const FIRST_STEPS: &str = "\
To get started:
  qap solve tai30a                        Solve a built-in benchmark instance
  qap solve --flows trips.csv --grid 4x5  Solve a problem from your spreadsheet";

const EXAMPLES: &str = "\
Examples:
  qap solve tai30a                         Solve a built-in benchmark instance
  qap solve plant.dat -t 1m -o plant.sln   Search for a minute; save the answer
  qap solve --flows trips.csv --grid 4x5   Solve a problem from a spreadsheet
  qap match old.txt new.txt -o pairs.csv   Pair the nodes of two networks
  qap eval plant.dat plant.sln             Compute the cost of a solution
  qap instances fetch 'nug*'               Download benchmark instances
  qap run compare.toml --out results       Compare algorithms; write a report
  qap solve --help                         Show every option of a command

Exit codes:
  0         Success
  1         The input is invalid, or a file operation or a download failed
  2         The arguments are wrong
  130, 143  Stopped by Ctrl-C or SIGTERM, after saving the results so far";

/// Solve quadratic assignment problems: assign facilities to locations so that the sum of
/// flow × distance is as small as possible
#[derive(Parser)]
#[command(name = "qap", version, max_term_width = console::WIDTH)]
#[command(after_help = FIRST_STEPS, after_long_help = EXAMPLES)]
// clap's own -h and -V are replaced, because they would be listed before the input options.
#[command(disable_help_flag = true, disable_version_flag = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Write a log to standard error; use -vv for more detail
    #[arg(short, long, global = true, action = ArgAction::Count)]
    #[arg(help_heading = help::GENERAL, hide_short_help = true)]
    verbose: u8,

    /// Print help: -h shows the common options, and --help shows all of them
    #[arg(short, long, global = true, action = ArgAction::Help)]
    #[arg(help_heading = help::GENERAL, hide_short_help = true)]
    help: (),

    /// Print the version
    #[arg(short = 'V', long, action = ArgAction::Version, help_heading = help::GENERAL)]
    version: (),
}

#[derive(Subcommand)]
enum Command {
    Solve(Box<solve::Args>),
    Match(Box<matching::Args>),
    Eval(Box<eval::Args>),
    Algorithms(algorithms::Args),
    #[command(subcommand)]
    Instances(instances::Command),
    Run(experiment::RunArgs),
    Tune(experiment::TuneArgs),
    Report(experiment::ReportArgs),
    Completions(completions::Args),
}

/// An argument error of this many bytes or more must be quoting a huge argument, so it is
/// shortened.
const MAX_ARGUMENT_ERROR_BYTES: usize = 4_000;

/// Runs the command and returns its exit code.
///
/// `program` is the command line that starts `qap` when it is not an executable of its own, such
/// as `python -m qap_solver`. The scripts of Slurm jobs need it.
///
/// Call this function only once, because it installs the process's signal handlers and logger.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>, program: Option<Vec<PathBuf>>) -> u8 {
    let started = Instant::now();
    interrupt::survive_file_size_limit();
    let result = parse(arguments).and_then(|cli| {
        log::start(cli.verbose);
        qap_core::internal::files::protect_inputs();
        dispatch(cli.command, started, program.as_deref())
    });
    let Err(failure) = result else { return 0 };
    if let Some(message) = failure.message() {
        console::error(message);
    }
    failure.exit_code()
}

/// The definition of every command and option, with its help arranged.
fn parser() -> clap::Command {
    help::arrange(Cli::command())
}

/// Parses the arguments. For `--help`, `--version` and nearly all mistakes, clap prints its own
/// text and ends the process.
fn parse(arguments: Vec<OsString>) -> Result<Cli> {
    // Arranging the help takes longer than parsing, so it waits until clap has something to print.
    let matches = Cli::command()
        .try_get_matches_from(&arguments)
        .or_else(|_| parser().try_get_matches_from(&arguments));
    matches.and_then(|matches| Cli::from_arg_matches(&matches)).map_err(|error| {
        let message = error.to_string();
        if !error.use_stderr() || message.len() < MAX_ARGUMENT_ERROR_BYTES {
            error.exit();
        }
        Failure::usage(message.trim_start_matches("error: "))
    })
}

fn dispatch(command: Command, started: Instant, program: Option<&[PathBuf]>) -> Result {
    match command {
        Command::Solve(args) => solve::run(&args, started),
        Command::Match(args) => matching::run(&args, started),
        Command::Eval(args) => eval::run(&args),
        Command::Algorithms(args) => algorithms::run(&args),
        Command::Instances(command) => instances::run(&command),
        Command::Run(args) => experiment::run(&args, program),
        Command::Tune(args) => experiment::tune(&args, program),
        Command::Report(args) => experiment::report(&args),
        Command::Completions(args) => completions::run(&args, parser()),
    }
}

#[cfg(test)]
mod tests {
    use super::parser;

    fn assert_long_help_is_complete(command: &mut clap::Command) {
        let help = command.render_long_help().to_string();
        for arg in command.get_arguments() {
            assert!(arg.get_help().is_some(), "{} has no help", arg.get_id());
            if let Some(long) = arg.get_long() {
                let introduces_option = |line: &str| {
                    let mut words = line.split_whitespace().take(2);
                    line.trim_start().starts_with('-')
                        && words.any(|word| word.trim_end_matches('.') == format!("--{long}"))
                };
                assert!(help.lines().any(introduces_option), "--{long} is missing from:\n{help}");
            }
        }
        // clap's own subcommand `help` has copies of the others, without their options.
        for subcommand in command.get_subcommands_mut().filter(|sub| sub.get_name() != "help") {
            assert_long_help_is_complete(subcommand);
        }
    }

    #[test]
    fn the_long_help_of_every_command_lists_all_its_options() {
        let mut parser = parser();
        parser.build();
        assert_long_help_is_complete(&mut parser);
    }
}
