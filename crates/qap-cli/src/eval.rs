//! `qap eval`.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, ValueEnum};
use qap::{Evaluation, NamedAnswer, Problem};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::problem::graphs::{self, GraphOptions};
use crate::problem::{
    BestKnown, Claim, Doubts, Input, Solution, Tables, from_one, named, numbered,
};
use crate::{console, files};

const USAGE: &str = "\
qap eval [OPTIONS] <INSTANCE> <SOLUTION>
       qap eval [OPTIONS] --flows <FILE> <LAYOUT>
       qap eval [OPTIONS] --graphs <FIRST> <SECOND> <PAIRS>";

const AFTER_HELP: &str = "\
Examples:
  qap eval plant.dat plant.sln
  qap solve tai30a --format sln | qap eval tai30a -
  echo 8 1 6 2 11 10 3 5 9 7 12 4 | qap eval tai12a - --format cost
  qap eval --flows trips.csv --locations rooms.csv today.csv --plot today.png
  qap eval --graphs old.txt new.txt pairs.csv";

/// Work out the cost of a solution or a layout, or the score of a matching
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, override_usage = USAGE, allow_negative_numbers = true)]
#[command(group = ArgGroup::new("named").args(["flows", "graphs"]))]
#[command(mut_group("Doubts", |group| group.requires("named")))]
#[command(mut_group("GraphOptions", |group| group.requires("graphs").conflicts_with("tables")))]
pub struct Args {
    /// A QAPLIB file, a name from `qap instances list`, or - for standard input. With --flows, the
    /// layout: a solution, or rows of `facility, location`. With --graphs, the matching
    #[arg(value_name = "INSTANCE|LAYOUT|PAIRS")]
    first: PathBuf,
    /// A .sln file, a bare permutation, the JSON of `qap solve`, or - for standard input
    #[arg(required_unless_present_any = ["tables", "graphs"])]
    solution: Option<PathBuf>,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    tables: Tables,
    /// The two graphs of a matching, as `qap match` takes them
    #[arg(long, num_args = 2, action = clap::ArgAction::Set, value_names = ["FIRST", "SECOND"], conflicts_with = "tables", help_heading = graphs::HEADING)]
    graphs: Vec<PathBuf>,
    #[command(flatten)]
    graph_options: GraphOptions,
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
    match (&args.solution, &args.tables.flows, &args.graphs[..]) {
        (Some(solution), None, []) => of_instance(args.format, &args.first, solution),
        (None, Some(flows), []) => of_layout(args, flows, &args.first),
        (None, None, [first, second]) => of_matching(args, [first, second], &args.first),
        _ => Err(Failure::usage(
            "give an instance and a SOLUTION, --flows and a layout, or --graphs and a matching",
        )),
    }
}

fn of_matching(args: &Args, paths: [&Path; 2], pairs: &Path) -> Result {
    let input = graphs::open(paths, &args.graph_options, &[], &args.doubts)?;
    let (evaluation, named) = evaluate(&input, pairs)?;
    let overlap = named.overlap.as_ref().expect("a matching has an overlap");
    let details = graphs::to_text(&named, overlap);
    console::print(&render_named(args.format, &evaluation, "score", &details)?)
}

fn of_layout(args: &Args, flows: &Path, solution: &Path) -> Result {
    let plot = args.tables.plot.as_deref();
    named::check_formats(None, plot)?;
    let input = named::open(&args.tables, &args.doubts, flows)?;
    let (evaluation, named) = evaluate(&input, solution)?;
    files::check_outputs(plot)?;
    let layout = input.problem.layout().expect("tables make a layout");
    let answer = layout.answer(&evaluation.permutation)?;
    let details = named::to_text(&named, &answer, None) + &named::notes(&named);
    let text = render_named(args.format, &evaluation, "cost", &details)?;
    plot.map_or(Ok(()), |path| named::draw(path, &answer.to_svg(None))).and(console::print(&text))
}

/// Evaluates the layout or the matching in a file, and warns if it breaks a constraint.
fn evaluate(input: &Input, path: &Path) -> Result<(Evaluation, NamedAnswer)> {
    let evaluation = input.problem.evaluate(&input.read_answer(path)?)?;
    if let Some(warning) = evaluation.warning() {
        console::warn(warning);
    }
    let named = evaluation.named.clone().expect("the problem has names");
    Ok((evaluation, named))
}

/// The output for a layout or a matching. As text, the `details` follow the cost, which has a
/// `label`.
fn render_named(
    format: Format,
    evaluation: &Evaluation,
    label: &str,
    details: &str,
) -> Result<String> {
    let Evaluation { instance, n, cost, .. } = evaluation;
    Ok(match format {
        Format::Text => {
            let fields = [("instance", format!("{instance} (n = {n})")), (label, cost.to_string())];
            format!("{}\n{details}", console::fields(&fields))
        }
        Format::Json => serde_json::to_string(evaluation)? + "\n",
        Format::Cost => format!("{cost}\n"),
    })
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
