//! Cutting a graph in two: coarsen it, cut the smallest graph, and refine the cut on the way back.

mod cut;
mod queue;

use std::ops::RangeInclusive;

use cut::Cut;
pub(crate) use cut::Scratch;
use qap_core::Random;
use qap_core::rand::RngExt;

use crate::graph::{Coarser, Graph};

/// A graph of at most so many vertices is not coarsened.
const SMALL: usize = 24;
/// No coarse vertex holds much more than this part of the facilities.
const PARTS: u32 = 12;
/// Tries part ways only at a graph of at most so many vertices, where that costs little.
const FORK: usize = 200;
/// The most cuts that are grown in the coarsest graph.
const GROWTHS: usize = 3;

/// A graph to cut. A cut costs the weights of its edges, plus the pulls of the vertices on side 1.
#[derive(Clone, Copy)]
pub(crate) struct Halving<'a> {
    pub graph: &'a Graph,
    pub pulls: &'a [f32],
    /// The facilities that side 1 may have.
    pub loads: &'a RangeInclusive<i64>,
}

impl Halving<'_> {
    /// Whether each vertex is on side 1, in the best of so many repeats with so many tries each.
    pub fn solve(
        self,
        repeats: usize,
        tries: usize,
        scratch: &mut Scratch,
        random: &mut Random,
    ) -> Vec<bool> {
        let cuts = (0..repeats).map(|_| self.descend(tries, scratch, random));
        cuts.reduce(Cut::better).expect("there is a repeat").into_sides()
    }

    /// A rough cut, in a fraction of the time: one side spreads from where it is most wanted.
    pub fn spread(self) -> Vec<bool> {
        let count = self.graph.len();
        let wanted = (*self.loads.end()).min(count as i64) as usize;
        let mut seeds = Vec::from_iter((0..count).filter(|&it| self.pulls[it] < 0.0));
        seeds.sort_by(|&a, &b| self.pulls[a].total_cmp(&self.pulls[b]));
        // The vertices are in breadth-first order, so the last lies on the rim.
        let mut others = (0..count).rev();
        let (mut sides, mut reached, mut next) = (vec![false; count], vec![], 0);
        while reached.len() < wanted {
            if let Some(&from) = reached.get(next) {
                seeds.extend(self.graph.links(from).iter().map(|link| link.to as usize));
                next += 1;
            } else if seeds.is_empty() {
                seeds.extend(others.next());
            }
            for vertex in seeds.drain(..) {
                if reached.len() < wanted && !std::mem::replace(&mut sides[vertex], true) {
                    reached.push(vertex);
                }
            }
        }
        sides
    }

    fn descend(self, tries: usize, scratch: &mut Scratch, random: &mut Random) -> Cut {
        let count = self.graph.len();
        let forks = if count <= FORK { tries } else { 1 };
        let attempt = |_| {
            let largest = self.graph.sizes.iter().sum::<u32>() / PARTS + 2;
            let is_small = count <= SMALL;
            match (!is_small).then(|| Coarser::of(self.graph, |_| 0, largest, random)).flatten() {
                Some(coarser) => {
                    let mut pulls = vec![0.0; coarser.graph.len()];
                    for (&parent, pull) in coarser.parents.iter().zip(self.pulls) {
                        pulls[parent as usize] += pull;
                    }
                    let coarse = Halving { graph: &coarser.graph, pulls: &pulls, ..self };
                    let sides = coarse.solve(1, tries / forks, scratch, random);
                    Cut::refined(self, coarser.inherit(&sides), scratch)
                }
                None => self.grow(scratch, random),
            }
        };
        (0..forks).map(attempt).reduce(Cut::better).expect("there is a try")
    }

    /// The best of a few cuts that each grow one side from nothing, or from one vertex.
    fn grow(self, scratch: &mut Scratch, random: &mut Random) -> Cut {
        let (count, first) = (self.graph.len(), random.random::<bool>());
        let is_pulled = self.pulls.iter().any(|&pull| pull != 0.0);
        let attempt = |index: usize| {
            let mut sides = vec![first ^ (index % 2 == 1); count];
            if index >= 2 || !is_pulled {
                sides[random.random_range(0..count)] ^= true;
            }
            Cut::refined(self, sides, scratch)
        };
        let growths = (count / 4).clamp(1, GROWTHS);
        (0..growths).map(attempt).reduce(Cut::better).expect("there is a growth")
    }
}
