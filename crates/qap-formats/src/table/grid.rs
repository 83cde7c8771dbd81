//! The rows of cells that a file was split into.

use std::ops::Range;

use crate::cell::{Cell, CellList, Kind};

/// Rows of cells, which may differ in length.
///
/// A row may be emptied or replaced but is never removed, so that messages give the row numbers of
/// the file.
#[derive(Default)]
pub(super) struct Grid {
    /// The cells of all rows. New cells are added here, and [`Self::end_row`] makes them a row.
    pub cells: CellList,
    /// The indices in `cells` of each row's cells.
    rows: Vec<Range<usize>>,
    /// The number of cells that already belong to a row.
    used: usize,
}

impl Grid {
    /// Makes a new row of the cells that were added since the last one.
    pub fn end_row(&mut self) {
        let row = self.take_new_cells();
        self.rows.push(row);
    }

    fn take_new_cells(&mut self) -> Range<usize> {
        std::mem::replace(&mut self.used, self.cells.len())..self.cells.len()
    }

    /// Adds a row with the texts of a file.
    #[inline]
    pub fn push_row<'t>(&mut self, texts: impl IntoIterator<Item = &'t str>) {
        for text in texts {
            self.cells.push_text(text);
        }
        self.end_row();
    }

    /// Gives a row other texts.
    pub fn replace_row(&mut self, row: usize, texts: Vec<String>) {
        for text in texts {
            self.cells.push_text(&text);
        }
        self.rows[row] = self.take_new_cells();
    }

    pub fn clear_row(&mut self, row: usize) {
        self.rows[row] = 0..0;
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of cells in a row, empty ones included.
    #[inline]
    pub fn width(&self, row: usize) -> usize {
        self.rows.get(row).map_or(0, Range::len)
    }

    /// The cell at a place, which is empty beyond the end of its row.
    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        match self.rows.get(row) {
            Some(range) if column < range.len() => self.cells.get(range.start + column),
            _ => Cell::default(),
        }
    }

    /// The kinds of the cells of a row.
    pub fn kinds(&self, row: usize) -> &[Kind] {
        self.rows.get(row).map_or(&[], |range| &self.cells.kinds()[range.clone()])
    }

    /// The cells of a row, empty ones included.
    pub fn row(&self, row: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.rows[row].clone().map(|index| self.cells.get(index))
    }

    /// A copy of the texts of a row, to be changed and [put back](Self::replace_row).
    pub fn texts(&self, row: usize) -> Vec<String> {
        self.row(row).map(|cell| cell.text.to_owned()).collect()
    }

    /// The rows that have any text.
    pub fn filled_rows(&self) -> Vec<usize> {
        (0..self.height()).filter(|&row| self.row(row).any(|cell| !cell.is_empty())).collect()
    }
}
