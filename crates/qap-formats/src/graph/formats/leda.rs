//! LEDA's native graph format, `.gw`, which network aligners take.
//!
//! ```text
//! LEDA.GRAPH
//! string              <- the type of the nodes' labels
//! int                 <- the type of the edges' labels
//! -2                  <- -1 if directed and -2 if not; older files lack this line
//! 2                   <- the number of nodes, and then the label of each
//! |{Oven}|
//! |{Till}|
//! 1                   <- the number of edges, and then each with its ends, its reversal and label
//! 1 2 0 |{5}|
//! ```
//!
//! The label of an edge is its weight, if the type of those labels is a number.

use super::attributes::{GraphBuilder, Naming};
use super::text::{Fault, filled_lines, shown};
use crate::graph::parsed::ParsedGraph;
use crate::source::Source;

const NUMBER_TYPES: &[&str] = &["short", "int", "long", "integer", "float", "double", "real"];

pub(super) fn read(text: &str, source: &Source) -> Result<ParsedGraph, Fault> {
    let mut lines = filled_lines(text, &['#']).skip(2).peekable();
    let has_weights = lines.next().is_some_and(|(_, edge_type)| NUMBER_TYPES.contains(&edge_type));
    let is_directed =
        lines.next_if(|(_, text)| matches!(*text, "-1" | "-2")).map(|(_, text)| text == "-1");
    let mut next_line = || {
        lines.next().ok_or_else(|| {
            Fault::in_file("it ends before its last edge; check that it is complete")
        })
    };

    let mut builder = GraphBuilder::new(source, Naming::Label, &["weight"]);
    for number in 1..=parse_count(next_line()?)? {
        let (line, text) = next_line()?;
        let (_, label) = split_label(line, text)?;
        builder.add_node(&number.to_string(), &[("label", label)], false, line)?;
    }
    let mut edges = vec![];
    for _ in 0..parse_count(next_line()?)? {
        let (line, text) = next_line()?;
        let (numbers, label) = split_label(line, text)?;
        let mut ends = numbers.split_whitespace();
        let ends = [ends.next(), ends.next()].map(Option::unwrap_or_default);
        edges.push((line, ends, Some(label).filter(|label| has_weights && !label.is_empty())));
    }
    if let Ok((line, _)) = next_line() {
        return Err(Fault::at(line, "there are more edges than the file states"));
    }
    // Aligners write the label 0 on every edge of a graph without weights.
    let is_weighted =
        edges.iter().any(|(.., label)| label.is_some_and(|label| label.parse() != Ok(0.0)));
    for (line, ends, label) in edges {
        let weight = label.filter(|_| is_weighted).map(|label| ("weight", label));
        builder.add_edge(ends, weight.as_slice(), true, line)?;
    }
    let mut graph = ParsedGraph { is_directed, ..builder.finish("LEDA")? };
    if is_directed == Some(false) {
        graph.add_reverse_edges();
    }
    Ok(graph)
}

fn parse_count((line, text): (usize, &str)) -> Result<usize, Fault> {
    text.parse().map_err(|_| {
        Fault::at(line, format!("{} is not a number of nodes or of edges", shown(text)))
    })
}

/// Splits `1 2 0 |{5}|` into what comes before the label, and the label.
fn split_label(line: usize, text: &str) -> Result<(&str, &str), Fault> {
    let parts = text.strip_suffix("}|").and_then(|text| text.split_once("|{"));
    parts.ok_or_else(|| {
        Fault::at(line, format!("{} does not end with a label, such as `|{{}}|`", shown(text)))
    })
}
