//! `qap match`.

use std::path::PathBuf;
use std::time::Instant;

use crate::failure::Result;
use crate::problem::graphs::{self, GraphOptions};
use crate::problem::{Doubts, named};
use crate::search::{self, Extras, Questions, SearchArgs};

const AFTER_HELP: &str = "\
Examples:
  qap match old.txt new.txt -o pairs.csv
  qap match left.graphml right.graphml --known anchors.csv --time-limit 30s
  qap match a.mtx b.mtx --similarity sequences.csv --format json
  qap match old.txt new.txt --start pairs.csv --forbid Sales=7 --alternatives 3

The score is the sum, over ordered pairs of nodes, of their weight times their partners' weight.";

/// Pair the nodes of two graphs so that as many edges as possible agree
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
#[command(mut_arg("start", |arg| arg.help("Start from the matching in this file, such as one that -o saved")))]
#[command(mut_arg("max_moves", |arg| arg.help("Change the partners of at most N nodes of the first graph, and show what each number of changes gains")))]
#[command(mut_arg("move_cost", |arg| arg.help("Charge this for each node of the first graph that changes its partner, in the unit of the score")))]
#[command(mut_arg("alternatives", |arg| arg.help("Give N good matchings that really differ, the best first")))]
pub struct Args {
    /// An edge list, a METIS, Matrix Market or GraphML file, or a table
    first: PathBuf,
    /// The other graph, which may be larger or smaller
    second: PathBuf,
    /// Keep two nodes from being paired; may be repeated. A file has rows of `first, second`
    #[arg(long, value_name = "FIRST=SECOND|FILE", allow_hyphen_values = true, help_heading = graphs::HEADING)]
    forbid: Vec<String>,
    #[command(flatten)]
    options: GraphOptions,
    #[command(flatten)]
    doubts: Doubts,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    questions: Questions,
}

pub fn run(args: &Args, started: Instant) -> Result {
    named::check_formats(args.search.output.as_deref(), None)?;
    let extras = Extras { questions: &args.questions, plot: None, hosts: &[] };
    let open =
        || graphs::open([&args.first, &args.second], &args.options, &args.forbid, &args.doubts);
    search::run(&args.search, extras, started, open)
}
