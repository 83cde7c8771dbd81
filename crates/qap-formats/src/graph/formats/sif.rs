//! Cytoscape's simple interaction format: a node, a kind of interaction, and one or more nodes.
//!
//! ```text
//! HNF6 pp MZC3 WPE5
//! KVD4                <- a node without edges
//! ```
//!
//! If the file has any tab, tabs separate the words and names may hold spaces. The format has no
//! weights, and does not say whether an interaction has a direction.

use std::collections::HashSet;

use super::text::{Fault, numbered_lines, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;
use crate::names::{LetterCase, Names};

pub(super) fn read(text: &str) -> Result<ParsedGraph, Fault> {
    let delimiter = if text.contains('\t') { '\t' } else { ' ' };
    let mut graph = ParsedGraph {
        names: Names::new(LetterCase::Keep),
        is_list: true,
        ..ParsedGraph::default()
    };
    // Cytoscape ignores an edge that is repeated with the same kind of interaction.
    let mut seen = HashSet::new();
    for (line, text) in numbered_lines(text, &['#']) {
        let mut words =
            text.split(delimiter).map(str::trim).filter(|word| !word.is_empty()).peekable();
        let Some(name) = words.next() else { continue };
        let from = graph.admit(name, line)?;
        let Some(interaction) = words.next() else { continue };
        if words.peek().is_none() {
            let problem =
                format!("{} should be a node, a kind of interaction and another node", shown(text));
            return Err(Fault::at(line, problem));
        }
        for name in words {
            let to = graph.admit(name, line)?;
            if seen.insert((from, interaction, to)) {
                graph.edges.push(Edge::new(from, to, 1.0));
            }
        }
    }
    graph.description = format!("a SIF list of {} edges, each of weight 1", graph.edges.len());
    Ok(graph)
}
