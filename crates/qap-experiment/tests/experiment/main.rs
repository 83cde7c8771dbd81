//! The library, used as a researcher's program uses it.

mod config;
mod report;
mod running;

use std::path::Path;

use qap_catalog::Store;
use qap_experiment::{Config, Error, Experiment, Registry, Results, Runner};

const SMALL: &str = r#"
instances = ["tai10a", "tai12a"]
runs = 3
seed = 7
stop = { max_evaluations = "20*n^2" }
algorithm = [{ name = "tabu" }, { name = "2opt" }]
"#;

fn experiment(text: &str) -> Result<Experiment, Error> {
    Experiment::new(&Config::parse(text, &Registry::default())?, &Store::new("no-instances"))
}

fn run(text: &str, folder: &Path) -> Result<Results, Error> {
    Runner::new(&experiment(text)?, folder).jobs(1).run()?;
    Results::read(folder)
}
