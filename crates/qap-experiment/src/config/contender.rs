//! The algorithms that a config names, with their levels expanded.

use std::collections::HashSet;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::node::Node;
use super::recipe::Recipe;
use super::{InstanceSource, Stop, instances, stop};
use crate::outside::Origin;
use crate::{Configured, Error, Registry, Settings};

const KEYS: [&str; 8] =
    ["name", "label", "parameters", "stop", "levels", "for", "command", "import"];
const OVERRIDE_KEYS: [&str; 3] = ["instances", "parameters", "stop"];
const MAX_COMBINATIONS: usize = 10_000;

/// An algorithm as it takes part in an experiment.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Contender {
    /// What results call it. No two in an experiment have the same.
    pub label: String,
    /// The algorithm and its parameters. Of a program or of imported runs it is only a description, called `command`
    /// or `imported`.
    pub algorithm: Configured,
    /// When its runs end.
    pub stop: Stop,
    /// Other settings for some instances. The first that names an instance holds for it.
    pub overrides: Vec<Override>,
    pub(crate) treatment: Option<Treatment>,
    pub(crate) origin: Origin,
}

/// The whole of a [`Contender`]'s settings on some instances: an `[[algorithm.for]]` table.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Override {
    /// The instances' names.
    pub instances: Vec<String>,
    /// The contender's algorithm, with its parameters on these instances.
    pub algorithm: Configured,
    /// When its runs on them end.
    pub stop: Stop,
}

impl Override {
    /// These settings, on the instances of these names.
    pub fn new(instances: Vec<String>, algorithm: Configured, stop: Stop) -> Self {
        Self { instances, algorithm, stop }
    }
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
        Self {
            label: label.into(),
            algorithm,
            stop: Stop::default(),
            overrides: vec![],
            treatment: None,
            origin: Origin::Registry,
        }
    }

    /// The algorithm and the stop rules that hold on the instance of this name.
    pub fn on(&self, instance: &str) -> (&Configured, &Stop) {
        let found =
            self.overrides.iter().find(|it| it.instances.iter().any(|name| name == instance));
        found.map_or((&self.algorithm, &self.stop), |it| (&it.algorithm, &it.stop))
    }

    /// Whether it is one combination of an algorithm's `levels`.
    pub fn has_levels(&self) -> bool {
        self.treatment.is_some()
    }
}

pub(super) fn parse_all(
    tables: &[Node],
    stop: &Stop,
    instances: &[InstanceSource],
    folder: &Path,
    registry: &Registry,
) -> Result<Vec<Contender>, Error> {
    let (mut contenders, mut labels) = (Vec::new(), HashSet::new());
    for table in tables {
        table.table(&KEYS)?;
        let recipe = &Recipe::of(table, folder, registry)?;
        let label_node = table.get("label").or(table.get("name")).unwrap_or(table);
        let label = label_node.text()?;
        if label.trim().is_empty() || label.contains(char::is_control) {
            return Err(label_node.refuse("must be one line of text"));
        }
        if !labels.insert((label, table.get("levels").is_some())) {
            let problem = format!("two algorithms are called `{label}`; give each its own `label`");
            return Err(Error::config(problem).at(Some(label_node.line)));
        }
        let stop = stop.overridden(table.get("stop"))?;
        for levels in combinations(table, recipe)? {
            let mut contender = contender(table, recipe, label, stop.clone(), &levels)?;
            for special in table.get("for").map(Node::items).unwrap_or_default() {
                contender.overrides.push(parse_override(special, table, recipe, &stop, instances)?);
            }
            contenders.push(contender);
        }
    }
    Ok(contenders)
}

/// A `for` table, whose keys replace those of its algorithm's `table` one by one.
fn parse_override(
    special: &Node,
    table: &Node,
    recipe: &Recipe,
    stop: &Stop,
    sources: &[InstanceSource],
) -> Result<Override, Error> {
    special.table(&OVERRIDE_KEYS)?;
    if table.get("levels").is_some() {
        return Err(special.refuse(
            "cannot go with `levels`; tune each group of instances in a config of its own",
        ));
    }
    let patterns = special.get("instances").ok_or_else(|| special.refuse("needs `instances`"))?;
    let parameters = [parameters_of(table)?, parameters_of(special)?].concat();
    Ok(Override {
        instances: instances::matching(patterns.items(), sources)?,
        algorithm: configure(recipe, &parameters, special)?,
        stop: stop.overridden(special.get("stop"))?,
    })
}

fn parameters_of(table: &Node) -> Result<Vec<&Node>, Error> {
    Ok(table.get("parameters").map(Node::entries).transpose()?.unwrap_or_default().iter().collect())
}

/// Of two values for a key the last holds. A mistake gets its parameter's line, or else the table's.
fn configure(recipe: &Recipe, parameters: &[&Node], table: &Node) -> Result<Configured, Error> {
    recipe.configure(&to_settings(parameters)).map_err(|error| {
        let is_culprit =
            |it: &&&Node| matches!(&error, Error::Parameter { key, .. } if *key == it.key);
        let line = parameters.iter().rfind(is_culprit).map_or(table.line, |node| node.line);
        error.at(Some(line))
    })
}

/// Every way to take one level of each factor. Without factors there is one way.
fn combinations<'a>(table: &'a Node, recipe: &Recipe) -> Result<Vec<Vec<&'a Node>>, Error> {
    let keys: Vec<&str> = recipe.keys().into_iter().chain(stop::KEYS).collect();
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
    recipe: &Recipe,
    label: &str,
    mut stop: Stop,
    levels: &[&Node],
) -> Result<Contender, Error> {
    let mut parameters = parameters_of(table)?;
    for &level in levels {
        if recipe.keys().contains(&&*level.key) { parameters.push(level) } else { stop.set(level)? }
    }
    let settings = to_settings(&parameters);
    let algorithm = configure(recipe, &parameters, table)?;
    let levels = to_settings(levels);
    let shown = levels.iter().map(|(key, level)| format!(" {key}={}", show_level(level)));
    Ok(Contender {
        label: label.to_owned() + &shown.collect::<String>(),
        algorithm,
        stop,
        overrides: vec![],
        origin: recipe.origin.clone(),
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
