//! Matrices as Python hands them over.

use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use qap::layout::Error;
use qap::{Instance, Number, Weights, catalog};

/// Python's `Matrix`: numbers by index, and the argument that they came in.
#[derive(FromPyObject)]
pub struct Matrix<'py> {
    argument: String,
    numbers: Numbers<'py>,
    /// The name of each row, unless the rows are known by their indices.
    names: Option<Vec<String>>,
    pub is_undirected: bool,
}

#[derive(FromPyObject)]
enum Numbers<'py> {
    Integers(PyReadonlyArray2<'py, i64>),
    Decimals(PyReadonlyArray2<'py, f64>),
    Sparse(Sparse<'py>),
}

/// Python's `Sparse`.
#[derive(FromPyObject)]
struct Sparse<'py> {
    shape: (usize, usize),
    rows: PyReadonlyArray1<'py, i64>,
    columns: PyReadonlyArray1<'py, i64>,
    values: Values<'py>,
    is_list: bool,
}

#[derive(FromPyObject)]
enum Values<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    Decimals(PyReadonlyArray1<'py, f64>),
}

/// A square matrix with its names. It is a copy, which Python cannot change during a search.
pub struct Square {
    pub names: Vec<String>,
    pub weights: Weights,
}

impl Matrix<'_> {
    pub fn weights(&self) -> PyResult<Weights> {
        let weights = match &self.numbers {
            Numbers::Integers(array) => dense(array),
            Numbers::Decimals(array) => dense(array),
            Numbers::Sparse(sparse) => match &sparse.values {
                Values::Integers(values) => sparse.weights(values),
                Values::Decimals(values) => sparse.weights(values),
            },
        };
        weights.map_err(|error| PyValueError::new_err(format!("`{}`: {error}", self.argument)))
    }

    pub fn into_square(self) -> PyResult<Square> {
        // This comes first, because it refuses a size too large to have names for.
        let weights = self.weights()?;
        let size = match &self.numbers {
            Numbers::Integers(array) => array.as_array().nrows(),
            Numbers::Decimals(array) => array.as_array().nrows(),
            Numbers::Sparse(sparse) => sparse.shape.0,
        };
        let indices = || (0..size).map(|index| index.to_string()).collect();
        Ok(Square { names: self.names.unwrap_or_else(indices), weights })
    }
}

fn dense<Value: Element + Copy + Into<Number>>(
    array: &PyReadonlyArray2<'_, Value>,
) -> Result<Weights, Error> {
    let array = array.as_array();
    Weights::dense(array.nrows(), array.ncols(), array.iter().copied())
}

impl Sparse<'_> {
    fn weights<Value: Element + Copy + Into<Number>>(
        &self,
        values: &PyReadonlyArray1<'_, Value>,
    ) -> Result<Weights, Error> {
        let (rows, columns) = (self.rows.as_array(), self.columns.as_array());
        let values = values.as_array();
        let entries = rows.iter().zip(&columns).zip(&values);
        let entries =
            entries.map(|((&row, &column), &value)| (row as usize, column as usize, value));
        let (height, width) = self.shape;
        if self.is_list {
            Weights::list(height, width, entries)
        } else {
            Weights::sparse(height, width, entries)
        }
    }
}

/// Whether two square arrays of integers are the flows and the distances of a benchmark instance.
#[pyfunction]
pub fn is_benchmark(
    flows: PyReadonlyArray2<'_, i64>,
    distances: PyReadonlyArray2<'_, i64>,
) -> bool {
    let size = flows.as_array().nrows();
    if catalog::entries().iter().all(|entry| entry.size != size) {
        return false;
    }
    let [flows, distances] = [flows, distances].map(|array| {
        let array = array.as_array();
        qap::Matrix::from_fn(array.nrows(), array.ncols(), |row, column| array[(row, column)])
    });
    Instance::new(flows, distances).is_ok_and(|instance| catalog::identify(&instance).is_some())
}
