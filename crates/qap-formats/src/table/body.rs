//! Finding the rows of a file that hold its table, between any titles and footnotes.
//!
//! ```text
//! Trips in May        <- a title
//! from,to,trips       <- the body starts here, with its header
//! Desk,Lab,12
//! Counted at noon     <- a footnote
//! ```

use super::Table;
use crate::Error;
use crate::cell::Cell;
use crate::names::Names;

/// The number of rows that a guess about a table's structure looks at. It limits the search for a
/// header, the titles and the footnotes, so that guessing stays cheap in a long file.
pub(crate) const SAMPLE_ROWS: usize = 40;

impl Table<'_> {
    /// The rows in which a header is looked for.
    pub fn header_rows(&self) -> &[usize] {
        let count = if self.is_in_memory() { 1 } else { SAMPLE_ROWS };
        &self.rows[..self.rows.len().min(count)]
    }

    /// Whether any row above this one looks like the data of a list, as `Desk,Lab,12` does: it has
    /// exactly three cells, and the last is a number.
    pub(crate) fn has_data_above(&self, row: usize) -> bool {
        let is_data = |&above: &usize| {
            let cells: Vec<Cell<'_>> = self.filled_cells(above).take(4).collect();
            matches!(cells[..], [_, _, last] if last.is_number())
        };
        self.rows.iter().take_while(|&&above| above < row).any(is_data)
    }

    /// The rows under a `header`, or all rows if there is none. Titles and footnotes stay, for the
    /// lists in which a row of one name may be data.
    pub(crate) fn all_rows_below(&self, header: Option<usize>) -> &[usize] {
        &self.rows[self.rows.partition_point(|&row| Some(row) <= header)..]
    }

    /// The rows under a header, without footnotes.
    pub fn below(&self, header: usize) -> &[usize] {
        let start = self.rows.partition_point(|&row| row < header);
        self.without_footnotes(&self.rows[start..]).get(1..).unwrap_or_default()
    }

    /// The rows under a `header`, or the whole [body](Self::body) if there is none.
    pub(crate) fn data_rows(&self, header: Option<usize>) -> &[usize] {
        header.map_or_else(|| self.body(), |header| self.below(header))
    }

    /// The rows without titles and footnotes, but with any header. There is at least one.
    pub fn body(&self) -> &[usize] {
        if self.is_in_memory() {
            return &self.rows;
        }
        // If every row looks like a title, as in a single column of names, then none is.
        let searched = self.rows.len().min(SAMPLE_ROWS);
        let titles = (0..searched).find(|&index| !self.is_title(index)).unwrap_or(0);
        self.without_footnotes(&self.rows[titles..])
    }

    /// Whether the row at `index` in `rows` looks like a title.
    ///
    /// A title starts with a word and has one of three forms. It is a single cell, or two cells
    /// above a table of more than three columns (`Period:,May`), or one text repeated in three or
    /// more cells, as some programs export a merged cell.
    fn is_title(&self, index: usize) -> bool {
        let cells: Vec<Cell<'_>> = self.filled_cells(self.rows[index]).collect();
        let sample = &self.rows[index..self.rows.len().min(index + SAMPLE_ROWS)];
        let is_narrow = cells.len() == 1 || (cells.len() == 2 && self.columns(sample).len() > 3);
        let is_repeated = cells.len() > 2 && cells.iter().all(|cell| cell.text == cells[0].text);
        (is_narrow || is_repeated) && cells[0].is_word()
    }

    /// Refuses a table that has no data `rows`, and warns of the rows that were left out.
    pub(crate) fn check_data_rows(
        &self,
        header: Option<usize>,
        rows: &[usize],
    ) -> Result<(), Error> {
        if rows.is_empty() {
            return Err(self.no_data_error());
        }
        self.warn_of_rows_around(header, rows);
        Ok(())
    }

    /// Warns of the rows that were left out around a `header` and its data `rows`. Without any data
    /// there is no warning.
    pub(crate) fn warn_of_rows_around(&self, header: Option<usize>, rows: &[usize]) {
        if let (Some(&first), Some(&last)) = (rows.first(), rows.last()) {
            self.warn_of_rows_outside(header.unwrap_or(first), last);
        }
    }

    /// Warns of the rows that were left out and might have been data: those above `first` that
    /// have a number, and all those below `last`.
    pub(crate) fn warn_of_rows_outside(&self, first: usize, last: usize) {
        for &row in &self.rows {
            if row > last || (row < first && self.has_number(row)) {
                let text = self.filled_cells(row).next().map_or("", |cell| cell.text);
                let number = row + 1;
                self.warn(format!("row {number}, `{text}`, was left out as a title or a footnote"));
            }
        }
    }

    /// Leaves out the footnotes at the end of some rows. The first row always stays, and a table in
    /// memory or of a single column has no footnotes.
    pub(super) fn without_footnotes<'r>(&self, mut rows: &'r [usize]) -> &'r [usize] {
        let is_one_column = rows.iter().take(SAMPLE_ROWS).all(|&row| self.filled(row).count() == 1);
        if is_one_column || self.is_in_memory() {
            return rows;
        }
        let min_rows = rows.len().saturating_sub(SAMPLE_ROWS).max(1);
        while let [above @ .., last] = rows
            && above.len() >= min_rows
            && self.is_footnote(*last, above)
        {
            rows = above;
        }
        rows
    }

    /// Whether a row is a single cell of text that the first rows `above` do not have. A text that
    /// they do have is a name, as in the last row of a matrix whose facility sends nothing.
    fn is_footnote(&self, row: usize, above: &[usize]) -> bool {
        let cells: Vec<Cell<'_>> = self.filled_cells(row).collect();
        let [cell] = cells[..] else { return false };
        let has_same_text = |&other: &usize| self.names_in_row(other).find(cell.text).is_some();
        cell.is_word() && !above.iter().take(SAMPLE_ROWS).any(has_same_text)
    }

    /// The distinct texts of a row's filled cells.
    pub(super) fn names_in_row(&self, row: usize) -> Names {
        self.filled_cells(row).map(|cell| cell.text).collect()
    }

    /// The distinct texts of a column in some `rows`. An empty text counts as one.
    pub(crate) fn names_in_column(&self, rows: &[usize], column: usize) -> Names {
        self.column_cells(rows, column).map(|cell| cell.text).collect()
    }
}
