//! Pradeepmon, Panicker and Sridharan 2020. We do not have its tables, so its figures are those of
//! its text.

use anyhow::Result;
use qap_experiment::{Cell, Summary, Table};

use super::{CUT_SHORT, Findings, table_with};
use crate::reproduce::claim::{Claim, Share, percent, share_of};
use crate::reproduce::figures::{Figures, capped, mean, mean_gap};
use crate::reproduce::published::{self, TypedInstance};

pub const CITATION: &str = "T. G. Pradeepmon, V. V. Panicker and R. Sridharan, \"A variable \
    neighbourhood search enhanced estimation of distribution algorithm for quadratic assignment \
    problems\", *OPSEARCH*, accepted in 2020.";

/// Each type, with the instances that PBIL-VNS solves and its mean best gap, from section 4.1.
pub(super) const TYPES: [(&str, Share, f64); 4] =
    [("I", (15, 20), 0.19), ("II", (22, 23), 0.01), ("III", (50, 50), 0.0), ("IV", (8, 8), 0.0)];

pub fn findings(figures: &Figures) -> Result<Findings> {
    let instances: Vec<TypedInstance> = published::read("pbil-vns-instances.csv")?;
    let of_type = |algorithm: &str, kind: &str| -> Vec<&Summary> {
        let rows = instances.iter().filter(|row| row.r#type == kind);
        figures.beside(algorithm, rows, |row| &row.instance).iter().map(|pair| pair.0).collect()
    };
    let mut claims = overall_claims(figures);
    let columns = figures.columns(&["solved", "mean best gap (%)", "runs cut short"]);
    let first = ["type", "instances", "paper: solved", "paper: mean best gap (%)"];
    let mut by_type = table_with("By type", &first, columns);
    for (kind, published, gap) in TYPES {
        let hybrid = of_type("pbil-vns", kind);
        let statement = format!("pbil-vns solves the instances of type {kind}");
        claims.push(Claim::share(statement, published, solved(&hybrid), capped(&hybrid)));

        let ours = figures.results.algorithms().into_iter().flat_map(|algorithm| {
            let ours = of_type(algorithm, kind);
            let gap = Cell::number(mean_best_gap(&ours), 3);
            [Cell::integer(solved(&ours).0), gap, Cell::integer(capped(&ours))]
        });
        let published = Cell::text(format!("{} of {}", published.0, published.1));
        let first =
            [Cell::text(kind), Cell::integer(hybrid.len()), published, Cell::number(gap, 2)];
        by_type.push(first.into_iter().chain(ours));
    }
    by_type.note(
        "The types are I random, II grid distances, III real life and IV like real life. The \
         paper's figures are for PBIL-VNS. An instance is solved if a run reaches its best-known \
         value. The table by instance says which runs were cut short.",
    );
    let tables = [("types", by_type), ("instances", by_instance(figures, &instances))];
    Ok(Findings { claims, tables: tables.map(|(name, table)| (name.to_owned(), table)).into() })
}

fn solved(summaries: &[&Summary]) -> Share {
    share_of(summaries, |it| it.hits > 0)
}

fn mean_best_gap(summaries: &[&Summary]) -> f64 {
    mean(summaries.iter().filter_map(|it| it.best_gap))
}

fn overall_claims(figures: &Figures) -> Vec<Claim> {
    let (plain, hybrid) = (figures.of("pbil"), figures.of("pbil-vns"));
    let (cut_plain, cut) = (capped(&plain), capped(&hybrid));
    let (with, without) = (mean_gap(&hybrid), mean_gap(&plain));
    let always = share_of(&hybrid, |it| it.hits == it.runs);
    let within_one = share_of(&hybrid, |it| it.best_gap.is_some_and(|gap| gap <= 1.0));
    let gaps = format!("{} against {}", percent(with), percent(without));
    let seldom = "pbil alone seldom reaches the best-known value (at most twice the paper's share)";
    let (count, total) = solved(&plain);
    vec![
        Claim::new("VNS lowers PBIL's mean gap", "lower", gaps)
            .judged(with < without, cut + cut_plain),
        Claim::new(seldom, "6 of 101", format!("{count} of {total}"))
            .judged(count * 101 <= 12 * total, cut_plain),
        Claim::share("pbil-vns reaches the best-known value", (95, 101), solved(&hybrid), cut),
        Claim::share("pbil-vns reaches it in every run", (49, 101), always, cut),
        Claim::share("pbil-vns's best run is within 1 %", (100, 101), within_one, cut),
        Claim::gap("The mean gap of pbil-vns's best runs", 0.037, mean_best_gap(&hybrid), cut),
    ]
}

fn by_instance(figures: &Figures, instances: &[TypedInstance]) -> Table {
    let titles = ["best gap (%)", "mean gap (%)", "worst gap (%)", "hits", CUT_SHORT];
    let mut table = table_with("By instance", &["type", "instance"], figures.columns(&titles));
    let by_type = TYPES.iter().flat_map(|it| instances.iter().filter(|row| row.r#type == it.0));
    for row in by_type.filter(|row| !figures.on(&row.instance).is_empty()) {
        let ours = figures.on(&row.instance).into_iter().flat_map(|ours| {
            let gaps = [ours.best_gap, ours.mean_gap, ours.worst_gap].map(|it| Cell::number(it, 3));
            gaps.into_iter().chain([Cell::integer(ours.hits), figures.cut_short(ours)])
        });
        table.push([&row.r#type, &row.instance].map(Cell::text).into_iter().chain(ours));
    }
    table
}
