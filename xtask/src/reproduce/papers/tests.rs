//! The published files must add up to the papers' own headlines, and fit the configs.

use super::misevicius::Published;
use super::{Paper, pradeepmon};
use crate::reproduce::figures::mean;
use crate::reproduce::published::{self, SwarmRow, TypedInstance};

fn instances(paper: Paper) -> Vec<String> {
    paper.config().unwrap().instances.into_iter().map(|source| source.name).collect()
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

    let sources = Paper::Misevicius.config().unwrap().instances;
    assert_eq!(sources.len(), 140);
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
