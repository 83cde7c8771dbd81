//! `qap match`.

use std::time::Instant;

use crate::failure::Result;
use crate::problem::graphs::{self, Graphs};
use crate::problem::named;
use crate::search::{self, Extras, Questions, SearchArgs};

const AFTER_HELP: &str = "\
Examples:
  qap match old.txt new.txt -o pairs.csv
  qap match left.graphml right.graphml --known anchors.csv --time-limit 30s
  qap match a.mtx b.mtx --similarity sequences.csv --format json

The score is the sum, over ordered pairs of nodes, of their weight times their partners' weight.";

/// Pair the nodes of two graphs so that as many edges as possible agree
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    graphs: Graphs,
    #[command(flatten)]
    search: SearchArgs,
}

pub fn run(args: &Args, started: Instant) -> Result {
    named::check_formats(args.search.output.as_deref(), None)?;
    search::run(
        &args.search,
        Extras { questions: &Questions::default(), plot: None, hosts: &[] },
        started,
        || graphs::open(&args.graphs),
    )
}
