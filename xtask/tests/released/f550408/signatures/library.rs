//! The public items of `qap`.

use std::fmt::{Debug, Display};
use std::path::Path;
use std::time::Duration;

use qap::serde_json::{Map, Value};
use qap::{
    AlgorithmInfo, Alternative, Answer, Configured, Error, Improvement, Move, NamedAnswer, Overlap,
    Pair, ParameterInfo, Problem, ProofProgress, Registry, Saving, Settings, Solver, Stage,
};
use qap_catalog::Entry;
use qap_core::qaplib::Number;
use qap_core::{Algorithm, Cancellation, Instance, Limits, Parameters, StopReason};
use qap_layout::{Layout, Matching, Scaled};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn pin_alternative(value: &Alternative) {
    implements!(Alternative: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize);
    implements!(Alternative: Sync);
    let _: &Vec<(String, String)> = &value.assignment;
    let _: &Number = &value.cost;
    let _: &Option<Number> = &value.moving_cost;
    let _: &Vec<usize> = &value.permutation;
}

fn pin_answer(value: &Answer) {
    implements!(Answer: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: &String = &value.instance;
    let _: &usize = &value.n;
    let _: &String = &value.algorithm;
    let _: &Settings = &value.parameters;
    let _: &u64 = &value.seed;
    let _: &usize = &value.threads;
    let _: &Number = &value.cost;
    let _: &Vec<usize> = &value.permutation;
    let _: &bool = &value.optimal;
    let _: &Option<Number> = &value.lower_bound;
    let _: &Option<Number> = &value.upper_bound;
    let _: &Option<i64> = &value.best_known;
    let _: &Option<f64> = &value.gap_percent;
    let _: &u64 = &value.iterations;
    let _: &u64 = &value.evaluations;
    let _: &f64 = &value.seconds;
    let _: &f64 = &value.seconds_to_best;
    let _: &StopReason = &value.stop_reason;
    let _: &String = &value.kernel;
    let _: &Vec<Stage> = &value.stages;
    let _: &Option<Number> = &value.moving_cost;
    let _: &Vec<Saving> = &value.savings;
    let _: &Option<Saving> = &value.unlimited;
    let _: &Vec<Alternative> = &value.alternatives;
    let _: &Option<NamedAnswer> = &value.named;
    let _: fn(&Answer, &Layout, Option<&[usize]>) -> Result<String, Error> = Answer::to_svg;
    let _: fn(&Answer) -> Result<Vec<u8>, Error> = Answer::to_xlsx;
    let _: fn(&Answer) -> Option<f64> = Answer::bound_gap_percent;
    let _: for<'s> fn(&'s Answer, &str) -> Option<&'s str> = Answer::location;
}

fn pin_move(value: &Move) {
    implements!(Move: Clone + Debug + DeserializeOwned + Eq + PartialEq + Send + Serialize);
    implements!(Move: Sync);
    let _: &String = &value.facility;
    let _: &String = &value.from;
    let _: &String = &value.to;
}

fn pin_named_answer(value: &NamedAnswer) {
    implements!(NamedAnswer: Clone + Debug + Default + DeserializeOwned + PartialEq + Send);
    implements!(NamedAnswer: Serialize + Sync);
    let _: &Vec<(String, String)> = &value.assignment;
    let _: &Vec<String> = &value.empty_locations;
    let _: &bool = &value.maximize;
    let _: &Option<Number> = &value.placement_cost;
    let _: &Vec<Pair> = &value.costliest_pairs;
    let _: &Option<Number> = &value.start_cost;
    let _: &Option<Number> = &value.saving;
    let _: &Option<f64> = &value.saving_percent;
    let _: &Option<Vec<Move>> = &value.moves;
    let _: &Vec<String> = &value.notes;
    let _: &Vec<String> = &value.warnings;
    let _: &Option<Overlap> = &value.overlap;
}

fn pin_overlap(value: &Overlap) {
    implements!(Overlap: Clone + Debug + DeserializeOwned + Eq + PartialEq + Send + Serialize);
    implements!(Overlap: Sync);
    let _: &usize = &value.edges_kept;
    let _: &[usize; 2] = &value.edges;
    let _: &[Vec<String>; 2] = &value.unmatched;
}

fn pin_pair(value: &Pair) {
    implements!(Pair: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: &String = &value.from;
    let _: &String = &value.to;
    let _: &Number = &value.flow;
    let _: &Number = &value.distance;
    let _: &Number = &value.cost;
}

fn pin_saving(value: &Saving) {
    implements!(Saving: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: &usize = &value.max_moves;
    let _: &Number = &value.cost;
    let _: &Number = &value.saving;
    let _: &bool = &value.optimal;
    let _: &Vec<Move> = &value.moves;
}

fn pin_stage(value: &Stage) {
    implements!(Stage: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: &String = &value.algorithm;
    let _: &String = &value.reason;
    let _: &Option<Number> = &value.cost;
    let _: &u64 = &value.iterations;
    let _: &f64 = &value.seconds;
}

fn pin_error(value: &Error) {
    implements!(Error: Clone + Debug + Display + Eq + From<qap_catalog::Error>);
    implements!(Error: From<qap_core::Error> + From<qap_layout::Error> + PartialEq + Send + Sync);
    implements!(Error: std::error::Error);
    if let Error::UnknownAlgorithm { name, hint, .. } = value {
        let _: &String = name;
        let _: &String = hint;
    }
    if let Error::Parameter { algorithm, key, problem, .. } = value {
        let _: &String = algorithm;
        let _: &String = key;
        let _: &String = problem;
    }
    let _: fn(qap_core::Error) -> Error = Error::Core;
    let _: fn(qap_layout::Error) -> Error = Error::Layout;
    let _: fn(String) -> Error = Error::Workbook;
    let _: fn(qap_catalog::Error) -> Error = Error::Catalog;
}

fn pin_problem() {
    implements!(Problem: Clone + Debug + From<Instance> + From<Layout> + From<Matching>);
    implements!(Problem: From<Scaled> + Send + Sync);
    let _: fn(&[u8]) -> Result<Problem, Error> = Problem::parse;
    let _: fn(&str) -> Result<Problem, Error> = Problem::benchmark;
    let _: fn(&Problem) -> &str = Problem::name;
    let _: fn(&Problem) -> &Instance = Problem::instance;
    let _: fn(&Problem) -> Option<&Scaled> = Problem::scaled;
    let _: fn(&Problem) -> Option<&Layout> = Problem::layout;
    let _: fn(&Problem) -> Option<&Matching> = Problem::matching;
    let _: fn(&Problem) -> Option<&'static Entry> = Problem::catalog_entry;
    let _: fn(&Problem, &[usize]) -> Result<Number, Error> = Problem::cost;
}

fn pin_problem_read(path: impl AsRef<Path>) -> Result<Problem, Error> {
    Problem::read(path)
}

fn pin_problem_named(this: Problem, name: impl Into<String>) -> Problem {
    Problem::named(this, name)
}

fn pin_algorithm_info() {
    implements!(AlgorithmInfo: Clone + Copy + Debug + Send + Sync);
    let _: fn(&AlgorithmInfo, &Settings) -> Result<Configured, Error> = AlgorithmInfo::configure;
    let _: fn(&AlgorithmInfo) -> &'static str = AlgorithmInfo::name;
    let _: fn(&AlgorithmInfo) -> &'static str = AlgorithmInfo::source;
    let _: fn(&AlgorithmInfo) -> String = AlgorithmInfo::summary;
    let _: fn(&AlgorithmInfo) -> String = AlgorithmInfo::description;
    let _: fn(&AlgorithmInfo) -> Vec<ParameterInfo> = AlgorithmInfo::parameters;
}

fn pin_algorithm_info_configure_from_text(
    this: &AlgorithmInfo,
    settings: impl IntoIterator<Item: AsRef<str>>,
) -> Result<Configured, Error> {
    AlgorithmInfo::configure_from_text(this, settings)
}

fn pin_configured() {
    implements!(Configured: Clone + Debug + Default + Send + Sync);
    let _: fn(&Configured) -> &'static str = Configured::name;
    let _: fn(&Configured) -> &dyn Algorithm = Configured::algorithm;
    let _: fn(&Configured) -> &Settings = Configured::parameters;
}

fn pin_configured_new<A: Algorithm + Parameters + 'static>(
    algorithm: A,
) -> Result<Configured, Error> {
    Configured::new(algorithm)
}

fn pin_parameter_info(value: &ParameterInfo) {
    implements!(ParameterInfo: Clone + Debug + PartialEq + Send + Sync);
    let _: &&'static str = &value.key;
    let _: &String = &value.description;
    let _: &Value = &value.default;
}

fn pin_registry() {
    implements!(Registry: Clone + Debug + Default + Send + Sync);
    let _: &'static str = Registry::DEFAULT_ALGORITHM;
    let _: fn(&Registry) -> &[AlgorithmInfo] = Registry::algorithms;
    let _: fn(&Registry, &str) -> Result<AlgorithmInfo, Error> = Registry::find;
}

fn pin_registry_register<A: Algorithm + Parameters + 'static>(
    this: &mut Registry,
) -> &mut Registry {
    Registry::register::<A>(this)
}

fn pin_improvement(value: &Improvement) {
    implements!(Improvement: Clone + Copy + Debug + PartialEq + Send + Sync);
    let _: &Number = &value.cost;
    let _: &Duration = &value.elapsed;
    let _: &u64 = &value.iterations;
    let _: &u64 = &value.evaluations;
}

fn pin_proof_progress(value: &ProofProgress) {
    implements!(ProofProgress: Clone + Copy + Debug + PartialEq + Send + Sync);
    let _: &Number = &value.bound;
    let _: &f64 = &value.done;
    let _: &Option<Duration> = &value.time_left;
}

fn pin_solver<'a>() {
    implements!(Solver<'_>: Clone + Send + Sync);
    let _: fn(&'a Problem) -> Solver<'a> = Solver::new;
    let _: fn(Solver<'a>, Configured) -> Solver<'a> = Solver::algorithm;
    let _: fn(Solver<'a>, u64) -> Solver<'a> = Solver::seed;
    let _: fn(Solver<'a>, usize) -> Solver<'a> = Solver::threads;
    let _: fn(Solver<'a>, Limits) -> Solver<'a> = Solver::limits;
    let _: fn(Solver<'a>, &'a [usize]) -> Solver<'a> = Solver::start;
    let _: fn(Solver<'a>, usize) -> Solver<'a> = Solver::max_moves;
    let _: fn(Solver<'a>, f64) -> Solver<'a> = Solver::move_cost;
    let _: fn(Solver<'a>, usize) -> Solver<'a> = Solver::alternatives;
    let _: fn(Solver<'a>, &'a (dyn Fn(Improvement) + Sync)) -> Solver<'a> = Solver::observer;
    let _: fn(Solver<'a>, bool) -> Solver<'a> = Solver::prove;
    let _: fn(Solver<'a>, &'a (dyn Fn(ProofProgress) + Sync)) -> Solver<'a> =
        Solver::proof_observer;
    let _: fn(Solver<'a>, Cancellation) -> Solver<'a> = Solver::cancellation;
    let _: fn(&Solver<'a>) -> Result<Answer, Error> = Solver::solve;
}

fn pin_solver_target<'a>(this: Solver<'a>, cost: impl Into<Number>) -> Solver<'a> {
    Solver::target(this, cost)
}

fn pin_functions_and_constants() {
    let _: fn(Settings) -> Map<String, Value> = std::convert::identity;
}
