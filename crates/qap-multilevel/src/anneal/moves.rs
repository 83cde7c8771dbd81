//! Trial moves of single vertices, which may overfill a region at a price.
//!
//! The price is that of an augmented Lagrangian: it grows with the square of the excess, and a region
//! that stays too full gets an offset that makes it seem fuller.
//!
//! The price is learnt over many sweeps, but hubs can draw most of a graph into one region in a
//! single sweep, and undoing that takes longer than the whole search. So the excess also has a hard
//! limit.

use qap_core::Random;
use qap_core::rand::RngExt;

use super::Placed;
use super::cooling::{Part, Trials, choose};
use crate::shared::Cells;
use crate::space::Space;

/// The typical excess of a region at the end of a cooling, which leaves few to mend.
const TIGHT: f32 = 0.25;
/// The share of a region's excess that each sweep adds to its offset.
const LEARNING: f32 = 0.05;
/// The least and the most that a sweep multiplies the price by, to keep the excess within the play.
const STEERING: (f32, f32) = (0.98, 1.3);
/// From this share of a cooling on, the price never falls.
const FIRM: f32 = 0.8;
/// The most that a move may overfill a region, in multiples of the play. A price that has been
/// learnt gives the excess a standard deviation of about one play, so it seldom meets this limit.
const MAX_EXCESS: f32 = 3.0;

pub(super) struct Moves<'a, S: Space> {
    placed: &'a Placed<'a, S>,
    loads: Cells,
    /// Each region's offset less its capacity.
    margins: Vec<f32>,
    /// No price changes below this excess. Without spare room, too few are as bad as too many.
    floor: f32,
    /// The price of an excess of 1.
    stiffness: f32,
    /// The excess, in facilities, that a region typically has while it is warm.
    play: f32,
    /// Whether a vertex may have a neighbour in another region.
    is_awake: Cells,
}

impl<'a, S: Space> Moves<'a, S> {
    pub fn new(placed: &'a Placed<'a, S>) -> Self {
        let Placed { settings, machine, level, graph, homes, .. } = placed;
        let loads = Cells::from_iter(level.regions.clone().map(|_| 0));
        for (home, &size) in homes.iter().zip(&graph.sizes) {
            let index = home - level.regions.start;
            loads.set(index, loads.get(index) + size as usize);
        }
        let margins = machine.regions[level.regions.clone()].iter().map(|it| -(it.capacity as f32));
        let facilities = placed.tasks.graph.len();
        let is_full = machine.regions[0].capacity as usize == facilities;
        let occupied = loads.iter().filter(|&load| load > 0).count() as f32;
        let size = facilities as f32 / graph.len() as f32;
        Self {
            placed,
            margins: margins.collect(),
            floor: if is_full { f32::MIN } else { 0.0 },
            stiffness: 0.0,
            play: size * settings.play as f32 * libm::cbrtf(graph.len() as f32 / occupied),
            is_awake: (0..graph.len()).map(|_| 1).collect(),
            loads,
        }
    }

    /// Whether a region stays within the limit on its excess if it takes `added` more facilities.
    #[inline(always)]
    fn can_take(&self, region: usize, added: usize) -> bool {
        let load = self.loads.get(region - self.placed.level.regions.start) + added;
        load as f32 - self.placed.machine.regions[region].capacity as f32 <= MAX_EXCESS * self.play
    }

    /// What adding so many facilities to a region adds to its price.
    #[inline(always)]
    fn price(&self, region: usize, added: f32) -> f32 {
        let index = region - self.placed.level.regions.start;
        let excess = self.loads.get(index) as f32 + self.margins[index];
        let [before, after] =
            [excess, excess + added].map(|it| if it > self.floor { it } else { self.floor });
        self.stiffness * (after - before) * (after + before)
    }

    /// The region of a neighbour that is elsewhere, or one nearby. `None` if all neighbours are here.
    #[inline(always)]
    fn target(&self, vertex: usize, home: usize, bits: u64) -> Option<usize> {
        let Placed { tasks, machine, level, graph, homes, .. } = self.placed;
        let links = graph.links(vertex);
        let (before, after) = links.split_at(choose(bits, 0, links.len()));
        let abroad =
            after.iter().chain(before).map(|it| homes.get(it.to as usize)).find(|&it| it != home);
        let is_restless = links.is_empty() || tasks.is_choosy[self.placed.origin(vertex)];
        (abroad.is_some() || is_restless).then_some(())?;
        let nearby = machine.nearby(home);
        let follows = level.is_nested || choose(bits, 2, 5) < 2;
        Some(
            abroad
                .filter(|_| follows)
                .unwrap_or_else(|| nearby[choose(bits, 1, nearby.len())] as usize),
        )
    }
}

impl<S: Space> Trials for Moves<'_, S> {
    fn sweep(&self, vertices: &[u32], part: &Part, random: &mut Random) -> usize {
        let placed @ Placed { level, graph, homes, .. } = self.placed;
        let mut trials = 0;
        for vertex in
            vertices.iter().map(|&it| it as usize).filter(|&it| self.is_awake.get(it) != 0)
        {
            let (bits, from, size) =
                (random.random(), homes.get(vertex), graph.sizes[vertex] as usize);
            trials += 1;
            let Some(to) = self.target(vertex, from, bits) else {
                self.is_awake.set(vertex, 0);
                continue;
            };
            if !part.owns(to) || !self.can_take(to, size) {
                continue;
            }
            let price = self.price(from, -(size as f32)) + self.price(to, size as f32);
            if placed.shift(vertex, from, to) + price <= part.allowance(bits) {
                let [left, entered] = [from, to].map(|it| it - level.regions.start);
                self.loads.set(left, self.loads.get(left) - size);
                self.loads.set(entered, self.loads.get(entered) + size);
                homes.set(vertex, to);
                graph.links(vertex).iter().for_each(|link| self.is_awake.set(link.to as usize, 1));
            }
        }
        trials
    }

    fn adjust(&mut self, done: f32, cost_scale: f32, sweeps: usize) {
        let Placed { tasks, machine, level, graph, .. } = self.placed;
        // Only the finest graph has to end in balance.
        let tight = if graph.len() == tasks.graph.len() { TIGHT } else { self.play };
        let play = self.play * libm::powf(tight / self.play, done * done * done * done);
        let regions = || machine.regions[level.regions.clone()].iter().zip(self.loads.iter());
        let (mut squares, mut occupied) = (0.0, 0.0);
        for (region, load) in regions() {
            let excess = (load as f32 - region.capacity as f32).max(self.floor);
            (squares, occupied) =
                (squares + excess * excess, occupied + f32::from(u8::from(load > 0)));
        }
        // Hubs draw harder than the temperature would suggest.
        let strain = squares / (1.5 * occupied * play * play);
        let steered =
            self.stiffness * strain.clamp(if done < FIRM { STEERING.0 } else { 1.0 }, STEERING.1);
        let stiffness = steered.max(cost_scale / (2.0 * play * play)).min(1e30);
        let learning = LEARNING * sweeps.min(8) as f32;
        let kept = if stiffness > 0.0 { self.stiffness / stiffness } else { 0.0 };
        for (margin, (region, load)) in self.margins.iter_mut().zip(regions()) {
            let capacity = region.capacity as f32;
            let offset = kept * (*margin + capacity) + learning * (load as f32 - capacity);
            *margin = offset.max(self.floor) - capacity;
        }
        self.stiffness = stiffness;
    }
}
