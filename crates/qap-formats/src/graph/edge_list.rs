//! The public view of a graph that was read.

use super::parsed::ParsedGraph;
use crate::Error;
use crate::edge::Edge;
use crate::source::Source;

/// The nodes and the weighted edges that a source holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct EdgeList {
    /// The names of the nodes.
    pub nodes: Vec<String>,
    /// Each edge as `(from, to, weight)`, with indices of the nodes. An edge may repeat. A format
    /// that stores undirected graphs gives each edge in both directions.
    pub edges: Vec<(usize, usize, f64)>,
    /// What was guessed or left out, for people to read.
    pub warnings: Vec<String>,
}

impl EdgeList {
    /// Reads an edge list, a table of numbers between names, a NumPy array, or a graph file:
    /// GraphML, GEXF, GML, node-link JSON, Pajek, LEDA, SIF, KONECT, Matrix Market, METIS, Scotch,
    /// the lists of NetworkX or Open MPI's monitoring. The contents identify the format.
    ///
    /// # Errors
    /// If the source is malformed or ambiguous. The message gives the line or the cell.
    pub fn read(source: &Source) -> Result<Self, Error> {
        let graph = ParsedGraph::read(source)?;
        let edges = graph.edges.iter().map(Edge::triple).collect();
        Ok(Self { nodes: graph.names.all().to_vec(), edges, warnings: graph.warnings })
    }
}
