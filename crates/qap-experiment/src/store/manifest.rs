//! What an experiment plans, as it is stored beside the runs.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Unreadable, decode};
use crate::config::{MAX_RUNS, Treatment};
use crate::{Configured, Error, Failure, Run, RunLimits, Settings, Stop};

const MAX_TOTAL_RUNS: usize = 10_000_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format: u32,
    pub seed: u64,
    pub runs: u32,
    pub instances: Vec<InstanceInfo>,
    pub algorithms: Vec<AlgorithmEntry>,
}

/// An instance of an experiment.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InstanceInfo {
    /// Its name.
    pub name: String,
    /// The number of facilities.
    #[serde(rename = "n")]
    pub size: usize,
    /// Its [checksum](qap_catalog::checksum).
    pub checksum: String,
    /// The least cost known before the experiment.
    pub best_known: Option<i64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct AlgorithmEntry {
    pub label: String,
    pub name: String,
    #[serde(flatten)]
    pub usual: Setup,
    /// By instance, the setups that differ from the usual one.
    #[serde(default, rename = "for", skip_serializing_if = "BTreeMap::is_empty")]
    pub special: BTreeMap<String, Setup>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub treatment: Option<Treatment>,
    /// If its runs are imported, how many there are on each instance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub imported: Option<BTreeMap<String, u32>>,
}

/// How an algorithm is run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setup {
    pub parameters: Settings,
    /// The keys of the parameters that differ from their defaults.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changed: Vec<String>,
    pub stop: Stop,
}

impl Setup {
    pub fn new((algorithm, stop): (&Configured, &Stop)) -> Self {
        let (parameters, changed) = (algorithm.parameters().clone(), algorithm.changed().to_vec());
        Self { parameters, changed, stop: stop.clone() }
    }
}

impl Manifest {
    pub const FILE: &str = "experiment.json";

    pub fn parse(json: &[u8], path: &Path) -> Result<Self, Error> {
        let damaged = |problem: String| {
            let advice = "delete it and repeat `qap run`, which keeps every stored run";
            Error::results(path, format!("is damaged ({problem}); {advice}"))
        };
        let manifest: Self = decode(json).map_err(|unreadable| match unreadable {
            Unreadable::OtherFormat(problem) => Error::results(path, problem),
            Unreadable::Damaged(problem) => damaged(problem),
        })?;
        manifest.check().map_err(|error| damaged(error.to_string()))?;
        Ok(manifest)
    }

    pub fn check(&self) -> Result<(), Error> {
        let total = self.instances.len().saturating_mul(self.algorithms.len());
        let total = total.saturating_mul(self.runs as usize);
        if self.runs > MAX_RUNS
            || self
                .algorithms
                .iter()
                .flat_map(|it| it.imported.iter().flatten())
                .any(|it| *it.1 > MAX_RUNS)
            || !(1..=MAX_TOTAL_RUNS).contains(&total)
        {
            return Err(Error::config(format!(
                "the experiment has {total} runs; it needs from 1 to {MAX_TOTAL_RUNS}, and at most \
                 {MAX_RUNS} of one algorithm on one instance"
            )));
        }
        let names = self.instances.iter().map(|instance| ("instances", &instance.name));
        let labels = self.algorithms.iter().map(|algorithm| ("algorithms", &algorithm.label));
        let mut seen = HashSet::new();
        if let Some((kind, name)) = names.chain(labels).find(|&entry| !seen.insert(entry)) {
            return Err(Error::config(format!("two {kind} are called `{name}`; rename one")));
        }
        self.pairs().try_for_each(|pair| self.limits(pair).map(drop))
    }

    /// The index of every instance with that of every algorithm.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let algorithms = self.algorithms.len();
        (0..self.instances.len() * algorithms).map(move |at| (at / algorithms, at % algorithms))
    }

    /// The runs that are planned for a pair.
    pub fn runs_of(&self, (instance, algorithm): (usize, usize)) -> u32 {
        let count = |counts: &BTreeMap<String, u32>| {
            counts.get(&self.instances[instance].name).copied().unwrap_or(0)
        };
        self.algorithms[algorithm].imported.as_ref().map_or(self.runs, count)
    }

    /// Whether a run failed under the settings that are planned. If not, the change may have mended it.
    pub fn plans(&self, pair: (usize, usize), failure: &Failure) -> bool {
        failure.checksum == self.instances[pair.0].checksum
            && failure.parameters == self.setup(pair).parameters
            && self.limits(pair).is_ok_and(|it| it == failure.limits)
            && failure.seed == self.seed(pair, failure.run)
    }

    pub fn setup(&self, (instance, algorithm): (usize, usize)) -> &Setup {
        let entry = &self.algorithms[algorithm];
        entry.special.get(&self.instances[instance].name).unwrap_or(&entry.usual)
    }

    pub fn limits(&self, pair: (usize, usize)) -> Result<RunLimits, Error> {
        let instance = &self.instances[pair.0];
        self.setup(pair).stop.resolve(instance.size, instance.best_known)
    }

    /// A run's seed has 48 bits, so that spreadsheets and JSON readers keep every digit.
    pub fn seed(&self, (instance, algorithm): (usize, usize), run: u32) -> u64 {
        let (name, label) = (&self.instances[instance].name, &self.algorithms[algorithm].label);
        let digest = Sha256::digest(format!("{}\n{name}\n{label}\n{run}", self.seed));
        digest[..6].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte))
    }

    /// How a stored run of a pair differs from the one that is planned, if it does.
    pub fn conflict(&self, pair: (usize, usize), run: &Run) -> Option<String> {
        let (instance, algorithm) = (&self.instances[pair.0], &self.algorithms[pair.1]);
        let (setup, limits) = (self.setup(pair), self.limits(pair).ok()?);
        let show = |parameters: &Settings, key: &str| {
            parameters.get(key).map_or("absent".to_owned(), ToString::to_string)
        };
        // A run from before a parameter existed had what is now its default.
        let mut keys = run.parameters.keys().chain(&setup.changed);
        let changed = keys.find(|&key| setup.parameters.get(key) != run.parameters.get(key));
        let is_imported = algorithm.imported.is_some();
        let has_size =
            run.permutation.len() == instance.size || is_imported && run.permutation.is_empty();
        if run.checksum != instance.checksum || !has_size {
            Some("the instance's matrices were different".to_owned())
        } else if run.algorithm_name != algorithm.name {
            Some(format!("the algorithm was {} and is now {}", run.algorithm_name, algorithm.name))
        } else if let Some(key) = changed {
            let (old, new) = (show(&run.parameters, key), show(&setup.parameters, key));
            Some(format!("`{key}` was {old} and is now {new}"))
        } else if run.limits != limits {
            Some(format!("the stop rules were ({}) and are now ({limits})", run.limits))
        } else if run.seed != self.seed(pair, run.run) && !is_imported {
            Some("the seed was different".to_owned())
        } else {
            None
        }
    }
}
