//! Matrices as Python hands them over.

use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use qap::engine::Square;
use qap::layout::Part;
use qap::{Matrix, SparseMatrix};

use crate::raised;

type Indices<'py> = PyReadonlyArray1<'py, i64>;

/// An array, or the size, rows, columns and values of a sparse one.
#[derive(FromPyObject)]
pub enum Borrowed<'py> {
    Whole(PyReadonlyArray2<'py, i64>),
    Decimal(PyReadonlyArray2<'py, f64>),
    SparseWhole(usize, Indices<'py>, Indices<'py>, PyReadonlyArray1<'py, i64>),
    SparseDecimal(usize, Indices<'py>, Indices<'py>, PyReadonlyArray1<'py, f64>),
}

/// A copy, which Python cannot change during a search.
pub enum Table {
    Whole(Entries<i64>),
    Decimal(Entries<f64>),
}

pub enum Entries<Value> {
    Dense((usize, usize), Vec<Value>),
    Sparse(usize, Vec<(usize, usize, Value)>),
}

impl From<Borrowed<'_>> for Table {
    fn from(borrowed: Borrowed<'_>) -> Self {
        match borrowed {
            Borrowed::Whole(array) => Self::Whole(Entries::dense(&array)),
            Borrowed::Decimal(array) => Self::Decimal(Entries::dense(&array)),
            Borrowed::SparseWhole(size, rows, columns, values) => {
                Self::Whole(Entries::sparse(size, [rows, columns], &values))
            }
            Borrowed::SparseDecimal(size, rows, columns, values) => {
                Self::Decimal(Entries::sparse(size, [rows, columns], &values))
            }
        }
    }
}

impl<Value: Element + Copy> Entries<Value> {
    fn dense(array: &PyReadonlyArray2<'_, Value>) -> Self {
        let array = array.as_array();
        Self::Dense(array.dim(), array.iter().copied().collect())
    }

    fn sparse(
        size: usize,
        [rows, columns]: [Indices<'_>; 2],
        values: &PyReadonlyArray1<'_, Value>,
    ) -> Self {
        let (rows, columns, values) = (rows.as_array(), columns.as_array(), values.as_array());
        let entries = rows.iter().zip(&columns).zip(&values);
        Self::Sparse(
            size,
            entries
                .map(|((&row, &column), &value)| (row as usize, column as usize, value))
                .collect(),
        )
    }

    fn into_part(self, to_float: fn(Value) -> f64) -> Result<Part, qap::layout::Error> {
        match self {
            Self::Dense(shape, values) => {
                Ok(Part::dense(shape, values.into_iter().map(to_float).collect()))
            }
            Self::Sparse(size, entries) => {
                Part::sparse(size, entries.iter().map(|&(i, j, value)| (i, j, to_float(value))))
            }
        }
    }
}

impl Entries<i64> {
    pub fn into_square(self) -> PyResult<Square> {
        match self {
            Self::Dense((rows, columns), values) => {
                Matrix::new(rows, columns, values).map(Square::Dense)
            }
            Self::Sparse(size, entries) => SparseMatrix::new(size, entries).map(Square::Sparse),
        }
        .map_err(raised)
    }
}

impl Table {
    pub fn into_part(self) -> PyResult<Part> {
        match self {
            Self::Whole(entries) => entries.into_part(|it| it as f64),
            Self::Decimal(entries) => entries.into_part(|it| it),
        }
        .map_err(raised)
    }
}
