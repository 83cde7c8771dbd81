//! The published files must add up to the papers' own headlines, and every claim must be able to fail.

use std::collections::BTreeMap;

use clap::ValueEnum;

use super::misevicius::Published;
use super::{Paper, config, pradeepmon};
use crate::reproduce::claim::{Claim, Verdict};
use crate::reproduce::figures::{Figures, Sample, Trial, mean};
use crate::reproduce::published::{self, SwarmRow, TypedInstance};

fn instances(paper: Paper) -> Vec<String> {
    config(&paper.to_string()).unwrap().instances.into_iter().map(|source| source.name).collect()
}

/// The claims on invented runs. `run` turns the place of a label in its config, and a run's number,
/// into that run's gap in percent and whether a cap ended it. A run that misses takes long.
fn claims(paper: Paper, run: impl Fn(usize, usize) -> (f64, bool)) -> Vec<Claim> {
    let mut figures = Figures::default();
    for part in paper.parts(false).unwrap() {
        for source in &part.config.instances {
            let entry = qap_catalog::entry(&source.name).unwrap();
            for (place, contender) in part.config.algorithms.iter().enumerate() {
                let trial = |(gap, is_capped): (f64, bool)| Trial {
                    cost: entry.best_known + (entry.best_known as f64 * gap / 100.0).ceil() as i64,
                    seconds: if gap > 0.0 { 1e3 } else { 1e-3 },
                    evaluations: 1,
                    is_capped,
                };
                figures.0.push(Sample {
                    part: part.name,
                    instance: source.name.clone(),
                    size: entry.size,
                    label: contender.label.clone(),
                    reference: entry.best_known,
                    trials: (0..2).map(|number| trial(run(place, number))).collect(),
                });
            }
        }
    }
    paper.claims(&figures).unwrap()
}

#[test]
fn every_claim_that_is_judged_can_hold_and_can_fail() {
    for &paper in Paper::value_variants() {
        let mut verdicts: BTreeMap<String, Vec<Verdict>> = BTreeMap::new();
        let labels = config(&paper.to_string()).unwrap().algorithms.len();
        // Each algorithm is perfect in turn, and the others are 12 % off or more.
        let alone = (0..labels).map(|winner| {
            claims(paper, |place, _| (if place == winner { 0.0 } else { 12.0 }, false))
        });
        let falling =
            claims(paper, |place, number| (100.0 - place as f64 + 0.2 * number as f64, false));
        let level = claims(paper, |_, number| (50.0 + number as f64, false));
        for claim in alone.chain([falling, level]).flatten() {
            verdicts.entry(claim.statement).or_default().push(claim.verdict);
        }
        for (statement, verdicts) in verdicts {
            let is_excused = statement.contains("IFLS") || statement.contains("least time");
            let has = |verdict| verdicts.contains(&verdict);
            assert_eq!([has(Verdict::Holds), has(Verdict::Fails)], [!is_excused; 2], "{statement}");
        }
    }
}

#[test]
fn a_cap_excuses_only_what_its_runs_could_have_made_up() {
    let verdict = |second_run: (f64, bool), statement: &str| {
        let claims = claims(
            Paper::Misevicius,
            |_, number| if number == 0 { (5.0, true) } else { second_run },
        );
        claims.iter().find(|claim| claim.statement.contains(statement)).unwrap().verdict
    };
    assert_eq!(verdict((0.0, false), "solved at least once"), Verdict::Holds);
    assert_eq!(verdict((0.0, false), "solved in every run"), Verdict::Open);
    assert_eq!(verdict((0.0, false), "mean gap on all"), Verdict::Open);
    assert_eq!(verdict((5.0, false), "solved at least once"), Verdict::Open);
    assert_eq!(verdict((5.0, false), "solved in every run"), Verdict::Fails);
    assert_eq!(verdict((5.0, false), "mean gap on all"), Verdict::Fails);
}

#[test]
fn a_swarm_is_judged_by_a_single_run_and_not_by_its_best() {
    let claims = claims(Paper::Rameshkumar, |_, number| (50.0 * number as f64, false));
    assert_eq!(claims[0].verdict, Verdict::Fails, "{:?}", claims[0]);
}

#[test]
fn the_rows_of_misevicius_give_its_headlines() {
    let paper = Published::read().unwrap();
    let hits: Vec<usize> = paper.rows.iter().map(|row| paper.hits(row)).collect();
    let at_least = |least| hits.iter().filter(|&&count| count >= least).count();
    assert_eq!((hits.iter().sum(), at_least(10), at_least(1), at_least(0)), (1253, 123, 129, 140));
    let gaps = || paper.rows.iter().map(|row| row.mean_gap_percent);
    assert_eq!(gaps().filter(|&gap| gap < 0.1).count(), 127);
    assert_eq!(format!("{:.3}", mean(gaps())), "0.044");
    let rows_of = |table| paper.rivals.iter().filter(|row| row.table == table).count();
    assert_eq!([3, 4, 5, 6].map(rows_of), [21, 19, 7, 7]);

    let sources = config("misevicius").unwrap().instances;
    let parts = Paper::Misevicius.parts(false).unwrap();
    assert_eq!(
        [&sources, &parts[0].config.instances, &parts[1].config.instances].map(Vec::len),
        [140, 96, 44]
    );
    for (source, row) in sources.iter().zip(&paper.rows) {
        let target =
            source.best_known.unwrap_or(qap_catalog::entry(&source.name).unwrap().best_known);
        assert_eq!((&source.name, target), (&row.instance, row.best_known_in_paper));
    }
}

#[test]
fn the_rows_of_rameshkumar_give_its_headlines() {
    let rows: Vec<SwarmRow> = published::read("pso.csv").unwrap();
    let hits = |cost: fn(&SwarmRow) -> i64| {
        rows.iter().filter(|it| cost(it) == it.best_known_in_paper).count()
    };
    assert_eq!((hits(|row| row.pso_cost), hits(|row| row.aco_pso_cost), rows.len()), (61, 57, 95));
    assert!(rows.iter().map(|row| &row.instance).eq(&instances(Paper::Rameshkumar)));
}

#[test]
fn the_instances_of_pradeepmon_give_its_count_of_each_type() {
    let rows: Vec<TypedInstance> = published::read("pbil-vns-instances.csv").unwrap();
    for (kind, (_, total), _) in pradeepmon::TYPES {
        assert_eq!(rows.iter().filter(|row| row.r#type == kind).count(), total);
    }
    assert!(rows.iter().map(|row| &row.instance).eq(&instances(Paper::Pradeepmon)));
}
