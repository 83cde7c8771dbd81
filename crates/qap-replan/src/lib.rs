//! Searches around a given layout of a quadratic assignment problem.
//!
//! A *move* is a facility that stands elsewhere than in the start. Each search tries every layout
//! within as many moves as it can afford, so it is exact on small problems, and goes on by annealing.
//!
//! This crate serves `qap::Solver`, which is the way to use it.

mod alternatives;
mod anneal;
mod congruent;
mod exhaust;
mod model;
mod ranking;
mod savings;
mod ties;
mod walk;

use std::sync::OnceLock;

use model::Model;
use qap_core::internal::Referee;
use qap_core::{Instance, Random};
pub use savings::{EACH, Savings};

/// A layout that costs the same as `answer`, with as few moves as can be found.
pub fn fewest_moves(setting: Setting<'_>, answer: &[usize], effort: &mut Effort<'_>) -> Vec<usize> {
    Refereed { setting, referee: None }.fewest_moves(answer, effort)
}

/// The best layout for each number of moves. `known` is a good layout, whatever its moves. The
/// search spends most on the number of moves that is best if each costs `price`.
pub fn savings(
    setting: Setting<'_>,
    known: &[usize],
    price: f64,
    effort: &mut Effort<'_>,
) -> Savings {
    Refereed { setting, referee: None }.savings(known, price, effort)
}

/// Up to `count` layouts, the best first. None is better than `answer` unless the search finds one.
pub fn alternatives(
    setting: Setting<'_>,
    answer: &[usize],
    count: usize,
    effort: &mut Effort<'_>,
) -> Vec<Vec<usize>> {
    Refereed { setting, referee: None }.alternatives(answer, count, effort)
}

/// The same searches for an instance that only approximates the user's numbers. The referee takes
/// the place of the setting's tolerance. This may change in any release.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Refereed<'a> {
    pub setting: Setting<'a>,
    pub referee: Option<&'a dyn Referee>,
}

impl Refereed<'_> {
    pub fn fewest_moves(self, answer: &[usize], effort: &mut Effort<'_>) -> Vec<usize> {
        ties::fewest_moves(&Model::new(self.setting, self.referee), answer, effort)
    }

    pub fn savings(self, known: &[usize], price: f64, effort: &mut Effort<'_>) -> Savings {
        savings::savings(&Model::new(self.setting, self.referee), known, price, effort)
    }

    pub fn alternatives(
        self,
        answer: &[usize],
        count: usize,
        effort: &mut Effort<'_>,
    ) -> Vec<Vec<usize>> {
        alternatives::alternatives(&Model::new(self.setting, self.referee), answer, count, effort)
    }
}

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
    /// Whether it pays a capped entry, once the referee has been asked.
    is_understated: OnceLock<bool>,
}

impl Plan {
    fn new(cost: i64, moves: Vec<(usize, usize)>) -> Self {
        Self { cost, moves, is_understated: OnceLock::new() }
    }

    /// The location of each facility.
    pub fn permutation(&self, start: &[usize]) -> Vec<usize> {
        let mut permutation = start.to_vec();
        self.moves.iter().for_each(|&(facility, location)| permutation[facility] = location);
        permutation
    }
}

/// Keeps what it needs of the layouts that a search meets.
trait Collector {
    /// Whether a layout with this number of moves and this integer cost may be worth keeping.
    fn wants(&self, moves: usize, cost: i64) -> bool;

    /// Keeps a plan that it wanted if the ranking confirms its worth, and returns the work that
    /// this was.
    fn take(&mut self, plan: Plan) -> usize;

    fn offer(&mut self, plan: Plan) {
        if self.wants(plan.moves.len(), plan.cost) {
            self.take(plan);
        }
    }
}
