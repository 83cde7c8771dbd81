//! The options that describe a layout problem, for `qap solve --flows` and `qap eval --flows`.

use std::path::PathBuf;

use clap::{ArgGroup, value_parser};
use qap::layout::Closeness;

use super::name_pair::parse_placement;
use super::table_args::{ColumnRoles, Metric, Shape, parse_column_roles};
use crate::help;

/// The options that generate the locations and their distances, without a file.
const TOPOLOGIES: [&str; 3] = ["grid", "torus", "tree"];

/// The options that define the locations. `--flows` needs at least one of them.
const LOCATION_SOURCES: [&str; 6] = ["distances", "paths", "locations", "grid", "torus", "tree"];

/// The options that define the distances, which exclude each other. `--locations` is not among
/// them, because it may accompany `--distances` or `--paths`.
const DISTANCE_SOURCES: [&str; 5] = ["distances", "paths", "grid", "torus", "tree"];

const MAX_GRID_DIMENSIONS: usize = 3;

/// The options of a layout problem. Each of them requires `--flows`.
#[derive(clap::Args)]
#[group(id = "layout_args", requires = "flows")]
#[command(group = ArgGroup::new("location_sources").multiple(true).args(LOCATION_SOURCES))]
#[command(group = ArgGroup::new("distance_sources").args(DISTANCE_SOURCES))]
pub struct LayoutArgs {
    /// The flows: a square table or rows of `from, to, amount`
    ///
    /// The file may also be a NumPy array, a graph in any format that `qap match` reads, or the
    /// output of Open MPI's monitoring. Any file may be packed with gzip.
    ///
    /// Describe the locations too, with --distances, --locations, --paths, --grid, --torus or
    /// --tree.
    #[arg(long, value_name = "FILE", requires = "location_sources", help_heading = help::TABLES)]
    pub flows: Option<PathBuf>,

    /// Read the flows as closeness ratings, which are the letters A, E, I, O, U and X
    ///
    /// By default they are worth A=4,E=3,I=2,O=1,U=0,X=-1. Give a scale in that form to change
    /// their values.
    #[arg(long, value_name = "A=4,...", num_args = 0..=1, default_missing_value = "")]
    #[arg(value_parser = str::parse::<Closeness>)]
    #[arg(help_heading = help::TABLES, hide_short_help = true)]
    pub closeness: Option<Closeness>,

    /// The cost of moving one unit of flow over one unit of distance, for each pair of facilities
    ///
    /// Each flow is multiplied by its unit cost.
    #[arg(long, value_name = "FILE", help_heading = help::TABLES, hide_short_help = true)]
    pub unit_costs: Option<PathBuf>,

    /// A table of the distances between the locations
    ///
    /// It may be square, triangular, or a list with rows of `from, to, distance`.
    #[arg(long, value_name = "FILE", help_heading = help::LOCATIONS)]
    pub distances: Option<PathBuf>,

    /// The locations' coordinates, as rows of `name, x, y`
    ///
    /// The table may also have the columns `z`, `area`, `floor`, and `capacity` or `seats`.
    ///
    /// Together with --paths or --distances, it says which of their names are locations, and needs
    /// no coordinates.
    #[arg(long, value_name = "FILE", conflicts_with_all = TOPOLOGIES)]
    #[arg(help_heading = help::LOCATIONS)]
    pub locations: Option<PathBuf>,

    /// Corridors, stairs and lifts, as rows of `from, to, length`
    ///
    /// The distance between two locations is the length of the shortest walk between them.
    /// Without lengths, each path is one step. The file may also be a graph file.
    #[arg(long, value_name = "FILE", help_heading = help::LOCATIONS, hide_short_help = true)]
    pub paths: Option<PathBuf>,

    /// A grid of locations, such as 4x5 (rows x columns)
    ///
    /// Neighbouring cells are one unit apart, and the cells are named r1c1, r1c2 and so on. One
    /// size gives a line (c1, c2, ...), and three give floors x rows x columns (f1r1c1, ...).
    #[arg(long, value_name = "A[xB[xC]]", value_parser = parse_grid_sizes)]
    #[arg(help_heading = help::LOCATIONS)]
    pub grid: Option<Sizes>,

    /// A grid like that of --grid, whose opposite edges are joined
    #[arg(long, value_name = "A[xB[xC]]", value_parser = parse_grid_sizes)]
    #[arg(help_heading = help::LOCATIONS, hide_short_help = true)]
    pub torus: Option<Sizes>,

    /// A hierarchy whose leaves are the locations, such as 64x4x16 (nodes x sockets x cores)
    ///
    /// Give the number of branches at each level, from the top down. The leaves are named a1b1c1,
    /// a1b1c2 and so on. --level-costs gives the distances.
    #[arg(long, value_name = "AxBx...", value_parser = parse_tree_sizes, requires = "level_costs")]
    #[arg(help_heading = help::LOCATIONS, hide_short_help = true)]
    pub tree: Option<Sizes>,

    /// The distance for each level of --tree, from the top down, such as 100,10,1
    ///
    /// The distance between two leaves is that of the highest level at which they are in different
    /// branches.
    #[arg(long, value_name = "a,b,...", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["distances", "paths", "locations", "grid", "torus"])]
    #[arg(help_heading = help::LOCATIONS, hide_short_help = true)]
    pub level_costs: Vec<f64>,

    /// Let each location hold up to N facilities
    ///
    /// Facilities that share a location are at distance 0, unless the diagonal of --distances says
    /// otherwise.
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    #[arg(help_heading = help::LOCATIONS, hide_short_help = true)]
    pub capacity: Option<u32>,

    /// How distances are measured for --locations, --grid and --torus [default: manhattan]
    #[arg(long, ignore_case = true, conflicts_with_all = ["distances", "paths", "tree"])]
    #[arg(help_heading = help::LOCATIONS, hide_short_help = true)]
    pub metric: Option<Metric>,

    /// The distance from one floor to the next, if --locations has a column `floor`
    #[arg(long, value_name = "DISTANCE", requires = "locations", conflicts_with_all = TOPOLOGIES)]
    #[arg(help_heading = help::LOCATIONS, hide_short_help = true)]
    pub floor_cost: Option<f64>,

    /// Fix a facility on a location; may be repeated
    #[arg(long, value_name = "FACILITY=LOCATION", value_parser = parse_placement)]
    #[arg(allow_hyphen_values = true, help_heading = help::CONSTRAINTS)]
    pub pin: Vec<String>,

    /// Keep a facility off a location; may be repeated
    #[arg(long, value_name = "FACILITY=LOCATION", value_parser = parse_placement)]
    #[arg(allow_hyphen_values = true, help_heading = help::CONSTRAINTS, hide_short_help = true)]
    pub forbid: Vec<String>,

    /// All facilities, as rows of `name` or of `name, area`
    ///
    /// One that has no flows gets a location too. With areas, a facility is placed only on a
    /// location whose `area` in --locations is at least as large.
    #[arg(long, value_name = "FILE", help_heading = help::CONSTRAINTS, hide_short_help = true)]
    pub facilities: Option<PathBuf>,

    /// The placement costs: the cost of putting each facility on each location
    ///
    /// They are added to the total cost. The file is a table of facilities by locations, or has
    /// rows of `facility, location, cost`.
    #[arg(long, value_name = "FILE", help_heading = help::CONSTRAINTS, hide_short_help = true)]
    pub costs: Option<PathBuf>,

    /// Maximise the cost instead of minimising it
    #[arg(long, alias = "maximise", help_heading = help::CONSTRAINTS, hide_short_help = true)]
    pub maximize: bool,

    /// Draw the layout of --flows in FILE.svg or FILE.png
    ///
    /// If there is a starting layout, the picture shows it too.
    #[arg(long, value_name = "FILE", help_heading = help::OUTPUT)]
    pub plot: Option<PathBuf>,

    /// How the table of --flows is arranged
    #[arg(long, value_name = "SHAPE", help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub flows_shape: Option<Shape>,

    /// Which column of --flows has which role, such as from=Origin,to=2,amount=Pallets
    ///
    /// Name a column by its heading or its number. A list has the roles from, to, amount,
    /// unit-cost and directed. A routing sheet has route, product, amount and unit-cost. Order
    /// lines have order and item.
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = parse_column_roles)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub flows_columns: Vec<ColumnRoles>,

    /// How the table of --distances is arranged, such as list, named or unnamed
    ///
    /// The values are those of --flows-shape.
    #[arg(long, value_name = "SHAPE", hide_possible_values = true)]
    #[arg(requires = "distances", conflicts_with = "paths", conflicts_with_all = TOPOLOGIES)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub distances_shape: Option<Shape>,

    /// Which column of --distances has each of the roles from, to and amount
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = parse_column_roles)]
    #[arg(requires = "distances", conflicts_with = "paths", conflicts_with_all = TOPOLOGIES)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub distances_columns: Vec<ColumnRoles>,

    /// Which column of --locations has each of the roles name, x, y, z, floor, capacity and area
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = parse_column_roles)]
    #[arg(requires = "locations", conflicts_with_all = TOPOLOGIES)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub locations_columns: Vec<ColumnRoles>,

    /// Which column of --paths has each of the roles from, to and amount (the length)
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = parse_column_roles)]
    #[arg(requires = "paths", conflicts_with = "distances", conflicts_with_all = TOPOLOGIES)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub paths_columns: Vec<ColumnRoles>,

    /// Which column of --facilities has each of the roles name and area
    #[arg(long, value_name = "ROLE=COLUMN,...", value_parser = parse_column_roles)]
    #[arg(requires = "facilities", help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub facilities_columns: Vec<ColumnRoles>,

    /// How the table of --costs is arranged
    ///
    /// A table that could hold unit costs between facilities is refused. Give `named` to confirm
    /// that it holds the costs of facilities on locations. The values are those of --flows-shape.
    #[arg(long, value_name = "SHAPE", hide_possible_values = true, requires = "costs")]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    pub costs_shape: Option<Shape>,
}

/// The size of each dimension of a grid or of each level of a tree, written as in `4x5`.
#[derive(Clone)]
pub struct Sizes(pub Vec<usize>);

/// Parses positive integers that are separated by `x`.
fn parse_sizes(text: &str) -> Option<Vec<usize>> {
    let positive = |part: &str| part.trim().parse().ok().filter(|&size| size > 0);
    text.split(['x', 'X', '×']).map(positive).collect()
}

fn parse_tree_sizes(text: &str) -> Result<Sizes, String> {
    let advice = "give the number of branches at each level, such as 64x4x16";
    parse_sizes(text).map(Sizes).ok_or_else(|| advice.to_owned())
}

fn parse_grid_sizes(text: &str) -> Result<Sizes, String> {
    match parse_sizes(text) {
        Some(sizes) if sizes.len() <= MAX_GRID_DIMENSIONS => Ok(Sizes(sizes)),
        _ => Err("give one, two or three sizes, such as 4x5 for 4 rows and 5 columns".to_owned()),
    }
}
