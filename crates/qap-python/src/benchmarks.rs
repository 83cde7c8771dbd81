//! Benchmark instances by name, and QAPLIB files.

use std::path::PathBuf;

use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use qap::{Problem, qaplib};

use crate::{raised, worker};

/// The name, the flows, the distances, and the catalogue's best-known cost with whether it is proven.
type Loaded<'py> = (String, Bound<'py, PyAny>, Bound<'py, PyAny>, Option<(i64, bool)>);

#[pyfunction]
pub fn load(py: Python<'_>, source: PathBuf, is_file: bool) -> PyResult<Loaded<'_>> {
    let name = source.to_string_lossy();
    let file = if is_file {
        Some(source.clone())
    } else {
        qap::catalog::Store::from_environment().locate(&name)
    };
    let (problem, decimals) = worker::finish(py, |_| {
        let problem = file
            .as_ref()
            .map_or_else(|| Problem::benchmark(&name), Problem::read)
            .map_err(raised)?;
        let bytes = file.filter(|_| problem.scaled().is_some()).map(std::fs::read).transpose()?;
        Ok((problem, bytes.map(|it| qaplib::parse_decimals(&it)).transpose().map_err(raised)?))
    })?;
    let (instance, n) = (problem.instance(), problem.instance().facilities());
    let [flows, distances] = match decimals {
        Some(it) => [it.flows, it.distances]
            .map(|values| PyArray1::from_vec(py, values).reshape([n, n]).map(Bound::into_any)),
        None => [instance.flows(), instance.distances()]
            .map(|it| PyArray1::from_slice(py, it.values()).reshape([n, n]).map(Bound::into_any)),
    };
    Ok((
        problem.name().to_owned(),
        flows?,
        distances?,
        problem.catalog_entry().map(|it| (it.best_known, it.proven_optimal)),
    ))
}

#[pyfunction]
pub fn benchmark_names(pattern: &str) -> PyResult<Vec<&'static str>> {
    Ok(qap::catalog::select(pattern).map_err(raised)?.iter().map(|it| it.name).collect())
}
