//! Improving a cut by the passes of Fiduccia and Mattheyses (1982).

use super::Halving;
use super::queue::Queues;

const MAX_PASSES: usize = 8;
/// The fewest and the most moves in a row without gain that a pass makes. Between them it is half of the
/// boundary, which is enough to carry a step across it.
const PATIENCE: (usize, usize) = (4, 1_000);
/// A pass may stray from balance by one vertex in so many, and by at most so many vertices.
const LEEWAY: (i64, i64) = (100, 8);

/// Memory that one cut after another uses.
#[derive(Default)]
pub(crate) struct Scratch {
    queues: Queues,
    /// What moving each vertex would save.
    gains: Vec<f32>,
    /// How many of each vertex's links are cut.
    crossings: Vec<u32>,
    is_locked: Vec<bool>,
    moved: Vec<u32>,
}

/// How far a cut's load is out of bounds, and then its cost. Less is better.
type Score = (i64, f64);

pub(super) struct Cut {
    sides: Vec<bool>,
    score: Score,
}

impl Cut {
    pub fn refined(halving: Halving<'_>, sides: Vec<bool>, scratch: &mut Scratch) -> Self {
        let mut refiner = Refiner::new(halving, sides, scratch);
        for _ in 0..MAX_PASSES {
            if !refiner.pass() {
                break;
            }
        }
        Self { score: refiner.score(), sides: refiner.sides }
    }

    pub fn better(self, other: Self) -> Self {
        if other.score < self.score { other } else { self }
    }

    pub fn into_sides(self) -> Vec<bool> {
        self.sides
    }
}

struct Refiner<'a> {
    halving: Halving<'a>,
    scratch: &'a mut Scratch,
    sides: Vec<bool>,
    load: i64,
    cost: f64,
    /// The error of the load that is forgiven, since a finer graph will mend it.
    tolerance: i64,
    /// The error up to which a pass may stray.
    leeway: i64,
}

impl<'a> Refiner<'a> {
    fn new(halving: Halving<'a>, sides: Vec<bool>, scratch: &'a mut Scratch) -> Self {
        let Halving { graph, pulls, .. } = halving;
        let (mut load, mut cost) = (0, 0.0);
        scratch.gains.clear();
        scratch.crossings.clear();
        for (vertex, &side) in sides.iter().enumerate() {
            let (mut all, mut cut, mut crossings) = (0.0, 0.0, 0);
            for link in graph.links(vertex) {
                let is_cut = sides[link.to as usize] != side;
                all += link.weight;
                cut += link.weight * f32::from(u8::from(is_cut));
                crossings += u32::from(is_cut);
            }
            scratch.gains.push(2.0 * cut - all + if side { pulls[vertex] } else { -pulls[vertex] });
            scratch.crossings.push(crossings);
            if side {
                load += i64::from(graph.sizes[vertex]);
                cost += f64::from(cut) + f64::from(pulls[vertex]);
            }
        }
        scratch.is_locked.clear();
        scratch.is_locked.resize(sides.len(), false);
        let largest = i64::from(graph.sizes.iter().copied().max().unwrap_or(1));
        let tolerance = largest / 2;
        let leeway = tolerance + largest * (sides.len() as i64 / LEEWAY.0).min(LEEWAY.1);
        Self { halving, scratch, sides, load, cost, tolerance, leeway }
    }

    /// The facilities that side 1 has too many, or if negative too few.
    fn excess(&self) -> i64 {
        self.load - self.load.clamp(*self.halving.loads.start(), *self.halving.loads.end())
    }

    fn score(&self) -> Score {
        ((self.excess().abs() - self.tolerance).max(0), self.cost)
    }

    /// Moves the best vertex again and again, each at most once, and goes back to the best cut on the
    /// way. Returns whether that is a better one.
    fn pass(&mut self) -> bool {
        let count = self.sides.len();
        self.scratch.queues.clear(count);
        // While a side has yet to grow, any vertex may be the best to start from.
        let (mut boundary, is_growing) = (0, self.excess().abs() > 2 * self.leeway + 1);
        for vertex in 0..count {
            let gain = self.scratch.gains[vertex];
            if is_growing
                || self.scratch.crossings[vertex] > 0
                || gain >= 0.0
                || self.halving.pulls[vertex] != 0.0
            {
                self.scratch.queues.set(self.sides[vertex], vertex, gain);
                boundary += usize::from(self.scratch.crossings[vertex] > 0);
            }
        }
        let patience = (PATIENCE.0 + boundary / 2).min(PATIENCE.1);
        let (mut best, mut kept) = (self.score(), 0);
        while let Some(vertex) = self.next_move(best.0 > 0) {
            self.scratch.is_locked[vertex] = true;
            self.scratch.queues.remove(vertex);
            self.scratch.moved.push(vertex as u32);
            self.flip::<true>(vertex);
            if self.score() < best {
                (best, kept) = (self.score(), self.scratch.moved.len());
            } else if self.scratch.moved.len() - kept > patience && best.0 == 0 {
                break;
            }
        }
        while let Some(vertex) = self.scratch.moved.pop() {
            self.scratch.is_locked[vertex as usize] = false;
            if self.scratch.moved.len() >= kept {
                self.flip::<false>(vertex as usize);
            }
        }
        kept > 0
    }

    fn next_move(&mut self, must_balance: bool) -> Option<usize> {
        let excess = self.excess();
        if excess.abs() > if must_balance { self.tolerance } else { self.leeway } {
            let side = excess > 0;
            if must_balance && self.scratch.queues.best(side).is_none() {
                for vertex in 0..self.sides.len() {
                    if self.sides[vertex] == side && !self.scratch.is_locked[vertex] {
                        self.scratch.queues.set(side, vertex, self.scratch.gains[vertex]);
                    }
                }
            }
            return self.scratch.queues.best(side);
        }
        let Scratch { queues, gains, .. } = &mut *self.scratch;
        match [excess > 0, excess <= 0].map(|side| queues.best(side)) {
            [Some(heavy), Some(light)] => {
                Some(if gains[light] > gains[heavy] { light } else { heavy })
            }
            [heavy, light] => heavy.or(light),
        }
    }

    #[inline]
    fn flip<const IS_QUEUED: bool>(&mut self, vertex: usize) {
        let Scratch { queues, gains, crossings, is_locked, .. } = &mut *self.scratch;
        let (graph, side) = (self.halving.graph, !self.sides[vertex]);
        self.sides[vertex] = side;
        self.load += i64::from(graph.sizes[vertex]) * if side { 1 } else { -1 };
        self.cost -= f64::from(gains[vertex]);
        gains[vertex] = -gains[vertex];
        crossings[vertex] = graph.links(vertex).len() as u32 - crossings[vertex];
        for link in graph.links(vertex) {
            let other = link.to as usize;
            let change = 2 * i32::from(self.sides[other] != side) - 1;
            gains[other] += 2.0 * change as f32 * link.weight;
            crossings[other] = crossings[other].wrapping_add_signed(change);
            if IS_QUEUED && !is_locked[other] {
                queues.set(self.sides[other], other, gains[other]);
            }
        }
    }
}
