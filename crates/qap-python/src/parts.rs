//! The flows, the locations and the graphs of a problem.
//!
//! Each is read before the problem is built, because Python needs its names to resolve the labels
//! in the other arguments.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use qap::layout::Error;
use qap::{Locations, Metric};

use crate::matrices::{Matrix, Square};
use crate::source::Source;
use crate::{raised, worker};

/// A part that the problem takes over, so that a large one is not copied.
pub struct Slot<Part>(Mutex<Option<Part>>);

impl<Part: Send> Slot<Part> {
    fn fill(py: Python<'_>, read: impl FnOnce() -> Result<Part, Error> + Send) -> PyResult<Self> {
        let part = worker::detached(py, || read().map_err(raised))?;
        Ok(Self(Mutex::new(Some(part))))
    }

    pub fn take(&self) -> PyResult<Part> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take().ok_or_else(already_used)
    }

    fn with<Output>(&self, look: impl FnOnce(&Part) -> Output) -> PyResult<Output> {
        let part = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        part.as_ref().map(look).ok_or_else(already_used)
    }
}

fn already_used() -> PyErr {
    PyRuntimeError::new_err("this part belongs to a problem already")
}

/// A table whose columns are yet to be understood, or numbers by index.
#[derive(FromPyObject)]
enum Input<'py> {
    Source(Bound<'py, Source>),
    Matrix(Matrix<'py>),
}

impl Input<'_> {
    fn read<Part: Send>(
        self,
        py: Python<'_>,
        of_source: impl FnOnce(&qap::Source) -> Result<Part, Error> + Send,
        of_square: impl FnOnce(Square) -> Result<Part, Error> + Send,
    ) -> PyResult<Slot<Part>> {
        match self {
            Self::Source(source) => {
                let source = source.get();
                Slot::fill(py, || of_source(&source.0))
            }
            Self::Matrix(matrix) => {
                let square = matrix.into_square()?;
                Slot::fill(py, || of_square(square))
            }
        }
    }
}

#[pyclass(frozen, module = "qap_solver._native")]
pub struct Flows(pub Slot<qap::Flows>);

#[pymethods]
impl Flows {
    #[new]
    fn new(py: Python<'_>, flows: Input<'_>) -> PyResult<Self> {
        let of_square = |Square { names, weights }| qap::Flows::from_weights(names, weights);
        flows.read(py, qap::Flows::read, of_square).map(Self)
    }

    fn with_unit_costs(&self, py: Python<'_>, source: &Source) -> PyResult<Self> {
        let flows = self.0.take()?;
        Slot::fill(py, || flows.unit_costs(&source.0)).map(Self)
    }

    fn with_facilities(&self, py: Python<'_>, source: &Source) -> PyResult<Self> {
        let flows = self.0.take()?;
        Slot::fill(py, || flows.facilities(&source.0)).map(Self)
    }

    fn names(&self) -> PyResult<Vec<String>> {
        self.0.with(|flows| flows.names().to_vec())
    }
}

#[pyclass(frozen, module = "qap_solver._native")]
pub struct Graph(pub Slot<qap::Graph>);

#[pymethods]
impl Graph {
    #[new]
    fn new(py: Python<'_>, edges: Input<'_>) -> PyResult<Self> {
        let is_undirected = matches!(&edges, Input::Matrix(matrix) if matrix.is_undirected);
        let of_square = |Square { names, weights }| {
            let graph = qap::Graph::from_weights(names, weights)?;
            Ok(if is_undirected { graph.undirected() } else { graph })
        };
        edges.read(py, qap::Graph::read, of_square).map(Self)
    }

    fn names(&self) -> PyResult<Vec<String>> {
        self.0.with(|graph| graph.nodes().to_vec())
    }
}

#[pyclass(frozen, module = "qap_solver._native")]
pub struct Sites(pub Slot<Locations>);

fn metric(is_euclidean: bool) -> Metric {
    if is_euclidean { Metric::Euclidean } else { Metric::Manhattan }
}

#[pymethods]
impl Sites {
    #[staticmethod]
    fn grid(py: Python<'_>, sizes: Vec<usize>, wraps: bool, is_euclidean: bool) -> PyResult<Self> {
        let lattice = if wraps { Locations::torus } else { Locations::mesh };
        Slot::fill(py, || lattice(&sizes, metric(is_euclidean))).map(Self)
    }

    #[staticmethod]
    fn tree(py: Python<'_>, sizes: Vec<usize>, costs: Vec<f64>) -> PyResult<Self> {
        Slot::fill(py, || Locations::tree(&sizes, &costs)).map(Self)
    }

    #[staticmethod]
    fn coordinates(py: Python<'_>, source: &Source, is_euclidean: bool) -> PyResult<Self> {
        Slot::fill(py, || Locations::read_coordinates(&source.0, metric(is_euclidean))).map(Self)
    }

    #[staticmethod]
    fn distances(py: Python<'_>, distances: Input<'_>, as_given: bool) -> PyResult<Self> {
        let of_square = |Square { names, weights }| {
            if as_given {
                Locations::from_weights(names, weights)
            } else {
                Locations::from_distances(names, weights)
            }
        };
        distances.read(py, Locations::read_distances, of_square).map(Self)
    }

    #[staticmethod]
    fn paths(py: Python<'_>, lengths: Input<'_>, one_way: bool) -> PyResult<Self> {
        let of_square = |Square { names, weights }| Locations::from_paths(names, weights, one_way);
        lengths.read(py, Locations::read_paths, of_square).map(Self)
    }

    fn select(&self, py: Python<'_>, source: &Source) -> PyResult<Self> {
        let locations = self.0.take()?;
        Slot::fill(py, || locations.select(&source.0)).map(Self)
    }

    fn copy(&self) -> PyResult<Self> {
        Ok(Self(Slot(Mutex::new(Some(self.0.with(Locations::clone)?)))))
    }

    fn names(&self) -> PyResult<Vec<String>> {
        self.0.with(|locations| locations.names().to_vec())
    }
}
