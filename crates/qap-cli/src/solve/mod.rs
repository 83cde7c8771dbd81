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
use crate::problem::{Named, Numbered, Problem};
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
    let problem = &*open(args)?;
    let output = args.output.as_deref().filter(|path| !files::is_standard_stream(path));
    let plot = args.tables.plot.as_deref();
    let inputs: Vec<&Path> = problem.inputs().into_iter().chain(args.start.as_deref()).collect();
    for path in output.into_iter().chain(plot) {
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
    let drawn = plot.map_or(Ok(()), |path| files::write(path, &answer.to_picture()?));
    let printed = console::print(&answer.render(args.format)?);
    answer.notes(args.format).iter().for_each(console::note);
    saved.and(drawn).and(printed).and(interrupt.check())
}

fn open(args: &Args) -> Result<Box<dyn Problem>> {
    match (&args.instance, &args.tables.flows) {
        (Some(instance), _) => Ok(Box::new(Numbered::open(instance, args.target.is_some())?)),
        (_, Some(flows)) => {
            Named::check_formats(args.output.as_deref(), args.tables.plot.as_deref())?;
            Ok(Box::new(Named::open(&args.tables, flows, args.target.is_some())?))
        }
        _ => Err(Failure::usage("there is no problem to solve; give an instance or --flows")),
    }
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
    if let Some(start) = &settings.start
        && is_better(problem, start, &outcome.permutation)?
    {
        outcome.permutation.clone_from(start);
    }
    outcome.elapsed += reading;
    outcome.time_to_best += reading;
    tracing::debug!(reason = %outcome.stop_reason, outcome.iterations, "stopped");
    Ok(outcome)
}

/// A search on rounded numbers may give up a valid start that is slightly better in the user's own.
fn is_better(problem: &dyn Problem, start: &[usize], found: &[usize]) -> Result<bool> {
    let instance = problem.instance();
    let excess = problem.cost(found)?.to_f64() - problem.cost(start)?.to_f64();
    let is_valid = start.iter().enumerate().all(|(facility, &at)| instance.allows(facility, at));
    Ok(is_valid && if instance.is_maximizing() { excess < 0.0 } else { excess > 0.0 })
}
