//! The result of a search, in each format.

use std::path::Path;

use qap_core::qaplib::{self, Number};
use qap_core::{Outcome, StopReason};
use serde_json::{Value, json};

use super::{Format, Settings};
use crate::console::{self, counted};
use crate::failure::Result;
use crate::files::has_extension;
use crate::problem::{Placement, Problem, from_one, number_to_json};

/// Goes up when a field of the JSON changes its meaning, but not when one is added.
const FORMAT_VERSION: u32 = 1;

pub struct Answer<'a> {
    problem: &'a dyn Problem,
    settings: &'a Settings,
    outcome: &'a Outcome,
    placement: Placement<'a>,
    cost: Number,
}

impl<'a> Answer<'a> {
    pub fn new(
        problem: &'a dyn Problem,
        settings: &'a Settings,
        outcome: &'a Outcome,
    ) -> Result<Self> {
        let placement =
            Placement { permutation: &outcome.permutation, start: settings.start.as_deref() };
        Ok(Self {
            problem,
            settings,
            outcome,
            placement,
            cost: problem.cost(&outcome.permutation)?,
        })
    }

    pub fn render(&self, format: Format) -> Result<String> {
        Ok(match format {
            Format::Text => self.to_text()?,
            Format::Json => format!("{}\n", self.to_json()?),
            Format::Sln => qaplib::format_solution(&self.outcome.permutation, self.cost),
            Format::Cost => format!("{}\n", self.cost),
        })
    }

    /// A saved answer can always be read back, so it is never the text or the cost alone.
    pub fn to_file(&self, path: &Path, printed: Format) -> Result<String> {
        let is_json =
            has_extension(path, "json") || printed == Format::Json && !has_extension(path, "sln");
        match self.problem.to_file(path, self.placement)? {
            Some(contents) => Ok(contents),
            None => self.render(if is_json { Format::Json } else { Format::Sln }),
        }
    }

    pub fn to_picture(&self) -> Result<String> {
        self.problem.to_picture(self.placement)
    }

    /// What a format has no room for, and standard error should say.
    pub fn notes(&self, format: Format) -> Vec<String> {
        let seed = (format == Format::Sln && self.settings.is_seed_picked)
            .then(|| format!("the seed was {}", self.settings.seed));
        let record = self.record().filter(|_| matches!(format, Format::Json | Format::Sln));
        seed.into_iter().chain(record).collect()
    }

    fn record(&self) -> Option<String> {
        self.problem.best_known()?.record(self.cost)
    }

    fn to_text(&self) -> Result<String> {
        let Self { problem, settings, outcome, cost, .. } = *self;
        let (name, seed) = (settings.algorithm.name(), settings.seed);
        let threads = counted(settings.threads as u64, "thread");
        let [all, to_best] = [outcome.elapsed, outcome.time_to_best].map(|time| time.as_secs_f64());
        let iterations = counted(outcome.iterations, "iteration");
        let mut fields = vec![
            ("instance", format!("{} (n = {})", problem.name(), problem.instance().facilities())),
            ("algorithm", format!("{name}, seed {seed}, {threads}")),
            ("search", format!("{iterations} in {all:.3} s, best after {to_best:.3} s")),
            ("stopped", self.why_stopped()),
            ("cost", cost.to_string()),
        ];
        fields.extend(
            problem.best_known().map(|known| ("best known", known.describe_with_gap(cost))),
        );
        let record = self.record().map(|record| format!("\n{record}\n")).unwrap_or_default();
        Ok(format!("{}\n{}{record}", console::fields(&fields), problem.to_text(self.placement)?))
    }

    fn why_stopped(&self) -> String {
        let has_budget = self.settings.limits.is_budget();
        match self.outcome.stop_reason {
            StopReason::Target => "on reaching the target",
            StopReason::Cancelled => "by an interruption; this is the best so far",
            _ if !has_budget => "by itself; to search longer, add for example --time-limit 60s",
            StopReason::TimeLimit => "at the time limit",
            StopReason::MaxIterations => "at the limit on iterations",
            StopReason::MaxEvaluations => "at the limit on evaluations",
            _ => "by itself",
        }
        .to_owned()
    }

    fn to_json(&self) -> Result<Value> {
        let Self { problem, settings, outcome, cost, .. } = *self;
        let best_known = problem.best_known();
        let mut json = json!({
            "format_version": FORMAT_VERSION,
            "instance": problem.name(),
            "n": problem.instance().facilities(),
            "algorithm": settings.algorithm.name(),
            "parameters": settings.algorithm.parameters(),
            "seed": settings.seed,
            "threads": settings.threads,
            "cost": number_to_json(cost),
            "permutation": from_one(&outcome.permutation),
            "best_known": best_known.map(|known| known.cost),
            "gap_percent": best_known.and_then(|known| known.gap_percent(cost)),
            "iterations": outcome.iterations,
            "evaluations": outcome.evaluations,
            "seconds": outcome.elapsed.as_secs_f64(),
            "seconds_to_best": outcome.time_to_best.as_secs_f64(),
            "stop_reason": outcome.stop_reason,
            "kernel": outcome.kernel,
        });
        for (key, value) in problem.to_json(self.placement)? {
            json[key] = value;
        }
        Ok(json)
    }
}
