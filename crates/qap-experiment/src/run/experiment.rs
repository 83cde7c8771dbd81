//! A config that has been checked against its instances.

use std::time::Duration;

use qap_catalog::Store;
use qap_core::Algorithm;

use super::instances::Instances;
use super::{Shard, Task, Workload};
use crate::analysis::power;
use crate::outside::{Origin, Program};
use crate::store::{AlgorithmEntry, FORMAT, Manifest, Setup};
use crate::{Config, Contender, Error, InstanceInfo, Target};

/// A config that has been checked in full, against every instance.
#[derive(Debug, Clone)]
pub struct Experiment {
    pub(super) manifest: Manifest,
    pub(super) instances: Instances,
    pub(super) contenders: Vec<Contender>,
    warnings: Vec<String>,
}

impl Experiment {
    /// Loads the instances, those without a path from `store`, and works out every budget.
    ///
    /// # Errors
    /// An [`Error::Config`] if an instance is not to be had, an algorithm does not support one, or
    /// a budget is out of range for one.
    pub fn new(config: &Config, store: &Store) -> Result<Self, Error> {
        Self::load(config, store).map_err(|error| error.in_config(config.path.as_deref()))
    }

    fn load(config: &Config, store: &Store) -> Result<Self, Error> {
        let mut instances = Instances::new(&config.instances, store)?;
        let (mut infos, mut warnings) = (vec![], vec![]);
        for source in &config.instances {
            let (name, instance) = (source.name.clone(), instances.read(source)?);
            for contender in &config.algorithms {
                let (configured, _) = contender.on(&name);
                configured.algorithm().supports(&instance).map_err(|error| {
                    Error::config(format!("`{}` on {name}: {error}", contender.label))
                })?;
                if let Origin::Import(import) = &contender.origin {
                    (1..=import.count(&name))
                        .try_for_each(|run| import.run(&instance, &name, run).map(drop))?;
                }
            }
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
            instances.push(source, instance);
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
        for (index, contender) in config.algorithms.iter().enumerate() {
            warnings.extend(check_outsider(contender, index, &manifest)?);
        }
        if !config.algorithms.iter().any(Contender::has_levels) {
            warnings.extend(power::of_design(&manifest));
        }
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
        let runs = |pair| (1..=self.manifest.runs_of(pair)).map(move |run| Task { pair, run });
        self.manifest.pairs().flat_map(runs).skip(shard.index() - 1).step_by(shard.count())
    }

    pub(super) fn algorithm(&self, (instance, algorithm): (usize, usize)) -> &dyn Algorithm {
        self.contenders[algorithm].on(&self.manifest.instances[instance].name).0.algorithm()
    }

    /// The longest that a run of a pair may take, if any rule limits its time.
    pub(super) fn longest_time(&self, pair: (usize, usize)) -> Result<Option<Duration>, Error> {
        let (limits, parameters) =
            (self.manifest.limits(pair)?, &self.manifest.setup(pair).parameters);
        match &self.contenders[pair.1].origin {
            Origin::Program(folder) => {
                return Ok(Some(Program::new(parameters, folder, limits)?.deadline()));
            }
            Origin::Import(_) => return Ok(Some(Duration::ZERO)),
            Origin::Registry => {}
        }
        let (limits, size) = (limits.for_solver(), self.manifest.instances[pair.0].size);
        let own = self.algorithm(pair).default_limits(size).time_limit;
        let times = [limits.time_limit, limits.time_cap, own.filter(|_| !limits.is_budget())];
        Ok(times.into_iter().flatten().min())
    }
}

/// Refuses a program that cannot be run, and returns the warnings about a program or an import.
fn check_outsider(
    contender: &Contender,
    index: usize,
    manifest: &Manifest,
) -> Result<Vec<String>, Error> {
    let (names, label) =
        (Vec::from_iter(manifest.instances.iter().map(|it| &*it.name)), &contender.label);
    let folder = match &contender.origin {
        Origin::Registry => return Ok(vec![]),
        Origin::Import(import) => return Ok(import.warnings(&names)),
        Origin::Program(folder) => folder,
    };
    let mut warning = None;
    for (instance, name) in names.iter().enumerate() {
        let limits = manifest.limits((instance, index))?;
        let program = Program::new(&manifest.setup((instance, index)).parameters, folder, limits)?;
        program.record_inputs();
        program
            .check()
            .map_err(|problem| Error::config(format!("`{label}` on {name} {problem}")))?;
        if limits.time_limit.or(limits.time_cap).is_none() {
            let longest = qap::duration::show(program.deadline().as_secs_f64());
            warning = Some(format!(
                "`{label}` has no `time_limit` or `time_cap`, so a run that hangs is ended only after {longest}"
            ));
        }
    }
    Ok(Vec::from_iter(warning))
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
    let imported = match &contender.origin {
        Origin::Import(import) => {
            Some(instances.iter().map(|it| (it.name.clone(), import.count(&it.name))).collect())
        }
        _ => None,
    };
    Ok(AlgorithmEntry {
        label,
        name,
        usual,
        special,
        treatment: contender.treatment.clone(),
        imported,
    })
}
