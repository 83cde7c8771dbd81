//! Two graphs whose nodes are to be matched.

use std::path::{Path, PathBuf};

use qap::layout::Cost;
use qap::{Graph, Matching, Move, NamedAnswer, Overlap, Problem, Source};
use qap_experiment::Cell;

use super::Input;
use super::doubts::{Columns, DOUBTS, Doubts, Shape, arranged, columns, option_for};
use super::named;
use crate::console;
use crate::failure::{Failure, Result};

pub const HEADING: &str = "The graphs";
/// With more pairs than this, the text leaves them to `-o`.
const PAIRS_SHOWN: usize = 40;

/// The options that `qap match` and `qap eval --graphs` share.
#[derive(clap::Args)]
pub struct GraphOptions {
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
}

/// Reads two graphs. Each of `forbidden` is a pair as `FIRST=SECOND`, or a table of pairs.
pub fn open(
    paths: [&Path; 2],
    options: &GraphOptions,
    forbidden: &[String],
    doubts: &Doubts,
) -> Result<Input> {
    let graph = |path: &Path| -> Result<Graph> {
        Ok(Graph::read(&arranged(source(path, doubts)?, options.shape, &options.columns))?)
    };
    let (first, second) = (graph(paths[0])?, graph(paths[1])?);
    // A file comes first, as its name may have a `=` in it.
    let (tables, pairs): (Vec<&String>, Vec<&String>) = forbidden
        .iter()
        .partition(|text| !text.contains('=') || Source::file(text).path().exists());
    let pairs = pairs.into_iter().map(|text| {
        named::split_pair(text, first.nodes()).ok_or_else(|| {
            Failure::usage(format!("--forbid {text} lacks a node; give FIRST=SECOND, or a file"))
        })
    });
    let pairs = pairs.collect::<Result<Vec<_>>>()?;

    let mut builder = Matching::builder(first, second)
        .directed((options.directed || options.undirected).then_some(options.directed));
    for (node, partner) in pairs {
        builder = builder.forbid(node, partner);
    }
    match tables[..] {
        [] => {}
        [path] => builder = builder.forbidden_table(source(Path::new(path), doubts)?),
        _ => return Err(Failure::usage("--forbid takes only one file; join the tables")),
    }
    if let Some(path) = &options.known {
        builder = builder.known_table(source(path, doubts)?);
    }
    if let Some(path) = &options.similarity {
        builder = builder.similarity_table(source(path, doubts)?);
    }
    let matching = builder.build()?;
    matching.warnings().iter().for_each(console::warn);
    let [first, second] = paths.map(|path| path.file_name().unwrap_or_default().display());
    let problem = Problem::from(matching).named(format!("{first} and {second}"));
    Ok(Input { problem, file: None, doubts: doubts.clone() })
}

pub(super) fn source(path: &Path, doubts: &Doubts) -> Result<Source> {
    Ok(doubts.source(path)?.wording(|remedy| option_for(remedy, "--")))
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
    parts.extend(changes(named));
    parts.push(named.notes.iter().map(|note| format!("{note}\n")).collect());
    parts.join("\n")
}

/// What the matching gains over the start, if there was one, and which nodes change their partner.
fn changes(named: &NamedAnswer) -> Option<String> {
    let [start, gain] = [named.start_cost?, named.saving?].map(|it| Cost::of_sum(it, 0.into(), 0));
    let moves = named.moves.as_ref()?;
    let row = |change: &Move| [&change.facility, &change.from, &change.to].map(Cell::text);
    let list = match moves.len() {
        0 => "No node changes its partner.\n".to_owned(),
        1..=PAIRS_SHOWN => named::table(["Who moves", "From", "To"], moves.iter().map(row)),
        count => format!("{count} nodes change their partner; --format json lists them.\n"),
    };
    Some(format!("The start scores {start:.2}, so the gain is {gain:.2}.\n\n{list}"))
}
