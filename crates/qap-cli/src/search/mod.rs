//! A search from its options to its output, for `qap solve` and `qap match`.

mod args;
mod findings;
mod output;
mod progress;
mod proof;
mod questions;

use std::path::Path;
use std::sync::Mutex;
use std::time::Instant;

use args::Format;
pub use args::SearchArgs;
use output::{Launcher, Output};
use progress::LiveLine;
use qap::progress::Progress;
use qap::{Answer, Configured, Number, Problem, ProofProgress, Registry, Solver};
pub use questions::Questions;

use crate::failure::{Failure, Result};
use crate::interrupt::Interrupt;
use crate::problem::{Input, named};
use crate::values::Target;
use crate::{console, files};

/// The options that only some commands take.
pub struct Extras<'a> {
    pub questions: &'a Questions,
    pub plot: Option<&'a Path>,
    pub hosts: &'a [String],
}

/// `started` is when the process began, which is when the time limit begins.
pub fn run(
    args: &SearchArgs,
    Extras { questions, plot, hosts }: Extras<'_>,
    started: Instant,
    open: impl FnOnce() -> Result<Input>,
) -> Result {
    let algorithm = Registry::default().find(&args.algorithm);
    let algorithm = algorithm.and_then(|found| found.configure_from_text(&args.set));
    let algorithm = algorithm.map_err(Failure::usage)?;
    let (input, start) = (open()?, questions.start.as_deref());
    let saved_to = args.output.as_deref().filter(|path| !files::is_standard_stream(path));
    let (problem, target) = (&input.problem, target(args, &input.problem)?);
    let launcher = Launcher::of(args.format, problem, hosts)?;
    let start = start.map(|path| input.read_start(path)).transpose()?;
    files::check_outputs(saved_to.into_iter().chain(plot))?;

    let interrupt = Interrupt::catch();
    let solver = Solver::new(problem).since(started).cancellation(interrupt.cancellation());
    let solver = target.into_iter().fold(solver, Solver::target);
    let solver = start.as_deref().into_iter().fold(solver, Solver::start);
    let (answer, proof) = search(args, problem, questions.ask(solver), algorithm, started)?;
    let output = Output {
        args,
        questions,
        problem,
        answer: &answer,
        proof,
        start: start.as_deref(),
        launcher,
    };

    // Neither a closed pipe nor a full disk may lose the answer, so both are tried.
    let saved = saved_to.map_or(Ok(()), |path| files::write(path, output.to_file(path)?));
    let drawn = plot.map_or(Ok(()), |path| named::draw(path, &output.to_picture()?));
    let printed = console::print(&output.render(args.format)?);
    answer.precision_warning.iter().for_each(console::warn);
    output.notes().iter().for_each(console::note);
    saved.and(drawn).and(printed).and(interrupt.check())
}

fn target(args: &SearchArgs, problem: &Problem) -> Result<Option<Number>> {
    Ok(match args.target {
        None => None,
        Some(Target::Cost(cost)) => Some(cost),
        Some(Target::BestKnown) => Some(problem.best_known_cost()?),
    })
}

fn search(
    args: &SearchArgs,
    problem: &Problem,
    solver: Solver<'_>,
    algorithm: Configured,
    started: Instant,
) -> Result<(Answer, Option<ProofProgress>)> {
    let seed = args.seed.unwrap_or_else(qap::random_seed);
    let solver =
        solver.algorithm(algorithm.clone()).seed(seed).limits(args.limits()).prove(args.prove);
    let solver = args.threads.map(usize::from).into_iter().fold(solver, Solver::threads);
    let progress = (args.format != Format::Cost && console::shows_progress()).then(|| {
        let threads = solver.thread_count();
        LiveLine::start(Progress::new(problem, &algorithm, args.limits(), threads, started))
    });
    let last = Mutex::new(None);
    let proving = |proof: ProofProgress| {
        progress.iter().for_each(|line| line.progress.prove(proof));
        _ = last.lock().map(|mut last| *last = Some(proof));
    };
    let improving =
        |improvement| progress.iter().for_each(|line| line.progress.improve(improvement));
    let answer = solver.observer(&improving).proof_observer(&proving).solve()?;
    Ok((answer, last.into_inner().ok().flatten()))
}
