//! Reading a solution of a QAPLIB instance, and checking the cost that its file states.

use std::path::Path;

use qap::Problem;
use qap::layout::internal::{misplaced_format, unpack};
use qap_core::internal::text;
use qap_core::qaplib::{self, Number};
use qap_core::{Instance, inverse};
use serde_json::Value;

use crate::failure::{Failure, Result};
use crate::files;

/// Two decimal costs are taken to be equal if they differ by at most this fraction. It allows for
/// the rounding errors of a program that sums the terms in another order.
const RELATIVE_COST_TOLERANCE: f64 = 1e-11;

/// A solution from a `.sln` file or from `--format json`, with its costs recomputed.
pub struct Solution {
    /// The location of each facility, counted from 0.
    pub permutation: Vec<usize>,
    /// The cost that the file states, if any.
    pub stated_cost: Option<Number>,
    pub cost: Number,
    /// The cost of the inverse permutation. Some published files list the facility on each location
    /// instead of the location of each facility, so this is the cost that they state.
    pub inverse_cost: Number,
}

/// Which permutation has the cost that a solution file states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StatedCostOf {
    Permutation,
    Inverse,
    Neither,
}

/// What a solution file holds.
struct FileContents {
    permutation: Vec<usize>,
    stated_cost: Option<Number>,
}

impl Solution {
    /// Reads a solution file. The problem must have as many facilities as locations.
    pub fn read(path: &Path, problem: &Problem) -> Result<Self> {
        let instance = problem.instance();
        let contents = parse(&files::read(path)?, instance).map_err(|mut message| {
            // A message that has no advice of its own after a semicolon gets this general advice.
            if !message.contains("; ") {
                message += &format!("; list each location from 1 to {} once", instance.locations());
            }
            Failure::in_file(path, message)
        })?;
        let FileContents { permutation, stated_cost } = contents;
        let cost = problem.cost(&permutation)?;
        let inverse_cost = problem.cost(&inverse(&permutation))?;
        Ok(Self { permutation, stated_cost, cost, inverse_cost })
    }

    /// Which permutation has the stated cost, or `None` if the file states no cost.
    pub fn stated_cost_of(&self) -> Option<StatedCostOf> {
        let stated = self.stated_cost?;
        Some(if costs_agree(stated, self.cost) {
            StatedCostOf::Permutation
        } else if costs_agree(stated, self.inverse_cost) {
            StatedCostOf::Inverse
        } else {
            StatedCostOf::Neither
        })
    }
}

/// Reads the file of `--start` for a QAPLIB instance. If the cost that the file states shows that
/// the permutation is written as its inverse, the permutation is inverted.
pub fn read_start(path: &Path, problem: &Problem) -> Result<Vec<usize>> {
    let solution = Solution::read(path, problem)?;
    if solution.stated_cost_of() == Some(StatedCostOf::Inverse) {
        tracing::info!("starting from the inverse, which has the cost that the file states");
        return Ok(inverse(&solution.permutation));
    }
    Ok(solution.permutation)
}

/// A permutation with its locations counted from 1, as all input and output count them.
pub fn one_based(permutation: &[usize]) -> Vec<usize> {
    permutation.iter().map(|location| location + 1).collect()
}

fn costs_agree(stated: Number, actual: Number) -> bool {
    if let (Number::Integer(stated), Number::Integer(actual)) = (stated, actual) {
        return stated == actual;
    }
    let difference = (stated.to_f64() - actual.to_f64()).abs();
    difference <= RELATIVE_COST_TOLERANCE * actual.to_f64().abs()
}

/// Parses a solution in JSON or in QAPLIB's format, and checks that it fits the instance.
fn parse(bytes: &[u8], instance: &Instance) -> std::result::Result<FileContents, String> {
    let bytes = &*unpack(bytes.into())?;
    let text = text::decode(bytes);
    if text.trim_start().starts_with('{') {
        return parse_json(&text, instance);
    }
    let solution = qaplib::parse_solution(bytes, instance).map_err(|error| {
        misplaced_format(bytes).map_or(error.to_string(), |format| {
            format!(
                "{format}; a solution is a .sln file, or the output of `qap solve --format json`"
            )
        })
    })?;
    Ok(FileContents { permutation: solution.permutation, stated_cost: solution.stated_cost })
}

fn parse_json(text: &str, instance: &Instance) -> std::result::Result<FileContents, String> {
    let advice = "give a .sln file, or the output of `qap solve --format json`";
    let json: Value = serde_json::from_str(text).map_err(|error| format!("{error}; {advice}"))?;
    let zero_based = |entry: &Value| usize::try_from(entry.as_u64()?).ok()?.checked_sub(1);
    let permutation: Vec<usize> = json["permutation"]
        .as_array()
        .and_then(|entries| entries.iter().map(zero_based).collect())
        .ok_or_else(|| format!("there is no `permutation` that counts from 1; {advice}"))?;
    // Computing the cost checks that the permutation is valid for the instance.
    instance.cost(&permutation).map_err(|error| error.to_string())?;
    let cost = &json["cost"];
    let stated_cost = cost.as_i64().map(Number::Integer).or(cost.as_f64().map(Number::Decimal));
    Ok(FileContents { permutation, stated_cost })
}
