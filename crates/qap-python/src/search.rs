//! A run of any algorithm. Its settings, its progress and its answer travel as JSON.

use std::time::{Duration, Instant};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use qap::{Improvement, Limits, Number, ProofProgress, Registry, Settings, Solver};
use serde::Deserialize;
use serde_json::json;

use crate::problem::Problem;
use crate::{raised, worker};

#[derive(Deserialize)]
struct Request {
    algorithm: String,
    parameters: Settings,
    seed: u64,
    threads: Option<usize>,
    time_limit: Option<Time>,
    max_iterations: Option<u64>,
    max_evaluations: Option<u64>,
    max_idle_time: Option<Time>,
    max_idle_iterations: Option<u64>,
    target: Option<Number>,
    prove: bool,
    max_moves: Option<usize>,
    move_cost: Option<f64>,
    alternatives: Option<usize>,
    /// The seconds that the call has taken so far.
    spent: f64,
}

/// Seconds or a time with units, as text.
#[derive(Deserialize, Clone, Copy)]
#[serde(try_from = "String")]
struct Time(Duration);

impl TryFrom<String> for Time {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        qap::duration::parse(&text)
            .map(Self)
            .map_err(|advice| format!("`{text}` is no time limit; {advice}"))
    }
}

impl Request {
    fn solver<'a>(&self, problem: &'a qap::Problem) -> PyResult<Solver<'a>> {
        let algorithm =
            Registry::default().find(&self.algorithm).and_then(|it| it.configure(&self.parameters));
        let mut limits = Limits::default();
        (limits.time_limit, limits.max_idle_time) =
            (self.time_limit.map(|it| it.0), self.max_idle_time.map(|it| it.0));
        (limits.max_iterations, limits.max_evaluations) =
            (self.max_iterations, self.max_evaluations);
        limits.max_idle_iterations = self.max_idle_iterations;
        let began = Duration::try_from_secs_f64(self.spent)
            .ok()
            .and_then(|it| Instant::now().checked_sub(it));

        let mut solver = Solver::new(problem)
            .algorithm(algorithm.map_err(raised)?)
            .seed(self.seed)
            .limits(limits)
            .prove(self.prove);
        solver = began.into_iter().fold(solver, Solver::since);
        solver = self.threads.into_iter().fold(solver, Solver::threads);
        solver = self.target.into_iter().fold(solver, Solver::target);
        solver = self.max_moves.into_iter().fold(solver, Solver::max_moves);
        solver = self.move_cost.into_iter().fold(solver, Solver::move_cost);
        Ok(self.alternatives.into_iter().fold(solver, Solver::alternatives))
    }
}

/// Returns the answer, and the exception that cut the search short if one did.
#[pyfunction]
pub fn search(
    py: Python<'_>,
    problem: &Problem,
    request: &str,
    start: Option<Vec<usize>>,
    listener: Option<&Bound<'_, PyAny>>,
) -> PyResult<(String, Option<PyErr>)> {
    // Through a value, so that a message has no line and column.
    let request: Request = serde_json::from_str(request)
        .and_then(serde_json::from_value)
        .map_err(|error| PyValueError::new_err(error.to_string()))?;
    worker::run(py, listener, |line| {
        let improving = |it: Improvement| {
            let seconds = it.elapsed.as_secs_f64();
            line.tell(|| json!({ "cost": it.cost, "seconds": seconds, "iterations": it.iterations, "evaluations": it.evaluations }).to_string());
        };
        let proving = |it: ProofProgress| {
            let seconds_left = it.time_left.map(|it| it.as_secs_f64());
            line.tell(|| {
                json!({ "bound": it.bound, "done": it.done, "seconds_left": seconds_left })
                    .to_string()
            });
        };
        let solver = request.solver(&problem.problem)?.cancellation(line.cancellation.clone());
        let solver = start.as_deref().into_iter().fold(solver, Solver::start);
        let answer =
            solver.observer(&improving).proof_observer(&proving).solve().map_err(raised)?;
        serde_json::to_string(&answer).map_err(|error| PyValueError::new_err(error.to_string()))
    })
}

/// Each algorithm's name, with its summary and the defaults of its parameters.
#[pyfunction]
pub fn algorithms() -> PyResult<String> {
    let mut all = Settings::new();
    for info in Registry::default().algorithms() {
        let defaults = info.configure(&Settings::new()).map_err(raised)?;
        all.insert(
            info.name().to_owned(),
            json!({ "summary": info.summary(), "parameters": defaults.parameters() }),
        );
    }
    Ok(json!(all).to_string())
}
