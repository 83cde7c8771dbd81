//! Phase 1: the search by the user's algorithm.
//!
//! Usually the algorithm runs once. It runs again, from the incumbent and with the rest of the
//! budget, in two cases that both come from rounding:
//!
//! - The problem has huge entries, such as 10¹⁵ for "never". A scale that holds them leaves few
//!   digits for the other entries. So the search is stopped as soon as it finds an assignment that
//!   avoids them. They can then be capped, and the next round has a much finer scale.
//! - The search reached the user's target on rounded integers, but not in the user's numbers.

use qap_core::{Outcome, StopReason};
use qap_layout::internal::{Precision, Scale};

use crate::problem::to_number;
use crate::solver::run::{EngineCall, Run};
use crate::solver::settings::Solver;
use crate::{Error, Stage};

/// With more free slots than this, another pass over all of the user's numbers takes too long. A
/// search on a rounded scale is then not polished, and its bound is dropped, because nothing
/// computes the rounding error that the bound would have to allow for.
const MAX_SLOTS_FOR_ANOTHER_PASS: usize = 1_000;

pub(super) fn run(run: &mut Run<'_>) -> Result<(), Error> {
    let settings = run.settings;
    let target = settings.target_cost();
    // Rounding for the sake of speed would make it unclear whether a target has been reached.
    let precision = if target.is_some() { Precision::Finest } else { Precision::Fast };
    let mut scale = run.scaler.scale(precision, run.claims.incumbent())?;
    let mut outcome = run_round(run, &scale, stopping_cost(settings, &scale), settings.start)?;
    if settings.start != Some(run.claims.incumbent()) {
        // The first incumbent was not the user's start, and only served to choose the scale. The
        // answer is to be the algorithm's own, even if that assignment happened to be better.
        run.claims.replace(&outcome.permutation);
        run.time_to_best = outcome.time_to_best;
    }
    loop {
        record(run, &scale, &outcome);
        if !matches!(outcome.stop_reason, StopReason::Target | StopReason::Completed) {
            break;
        }
        // The engine also says "target" at a stopping cost that is not the user's.
        let is_at_target = target.is_some_and(|target| run.claims.reaches(target));
        run.stop_reason = if is_at_target { StopReason::Target } else { StopReason::Completed };
        if is_at_target || run.claims.is_optimal() {
            break;
        }
        let next_stopping_cost = if run.scaler.has_finer_scale(&scale, run.claims.incumbent()) {
            scale = run.scaler.scale(precision, run.claims.incumbent())?;
            stopping_cost(settings, &scale)
        } else if outcome.stop_reason == StopReason::Target && !outcome.is_optimal {
            stricter_target(settings, &scale, outcome.cost)
        } else {
            break;
        };
        outcome = run_round(run, &scale, next_stopping_cost, Some(run.claims.incumbent()))?;
    }
    tracing::debug!(reason = %run.stop_reason, iterations = run.budget.iterations, "stopped");
    run.search.lost_small_entries = scale.loses_small_entries();
    if is_to_be_polished(settings, &scale) && !run.claims.is_optimal() {
        run.search.rounding_noise = Some(scale.swap_rounding_error());
    }
    Ok(())
}

/// Runs the algorithm once, with what is left of its budget.
fn run_round(
    run: &Run<'_>,
    scale: &Scale<'_>,
    stopping_cost: Option<i64>,
    start: Option<&[usize]>,
) -> Result<Outcome, Error> {
    let settings = run.settings;
    let slots_to_polish = is_to_be_polished(settings, scale).then(|| scale.instance().free_slots());
    let mut limits = run.budget.for_search(slots_to_polish);
    limits.target = stopping_cost;
    let call = EngineCall {
        algorithm: settings.algorithm.algorithm(),
        scale,
        limits,
        start,
        threads: settings.thread_count(),
        reported_cost: None,
    };
    call.run(settings, run.budget.elapsed())
}

/// Adds the result and the work of one round to the run.
fn record(run: &mut Run<'_>, scale: &Scale<'_>, outcome: &Outcome) {
    if run.claims.offer(&outcome.permutation) {
        run.time_to_best = outcome.time_to_best;
    }
    if scale.is_exact() || scale.instance().free_slots() <= MAX_SLOTS_FOR_ANOTHER_PASS {
        run.claims.accept_bound(scale, outcome);
    }
    run.claims.accept_proof(scale, outcome);
    run.budget.charge(outcome);
    run.stop_reason = outcome.stop_reason;
    run.search.kernel.clone_from(&outcome.kernel);
    run.search.is_optimal_on_its_scale = outcome.is_optimal;
    for stage in &outcome.stages {
        let meaningful_cost = stage.cost.filter(|&cost| !scale.is_estimate_unreliable(cost));
        run.stages.push(Stage {
            algorithm: stage.algorithm.to_owned(),
            reason: stage.reason.clone(),
            cost: meaningful_cost.map(|cost| to_number(scale.estimate(cost))),
            iterations: stage.iterations,
            seconds: stage.elapsed.as_secs_f64(),
        });
    }
}

/// The integer cost at which a round should stop, because the user's target may have been reached
/// or a finer scale has become possible. Of the two, it is the one that a search meets first.
fn stopping_cost(settings: &Solver<'_>, scale: &Scale<'_>) -> Option<i64> {
    let target = settings.target_cost().map(|target| scale.possible_target(target));
    let costs = target.into_iter().chain(scale.rescale_threshold());
    costs.max_by_key(|&cost| scale.instance().signed(cost))
}

/// The stopping cost after a round that ended at the integer cost `reached`, which only rounding
/// made look as good as the target. The next round must improve on it by at least one unit.
fn stricter_target(settings: &Solver<'_>, scale: &Scale<'_>, reached: i64) -> Option<i64> {
    let signed = |cost: i64| scale.instance().signed(cost);
    let target = scale.possible_target(settings.target_cost()?);
    Some(signed(signed(target).min(signed(reached) - 1)))
}

/// Whether a search on this scale is followed by polishing. With a target, the search has had the
/// finest scale already.
fn is_to_be_polished(settings: &Solver<'_>, scale: &Scale<'_>) -> bool {
    !scale.is_exact()
        && settings.target_cost().is_none()
        && scale.instance().free_slots() <= MAX_SLOTS_FOR_ANOTHER_PASS
}
