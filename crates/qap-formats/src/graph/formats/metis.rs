//! The graph format of METIS: a header of counts, and then a line of neighbours for each node.
//!
//! The header is `nodes edges [flags [weights per node]]`, and nodes count from 1. A path of three
//! nodes is:
//!
//! ```text
//! 3 2
//! 2
//! 1 3
//! 2
//! ```

use super::text::{Fault, numbered_lines, parse_flags, parse_integers, parse_weight};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;

/// What the first line says.
struct Header {
    line: usize,
    nodes: usize,
    edges: usize,
    /// The count of numbers before a node's neighbours, which are its own size and weights.
    node_values: usize,
    /// Whether the weight of an edge follows each neighbour.
    has_edge_weights: bool,
}

impl Header {
    fn parse(line: usize, text: &str) -> Option<Self> {
        let numbers = parse_integers(text, 4)?;
        let [nodes, edges] = *numbers.first_chunk()?;
        let flags = numbers.get(2).copied().unwrap_or(0);
        // METIS itself takes a count of 0 for 1.
        let weights_per_node = numbers.get(3).map_or(1, |&count| count.max(1));
        let [has_node_sizes, has_node_weights, has_edge_weights] = parse_flags(flags)?;
        let node_weights = if has_node_weights { weights_per_node } else { 0 };
        let node_values = node_weights.saturating_add(usize::from(has_node_sizes));
        Some(Self { line, nodes, edges, node_values, has_edge_weights })
    }
}

/// Splits a text into its header and the lines that follow.
fn split_header(text: &str) -> Option<(Header, impl Iterator<Item = (usize, &str)>)> {
    let mut lines = numbered_lines(text, &['%']).skip_while(|(_, line)| line.is_empty());
    let (line, first) = lines.next()?;
    Some((Header::parse(line, first)?, lines))
}

/// Parses a file whose name says that it is a METIS file.
pub(super) fn read(text: &str) -> Result<ParsedGraph, Fault> {
    let (header, lines) = split_header(text)
        .ok_or_else(|| Fault::in_file("its first line does not count the nodes and the edges"))?;
    read_graph(&header, lines, text)
}

/// Parses a file of any other name, if it is a METIS file.
///
/// The format has no marker, and its header looks like the first edge of a list. So the file counts
/// only if it has no fault and at least two edges.
pub(super) fn read_if_faultless(text: &str) -> Option<ParsedGraph> {
    let (header, lines) = split_header(text)?;
    // The first edge of a list may have huge numbers, for which no nodes should be allocated.
    if header.edges < 2 || header.nodes.max(header.edges) > text.len() {
        return None;
    }
    read_graph(&header, lines, text).ok()
}

/// Reads the `lines` that follow the header.
fn read_graph<'a>(
    header: &Header,
    mut lines: impl Iterator<Item = (usize, &'a str)>,
    whole_text: &str,
) -> Result<ParsedGraph, Fault> {
    let Header { nodes, edges, node_values, has_edge_weights, .. } = *header;
    let mut graph = ParsedGraph::numbered(nodes, "METIS", header.line, whole_text)?;
    let words_per_edge = if has_edge_weights { 2 } else { 1 };
    let mut node_lines = vec![];
    let mut words = vec![];
    // The lines may end early: a last node without neighbours has an empty line, which an editor
    // may have dropped.
    for (node, (line, text)) in (0..nodes).zip(&mut lines) {
        words.clear();
        words.extend(text.split_whitespace());
        let edge_words = match words.get(node_values..) {
            Some(rest) if rest.len() % words_per_edge == 0 => rest,
            _ => return Err(Fault::at(line, "a weight that the first line promises is missing")),
        };
        for edge in edge_words.chunks(words_per_edge) {
            let neighbour = graph.node(edge[0], line)?;
            if neighbour == node {
                return Err(Fault::at(line, format!("node {} is its own neighbour", node + 1)));
            }
            let weight = if has_edge_weights { parse_weight(edge[1], line)? } else { 1.0 };
            graph.edges.push(Edge::new(node, neighbour, weight));
        }
        node_lines.push(line);
    }
    if let Some((line, _)) = lines.find(|(_, text)| !text.is_empty()) {
        return Err(Fault::at(line, format!("there are more lines than the {nodes} nodes")));
    }
    let graph = graph.checked_undirected(&node_lines, node_values > 0)?;
    // Both ends list each edge, and the header counts it once.
    let found = graph.edges.len() / 2;
    if found != edges {
        let problem = format!("it states {edges} edges, but there are {found}");
        return Err(Fault::at(header.line, problem));
    }
    Ok(graph)
}
