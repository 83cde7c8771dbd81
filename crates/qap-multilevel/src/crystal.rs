//! Growing a layout outwards from one placement. Where the flows are a mesh that the locations can match,
//! a lucky first placement gives the whole pattern at once. Elsewhere a growth soon jams, and is dropped.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use qap_core::rand::RngExt;
use qap_core::{Random, Search};

use crate::graph::NONE;
use crate::machine::Machine;
use crate::space::Space;
use crate::tasks::Tasks;

/// The most placements in all growths: so many for each vertex, and so many times the longest growth.
const PLACEMENTS: (usize, usize) = (6, 60);
/// A growth is dropped when more than one vertex in so many has found no room beside its neighbours.
const JAMMED: usize = 200;
/// The placements between two looks at the clock.
const BATCH: usize = 4_096;

struct Crystal<'a, S: Space> {
    tasks: &'a Tasks<'a>,
    machine: &'a Machine<S>,
    /// The region of each vertex on the last level, or [`NONE`].
    homes: Vec<u32>,
    is_taken: Vec<bool>,
    placed: Vec<u32>,
    /// How many of each vertex's neighbours are placed.
    pulls: Vec<u32>,
}

/// Offers the layouts that grow to the end.
pub(crate) fn grow<S: Space>(search: &mut Search<'_>, tasks: &Tasks<'_>, machine: &Machine<S>) {
    let (count, regions) = (tasks.graph.len(), machine.last().regions.clone());
    if machine.is_nested() || machine.regions[0].capacity as usize > regions.len() {
        return;
    }
    let fewest = (0..count).map(|it| tasks.graph.links(it).len()).filter(|&links| links > 0).min();
    let seeds =
        Vec::from_iter((0..count).filter(|&it| Some(tasks.graph.links(it).len()) == fewest));
    let (homes, is_taken) = (vec![NONE; count], vec![false; regions.end]);
    let mut crystal =
        Crystal { tasks, machine, homes, is_taken, placed: vec![], pulls: vec![0; count] };
    let farthest = |from: usize| {
        regions
            .clone()
            .max_by(|&a, &b| machine.distance(from, a).total_cmp(&machine.distance(from, b)))
    };
    let corner = farthest(regions.start).and_then(farthest).unwrap_or(regions.start);
    // Pins and the like allow only one of a mesh's orientations, which shows late.
    let most = PLACEMENTS.0 * count * if tasks.is_choosy.contains(&true) { 4 } else { 1 };
    let (mut placements, mut longest) = (0, 1);
    while placements < most.min(PLACEMENTS.1 * longest)
        && !seeds.is_empty()
        && search.next_iteration()
    {
        let seed = seeds[search.random().random_range(0..seeds.len())];
        if crystal.grow_from(search, seed, corner).is_some() {
            let locations = crystal.homes.iter().map(|&home| machine.locations(home as usize)[0]);
            search.offer_assignment(&tasks.permutation(locations));
        }
        (placements, longest) =
            (placements + crystal.placed.len(), longest.max(crystal.placed.len()));
        crystal.clear();
    }
}

impl<S: Space> Crystal<'_, S> {
    /// Places next the vertex with most placed neighbours. Returns `None` if it jams, or the run stops.
    fn grow_from(&mut self, search: &mut Search<'_>, seed: usize, corner: usize) -> Option<()> {
        let graph = &self.tasks.graph;
        let mut frontier = BinaryHeap::from([(0, Reverse(0), seed)]);
        let (mut unreached, mut vacant, mut jams) =
            (0..graph.len(), std::iter::once(corner).chain(self.machine.last().regions.clone()), 0);
        for turn in 0..graph.len() {
            if turn % BATCH == 0 {
                search.spend(BATCH.min(graph.len() - turn).min(turn + 32) as u64).then_some(())?;
            }
            let (vertex, choice) = loop {
                let (pulls, order, vertex) =
                    frontier.pop().or_else(|| Some((0, Reverse(0), unreached.next()?)))?;
                if self.homes[vertex] == NONE {
                    match self.cheapest_beside(vertex, search.random()) {
                        // Other placements may yet settle a tie.
                        Some((_, true)) if pulls > 0 => frontier.push((0, order, vertex)),
                        choice => break (vertex, choice),
                    }
                }
            };
            let home = choice.map(|choice| choice.0).or_else(|| {
                jams += usize::from(turn > 0 && !graph.links(vertex).is_empty());
                vacant.find(|&it| !self.is_taken[it]).filter(|_| jams * JAMMED <= turn)
            })?;
            (self.homes[vertex], self.is_taken[home]) = (home as u32, true);
            self.placed.push(vertex as u32);
            for other in graph.links(vertex).iter().map(|link| link.to as usize) {
                // A hub is no part of the pattern, so it comes last.
                if self.homes[other] == NONE && !graph.is_hub(other) {
                    self.pulls[other] += 1;
                    let order = (turn as u64) << 8 | u64::from(search.random().random::<u8>());
                    frontier.push((self.pulls[other], Reverse(order), other));
                }
            }
        }
        Some(())
    }

    /// The cheapest vacancy beside a placed neighbour, and whether it was drawn from several.
    fn cheapest_beside(&self, vertex: usize, random: &mut Random) -> Option<(usize, bool)> {
        let Self { tasks, machine, .. } = *self;
        let links =
            tasks.graph.links(vertex).iter().map(|it| (self.homes[it.to as usize], it.weight));
        let links = links.filter(|link| link.0 != NONE);
        let cost = |home: usize| {
            let lengths =
                links.clone().map(|(end, weight)| weight * machine.distance(home, end as usize));
            lengths.sum::<f32>() + tasks.shift(machine, vertex, 0, home)
        };
        let beside = links.clone().take(4).flat_map(|link| machine.nearby(link.0 as usize));
        let vacant = beside.map(|&it| it as usize).filter(|&it| !self.is_taken[it]);
        // A chain leaves no gaps if it takes the vacancy with fewest others beside it (Warnsdorff's rule).
        let is_chain = tasks.graph.links(vertex).len() <= 2
            && tasks.graph.link_count() <= 3 * tasks.graph.len();
        let exits = |home: usize| {
            machine.nearby(home).iter().filter(|&&it| !self.is_taken[it as usize]).count()
        };
        let (mut least, mut best, mut ties) = ((f32::INFINITY, 0), None, 0);
        for home in vacant {
            let cost = (cost(home), if is_chain { exits(home) } else { 0 });
            if cost <= least && best != Some(home) {
                ties = if cost < least { 1 } else { ties + 1 };
                (least, best) =
                    (cost, if random.random_range(0..ties) == 0 { Some(home) } else { best });
            }
        }
        best.map(|home| (home, ties > 1))
    }

    fn clear(&mut self) {
        for vertex in self.placed.drain(..).map(|it| it as usize) {
            self.is_taken[std::mem::replace(&mut self.homes[vertex], NONE) as usize] = false;
            self.tasks.graph.links(vertex).iter().for_each(|link| self.pulls[link.to as usize] = 0);
        }
    }
}
