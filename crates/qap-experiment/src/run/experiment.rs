//! A config with its instances loaded, and the making of one run.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use qap_catalog::Store;
use qap_core::{Algorithm, Cancellation, Improvement, Instance, Solver, qaplib};

use super::{Shard, Task, Workload, cpu_name};
use crate::store::{AlgorithmEntry, FORMAT, Manifest, Setup};
use crate::{Config, Contender, Error, InstanceInfo, InstanceSource, Run, Target, TracePoint};

/// A config that has been checked in full, with its instances in memory.
#[derive(Debug, Clone)]
pub struct Experiment {
    pub(super) manifest: Manifest,
    instances: Vec<Instance>,
    contenders: Vec<Contender>,
    warnings: Vec<String>,
}

impl Experiment {
    /// Loads the instances, those without a path from `store`, and works out every budget.
    ///
    /// # Errors
    /// An [`Error::Config`] if an instance is not to be had, or a budget is out of range for one.
    pub fn new(config: &Config, store: &Store) -> Result<Self, Error> {
        Self::load(config, store).map_err(|error| error.in_config(config.path.as_deref()))
    }

    fn load(config: &Config, store: &Store) -> Result<Self, Error> {
        refuse_absent(&config.instances, store)?;
        let (mut instances, mut infos, mut warnings) = (vec![], vec![], vec![]);
        for source in &config.instances {
            let name = source.name.clone();
            let instance = match &source.path {
                Some(path) => qaplib::read_instance(path).map_err(Error::config),
                None => store.load(&name).map_err(Error::config),
            };
            let instance = instance.map_err(|error| error.at(source.line))?;
            let checksum = qap_catalog::checksum(&instance);
            let entry = qap_catalog::entries().iter().find(|entry| entry.sha256 == checksum);
            let best_known = source.best_known.or(entry.map(|entry| entry.best_known));
            if entry.is_none() && qap_catalog::entry(&name).is_some() {
                warnings.push(format!("{name} differs from the catalogue's instance of that name"));
            }
            let mut targets = config.algorithms.iter().filter_map(|it| it.on(&name).1.target);
            if best_known.is_none() && targets.any(|it| !matches!(it, Target::Cost(_))) {
                warnings.push(format!(
                    "{name} has no best-known cost, so its runs have no target; you can give one \
                     under `[best_known]`"
                ));
            }
            infos.push(InstanceInfo { name, size: instance.facilities(), checksum, best_known });
            instances.push(instance);
        }
        let entries = config.algorithms.iter().map(|contender| plan(contender, &infos));
        let algorithms = entries.collect::<Result<_, _>>()?;
        let manifest = Manifest {
            format: FORMAT,
            seed: config.seed,
            runs: config.runs,
            instances: infos,
            algorithms,
        };
        manifest.check()?;
        Ok(Self { manifest, instances, contenders: config.algorithms.clone(), warnings })
    }

    /// What is allowed, but may not be what the config's author meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The work of a shard on so many jobs, if nothing is stored yet.
    ///
    /// # Errors
    /// None that [`new`](Self::new) has not found.
    pub fn workload(&self, shard: Shard, jobs: usize) -> Result<Workload, Error> {
        Workload::new(self, &self.tasks(shard).collect::<Vec<_>>(), 0, jobs.max(1))
    }

    /// The runs are dealt out like cards, so that each shard gets its part of every instance.
    pub(super) fn tasks(&self, shard: Shard) -> impl Iterator<Item = Task> {
        let runs = |pair| (1..=self.manifest.runs).map(move |run| Task { pair, run });
        self.manifest.pairs().flat_map(runs).skip(shard.index() - 1).step_by(shard.count())
    }

    fn algorithm(&self, (instance, algorithm): (usize, usize)) -> &dyn Algorithm {
        self.contenders[algorithm].on(&self.manifest.instances[instance].name).0.algorithm()
    }

    /// The longest that a run of a pair may take, if any rule limits its time.
    pub(super) fn longest_time(&self, pair: (usize, usize)) -> Result<Option<Duration>, Error> {
        let limits = self.manifest.limits(pair)?.for_solver();
        let size = self.instances[pair.0].facilities();
        let own = self.algorithm(pair).default_limits(size).time_limit;
        let times = [limits.time_limit, limits.time_cap, own.filter(|_| !limits.is_budget())];
        Ok(times.into_iter().flatten().min())
    }

    pub(super) fn execute(&self, task: Task, cancellation: &Cancellation) -> Result<Run, Error> {
        let Task { pair, run } = task;
        let (info, entry) = (&self.manifest.instances[pair.0], &self.manifest.algorithms[pair.1]);
        let (seed, limits) = (self.manifest.seed(pair, run), self.manifest.limits(pair)?);
        let trace = Mutex::new(Vec::new());
        let observer = |Improvement { cost, elapsed, iterations, evaluations, .. }| {
            let point = TracePoint { seconds: seconds(elapsed), iterations, evaluations, cost };
            trace.lock().unwrap_or_else(PoisonError::into_inner).push(point);
        };
        let outcome = Solver::new(&self.instances[pair.0])
            .seed(seed)
            .limits(limits.for_solver())
            .observer(&observer)
            .cancellation(cancellation.clone())
            .solve(self.algorithm(pair))?;
        let trace = trace.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(offered) = trace.last().filter(|point| point.cost != outcome.cost) {
            return Err(Error::config(format!(
                "`{}` offered the cost {} for a solution of {} that costs {} (seed {seed}); that \
                 is a fault in the algorithm",
                entry.label, offered.cost, info.name, outcome.cost
            )));
        }
        Ok(Run {
            format: FORMAT,
            instance: info.name.clone(),
            algorithm: entry.label.clone(),
            run,
            seed,
            cost: outcome.cost,
            permutation: outcome.permutation,
            iterations: outcome.iterations,
            evaluations: outcome.evaluations,
            seconds: seconds(outcome.elapsed),
            seconds_to_best: seconds(outcome.time_to_best),
            stop_reason: outcome.stop_reason,
            checksum: info.checksum.clone(),
            algorithm_name: entry.name.clone(),
            parameters: self.manifest.setup(pair).parameters.clone(),
            limits,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            cpu: cpu_name().to_owned(),
            kernel: outcome.kernel,
            trace,
        })
    }
}

fn plan(contender: &Contender, instances: &[InstanceInfo]) -> Result<AlgorithmEntry, Error> {
    let (label, name) = (contender.label.clone(), contender.algorithm.name().to_owned());
    if let Some(other) =
        contender.overrides.iter().map(|it| it.algorithm.name()).find(|it| *it != name)
    {
        return Err(Error::config(format!(
            "`{label}` is {name}, and cannot be {other} on some instances"
        )));
    }
    let usual = Setup::new((&contender.algorithm, &contender.stop));
    let setups = instances.iter().map(|it| (it.name.clone(), Setup::new(contender.on(&it.name))));
    let special = setups.filter(|(_, setup)| *setup != usual).collect();
    Ok(AlgorithmEntry { label, name, usual, special, treatment: contender.treatment.clone() })
}

/// Unlike `as_secs_f64`, this always prints with at most nine decimals.
fn seconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e9
}

/// Names every absent instance at once, so that one command can fetch them.
fn refuse_absent(sources: &[InstanceSource], store: &Store) -> Result<(), Error> {
    let is_absent = |source: &&InstanceSource| {
        source.path.is_none() && qap_catalog::entry(&source.name).is_some_and(|it| !store.has(it))
    };
    let absent: Vec<_> = sources.iter().filter(is_absent).collect();
    let Some(first) = absent.first() else { return Ok(()) };
    let names = absent.iter().map(|source| &*source.name).collect::<Vec<_>>().join(" ");
    let problem = format!(
        "instances are not on this computer; run `qap instances fetch {names}`, or \
         `qap instances import FOLDER` if you have a copy"
    );
    Err(Error::config(problem).at(first.line))
}
