//! The runs and their traces, for other programs.

use qap_catalog::gap;
use serde_json::json;

use super::page::{Page, safe_name};
use crate::{Cell, Results, Run, Table};

impl Results {
    pub(super) fn runs_table(&self) -> Table {
        let columns = [
            "instance",
            "algorithm",
            "run",
            "seed",
            "cost",
            "seconds",
            "n",
            "best_known",
            "gap_percent",
            "seconds_to_best",
            "iterations",
            "evaluations",
            "stop_reason",
            "capped",
            "permutation",
        ];
        let mut table = Table::new("", columns);
        for pair in self.manifest.pairs() {
            let info = &self.instances()[pair.0];
            for run in self.cell(pair) {
                let locations = run.permutation.iter().map(|location| (location + 1).to_string());
                table.push([
                    Cell::text(&run.instance),
                    Cell::text(&run.algorithm),
                    Cell::integer(run.run),
                    Cell::integer(run.seed),
                    Cell::integer(run.cost),
                    Cell::significant(run.seconds),
                    Cell::integer(info.size),
                    info.best_known.map(Cell::integer).unwrap_or_default(),
                    Cell::significant(info.best_known.and_then(|best| gap(run.cost as f64, best))),
                    Cell::significant(run.seconds_to_best),
                    Cell::integer(run.iterations),
                    Cell::integer(run.evaluations),
                    Cell::text(run.stop_reason),
                    Cell::text(run.is_capped()),
                    Cell::text(locations.collect::<Vec<_>>().join(" ")),
                ]);
            }
            for failure in self.failed(pair).values() {
                let known = [
                    Cell::text(&failure.instance),
                    Cell::text(&failure.algorithm),
                    Cell::integer(failure.run),
                    Cell::integer(failure.seed),
                    Cell::default(),
                    Cell::significant(failure.seconds),
                    Cell::integer(info.size),
                    info.best_known.map(Cell::integer).unwrap_or_default(),
                ];
                table.push(
                    known.into_iter().chain(vec![Cell::default(); 4]).chain([Cell::text("failed")]),
                );
            }
        }
        table
    }

    /// A row for each new best solution of each run.
    pub(super) fn traces_csv(&self) -> String {
        let columns = [
            "instance",
            "algorithm",
            "run",
            "seconds",
            "iterations",
            "evaluations",
            "cost",
            "gap_percent",
        ];
        let mut csv = Table::new("", columns).to_csv();
        // One table of all would take many times the memory of its text.
        for pair in self.manifest.pairs() {
            let (mut table, best_known) =
                (Table::new("", columns), self.instances()[pair.0].best_known);
            for (run, point) in
                self.cell(pair).iter().flat_map(|run| run.trace.iter().map(move |it| (run, it)))
            {
                table.push([
                    Cell::text(&run.instance),
                    Cell::text(&run.algorithm),
                    Cell::integer(run.run),
                    Cell::significant(point.seconds),
                    Cell::integer(point.iterations),
                    Cell::integer(point.evaluations),
                    Cell::integer(point.cost),
                    Cell::significant(best_known.and_then(|best| gap(point.cost as f64, best))),
                ]);
            }
            csv += table.to_csv().split_once('\n').map_or("", |it| it.1);
        }
        csv
    }

    /// Adds the traces in IOHprofiler's format: a folder for each algorithm, in which each instance is a function. That
    /// format goes by evaluations, so runs that counted none are left out.
    pub(super) fn add_ioh(&self, page: &mut Page) {
        for pair in self.manifest.pairs() {
            let runs = Vec::from_iter(
                self.cell(pair).iter().filter(|it| it.evaluations > 0 && !it.trace.is_empty()),
            );
            let Some(first) = runs.first() else { continue };
            let (info, id) = (&self.instances()[pair.0], pair.0 + 1);
            let (folder, function) = (
                format!("ioh/{}-{}", pair.1 + 1, safe_name(&first.algorithm)),
                format!("f{id}_{}", safe_name(&info.name)),
            );
            let path = format!("data_{function}/IOHprofiler_f{id}_DIM{}.dat", info.size);
            let summary = |run: &&Run| {
                let found = run.trace.last().map_or(1, |it| it.evaluations.max(1));
                json!({ "instance": 1, "evals": run.evaluations, "best": { "evals": found, "y": run.cost, "x": run.permutation } })
            };
            let description = json!({
                "version": "0.3.3",
                "suite": "QAP",
                "function_id": id,
                "function_name": info.name,
                "maximization": false,
                "algorithm": { "name": first.algorithm, "info": first.algorithm_name },
                "attributes": ["evaluations", "raw_y"],
                "scenarios": [{ "dimension": info.size, "path": path, "runs": Vec::from_iter(runs.iter().map(summary)) }],
            });
            page.put(format!("{folder}/IOHprofiler_{function}.json"), format!("{description}\n"));
            page.put(format!("{folder}/{path}"), runs.iter().map(|it| ioh_block(it)).collect());
        }
    }
}

/// A run's best cost at each count of evaluations at which it fell, and at the last. The counts start at 1, and rise.
fn ioh_block(run: &Run) -> String {
    let points = run.trace.iter().map(|it| (it.evaluations.max(1), it.cost));
    let points = Vec::from_iter(points.chain([(run.evaluations, run.cost)]));
    let lines = points
        .chunk_by(|a, b| a.0 >= b.0)
        .map(|same| format!("{} {}\n", same[0].0, same[same.len() - 1].1));
    "evaluations raw_y\n".to_owned() + &String::from_iter(lines)
}
