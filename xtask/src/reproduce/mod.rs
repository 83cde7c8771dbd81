//! `cargo xtask reproduce-tables`: runs each paper's config and writes its tables.

mod args;
mod claim;
mod figures;
mod instances;
mod page;
mod papers;
pub mod published;

use std::io::{self, Write};

use anyhow::{Result, ensure};
pub use args::Args;
use clap::ValueEnum;
use figures::Figures;
use indicatif::{ProgressBar, ProgressStyle};
use page::Page;
use papers::Paper;
use qap_catalog::Store;
use qap_experiment::{Config, Experiment, Progress, Results, Runner};

pub fn run(args: &Args) -> Result<()> {
    let papers = if args.papers.is_empty() { Paper::value_variants() } else { &args.papers };
    let wanted = args.wanted_instances()?;
    let mut plans = vec![];
    for &paper in papers {
        let mut config = paper.config()?;
        let full_size = config.instances.len() * config.runs as usize;
        args.profile.apply(&mut config)?;
        config.instances.retain(|source| wanted.contains(&source.name.as_str()));
        if config.instances.is_empty() {
            eprintln!("{paper}: the profile and --only leave none of its instances");
        } else {
            plans.push((paper, config, full_size));
        }
    }

    let store = Store::from_environment().folder(crate::root().join("instances"));
    if !args.offline && !args.dry_run {
        let names = plans.iter().flat_map(|plan| &plan.1.instances).map(|it| it.name.as_str());
        instances::obtain(&store, &names.collect::<Vec<_>>(), args.mirror.as_deref())?;
    }
    let mut has_run = false;
    for (paper, mut config, full_size) in plans {
        let skipped = instances::drop_unavailable(&store, &mut config);
        skipped.iter().for_each(|line| eprintln!("{paper}: {line}"));
        if !config.instances.is_empty() {
            reproduce(args, paper, &store, &config, full_size, &skipped)?;
            has_run = true;
        }
    }
    ensure!(
        has_run,
        "there is nothing to run; set QAP_INSTANCES to a folder of instances, or run \
         `qap instances import FOLDER`, and check --only"
    );
    Ok(())
}

/// `full_size` is the number of runs that each algorithm makes in the paper's whole experiment.
fn reproduce(
    args: &Args,
    paper: Paper,
    store: &Store,
    config: &Config,
    full_size: usize,
    skipped: &[String],
) -> Result<()> {
    let experiment = Experiment::new(config, store)?;
    let raw = args.raw_folder(paper);
    let runner =
        Runner::new(&experiment, &raw).jobs(args.jobs()).shard(args.shard.unwrap_or_default());
    if args.dry_run {
        show(format_args!("{paper}\n{}", runner.workload()?));
        return Ok(());
    }
    run_with_progress(paper, runner)?;
    if args.shard.is_some() {
        eprintln!("{paper}: after all shards, repeat the command without --shard for the tables");
        return Ok(());
    }

    let results = Results::read(&raw)?;
    results.warnings().iter().for_each(|warning| eprintln!("{paper}: {warning}"));
    ensure!(
        results.missing().is_empty(),
        "{}: runs are missing; repeat the command",
        raw.display()
    );
    results.write_report(&raw)?;
    let findings = paper.findings(&Figures::new(&results))?;
    let is_subset = results.runs().count() < full_size * config.algorithms.len();
    let verdicts = claim::table(&findings.claims, is_subset);
    let command = args.command(paper);
    let page = Page { paper, command, config, results: &results, skipped, verdicts: &verdicts };
    let path = page.write(&args.tables_folder(), &findings.tables)?;
    show(format_args!("{}\n{verdicts}\nThe tables are in {}\n", paper.title(), path.display()));
    Ok(())
}

fn run_with_progress(paper: Paper, runner: Runner<'_>) -> Result<()> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}")?;
    let bar = ProgressBar::no_length().with_style(style);
    let observer = |Progress { total, done, resumed, .. }| {
        if done == resumed {
            eprintln!("{paper}: runs to make: {} ({resumed} already stored)", total - resumed);
            bar.set_length(total as u64);
        }
        bar.set_position(done as u64);
    };
    let outcome = runner.observer(&observer).run();
    bar.finish_and_clear();
    Ok(outcome.map(drop)?)
}

/// A closed pipe is no reason to give up the remaining papers.
fn show(text: std::fmt::Arguments<'_>) {
    let _ = writeln!(io::stdout(), "{text}");
}
