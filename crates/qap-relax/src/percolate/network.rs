//! One of the two matrices, as a graph.

use qap_core::{Instance, SparseMatrix, Square};

pub(super) struct Network {
    /// The edges without the diagonal, and then the same turned round, unless both graphs are undirected.
    pub layers: Vec<SparseMatrix>,
    /// The mean size of a weight.
    pub unit: f32,
    /// Whether the weights differ.
    pub is_weighted: bool,
}

impl Network {
    /// The flows and the distances of an instance that the algorithm supports.
    pub fn both(instance: &Instance) -> [Self; 2] {
        let (flows, distances) = instance.squares();
        let mut both = [Self::new(flows), Self::new(distances)];
        if both.iter().all(|it| it.layers[0] == it.layers[1]) {
            both.iter_mut().for_each(|it| it.layers.truncate(1));
        }
        both
    }

    fn new(square: &Square) -> Self {
        let mut edges = vec![];
        for from in 0..square.size() {
            square.visit_row(from, |to, weight| {
                edges.extend((to != from).then_some((from, to, weight)))
            });
        }
        let total: f64 = edges.iter().map(|edge| (edge.2 as f64).abs()).sum();
        let turned = SparseMatrix::new(
            square.size(),
            edges.iter().map(|&(from, to, weight)| (to, from, weight)),
        );
        let unit = (total / edges.len().max(1) as f64) as f32;
        let is_weighted = edges.iter().any(|edge| edge.2 != edges[0].2);
        let layers = [SparseMatrix::new(square.size(), edges), turned]
            .map(|layer| layer.expect("the edges come from a valid matrix"));
        Self { is_weighted, layers: layers.into(), unit }
    }

    pub fn len(&self) -> usize {
        self.layers[0].size()
    }

    pub fn degree(&self, node: usize) -> usize {
        self.layers.iter().map(|layer| layer.row(node).len()).sum()
    }

    /// Each layer with its transpose.
    pub fn mirrored_layers(&self) -> impl Iterator<Item = (&SparseMatrix, &SparseMatrix)> {
        self.layers.iter().zip(self.layers.iter().rev())
    }

    /// How much an edge counts. Heavy ones count more, but not so much as to drown the rest.
    #[inline]
    pub fn strength(&self, weight: i64) -> f32 {
        ((weight as f32).abs() / self.unit).sqrt()
    }
}
