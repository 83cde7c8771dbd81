//! The public items of `qap_core::qaplib`.

use std::fmt::{Debug, Display};
use std::path::Path;

use qap_core::qaplib::{
    DecimalMatrices, Number, Solution, format_instance, format_solution, parse_decimals,
    parse_instance, parse_solution, read_instance,
};
use qap_core::{Error, Instance};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn pin_decimal_matrices(value: &DecimalMatrices) {
    implements!(DecimalMatrices: Clone + Debug + PartialEq + Send + Sync);
    let _: &usize = &value.size;
    let _: &Vec<f64> = &value.flows;
    let _: &Vec<f64> = &value.distances;
}

fn pin_number(value: &Number) {
    implements!(Number: Clone + Copy + Debug + DeserializeOwned + Display + From<f64>);
    implements!(Number: From<i64> + PartialEq + Send + Serialize + Sync);
    let _: fn(i64) -> Number = Number::Integer;
    let _: fn(f64) -> Number = Number::Decimal;
    match value {
        Number::Integer(_) | Number::Decimal(_) => {}
    }
    let _: fn(Number) -> f64 = Number::to_f64;
}

fn pin_solution(value: &Solution) {
    implements!(Solution: Clone + Debug + PartialEq + Send + Sync);
    let _: &Vec<usize> = &value.permutation;
    let _: &Option<Number> = &value.stated_cost;
}

fn pin_functions_and_constants() {
    let _: fn(&Instance) -> Result<String, Error> = format_instance;
    let _: fn(&[u8]) -> Result<DecimalMatrices, Error> = parse_decimals;
    let _: fn(&[u8]) -> Result<Instance, Error> = parse_instance;
    let _: fn(&[u8], &Instance) -> Result<Solution, Error> = parse_solution;
}

fn pin_read_instance(path: impl AsRef<Path>) -> Result<Instance, Error> {
    read_instance(path)
}

fn pin_format_solution(permutation: &[usize], cost: impl Display) -> String {
    format_solution(permutation, cost)
}
