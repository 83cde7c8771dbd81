//! What is asked beside the best layout: few moves from the start, and alternatives.

use std::time::{Duration, Instant};

use qap_core::qaplib::Number;
use qap_core::rand::SeedableRng;
use qap_core::{Instance, Outcome, Random, StopReason};
use qap_layout::Scaled;
use qap_replan::{Effort, Plan, Setting};

use super::run::precise;
use crate::answer::{Alternative, Findings, Saving};
use crate::problem::plus;
use crate::{Error, Problem, Solver};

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
        instance.cost(start)?;
        let misplaced =
            start.iter().enumerate().filter(|&(it, &at)| !instance.allows(it, at)).count();
        if self.max_moves.is_some_and(|most| misplaced > most) {
            Err(too_few_moves())
        } else {
            Ok(())
        }
    }

    /// The problem with the cost of moves among its placement costs, and what to add to its costs.
    pub fn priced(&self, solver: &Solver<'_>) -> Result<Option<(Problem, Number)>, Error> {
        let (problem, instance) = (solver.problem, solver.problem.instance());
        let Some((start, cost)) = solver.start.zip(self.move_cost.filter(|&it| it > 0.0)) else {
            return Ok(None);
        };
        let priced = match problem.scaled() {
            Some(scaled) => scaled.rewarding(start, cost)?,
            None => Scaled::rewarding_whole(instance, start, cost)?,
        };
        Ok(Some((priced.into(), plus(0.into(), cost.into(), instance.signed(start.len() as i64)))))
    }
}

fn too_few_moves() -> Error {
    let problem = "is too low: the start breaks a pin or makes a forbidden placement, and no way was found to mend that in so few moves";
    qap_core::Error::parameter("max_moves", problem).into()
}

/// The searches that follow the algorithm's.
pub(crate) struct Sequel<'a> {
    pub solver: &'a Solver<'a>,
    /// The problem, with the cost of moves if there is one.
    pub priced: &'a Problem,
    pub since: Instant,
}

impl Sequel<'_> {
    /// Changes the outcome to the best that keeps the limit on moves.
    pub fn run(&self, outcome: &mut Outcome) -> Result<Findings, Error> {
        let (solver, mut findings) = (self.solver, Findings::default());
        self.settle_ties(&mut outcome.permutation)?;
        let found = outcome.permutation.clone();
        if let Some(start) = solver.start.filter(|_| solver.questions.counts_moves()) {
            self.weigh_moves(start, outcome, &mut findings)?;
        }
        if let Some(count) = solver.questions.alternatives {
            let (answer, turn) = (outcome.permutation.clone(), solver.questions.searches());
            let layouts = self.search(self.priced, &answer, Some(turn), |setting, effort| {
                qap_replan::alternatives(setting, &answer, count, effort)
            })?;
            outcome.permutation.clone_from(&layouts[0]);
            findings.alternatives = layouts
                .into_iter()
                .map(|it| Alternative::new(solver.problem, it.clone(), self.moving_cost(&it)))
                .collect::<Result<_, _>>()?;
        }
        findings.moving_cost = self.moving_cost(&outcome.permutation);
        outcome.elapsed = self.since.elapsed();
        if outcome.permutation != found {
            outcome.time_to_best = outcome.elapsed;
        }
        if solver.questions.searches() > 1 && solver.cancellation.is_cancelled() {
            outcome.stop_reason = StopReason::Cancelled;
        }
        Ok(findings)
    }

    fn moving_cost(&self, layout: &[usize]) -> Option<Number> {
        let (start, cost) = self.solver.start.zip(self.solver.questions.move_cost)?;
        Some(plus(0.into(), cost.into(), moves(start, layout) as i64))
    }

    fn settle_ties(&self, layout: &mut Vec<usize>) -> Result<(), Error> {
        if self.solver.start.is_some_and(|start| start != layout) {
            *layout = self.search(self.solver.problem, layout, None, |setting, effort| {
                qap_replan::fewest_moves(setting, layout, effort)
            })?;
        }
        Ok(())
    }

    fn weigh_moves(
        &self,
        start: &[usize],
        outcome: &mut Outcome,
        findings: &mut Findings,
    ) -> Result<(), Error> {
        let (problem, Questions { max_moves, move_cost, .. }) =
            (self.solver.problem, self.solver.questions);
        let (free, move_cost) = (outcome.permutation.clone(), move_cost.unwrap_or(0.0));
        let fine = problem.scaled().map(precise).transpose()?;
        let price = fine.as_ref().map_or(move_cost, |it| move_cost / it.unscale(1).to_f64());
        let found = self.search(problem, &free, Some(2), |setting, effort| {
            qap_replan::savings(setting, &free, price, effort)
        })?;
        let is_exact = fine.is_none_or(|it| it.is_exact());

        let (mut best, mut least) = (None, None::<Number>);
        for (index, plan) in found.plans.iter().enumerate() {
            let layout = plan.permutation(start);
            let total = plus(
                problem.cost(&layout)?,
                move_cost.into(),
                problem.instance().signed(plan.moves.len() as i64),
            );
            if least.is_none_or(|least| problem.gain(least, total).to_f64() > 0.0) {
                (best, least) = (Some(index), Some(total));
            }
        }
        let is_within = max_moves.is_none_or(|most| moves(start, &free) <= most);
        outcome.permutation = found.plans[best.ok_or_else(too_few_moves)?].permutation(start);
        outcome.is_optimal =
            outcome.is_optimal && is_within || is_exact && found.exact_below == usize::MAX;
        self.settle_ties(&mut outcome.permutation)?;

        // A number of moves that gains nothing over the one before has a row too, unless there are many.
        let count = |plan: &Plan| plan.moves.len();
        let last = found.plans.last().map_or(0, count).max(max_moves.unwrap_or(0).min(start.len()));
        for most in 0..=last {
            let plan = found.plans[..found.plans.partition_point(|it| count(it) <= most)].last();
            if let Some(plan) = plan.filter(|it| most <= qap_replan::EACH || count(it) == most) {
                let is_proved = is_exact && most < found.exact_below;
                findings.savings.push(Saving::new(
                    problem,
                    start,
                    &plan.permutation(start),
                    most,
                    is_proved,
                )?);
            }
        }
        if !is_within {
            findings.unlimited =
                Some(Saving::new(problem, start, &free, moves(start, &free), false)?);
        }
        Ok(())
    }

    /// Runs a search on the problem's finest numbers. One that has a `turn` ends with its share of the time.
    fn search<Found>(
        &self,
        problem: &Problem,
        answer: &[usize],
        turn: Option<u32>,
        search: impl FnOnce(Setting<'_>, &mut Effort<'_>) -> Found,
    ) -> Result<Found, Error> {
        let (solver, fine) = (self.solver, problem.scaled().map(precise).transpose()?);
        let instance: &Instance = fine.as_deref().map_or(problem.instance(), Scaled::instance);
        let tolerance = match fine.as_deref().filter(|it| !it.is_exact()) {
            Some(rounded) => {
                1 + rounded.noise_in(rounded) + instance.cost(answer)?.abs() / 10_i64.pow(13)
            }
            None => 0,
        };
        let max_moves = solver.questions.max_moves.unwrap_or(usize::MAX);
        let setting =
            Setting { instance, start: solver.start.unwrap_or(answer), max_moves, tolerance };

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
        Ok(search(
            setting,
            &mut Effort {
                random: Random::seed_from_u64(solver.seed),
                layouts,
                work,
                is_over,
                is_late,
            },
        ))
    }
}

fn moves(start: &[usize], layout: &[usize]) -> usize {
    start.iter().zip(layout).filter(|(from, to)| from != to).count()
}
