//! `qap eval`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use qap::{NamedAnswer, Problem};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::problem::{
    BestKnown, Claim, Doubts, Input, Solution, Tables, from_one, named, numbered,
};
use crate::{console, files};

const USAGE: &str = "\
qap eval [OPTIONS] <INSTANCE> <SOLUTION>
       qap eval [OPTIONS] --flows <FILE> <LAYOUT>";

const AFTER_HELP: &str = "\
Examples:
  qap eval plant.dat plant.sln
  qap solve tai30a --format sln | qap eval tai30a -
  echo 8 1 6 2 11 10 3 5 9 7 12 4 | qap eval tai12a - --format cost
  qap eval --flows trips.csv --locations rooms.csv today.csv --plot today.png";

/// Work out the cost of a solution or a layout as it stands
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, override_usage = USAGE, allow_negative_numbers = true)]
#[command(mut_group("Doubts", |it| it.requires("flows")))]
pub struct Args {
    /// A QAPLIB file, a name from `qap instances list`, or - for standard input. With --flows, the layout: a solution, or rows of `facility, location`
    #[arg(value_name = "INSTANCE|LAYOUT")]
    first: PathBuf,
    /// A .sln file, a bare permutation, the JSON of `qap solve`, or - for standard input
    #[arg(required_unless_present = "tables")]
    solution: Option<PathBuf>,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    tables: Tables,
    #[command(flatten)]
    doubts: Doubts,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Cost,
}

pub fn run(args: &Args) -> Result {
    match (&args.solution, &args.tables.flows) {
        (Some(solution), None) => of_instance(args.format, &args.first, solution),
        (None, Some(flows)) => of_layout(args, flows, &args.first),
        _ => Err(Failure::usage("give an instance and a SOLUTION, or --flows and a layout")),
    }
}

fn of_layout(args: &Args, flows: &Path, solution: &Path) -> Result {
    let plot = args.tables.plot.as_deref();
    named::check_formats(None, plot)?;
    let Input { problem, files, .. } = named::open(&args.tables, &args.doubts, flows)?;
    let layout = problem.layout().expect("tables make a layout");
    let inputs = Vec::from_iter(files.iter().map(PathBuf::as_path).chain([solution]));
    plot.map_or(Ok(()), |path| files::check_output(path, &inputs))?;
    let answer = named::read_layout(layout, solution, &args.doubts)?;
    let (named, misplaced) = (NamedAnswer::new(layout, &answer, None)?, answer.misplaced());
    if !misplaced.is_empty() {
        console::warn(format!(
            "it puts {} against a pin, or on a location that is forbidden or too small",
            misplaced.join(", ")
        ));
    }
    let (name, n, cost) =
        (problem.name(), answer.permutation().len(), problem.cost(answer.permutation())?);
    let text = match args.format {
        Format::Text => {
            let fields = console::fields(&[
                ("instance", format!("{name} (n = {n})")),
                ("cost", cost.to_string()),
            ]);
            format!("{fields}\n{}{}", named::to_text(&named, &answer, None), named::notes(&named))
        }
        Format::Json => {
            let mut json = json!({ "instance": name, "n": n, "cost": cost, "permutation": from_one(answer.permutation()), "misplaced": misplaced });
            serde_json::to_value(&named)?
                .as_object()
                .into_iter()
                .flatten()
                .for_each(|(key, value)| json[key] = value.clone());
            format!("{json}\n")
        }
        Format::Cost => format!("{cost}\n"),
    };
    plot.map_or(Ok(()), |path| named::draw(path, &answer.to_svg(None))).and(console::print(&text))
}

fn of_instance(format: Format, instance: &Path, solution: &Path) -> Result {
    if files::is_standard_stream(instance) && files::is_standard_stream(solution) {
        return Err(Failure::usage("only one input can be `-`; give the other as a file"));
    }
    let problem = numbered::open(instance)?.problem;
    let solution = Solution::read(solution, &problem)?;
    match format {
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
