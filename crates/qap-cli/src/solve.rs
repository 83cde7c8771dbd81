//! `qap solve`.

use std::path::PathBuf;
use std::time::Instant;

use crate::failure::{Failure, Result};
use crate::problem::{Doubts, Input, Tables, named, numbered};
use crate::search::{self, Extras, Questions, SearchArgs};

const AFTER_HELP: &str = "\
Examples:
  qap solve tai30a
  qap solve plant.dat --time-limit 10m -o plant.sln
  qap solve tai50a --target best-known --time-limit 60s --threads 4
  qap solve tai30a -a tabu --set aspiration=2 --seed 1 --max-iterations 1e6 --format json
  qap solve --flows trips.csv --grid 4x5 --pin Reception=r1c1 --plot layout.svg
  qap solve --flows plant.xlsx#Flows --distances plant.xlsx#Distances --start now.csv -o new.csv
  qap solve --flows trips.csv --locations rooms.csv --start now.csv --max-moves 3 --plot gain.png
  qap solve --flows tasks.graph --tree 64x4x16 --level-costs 100,10,1 --format rankfile

With no limit, the search ends by the algorithm's own rule. Ctrl-C prints and saves the best so far.";

/// Search for the best assignment
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
#[command(mut_group("tables", |it| it.conflicts_with("instance")))]
#[command(mut_group("Doubts", |it| it.requires("flows").conflicts_with("instance")))]
pub struct Args {
    /// A QAPLIB file, a name from `qap instances list`, or - for standard input
    #[arg(required_unless_present = "tables")]
    instance: Option<PathBuf>,

    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    questions: Questions,
    /// The hosts of --format rankfile, one for each node of --tree, or a host file [default: the
    /// nodes of the batch job]
    #[arg(
        long,
        value_name = "NAME,...|FILE",
        value_delimiter = ',',
        requires = "flows",
        help_heading = "Output"
    )]
    hosts: Vec<String>,
    #[command(flatten)]
    tables: Tables,
    #[command(flatten)]
    doubts: Doubts,
}

pub fn run(args: &Args, started: Instant) -> Result {
    let extras = Extras {
        questions: &args.questions,
        plot: args.tables.plot.as_deref(),
        hosts: &args.hosts,
    };
    search::run(&args.search, extras, started, || open(args))
}

fn open(args: &Args) -> Result<Input> {
    match (&args.instance, &args.tables.flows) {
        (Some(instance), _) => numbered::open(instance),
        (_, Some(flows)) => {
            named::check_formats(args.search.output.as_deref(), args.tables.plot.as_deref())?;
            named::open(&args.tables, &args.doubts, flows)
        }
        _ => Err(Failure::usage("there is no problem to solve; give an instance or --flows")),
    }
}
