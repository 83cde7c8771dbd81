//! The public items of `qap-layout`.

use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use qap_core::Instance;
use qap_layout::{
    Answer, Closeness, Cost, DecimalMark, Error, Flows, Graph, Layout, LayoutBuilder, LetterCase,
    Locations, Matching, MatchingBuilder, Metric, Move, Pair, Rankfile, Scaled, ScaledBuilder,
    Shape, Source, Totals, to_png,
};

fn pin_answer<'a>() {
    implements!(Answer<'_>: Clone + Debug + Send + Sync);
    let _: for<'s> fn(&'s Answer<'a>) -> &'s [usize] = Answer::permutation;
    let _: fn(&Answer<'a>) -> Cost = Answer::cost;
    let _: fn(&Answer<'a>) -> Option<Cost> = Answer::placement_cost;
    let _: fn(&Answer<'a>) -> Vec<&'a str> = Answer::empty_locations;
    let _: fn(&Answer<'a>) -> Vec<&'a str> = Answer::misplaced;
    let _: fn(&Answer<'a>, usize) -> Vec<Pair<'a>> = Answer::costliest_pairs;
    let _: fn(&Answer<'a>, &Answer<'_>) -> Cost = Answer::saving;
    let _: fn(&Answer<'a>, &Answer<'a>) -> Vec<Move<'a>> = Answer::moves;
    let _: fn(&Answer<'a>) -> String = Answer::to_csv;
    let _: fn(&Answer<'a>, Option<&Answer<'_>>) -> String = Answer::to_svg;
    let _: fn(&Answer<'a>) -> String = Answer::to_scotch;
}

fn pin_answer_assignment<'s, 'a>(this: &'s Answer<'a>) -> impl Iterator<Item = (&'a str, &'a str)> {
    Answer::assignment(this)
}

fn pin_move<'a>(value: &Move<'a>) {
    implements!(Move<'_>: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: &&'a str = &value.facility;
    let _: &&'a str = &value.from;
    let _: &&'a str = &value.to;
}

fn pin_pair<'a>(value: &Pair<'a>) {
    implements!(Pair<'_>: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: &&'a str = &value.from;
    let _: &&'a str = &value.to;
    let _: &Cost = &value.flow;
    let _: &Cost = &value.distance;
    let _: &Cost = &value.cost;
}

fn pin_error(value: &Error) {
    implements!(Error: Clone + Debug + Display + Eq + From<qap_core::Error> + PartialEq + Send);
    implements!(Error: Sync + std::error::Error);
    if let Error::Table { file, cell, problem, .. } = value {
        let _: &String = file;
        let _: &Option<String> = cell;
        let _: &String = problem;
    }
    let _: fn(String) -> Error = Error::Problem;
    let _: fn(qap_core::Error) -> Error = Error::Core;
}

fn pin_flows() {
    implements!(Flows: Clone + Debug + Send + Sync);
    let _: fn(&Source) -> Result<Flows, Error> = Flows::read;
    let _: fn(Flows, &Source) -> Result<Flows, Error> = Flows::unit_costs;
    let _: fn(Flows, &Source) -> Result<Flows, Error> = Flows::facilities;
    let _: fn(&Flows) -> &[String] = Flows::names;
}

fn pin_flows_from_edges<Name: AsRef<str>>(
    edges: impl IntoIterator<Item = (Name, Name, f64)>,
) -> Result<Flows, Error> {
    Flows::from_edges(edges)
}

fn pin_flows_from_rows(
    names: impl IntoIterator<Item: AsRef<str>>,
    rows: &[impl AsRef<[f64]>],
) -> Result<Flows, Error> {
    Flows::from_rows(names, rows)
}

fn pin_graph() {
    implements!(Graph: Clone + Debug + Default + Send + Sync);
    let _: fn(&Source) -> Result<Graph, Error> = Graph::read;
    let _: fn(&Graph) -> &[String] = Graph::nodes;
}

fn pin_graph_from_edges<Name: AsRef<str>>(
    edges: impl IntoIterator<Item = (Name, Name, f64)>,
) -> Result<Graph, Error> {
    Graph::from_edges(edges)
}

fn pin_rankfile() {
    implements!(Rankfile: Clone + Debug + Send + Sync);
    let _: fn(&Rankfile, &Answer<'_>) -> String = Rankfile::write;
}

fn pin_layout() {
    implements!(Layout: Clone + Debug + Send + Sync);
    let _: fn(Flows, Locations) -> LayoutBuilder = Layout::builder;
    let _: fn(&Layout) -> &[String] = Layout::facilities;
    let _: fn(&Layout) -> &[String] = Layout::locations;
    let _: fn(&Layout) -> &Scaled = Layout::scaled;
    let _: fn(&Layout) -> &[String] = Layout::notes;
    let _: fn(&Layout) -> &[String] = Layout::warnings;
    let _: for<'s> fn(&'s Layout, &[usize]) -> Result<Answer<'s>, Error> = Layout::answer;
    let _: for<'s> fn(&'s Layout, &Source) -> Result<Answer<'s>, Error> = Layout::read_answer;
}

fn pin_layout_rankfile(this: &Layout, hosts: &[impl AsRef<str>]) -> Result<Rankfile, Error> {
    Layout::rankfile(this, hosts)
}

fn pin_layout_builder() {
    implements!(LayoutBuilder: Clone + Debug + Send + Sync);
    let _: fn(LayoutBuilder, Source) -> LayoutBuilder = LayoutBuilder::costs;
    let _: fn(LayoutBuilder, &str, &str, f64) -> LayoutBuilder = LayoutBuilder::cost;
    let _: fn(LayoutBuilder, &str, &str) -> LayoutBuilder = LayoutBuilder::pin;
    let _: fn(LayoutBuilder, &str, &str) -> LayoutBuilder = LayoutBuilder::forbid;
    let _: fn(LayoutBuilder, bool) -> LayoutBuilder = LayoutBuilder::maximize;
    let _: fn(LayoutBuilder, bool) -> LayoutBuilder = LayoutBuilder::precise;
    let _: fn(LayoutBuilder) -> Result<Layout, Error> = LayoutBuilder::build;
}

fn pin_locations() {
    implements!(Locations: Clone + Debug + Send + Sync);
    let _: fn(&Source) -> Result<Locations, Error> = Locations::read_distances;
    let _: fn(&Source) -> Result<Locations, Error> = Locations::read_paths;
    let _: fn(Locations, &Source) -> Result<Locations, Error> = Locations::select;
    let _: fn(&Source, Metric) -> Result<Locations, Error> = Locations::read_coordinates;
    let _: fn(usize, usize, Metric) -> Result<Locations, Error> = Locations::grid;
    let _: fn(&[usize], Metric) -> Result<Locations, Error> = Locations::mesh;
    let _: fn(&[usize], Metric) -> Result<Locations, Error> = Locations::torus;
    let _: fn(&[usize], &[f64]) -> Result<Locations, Error> = Locations::tree;
    let _: fn(Locations, usize) -> Locations = Locations::capacity;
    let _: fn(Locations, Vec<usize>) -> Locations = Locations::capacities;
    let _: fn(&Locations) -> &[String] = Locations::names;
}

fn pin_locations_from_rows(
    names: impl IntoIterator<Item: AsRef<str>>,
    rows: &[impl AsRef<[f64]>],
) -> Result<Locations, Error> {
    Locations::from_rows(names, rows)
}

fn pin_locations_from_points(
    points: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[f64]>)>,
    metric: Metric,
) -> Result<Locations, Error> {
    Locations::from_points(points, metric)
}

fn pin_metric() {
    implements!(Metric: Clone + Copy + Debug + Default + Eq + PartialEq + Send + Sync);
    let _: Metric = Metric::Manhattan;
    let _: Metric = Metric::Euclidean;
}

fn pin_matching() {
    implements!(Matching: Clone + Debug + Send + Sync);
    let _: fn(Graph, Graph) -> MatchingBuilder = Matching::builder;
    let _: fn(&Matching) -> [&[String]; 2] = Matching::nodes;
    let _: fn(&Matching) -> &Scaled = Matching::scaled;
    let _: fn(&Matching) -> &[String] = Matching::notes;
    let _: fn(&Matching) -> &[String] = Matching::warnings;
    let _: fn(&Matching, &[usize]) -> String = Matching::to_csv;
    let _: fn(&Matching) -> [usize; 2] = Matching::edges;
    let _: fn(&Matching, &[usize]) -> Result<usize, Error> = Matching::edges_kept;
}

fn pin_matching_pairs<'a>(
    this: &'a Matching,
    permutation: &'a [usize],
) -> impl Iterator<Item = (&'a str, &'a str)> {
    Matching::pairs(this, permutation)
}

fn pin_matching_builder() {
    implements!(MatchingBuilder: Clone + Debug + Send + Sync);
    let _: fn(MatchingBuilder, &str, &str) -> MatchingBuilder = MatchingBuilder::known;
    let _: fn(MatchingBuilder, Source) -> MatchingBuilder = MatchingBuilder::known_table;
    let _: fn(MatchingBuilder, &str, &str, f64) -> MatchingBuilder = MatchingBuilder::similarity;
    let _: fn(MatchingBuilder, Source) -> MatchingBuilder = MatchingBuilder::similarity_table;
    let _: fn(MatchingBuilder) -> Result<Matching, Error> = MatchingBuilder::build;
}

fn pin_matching_builder_directed(
    this: MatchingBuilder,
    is_directed: impl Into<Option<bool>>,
) -> MatchingBuilder {
    MatchingBuilder::directed(this, is_directed)
}

fn pin_letter_case() {
    implements!(LetterCase: Clone + Copy + Debug + Default + Eq + PartialEq + Send + Sync);
    let _: LetterCase = LetterCase::Letters;
    let _: LetterCase = LetterCase::Keep;
    let _: LetterCase = LetterCase::Ignore;
}

fn pin_cost() {
    implements!(Cost: Clone + Copy + Debug + Display + Eq + PartialEq + Send + Sync);
    let _: fn(Cost) -> f64 = Cost::to_f64;
    let _: fn(Cost) -> Option<i64> = Cost::to_i64;
}

fn pin_scaled() {
    implements!(Scaled: Clone + Debug + Send + Sync);
    let _: fn(Vec<f64>, Vec<f64>) -> ScaledBuilder = Scaled::builder;
    let _: fn(&Scaled) -> &Instance = Scaled::instance;
    let _: fn(&Scaled) -> bool = Scaled::is_exact;
    let _: fn(&Scaled, &[usize]) -> Result<Cost, Error> = Scaled::cost;
    let _: fn(&Scaled, i64) -> Cost = Scaled::unscale;
    let _: fn(&Scaled, f64) -> i64 = Scaled::target;
}

fn pin_scaled_builder() {
    implements!(ScaledBuilder: Clone + Debug + Send + Sync);
    let _: fn(ScaledBuilder, Vec<f64>) -> ScaledBuilder = ScaledBuilder::costs;
    let _: fn(ScaledBuilder, usize, usize) -> ScaledBuilder = ScaledBuilder::pin;
    let _: fn(ScaledBuilder, usize, usize) -> ScaledBuilder = ScaledBuilder::forbid;
    let _: fn(ScaledBuilder, bool) -> ScaledBuilder = ScaledBuilder::maximize;
    let _: fn(ScaledBuilder, bool) -> ScaledBuilder = ScaledBuilder::precise;
    let _: fn(ScaledBuilder) -> Result<Scaled, Error> = ScaledBuilder::build;
}

fn pin_closeness() {
    implements!(Closeness: Clone + Copy + Debug + Default + Display + FromStr + PartialEq + Send);
    implements!(Closeness: Sync);
}

fn pin_decimal_mark(value: &DecimalMark) {
    implements!(DecimalMark: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: DecimalMark = DecimalMark::Point;
    let _: DecimalMark = DecimalMark::Comma;
    match value {
        DecimalMark::Point | DecimalMark::Comma => {}
    }
}

fn pin_shape() {
    implements!(Shape: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: Shape = Shape::List;
    let _: Shape = Shape::Named;
    let _: Shape = Shape::Unnamed;
    let _: Shape = Shape::Pivot;
    let _: Shape = Shape::Routes;
    let _: Shape = Shape::Orders;
    let _: Shape = Shape::LetterPairs;
}

fn pin_source() {
    implements!(Source: Clone + Debug + Send + Sync);
    let _: fn(Source, &str, &str) -> Source = Source::column;
    let _: fn(Source, &str) -> Source = Source::encoding;
    let _: fn(&Source) -> &Path = Source::path;
}

fn pin_source_file(path: impl Into<PathBuf>) -> Source {
    Source::file(path)
}

fn pin_source_bytes(name: &str, contents: impl Into<Vec<u8>>) -> Source {
    Source::bytes(name, contents)
}

fn pin_source_decimal_mark(this: Source, mark: impl Into<Option<DecimalMark>>) -> Source {
    Source::decimal_mark(this, mark)
}

fn pin_source_shape(this: Source, shape: impl Into<Option<Shape>>) -> Source {
    Source::shape(this, shape)
}

fn pin_source_totals(this: Source, totals: impl Into<Option<Totals>>) -> Source {
    Source::totals(this, totals)
}

fn pin_source_header(this: Source, is_header: impl Into<Option<bool>>) -> Source {
    Source::header(this, is_header)
}

fn pin_source_letter_case(this: Source, case: impl Into<Option<LetterCase>>) -> Source {
    Source::letter_case(this, case)
}

fn pin_source_closeness(this: Source, scale: impl Into<Option<Closeness>>) -> Source {
    Source::closeness(this, scale)
}

fn pin_source_floor_cost(this: Source, distance: impl Into<Option<f64>>) -> Source {
    Source::floor_cost(this, distance)
}

fn pin_totals() {
    implements!(Totals: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: Totals = Totals::Drop;
    let _: Totals = Totals::Keep;
}

fn pin_functions_and_constants() {
    let _: fn(&str) -> Result<Vec<u8>, Error> = to_png;
}
