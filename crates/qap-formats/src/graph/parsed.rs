//! The one type that every graph format is parsed into.

use qap_core::internal::sorting::sorted_indices;

use crate::names::Names;
use crate::numbers::ExactIntegers;

/// Named nodes, and weighted edges between them.
#[derive(Debug, Clone, Default)]
pub struct ParsedGraph {
    /// The nodes, which the edges refer to by index.
    pub names: Names,
    /// Each pair of ends with a weight. An undirected format gives both directions.
    pub edges: Vec<((usize, usize), f64)>,
    /// Whether the graph is directed, if the file says so itself.
    pub is_directed: Option<bool>,
    /// Whether it is a list of edges, whose nodes have no order of their own.
    pub is_list: bool,
    /// Whether it is a list that may have a header of unknown words, and in which no node is in
    /// both columns. Its columns may then name two kinds of thing, such as orders and items.
    pub has_two_kinds: bool,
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
        for ((from, to), _) in &mut self.edges {
            *from = new_index[*from];
            *to = new_index[*to];
        }
        self
    }
}
