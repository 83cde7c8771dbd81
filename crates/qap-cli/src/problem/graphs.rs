//! Building a matching problem from two graphs, for `qap match` and `qap eval --graphs`.

use std::path::{Path, PathBuf};

use qap::{Graph, Matching, Problem, Source};

use super::name_pair;
use super::table_args::TableArgs;
use super::table_kind::TableKind;
use crate::failure::{Failure, Result};
use crate::{console, help};

/// The options of a matching problem.
#[derive(clap::Args)]
#[group(id = "graph_args")]
pub struct GraphArgs {
    /// Pairs that must be kept, as rows of `first, second`
    #[arg(long, value_name = "FILE", help_heading = help::GRAPHS)]
    known: Option<PathBuf>,

    /// An extra score for pairing particular nodes
    ///
    /// The file has rows of `first, second, score`, or is a table with a row for each node of the
    /// first graph.
    #[arg(long, value_name = "FILE", help_heading = help::GRAPHS)]
    similarity: Option<PathBuf>,

    /// Treat the edges as directed
    ///
    /// Without this option, an edge list in which no pair of nodes appears in both orders is
    /// usually taken to be undirected.
    #[arg(long, conflicts_with = "undirected", help_heading = help::GRAPHS)]
    directed: bool,

    /// Treat the edges as undirected
    ///
    /// If a file lists both directions of an edge, the larger weight is used.
    #[arg(long, help_heading = help::GRAPHS)]
    undirected: bool,
}

impl GraphArgs {
    /// Whether the edges are directed, or `None` if the files are to decide.
    fn is_directed(&self) -> Option<bool> {
        if self.directed || self.undirected { Some(self.directed) } else { None }
    }
}

/// The values of `--forbid`, sorted into their two forms.
struct ForbiddenPairs<'a> {
    pairs: Vec<(&'a str, &'a str)>,
    file: Option<&'a Path>,
}

impl<'a> ForbiddenPairs<'a> {
    /// Takes each value for a file if it has no `=`, or if a file of that name exists.
    fn parse(values: &'a [String], first_graph: &Graph) -> Result<Self> {
        let mut pairs = vec![];
        let mut files = vec![];
        for value in values {
            if !value.contains('=') || Source::file(value).path().exists() {
                files.push(Path::new(value));
            } else if let Some(pair) = name_pair::split(value, first_graph.nodes()) {
                pairs.push(pair);
            } else {
                return Err(Failure::usage(format!(
                    "--forbid {value} does not name two nodes; give FIRST=SECOND, or a file"
                )));
            }
        }
        if files.len() > 1 {
            return Err(Failure::usage("--forbid takes only one file; merge the tables into one"));
        }
        Ok(Self { pairs, file: files.pop() })
    }
}

/// Reads the two graphs, builds the problem, and prints any warnings about how the files were read.
pub fn read(
    paths: [&Path; 2],
    args: &GraphArgs,
    forbidden: &[String],
    table_args: &TableArgs,
) -> Result<Problem> {
    let first = Graph::read(&table_args.source(paths[0], TableKind::First)?)?;
    let second = Graph::read(&table_args.source(paths[1], TableKind::Second)?)?;
    let forbidden = ForbiddenPairs::parse(forbidden, &first)?;
    table_args.check_tables(&[
        (TableKind::First, true),
        (TableKind::Second, true),
        (TableKind::Known, args.known.is_some()),
        (TableKind::Similarity, args.similarity.is_some()),
        (TableKind::Forbidden, forbidden.file.is_some()),
    ])?;

    let mut builder = Matching::builder(first, second).directed(args.is_directed());
    for (node, partner) in forbidden.pairs {
        builder = builder.forbid(node, partner);
    }
    if let Some(path) = forbidden.file {
        builder = builder.forbidden_table(table_args.source(path, TableKind::Forbidden)?);
    }
    if let Some(path) = &args.known {
        builder = builder.known_table(table_args.source(path, TableKind::Known)?);
    }
    if let Some(path) = &args.similarity {
        builder = builder.similarity_table(table_args.source(path, TableKind::Similarity)?);
    }
    let matching = builder.build()?;

    matching.warnings().iter().for_each(console::warn);
    let [first_name, second_name] =
        paths.map(|path| path.file_name().unwrap_or_default().display());
    Ok(Problem::from(matching).named(format!("{first_name} and {second_name}")))
}
