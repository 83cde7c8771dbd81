//! A graph with named nodes, which is one side of a matching or the flows of a layout.

use qap_core::SparseMatrix;
use qap_formats::internal::{Edge, ParsedGraph, check_number};

use super::weights::Weights;
use crate::Error;
use crate::scale::sum_repeats;

/// Named nodes, and weighted edges between them.
#[derive(Debug, Clone, Default)]
pub struct Graph {
    pub(crate) parsed: ParsedGraph,
}

impl Graph {
    /// The graph of a list of `(from, to, weight)`. Repeats add up. An edge of weight 0 only adds
    /// its two nodes.
    ///
    /// # Errors
    /// If a weight is not finite, a name is empty, or two names differ only in case or spacing.
    pub fn from_edges<Name: AsRef<str>>(
        edges: impl IntoIterator<Item = (Name, Name, f64)>,
    ) -> Result<Self, Error> {
        let mut graph = ParsedGraph {
            is_list: true,
            description: "a list".to_owned(),
            ..ParsedGraph::default()
        };
        for (from, to, weight) in edges {
            let [from, to] = [from.as_ref(), to.as_ref()];
            check_number(weight, || format!("on the edge from `{from}` to `{to}`"))?;
            let from = graph.names.admit("node", from)?;
            let to = graph.names.admit("node", to)?;
            graph.edges.push(Edge::new(from, to, weight));
        }
        Ok(Self { parsed: graph })
    }

    /// The graph of an adjacency matrix or of a list of edges, with a name for each index.
    ///
    /// A matrix is directed unless it is symmetric. A [list](Weights::list) does not say, so
    /// [`MatchingBuilder::directed`](crate::MatchingBuilder::directed) decides.
    ///
    /// # Errors
    /// If the weights do not fit the names, or a name is empty or repeats.
    pub fn from_weights(
        names: impl IntoIterator<Item: ToString>,
        weights: Weights,
    ) -> Result<Self, Error> {
        let names = weights.names("weights", "node", names)?;
        let is_list = weights.is_list();
        let is_directed = if is_list { None } else { Some(true) };
        let description = weights.describe();
        let integers = weights.integers.clone();
        let entries = weights.into_entries().into_iter();
        let edges = entries.map(|(from, to, weight)| Edge::new(from, to, weight)).collect();
        let parsed = ParsedGraph {
            names,
            edges,
            is_directed,
            is_list,
            description,
            integers,
            ..ParsedGraph::default()
        };
        Ok(Self { parsed })
    }

    /// Says that in a [`Matching`](crate::Matching), each edge holds in both directions.
    #[must_use]
    pub fn undirected(mut self) -> Self {
        self.parsed.is_directed = Some(false);
        self
    }

    /// The nodes' names.
    pub fn nodes(&self) -> &[String] {
        self.parsed.names.all()
    }

    /// Whether the input says nothing of directions, and gives no pair of nodes in both orders.
    pub(crate) fn lists_each_pair_once(&self, weights: &SparseMatrix<f64>) -> bool {
        self.parsed.is_directed.is_none()
            && weights.entries().all(|(i, j, _)| i == j || weights.get(j, i) == 0.0)
    }

    /// The weights as a matrix of `size` rows, which is at least the number of nodes.
    pub(crate) fn weights(&self, size: usize) -> SparseMatrix<f64> {
        sum_repeats(size, self.parsed.edges.iter().map(Edge::triple))
    }
}
