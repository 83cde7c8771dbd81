//! The shape of a table whose names are numbers, or that has no names at all.
//!
//! Two questions arise. Are three columns of numbers a list or a small matrix? And do the first row
//! and column of a matrix hold names or data? A wrong answer would give a plausible but wrong
//! problem, so a table that fits both readings is refused.

use qap_core::internal::sorting::sorted_by;

use crate::Error;
use crate::cell::Cell;
use crate::from_to::totals::is_total_label;
use crate::names::Names;
use crate::source::{Hint, Shape};
use crate::table::Table;

/// The fewest numbers of which it is significant that they ascend.
const MIN_CODES: usize = 4;

/// Two shapes that both fit a table.
pub(super) enum Ambiguity {
    Between(Shape, Shape),
    /// A list, or a matrix that has lost a row, which no setting could make readable.
    ListOrCutMatrix,
}

const NAMED_OR_UNNAMED: Ambiguity = Ambiguity::Between(Shape::Named, Shape::Unnamed);

impl Ambiguity {
    /// The error that gives the hint for each shape, and says when that shape is the right one.
    pub fn into_error(self, table: &Table<'_>) -> Error {
        let Self::Between(one, other) = self else {
            let list = table.advise(Hint::Shape(Shape::List));
            return table.error(format!(
                "it may be a square table that lacks a row; add that row, or use {list} if its \
                 rows are `from, to, amount`"
            ));
        };
        let [one, other] = [one, other].map(|shape| {
            let condition = match shape {
                Shape::List => "its rows are `from, to, amount`",
                Shape::Named => "its first row holds names",
                _ => "it is a square table without names",
            };
            format!("{} if {condition}", table.advise(Hint::Shape(shape)))
        });
        table.error(format!("it can be read in two ways: use {one}, or {other}"))
    }
}

/// Some rows and columns of a table, which are indexed from 0 without the gaps between them.
#[derive(Clone, Copy)]
struct Grid<'a> {
    table: &'a Table<'a>,
    rows: &'a [usize],
    columns: &'a [usize],
}

impl<'a> Grid<'a> {
    fn cell(self, i: usize, j: usize) -> Cell<'a> {
        self.table.cell((self.rows[i], self.columns[j]))
    }

    fn first_row(self) -> Vec<Cell<'a>> {
        (0..self.columns.len()).map(|j| self.cell(0, j)).collect()
    }

    fn first_column(self) -> Vec<Cell<'a>> {
        (0..self.rows.len()).map(|i| self.cell(i, 0)).collect()
    }

    /// The side of the largest square that starts at the first cell.
    fn side(self) -> usize {
        self.rows.len().min(self.columns.len())
    }

    /// Whether every cell on the diagonal is blank or 0, as it is in most matrices.
    fn has_zero_diagonal(self) -> bool {
        (0..self.side()).all(|i| self.cell(i, i).is_blank_or_zero())
    }

    fn is_symmetric(self) -> bool {
        (0..self.side()).all(|i| (0..i).all(|j| self.cell(i, j).text == self.cell(j, i).text))
    }

    /// Whether the first row numbers the columns of a matrix below it that has a zero diagonal.
    ///
    /// ```text
    /// 1,2,3
    /// 0,5,7
    /// 5,0,4
    /// 7,4,0
    /// ```
    fn has_numbered_header(self) -> bool {
        self.rows.len() == self.columns.len() + 1
            && is_numbering(&self.first_row())
            && Self { rows: &self.rows[1..], ..self }.has_zero_diagonal()
    }
}

/// Guesses the shape of a table that has neither matching names nor two columns of text.
/// `columns` are the filled columns of its `body`, and `has_header` says that its top row is text.
pub(super) fn guess(
    table: &Table<'_>,
    body: &[usize],
    columns: &[usize],
    has_header: bool,
    prefers_list: bool,
) -> Result<Shape, Ambiguity> {
    let whole_body = Grid { table, rows: body, columns };
    let has_total = body.len() > 1 && is_total_label(table, whole_body.cell(body.len() - 1, 0));
    let rows = &body[usize::from(has_header)..body.len() - usize::from(has_total)];
    let data = Grid { table, rows, columns };

    // A larger matrix may have only three filled columns, if nothing flows to the other facilities.
    // A list with trailing delimiters differs from it by filling exactly the first three.
    let width = table.width(body[0]);
    let is_sparse_matrix =
        !has_header && width > 3 && width == rows.len() && columns.last() != Some(&2);
    if columns.len() == 3 && !is_sparse_matrix {
        if prefers_list && !(rows.len() == 3 && data.has_zero_diagonal()) {
            return Ok(Shape::List);
        }
        let starts_with_pair =
            |i: usize| data.cell(i, 0).is_integer() && data.cell(i, 1).is_integer();
        if !rows.is_empty() && (0..rows.len()).all(starts_with_pair) {
            return list_or_small_matrix(data, has_header);
        }
        // A matrix of three columns has at most four rows, with its header.
        if rows.len() > 4 {
            return Ok(Shape::List);
        }
    }
    let has_labels = table.is_text_column(&body[1..], columns[0]);
    if has_header || has_labels || whole_body.has_numbered_header() {
        return Ok(Shape::Named);
    }
    named_or_unnamed(whole_body)
}

/// Decides about three columns whose rows all start with two integers, as `1,2,40` does.
///
/// Three rows are a matrix if they have a zero diagonal or are symmetric, and are otherwise
/// ambiguous. Any other number of rows is a list, unless it could be a matrix with a zero diagonal
/// that has a row too few, a row too many, or a header of numbers.
fn list_or_small_matrix(data: Grid<'_>, has_header: bool) -> Result<Shape, Ambiguity> {
    let matrix = if has_header { Shape::Named } else { Shape::Unnamed };
    let list_or = |other: Shape| Err(Ambiguity::Between(Shape::List, other));
    match data.rows.len() {
        _ if data.table.is_text_column(data.rows, data.columns[2]) => Ok(Shape::List),
        3 if data.has_zero_diagonal() || data.is_symmetric() => Ok(matrix),
        3 => list_or(matrix),
        2 if data.has_zero_diagonal() => Err(Ambiguity::ListOrCutMatrix),
        4 if data.has_zero_diagonal() => list_or(matrix),
        4 if data.has_numbered_header() => list_or(Shape::Named),
        _ => Ok(Shape::List),
    }
}

/// Decides whether the first row and column of a matrix of numbers are its names. A word in the
/// corner, such as `from/to`, says that they are.
fn named_or_unnamed(grid: Grid<'_>) -> Result<Shape, Ambiguity> {
    let corner = grid.cell(0, 0);
    if corner.is_word() && !corner.is_cross() && grid.rows.len() > 1 {
        return Ok(Shape::Named);
    }
    let borders = Borders::of(grid);
    if corner.is_blank() && borders.size >= 2 {
        borders.decide_with_blank_corner()
    } else {
        borders.decide_with_filled_corner()
    }
}

/// What the first row and the first column of a matrix show, without the corner. They are called
/// headings and labels here, though they may turn out to be data.
struct Borders<'a> {
    grid: Grid<'a>,
    headings: Vec<Cell<'a>>,
    labels: Vec<Cell<'a>>,
    /// The number of names, if the borders are names.
    size: usize,
    /// Whether neither border has a blank or a repeat. Names have none.
    are_distinct: bool,
    /// The number of headings that are also labels.
    shared: usize,
    /// Whether the headings and the labels are the same in the same order. Names usually are, but
    /// so are the first row and column of any symmetric matrix.
    are_mirrored: bool,
    /// Whether the headings are in ascending order.
    are_ascending: bool,
    /// Whether every cell just above the diagonal is 1, as in the distances between points on a
    /// line. Their first row reads 1, 2, 3 without being names.
    is_line_metric: bool,
}

impl<'a> Borders<'a> {
    fn of(grid: Grid<'a>) -> Self {
        let headings = grid.first_row().split_off(1);
        let labels = grid.first_column().split_off(1);
        let names = |cells: &[Cell<'_>]| -> Names {
            cells.iter().filter(|cell| !cell.is_blank()).map(|cell| cell.text).collect()
        };
        let heading_names = names(&headings);
        let label_names = names(&labels);
        let is_label = |name: &&String| label_names.find(name).is_some();
        let size = headings.len().min(labels.len());
        Self {
            grid,
            size,
            are_distinct: heading_names.len() == headings.len()
                && label_names.len() == labels.len(),
            shared: heading_names.all().iter().filter(is_label).count(),
            are_mirrored: headings.iter().zip(&labels).all(|(top, left)| top.text == left.text),
            are_ascending: headings.is_sorted_by_key(|cell| cell.provisional_value()),
            is_line_metric: (1..=size)
                .all(|i| grid.cell(i - 1, i).provisional_value() == Some(1.0)),
            headings,
            labels,
        }
    }

    /// A matrix with a filled corner, or a tiny one, normally has no names.
    ///
    /// But a program that saves names as numbers has to put a number in the corner too. So borders
    /// of three or more distinct, mirrored, non-zero integers are ambiguous in two cases: they
    /// count up, or the rest is asymmetric and so would not repeat its first row by chance.
    ///
    /// In a symmetric matrix, borders that cannot be the distances from one point may still be
    /// codes, such as `110,120,210`. The signs are that they ascend, and that they are evenly
    /// spaced or exceed every other entry. Both signs make the table ambiguous, and one gets a
    /// warning.
    ///
    /// ```text
    /// 0,1,2,3
    /// 1,0,9,4
    /// 2,9,0,7
    /// 3,4,7,0
    /// ```
    fn decide_with_filled_corner(&self) -> Result<Shape, Ambiguity> {
        let may_be_names = self.size > 2
            && self.are_distinct
            && self.are_mirrored
            && self.headings.iter().all(|cell| cell.is_integer() && !cell.is_blank_or_zero());
        let counts_up = is_numbering(&self.headings) && self.are_ascending && !self.is_line_metric;
        if !may_be_names {
            return Ok(Shape::Unnamed);
        }
        let values =
            Vec::from_iter(self.headings.iter().filter_map(|cell| cell.provisional_value()));
        let inner = || (0..self.size).flat_map(|i| (0..i).map(move |j| (i, j)));
        let entry = |(i, j): (usize, usize)| {
            self.grid.cell(i + 1, j + 1).provisional_value().unwrap_or(0.0)
        };
        let could_be_distances =
            || inner().all(|(i, j)| (values[i] - values[j]).abs() <= entry((i, j)));
        if counts_up || !self.grid.is_symmetric() {
            return Err(NAMED_OR_UNNAMED);
        }
        if self.size < MIN_CODES || could_be_distances() {
            return Ok(Shape::Unnamed);
        }
        let are_evenly_spaced =
            values.windows(3).all(|three| three[2] - three[1] == three[1] - three[0]);
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let stand_out = inner().all(|pair| entry(pair) < least);
        if self.are_ascending && (are_evenly_spaced || stand_out) {
            return Err(NAMED_OR_UNNAMED);
        }
        if self.are_ascending || stand_out {
            let table = self.grid.table;
            let [named, unnamed] =
                [Shape::Named, Shape::Unnamed].map(|shape| table.advise(Hint::Shape(shape)));
            table.warn(format!(
                "its first row and column were taken for data; use {named} if they are names, or \
                 confirm that with {unnamed}"
            ));
        }
        Ok(Shape::Unnamed)
    }

    /// A blank corner is either the corner between names or the first cell of a blank diagonal.
    ///
    /// ```text
    ///  ,1,2      ,5,7
    /// 1,0,5     2, ,4
    /// 2,5,0     9,4,
    /// ```
    fn decide_with_blank_corner(&self) -> Result<Shape, Ambiguity> {
        let size = self.size;
        // If the rest of the diagonal is written out, as on the left, the corner is not part of it.
        let has_written_diagonal = (1..=size).all(|i| self.grid.cell(i, i).is_number());
        if has_written_diagonal && 2 * self.shared >= size {
            return Ok(Shape::Named);
        }
        // Borders that are not the same set of names are data. But consecutive numbers with a
        // single mismatch may be names with a typing error.
        let is_numbered = is_numbering(&self.headings) || is_numbering(&self.labels);
        if !self.are_distinct || self.shared < size {
            let may_have_typo = is_numbered && self.shared + 1 >= size;
            return if may_have_typo { Err(NAMED_OR_UNNAMED) } else { Ok(Shape::Unnamed) };
        }
        // The borders are the same set. That is no accident if they are consecutive numbers, in
        // order or more than four, or if they are more than three integers in an asymmetric matrix.
        let are_serial_numbers =
            is_numbered && !self.is_line_metric && (self.are_ascending || size > 4);
        let are_codes = size > 3
            && self.headings.iter().all(|cell| cell.is_integer())
            && !self.grid.is_symmetric();
        if are_serial_numbers || are_codes {
            return Ok(Shape::Named);
        }
        // Symmetry explains mirrored borders, and numbers that were names would be sorted.
        if self.are_mirrored && !self.are_ascending {
            return Ok(Shape::Unnamed);
        }
        Err(NAMED_OR_UNNAMED)
    }
}

/// Whether the cells hold three or more consecutive integers, in any order.
fn is_numbering(cells: &[Cell<'_>]) -> bool {
    if cells.len() < 3 || !cells.iter().all(|cell| cell.is_integer()) {
        return false;
    }
    let values: Vec<f64> = cells.iter().filter_map(|cell| cell.provisional_value()).collect();
    sorted_by(&values, f64::total_cmp).windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}
