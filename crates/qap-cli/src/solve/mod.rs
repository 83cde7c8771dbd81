//! `qap solve`.

mod answer;
mod args;
mod progress;
mod settings;

use std::path::Path;
use std::time::Instant;

use qap_core::{Improvement, Outcome, Solver};
use qap_experiment::Registry;

use crate::failure::{Failure, Result};
use crate::interrupt::Interrupt;
use crate::problem::{Numbered, Problem};
use crate::{console, files};
use answer::Answer;
pub use args::Args;
use args::Format;
use progress::Progress;
use settings::Settings;

/// `started` is when the process began, which is when the time limit begins.
pub fn run(args: &Args, started: Instant) -> Result {
    let algorithm = Registry::default().find(&args.algorithm);
    let algorithm = algorithm.and_then(|found| found.configure_from_text(&args.set));
    let algorithm = algorithm.map_err(Failure::usage)?;
    let problem: &dyn Problem = &Numbered::open(&args.instance)?;
    let output = args.output.as_deref().filter(|path| !files::is_standard_stream(path));
    if let Some(path) = output {
        let inputs: Vec<&Path> =
            problem.inputs().into_iter().chain(args.start.as_deref()).collect();
        files::check_output(path, &inputs)?;
    }
    let settings = Settings::resolve(args, algorithm, problem)?;

    let interrupt = Interrupt::catch();
    let progress = (args.format != Format::Cost && console::shows_progress())
        .then(|| Progress::start(problem, &settings, started));
    let outcome = search(problem, &settings, started, &interrupt, progress)?;
    let answer = Answer::new(problem, &settings, &outcome)?;

    // Neither a closed pipe nor a full disk may lose the answer, so both are tried.
    let saved =
        output.map_or(Ok(()), |path| files::write(path, &answer.to_file(path, args.format)?));
    let printed = console::print(&answer.render(args.format)?);
    answer.notes(args.format).iter().for_each(console::note);
    saved.and(printed).and(interrupt.check())
}

/// The limit and the outcome's times count from `started`.
fn search(
    problem: &dyn Problem,
    settings: &Settings,
    started: Instant,
    interrupt: &Interrupt,
    progress: Option<Progress<'_>>,
) -> Result<Outcome> {
    let observer = |improvement: Improvement| {
        let Improvement { cost, iterations, .. } = improvement;
        tracing::debug!(cost = %problem.unscale(cost), iterations, "improved");
        if let Some(progress) = &progress {
            progress.improve(improvement);
        }
    };
    let reading = started.elapsed();
    let mut limits = settings.limits;
    limits.time_limit = limits.time_limit.map(|limit| limit.saturating_sub(reading));
    let mut solver = Solver::new(problem.instance())
        .seed(settings.seed)
        .threads(settings.threads)
        .limits(limits)
        .observer(&observer)
        .cancellation(interrupt.cancellation());
    if let Some(start) = &settings.start {
        solver = solver.start(start);
    }
    let mut outcome = solver.solve(settings.algorithm.algorithm())?;
    outcome.elapsed += reading;
    outcome.time_to_best += reading;
    tracing::debug!(reason = %outcome.stop_reason, outcome.iterations, "stopped");
    Ok(outcome)
}
