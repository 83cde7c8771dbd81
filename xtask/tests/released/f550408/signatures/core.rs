//! The public items of `qap-core`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Index, IndexMut};
use std::path::PathBuf;
use std::time::Duration;

use qap_core::{
    Algorithm, Cancellation, Error, Field, Improvement, Instance, InstanceBuilder, Limits,
    MAX_COST, MAX_SIZE, MAX_SPARSE_SIZE, Matrix, Outcome, Parameters, Problem, Random, Rule,
    Search, Solution, Solver, SparseMatrix, Square, Stage, StopReason, Swap, SwapTable, Walker,
    inverse,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn pin_error(value: &Error) {
    implements!(Error: Clone + Debug + Display + Eq + PartialEq + Send + Sync);
    implements!(Error: std::error::Error);
    let _: fn(String) -> Error = Error::Shape;
    if let Error::Overflow { bound, .. } = value {
        let _: &u128 = bound;
    }
    if let Error::TooLarge { size, bytes, .. } = value {
        let _: &usize = size;
        let _: &u64 = bytes;
    }
    let _: fn(String) -> Error = Error::Constraint;
    if let Error::Infeasible { facilities, locations, .. } = value {
        let _: &Vec<usize> = facilities;
        let _: &Vec<usize> = locations;
    }
    let _: fn(String) -> Error = Error::Permutation;
    if let Error::Parameter { name, problem, .. } = value {
        let _: &String = name;
        let _: &String = problem;
    }
    let _: fn(String) -> Error = Error::Format;
    if let Error::Decimal { line, value, .. } = value {
        let _: &usize = line;
        let _: &String = value;
    }
    if let Error::File { path, problem, .. } = value {
        let _: &PathBuf = path;
        let _: &String = problem;
    }
    let _: fn(String) -> Error = Error::Threads;
}

fn pin_error_parameter(name: impl Into<String>, problem: impl Into<String>) -> Error {
    Error::parameter(name, problem)
}

fn pin_instance() {
    implements!(Instance: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: fn(Matrix, Matrix) -> Result<Instance, Error> = Instance::new;
    let _: fn(Matrix, Matrix) -> InstanceBuilder = Instance::builder;
    let _: fn(&Instance) -> usize = Instance::facilities;
    let _: fn(&Instance) -> usize = Instance::locations;
    let _: fn(&Instance, usize) -> usize = Instance::capacity;
    let _: fn(&Instance) -> (&Square, &Square) = Instance::squares;
    let _: fn(&Instance) -> &Matrix = Instance::flows;
    let _: fn(&Instance) -> &Matrix = Instance::distances;
    let _: fn(&Instance) -> Option<&Matrix> = Instance::linear;
    let _: fn(&Instance) -> bool = Instance::is_maximizing;
    let _: fn(&Instance) -> bool = Instance::is_plain;
    let _: fn(&Instance, usize, usize) -> bool = Instance::allows;
    let _: fn(&Instance, &[usize]) -> Result<i64, Error> = Instance::cost;
}

fn pin_instance_builder() {
    implements!(InstanceBuilder: Clone + Debug + Send + Sync);
    let _: fn(InstanceBuilder, Vec<usize>) -> InstanceBuilder = InstanceBuilder::capacities;
    let _: fn(InstanceBuilder, Matrix) -> InstanceBuilder = InstanceBuilder::linear;
    let _: fn(InstanceBuilder, SparseMatrix) -> InstanceBuilder = InstanceBuilder::sparse_linear;
    let _: fn(InstanceBuilder, usize, usize) -> InstanceBuilder = InstanceBuilder::pin;
    let _: fn(InstanceBuilder, usize, usize) -> InstanceBuilder = InstanceBuilder::forbid;
    let _: fn(InstanceBuilder, bool) -> InstanceBuilder = InstanceBuilder::maximize;
    let _: fn(InstanceBuilder) -> Result<Instance, Error> = InstanceBuilder::build;
}

fn pin_instance_builder_new(
    flows: impl Into<Square>,
    distances: impl Into<Square>,
) -> InstanceBuilder {
    InstanceBuilder::new(flows, distances)
}

fn pin_matrix() {
    implements!(Matrix: Clone + Debug + Eq + Index<(usize, usize)> + IndexMut<(usize, usize)>);
    implements!(Matrix: PartialEq + Send + Sync);
    let _: fn(usize, usize, Vec<i64>) -> Result<Matrix, Error> = Matrix::new;
    let _: fn(usize, usize) -> Matrix = Matrix::zeros;
    let _: fn(&Matrix) -> usize = Matrix::rows;
    let _: fn(&Matrix) -> usize = Matrix::columns;
    let _: fn(&Matrix, usize) -> &[i64] = Matrix::row;
    let _: fn(&Matrix) -> &[i64] = Matrix::values;
    let _: fn(&Matrix) -> bool = Matrix::is_symmetric;
}

fn pin_matrix_from_rows<Row: AsRef<[i64]>>(rows: &[Row]) -> Result<Matrix, Error> {
    Matrix::from_rows(rows)
}

fn pin_matrix_from_fn(
    rows: usize,
    columns: usize,
    entry: impl FnMut(usize, usize) -> i64,
) -> Matrix {
    Matrix::from_fn(rows, columns, entry)
}

fn pin_rule() {
    implements!(Rule: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: fn(&[usize]) -> Result<Rule, Error> = Rule::grid;
    let _: fn(&[usize]) -> Result<Rule, Error> = Rule::torus;
    let _: fn(&[usize], &[i64]) -> Result<Rule, Error> = Rule::tree;
    let _: fn(&Rule) -> usize = Rule::size;
    let _: fn(&Rule, usize, usize) -> i64 = Rule::get;
}

fn pin_sparse_matrix() {
    implements!(SparseMatrix: Clone + Debug + Eq + PartialEq + Send + Sync);
}

fn pin_sparse_matrix_new(
    size: usize,
    entries: impl IntoIterator<Item = (usize, usize, i64)>,
) -> Result<SparseMatrix, Error> {
    SparseMatrix::new(size, entries)
}

fn pin_sparse_matrix_size<T: Copy + Default + PartialEq>(this: &SparseMatrix<T>) -> usize {
    SparseMatrix::size(this)
}

fn pin_sparse_matrix_get<T: Copy + Default + PartialEq>(
    this: &SparseMatrix<T>,
    row: usize,
    column: usize,
) -> T {
    SparseMatrix::get(this, row, column)
}

fn pin_sparse_matrix_row<T: Copy + Default + PartialEq>(
    this: &SparseMatrix<T>,
    row: usize,
) -> impl ExactSizeIterator<Item = (usize, T)> + Clone {
    SparseMatrix::row(this, row)
}

fn pin_sparse_matrix_entries<T: Copy + Default + PartialEq>(
    this: &SparseMatrix<T>,
) -> impl Iterator<Item = (usize, usize, T)> + Clone {
    SparseMatrix::entries(this)
}

fn pin_square() {
    implements!(Square: Clone + Debug + Eq + From<Matrix> + From<Rule> + From<SparseMatrix>);
    implements!(Square: PartialEq + Send + Sync);
    let _: fn(Matrix) -> Square = Square::Dense;
    let _: fn(SparseMatrix) -> Square = Square::Sparse;
    let _: fn(Rule) -> Square = Square::Rule;
    let _: fn(&Square) -> usize = Square::size;
    let _: fn(&Square, usize, usize) -> i64 = Square::get;
}

fn pin_field<'a>() {
    implements!(Field<'_>: Send + Sync);
    let _: fn(&mut Search<'a>, &[usize]) -> Option<Field<'a>> = Field::new;
    let _: fn(&mut Field<'a>, &mut Search<'a>, &[usize]) -> bool = Field::reset;
    let _: for<'s> fn(&'s Field<'a>) -> &'s [usize] = Field::permutation;
    let _: for<'s> fn(&'s Field<'a>) -> &'s [usize] = Field::occupants;
    let _: fn(&Field<'a>) -> i64 = Field::cost;
    let _: fn(&Field<'a>, usize, usize) -> i64 = Field::delta;
    let _: fn(&Field<'a>, usize, usize, usize) -> i64 = Field::cycle_delta;
    let _: fn(&Field<'a>, usize, usize, &[i64]) -> Option<Swap> = Field::next_swap_below;
    let _: fn(&mut Field<'a>, usize, usize) = Field::swap;
}

fn pin_swap(value: &Swap) {
    implements!(Swap: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: &usize = &value.first;
    let _: &usize = &value.second;
    let _: &i64 = &value.delta;
}

fn pin_swap_table<'a>() {
    implements!(SwapTable<'_>: Send + Sync);
    let _: fn(&mut Search<'a>, &[usize]) -> Option<SwapTable<'a>> = SwapTable::new;
    let _: fn(&mut SwapTable<'a>, &mut Search<'a>, &[usize]) -> bool = SwapTable::reset;
    let _: for<'s> fn(&'s SwapTable<'a>) -> &'s [usize] = SwapTable::permutation;
    let _: for<'s> fn(&'s SwapTable<'a>) -> &'s [usize] = SwapTable::occupants;
    let _: fn(&SwapTable<'a>) -> i64 = SwapTable::cost;
    let _: fn(&SwapTable<'a>, usize, usize) -> i64 = SwapTable::delta;
    let _: fn(&SwapTable<'a>) -> Option<Swap> = SwapTable::best_swap;
    let _: fn(&SwapTable<'a>, i64) -> Option<Swap> = SwapTable::best_swap_aspiring;
    let _: fn(&SwapTable<'a>) -> Option<Swap> = SwapTable::first_improving_swap;
    let _: fn(&mut SwapTable<'a>, usize, usize) = SwapTable::swap;
    let _: fn(&mut SwapTable<'a>, usize, usize, u64) = SwapTable::swap_and_ban;
    let _: fn(&mut SwapTable<'a>, usize, usize, u64) = SwapTable::ban;
    let _: fn(&mut SwapTable<'a>, bool) = SwapTable::end_bans_on_move;
}

fn pin_swap_table_banned_swaps<'s, 'a>(
    this: &'s SwapTable<'a>,
) -> impl ExactSizeIterator<Item = Swap> {
    SwapTable::banned_swaps(this)
}

fn pin_walker<'a>() {
    implements!(Walker<'_>: Clone + Send + Sync);
    let _: fn(&'a Problem<'a>, &[usize]) -> Walker<'a> = Walker::new;
    let _: for<'s> fn(&'s Walker<'a>) -> &'s [usize] = Walker::permutation;
    let _: for<'s> fn(&'s Walker<'a>) -> &'s [usize] = Walker::occupants;
    let _: fn(&Walker<'a>) -> i64 = Walker::cost;
    let _: fn(&Walker<'a>, usize, usize) -> i64 = Walker::delta;
    let _: fn(&mut Walker<'a>, usize, usize) -> i64 = Walker::swap;
    let _: fn(&mut Walker<'a>, usize, usize, i64) = Walker::swap_priced;
}

fn pin_problem<'a>() {
    implements!(Problem<'_>: Send + Sync);
    let _: fn(&'a Instance) -> Problem<'a> = Problem::new;
    let _: fn(&Problem<'a>) -> usize = Problem::size;
    let _: fn(&Problem<'a>) -> u64 = Problem::swap_count;
    let _: fn(&Problem<'a>, &[usize]) -> i64 = Problem::cost;
    let _: fn(&Problem<'a>, usize, usize) -> i64 = Problem::flow;
    let _: fn(&Problem<'a>, usize, usize) -> i64 = Problem::distance;
    let _: fn(&Problem<'a>, usize, usize) -> i64 = Problem::placement_cost;
    let _: fn(&Problem<'a>, usize) -> usize = Problem::facility_class;
    let _: fn(&Problem<'a>, usize) -> usize = Problem::location_class;
    let _: fn(&Problem<'a>, &[usize], usize, usize) -> bool = Problem::is_idle_swap;
}

fn pin_algorithm<T: Algorithm>() {
    let _: fn(&T, &mut Search<'_>) = T::run;
    let _: fn(&T) -> Result<(), Error> = T::validate;
    let _: fn(&T, usize) -> Limits = T::default_limits;
    let _: fn(&T) -> bool = T::shares_threads;
    let _: fn(&T) -> bool = T::is_role_blind;
}

fn pin_cancellation() {
    implements!(Cancellation: Clone + Debug + Default + Send + Sync);
    let _: fn(&Cancellation) = Cancellation::cancel;
    let _: fn(&Cancellation) -> bool = Cancellation::is_cancelled;
}

fn pin_improvement(value: &Improvement) {
    implements!(Improvement: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: &i64 = &value.cost;
    let _: &Duration = &value.elapsed;
    let _: &u64 = &value.iterations;
    let _: &u64 = &value.evaluations;
}

fn pin_limits(value: &Limits) {
    implements!(Limits: Clone + Copy + Debug + Default + Eq + PartialEq + Send + Sync);
    let _: &Option<Duration> = &value.time_limit;
    let _: &Option<u64> = &value.max_iterations;
    let _: &Option<u64> = &value.max_evaluations;
    let _: &Option<i64> = &value.target;
    let _: &Option<Duration> = &value.max_idle_time;
    let _: &Option<u64> = &value.max_idle_iterations;
    let _: &Option<Duration> = &value.time_cap;
    let _: &bool = &value.keep_own_rule;
    let _: fn(Limits, Duration) -> Limits = Limits::time_limit;
    let _: fn(Limits, u64) -> Limits = Limits::max_iterations;
    let _: fn(Limits, u64) -> Limits = Limits::max_evaluations;
    let _: fn(Limits, i64) -> Limits = Limits::target;
    let _: fn(Limits, Duration) -> Limits = Limits::max_idle_time;
    let _: fn(Limits, u64) -> Limits = Limits::max_idle_iterations;
    let _: fn(Limits, Duration) -> Limits = Limits::time_cap;
    let _: fn(Limits, bool) -> Limits = Limits::keep_own_rule;
    let _: fn(&Limits) -> bool = Limits::is_budget;
}

fn pin_outcome(value: &Outcome) {
    implements!(Outcome: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: &Vec<usize> = &value.permutation;
    let _: &i64 = &value.cost;
    let _: &bool = &value.is_optimal;
    let _: &Option<i64> = &value.bound;
    let _: &u64 = &value.iterations;
    let _: &u64 = &value.evaluations;
    let _: &Duration = &value.elapsed;
    let _: &Duration = &value.time_to_best;
    let _: &StopReason = &value.stop_reason;
    let _: &String = &value.kernel;
    let _: &Vec<Stage> = &value.stages;
}

fn pin_parameters<T: Parameters>() {
    let _: &'static str = T::NAME;
    let _: &'static str = T::SOURCE;
    let _: &'static str = T::DESCRIPTION;
    let _: &'static [(&'static str, &'static str)] = T::FIELDS;
    let _: fn(&T) -> Result<(), Error> = T::check_ranges;
}

fn pin_search<'a>() {
    implements!(Search<'_>: Send + Sync);
    let _: fn(&Search<'a>) -> usize = Search::threads;
    let _: fn(&Search<'a>) -> &'a Problem<'a> = Search::problem;
    let _: for<'s> fn(&'s mut Search<'a>) -> &'s mut Random = Search::random;
    let _: fn(&Search<'a>) -> Option<&'a [usize]> = Search::start;
    let _: fn(&mut Search<'a>) -> Vec<usize> = Search::random_permutation;
    let _: fn(&mut Search<'a>) -> Vec<usize> = Search::start_or_random;
    let _: fn(&Search<'a>) -> bool = Search::has_budget;
    let _: fn(&mut Search<'a>) -> bool = Search::next_iteration;
    let _: fn(&mut Search<'a>, u64) -> bool = Search::spend;
    let _: fn(&mut Search<'a>, u64) -> bool = Search::next_iteration_spending;
    let _: fn(&mut Search<'a>) -> bool = Search::should_stop;
    let _: fn(&Search<'a>) -> Option<f64> = Search::progress;
    let _: fn(&Search<'a>) -> u64 = Search::iterations;
    let _: fn(&Search<'a>) -> u64 = Search::evaluations;
    let _: fn(&Search<'a>) -> i64 = Search::best_cost;
    let _: fn(&mut Search<'a>, &[usize], i64) -> bool = Search::offer;
}

fn pin_search_in_parallel<'a>(this: &mut Search<'a>, work: impl Fn(&mut Search<'a>) + Sync) {
    Search::in_parallel(this, work)
}

fn pin_search_map<'a, Item: Sync, Output: Send>(
    this: &mut Search<'a>,
    items: &[Item],
    work: impl Fn(&mut Search<'a>, &Item) -> Output + Sync,
) -> Vec<Output> {
    Search::map(this, items, work)
}

fn pin_solver<'a>() {
    implements!(Solver<'_>: Clone + Send + Sync);
    let _: fn(&'a Instance) -> Solver<'a> = Solver::new;
    let _: fn(Solver<'a>, u64) -> Solver<'a> = Solver::seed;
    let _: fn(Solver<'a>, usize) -> Solver<'a> = Solver::threads;
    let _: fn(Solver<'a>, Limits) -> Solver<'a> = Solver::limits;
    let _: fn(Solver<'a>, &'a [usize]) -> Solver<'a> = Solver::start;
    let _: fn(Solver<'a>, &'a (dyn Fn(Improvement) + Sync)) -> Solver<'a> = Solver::observer;
    let _: fn(Solver<'a>, Cancellation) -> Solver<'a> = Solver::cancellation;
    let _: fn(&Solver<'a>, &dyn Algorithm) -> Result<Outcome, Error> = Solver::solve;
}

fn pin_stage(value: &Stage) {
    implements!(Stage: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: &&'static str = &value.algorithm;
    let _: &String = &value.reason;
    let _: &Option<i64> = &value.cost;
    let _: &u64 = &value.iterations;
    let _: &Duration = &value.elapsed;
}

fn pin_stop_reason() {
    implements!(StopReason: Clone + Copy + Debug + DeserializeOwned + Display + Eq + Hash);
    implements!(StopReason: PartialEq + Send + Serialize + Sync);
    let _: StopReason = StopReason::Completed;
    let _: StopReason = StopReason::TimeLimit;
    let _: StopReason = StopReason::MaxIterations;
    let _: StopReason = StopReason::MaxEvaluations;
    let _: StopReason = StopReason::Target;
    let _: StopReason = StopReason::Cancelled;
    let _: StopReason = StopReason::NoGain;
}

fn pin_solution(value: &Solution) {
    implements!(Solution: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: &Vec<usize> = &value.permutation;
    let _: &i64 = &value.cost;
    let _: fn(&Solution, &Solution) -> usize = Solution::distance_to;
}

fn pin_solution_new(permutation: impl Into<Vec<usize>>, cost: i64) -> Solution {
    Solution::new(permutation, cost)
}

fn pin_functions_and_constants() {
    let _: i64 = MAX_COST;
    let _: usize = MAX_SIZE;
    let _: usize = MAX_SPARSE_SIZE;
    implements!(Random: Clone + Debug + qap_core::rand::Rng + qap_core::rand::SeedableRng);
    let _: fn(&[usize]) -> Vec<usize> = inverse;
}
