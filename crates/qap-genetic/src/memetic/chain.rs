//! Moving whole clusters, which no single swap can do.
//!
//! A chain begins with a random swap. The facility that this has hurt most follows, by the swap
//! that the chain has made cheapest, and so on. Where facilities belong together, two groups
//! thereby change places with their inner order kept.

use qap_core::rand::RngExt;
use qap_core::{Search, Solution, SwapTable};

use super::Memetic;
use super::structure::Structure;
use super::tabu::Tabu;

/// About how many swaps a chain and its descent take.
const TYPICAL_SWAPS: u64 = 25;

/// Follows chains from a parent, improves the result of each, and returns the best.
pub(super) fn mutate<'a>(
    search: &mut Search<'a>,
    structure: &Structure,
    tabu: &mut Tabu<'_, 'a>,
    parent: Solution,
    patience: u64,
) -> Option<Solution> {
    // Building the parent's table costs as much as n/4 swaps, so short trials share one.
    let n = parent.permutation.len() as u64;
    let trials = (n / (TYPICAL_SWAPS + patience)).max(1);
    let mut best: Option<Solution> = None;
    for _ in 0..trials {
        let base = best.as_ref().filter(|best| best.cost < parent.cost).unwrap_or(&parent);
        tabu.table.reset(search, &base.permutation).then_some(())?;
        follow_chain(search, tabu.settings, structure, &mut tabu.table)?;
        let (child, _) = tabu.run(search, patience)?;
        // To be back at the parent is no news.
        best = best.into_iter().chain([child]).min_by_key(|it| (it.cost == parent.cost, it.cost));
    }
    best
}

/// Makes a chain of at least a random length, which ends where the cost dips or at twice that.
pub(super) fn follow_chain(
    search: &mut Search,
    settings: &Memetic,
    structure: &Structure,
    table: &mut SwapTable,
) -> Option<()> {
    let (problem, n) = (search.problem(), search.problem().size());
    let random = search.random();
    let least = (2.0 * libm::pow(settings.chain_length * n as f64 / 2.0, random.random())) as usize;
    let pairs = std::iter::repeat_with(|| (random.random_range(0..n), random.random_range(0..n)));
    let useful =
        pairs.take(8 * n).filter(|&(i, j)| !problem.is_idle_swap(table.permutation(), i, j));
    let mut next = useful.take(2).min_by_key(|&(i, j)| table.delta(i, j));

    let (mut chain, mut was_falling) = (Chain::new(n), false);
    while let Some((i, j)) = next {
        let (length, is_falling) = (chain.changes.len(), table.delta(i, j) < 0);
        if length > 2 * least || (length >= least && was_falling && !is_falling) {
            break;
        }
        search.next_iteration_spending(problem.swap_count()).then_some(())?;
        chain.record(structure, table.permutation(), i, j);
        table.swap(i, j);
        (next, was_falling) =
            (chain.follower(search, table, settings.relief_weight as f32), is_falling);
    }
    Some(())
}

struct Chain {
    /// For each swap, how the flows of its two facilities differ, and the distances of their
    /// locations, towards every facility.
    changes: Vec<[Vec<f32>; 2]>,
    /// What the chain has added to each facility's share of the cost.
    hurt: Vec<f32>,
    has_moved: Vec<bool>,
}

impl Chain {
    fn new(size: usize) -> Self {
        Self { changes: vec![], hurt: vec![0.0; size], has_moved: vec![false; size] }
    }

    /// Notes a swap that is about to be made.
    fn record(&mut self, structure: &Structure, permutation: &[usize], i: usize, j: usize) {
        let Structure { facilities, locations, .. } = structure;
        let (from, to) = (locations.row(permutation[i]), locations.row(permutation[j]));
        let flows: Vec<f32> =
            facilities.row(i).iter().zip(facilities.row(j)).map(|(x, y)| x - y).collect();
        let distances: Vec<f32> =
            permutation.iter().map(|&other| to[other] - from[other]).collect();
        for (hurt, (flow, distance)) in self.hurt.iter_mut().zip(flows.iter().zip(&distances)) {
            *hurt += flow * distance;
        }
        self.changes.push([flows, distances]);
        (self.has_moved[i], self.has_moved[j]) = (true, true);
    }

    /// The next swap: the facility that is hurt most, with the partner that offers most relief.
    fn follower(&self, search: &Search, table: &SwapTable, weight: f32) -> Option<(usize, usize)> {
        let unmoved = || (0..self.hurt.len()).filter(|&facility| !self.has_moved[facility]);
        let i = unmoved().max_by(|&i, &j| self.hurt[i].total_cmp(&self.hurt[j]))?;
        let mut relief = vec![0.0; self.hurt.len()];
        for [flows, distances] in &self.changes {
            let (own_flow, own_distance) = (flows[i], distances[i]);
            for (relief, (flow, distance)) in relief.iter_mut().zip(flows.iter().zip(distances)) {
                *relief += (own_flow - flow) * (own_distance - distance);
            }
        }
        let partners =
            unmoved().filter(|&j| !search.problem().is_idle_swap(table.permutation(), i, j));
        let scores = partners.map(|j| (table.delta(i, j) as f32 - weight * relief[j], j));
        scores.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, j)| (i, j))
    }
}
