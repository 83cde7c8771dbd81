//! The analysis of a full factorial design.

use std::collections::HashSet;

use serde_json::Value;

use qap_catalog::gap;
use qap_core::Parameters;

use crate::config::{Treatment, show_level};
use crate::outside::Command;
use crate::stats::{self, Anova, Observation, mean};
use crate::store::AlgorithmEntry;
use crate::{Results, Settings};

/// What the runs of one algorithm's `levels` show.
///
/// The response is the cost or, with several instances, the gap. Only replicates that are complete
/// count, so that the design stays balanced.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// The algorithm's label, without levels.
    pub algorithm: String,
    /// The parameters and stop rules that vary.
    pub factors: Vec<Factor>,
    /// The instances that were used.
    pub instances: Vec<String>,
    /// The runs of each combination on each instance.
    pub replicates: usize,
    /// The factors, their interactions of two and three, and the instances as blocks.
    pub anova: Option<Anova>,
    /// The levels with the lowest mean response and, of equals, the fewest evaluations.
    pub best: Settings,
    /// That mean response.
    pub best_response: f64,
    /// The best setting as an `[[algorithm]]` table of a config.
    pub best_toml: String,
    /// Each combination, as indices of levels, and its mean response.
    pub(crate) means: Vec<(Vec<usize>, f64)>,
}

/// A parameter or a stop rule that a design varies.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// Its key.
    pub key: String,
    /// Its levels, as text.
    pub levels: Vec<String>,
}

impl Tuning {
    /// What is measured: `cost` or `gap (%)`.
    pub fn response(&self) -> &'static str {
        if self.instances.len() == 1 { "cost" } else { "gap (%)" }
    }
}

impl Results {
    /// The analysis of each algorithm that has `levels` and at least one complete replicate.
    pub fn tunings(&self) -> Vec<Tuning> {
        let treatments = || {
            let entries = self.manifest.algorithms.iter();
            entries.filter_map(|entry| Some((&*entry.label, &*entry.treatment.as_ref()?.design)))
        };
        let mut seen = HashSet::new();
        let designs = treatments().map(|it| it.1).filter(|&design| seen.insert(design));
        let analyse = |design: &str| {
            let labels: HashSet<_> =
                treatments().filter(|it| it.1 == design).map(|it| it.0).collect();
            self.select(|_| true, |label| labels.contains(label)).tuning()
        };
        designs.filter_map(analyse).collect()
    }

    /// For results whose algorithms are the combinations of one design.
    fn tuning(&self) -> Option<Tuning> {
        let entries = &self.manifest.algorithms;
        let treatments: Vec<&Treatment> = entries.iter().flat_map(|it| &it.treatment).collect();
        let (factors, combinations) = design(&treatments)?;
        let instances: Vec<usize> = self.comparable_rows().iter().map(|row| row.0).collect();
        let references: Vec<i64> = instances.iter().filter_map(|&it| self.reference(it)).collect();
        let replicates = Some(self.shared_runs(&instances)).filter(|runs| !runs.is_empty())?;

        let (mut observations, mut scores) = (Vec::new(), Vec::new());
        for (algorithm, levels) in combinations.iter().enumerate() {
            let (mut responses, mut evaluations) = (Vec::new(), 0.0);
            for (block, &instance) in instances.iter().enumerate() {
                for &number in &replicates {
                    let run = self.find((instance, algorithm), number)?;
                    let cost = run.cost as f64;
                    let value =
                        if instances.len() == 1 { cost } else { gap(cost, references[block])? };
                    observations
                        .push(Observation { levels: [levels, &[block][..]].concat(), value });
                    responses.push(value);
                    evaluations += run.evaluations as f64;
                }
            }
            scores.push((mean(responses), evaluations));
        }
        let best = (0..scores.len()).min_by(|&a, &b| {
            scores[a].0.total_cmp(&scores[b].0).then(scores[a].1.total_cmp(&scores[b].1))
        })?;
        let block = (instances.len() > 1).then_some("instance");
        let names: Vec<&str> = factors.iter().map(|factor| &*factor.key).chain(block).collect();
        Some(Tuning {
            algorithm: treatments[best].design.clone(),
            instances: instances.iter().map(|&it| self.instances()[it].name.clone()).collect(),
            replicates: replicates.len(),
            anova: stats::factorial(&names, factors.len(), &observations),
            best: treatments[best].levels.clone(),
            best_response: scores[best].0,
            best_toml: to_toml(&entries[best], treatments[best]),
            means: combinations.into_iter().zip(scores.iter().map(|score| score.0)).collect(),
            factors,
        })
    }
}

/// The factors and each treatment's indices of levels, if every combination occurs once.
fn design(treatments: &[&Treatment]) -> Option<(Vec<Factor>, Vec<Vec<usize>>)> {
    let keys = treatments.first()?.levels.keys();
    let mut factors: Vec<Factor> =
        keys.map(|key| Factor { key: key.clone(), levels: vec![] }).collect();
    let mut combinations = Vec::new();
    for treatment in treatments {
        let index = |Factor { key, levels }: &mut Factor| {
            let level = show_level(treatment.levels.get(key)?);
            levels.iter().position(|other| *other == level).or_else(|| {
                levels.push(level);
                Some(levels.len() - 1)
            })
        };
        combinations.push(factors.iter_mut().map(index).collect::<Option<Vec<usize>>>()?);
    }
    let size = factors.iter().try_fold(1_usize, |size, it| size.checked_mul(it.levels.len()))?;
    let is_full = size == treatments.len() && size == HashSet::<_>::from_iter(&combinations).len();
    let all_vary = size > 1 && factors.iter().all(|factor| factor.levels.len() > 1);
    (is_full && all_vary).then_some((factors, combinations))
}

fn to_toml(entry: &AlgorithmEntry, treatment: &Treatment) -> String {
    let Ok(Value::Object(mut stop)) = serde_json::to_value(&entry.usual.stop) else {
        return String::new();
    };
    stop.retain(|_, rule| !rule.is_null() && *rule != false);
    for rule in stop.values_mut() {
        if let Some(number) = rule.as_str().and_then(|text| text.parse::<i64>().ok()) {
            *rule = number.into();
        }
    }
    let lines = [
        match entry.usual.parameters.get("command").filter(|_| entry.name == Command::NAME) {
            Some(command) => ("command", Some(command.clone())),
            None => ("name", Some(Value::from(&*entry.name))),
        },
        (
            "label",
            (treatment.design != entry.name || entry.name == Command::NAME)
                .then(|| Value::from(&*treatment.design)),
        ),
        (
            "parameters",
            Some(treatment.settings.clone()).filter(|it| !it.is_empty()).map(Value::from),
        ),
        ("stop", Some(stop).filter(|it| !it.is_empty()).map(Value::from)),
    ];
    let line = |(key, value): (&str, Option<Value>)| {
        Some(format!("{key} = {}\n", toml::Value::try_from(value?).ok()?))
    };
    format!("[[algorithm]]\n{}", lines.into_iter().filter_map(line).collect::<String>())
}
