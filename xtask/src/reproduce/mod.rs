//! `cargo xtask reproduce-tables`: runs each paper's config and writes its tables.

mod args;
mod claim;
mod estimate;
mod figures;
mod index;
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
use papers::{Paper, Part};
use qap_catalog::Store;
use qap_experiment::{Experiment, Progress, Results, Runner};

pub fn run(args: &Args) -> Result<()> {
    let papers = if args.papers.is_empty() { Paper::value_variants() } else { &args.papers };
    let wanted = args.wanted_instances()?;
    let mut plans = vec![];
    for &paper in papers {
        let mut parts = args.profile.parts(paper)?;
        parts
            .iter_mut()
            .for_each(|it| it.config.instances.retain(|it| wanted.contains(&&*it.name)));
        if run_count(&parts) == 0 {
            eprintln!("{paper}: the profile and --only leave none of its instances");
        }
        plans.push((paper, parts));
    }

    let store = Store::from_environment().folder(crate::root().join("instances"));
    if !args.offline && !args.dry_run {
        let sources = plans.iter().flat_map(|plan| &plan.1).flat_map(|it| &it.config.instances);
        let names: Vec<&str> = sources.map(|it| it.name.as_str()).collect();
        instances::obtain(&store, &names, args.mirror.as_deref())?;
    }
    let mut has_run = false;
    for (paper, mut parts) in plans {
        let dropped =
            parts.iter_mut().flat_map(|it| instances::drop_unavailable(&store, &mut it.config));
        let mut skipped: Vec<String> = dropped.collect();
        skipped.dedup();
        skipped.iter().for_each(|line| eprintln!("{paper}: {line}"));
        parts.retain(|part| !part.config.instances.is_empty());
        if !parts.is_empty() {
            reproduce(args, paper, &store, &parts, &skipped)?;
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

fn run_count(parts: &[Part]) -> usize {
    parts.iter().map(|it| it.config.instances.len() * it.config.runs as usize).sum()
}

fn reproduce(
    args: &Args,
    paper: Paper,
    store: &Store,
    parts: &[Part],
    skipped: &[String],
) -> Result<()> {
    for part in parts {
        let experiment = Experiment::new(&part.config, store)?;
        let runner = Runner::new(&experiment, args.raw_folder(paper, part));
        let runner = runner.jobs(args.jobs()).shard(args.shard.unwrap_or_default());
        let name = format!("{paper}, {}", part.name);
        if args.dry_run {
            show(format_args!("{name}\n{}", runner.workload()?));
        } else {
            run_with_progress(&name, runner)?;
        }
    }
    match args.shard {
        _ if args.dry_run => {}
        Some(_) => eprintln!(
            "{paper}: after all shards, repeat the command without --shard for the tables"
        ),
        None => write_tables(args, paper, parts, skipped)?,
    }
    Ok(())
}

fn write_tables(args: &Args, paper: Paper, parts: &[Part], skipped: &[String]) -> Result<()> {
    let (mut figures, mut all) = (Figures::default(), vec![]);
    for part in parts {
        let raw = args.raw_folder(paper, part);
        let results = Results::read(&raw)?;
        results.warnings().iter().for_each(|warning| eprintln!("{paper}: {warning}"));
        ensure!(
            results.missing().is_empty(),
            "{}: runs are missing; repeat the command",
            raw.display()
        );
        results.write_report(&raw)?;
        figures.add(part.name, &results);
        all.push((part, results));
    }
    let is_subset = run_count(parts) < run_count(&paper.parts(false)?);
    let claims = paper.claims(&figures)?;
    let (variants, own): (Vec<_>, Vec<_>) = claims.iter().partition(|claim| claim.is_variant);
    let variants = (!variants.is_empty()).then(|| claim::table(variants, is_subset));
    let verdicts = claim::table(own, is_subset);
    let page = Page {
        paper,
        command: args.command(paper),
        results: &all,
        skipped,
        verdicts: &verdicts,
        variants,
    };
    let path = page.write(&args.tables_folder(), paper.exhibits(&figures, &all)?)?;
    index::write(&args.tables_folder())?;
    show(format_args!("{}\n{verdicts}\nThe tables are in {}\n", paper.title(), path.display()));
    Ok(())
}

fn run_with_progress(name: &str, runner: Runner<'_>) -> Result<()> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}")?;
    let bar = ProgressBar::no_length().with_style(style);
    let observer = |Progress { total, done, resumed, .. }| {
        if done == resumed {
            eprintln!("{name}: runs to make: {} ({resumed} already stored)", total - resumed);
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
