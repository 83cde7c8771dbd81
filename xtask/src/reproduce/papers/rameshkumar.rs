//! Rameshkumar: one run of each swarm on 95 instances.

use anyhow::Result;
use qap_experiment::{Cell, Summary, Table};

use super::{CUT_SHORT, Findings, table_with};
use crate::reproduce::claim::{Claim, share_of};
use crate::reproduce::figures::{Figures, capped, mean, mean_gap};
use crate::reproduce::published::{self, SwarmRow};

pub const CITATION: &str = "K. Rameshkumar, \"Extension of PSO and ACO-PSO algorithms for solving \
    Quadratic Assignment Problems\".";

pub fn findings(figures: &Figures) -> Result<Findings> {
    let rows: Vec<SwarmRow> = published::read("pso.csv")?;
    let claims = figures.results.algorithms().into_iter();
    let claims = claims.flat_map(|algorithm| claims_of(algorithm, figures, &rows)).collect();
    Ok(Findings { claims, tables: vec![("instances".to_owned(), by_instance(figures, &rows))] })
}

impl SwarmRow {
    fn cost(&self, algorithm: &str) -> Option<i64> {
        match algorithm {
            "pso" => Some(self.pso_cost),
            "aco-pso" => Some(self.aco_pso_cost),
            _ => None,
        }
    }

    /// The gap of a cost of the paper's, unless it is below the optimum or the optimum is 0.
    fn gap(&self, algorithm: &str, best_known: i64) -> Option<f64> {
        let cost = self.cost(algorithm).filter(|&cost| cost >= best_known && best_known != 0)?;
        Some(100.0 * (cost - best_known) as f64 / best_known as f64)
    }
}

fn claims_of(algorithm: &str, figures: &Figures, rows: &[SwarmRow]) -> [Claim; 2] {
    let pairs = figures.beside(algorithm, rows, |row| &row.instance);
    // No solution of ste36b has the paper's reference value, so the true optimum counts there.
    let hits = Claim::share(
        format!("{algorithm} reaches the paper's reference value"),
        share_of(&pairs, |(_, row)| row.cost(algorithm) == Some(row.best_known_in_paper)),
        share_of(&pairs, |(ours, row)| {
            ours.best_cost <= row.best_known_in_paper.max(ours.reference)
        }),
        capped(&figures.of(algorithm)),
    );
    let gaps =
        pairs.iter().filter_map(|&(ours, row)| Some((ours, row.gap(algorithm, ours.reference)?)));
    let (ours, theirs): (Vec<&Summary>, Vec<f64>) = gaps.unzip();
    let statement = format!("{algorithm}'s mean gap, without ste36b and esc16f");
    [hits, Claim::gap(statement, mean(theirs), mean_gap(&ours), capped(&ours))]
}

fn by_instance(figures: &Figures, rows: &[SwarmRow]) -> Table {
    let columns =
        figures.columns(&["paper's cost", "our cost", "paper's gap (%)", "our gap (%)", CUT_SHORT]);
    let mut table =
        table_with("By instance", &["instance", "best known", "paper's reference"], columns);
    for row in rows {
        let summaries = figures.on(&row.instance);
        let Some(best_known) = summaries.first().map(|it| it.reference) else { continue };
        let first = [
            Cell::text(&row.instance),
            Cell::integer(best_known),
            Cell::integer(row.best_known_in_paper),
        ];
        table.push(first.into_iter().chain(summaries.into_iter().flat_map(|ours| {
            [
                row.cost(&ours.algorithm).map(Cell::integer).unwrap_or_default(),
                Cell::integer(ours.best_cost),
                Cell::number(row.gap(&ours.algorithm, best_known), 2),
                Cell::number(ours.best_gap, 2),
                figures.cut_short(ours),
            ]
        })));
    }
    table.note(
        "Both gaps are shares of the best-known value; the paper itself divides by the solution's \
         cost. Its reference values for kra32 and tai50a are too high. Its costs for ste36b are \
         below the optimum, and have no gap here.",
    );
    table
}
