//! Writing an experiment's report, and showing its gist.

use std::path::Path;

use qap_experiment::{Results, Tuning};

use crate::console;
use crate::failure::Result;

/// The page names them all.
const MAX_MISSING_LINES: usize = 50;

pub fn write(results: &Results, folder: &Path) -> Result {
    results.write_report(folder)?;
    results.warnings().iter().chain(&results.caveats()).for_each(console::warn);
    warn_of_missing_runs(results);
    console::note(format!("the report is {}", folder.join("report.html").display()));
    let tunings = results.tunings();
    if tunings.is_empty() {
        let table = results.comparison().map(|comparison| comparison.ranking_table());
        return console::print(&table.unwrap_or_else(|| results.summary_table()).to_string());
    }
    console::print(&tunings.iter().map(tuning_as_toml).collect::<Vec<_>>().join("\n"))
}

fn warn_of_missing_runs(results: &Results) {
    let missing = results.missing();
    let count: usize = missing.iter().flat_map(|it| &it.runs).map(|it| it.clone().count()).sum();
    let mut lines: String =
        missing.iter().take(MAX_MISSING_LINES).map(|it| format!("\n  {it}")).collect();
    if missing.len() > MAX_MISSING_LINES {
        lines += "\n  and more, which report.html names";
    }
    if count > 0 {
        let count = console::counted(count as u64, "run");
        console::warn(format!("{count} missing; repeat `qap run` to make what is left:{lines}"));
    }
}

fn tuning_as_toml(tuning: &Tuning) -> String {
    let anova = tuning.anova_table().map(|table| table.to_string());
    let anova = anova.unwrap_or_else(|| "An analysis of variance needs more runs.\n".to_owned());
    let (response, best) = (tuning.response(), tuning.best_response);
    let comments = format!("{anova}The best setting, with a mean {response} of {best:.3}:");
    comments.lines().map(|line| format!("# {line}\n")).collect::<String>() + &tuning.best_toml
}
