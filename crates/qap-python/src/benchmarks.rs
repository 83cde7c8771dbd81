//! Loads benchmark instances and QAPLIB files as NumPy arrays, and recognises such arrays again.

use std::path::{Path, PathBuf};

use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray2};
use pyo3::prelude::*;
use qap::layout::internal::unpack;
use qap::qaplib::{self, DecimalMatrices};
use qap::{Instance, Matrix, Problem, catalog};

use crate::errors::to_exception;
use crate::worker;

/// The fields of Python's `Benchmark`.
#[pyclass(frozen, get_all, module = "qap_solver._native")]
pub struct LoadedInstance {
    name: String,
    flows: Py<PyAny>,
    distances: Py<PyAny>,
    /// The least cost in the literature, if the instance is in the catalogue.
    best_known: Option<i64>,
    proven_optimal: bool,
}

/// Loads an instance. `source` is the path of a QAPLIB file if `is_file`, and else the name of a
/// benchmark instance.
#[pyfunction]
pub fn load(py: Python<'_>, source: PathBuf, is_file: bool) -> PyResult<LoadedInstance> {
    let name = source.to_string_lossy();
    let file = if is_file {
        Some(source.clone())
    } else {
        catalog::Store::from_environment().locate(&name)
    };
    let (problem, decimals) = worker::run_interruptible(py, |_| read(&name, file.as_deref()))?;

    let instance = problem.instance();
    let size = instance.facilities();
    let [flows, distances] = match decimals {
        Some(decimals) => [decimals.flows, decimals.distances]
            .map(|values| to_square(PyArray1::from_vec(py, values), size)),
        None => [instance.flows(), instance.distances()]
            .map(|matrix| to_square(PyArray1::from_slice(py, matrix.values()), size)),
    };
    let entry = problem.catalog_entry();
    Ok(LoadedInstance {
        name: problem.name().to_owned(),
        flows: flows?,
        distances: distances?,
        best_known: entry.map(|entry| entry.best_known),
        proven_optimal: entry.is_some_and(|entry| entry.proven_optimal),
    })
}

/// Reads the `file`, or without one, the benchmark instance of this `name`.
///
/// The instance of a file with decimals holds scaled integers. Python needs the numbers as they are
/// written, so such a file is parsed a second time, and its matrices are returned too.
fn read(name: &str, file: Option<&Path>) -> PyResult<(Problem, Option<DecimalMatrices>)> {
    let Some(file) = file else {
        return Ok((Problem::benchmark(name).map_err(to_exception)?, None));
    };
    let problem = Problem::read(file).map_err(to_exception)?;
    if problem.scaled().is_none() {
        return Ok((problem, None));
    }
    let bytes =
        unpack(std::fs::read(file)?.into()).map_err(pyo3::exceptions::PyValueError::new_err)?;
    let decimals = qaplib::parse_decimals(&bytes).map_err(to_exception)?;
    Ok((problem, Some(decimals)))
}

/// Reshapes values that are in row-major order to a `size` × `size` array.
fn to_square<Value: Element>(
    values: Bound<'_, PyArray1<Value>>,
    size: usize,
) -> PyResult<Py<PyAny>> {
    Ok(values.reshape([size, size])?.into_any().unbind())
}

/// Lists the names in the catalogue that match a pattern or belong to a set.
#[pyfunction]
pub fn benchmark_names(pattern: &str) -> PyResult<Vec<&'static str>> {
    let entries = catalog::select(pattern).map_err(to_exception)?;
    Ok(entries.iter().map(|entry| entry.name).collect())
}

/// Whether two square arrays of integers are the flows and the distances of a benchmark instance.
#[pyfunction]
pub fn is_benchmark(
    flows: PyReadonlyArray2<'_, i64>,
    distances: PyReadonlyArray2<'_, i64>,
) -> bool {
    // Most problems are ruled out by their size, which saves copying their matrices.
    let size = flows.as_array().nrows();
    if catalog::entries().iter().all(|entry| entry.size != size) {
        return false;
    }
    let [flows, distances] = [flows, distances].map(|array| {
        let array = array.as_array();
        Matrix::from_fn(array.nrows(), array.ncols(), |row, column| array[(row, column)])
    });
    Instance::new(flows, distances).is_ok_and(|instance| catalog::identify(&instance).is_some())
}
