//! The algorithms that a config names, with their levels expanded.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::node::Node;
use super::{Stop, stop};
use crate::{AlgorithmInfo, Configured, Error, Registry, Settings};

const KEYS: [&str; 5] = ["name", "label", "parameters", "stop", "levels"];
const MAX_COMBINATIONS: usize = 10_000;

/// An algorithm as it takes part in an experiment.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Contender {
    /// What results call it. No two in an experiment have the same.
    pub label: String,
    /// The algorithm and its parameters.
    pub algorithm: Configured,
    /// When its runs end.
    pub stop: Stop,
    pub(crate) treatment: Option<Treatment>,
}

/// A contender's place in a factorial design.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Treatment {
    /// The label that the design's contenders share.
    pub design: String,
    /// The level of each factor.
    pub levels: Settings,
    /// The parameters that the config sets, levels included.
    pub settings: Settings,
}

impl Contender {
    /// An algorithm that ends by its own rule.
    pub fn new(label: impl Into<String>, algorithm: Configured) -> Self {
        Self { label: label.into(), algorithm, stop: Stop::default(), treatment: None }
    }

    /// Whether it is one combination of an algorithm's `levels`.
    pub fn has_levels(&self) -> bool {
        self.treatment.is_some()
    }
}

pub(super) fn parse_all(
    tables: &[Node],
    stop: &Stop,
    registry: &Registry,
) -> Result<Vec<Contender>, Error> {
    let (mut contenders, mut labels) = (Vec::new(), HashSet::new());
    for table in tables {
        table.table(&KEYS)?;
        let name = table.get("name").ok_or_else(|| table.refuse("needs a `name`"))?;
        let info = registry.find(name.text()?).map_err(|error| error.at(Some(name.line)))?;
        let label_node = table.get("label").unwrap_or(name);
        let label = label_node.text()?;
        if label.trim().is_empty() || label.contains(char::is_control) {
            return Err(label_node.refuse("must be one line of text"));
        }
        if !labels.insert((label, table.get("levels").is_some())) {
            let problem = format!("two algorithms are called `{label}`; give each its own `label`");
            return Err(Error::config(problem).at(Some(label_node.line)));
        }
        let stop = stop.overridden(table.get("stop"))?;
        for levels in combinations(table, info)? {
            contenders.push(contender(table, info, label, stop.clone(), &levels)?);
        }
    }
    Ok(contenders)
}

fn is_parameter(info: AlgorithmInfo, key: &str) -> bool {
    info.0.keys().any(|other| other == key)
}

/// Every way to take one level of each factor. Without factors there is one way.
fn combinations(table: &Node, info: AlgorithmInfo) -> Result<Vec<Vec<&Node>>, Error> {
    let keys: Vec<&str> = info.0.keys().chain(stop::KEYS).collect();
    let factors = table.get("levels").map(|levels| levels.table(&keys)).transpose()?;
    let mut combinations = vec![vec![]];
    for factor in factors.unwrap_or_default() {
        let levels = factor.items();
        let distinct: HashSet<String> = levels.iter().map(|it| show_level(&it.value())).collect();
        if levels.len() < 2 || distinct.len() < levels.len() {
            return Err(factor.refuse("needs a list of two or more levels, all different"));
        }
        if table.get("parameters").is_some_and(|fixed| fixed.get(&factor.key).is_some()) {
            return Err(factor.refuse("is in both `parameters` and `levels`; remove one"));
        }
        if combinations.len() * levels.len() > MAX_COMBINATIONS {
            let problem = format!("makes over {MAX_COMBINATIONS} combinations; use fewer levels");
            return Err(factor.refuse(problem));
        }
        combinations = (combinations.iter())
            .flat_map(|chosen| levels.iter().map(move |level| [&chosen[..], &[level]].concat()))
            .collect();
    }
    Ok(combinations)
}

fn contender(
    table: &Node,
    info: AlgorithmInfo,
    label: &str,
    mut stop: Stop,
    levels: &[&Node],
) -> Result<Contender, Error> {
    let fixed = table.get("parameters").map(Node::entries).transpose()?.unwrap_or_default();
    let mut parameters: Vec<&Node> = fixed.iter().collect();
    for &level in levels {
        if is_parameter(info, &level.key) { parameters.push(level) } else { stop.set(level)? }
    }
    let settings = to_settings(&parameters);
    let algorithm = info.configure(&settings).map_err(|error| {
        let is_culprit =
            |it: &&&Node| matches!(&error, Error::Parameter { key, .. } if *key == it.key);
        let line = parameters.iter().find(is_culprit).map_or(table.line, |node| node.line);
        error.at(Some(line))
    })?;
    let levels = to_settings(levels);
    let shown = levels.iter().map(|(key, level)| format!(" {key}={}", show_level(level)));
    Ok(Contender {
        label: label.to_owned() + &shown.collect::<String>(),
        algorithm,
        stop,
        treatment: (!levels.is_empty()).then(|| Treatment {
            design: label.to_owned(),
            levels,
            settings,
        }),
    })
}

fn to_settings(nodes: &[&Node]) -> Settings {
    nodes.iter().map(|node| (node.key.clone(), node.value())).collect()
}

pub(crate) fn show_level(level: &Value) -> String {
    level.as_str().map_or_else(|| level.to_string(), str::to_owned)
}
