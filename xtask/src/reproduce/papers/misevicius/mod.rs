//! Misevičius et al. 2024: its table 2, the comparisons of its tables 3 to 6, and its two figures.

mod claims;
mod exhibits;

use anyhow::Result;
pub use exhibits::exhibits;
use qap_experiment::{Config, Override};

use super::{MAIN, Part, config};
use crate::reproduce::figures::Figures;
use crate::reproduce::published::{self, IhghaRow, RivalRow};

pub const CITATION: &str = "A. Misevičius, A. Andrejevas, A. Ostreika, D. Verenė and G. Žekienė, \
    \"An Improved Hybrid Genetic-Hierarchical Algorithm for the Quadratic Assignment Problem\", \
    *Mathematics* 12(23), 3726, 2024.";

/// The parts besides the main one: the instances that took the paper long, and figures A1 and A2.
pub const LONG: &str = "long";
pub const VARIANTS: &str = "figure-a1";
pub const ITERATIONS: &str = "figure-a2";

/// The paper's runs on each instance.
const RUNS: usize = 10;
/// The instances that took the paper up to so many seconds get all of that time.
const AFFORDABLE: f64 = 100.0;
/// The others get one run, and their time is divided by this. In full they took 196 CPU days.
const HASTE: f64 = 1_000.0;
/// None of them gets fewer seconds than this, which is often enough for a hit.
const LEAST_CAP: f64 = 30.0;

pub struct Published {
    pub rows: Vec<IhghaRow>,
    pub rivals: Vec<RivalRow>,
}

impl Published {
    pub fn read() -> Result<Self> {
        Ok(Self {
            rows: published::read("ihgha.csv")?,
            rivals: published::read("ihgha-rivals.csv")?,
        })
    }

    fn row(&self, instance: &str) -> &IhghaRow {
        let row = self.rows.iter().find(|row| row.instance == instance);
        row.expect("the config has the paper's instances")
    }

    /// Tables 3 to 6 count the hits on some instances. Those elsewhere follow from the paper's
    /// total: all runs hit where the mean gap is 0, and none where it is not.
    pub fn hits(&self, row: &IhghaRow) -> usize {
        let counted = self.rivals.iter().find(|rival| rival.instance == row.instance);
        counted.map_or(if row.mean_gap_percent == 0.0 { RUNS } else { 0 }, |it| it.ihgha_hits)
    }

    /// The rows of each of the tables 3 to 6.
    fn comparisons(&self) -> impl Iterator<Item = &[RivalRow]> {
        self.rivals.chunk_by(|a, b| a.table == b.table)
    }
}

/// The algorithms that are run on the paper's instances. A selection may leave either part empty.
fn labels(figures: &Figures) -> Vec<&str> {
    std::cmp::max_by_key(figures.labels(MAIN), figures.labels(LONG), Vec::len)
}

pub fn parts(is_in_full: bool) -> Result<Vec<Part>> {
    let (paper, whole) = (Published::read()?, config("misevicius")?);
    let main = timed(&whole, &paper, |seconds| seconds <= AFFORDABLE, None)?;
    let mut long =
        timed(&whole, &paper, |seconds| seconds > AFFORDABLE, (!is_in_full).then_some(HASTE))?;
    if !is_in_full {
        long.runs = 1;
    }
    Ok(vec![
        Part { name: MAIN, config: main },
        Part { name: LONG, config: long },
        Part { name: VARIANTS, config: config("misevicius-a1")? },
        Part { name: ITERATIONS, config: config("misevicius-a2")? },
    ])
}

/// The instances whose published time is wanted, each with that time as its limit. With a `haste`,
/// a cap cuts each run short at that fraction of it, or at [`LEAST_CAP`].
fn timed(
    whole: &Config,
    paper: &Published,
    is_wanted: impl Fn(f64) -> bool,
    haste: Option<f64>,
) -> Result<Config> {
    let mut config = whole.clone();
    config.instances.retain(|source| is_wanted(paper.row(&source.name).mean_seconds));
    for contender in &mut config.algorithms {
        let mut overrides = vec![];
        for source in &config.instances {
            let (algorithm, stop) = contender.on(&source.name);
            let (mut stop, seconds) = (stop.clone(), paper.row(&source.name).mean_seconds);
            stop.time_limit = Some(seconds.to_string().parse()?);
            stop.time_cap = haste
                .map(|haste| format!("max({LEAST_CAP}, {seconds}/{haste})").parse())
                .transpose()?;
            overrides.push(Override::new(vec![source.name.clone()], algorithm.clone(), stop));
        }
        contender.overrides = overrides;
    }
    Ok(config)
}
