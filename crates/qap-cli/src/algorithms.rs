//! `qap algorithms`.

use qap::{AlgorithmInfo, ParameterInfo, Registry};
use serde_json::{Value, json};

use crate::console::{self, Listing, wrapped};
use crate::failure::{Failure, Result};

const AFTER_HELP: &str = "\
Examples:
  qap algorithms
  qap algorithms tabu
  qap solve tai30a --algorithm tabu --set aspiration=2";

/// List the algorithms, or describe one and its parameters
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The algorithm to describe
    name: Option<String>,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Listing,
}

pub fn run(args: &Args) -> Result {
    let registry = Registry::default();
    let named = args.name.as_deref().map(|name| registry.find(name));
    console::print(&match (named.transpose().map_err(Failure::usage)?, args.format) {
        (None, Listing::Text) => list(registry.algorithms()),
        (Some(algorithm), Listing::Text) => describe(&algorithm),
        (None, Listing::Json) => {
            format!("{}\n", registry.algorithms().iter().map(to_json).collect::<Value>())
        }
        (Some(algorithm), Listing::Json) => format!("{}\n", to_json(&algorithm)),
    })
}

fn list(algorithms: &[AlgorithmInfo]) -> String {
    let width = algorithms.iter().map(|algorithm| algorithm.name().len()).max().unwrap_or(0);
    let row = |algorithm: &AlgorithmInfo| {
        wrapped(&format!("{:width$}  ", algorithm.name()), &algorithm.summary())
    };
    format!(
        "{}\nThe default is {}. `qap algorithms NAME` shows an algorithm's parameters.\n",
        algorithms.iter().map(row).collect::<String>(),
        Registry::DEFAULT_ALGORITHM
    )
}

fn describe(algorithm: &AlgorithmInfo) -> String {
    let description = wrapped("", &format!("{}: {}", algorithm.name(), algorithm.description()));
    let source = wrapped("Source: ", algorithm.source());
    let parameters: String = algorithm.parameters().iter().map(describe_parameter).collect();
    let heading = if parameters.is_empty() {
        "It has no parameters."
    } else {
        "Parameters and their defaults; change one with --set KEY=VALUE:"
    };
    format!("{description}\n{source}\n{heading}\n{parameters}")
}

fn describe_parameter(parameter: &ParameterInfo) -> String {
    let default = match &parameter.default {
        Value::Null => "none".to_owned(),
        Value::String(word) => word.clone(),
        other => other.to_string(),
    };
    format!("  {}={default}\n{}", parameter.key, wrapped("      ", &parameter.description))
}

fn to_json(algorithm: &AlgorithmInfo) -> Value {
    let parameter = |parameter: ParameterInfo| {
        let ParameterInfo { key, default, description, .. } = parameter;
        json!({ "key": key, "default": default, "description": description })
    };
    json!({
        "name": algorithm.name(),
        "description": algorithm.description(),
        "source": algorithm.source(),
        "parameters": algorithm.parameters().into_iter().map(parameter).collect::<Value>(),
    })
}
