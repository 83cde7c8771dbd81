//! Refining where the vertices of one level are, by annealing.

mod balance;
mod cooling;
mod moves;
mod swaps;
#[cfg(test)]
mod tests;

use std::ops::Range;

use cooling::cool;
use moves::Moves;
use qap_core::Search;
use swaps::Swaps;

use crate::Multilevel;
use crate::graph::{Coarser, Graph, NONE};
use crate::machine::{Level, Machine};
use crate::members::Members;
use crate::pace::now;
use crate::shared::Cells;
use crate::space::Space;
use crate::tasks::Tasks;

/// How a tier is annealed.
struct Manner {
    /// The first and the last temperature, in [units](Placed::unit).
    temperatures: Range<f32>,
    /// A coarser graph goes first while a region has more vertices than this.
    coarsest: usize,
    /// The share of the time that the coarser graphs get.
    coarse_share: f64,
}

/// On a tree only the cut counts, and most of the gain is in its details.
const NESTED: Manner = Manner { temperatures: 0.35..0.1, coarsest: 64, coarse_share: 0.35 };
/// Elsewhere the layout as a whole must flow into shape, and later tiers see to the details.
const SPATIAL: Manner = Manner { temperatures: 0.6..0.2, coarsest: 6, coarse_share: 0.75 };
const SWAP_TEMPERATURES: Range<f32> = 0.7..0.18;
const POLISH: Range<f32> = 0.15..0.05;
/// The vertices by which a typical weight is estimated.
const SAMPLE: usize = 512;

/// The vertices of a graph, each in a region of one level.
pub(crate) struct Placed<'a, S: Space> {
    pub settings: &'a Multilevel,
    pub tasks: &'a Tasks<'a>,
    pub machine: &'a Machine<S>,
    pub level: &'a Level,
    pub graph: &'a Graph,
    /// For another graph than the tasks' own, one of the tasks' vertices in each of its own.
    pub origins: Option<&'a [u32]>,
    pub homes: &'a Cells,
}

impl<S: Space> Placed<'_, S> {
    /// Anneals by moves between the regions, and restores their capacities.
    pub fn refine(&self, search: &mut Search<'_>, time: f64) {
        let end = now(search) + time;
        self.unless_worse(|| {
            self.renumbered(|placed| placed.anneal(search, end));
            balance::restore(search, self)
        });
    }

    /// Anneals by swaps between single locations.
    pub fn swap(&self, search: &mut Search<'_>, time: f64) {
        let end = now(search) + time;
        // Where moves have had the last word, swaps are only to polish.
        let is_shared = self.machine.regions[0].capacity as usize > self.level.regions.len();
        let temperatures =
            if is_shared || self.machine.is_nested() { &POLISH } else { &SWAP_TEMPERATURES };
        self.unless_worse(|| {
            self.renumbered(|placed| {
                cool(search, placed, &mut Swaps::new(placed), temperatures, end)
            });
            Some(())
        });
    }

    /// Puts everything back if the work fails, or ends worse than it began.
    fn unless_worse(&self, work: impl FnOnce() -> Option<()>) {
        let (homes, cost) = (Vec::from_iter(self.homes.iter()), self.cost());
        if work().is_none() || self.cost() > cost {
            homes.into_iter().enumerate().for_each(|(vertex, home)| self.homes.set(vertex, home));
        }
    }

    /// Works on a copy whose vertices come region by region, so that threads share few cache lines.
    fn renumbered(&self, work: impl FnOnce(&Placed<'_, S>)) {
        let members = Members::new(&self.level.regions, self.homes);
        let order = members.of(self.level.regions.clone());
        let homes = &order.iter().map(|&vertex| self.homes.get(vertex as usize)).collect();
        work(&Placed { graph: &self.graph.in_order(order), origins: Some(order), homes, ..*self });
        order
            .iter()
            .zip(homes.iter())
            .for_each(|(&vertex, home)| self.homes.set(vertex as usize, home));
    }

    /// Anneals ever coarser graphs first, whose vertices are groups within a region.
    fn anneal(&self, search: &mut Search<'_>, end: f64) {
        let Self { tasks, level, graph, homes, .. } = *self;
        let manner = if level.is_nested { &NESTED } else { &SPATIAL };
        let fewest = manner.coarsest * level.regions.len();
        // A vertex with costs of its own stays alone, so that they stay its own.
        let class =
            |it: usize| if tasks.is_choosy[self.origin(it)] { NONE } else { homes.get(it) as u32 };
        if graph.len() > fewest
            && let Some(coarser) =
                Coarser::of(graph, class, (4 * tasks.graph.len() / fewest) as u32, search.random())
        {
            let mut members = vec![0; coarser.graph.len()];
            coarser
                .parents
                .iter()
                .enumerate()
                .for_each(|(it, &parent)| members[parent as usize] = it);
            let coarse = Placed {
                graph: &coarser.graph,
                origins: Some(&Vec::from_iter(members.iter().map(|&it| self.origin(it) as u32))),
                homes: &members.iter().map(|&it| homes.get(it)).collect(),
                ..*self
            };
            coarse.anneal(search, end - (end - now(search)) * (1.0 - manner.coarse_share));
            for (vertex, &parent) in coarser.parents.iter().enumerate() {
                homes.set(vertex, coarse.homes.get(parent as usize));
            }
        }
        cool(search, self, &mut Moves::new(self), &manner.temperatures, end);
    }

    /// The cost, up to a constant, if each region were at its middle.
    pub fn cost(&self) -> f64 {
        let cost = |(vertex, home): (usize, usize)| {
            let links = self.graph.links(vertex).iter();
            let lengths = links
                .map(|it| it.weight * self.machine.distance(home, self.homes.get(it.to as usize)));
            f64::from(lengths.sum::<f32>() / 2.0)
                + f64::from(self.tasks.shift(self.machine, vertex, 0, home))
        };
        self.homes.iter().enumerate().map(cost).sum()
    }

    /// What moving a vertex would add to the cost, if nothing else moved.
    #[inline(always)]
    fn shift(&self, vertex: usize, from: usize, to: usize) -> f32 {
        let (spots, home) = (&self.machine.spots[..], self.homes.reader());
        let links =
            self.graph.links(vertex).iter().map(|it| (spots[home(it.to as usize)], it.weight));
        self.machine.space.shift(links, spots[from], spots[to])
            + self.tasks.shift(self.machine, self.origin(vertex), from, to)
    }

    #[inline(always)]
    fn origin(&self, vertex: usize) -> usize {
        self.origins.map_or(vertex, |origins| origins[vertex] as usize)
    }

    /// About how much the cost of one step of one vertex varies: the level's step, times the weight of the
    /// links that make up the cost, times about the root of how many links count at a vertex.
    fn unit(&self) -> f32 {
        let (mut cost, mut logarithms, mut degrees, mut count) = (0.0, 0.0, 0.0, 0.0);
        for vertex in (0..self.graph.len()).step_by(self.graph.len().div_ceil(SAMPLE)) {
            let (mut sum, mut squares) = (0.0, 0.0);
            for link in self.graph.links(vertex).iter().filter(|link| link.weight != 0.0) {
                let ends = [vertex, link.to as usize].map(|it| self.homes.get(it));
                let (weight, length) =
                    (f64::from(link.weight.abs()), self.machine.distance(ends[0], ends[1]));
                // If the sample has no link between regions, all count alike.
                let part = weight * (f64::from(length.abs()) + 1e-6);
                (cost, logarithms) = (cost + part, logarithms + part * libm::log(weight));
                (sum, squares) = (sum + weight, squares + weight * weight);
            }
            if squares > 0.0 {
                (degrees, count) = (degrees + sum * sum / squares, count + 1.0);
            }
        }
        // A graph with few links at each vertex melts sooner.
        let stiffness = |degree: f64| degree.sqrt().min(degree / 6_f64.sqrt());
        let typical = if count > 0.0 {
            libm::exp(logarithms / cost) * stiffness(degrees / count)
        } else {
            0.0
        };
        typical as f32 * self.level.step.abs()
    }
}
