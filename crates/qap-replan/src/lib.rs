//! Searches around a given layout of a quadratic assignment problem.
//!
//! A *move* is a facility that stands elsewhere than in the start. Each search tries every layout
//! within as many moves as it can afford, so it is exact on small problems, and goes on by annealing.
//!
//! This crate serves `qap::Solver`, which is the way to use it. Its items may change in any release.

mod alternatives;
mod anneal;
mod congruent;
mod exhaust;
mod model;
mod savings;
mod ties;
mod walk;

pub use alternatives::alternatives;
use qap_core::{Instance, Random};
pub use savings::{EACH, Savings, savings};
pub use ties::fewest_moves;

/// A problem, and the layout that moves are counted from.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    /// The problem.
    pub instance: &'a Instance,
    /// The location of each facility today. It may break pins and make forbidden placements.
    pub start: &'a [usize],
    /// The most facilities that may move.
    pub max_moves: usize,
    /// Costs that differ by no more are equal.
    pub tolerance: i64,
}

/// What a search may spend.
pub struct Effort<'a> {
    /// The source of its randomness.
    pub random: Random,
    /// The most layouts that it tries one by one.
    pub layouts: f64,
    /// The work that is left for random trials. A trial on a small problem is one unit.
    pub work: u64,
    /// Whether it must end now.
    pub is_over: &'a dyn Fn() -> bool,
    /// Whether even the tidying of what it has found must end.
    pub is_late: &'a dyn Fn() -> bool,
}

impl Effort<'_> {
    /// Counts some work, and says whether the search may go on.
    fn spend(&mut self, work: usize) -> bool {
        self.work = if (self.is_over)() { 0 } else { self.work.saturating_sub(work as u64) };
        self.work > 0
    }
}

/// A valid layout, as its difference from the start.
#[derive(Debug, Clone)]
pub struct Plan {
    /// The cost to minimise.
    cost: i64,
    /// Each facility that moves, with its new location.
    pub moves: Vec<(usize, usize)>,
}

impl Plan {
    /// The location of each facility.
    pub fn permutation(&self, start: &[usize]) -> Vec<usize> {
        let mut permutation = start.to_vec();
        self.moves.iter().for_each(|&(facility, location)| permutation[facility] = location);
        permutation
    }
}

/// Keeps what it needs of the layouts that a search meets.
trait Collector {
    /// Whether a layout of so many moves and this cost is worth writing down.
    fn wants(&self, moves: usize, cost: i64) -> bool;

    /// Takes a plan that it wanted, and returns the work that this was.
    fn take(&mut self, plan: Plan) -> usize;

    fn offer(&mut self, plan: Plan) {
        if self.wants(plan.moves.len(), plan.cost) {
            self.take(plan);
        }
    }
}
