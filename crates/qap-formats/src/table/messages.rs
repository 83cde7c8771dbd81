//! Errors and warnings that tell the user which file and which cell they are about.

use super::{Place, Table};
use crate::Error;
use crate::source::Hint;

/// The most warnings that one table gives, so that a fault in every row does not flood the screen.
const MAX_WARNINGS: usize = 20;

impl Table<'_> {
    /// An error in the table as a whole.
    pub fn error(&self, problem: impl Into<String>) -> Error {
        Error::Table { file: self.name.clone(), cell: None, problem: problem.into() }
    }

    /// Words a hint for the user's interface, in backticks.
    pub fn advise(&self, hint: Hint) -> String {
        self.source.advise(hint)
    }

    /// The error for a table that has no rows of data.
    pub(crate) fn no_data_error(&self) -> Error {
        self.error("there is nothing under the header; check that it was saved in full")
    }

    /// An error in one cell.
    pub fn error_at(&self, place: Place, problem: impl Into<String>) -> Error {
        Error::Table {
            file: self.name.clone(),
            cell: Some(self.describe(place)),
            problem: problem.into(),
        }
    }

    /// The number by which the user knows a row. A file counts all its rows from 1, while a data
    /// frame counts the rows under its header from 0.
    pub(crate) fn row_number(&self, row: usize) -> usize {
        if self.is_in_memory() { row.saturating_sub(1) } else { row + 1 }
    }

    /// Says where a cell is, in words for a message.
    pub fn describe(&self, (row, column): Place) -> String {
        match row {
            _ if self.declared.is_edge_list || self.declared.is_adjacency_list => {
                format!("line {}", row + 1)
            }
            _ if !self.is_in_memory() => describe_in_file((row, column)),
            0 => format!("the heading of column {}", column + 1),
            _ => format!("row {}, column `{}`", self.row_number(row), self.cell((0, column)).text),
        }
    }

    /// Reports an ambiguity: a file gets the `refusal`, and a table in memory gets it as a warning.
    /// A program's table is more likely to be meant literally than a spreadsheet is.
    pub(crate) fn report_ambiguity(&self, refusal: Error) -> Result<(), Error> {
        match refusal {
            Error::Table { cell, problem, .. } if self.is_in_memory() => {
                let place = cell.map(|cell| format!(" in {cell}")).unwrap_or_default();
                self.warn(format!(
                    "it was taken literally, but there is an ambiguity{place}: {problem}"
                ));
                Ok(())
            }
            refusal => Err(refusal),
        }
    }

    /// Tells the user of a guess, or of something that was left out.
    pub fn warn(&self, warning: impl std::fmt::Display) {
        let warning = format!("{}: {warning}", self.name);
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MAX_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// The warnings that the readers of the table have left, in order.
    pub fn into_warnings(self) -> Vec<String> {
        self.warnings.into_inner()
    }
}

/// Names a cell for both a spreadsheet and a text editor, as in `cell C4 (row 4, column 3)`.
fn describe_in_file((row, column): Place) -> String {
    let letters = column_letters(column);
    let row_number = row + 1;
    format!("cell {letters}{row_number} (row {row_number}, column {})", column + 1)
}

/// A spreadsheet's name for a column that is counted from 0: `A` to `Z`, then `AA`, `AB` and so on.
fn column_letters(column: usize) -> String {
    let mut letters = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    letters.push(char::from(b'A' + (column % 26) as u8));
    letters
}
