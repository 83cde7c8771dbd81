//! Two graphs whose nodes are to be matched.

use std::path::{Path, PathBuf};

use qap::{Graph, Matching, NamedAnswer, Overlap, Problem, Source};
use qap_experiment::Cell;

use super::Input;
use super::doubts::{Columns, DOUBTS, Doubts, Shape, arranged, columns, option_for};
use super::named;
use crate::failure::{Failure, Result};
use crate::{console, files};

const HEADING: &str = "The graphs";
/// With more pairs than this, the text leaves them to `-o`.
const PAIRS_SHOWN: usize = 40;

#[derive(clap::Args)]
pub struct Graphs {
    /// An edge list, a METIS, Matrix Market or GraphML file, or a table
    first: PathBuf,
    /// The other graph, which may be larger or smaller
    second: PathBuf,
    /// Rows of `first, second`: pairs of nodes to keep
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    known: Option<PathBuf>,
    /// Rows of `first, second, score`, or a table: what a pair of nodes adds to the score
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    similarity: Option<PathBuf>,
    /// Use the edges as written, even if no pair of nodes is named in both orders
    #[arg(long, conflicts_with = "undirected", help_heading = HEADING)]
    directed: bool,
    /// Let every edge hold in both directions
    #[arg(long, help_heading = HEADING)]
    undirected: bool,
    /// How both graphs' tables are arranged
    #[arg(long, value_name = "SHAPE", help_heading = DOUBTS)]
    shape: Option<Shape>,
    /// Which column of both graphs' tables is which: from, to, amount
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = columns, help_heading = DOUBTS)]
    columns: Vec<Columns>,
    #[command(flatten)]
    doubts: Doubts,
}

pub fn open(args: &Graphs) -> Result<Input> {
    let paths = [&args.first, &args.second].into_iter().chain(&args.known).chain(&args.similarity);
    if paths.clone().filter(|path| files::is_standard_stream(path)).count() > 1 {
        return Err(Failure::usage("only one input can be `-`; give the others as files"));
    }
    let source = |path: &Path| -> Result<Source> {
        Ok(args.doubts.source(path)?.wording(|remedy| option_for(remedy, "--")))
    };
    let graph = |path: &Path| -> Result<Graph> {
        Ok(Graph::read(&arranged(source(path)?, args.shape, &args.columns))?)
    };
    let mut builder = Matching::builder(graph(&args.first)?, graph(&args.second)?)
        .directed((args.directed || args.undirected).then_some(args.directed));
    if let Some(path) = &args.known {
        builder = builder.known_table(source(path)?);
    }
    if let Some(path) = &args.similarity {
        builder = builder.similarity_table(source(path)?);
    }
    let matching = builder.build()?;
    matching.warnings().iter().for_each(console::warn);
    let [first, second] =
        [&args.first, &args.second].map(|it| it.file_name().unwrap_or_default().display());
    let files = paths.map(|path| Source::file(path).path().to_owned()).collect();
    Ok(Input::new(Problem::from(matching).named(format!("{first} and {second}")), files))
}

pub fn to_text(named: &NamedAnswer, overlap: &Overlap) -> String {
    let Overlap { edges_kept, edges: [first, second], unmatched, .. } = overlap;
    let share = 100.0 * *edges_kept as f64 / (*first).max(1) as f64;
    let mut parts = vec![format!(
        "Edges kept: {edges_kept} of the first graph's {first} ({share:.1}%); the second has {second}.\n"
    )];
    parts.push(match named.assignment.len() {
        ..=PAIRS_SHOWN => named::table(
            ["First", "Second"],
            named.assignment.iter().map(|it| [&it.0, &it.1].map(Cell::text)),
        ),
        count => format!("There are {count} pairs; add -o pairs.csv to save them.\n"),
    });
    for (graph, nodes) in ["first", "second"].iter().zip(unmatched).filter(|it| !it.1.is_empty()) {
        parts.push(console::wrapped(
            &format!("Left over in the {graph} graph: "),
            &nodes.join(", "),
        ));
    }
    parts.push(named.notes.iter().map(|note| format!("{note}\n")).collect());
    parts.join("\n")
}
