//! `qap run`, `qap tune` and `qap report`.

mod args;
mod report;
mod slurm;

use std::num::NonZero;
use std::path::Path;
use std::thread::available_parallelism;
use std::time::Duration;

use args::Work;
pub use args::{ReportArgs, RunArgs, TuneArgs};
use indicatif::{ProgressBar, ProgressStyle};
use qap_catalog::Store;
use qap_experiment::{Config, Contender, Experiment, Progress, Registry, Results, Runner};

use crate::console;
use crate::failure::{Failure, Result};
use crate::interrupt::Interrupt;

pub fn run(args: &RunArgs) -> Result {
    start(&args.work, &Config::read(&args.work.config, &Registry::default())?)
}

pub fn tune(args: &TuneArgs) -> Result {
    let config = Config::read(&args.work.config, &Registry::default())?;
    if !config.algorithms.iter().any(Contender::has_levels) {
        let problem = "there is nothing to tune; under `[[algorithm]]` add \
                       `levels = { KEY = [1, 2, 3] }`, with keys from `qap algorithms NAME`";
        return Err(Failure::in_file(&args.work.config, problem));
    }
    start(&args.work, &config)
}

pub fn report(args: &ReportArgs) -> Result {
    report::write(&Results::read(&args.folder)?, &args.folder)
}

fn start(work: &Work, config: &Config) -> Result {
    slurm::check_options(&work.sbatch)?;
    let experiment = Experiment::new(config, &Store::from_environment())?;
    experiment.warnings().iter().for_each(console::warn);
    let shard = work.shard.unwrap_or_default();
    let cores = available_parallelism().ok().filter(|_| work.slurm.is_none());
    let jobs = work.jobs.map_or(cores.map_or(1, NonZero::get), usize::from);
    let runner = |folder| {
        Runner::new(&experiment, folder).shard(shard).jobs(jobs).retry_failed(work.retry_failed)
    };
    let Some(folder) = work.out.as_ref().filter(|_| !work.dry_run) else {
        let resumed = work.out.as_ref().map(|folder| runner(folder).workload());
        let workload = resumed.unwrap_or_else(|| experiment.workload(shard, jobs))?;
        console::print(&workload.to_string())?;
        return match work.slurm.filter(|_| workload.untimed == 0) {
            Some(tasks) => slurm::print_longest_task(&experiment, tasks, jobs),
            None => Ok(()),
        };
    };
    let runner = runner(folder);
    if let Some(tasks) = work.slurm {
        return slurm::submit(work, &runner, folder, tasks);
    }
    execute(runner)?;
    finish(folder, shard.count() > 1)
}

fn execute(runner: Runner<'_>) -> Result {
    let bar =
        if console::shows_progress() { ProgressBar::no_length() } else { ProgressBar::hidden() };
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}, {eta} left");
    bar.set_style(style.expect("the template is valid"));
    let observer = |progress: Progress| {
        bar.set_position(progress.done as u64);
        if progress.done == progress.resumed {
            bar.set_length(progress.total as u64);
            bar.reset_eta();
            bar.enable_steady_tick(Duration::from_secs(1));
        }
        tracing::debug!(done = progress.done, total = progress.total, "runs stored");
    };
    let interrupt = Interrupt::catch();
    let progress = runner.cancellation(interrupt.cancellation()).observer(&observer).run();
    bar.finish_and_clear();
    if progress.is_err() {
        interrupt.check()?;
    }
    let Progress { total, done, resumed, .. } = progress?;
    let advice = if done < total { "; repeat the command to go on" } else { "" };
    console::note(format!(
        "{done} of {total} runs are stored, {} of them new{advice}",
        done - resumed
    ));
    interrupt.check()
}

/// A shard leaves the report to whoever sees every run, so that a late one cannot replace it.
fn finish(folder: &Path, is_shard: bool) -> Result {
    let results = Results::read(folder)?;
    if is_shard && !results.missing().is_empty() {
        console::note(format!("after the other shards, run `qap report {}`", folder.display()));
        return Ok(());
    }
    report::write(&results, folder)
}
