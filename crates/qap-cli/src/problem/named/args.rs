//! The options of `qap solve --flows`.

use std::path::PathBuf;

use clap::{ArgGroup, ValueEnum};
use qap::layout::Remedy;

const HEADING: &str = "Your own tables (CSV, TSV, or BOOK.xlsx#SHEET)";
const DOUBTS: &str = "If a table is ambiguous";

/// A problem by name. Every option needs `--flows`.
#[derive(clap::Args)]
#[group(id = "tables", requires = "flows", conflicts_with = "instance")]
#[command(group = ArgGroup::new("sites").args(["distances", "locations", "grid"]))]
pub struct Tables {
    /// A square table of flows, or rows of `from, to, amount`
    #[arg(long, value_name = "FILE", requires = "sites", help_heading = HEADING)]
    pub flows: Option<PathBuf>,
    /// A square or triangular table of distances between the locations
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub distances: Option<PathBuf>,
    /// Or rows of `name, x, y[, z]`
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub locations: Option<PathBuf>,
    /// Or a grid, whose cells are named r1c1, r1c2 and so on
    #[arg(long, value_name = "ROWSxCOLS", value_parser = grid, help_heading = HEADING)]
    pub grid: Option<(usize, usize)>,
    /// How --locations and --grid are measured [default: manhattan]
    #[arg(long, ignore_case = true, conflicts_with = "distances", help_heading = HEADING)]
    pub metric: Option<Metric>,
    /// The cost of each facility at each location
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub costs: Option<PathBuf>,
    /// Fix a facility on a location; may be repeated
    #[arg(long, value_name = "FACILITY=LOCATION", value_parser = placement, allow_hyphen_values = true, help_heading = HEADING)]
    pub pin: Vec<String>,
    /// Keep a facility off a location; may be repeated
    #[arg(long, value_name = "FACILITY=LOCATION", value_parser = placement, allow_hyphen_values = true, help_heading = HEADING)]
    pub forbid: Vec<String>,
    /// Seek the largest cost
    #[arg(long, alias = "maximise", help_heading = HEADING)]
    pub maximize: bool,
    /// Draw the answer, and the start if there is one
    #[arg(long, value_name = "FILE.svg", help_heading = HEADING)]
    pub plot: Option<PathBuf>,

    /// The decimal mark in numbers such as 1,234 and 1.234
    #[arg(long, value_name = "MARK", help_heading = DOUBTS)]
    pub decimal_mark: Option<DecimalMark>,
    /// What to do with a row and a column that may be totals
    #[arg(long, value_name = "ACTION", help_heading = DOUBTS)]
    pub totals: Option<Totals>,
    /// How the flows are arranged
    #[arg(long, value_name = "SHAPE", help_heading = DOUBTS)]
    pub flows_shape: Option<Shape>,
    /// How the distances are arranged
    #[arg(long, value_name = "SHAPE", conflicts_with_all = ["locations", "grid"], help_heading = DOUBTS)]
    pub distances_shape: Option<Shape>,
}

/// Declares the values of an option, and what each is in the library.
macro_rules! choices {
    ($name:ident: $($value:ident),+) => {
        #[derive(Clone, Copy, ValueEnum)]
        pub enum $name {
            $($value),+
        }

        impl From<$name> for qap::layout::$name {
            fn from(choice: $name) -> Self {
                match choice {
                    $($name::$value => Self::$value),+
                }
            }
        }
    };
}

choices!(Metric: Manhattan, Euclidean);
choices!(DecimalMark: Point, Comma);
choices!(Totals: Drop, Keep);
choices!(Shape: List, Named, Unnamed);

fn grid(text: &str) -> Result<(usize, usize), String> {
    let count = |text: &str| text.trim().parse().ok().filter(|&count| count > 0);
    let sides = text.split_once(['x', 'X', '×']);
    let size = sides.and_then(|(rows, columns)| count(rows).zip(count(columns)));
    size.ok_or_else(|| "give the rows and the columns, such as 4x5".to_owned())
}

fn placement(text: &str) -> Result<String, String> {
    let advice = "give a facility and a location, such as Reception=r1c1";
    splits(text).next().map(|_| text.to_owned()).ok_or_else(|| advice.to_owned())
}

/// Every way to read `FACILITY=LOCATION`, since names may have a `=` in them too.
pub fn splits(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let halves = text.match_indices('=').map(|(at, _)| (text[..at].trim(), text[at + 1..].trim()));
    halves.filter(|(facility, location)| !facility.is_empty() && !location.is_empty())
}

/// The option that settles a doubt about a table. `shape` is the option for that table's shape.
pub fn option_for(remedy: Remedy, shape: &str) -> String {
    match remedy {
        Remedy::DecimalMark(mark) => format!("--decimal-mark {mark:?}").to_lowercase(),
        Remedy::Totals(action) => format!("--totals {action:?}").to_lowercase(),
        Remedy::Shape(arrangement) => format!("{shape} {arrangement:?}").to_lowercase(),
        Remedy::Coordinates => "--locations".to_owned(),
        Remedy::Distances => "--distances".to_owned(),
    }
}
