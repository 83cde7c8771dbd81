//! The options of `qap solve --flows` and `qap eval --flows`.

use std::path::PathBuf;

use clap::{ArgGroup, value_parser};
use qap::layout::Closeness;

use crate::problem::doubts::{Columns, DOUBTS, Metric, Shape, columns};

const HEADING: &str = "Your own tables (CSV, TSV, or BOOK.xlsx#SHEET)";
/// The options that make locations without a file.
const RULES: [&str; 3] = ["grid", "torus", "tree"];

/// A problem by name. Every option needs `--flows`.
#[derive(clap::Args)]
#[group(id = "tables", requires = "flows")]
#[command(group = ArgGroup::new("sites").multiple(true).args(["distances", "paths", "locations", "grid", "torus", "tree"]))]
#[command(group = ArgGroup::new("measure").args(["distances", "paths", "grid", "torus", "tree"]))]
pub struct Tables {
    /// A square table of flows, rows of `from, to, amount`, a graph file, or Open MPI's monitoring lines
    #[arg(long, value_name = "FILE", requires = "sites", help_heading = HEADING)]
    pub flows: Option<PathBuf>,
    /// A square or triangular table of distances between the locations
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub distances: Option<PathBuf>,
    /// Or corridors, stairs and lifts as rows of `from, to, length`; distances are the shortest walks
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub paths: Option<PathBuf>,
    /// Or rows of `name, x, y[, z]`, with any of `area`, `floor` and `capacity`. Beside --paths or --distances it lists the rooms
    #[arg(long, value_name = "FILE", conflicts_with_all = RULES, help_heading = HEADING)]
    pub locations: Option<PathBuf>,
    /// Or a grid, whose cells are named r1c1, r1c2 and so on; with three sizes, f1r1c1. One size is
    /// a line
    #[arg(long, value_name = "A[xB[xC]]", value_parser = lattice, help_heading = HEADING)]
    pub grid: Option<Sizes>,
    /// Or a grid that wraps round
    #[arg(long, value_name = "A[xB[xC]]", value_parser = lattice, help_heading = HEADING)]
    pub torus: Option<Sizes>,
    /// Or the leaves of a tree, from the top down, such as nodes x sockets x cores; named a1b1c1 and so on
    #[arg(long, value_name = "AxBx...", value_parser = tree, requires = "level_costs", help_heading = HEADING)]
    pub tree: Option<Sizes>,
    /// The distance between two leaves that part at each level of --tree, such as 100,10,1
    #[arg(long, value_name = "a,b,...", value_delimiter = ',', conflicts_with_all = ["distances", "paths", "locations", "grid", "torus"], help_heading = HEADING)]
    pub level_costs: Vec<f64>,
    /// Let each location hold up to N facilities, 0 apart
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..), help_heading = HEADING)]
    pub capacity: Option<u32>,
    /// How --locations, --grid and --torus are measured [default: manhattan]
    #[arg(long, ignore_case = true, conflicts_with_all = ["distances", "paths", "tree"], help_heading = HEADING)]
    pub metric: Option<Metric>,
    /// Rows of `name, area`: each facility goes only where the `area` of --locations is at least its own
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub facilities: Option<PathBuf>,
    /// The cost of each facility at each location
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub costs: Option<PathBuf>,
    /// The cost of moving one unit one step, between each two facilities; it multiplies the flows
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub unit_costs: Option<PathBuf>,
    /// The flows are letters of closeness, worth A=4,E=3,I=2,O=1,U=0,X=-1 unless a scale says otherwise
    #[arg(long, value_name = "A=4,...", num_args = 0..=1, default_missing_value = "", value_parser = str::parse::<Closeness>, help_heading = HEADING)]
    pub closeness: Option<Closeness>,
    /// The distance from one floor to the next, for locations with a column `floor`
    #[arg(long, value_name = "DISTANCE", requires = "locations", conflicts_with_all = RULES, help_heading = HEADING)]
    pub floor_cost: Option<f64>,
    /// Fix a facility on a location; may be repeated
    #[arg(long, value_name = "FACILITY=LOCATION", value_parser = placement, allow_hyphen_values = true, help_heading = HEADING)]
    pub pin: Vec<String>,
    /// Keep a facility off a location; may be repeated
    #[arg(long, value_name = "FACILITY=LOCATION", value_parser = placement, allow_hyphen_values = true, help_heading = HEADING)]
    pub forbid: Vec<String>,
    /// Seek the largest cost
    #[arg(long, alias = "maximise", help_heading = HEADING)]
    pub maximize: bool,
    /// Draw the layout, and the start if there is one: FILE.svg or FILE.png
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub plot: Option<PathBuf>,

    /// How the flows are arranged
    #[arg(long, value_name = "SHAPE", help_heading = DOUBTS)]
    pub flows_shape: Option<Shape>,
    /// Which column of the flows is which: from, to, amount, unit-cost; route, product; order, item
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = columns, help_heading = DOUBTS)]
    pub flows_columns: Vec<Columns>,
    /// How the distances are arranged
    #[arg(long, value_name = "SHAPE", requires = "distances", conflicts_with = "paths", conflicts_with_all = RULES, help_heading = DOUBTS)]
    pub distances_shape: Option<Shape>,
    /// Which column of the distances is which: from, to, amount
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = columns, requires = "distances", conflicts_with = "paths", conflicts_with_all = RULES, help_heading = DOUBTS)]
    pub distances_columns: Vec<Columns>,
    /// Which column of the locations is which: name, x, y, z, floor, capacity, area
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = columns, requires = "locations", conflicts_with_all = RULES, help_heading = DOUBTS)]
    pub locations_columns: Vec<Columns>,
    /// Which column of the paths is which: from, to, amount
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = columns, requires = "paths", conflicts_with = "distances", conflicts_with_all = RULES, help_heading = DOUBTS)]
    pub paths_columns: Vec<Columns>,
    /// Which column of the facilities is which: name, area
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = columns, requires = "facilities", help_heading = DOUBTS)]
    pub facilities_columns: Vec<Columns>,
    /// Take --costs for those of facilities at locations, though they look like unit costs
    #[arg(long, value_name = "SHAPE", requires = "costs", help_heading = DOUBTS)]
    pub costs_shape: Option<Shape>,
}

/// The sizes of a machine, such as `4x5`.
#[derive(Clone)]
pub struct Sizes(pub Vec<usize>);

fn tree(text: &str) -> Result<Sizes, String> {
    let count = |text: &str| text.trim().parse().ok().filter(|&count| count > 0);
    let sizes = text.split(['x', 'X', '×']).map(count).collect::<Option<_>>();
    sizes.map(Sizes).ok_or_else(|| "give the branches at each level, such as 64x4x16".to_owned())
}

fn lattice(text: &str) -> Result<Sizes, String> {
    let sizes = tree(text).ok().filter(|sizes| sizes.0.len() <= 3);
    sizes.ok_or_else(|| {
        "give the rows and the columns, such as 4x5, or one size or three".to_owned()
    })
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
