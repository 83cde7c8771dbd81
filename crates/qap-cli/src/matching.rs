//! `qap match`, which reads two graphs and searches for the best matching of their nodes.

use std::path::PathBuf;
use std::time::Instant;

use crate::failure::Result;
use crate::help::{self, reword};
use crate::problem::{GraphArgs, Input, TableArgs};
use crate::search::{self, ReplanArgs, Request, SearchArgs};

const EXAMPLES: &str = r"Examples:
  Match two networks, and save the pairs:
    qap match old.txt new.txt -o pairs.csv

  Keep the pairs that you already know, and search for 30 seconds:
    qap match left.graphml right.graphml --known anchors.csv --time-limit 30s

  Prefer to pair nodes that are similar:
    qap match a.mtx b.mtx --similarity sequences.csv --format json

  Improve a saved matching, rule out one pair, and show three alternatives:
    qap match old.txt new.txt --start pairs.csv --forbid Sales=7 \
      --alternatives 3";

/// Pair the nodes of two graphs so that their edges agree
///
/// The search maximises a score: the sum, over all ordered pairs of nodes (i, j) of the first
/// graph, of the weight of the edge from i to j times the weight of the edge between their partners
/// in the second graph.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES, allow_negative_numbers = true)]
#[command(mut_arg(
    "start",
    reword(
        "Start from the matching in this file",
        "It may be any file that -o saved. Among matchings with the same score, the one that \
         changes the fewest partners is preferred.",
    )
))]
#[command(mut_arg(
    "max_moves",
    reword(
        "Change the partners of at most N nodes of --start",
        "Only nodes of the first graph are counted. The output also shows how much the score \
         improves with each number of changes.",
    )
))]
#[command(mut_arg(
    "move_cost",
    reword(
        "Subtract this from the score for each node whose partner differs from --start",
        "Only nodes of the first graph are counted.",
    )
))]
#[command(mut_arg(
    "alternatives",
    reword(
        "Show N good matchings that differ substantially from each other",
        "The best matching comes first.",
    )
))]
#[command(mut_arg("target", |arg| {
    arg.help("Stop early at this score or a higher one").long_help(None)
}))]
pub struct Args {
    /// The first graph: an edge list, a table or a graph file
    ///
    /// An edge list has lines of `from to` or `from to weight`. The graph formats are GraphML,
    /// GEXF, GML, node-link JSON, Pajek, LEDA, SIF, KONECT, Matrix Market, METIS, Scotch, the lists
    /// of NetworkX, and NumPy's .npy. Any file may be packed with gzip.
    first: PathBuf,

    /// The second graph, which may have more or fewer nodes
    second: PathBuf,

    #[command(flatten)]
    graph_args: GraphArgs,

    /// Never pair these two nodes; may be repeated
    ///
    /// Instead of a pair, you may give one file with rows of `first, second`.
    #[arg(long, value_name = "FIRST=SECOND|FILE", allow_hyphen_values = true)]
    #[arg(help_heading = help::GRAPHS, hide_short_help = true)]
    forbid: Vec<String>,

    #[command(flatten)]
    table_args: TableArgs,
    #[command(flatten)]
    search_args: SearchArgs,
    #[command(flatten)]
    replan_args: ReplanArgs,
}

pub fn run(args: &Args, started: Instant) -> Result {
    args.search_args.check_output_name_for_named_problem()?;
    let request =
        Request { search: &args.search_args, replan: &args.replan_args, plot: None, hosts: &[] };
    let graphs = [args.first.as_path(), args.second.as_path()];
    let open = || Input::open_matching(graphs, &args.graph_args, &args.forbid, &args.table_args);
    search::run(&request, started, open)
}
