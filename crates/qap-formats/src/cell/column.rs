//! The columns of a table that a program holds in memory.

use std::sync::Arc;

use super::{Cell, CellList, Kind};
use crate::Error;
use crate::numbers::unless_negligible;

/// What a cell of a [`Column`] holds. Its type is taken as given, so a text is never a number.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A blank cell.
    Empty,
    /// An integer.
    Integer(i64),
    /// A number, with all its digits. NaN is a blank cell.
    Decimal(f64),
    /// A name or a word. Two texts are one name only if they are equal.
    Text(String),
}

/// A column of a table in memory; see [`Source::from_columns`](crate::Source::from_columns).
#[derive(Debug, Clone)]
pub struct Column {
    /// The heading, and then the values.
    cells: Arc<CellList>,
    /// For a dictionary-encoded column, the index among the values of each row's cell.
    codes: Option<Arc<[u32]>>,
}

impl Column {
    /// A column with a value for each row.
    pub fn new(heading: Value, values: Vec<Value>) -> Self {
        let magnitude = |value: &Value| match value {
            Value::Decimal(number) => number.abs(),
            _ => 0.0,
        };
        let largest = values.iter().map(magnitude).fold(0.0, f64::max);
        let mut cells = CellList::default();
        for value in std::iter::once(heading).chain(values) {
            match value {
                Value::Empty => cells.push(Cell::default()),
                Value::Integer(integer) => cells.push_number(integer),
                Value::Decimal(number) if number.is_nan() => cells.push(Cell::default()),
                Value::Decimal(number) => cells.push_number(unless_negligible(number, largest)),
                Value::Text(text) => cells.push(Cell { text: &text, kind: Kind::of_name(&text) }),
            }
        }
        Self { cells: Arc::new(cells), codes: None }
    }

    /// A dictionary-encoded column, in which row `i` holds `values[codes[i]]`. It saves memory
    /// where values repeat.
    ///
    /// # Errors
    /// If a code is not an index of the values.
    pub fn encoded(heading: Value, values: Vec<Value>, codes: Vec<u32>) -> Result<Self, Error> {
        if let Some(code) = codes.iter().find(|&&code| code as usize >= values.len()) {
            let count = values.len();
            return Err(Error::Problem(format!(
                "a column has the code {code}, but {count} values"
            )));
        }
        Ok(Self { codes: Some(codes.into()), ..Self::new(heading, values) })
    }

    /// The number of rows under the heading.
    pub(crate) fn len(&self) -> usize {
        self.codes.as_ref().map_or(self.cells.len() - 1, |codes| codes.len())
    }

    /// The cell in a row of the table. Row 0 holds the heading.
    pub(crate) fn cell(&self, row: usize) -> Option<Cell<'_>> {
        let index = match &self.codes {
            Some(codes) if row > 0 => *codes.get(row - 1)? as usize + 1,
            _ => row,
        };
        (index < self.cells.len()).then(|| self.cells.get(index))
    }
}
