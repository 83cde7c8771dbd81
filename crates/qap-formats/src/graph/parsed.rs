//! The one type that every graph format is parsed into.

use qap_core::internal::sorting::sorted_indices;
use qap_core::internal::sparse_matrix_merging;

use crate::edge::Edge;
use crate::names::Names;
use crate::numbers::ExactIntegers;

/// Named nodes, and weighted edges between them.
#[derive(Debug, Clone, Default)]
pub struct ParsedGraph {
    /// The nodes, which the edges refer to by index.
    pub names: Names,
    /// Each pair of ends with a weight. An undirected format gives both directions.
    pub edges: Vec<Edge>,
    /// Whether the graph is directed, if the file says so itself.
    pub is_directed: Option<bool>,
    /// Whether it is a list of edges, whose nodes have no order of their own.
    pub is_list: bool,
    /// Whether the file holds a matrix, so that a pair without an edge has the value 0.
    pub is_matrix: bool,
    /// How the file was understood, such as `a METIS graph of 6 nodes`.
    pub description: String,
    /// The weights as integers, if floating point may have rounded them.
    pub integers: ExactIntegers,
    /// What was guessed or left out in reading it.
    pub warnings: Vec<String>,
}

impl ParsedGraph {
    /// Sorts the nodes of a list by their names, if all those are integers.
    pub(super) fn sorted_if_numbered(mut self) -> Self {
        if !self.is_list {
            return self;
        }
        let numbers: Option<Vec<i64>> =
            self.names.all().iter().map(|name| name.parse().ok()).collect();
        let Some(numbers) = numbers else { return self };
        let order = sorted_indices(numbers.len(), &|a, b| numbers[a].cmp(&numbers[b]));
        self.names = Names::generated(order.iter().map(|&node| self.names[node].to_owned()));
        let new_index = qap_core::inverse(&order);
        for edge in &mut self.edges {
            *edge = Edge::new(new_index[edge.from()], new_index[edge.to()], edge.weight);
        }
        self
    }

    /// Adds an edge, and also its reverse unless it `is_directed`.
    pub(super) fn add_edge(&mut self, edge: Edge, is_directed: bool) {
        self.edges.push(edge);
        if !is_directed {
            self.edges.extend(edge.reversed());
        }
    }

    /// Gives each edge of an undirected list in both directions, unless the list already does.
    pub(super) fn add_reverse_edges(&mut self) {
        let size = self.names.len();
        let weights = sparse_matrix_merging(size, self.edges.iter().map(Edge::triple), |repeats| {
            repeats.sum()
        });
        if weights != weights.transposed() {
            let reversed = Vec::from_iter(self.edges.iter().filter_map(Edge::reversed));
            self.edges.extend(reversed);
        }
    }
}
