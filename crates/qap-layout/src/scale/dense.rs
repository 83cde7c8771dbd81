//! A dense matrix of the user's numbers.

use qap_formats::internal::check_number;

use crate::Error;

/// A matrix of floats that is stored row by row, and indexed as `matrix[(row, column)]`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct DenseMatrix {
    pub rows: usize,
    pub columns: usize,
    pub values: Vec<f64>,
}

impl DenseMatrix {
    /// The square matrix whose entries are `entry(row, column)`.
    pub fn square(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let values = (0..size * size).map(|index| entry(index / size, index % size)).collect();
        Self { rows: size, columns: size, values }
    }

    /// The matrix of a caller's `rows`, which must have a row and a column for each of `size`
    /// names. `what` is what an error message calls the entries, such as "flows".
    pub fn from_rows(what: &str, size: usize, rows: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        let mismatch =
            |problem: String| Error::Problem(format!("{problem}, but there are {size} names"));
        if rows.len() != size {
            return Err(mismatch(format!("the {what} have {} rows", rows.len())));
        }
        for (number, row) in (1..).zip(rows) {
            let length = row.as_ref().len();
            if length != size {
                return Err(mismatch(format!("row {number} of the {what} has {length} numbers")));
            }
        }
        let values = rows.iter().flat_map(AsRef::as_ref).copied().collect();
        let matrix = Self { rows: size, columns: size, values };
        matrix.check(what)?;
        Ok(matrix)
    }

    /// Every nonzero entry as `(row, column, value)`, row by row.
    ///
    /// Callers step through this behind a pointer, where counting is cheaper than nested iterators.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let (mut row, mut column) = (0, 0);
        self.values.iter().filter_map(move |&value| {
            let entry = (row, column, value);
            column += 1;
            if column == self.columns {
                (row, column) = (row + 1, 0);
            }
            (value != 0.0).then_some(entry)
        })
    }

    /// Checks that the values fill the matrix, and that each is within the supported range.
    pub fn check(&self, what: &str) -> Result<(), Error> {
        let Self { rows, columns, values } = self;
        if rows * columns != values.len() {
            let shape =
                if rows == columns { "square".into() } else { format!("{rows}×{columns}") };
            let count = values.len();
            return Err(Error::Problem(format!("{count} {what} do not fill a {shape} matrix")));
        }
        for (index, &value) in values.iter().enumerate() {
            check_number(value, || {
                let row = index / columns + 1;
                let column = index % columns + 1;
                format!("in row {row}, column {column} of the {what}")
            })?;
        }
        Ok(())
    }
}

impl std::ops::Index<(usize, usize)> for DenseMatrix {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.values[row * self.columns + column]
    }
}
