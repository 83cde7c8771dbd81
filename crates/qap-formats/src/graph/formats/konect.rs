//! The `out.*` files of the KONECT collection.
//!
//! ```text
//! % sym positive      <- `sym`, `asym` or `bip`, and the kind of weights
//! % 9 6 6             <- the numbers of edges and of nodes, which may be left out
//! 1 2 37 1082044710   <- two nodes, and perhaps a weight and then a Unix time
//! ```
//!
//! `sym` is undirected and `asym` directed. `bip` is undirected and bipartite, and each of its two
//! columns numbers its own nodes from 1. They are called `left 1`, `right 1` and so on.

use super::text::{Fault, filled_lines, parse_weight, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;

pub(super) fn read(text: &str) -> Result<ParsedGraph, Fault> {
    let mut comments = text.trim_start().lines().map_while(|line| line.strip_prefix('%'));
    let mut next_first_word =
        || comments.next().and_then(|comment| comment.split_whitespace().next());
    let structure = next_first_word();
    let stated_edges = next_first_word().and_then(|count| count.parse::<usize>().ok());

    let mut graph = ParsedGraph {
        is_list: true,
        is_directed: Some(structure == Some("asym")),
        ..ParsedGraph::default()
    };
    let mut has_weights = false;
    let mut has_times = false;
    for (line, text) in filled_lines(text, &['%', '#']) {
        let words = Vec::from_iter(
            text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty()).take(5),
        );
        let ([left, right] | [left, right, _] | [left, right, _, _]) = words[..] else {
            let problem = format!(
                "{} should be two nodes, and perhaps a weight and a timestamp",
                shown(text)
            );
            return Err(Fault::at(line, problem));
        };
        let (from, to) = if structure == Some("bip") {
            (
                graph.admit(&format!("left {left}"), line)?,
                graph.admit(&format!("right {right}"), line)?,
            )
        } else {
            (graph.admit(left, line)?, graph.admit(right, line)?)
        };
        let weight = words.get(2).map_or(Ok(1.0), |weight| parse_weight(weight, line))?;
        graph.edges.push(Edge::new(from, to, weight));
        has_weights |= words.len() > 2;
        has_times |= words.len() > 3;
    }

    let count = graph.edges.len();
    // The header may count each of the repeated edges that one line stands for.
    let total_weight: f64 = graph.edges.iter().map(|edge| edge.weight).sum();
    if let Some(stated) =
        stated_edges.filter(|&stated| stated != count && stated as f64 != total_weight)
    {
        graph.warnings.push(format!("its header counts {stated} edges, but there are {count}"));
    }
    let kind = if structure == Some("bip") { "bipartite " } else { "" };
    let times = if has_times { ", without their timestamps" } else { "" };
    graph.description = format!("a {kind}KONECT list of {count} edges{times}");
    Ok(if has_weights { graph } else { graph.sorted_if_numbered() })
}
