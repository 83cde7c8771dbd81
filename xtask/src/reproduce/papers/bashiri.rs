//! Bashiri and Karimi 2012. We do not have its tables, so the claims are those of its text.

use qap_experiment::{Cell, Summary, Table};

use super::{CUT_SHORT, Findings, table_with};
use crate::reproduce::claim::{Claim, percent};
use crate::reproduce::figures::{Figures, capped, mean, mean_gap};

pub const CITATION: &str = "M. Bashiri and H. Karimi, \"Effective heuristics and meta-heuristics for \
    the quadratic assignment problem with tuned parameters and analytical comparisons\", *Journal of \
    Industrial Engineering International* 8, 6, 2012.";

const HEURISTICS: [&str; 5] = ["2opt", "greedy-2opt", "3opt", "greedy-3opt", "vnz"];
const METAHEURISTICS: [&str; 3] = ["tabu-bk", "sa-bk", "pso-bk"];

pub fn findings(figures: &Figures) -> Findings {
    let mut tables = vec![];
    for (name, methods) in [("all", figures.results.algorithms()), ("meta", METAHEURISTICS.into())]
    {
        let results = figures.results.select(|_| true, |label| methods.contains(&label));
        let Some(comparison) = results.comparison() else { continue };
        let cut_short = format!(
            "Runs cut short: {}. The table by instance says which.",
            capped(&pooled(figures, &methods))
        );
        let mut add = |file: String, mut table: Table| {
            table.note(&cut_short);
            tables.push((file, table));
        };
        if name == "all" {
            add("ranking".to_owned(), comparison.ranking_table());
        }
        let analyses = [
            ("anova", &comparison.anova, "One-way analysis of variance"),
            ("anova-blocked", &comparison.blocked_anova, "Analysis of variance with blocks"),
        ];
        for (file, anova, title) in analyses {
            if let Some(anova) = anova {
                let title = format!("{title}: {}", methods.join(", "));
                add(format!("{file}-{name}"), anova.table(&title));
            }
        }
    }
    tables.push(("instances".to_owned(), by_instance(figures)));
    Findings { claims: claims(figures), tables }
}

fn pooled<'a>(figures: &'a Figures, methods: &[&str]) -> Vec<&'a Summary> {
    methods.iter().flat_map(|method| figures.of(method)).collect()
}

fn claims(figures: &Figures) -> Vec<Claim> {
    let all = [&HEURISTICS[..], &METAHEURISTICS].concat();
    let cut_short = |methods: &[&str]| capped(&pooled(figures, methods));
    let gap = |method: &str| mean_gap(&figures.of(method));
    let time = |method: &str| 1e3 * mean(figures.of(method).iter().map(|it| it.mean_seconds));
    let least = |statement, favourite, methods: &[&str], measure: &dyn Fn(&str) -> f64, unit| {
        let others = methods.iter().copied().filter(|&method| method != favourite);
        let rival = others.min_by(|a, b| measure(a).total_cmp(&measure(b))).unwrap_or(favourite);
        let [own, best_other] = [favourite, rival].map(measure);
        let ours =
            format!("{favourite} {own:.3} {unit}; best other: {rival} {best_other:.3} {unit}");
        Claim::new(statement, favourite, ours).judged(own <= best_other, cut_short(methods))
    };
    let [meta, plain] = [&METAHEURISTICS[..], &HEURISTICS].map(|it| mean_gap(&pooled(figures, it)));
    let greedy = gap("greedy-2opt");
    vec![
        least("3-opt has the least mean gap of the heuristics", "3opt", &HEURISTICS, &gap, "%"),
        Claim::new("Greedy 2-opt is about 12 % off (8 to 16 %)", "about 12 %", percent(greedy))
            .judged((8.0..=16.0).contains(&greedy), cut_short(&["greedy-2opt"])),
        Claim::new(
            "The metaheuristics have a lower mean gap than the heuristics",
            "lower",
            format!("{} against {}", percent(meta), percent(plain)),
        )
        .judged(meta < plain, cut_short(&all)),
        least("Tabu search has the least mean gap of all eight", "tabu-bk", &all, &gap, "%"),
        least("Tabu search takes the least time of all eight", "tabu-bk", &all, &time, "ms"),
        Claim::new("Tabu search beats IFLS on some instances", "31 % of them", "we have no IFLS"),
    ]
}

fn by_instance(figures: &Figures) -> Table {
    let columns =
        ["instance", "algorithm", "best gap (%)", "mean gap (%)", "hits", "mean time (s)"];
    let mut table = table_with("By instance", &columns, vec![CUT_SHORT.to_owned()]);
    for ours in figures.results.instances().iter().flat_map(|info| figures.on(&info.name)) {
        table.push([
            Cell::text(&ours.instance),
            Cell::text(&ours.algorithm),
            Cell::number(ours.best_gap, 3),
            Cell::number(ours.mean_gap, 3),
            Cell::integer(ours.hits),
            Cell::significant(ours.mean_seconds),
            figures.cut_short(ours),
        ]);
    }
    table
}
