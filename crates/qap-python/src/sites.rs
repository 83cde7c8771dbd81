//! Locations whose distances follow from a rule.

use std::sync::Arc;

use pyo3::prelude::*;
use qap::{Locations, Metric};

use crate::{raised, worker};

#[pyclass(frozen, module = "qap_solver._native")]
pub struct Sites(pub Arc<Locations>);

fn metric(is_euclidean: bool) -> Metric {
    if is_euclidean { Metric::Euclidean } else { Metric::Manhattan }
}

fn built(
    py: Python<'_>,
    build: impl FnOnce() -> Result<Locations, qap::layout::Error> + Send,
) -> PyResult<Sites> {
    worker::finish(py, |_| Ok(Sites(build().map_err(raised)?.into())))
}

#[pymethods]
impl Sites {
    #[staticmethod]
    fn grid(py: Python<'_>, sizes: Vec<usize>, wraps: bool, is_euclidean: bool) -> PyResult<Self> {
        let lattice = if wraps { Locations::torus } else { Locations::mesh };
        built(py, || lattice(&sizes, metric(is_euclidean)))
    }

    #[staticmethod]
    fn tree(py: Python<'_>, sizes: Vec<usize>, costs: Vec<f64>) -> PyResult<Self> {
        built(py, || Locations::tree(&sizes, &costs))
    }

    #[staticmethod]
    fn points(py: Python<'_>, points: Vec<Vec<f64>>, is_euclidean: bool) -> PyResult<Self> {
        let named = points.iter().enumerate().map(|(index, point)| (index.to_string(), point));
        built(py, || Locations::from_points(named, metric(is_euclidean)))
    }

    fn names(&self) -> &[String] {
        self.0.names()
    }
}
