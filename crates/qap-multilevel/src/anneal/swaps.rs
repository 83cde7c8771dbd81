//! Trial swaps between single locations, which keep every capacity.

use std::hint::select_unpredictable;

use qap_core::Random;
use qap_core::rand::RngExt;

use super::Placed;
use super::cooling::{Part, Trials, choose};
use crate::graph::NONE;
use crate::shared::Cells;
use crate::space::Space;

/// One trial in so many goes to any location, so that a vertex can leave a bad neighbourhood.
const BLIND: u64 = 64;
/// The targets of so many trials are drawn together, so that their reads of memory overlap.
const BLOCK: usize = 32;

pub(super) struct Swaps<'a, S: Space> {
    placed: &'a Placed<'a, S>,
    /// The first place of each region of the level, and the end of the last.
    starts: Vec<u32>,
    /// The place of each vertex, and the vertex in each place.
    places: Cells,
    occupants: Cells,
}

impl<'a, S: Space> Swaps<'a, S> {
    pub fn new(placed: &'a Placed<'a, S>) -> Self {
        let (regions, mut starts) = (&placed.level.regions, vec![0]);
        for region in &placed.machine.regions[regions.clone()] {
            starts.push(starts[starts.len() - 1] + region.capacity);
        }
        let occupants = Cells::from_iter((0..starts[regions.len()]).map(|_| NONE as usize));
        let mut next = starts.clone();
        let places = Cells::from_iter(placed.homes.iter().enumerate().map(|(vertex, home)| {
            let place = next[home - regions.start] as usize;
            next[home - regions.start] += 1;
            occupants.set(place, vertex);
            place
        }));
        Self { placed, starts, places, occupants }
    }

    /// A location beside the vertex or a neighbour, or the neighbour's own if that holds several.
    #[inline(always)]
    fn target(&self, vertex: usize, bits: u64) -> usize {
        let Placed { machine, level, graph, homes, .. } = self.placed;
        if bits.is_multiple_of(BLIND) {
            return level.regions.start
                + ((bits >> 6) as usize & 0xffff_ffff) % level.regions.len();
        }
        let links = graph.links(vertex);
        let neighbour =
            links.get(choose(bits, 0, links.len())).map_or(vertex, |link| link.to as usize);
        let anchor = homes.get(select_unpredictable(bits & BLIND == 0, vertex, neighbour));
        let nearby = machine.nearby(anchor);
        let beside = nearby[choose(bits, 1, nearby.len())] as usize;
        let joins = (machine.regions[anchor].capacity > 1) & (bits >> 18 & 3 > 0);
        select_unpredictable(joins, anchor, beside)
    }

    #[inline(always)]
    fn try_swap(&self, vertex: usize, to: usize, bits: u64, part: &Part) {
        let placed @ Placed { level, homes, .. } = self.placed;
        let from = homes.get(vertex);
        if to == from || !part.owns(to) {
            return;
        }
        let [start, end] = [0, 1].map(|side| self.starts[to - level.regions.start + side] as usize);
        let place = start + choose(bits, 2, end - start);
        let partner = Some(self.occupants.get(place)).filter(|&it| it != NONE as usize);
        let mut delta = placed.shift(vertex, from, to);
        homes.set(vertex, to);
        delta += partner.map_or(0.0, |partner| placed.shift(partner, to, from));
        if delta > part.allowance(bits) {
            return homes.set(vertex, from);
        }
        let left = self.places.get(vertex);
        self.occupants.set(left, self.occupants.get(place));
        self.occupants.set(place, vertex);
        self.places.set(vertex, place);
        if let Some(partner) = partner {
            homes.set(partner, from);
            self.places.set(partner, left);
        }
    }
}

impl<S: Space> Trials for Swaps<'_, S> {
    fn sweep(&self, vertices: &[u32], part: &Part, random: &mut Random) -> usize {
        let mut draws = [(0, 0); BLOCK];
        for block in vertices.chunks(BLOCK) {
            for (&vertex, draw) in block.iter().zip(&mut draws) {
                let bits = random.random();
                *draw = (self.target(vertex as usize, bits), bits);
            }
            for (&vertex, &(to, bits)) in block.iter().zip(&draws) {
                self.try_swap(vertex as usize, to, bits, part);
            }
        }
        vertices.len()
    }
}
