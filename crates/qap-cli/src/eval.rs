//! `qap eval`.

use std::path::PathBuf;

use clap::ValueEnum;
use qap::Problem;
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::problem::{BestKnown, Claim, Solution, from_one, numbered};
use crate::{console, files};

const AFTER_HELP: &str = "\
Examples:
  qap eval plant.dat plant.sln
  qap solve tai30a --format sln | qap eval tai30a -
  echo 8 1 6 2 11 10 3 5 9 7 12 4 | qap eval tai12a - --format cost";

/// Recompute the cost of a solution, and check the cost that it states
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// A QAPLIB file, a name from `qap instances list`, or - for standard input
    instance: PathBuf,
    /// A .sln file, a bare permutation, the JSON of `qap solve`, or - for standard input
    solution: PathBuf,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Cost,
}

pub fn run(args: &Args) -> Result {
    if files::is_standard_stream(&args.instance) && files::is_standard_stream(&args.solution) {
        return Err(Failure::usage("only one input can be `-`; give the other as a file"));
    }
    let problem = numbered::open(&args.instance)?.problem;
    let solution = Solution::read(&args.solution, &problem)?;
    match args.format {
        Format::Text => console::print(&to_text(&problem, &solution)),
        Format::Json => console::print(&format!("{}\n", to_json(&problem, &solution))),
        Format::Cost => {
            discrepancy(&solution).into_iter().for_each(console::warn);
            console::print(&format!("{}\n", solution.cost))
        }
    }
}

fn discrepancy(solution: &Solution) -> Option<String> {
    let (stated, inverse) = (solution.stated_cost?, solution.inverse_cost);
    match solution.claim()? {
        Claim::Permutation => None,
        Claim::Inverse => Some(format!(
            "The stated cost, {stated}, belongs to the inverse permutation: the file lists the \
             facility on each location."
        )),
        Claim::Neither => Some(format!(
            "The stated cost, {stated}, belongs to neither the permutation nor its inverse, which \
             costs {inverse}."
        )),
    }
}

fn to_text(problem: &Problem, solution: &Solution) -> String {
    let (cost, best_known) = (solution.cost, BestKnown::of_problem(problem));
    let verdict = if solution.claim() == Some(Claim::Permutation) { "agrees" } else { "differs" };
    let mut fields = vec![
        ("instance", format!("{} (n = {})", problem.name(), solution.permutation.len())),
        ("cost", cost.to_string()),
    ];
    fields.extend(solution.stated_cost.map(|cost| ("stated cost", format!("{cost} ({verdict})"))));
    fields.extend(best_known.map(|known| ("best known", known.describe_with_gap(cost))));
    let remarks = [discrepancy(solution), best_known.and_then(|known| known.record(cost))];
    let remarks: String = remarks.iter().flatten().map(|remark| format!("\n{remark}\n")).collect();
    console::fields(&fields) + &remarks
}

fn to_json(problem: &Problem, solution: &Solution) -> Value {
    let best_known = BestKnown::of_problem(problem);
    let claim = solution.claim().map(|claim| match claim {
        Claim::Permutation => "permutation",
        Claim::Inverse => "inverse",
        Claim::Neither => "neither",
    });
    json!({
        "instance": problem.name(),
        "n": solution.permutation.len(),
        "cost": solution.cost,
        "inverse_cost": solution.inverse_cost,
        "stated_cost": solution.stated_cost,
        "stated_cost_matches": claim,
        "permutation": from_one(&solution.permutation),
        "best_known": best_known.map(|known| known.cost),
        "gap_percent": best_known.and_then(|known| known.gap_percent(solution.cost)),
    })
}
