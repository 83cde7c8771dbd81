//! A problem in its user's terms: what it is called, what its costs are, and how an answer reads.

mod best_known;
mod named;
mod numbered;
mod solution;

use std::path::Path;

use qap_core::Instance;
use qap_core::qaplib::Number;
use qap_layout::Cost;
use serde_json::{Map, Value};

use crate::failure::{Failure, Result};
pub use best_known::BestKnown;
pub use named::{Named, Tables};
pub use numbered::Numbered;
pub use solution::{Claim, Solution};

/// What `qap solve` needs of a kind of problem. Permutations count from 0.
pub trait Problem: Sync {
    fn name(&self) -> &str;

    /// The problem in integers, as it is searched.
    fn instance(&self) -> &Instance;

    /// The files that it was read from, which no output may replace.
    fn inputs(&self) -> Vec<&Path>;

    fn best_known(&self) -> Option<BestKnown> {
        None
    }

    /// The cost of a permutation, from the user's own numbers.
    fn cost(&self, permutation: &[usize]) -> Result<Number>;

    /// A cost of the instance in the user's units, near enough to show progress.
    fn unscale(&self, cost: i64) -> Number;

    /// The target for the instance that stands for a cost in the user's units.
    fn target(&self, cost: Number) -> i64;

    /// Reads the file of `--start`.
    fn read_start(&self, path: &Path) -> Result<Vec<usize>>;

    /// The lines that show a person where each facility goes.
    fn to_text(&self, placement: Placement<'_>) -> Result<String>;

    /// The fields that this kind of problem adds to `--format json`.
    fn to_json(&self, _placement: Placement<'_>) -> Result<Map<String, Value>> {
        Ok(Map::new())
    }

    /// What `-o` writes to `path`, if this kind of problem has a form of its own for that.
    fn to_file(&self, _path: &Path, _placement: Placement<'_>) -> Result<Option<String>> {
        Ok(None)
    }

    /// What `--plot` writes.
    fn to_picture(&self, _placement: Placement<'_>) -> Result<String> {
        Err(Failure::usage("only a problem with names can be drawn; give it with --flows"))
    }
}

/// The permutation that a search found, and the one that the user gave it to start from.
#[derive(Clone, Copy)]
pub struct Placement<'a> {
    pub permutation: &'a [usize],
    pub start: Option<&'a [usize]>,
}

/// A permutation as the command line counts it.
pub fn from_one(permutation: &[usize]) -> Vec<usize> {
    permutation.iter().map(|location| location + 1).collect()
}

pub fn cost_to_number(cost: Cost) -> Number {
    cost.to_i64().map_or_else(|| Number::Decimal(cost.to_f64()), Number::Integer)
}

pub fn number_to_json(number: Number) -> Value {
    match number {
        Number::Integer(value) => value.into(),
        Number::Decimal(value) => value.into(),
    }
}
