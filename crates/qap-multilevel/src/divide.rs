//! One step down the machine: the vertices of each region are shared between its halves.

use qap_core::{Random, Search};

use crate::bisect::{Halving, Scratch};
use crate::graph::Graph;
use crate::machine::{Level, Machine};
use crate::members::Members;
use crate::shared::{Cells, in_parts};
use crate::space::Space;
use crate::tasks::Tasks;

/// The vertices that a thread divides between two looks at the clock.
const BATCH: usize = 4_096;
/// Dividing a vertex counts as so many evaluations, which take about as long.
const EVALUATIONS: u64 = 12;
/// A region gets no more than one try for so many vertices.
const VERTICES_FOR_A_TRY: usize = 32;

pub(crate) struct Divider<'a, S: Space> {
    pub tasks: &'a Tasks<'a>,
    pub machine: &'a Machine<S>,
    /// The region of each vertex.
    pub homes: &'a Cells,
    pub tries: usize,
    /// How often each region is coarsened and cut afresh. With 0, the cuts are rough.
    pub repeats: usize,
}

impl<S: Space> Divider<'_, S> {
    /// Moves every vertex from a region of the level to one of the next. Once the run has stopped,
    /// it does so without thought.
    pub fn divide(&self, search: &mut Search<'_>, level: &Level) {
        let members = Members::new(&level.regions, self.homes);
        let mut ranks = vec![0; self.tasks.graph.len()];
        for region in level.regions.clone() {
            members
                .of(region..region + 1)
                .iter()
                .zip(0..)
                .for_each(|(&it, rank)| ranks[it as usize] = rank);
        }
        let (mut next, end) = (level.regions.start, level.regions.end);
        let size = BATCH.min(ranks.len().div_ceil(search.threads()).max(BATCH / 8));
        let each = (EVALUATIONS * self.repeats as u64).max(EVALUATIONS / 4);
        while next < end {
            let (first, mut batches) = (next, vec![]);
            while next < end && batches.len() < search.threads() {
                let last =
                    (next + 1..end).find(|&it| members.of(next..it).len() >= size).unwrap_or(end);
                batches.push(std::mem::replace(&mut next, last)..last);
            }
            if !search.next_iteration_spending(each * members.of(first..next).len() as u64) {
                return (first..end).for_each(|it| self.fill(it, members.of(it..it + 1)));
            }
            in_parts(search, batches.len(), |part, random| {
                let mut scratch = Scratch::default();
                for region in batches[part].clone() {
                    self.halve(
                        region,
                        members.of(region..region + 1),
                        &ranks,
                        &mut scratch,
                        random,
                    );
                }
            });
        }
    }

    /// Fills the first half in the order of the vertices, which keeps neighbours roughly together.
    fn fill(&self, region: usize, members: &[u32]) {
        let first = self.machine.regions[region].halves.start as usize;
        for (&vertex, rank) in members.iter().zip(0..) {
            self.homes.set(
                vertex as usize,
                first + usize::from(rank >= self.machine.regions[first].capacity),
            );
        }
    }

    fn halve(
        &self,
        region: usize,
        members: &[u32],
        ranks: &[u32],
        scratch: &mut Scratch,
        random: &mut Random,
    ) {
        let Self { tasks, machine, homes, .. } = *self;
        let halves = &machine.regions[region].halves;
        if halves.len() == 1 || members.is_empty() {
            return self.fill(region, members);
        }
        let (left, right) = (halves.start as usize, halves.start as usize + 1);
        let gap = machine.distance(left, right);
        let links = members.iter().map(|&it| tasks.graph.links(it as usize).len()).sum();
        let (mut graph, mut pulls) =
            (Graph::with_room(members.len(), links), Vec::with_capacity(members.len()));
        for vertex in members.iter().map(|&it| it as usize) {
            let outer = tasks.graph.links(vertex).iter().filter_map(|link| {
                let home = homes.get(link.to as usize);
                if home == region {
                    graph.push_link(ranks[link.to as usize], link.weight * gap);
                }
                (home != region).then(|| (machine.spots[home], link.weight))
            });
            let pull = machine.space.shift(outer, machine.spots[left], machine.spots[right]);
            pulls.push(pull + tasks.shift(machine, vertex, left, right));
            graph.close_vertex(1);
        }
        let [room_left, room_right] =
            [left, right].map(|it| i64::from(machine.regions[it].capacity));
        let loads = &(members.len() as i64 - room_left..=room_right);
        let halving = Halving { graph: &graph, pulls: &pulls, loads };
        let tries = self.tries.min(members.len() / VERTICES_FOR_A_TRY).max(1);
        let sides = match self.repeats {
            0 => halving.spread(),
            repeats => halving.solve(repeats, tries, scratch, random),
        };
        for (&vertex, side) in members.iter().zip(sides) {
            homes.set(vertex as usize, left + usize::from(side));
        }
    }
}
