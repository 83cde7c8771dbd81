//! Matrices of numbers alone, where only a cell's position says what it is.
//!
//! The hard part is to find where such a matrix starts and ends. If blanks stand for 0, an empty
//! row or column may be a margin or a facility without flows. The sign of the right square is that
//! nothing is on its diagonal.

use super::cells::{Line, check_row_lengths, not_square_error, read_square};
use super::chart::Chart;
use super::frame::Frame;
use super::totals::Block;
use crate::Error;
use crate::names::Names;
use crate::table::Table;

/// Reads a matrix without names. Its facilities or locations are called 1, 2 and so on.
pub(super) fn read(table: &Table<'_>) -> Result<Chart, Error> {
    let body = table.body();
    table.warn_of_rows_around(None, body);
    let mut columns = table.columns(body);
    if columns.len() > body.len() {
        // A surplus last column with text in every row holds remarks.
        columns.pop_if(|column| {
            table.column_cells(body, *column).all(|cell| !cell.is_number() && !cell.is_blank())
        });
    }
    let frame = Frame { header: None, labels: None };
    let mut block = Block { rows: body.to_vec(), columns, frame };
    block.drop_totals(table)?;
    let Extent { rows, columns } =
        find_square(table, Extent { rows: block.rows, columns: block.columns })?;
    check_row_lengths(table, &rows, &columns)?;

    let size = rows.len();
    let description = format!("a table without names, numbered 1 to {size}");
    read_square(
        table,
        Names::numbered(size),
        &Line::in_order(&rows),
        &Line::in_order(&columns),
        description,
    )
}

/// The rows and the columns that a matrix may consist of, in ascending order.
#[derive(PartialEq)]
struct Extent {
    rows: Vec<usize>,
    columns: Vec<usize>,
}

/// The first and the last row and column of an [`Extent`].
#[derive(Clone, Copy)]
struct Bounds {
    top: usize,
    bottom: usize,
    left: usize,
    right: usize,
}

impl Extent {
    fn bounds(&self) -> Option<Bounds> {
        Some(Bounds {
            top: *self.rows.first()?,
            bottom: *self.rows.last()?,
            left: *self.columns.first()?,
            right: *self.columns.last()?,
        })
    }

    fn is_square(&self) -> bool {
        self.rows.len() == self.columns.len()
    }

    /// Whether it is square, and every cell on its diagonal is blank, 0 or crossed out.
    fn is_square_with_clear_diagonal(&self, table: &Table<'_>) -> bool {
        let mut diagonal =
            self.rows.iter().zip(&self.columns).map(|(&row, &column)| table.cell((row, column)));
        self.is_square() && diagonal.all(|cell| cell.is_blank_or_zero() || cell.is_cross())
    }
}

/// Finds the square of the matrix, given the rows and columns that are `filled`. The first of these
/// rules that applies decides:
///
/// 1. The filled lines form a square without an empty cell.
/// 2. The delimiters of the file mark out a square with a clear diagonal.
/// 3. The filled lines form a square with its diagonal written out, as zeros, dashes or crosses.
/// 4. Exactly one way of adding empty lines gives a square with a clear diagonal.
/// 5. No way does, but the filled lines form a square with numbers on both sides of its diagonal.
fn find_square(table: &Table<'_>, filled: Extent) -> Result<Extent, Error> {
    let size = filled.rows.len();
    let not_square = || not_square_error(table, size, filled.columns.len());
    let bounds = filled.bounds().ok_or_else(not_square)?;
    let is_filled =
        |i: usize, j: usize| !table.cell((filled.rows[i], filled.columns[j])).is_empty();
    let is_full = |i: usize| {
        table.is_full(filled.rows[i], bounds.left, bounds.right)
            || (0..size).all(|j| is_filled(i, j))
    };

    // A single number away from the first cell is more likely the one entry of a larger matrix.
    let is_lone_entry = size == 1 && (bounds.top > 0 || bounds.left > 0);
    if filled.is_square() && !is_lone_entry && (0..size).all(is_full) {
        return Ok(filled);
    }
    if let Some(square) = delimited_square(table, &filled, bounds) {
        return Ok(square);
    }
    if filled.is_square_with_clear_diagonal(table) && (0..size).all(|i| is_filled(i, i)) {
        return Ok(filled);
    }
    let mut squares = squares_with_empty_lines(table, &filled, bounds);
    if squares.len() == 1 {
        return Ok(squares.remove(0));
    }
    if squares.is_empty() {
        if !filled.is_square() {
            return Err(not_square());
        }
        let has_lower_half = (0..size).any(|i| (0..i).any(|j| is_filled(i, j)));
        let has_upper_half = (0..size).any(|i| (0..i).any(|j| is_filled(j, i)));
        if has_lower_half && has_upper_half {
            return Ok(filled);
        }
    }
    Err(table.error(
        "without names, its empty cells leave open where the table starts and ends; add names \
         above it and to its left, or write 0 on its diagonal",
    ))
}

/// The square that the delimiters mark out, if it has a clear diagonal. A row of delimiters alone
/// belongs to it if it is as wide as the first filled row, like the last row here:
///
/// ```text
/// ,5,7
/// ,,4
/// ,,
/// ```
fn delimited_square(table: &Table<'_>, filled: &Extent, bounds: Bounds) -> Option<Extent> {
    let width = table.width(bounds.top);
    let is_only_delimiters =
        |row: usize| table.width(row) == width && table.filled(row).next().is_none();
    let is_part = |&row: &usize| filled.rows.binary_search(&row).is_ok() || is_only_delimiters(row);
    let square = Extent {
        rows: (0..bounds.bottom + width).filter(is_part).collect(),
        columns: (0..width).collect(),
    };
    // An empty first row together with an empty first column is a margin around the matrix.
    let has_margin = bounds.left > 0 && square.rows.first() != Some(&bounds.top);
    let is_plausible =
        bounds.right < width && !has_margin && square.is_square_with_clear_diagonal(table);
    is_plausible.then_some(square)
}

/// The different squares with a clear diagonal that result from adding empty lines to the `filled`
/// ones: the columns between them, the rows between them too, or all lines from the first cell on.
fn squares_with_empty_lines(table: &Table<'_>, filled: &Extent, bounds: Bounds) -> Vec<Extent> {
    let Bounds { top, bottom, left, right } = bounds;
    let mut squares = vec![
        Extent { rows: filled.rows.clone(), columns: (left..=right).collect() },
        Extent { rows: (top..=bottom).collect(), columns: (left..=right).collect() },
    ];
    // A triangle with a blank diagonal has one empty row and one empty column, at opposite ends.
    // If more than that is lacking, the file was probably cut short.
    let last = bottom.max(right);
    let has_no_title_or_margin = table.rows[0] == top && (top == 0 || left == 0);
    let may_be_triangle = bottom.abs_diff(right) <= 1
        && (top > 0 || left > 0)
        && (0..=last).all(|i| table.cell((i, i)).is_empty());
    if has_no_title_or_margin && may_be_triangle {
        squares.push(Extent { rows: (0..=last).collect(), columns: (0..=last).collect() });
    }
    squares.retain(|square| square.is_square_with_clear_diagonal(table));
    squares.dedup();
    squares
}
