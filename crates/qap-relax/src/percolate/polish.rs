//! Mending a matching by annealing, with swaps that each put one more edge of a node on an edge.

use qap_core::rand::RngExt;
use qap_core::{Instance, Random, Search, SparseMatrix};

use super::Network;

/// The first temperature, in typical edges. It falls evenly to 0.
const HEAT: f64 = 0.22;
/// A node with so many times the mean number of edges is too sure, and too slow, to be worth a trial.
const HUB: usize = 8;

pub(super) struct Polish<'a> {
    instance: &'a Instance,
    networks: &'a [Network; 2],
    pub permutation: Vec<usize>,
    occupants: Vec<Option<usize>>,
}

impl<'a> Polish<'a> {
    pub fn new(
        instance: &'a Instance,
        networks: &'a [Network; 2],
        permutation: Vec<usize>,
    ) -> Self {
        let mut occupants = vec![None; networks[1].len()];
        permutation.iter().enumerate().for_each(|(node, &at)| occupants[at] = Some(node));
        Self { instance, networks, permutation, occupants }
    }

    /// Returns `None` if the run stops first.
    pub fn anneal(&mut self, search: &mut Search<'_>, sweeps: u64) -> Option<()> {
        let [first, second] = self.networks;
        let edge = 2.0 / first.layers.len() as f64 * f64::from(first.unit) * f64::from(second.unit);
        let ends: usize = (0..first.len()).map(|node| first.degree(node)).sum();
        let is_hub = |node: usize| first.degree(node) * first.len() > HUB * ends;
        for left in (0..sweeps).rev() {
            search.next_iteration_spending(first.len() as u64).then_some(())?;
            let (temperature, random) =
                (HEAT * edge * left as f64 / sweeps as f64, search.random());
            for node in (0..first.len()).filter(|&node| !is_hub(node)) {
                if let Some(to) = self
                    .suggestion(node, random)
                    .filter(|&to| !self.occupants[to].is_some_and(is_hub))
                {
                    self.try_swap(node, to, -temperature * libm::log(1.0 - random.random::<f64>()));
                }
            }
        }
        Some(())
    }

    /// A partner that would keep an edge of the node which is now lost, if a random edge is.
    fn suggestion(&self, node: usize, random: &mut Random) -> Option<usize> {
        let [first, second] = self.networks;
        let layer = random.random_range(0..first.layers.len());
        let mut any = |edges: &SparseMatrix, node: usize| {
            let count = edges.row(node).len();
            edges.row(node).nth(random.random_range(0..count.max(1))).map(|edge| edge.0)
        };
        let anchor = self.permutation[any(&first.layers[layer], node)?];
        let back = &second.layers[second.layers.len() - 1 - layer];
        any(back, anchor)
            .filter(|_| first.is_weighted || back.get(anchor, self.permutation[node]) == 0)
    }

    fn try_swap(&mut self, node: usize, to: usize, allowance: f64) {
        let (from, other) = (self.permutation[node], self.occupants[to]);
        if to == from
            || !self.instance.allows(node, to)
            || other.is_some_and(|it| !self.instance.allows(it, from))
        {
            return;
        }
        let delta = self.shift(node, to) + other.map_or(0.0, |other| self.shift(other, from));
        if delta <= allowance {
            (self.occupants[from], self.occupants[to]) = (other, Some(node));
        } else {
            self.permutation[node] = from;
            other.into_iter().for_each(|other| self.permutation[other] = to);
        }
    }

    /// Moves a node, and returns what that adds to the cost to minimise.
    fn shift(&mut self, node: usize, to: usize) -> f64 {
        let (instance, [first, second]) = (self.instance, self.networks);
        let cost = |at: usize| {
            let layers = first.layers.iter().zip(&second.layers);
            let edges = layers.flat_map(|(own, other)| {
                own.row(node)
                    .map(|(it, weight)| weight as f64 * other.get(at, self.permutation[it]) as f64)
            });
            let (flows, distances) = instance.squares();
            edges.sum::<f64>() * 2.0 / first.layers.len() as f64
                + flows.get(node, node) as f64 * distances.get(at, at) as f64
                + instance.placement_costs().map_or(0, |costs| costs.get(node, at)) as f64
        };
        let delta = cost(to) - cost(self.permutation[node]);
        self.permutation[node] = to;
        delta * instance.signed(1) as f64
    }
}
