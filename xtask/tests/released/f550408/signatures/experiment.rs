//! The public items of `qap-experiment`.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use qap::{Configured, ParameterInfo, Settings};
use qap_catalog::Store;
use qap_core::{Algorithm, Cancellation, Parameters, StopReason};
use qap_experiment::plot::{
    convergence, convergence_by_evaluations, cost_profile, critical_difference, gaps, interaction,
    time_profile, time_to_target,
};
use qap_experiment::stats::{
    Anova, Effect, Test, friedman, holm, one_way_anova, rank_sum, wilcoxon,
};
use qap_experiment::{
    AlgorithmInfo, Budget, Comparison, Config, Contender, Error, Experiment, Factor, Failure,
    InstanceInfo, InstanceSource, Missing, Override, PairTest, Progress, Registry, Results, Run,
    RunLimits, Runner, Shard, Standing, Stop, Summary, Table, Target, TracePoint, Tuning, Workload,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn pin_anova(value: &Anova) {
    implements!(Anova: Clone + Debug + PartialEq + Send + Sync);
    let _: &Vec<Effect> = &value.effects;
    let _: &Effect = &value.residual;
    let _: fn(&Anova, &str) -> Table = Anova::table;
}

fn pin_effect(value: &Effect) {
    implements!(Effect: Clone + Debug + PartialEq + Send + Sync);
    let _: &String = &value.name;
    let _: &usize = &value.degrees_of_freedom;
    let _: &f64 = &value.sum_of_squares;
    let _: &Option<Test> = &value.test;
}

fn pin_test(value: &Test) {
    implements!(Test: Clone + Copy + Debug + PartialEq + Send + Sync);
    let _: &f64 = &value.statistic;
    let _: &f64 = &value.p_value;
}

fn pin_comparison(value: &Comparison) {
    implements!(Comparison: Clone + Debug + PartialEq + Send + Sync);
    let _: &Vec<String> = &value.instances;
    let _: &Vec<Standing> = &value.ranking;
    let _: &Option<Anova> = &value.anova;
    let _: &Option<Anova> = &value.blocked_anova;
    let _: &Option<Test> = &value.friedman;
    let _: &Vec<PairTest> = &value.pairs;
    let _: fn(&Comparison) -> Table = Comparison::ranking_table;
    let _: fn(&Comparison) -> Table = Comparison::pairs_table;
}

fn pin_factor(value: &Factor) {
    implements!(Factor: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: &String = &value.key;
    let _: &Vec<String> = &value.levels;
}

fn pin_pair_test(value: &PairTest) {
    implements!(PairTest: Clone + Debug + PartialEq + Send + Sync);
    let _: &String = &value.first;
    let _: &String = &value.second;
    let _: &usize = &value.wins;
    let _: &usize = &value.losses;
    let _: &Test = &value.test;
    let _: &f64 = &value.holm_p_value;
    let _: &f64 = &value.effect;
}

fn pin_standing(value: &Standing) {
    implements!(Standing: Clone + Debug + PartialEq + Send + Sync);
    let _: &String = &value.algorithm;
    let _: &f64 = &value.mean_rank;
    let _: &Option<f64> = &value.mean_gap;
    let _: &Option<[f64; 2]> = &value.mean_gap_interval;
    let _: &f64 = &value.mean_seconds;
    let _: &usize = &value.runs;
    let _: &usize = &value.hits;
    let _: &usize = &value.capped;
    let _: &usize = &value.failed;
}

fn pin_summary(value: &Summary) {
    implements!(Summary: Clone + Debug + PartialEq + Send + Sync);
    let _: &String = &value.instance;
    let _: &usize = &value.size;
    let _: &String = &value.algorithm;
    let _: &Option<i64> = &value.best_known;
    let _: &i64 = &value.reference;
    let _: &usize = &value.runs;
    let _: &i64 = &value.best_cost;
    let _: &f64 = &value.mean_cost;
    let _: &i64 = &value.worst_cost;
    let _: &Option<f64> = &value.best_gap;
    let _: &Option<f64> = &value.mean_gap;
    let _: &Option<f64> = &value.worst_gap;
    let _: &Option<f64> = &value.gap_deviation;
    let _: &Option<[f64; 2]> = &value.mean_gap_interval;
    let _: &usize = &value.hits;
    let _: &Option<f64> = &value.expected_time_to_target;
    let _: &f64 = &value.mean_seconds;
    let _: &usize = &value.capped;
    let _: &usize = &value.failed;
}

fn pin_tuning(value: &Tuning) {
    implements!(Tuning: Clone + Debug + PartialEq + Send + Sync);
    let _: &String = &value.algorithm;
    let _: &Vec<Factor> = &value.factors;
    let _: &Vec<String> = &value.instances;
    let _: &usize = &value.replicates;
    let _: &Option<Anova> = &value.anova;
    let _: &Settings = &value.best;
    let _: &f64 = &value.best_response;
    let _: &String = &value.best_toml;
    let _: fn(&Tuning) -> &'static str = Tuning::response;
    let _: fn(&Tuning) -> Option<Table> = Tuning::anova_table;
}

fn pin_budget() {
    implements!(Budget: Clone + Debug + DeserializeOwned + Display + FromStr + PartialEq + Send);
    implements!(Budget: Serialize + Sync + TryFrom<String>);
    let _: fn(&Budget, usize) -> Result<u64, Error> = Budget::count;
    let _: fn(&Budget, usize) -> Result<Duration, Error> = Budget::time;
    implements!(String: From<Budget>);
}

fn pin_config(value: &Config) {
    implements!(Config: Clone + Debug + Send + Sync);
    let _: &Vec<InstanceSource> = &value.instances;
    let _: &Vec<Contender> = &value.algorithms;
    let _: &u32 = &value.runs;
    let _: &u64 = &value.seed;
    let _: fn(&str, &Registry) -> Result<Config, Error> = Config::parse;
}

fn pin_config_read(path: impl AsRef<Path>, registry: &Registry) -> Result<Config, Error> {
    Config::read(path, registry)
}

fn pin_contender(value: &Contender) {
    implements!(Contender: Clone + Debug + Send + Sync);
    let _: &String = &value.label;
    let _: &Configured = &value.algorithm;
    let _: &Stop = &value.stop;
    let _: &Vec<Override> = &value.overrides;
    let _: for<'s> fn(&'s Contender, &str) -> (&'s Configured, &'s Stop) = Contender::on;
    let _: fn(&Contender) -> bool = Contender::has_levels;
}

fn pin_contender_new(label: impl Into<String>, algorithm: Configured) -> Contender {
    Contender::new(label, algorithm)
}

fn pin_instance_source(value: &InstanceSource) {
    implements!(InstanceSource: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: &String = &value.name;
    let _: &Option<PathBuf> = &value.path;
    let _: &Option<i64> = &value.best_known;
}

fn pin_instance_source_new(name: impl Into<String>) -> InstanceSource {
    InstanceSource::new(name)
}

fn pin_override(value: &Override) {
    implements!(Override: Clone + Debug + Send + Sync);
    let _: &Vec<String> = &value.instances;
    let _: &Configured = &value.algorithm;
    let _: &Stop = &value.stop;
    let _: fn(Vec<String>, Configured, Stop) -> Override = Override::new;
}

fn pin_stop(value: &Stop) {
    implements!(Stop: Clone + Debug + Default + DeserializeOwned + PartialEq + Send + Serialize);
    implements!(Stop: Sync);
    let _: &Option<Budget> = &value.time_limit;
    let _: &Option<Budget> = &value.max_iterations;
    let _: &Option<Budget> = &value.max_evaluations;
    let _: &Option<Budget> = &value.max_idle_time;
    let _: &Option<Budget> = &value.max_idle_iterations;
    let _: &Option<Target> = &value.target;
    let _: &Option<Budget> = &value.time_cap;
    let _: &bool = &value.keep_own_rule;
}

fn pin_target() {
    implements!(Target: Clone + Copy + Debug + DeserializeOwned + Display + FromStr + PartialEq);
    implements!(Target: Send + Serialize + Sync + TryFrom<String>);
    let _: fn(i64) -> Target = Target::Cost;
    let _: Target = Target::BestKnown;
    let _: fn(f64) -> Target = Target::WithinPercent;
    implements!(String: From<Target>);
}

fn pin_error(value: &Error) {
    implements!(Error: Clone + Debug + Display + Eq + From<qap::Error> + From<qap_core::Error>);
    implements!(Error: PartialEq + Send + Sync + std::error::Error);
    if let Error::UnknownAlgorithm { name, hint, .. } = value {
        let _: &String = name;
        let _: &String = hint;
    }
    if let Error::Parameter { algorithm, key, problem, .. } = value {
        let _: &String = algorithm;
        let _: &String = key;
        let _: &String = problem;
    }
    if let Error::Config { path, line, problem, .. } = value {
        let _: &Option<PathBuf> = path;
        let _: &Option<usize> = line;
        let _: &String = problem;
    }
    if let Error::Results { path, problem, .. } = value {
        let _: &PathBuf = path;
        let _: &String = problem;
    }
    let _: fn(qap_core::Error) -> Error = Error::Core;
}

fn pin_algorithm_info() {
    implements!(AlgorithmInfo: Clone + Copy + Debug + Send + Sync);
    let _: fn(&AlgorithmInfo) -> &'static str = AlgorithmInfo::name;
    let _: fn(&AlgorithmInfo) -> &'static str = AlgorithmInfo::source;
    let _: fn(&AlgorithmInfo) -> String = AlgorithmInfo::summary;
    let _: fn(&AlgorithmInfo) -> String = AlgorithmInfo::description;
    let _: fn(&AlgorithmInfo) -> Vec<ParameterInfo> = AlgorithmInfo::parameters;
    let _: fn(&AlgorithmInfo, &Settings) -> Result<Configured, Error> = AlgorithmInfo::configure;
}

fn pin_algorithm_info_configure_from_text(
    this: &AlgorithmInfo,
    settings: impl IntoIterator<Item: AsRef<str>>,
) -> Result<Configured, Error> {
    AlgorithmInfo::configure_from_text(this, settings)
}

fn pin_registry() {
    implements!(Registry: Clone + Debug + Default + From<qap::Registry> + Send + Sync);
    let _: &'static str = Registry::DEFAULT_ALGORITHM;
    let _: fn(&Registry) -> &[AlgorithmInfo] = Registry::algorithms;
    let _: fn(&Registry, &str) -> Result<AlgorithmInfo, Error> = Registry::find;
}

fn pin_registry_register<A: Algorithm + Parameters + 'static>(
    this: &mut Registry,
) -> &mut Registry {
    Registry::register::<A>(this)
}

fn pin_experiment() {
    implements!(Experiment: Clone + Debug + Send + Sync);
    let _: fn(&Config, &Store) -> Result<Experiment, Error> = Experiment::new;
    let _: fn(&Experiment) -> &[String] = Experiment::warnings;
    let _: fn(&Experiment, Shard, usize) -> Result<Workload, Error> = Experiment::workload;
}

fn pin_progress(value: &Progress) {
    implements!(Progress: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: &usize = &value.total;
    let _: &usize = &value.done;
    let _: &usize = &value.resumed;
}

fn pin_runner<'a>() {
    implements!(Runner<'_>: Clone + Send + Sync);
    let _: fn(Runner<'a>, usize) -> Runner<'a> = Runner::jobs;
    let _: fn(Runner<'a>, Shard) -> Runner<'a> = Runner::shard;
    let _: fn(Runner<'a>, bool) -> Runner<'a> = Runner::retry_failed;
    let _: fn(Runner<'a>, Cancellation) -> Runner<'a> = Runner::cancellation;
    let _: fn(Runner<'a>, &'a (dyn Fn(Progress) + Sync)) -> Runner<'a> = Runner::observer;
    let _: fn(&Runner<'a>) -> Result<Workload, Error> = Runner::workload;
    let _: fn(&Runner<'a>) -> Result<Progress, Error> = Runner::prepare;
    let _: fn(&Runner<'a>) -> Result<Progress, Error> = Runner::run;
}

fn pin_runner_new<'a>(experiment: &'a Experiment, folder: impl Into<PathBuf>) -> Runner<'a> {
    Runner::new(experiment, folder)
}

fn pin_shard() {
    implements!(Shard: Clone + Copy + Debug + Default + Display + Eq + FromStr + PartialEq);
    implements!(Shard: Send + Sync);
    let _: fn(usize, usize) -> Option<Shard> = Shard::new;
    let _: fn(Shard) -> usize = Shard::index;
    let _: fn(Shard) -> usize = Shard::count;
}

fn pin_workload(value: &Workload) {
    implements!(Workload: Clone + Debug + Display + Send + Sync);
    let _: &usize = &value.pending;
    let _: &usize = &value.stored;
    let _: &usize = &value.untimed;
    let _: &f64 = &value.total_seconds;
    let _: &f64 = &value.longest_seconds;
}

fn pin_failure(value: &Failure) {
    implements!(Failure: Clone + Debug + DeserializeOwned + Display + PartialEq + Send);
    implements!(Failure: Serialize + Sync);
    let _: &String = &value.instance;
    let _: &String = &value.algorithm;
    let _: &u32 = &value.run;
    let _: &u64 = &value.seed;
    let _: &f64 = &value.seconds;
    let _: &String = &value.cause;
}

fn pin_instance_info(value: &InstanceInfo) {
    implements!(InstanceInfo: Clone + Debug + DeserializeOwned + Eq + PartialEq + Send);
    implements!(InstanceInfo: Serialize + Sync);
    let _: &String = &value.name;
    let _: &usize = &value.size;
    let _: &String = &value.checksum;
    let _: &Option<i64> = &value.best_known;
}

fn pin_missing(value: &Missing) {
    implements!(Missing: Clone + Debug + Display + Eq + PartialEq + Send + Sync);
    let _: &String = &value.instance;
    let _: &String = &value.algorithm;
    let _: &Vec<RangeInclusive<u32>> = &value.runs;
}

fn pin_results() {
    implements!(Results: Clone + Debug + Send + Sync);
    let _: fn(&Results) -> Option<Comparison> = Results::comparison;
    let _: fn(&Results) -> Vec<Summary> = Results::summaries;
    let _: fn(&Results) -> Vec<Tuning> = Results::tunings;
    let _: fn(&Results) -> Table = Results::paper_table;
    let _: fn(&Results) -> Vec<String> = Results::caveats;
    let _: fn(&Results) -> Table = Results::summary_table;
    let _: fn(&Results) -> &[InstanceInfo] = Results::instances;
    let _: fn(&Results) -> Vec<&str> = Results::algorithms;
    let _: fn(&Results) -> &[String] = Results::warnings;
    let _: fn(&Results) -> Vec<Missing> = Results::missing;
}

fn pin_results_write_report(this: &Results, folder: impl AsRef<Path>) -> Result<(), Error> {
    Results::write_report(this, folder)
}

fn pin_results_read(folder: impl AsRef<Path>) -> Result<Results, Error> {
    Results::read(folder)
}

fn pin_results_runs(this: &Results) -> impl Iterator<Item = &Run> {
    Results::runs(this)
}

fn pin_results_failures(this: &Results) -> impl Iterator<Item = &Failure> {
    Results::failures(this)
}

fn pin_results_select(
    this: &Results,
    instance: impl Fn(&InstanceInfo) -> bool,
    algorithm: impl Fn(&str) -> bool,
) -> Results {
    Results::select(this, instance, algorithm)
}

fn pin_run(value: &Run) {
    implements!(Run: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: &String = &value.instance;
    let _: &String = &value.algorithm;
    let _: &u32 = &value.run;
    let _: &u64 = &value.seed;
    let _: &i64 = &value.cost;
    let _: &Vec<usize> = &value.permutation;
    let _: &u64 = &value.iterations;
    let _: &u64 = &value.evaluations;
    let _: &f64 = &value.seconds;
    let _: &f64 = &value.seconds_to_best;
    let _: &StopReason = &value.stop_reason;
    let _: &String = &value.checksum;
    let _: &String = &value.algorithm_name;
    let _: &Settings = &value.parameters;
    let _: &RunLimits = &value.limits;
    let _: &String = &value.version;
    let _: &String = &value.cpu;
    let _: &String = &value.kernel;
    let _: &Vec<TracePoint> = &value.trace;
    let _: &Option<f64> = &value.stated_cost;
    let _: &Option<usize> = &value.jobs;
    let _: &Option<usize> = &value.cores;
    let _: &Option<f64> = &value.cpu_seconds;
    let _: fn(&Run) -> bool = Run::is_capped;
    let _: fn(&Run, i64) -> Option<f64> = Run::seconds_to;
}

fn pin_run_limits(value: &RunLimits) {
    implements!(RunLimits: Clone + Copy + Debug + Default + DeserializeOwned + Display);
    implements!(RunLimits: PartialEq + Send + Serialize + Sync);
    let _: &Option<f64> = &value.time_limit;
    let _: &Option<u64> = &value.max_iterations;
    let _: &Option<u64> = &value.max_evaluations;
    let _: &Option<f64> = &value.max_idle_time;
    let _: &Option<u64> = &value.max_idle_iterations;
    let _: &Option<i64> = &value.target;
    let _: &Option<f64> = &value.time_cap;
    let _: &bool = &value.keep_own_rule;
}

fn pin_trace_point(value: &TracePoint) {
    implements!(TracePoint: Clone + Copy + Debug + DeserializeOwned + PartialEq + Send);
    implements!(TracePoint: Serialize + Sync);
    let _: &f64 = &value.seconds;
    let _: &u64 = &value.iterations;
    let _: &u64 = &value.evaluations;
    let _: &i64 = &value.cost;
}

fn pin_table() {
    implements!(Table: Clone + Debug + Display + PartialEq + Send + Sync);
    let _: fn(&Table) -> String = Table::to_latex;
    let _: fn(&Table) -> String = Table::to_markdown;
    let _: fn(&Table) -> String = Table::to_csv;
}

fn pin_functions_and_constants() {
    let _: fn(&Comparison) -> Option<String> = critical_difference;
    let _: fn(&Results) -> Option<String> = cost_profile;
    let _: fn(&Results) -> Option<String> = time_profile;
    let _: fn(&Results) -> Option<String> = convergence;
    let _: fn(&Results) -> Option<String> = convergence_by_evaluations;
    let _: fn(&Results) -> Option<String> = time_to_target;
    let _: fn(&Results) -> Option<String> = gaps;
    let _: fn(&Tuning, usize, usize) -> Option<String> = interaction;
    let _: fn(&[f64]) -> Vec<f64> = holm;
    let _: fn(&[f64], &[f64]) -> Option<Test> = rank_sum;
    let _: fn(&[f64], &[f64]) -> Option<Test> = wilcoxon;
}

fn pin_one_way_anova(factor: &str, groups: &[impl AsRef<[f64]>]) -> Option<Anova> {
    one_way_anova(factor, groups)
}

fn pin_friedman(samples: &[impl AsRef<[f64]>]) -> Option<Test> {
    friedman(samples)
}
