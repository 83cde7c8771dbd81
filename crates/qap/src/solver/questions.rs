//! What is asked beside the best layout: few moves from the start, and alternatives.

use std::time::{Duration, Instant};

use qap_core::qaplib::Number;
use qap_core::rand::SeedableRng;
use qap_core::{Random, StopReason};
use qap_layout::{Scale, Scaler};
use qap_replan::{Effort, Plan, Refereed, Setting};

use super::found::Found;
use crate::answer::{Alternative, Findings, Saving};
use crate::problem::plus;
use crate::{Error, Solver};

/// The most alternatives, and the most facilities of a problem that has any.
const MAX_ALTERNATIVES: (usize, usize) = (100, 500);
/// About the layouts that are tried one by one in a second.
const LAYOUTS_A_SECOND: f64 = 2e7;
/// Without a time limit: the work of a search for each facility, and the most.
const WORK: (u64, u64) = (200_000, 20_000_000);
/// The layouts and the work that settling ties may take.
const TIES: (f64, u64) = (1e6, 2_000_000);
/// Ties are still settled for this share of a time limit after it, or for this long.
const GRACE: (f64, Duration) = (0.1, Duration::from_millis(25));

#[derive(Clone, Copy, Default)]
pub(crate) struct Questions {
    pub max_moves: Option<usize>,
    pub move_cost: Option<f64>,
    pub alternatives: Option<usize>,
}

impl Questions {
    pub fn counts_moves(&self) -> bool {
        self.max_moves.is_some() || self.move_cost.is_some()
    }

    /// The searches that share a time limit equally, the algorithm's among them.
    pub fn searches(&self) -> u32 {
        1 + u32::from(self.counts_moves()) + u32::from(self.alternatives.is_some())
    }

    pub fn check(&self, solver: &Solver<'_>, has_target: bool) -> Result<(), Error> {
        let (most, largest) = MAX_ALTERNATIVES;
        let (key, instance) = (
            if self.max_moves.is_some() { "max_moves" } else { "move_cost" },
            solver.problem.instance(),
        );
        let (key, problem) = match (self.move_cost, self.alternatives) {
            _ if self.counts_moves() && solver.start.is_none() => {
                (key, "needs a start to count moves from".to_owned())
            }
            _ if self.counts_moves() && has_target => (key, "does not go with a target".to_owned()),
            (Some(cost), _) if !(0.0..f64::INFINITY).contains(&cost) => {
                ("move_cost", format!("must be 0 or more, not {cost}"))
            }
            (_, Some(count)) if !(1..=most).contains(&count) => {
                ("alternatives", format!("must be from 1 to {most}, not {count}"))
            }
            (_, Some(_)) if instance.facilities() > largest => {
                ("alternatives", format!("is for at most {largest} facilities"))
            }
            _ => return self.check_start(solver),
        };
        Err(qap_core::Error::parameter(key, problem).into())
    }

    fn check_start(&self, solver: &Solver<'_>) -> Result<(), Error> {
        let (Some(start), instance) =
            (solver.start.filter(|_| self.counts_moves()), solver.problem.instance())
        else {
            return Ok(());
        };
        let misplaced =
            start.iter().enumerate().filter(|&(it, &at)| !instance.allows(it, at)).count();
        if self.max_moves.is_some_and(|most| misplaced > most) {
            Err(too_few_moves())
        } else {
            Ok(())
        }
    }
}

fn too_few_moves() -> Error {
    let problem = "is too low: the start breaks a pin or makes a forbidden placement, and no way was found to mend that in so few moves";
    qap_core::Error::parameter("max_moves", problem).into()
}

/// The searches that follow the algorithm's.
pub(crate) struct Sequel<'a> {
    pub solver: &'a Solver<'a>,
    /// It scales the problem with the cost of moves, if there is one.
    pub scaler: &'a Scaler<'a>,
    pub since: Instant,
}

impl Sequel<'_> {
    /// Changes the answer to the best that keeps the limit on moves.
    pub fn run(&self, found: &mut Found<'_>) -> Result<Findings, Error> {
        let (solver, mut findings) = (self.solver, Findings::default());
        let mut before = found.claims.layout().to_vec();
        if let Some(start) = solver.start {
            // These searches count moves themselves, so they rank layouts without the cost of
            // moving.
            let without_moves = match solver.questions.move_cost {
                Some(_) => Some(Scaler::new(solver.problem.objective())?),
                None => None,
            };
            let scaler = without_moves.as_ref().unwrap_or(self.scaler);
            self.settle_ties(scaler, start, found)?;
            before = found.claims.layout().to_vec();
            if solver.questions.counts_moves() {
                self.weigh_moves(scaler, start, found, &mut findings)?;
            }
        }
        if let Some(count) = solver.questions.alternatives {
            findings.alternatives = self.find_alternatives(count, found)?;
        }
        findings.moving_cost = self.moving_cost(found.claims.layout());
        if found.claims.layout() != before {
            found.time_to_best = self.since.elapsed();
        }
        if solver.questions.searches() > 1 && solver.cancellation.is_cancelled() {
            found.stop_reason = StopReason::Cancelled;
        }
        Ok(findings)
    }

    fn moving_cost(&self, layout: &[usize]) -> Option<Number> {
        let (start, cost) = self.solver.start.zip(self.solver.questions.move_cost)?;
        Some(plus(0.into(), cost.into(), moves(start, layout) as i64))
    }

    /// Changes the answer to an equally good one with fewer moves.
    fn settle_ties(
        &self,
        scaler: &Scaler<'_>,
        start: &[usize],
        found: &mut Found<'_>,
    ) -> Result<(), Error> {
        let answer = found.claims.layout();
        if answer != start {
            let scale = scaler.scale_for_ranking(answer)?;
            let settled = self
                .search(&scale, answer, None, |search, effort| search.fewest_moves(answer, effort));
            found.claims.replace(&settled);
        }
        Ok(())
    }

    fn weigh_moves(
        &self,
        scaler: &Scaler<'_>,
        start: &[usize],
        found: &mut Found<'_>,
        findings: &mut Findings,
    ) -> Result<(), Error> {
        let (problem, Questions { max_moves, move_cost, .. }) =
            (self.solver.problem, self.solver.questions);
        let unlimited = found.claims.layout().to_vec();
        let scale = scaler.scale_for_ranking(&unlimited)?;
        let price = move_cost.unwrap_or(0.0) * scale.steps_per_unit();
        let savings = self.search(&scale, &unlimited, Some(2), |search, effort| {
            search.savings(&unlimited, price, effort)
        });

        // The plans come in the order of their moves, so the first of equal totals has the fewest.
        let unlimited_moves = moves(start, &unlimited);
        let is_within = max_moves.is_none_or(|most| unlimited_moves <= most);
        let plans = savings.plans.iter().map(|plan| plan.permutation(start));
        let candidates = plans.chain(is_within.then(|| unlimited.clone()));
        let objective = self.scaler.objective();
        let best = candidates.min_by(|first, second| objective.compare(first, second));
        if !is_within {
            let is_proved = found.claims.is_optimal();
            findings.unlimited =
                Some(Saving::new(problem, start, &unlimited, unlimited_moves, is_proved)?);
        }
        found.claims.replace(&best.ok_or_else(too_few_moves)?);
        if savings.exact_below == usize::MAX {
            found.claims.accept_refereed_proof();
        }
        self.settle_ties(scaler, start, found)?;

        // A number of moves that gains nothing over the one before has a row too, unless there are many.
        let count = |plan: &Plan| plan.moves.len();
        let last =
            savings.plans.last().map_or(0, count).max(max_moves.unwrap_or(0).min(start.len()));
        for most in 0..=last {
            let within = savings.plans.partition_point(|plan| count(plan) <= most);
            let plan = savings.plans[..within].last();
            if let Some(plan) = plan.filter(|plan| most <= qap_replan::EACH || count(plan) == most)
            {
                let (layout, is_proved) = (plan.permutation(start), most < savings.exact_below);
                findings.savings.push(Saving::new(problem, start, &layout, most, is_proved)?);
            }
        }
        Ok(())
    }

    /// Finds alternatives, and makes the best of them the answer.
    fn find_alternatives(
        &self,
        count: usize,
        found: &mut Found<'_>,
    ) -> Result<Vec<Alternative>, Error> {
        let (answer, turn) = (found.claims.layout(), self.solver.questions.searches());
        let scale = self.scaler.scale_for_ranking(answer)?;
        let layouts = self.search(&scale, answer, Some(turn), |search, effort| {
            search.alternatives(answer, count, effort)
        });
        found.claims.replace(&layouts[0]);
        let alternative = |layout: Vec<usize>| {
            let moving_cost = self.moving_cost(&layout);
            Alternative::new(self.solver.problem, layout, moving_cost)
        };
        layouts.into_iter().map(alternative).collect()
    }

    /// Runs a search around the start, or else around the `answer`. One that has a `turn` ends with
    /// its share of the time.
    fn search<Output>(
        &self,
        scale: &Scale<'_>,
        answer: &[usize],
        turn: Option<u32>,
        search: impl FnOnce(Refereed<'_>, &mut Effort<'_>) -> Output,
    ) -> Output {
        let solver = self.solver;
        let setting = Setting {
            instance: scale.instance(),
            start: solver.start.unwrap_or(answer),
            max_moves: solver.questions.max_moves.unwrap_or(usize::MAX),
            tolerance: 0,
        };

        let limit = solver.limits.time_limit.into_iter().chain(solver.limits.time_cap).min();
        let last = limit.map(|limit| limit.saturating_add(limit.mul_f64(GRACE.0).max(GRACE.1)));
        let deadline =
            turn.map_or(last, |turn| limit.map(|it| it / solver.questions.searches() * turn));
        let left = deadline.map(|it| it.saturating_sub(self.since.elapsed()).as_secs_f64());
        let (layouts, work) = match (turn, left) {
            (None, _) => TIES,
            (_, Some(left)) if solver.limits.time_limit.is_some() => {
                (LAYOUTS_A_SECOND * left / 2.0, u64::MAX)
            }
            _ => (LAYOUTS_A_SECOND, (WORK.0 * answer.len() as u64).min(WORK.1)),
        };
        let has_passed = |moment: Option<Duration>| {
            solver.cancellation.is_cancelled()
                || moment.is_some_and(|it| self.since.elapsed() >= it)
        };
        let (is_over, is_late) = (&|| has_passed(deadline), &|| has_passed(last));
        let random = Random::seed_from_u64(solver.seed);
        let mut effort = Effort { random, layouts, work, is_over, is_late };
        search(Refereed { setting, referee: scale.referee() }, &mut effort)
    }
}

fn moves(start: &[usize], layout: &[usize]) -> usize {
    start.iter().zip(layout).filter(|(from, to)| from != to).count()
}
