//! The state that the phases of a run share, and the running of one engine on one scale.

use std::time::Duration;

use qap_core::{Algorithm, InstanceSolver, Limits, Outcome, StopReason};
use qap_layout::internal::{Scale, Scaler};

use super::budget::Budget;
use super::claims::Claims;
use super::events::Improvement;
use super::settings::Solver;
use crate::problem::to_number;
use crate::{Alternative, Error, Saving, Stage};

/// A run in progress. Each phase reads what the earlier ones have found, and adds to it.
pub(super) struct Run<'a> {
    /// What the user asked for.
    pub settings: &'a Solver<'a>,
    /// Makes the scales of the objective, which includes the cost of moves if they have one.
    pub scaler: &'a Scaler<'a>,
    pub budget: Budget,
    /// The incumbent, and what is proved of it.
    pub claims: Claims<'a>,
    /// When the incumbent was found, counted from the beginning of the run.
    pub time_to_best: Duration,
    /// Why the search ended, or the proof if one was asked for.
    pub stop_reason: StopReason,
    /// The engines that have run, as the answer lists them.
    pub stages: Vec<Stage>,
    /// What the later phases need to know of the search.
    pub search: SearchSummary,
    /// What the re-planning phase has found.
    pub replanning: Replanning,
}

/// How the algorithm's last search went.
#[derive(Default)]
pub(super) struct SearchSummary {
    /// The name of the kernel that it used.
    pub kernel: String,
    /// An estimate of the largest improvement by a swap that rounding may have hidden from it, in
    /// the user's units. This is `None` if there is to be no polishing.
    pub rounding_noise: Option<f64>,
    /// Whether its scale had [lost the small entries](Scale::loses_small_entries) of some matrix.
    pub lost_small_entries: bool,
    /// Whether it proved its answer optimal on its own integers, which may have been rounded.
    pub is_optimal_on_its_scale: bool,
}

/// The parts of the answer that come from the re-planning phase.
#[derive(Default)]
pub(super) struct Replanning {
    /// The best assignment for each number of moves.
    pub savings: Vec<Saving>,
    /// The best assignment without the limit on moves, if it breaks that limit.
    pub unlimited: Option<Saving>,
    pub alternatives: Vec<Alternative>,
}

/// One call of an engine.
pub(super) struct EngineCall<'a> {
    pub algorithm: &'a dyn Algorithm,
    pub scale: &'a Scale<'a>,
    /// The times count from now, and the target is in the integers of the scale.
    pub limits: Limits,
    pub start: Option<&'a [usize]>,
    pub threads: usize,
    /// An integer cost that the observer has been told of already, and need not hear again.
    pub reported_cost: Option<i64>,
}

impl<'a> Run<'a> {
    /// Begins a run. Its first incumbent is the user's start, repaired if it breaks a constraint,
    /// or else any valid assignment. The search needs one to decide which huge entries to cap.
    pub fn new(
        settings: &'a Solver<'a>,
        scaler: &'a Scaler<'a>,
        budget: Budget,
    ) -> Result<Self, Error> {
        let valid = settings.problem.instance().repair(settings.start.unwrap_or_default())?;
        Ok(Self {
            settings,
            scaler,
            budget,
            claims: Claims::new(scaler.objective(), valid),
            time_to_best: Duration::ZERO,
            stop_reason: StopReason::Completed,
            stages: vec![],
            search: SearchSummary::default(),
            replanning: Replanning::default(),
        })
    }
}

impl EngineCall<'_> {
    /// Runs the engine with the user's seed, and tells the user's observer of its improvements.
    ///
    /// `elapsed` is the time since the run began. The times that the observer is told, and the
    /// outcome's `time_to_best`, count from the beginning of the run.
    pub fn run(self, settings: &Solver<'_>, elapsed: Duration) -> Result<Outcome, Error> {
        let observer = |improvement: qap_core::Improvement| {
            let qap_core::Improvement { cost, iterations, evaluations, .. } = improvement;
            tracing::debug!(cost = %self.scale.estimate(cost), iterations, "improved");
            // A cost that is lost in the rounding says little of the true one. The next search
            // runs on a finer scale, and reports it.
            let is_news =
                self.reported_cost != Some(cost) && !self.scale.is_estimate_unreliable(cost);
            if let Some(observer) = settings.observer
                && is_news
            {
                observer(Improvement {
                    cost: to_number(self.scale.estimate(cost)),
                    elapsed: elapsed + improvement.elapsed,
                    iterations,
                    evaluations,
                });
            }
        };
        let Solver { algorithm, seed, .. } = settings;
        tracing::debug!(?algorithm, seed, threads = self.threads, "searching");
        let mut solver = InstanceSolver::new(self.scale.instance())
            .seed(settings.seed)
            .threads(self.threads)
            .limits(self.limits)
            .observer(&observer)
            .cancellation(settings.cancellation.clone());
        if let Some(start) = self.start {
            solver = solver.start(start);
        }
        let mut outcome = solver.solve(self.algorithm)?;
        outcome.time_to_best += elapsed;
        Ok(outcome)
    }
}
