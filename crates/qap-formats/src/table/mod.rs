//! A source as a grid of cells, whatever its format.
//!
//! `load` builds a [`Table`]: through `delimited` for text, and through `workbook` for xlsx. Then
//! `dialect`, `comments` and `size_line` remove what programs add to a table. The table knows
//! nothing of what its cells mean. The readers in `from_to` and `lists` decide that, with the help
//! of the other files here:
//!
//! - `body` finds the rows between any titles and footnotes;
//! - `headings` lists the words that head a column, and `roles` records what each column is for;
//! - `known_names` finds the header and the columns of a list about names that are already known;
//! - `values` and `decimal_mark` read cells as names and as numbers;
//! - `messages` words errors and warnings.

mod body;
mod comments;
mod decimal_mark;
mod delimited;
mod dialect;
mod grid;
pub(crate) mod headings;
mod known_names;
mod load;
mod messages;
mod roles;
mod size_line;
mod values;
#[cfg(feature = "xlsx")]
mod workbook;
#[cfg(not(feature = "xlsx"))]
mod workbook {
    pub(super) fn read(_: &[u8], _: Option<&str>, _: &str) -> Result<super::Sheet, String> {
        Err("it is a workbook; turn on the crate's `xlsx` feature, or save it as CSV".to_owned())
    }
}

use std::cell::RefCell;

use crate::cell::{Cell, Column, Kind};
use crate::source::{Shape, Source};
pub(crate) use body::SAMPLE_ROWS;
pub(crate) use delimited::split_at_spaces;
use grid::Grid;
pub use known_names::{KnownNames, NamedRows};
pub(crate) use roles::Roles;

/// A row and a column of the file, counted from 0.
pub type Place = (usize, usize);

/// One sheet of a workbook.
struct Sheet {
    name: String,
    grid: Grid,
    /// A warning for the user, if the values of its formulas may never have been computed.
    warning: Option<String>,
}

/// What the format of a file, its comments or its first line say about its table.
#[derive(Default)]
pub(crate) struct Declared {
    /// Whether it is a program's list of edges. That has decimal points and no totals, and spells
    /// each name in one way.
    pub is_edge_list: bool,
    pub is_adjacency_list: bool,
    /// Whether its first row is known to be data, as in a NumPy array or under a line of sizes.
    pub lacks_header: bool,
    pub is_directed: Option<bool>,
    pub node_count: Option<usize>,
    pub edge_count: Option<usize>,
    /// Whether its lines could also be counts of letter pairs, which a refusal should mention.
    pub may_be_letter_pairs: bool,
}

/// The cells of a file, and the warnings that its reader leaves for the user.
pub struct Table<'a> {
    pub(crate) source: &'a Source,
    /// The file and its sheet, as messages name them.
    pub(crate) name: String,
    grid: Grid,
    /// A table in memory has these in place of the `grid`. Its row 0 is their headings.
    typed_columns: &'a [Column],
    /// Whether the first column only numbers the rows, and counts as empty.
    hides_first_column: bool,
    /// The delimiter of a text file, or `None` for a workbook or a table in memory. Only in a text
    /// file does a short row suggest that a cell is missing.
    pub(crate) delimiter: Option<char>,
    /// Whether a text lacks its last line break, as one that was cut short does.
    pub(crate) ends_within_line: bool,
    /// The indices of the rows that are not empty, comments or horizontal rules.
    pub rows: Vec<usize>,
    pub(crate) declared: Declared,
    warnings: RefCell<Vec<String>>,
    /// What to add to a message about a name, if the encoding was guessed.
    encoding_guess: Option<String>,
}

impl<'a> Table<'a> {
    /// Whether a program has given the cells, so that row 0 is the header and all others are data.
    pub fn is_in_memory(&self) -> bool {
        self.source.is_in_memory()
    }

    /// The shape that the user has stated, or else the one that the file declares.
    pub(crate) fn shape(&self) -> Option<Shape> {
        let Declared { is_edge_list, is_adjacency_list, .. } = self.declared;
        let declared = if is_adjacency_list {
            Some(Shape::Adjacency)
        } else {
            is_edge_list.then_some(Shape::List)
        };
        self.source.shape.or(declared)
    }

    /// The cell at a place, which is empty beyond the table's data.
    #[inline(always)]
    pub fn cell(&self, (row, column): Place) -> Cell<'_> {
        if self.hides_first_column && column == 0 {
            return Cell::default();
        }
        match self.typed_columns.get(column) {
            Some(typed) => typed.cell(row).unwrap_or_default(),
            None => self.grid.cell(row, column),
        }
    }

    /// Whether a row of a file is known to have no blank from one column to another.
    /// That spares a pass over a dense matrix the test of each cell.
    pub(crate) fn is_full(&self, row: usize, first_column: usize, last_column: usize) -> bool {
        let kinds = self.grid.kinds(row).get(first_column..=last_column);
        // Without an early exit, the compiler tests many cells at once.
        let has_blank =
            |kinds: &[Kind]| kinds.iter().fold(false, |found, &kind| found | (kind == Kind::Blank));
        kinds.is_some_and(|kinds| !has_blank(kinds))
            && !(self.hides_first_column && first_column == 0)
    }

    /// The number of cells in a row, empty ones included.
    pub(crate) fn width(&self, row: usize) -> usize {
        self.grid.width(row).max(self.typed_columns.len())
    }

    /// The columns in which a row's cell is not empty, in order.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = usize> {
        (0..self.width(row)).filter(move |&column| !self.cell((row, column)).is_empty())
    }

    /// The cells of a row that are not empty, in order.
    pub(crate) fn filled_cells(&self, row: usize) -> impl Iterator<Item = Cell<'_>> {
        let cells = (0..self.width(row)).map(move |column| self.cell((row, column)));
        cells.filter(|cell| !cell.is_empty())
    }

    /// The cells of one column in some `rows`, empty ones included.
    pub(crate) fn column_cells(
        &self,
        rows: &[usize],
        column: usize,
    ) -> impl Iterator<Item = Cell<'_>> + Clone {
        rows.iter().map(move |&row| self.cell((row, column)))
    }

    /// The columns that are filled in any of the `rows`, in order.
    pub fn columns(&self, rows: &[usize]) -> Vec<usize> {
        let width = rows.iter().map(|&row| self.width(row)).max().unwrap_or(0);
        let mut is_used = vec![false; width];
        let mut unused = width;
        for &row in rows {
            if unused == 0 {
                break;
            }
            for (column, is_used) in is_used[..self.width(row)].iter_mut().enumerate() {
                if !*is_used && !self.cell((row, column)).is_empty() {
                    *is_used = true;
                    unused -= 1;
                }
            }
        }
        (0..width).filter(|&column| is_used[column]).collect()
    }

    /// The first column of a row whose heading starts with one of the words.
    pub fn heading(&self, row: usize, words: &[&str]) -> Option<usize> {
        self.filled(row).find(|&column| self.cell((row, column)).is_heading(words))
    }

    /// As [`heading`](Self::heading), but one that also speaks of time counts last. So `From dept`
    /// is preferred to `From date`, and `Order no` to `Order date`.
    pub(crate) fn heading_of_names(&self, row: usize, words: &[&str]) -> Option<usize> {
        let headed = self.filled(row).filter(|&column| self.cell((row, column)).is_heading(words));
        headed.min_by_key(|&column| headings::speaks_of_time(self.cell((row, column))))
    }

    /// Whether a column has more words than numbers in the `rows`.
    pub(crate) fn is_text_column(&self, rows: &[usize], column: usize) -> bool {
        let words = self.column_cells(rows, column).filter(|cell| cell.is_word()).count();
        let numbers = self.column_cells(rows, column).filter(|cell| cell.is_number()).count();
        words > numbers
    }

    pub(crate) fn has_number(&self, row: usize) -> bool {
        (0..self.width(row)).any(|column| self.cell((row, column)).is_number())
    }
}
