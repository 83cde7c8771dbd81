//! Matrices with names above them, to their left, or both.
//!
//! Rows and columns are matched by name, so their order is free. Every name needs both a row and a
//! column, which catches misspellings. The exceptions are a trimmed triangle and a pivot table.

use qap_core::internal::text::quoted;

use super::cells::{Line, check_row_lengths, not_square_error, read_square};
use super::chart::Chart;
use super::frame::Frame;
use super::totals::{Block, is_total_label};
use crate::Error;
use crate::names::Names;
use crate::source::{Hint, Shape};
use crate::table::{Place, Table};

/// Stems of what spreadsheets write in the corner of a pivot table, such as `Row Labels`.
const PIVOT_CORNERS: &[&str] =
    &["labels", "beschriftungen", "étiquettes", "etiquetas", "etichette", "rótulos", "etykiety"];

/// Stems of the headings of columns that describe a facility, and come before the matrix.
const SIDE_HEADINGS: &[&str] = &[
    "area",
    "size",
    "sq",
    "fläche",
    "surface",
    "superfic",
    "área",
    "oppervlak",
    "width",
    "length",
    "code",
];

/// The names of the rows or of the columns, in order.
struct Side {
    /// The cell of each name.
    places: Vec<Place>,
    names: Names,
}

impl Side {
    fn read(table: &Table<'_>, places: Vec<Place>) -> Result<Self, Error> {
        Ok(Self { names: table.distinct_names(&places)?, places })
    }

    /// Pairs the `positions` of this side's rows or columns with their indices in `all_names`.
    fn lines(
        &self,
        table: &Table<'_>,
        positions: &[usize],
        all_names: &Names,
    ) -> Result<Vec<Line>, Error> {
        let mut lines = vec![];
        for (&position, &place) in positions.iter().zip(&self.places) {
            lines.push(Line { position, name: table.resolve(place, "name", all_names)? });
        }
        Ok(lines)
    }

    /// The cells of the names that the `other` side lacks.
    fn missing_from(&self, table: &Table<'_>, other: &Self) -> Vec<Place> {
        let is_missing = |&place: &Place| other.names.find(table.cell(place).text).is_none();
        self.places.iter().copied().filter(is_missing).collect()
    }
}

/// Reads a matrix whose names are in the `frame`.
pub(super) fn read(table: &Table<'_>, frame: Frame) -> Result<Chart, Error> {
    // Without a corner cell, each heading is one column to the left of its numbers.
    let header_shift = usize::from(lacks_corner(table, frame));
    let mut block = find_block(table, frame, header_shift);
    let mut had_grand_total = false;
    if header_shift == 0 {
        drop_side_columns(table, &mut block);
        had_grand_total = block.drop_totals(table)?;
    }
    let [label_places, heading_places] = name_places(table, &block, header_shift)?;
    check_numbers_have_headings(table, &block, header_shift)?;
    let rows = Side::read(table, label_places)?;
    let columns = Side::read(table, heading_places)?;

    let names = if is_trimmed_triangle(table, &block, &rows.names, &columns.names) {
        // The side that has the first name of all goes first, to keep the triangle's order.
        if columns.names.find(&rows.names[0]).is_some() {
            union(&columns.names, &rows.names)
        } else {
            union(&rows.names, &columns.names)
        }
    } else if is_pivot(table, frame, had_grand_total, &rows.names, &columns.names) {
        union(&rows.names, &columns.names)
    } else {
        check_same_names(table, &block, &rows, &columns)?;
        rows.names.clone()
    };
    check_row_lengths(table, &block.rows, &block.columns)?;

    let row_lines = rows.lines(table, &block.rows, &names)?;
    let column_lines = columns.lines(table, &block.columns, &names)?;
    let description = format!("a table of {} names", names.len());
    read_square(table, names, &row_lines, &column_lines, description)
}

/// Whether the header has no corner cell, so that its first name is above the labels. R writes
/// that, and so does any text that is aligned with spaces.
///
/// ```text
///      Desk Lab
/// Desk    0  12
/// Lab     3   0
/// ```
fn lacks_corner(table: &Table<'_>, frame: Frame) -> bool {
    let (Some(header), Some(labels)) = (frame.header, frame.labels) else { return false };
    let rows = table.below(header);
    let names = table.names_in_column(rows, labels);
    table.filled(header).next() == Some(labels)
        && table.filled(header).count() == rows.len()
        && table.filled_cells(header).all(|heading| names.find(heading.text).is_some())
        && rows.iter().any(|&row| table.width(row) == labels + rows.len() + 1)
}

/// Finds the rows and columns of the numbers, which may still include totals and side columns.
///
/// A row with neither a label nor a number only gives units, and is left out. If there are more
/// columns than rows, so are the columns of remarks: those with text, no number, and a heading that
/// is not the name of a row.
fn find_block(table: &Table<'_>, frame: Frame, header_shift: usize) -> Block {
    let Frame { header, labels } = frame;
    let mut rows = table.data_rows(header).to_vec();
    table.warn_of_rows_around(header, &rows);
    if let Some(labels) = labels {
        rows.retain(|&row| !table.cell((row, labels)).is_empty() || table.has_number(row));
    }

    let mut columns = table.columns(&rows);
    if let Some(header) = header {
        // A name that receives nothing has a heading above an empty column.
        columns.extend(table.filled(header).map(|column| column + header_shift));
        columns.sort_unstable();
        columns.dedup();
    }
    if let Some(labels) = labels {
        columns.retain(|&column| column > labels);
    }
    if columns.len() > rows.len() {
        let row_names =
            labels.map(|labels| table.names_in_column(&rows, labels)).unwrap_or_default();
        let is_remarks = |column: usize| {
            let heading = header.map(|header| table.cell((header, column - header_shift)));
            let cells = || table.column_cells(&rows, column);
            heading.is_none_or(|heading| row_names.find(heading.text).is_none())
                && !cells().any(|cell| cell.is_number())
                && cells().any(|cell| cell.is_word() && !cell.is_rating())
        };
        columns.retain(|&column| !is_remarks(column));
    }
    Block { rows, columns, frame }
}

/// Leaves out the columns between the labels and the matrix that only describe the rows.
///
/// ```text
/// Name,Area,Desk,Lab
/// Desk,  20,    , 12
/// Lab ,  35,   3,
/// ```
///
/// Such a column must not be a facility whose row is missing. So its heading must be a word such as
/// `Area`, or any word if the names are numbers. Every row must also have its column further on.
fn drop_side_columns(table: &Table<'_>, block: &mut Block) {
    let (Some(header), Some(labels)) = (block.frame.header, block.frame.labels) else { return };
    let row_names = table.names_in_column(&block.rows, labels);
    let heading = |column: usize| table.cell((header, column));
    let is_row_name = |column: usize| row_names.find(heading(column).text).is_some();
    let side_count = block.columns.iter().take_while(|&&column| !is_row_name(column)).count();
    let (side_columns, matrix_columns) = block.columns.split_at(side_count);

    let names_are_numbers = matrix_columns.first().is_some_and(|&first| heading(first).is_number());
    let is_descriptive = |&column: &usize| {
        heading(column).is_word() && (names_are_numbers || heading(column).mentions(SIDE_HEADINGS))
    };
    let row_count = table
        .column_cells(&block.rows, labels)
        .filter(|&label| !is_total_label(table, label))
        .count();
    let matched_count = matrix_columns.iter().filter(|&&column| is_row_name(column)).count();
    if side_count > 0
        && side_columns.iter().all(is_descriptive)
        && matched_count >= row_count.max(2)
    {
        let titles = quoted(side_columns.iter().map(|&column| heading(column).text));
        table.warn(format!("the columns before the chart were left out: {titles}"));
        block.columns.drain(..side_count);
    }
}

/// The cells that name the rows, and those that name the columns. If the names are on one side
/// only, they serve for both, and the block must be square.
fn name_places(
    table: &Table<'_>,
    block: &Block,
    header_shift: usize,
) -> Result<[Vec<Place>; 2], Error> {
    let Block { rows, columns, frame } = block;
    let labels: Option<Vec<Place>> =
        frame.labels.map(|labels| rows.iter().map(|&row| (row, labels)).collect());
    let headings: Option<Vec<Place>> = frame
        .header
        .map(|header| columns.iter().map(|&column| (header, column - header_shift)).collect());
    match (labels, headings) {
        (Some(labels), Some(headings)) => Ok([labels, headings]),
        _ if rows.len() != columns.len() => Err(not_square_error(table, rows.len(), columns.len())),
        (labels, headings) => {
            let places = labels.or(headings).unwrap_or_default();
            Ok([places.clone(), places])
        }
    }
}

/// Refuses a block that has a number to the right of the last heading.
fn check_numbers_have_headings(
    table: &Table<'_>,
    block: &Block,
    header_shift: usize,
) -> Result<(), Error> {
    let last_heading = block.frame.header.and_then(|header| table.filled(header).last());
    let Some(last_heading) = last_heading else { return Ok(()) };
    let last_column = last_heading + header_shift;
    if block.columns.last().is_some_and(|&column| column > last_column) {
        for &row in &block.rows {
            table.check_row_end(row, last_column)?;
        }
    }
    Ok(())
}

/// The `first` names, followed by those of the `second` that are new.
fn union(first: &Names, second: &Names) -> Names {
    let mut names = first.clone();
    for name in second.all() {
        if first.find(name).is_none() {
            names.intern(name);
        }
    }
    names
}

/// Whether the matrix is an upper or a lower triangle that leaves out its one empty row, its one
/// empty column, or both. Here `Desk` has no column and `Store` has no row:
///
/// ```text
///     ,Lab,Store
/// Desk, 12,    5
/// Lab ,   ,    3
/// ```
fn is_trimmed_triangle(table: &Table<'_>, block: &Block, rows: &Names, columns: &Names) -> bool {
    let is_zero =
        |i: usize, j: usize| table.cell((block.rows[i], block.columns[j])).is_blank_or_zero();
    !rows.is_empty()
        && !columns.is_empty()
        && (is_trimmed_upper_triangle(rows, columns, is_zero)
            || is_trimmed_upper_triangle(columns, rows, |i, j| is_zero(j, i)))
}

/// Whether the names of the `rows` and `columns` are one sequence, in which only the first name may
/// lack its column and only the last its row, and nothing is on or below the diagonal.
fn is_trimmed_upper_triangle(
    rows: &Names,
    columns: &Names,
    is_zero: impl Fn(usize, usize) -> bool,
) -> bool {
    let missing_columns = usize::from(columns.find(&rows[0]).is_none());
    let shared = rows.len() - missing_columns;
    let Some(missing_rows @ 0..=1) = columns.len().checked_sub(shared) else { return false };
    let is_in_sequence = |j: usize| columns.find(&rows[j + missing_columns]) == Some(j);
    // The name of row `i` has the column `i - missing_columns`, which is on the diagonal.
    let is_zero_up_to_diagonal = |i: usize| (0..i + 1 - missing_columns).all(|j| is_zero(i, j));
    shared > 0
        && missing_rows + missing_columns > 0
        && (0..shared).all(is_in_sequence)
        && (0..rows.len()).all(is_zero_up_to_diagonal)
}

/// Whether the matrix is a pivot table, which has no row for a name that sends nothing and no
/// column for a name that receives nothing.
///
/// A misspelt name looks the same. So unless the user says so, the table needs a grand total or a
/// spreadsheet's own corner, and some name on both sides. A name on one side only must not look
/// like another name, or be a placeholder such as `(blank)`.
fn is_pivot(
    table: &Table<'_>,
    frame: Frame,
    had_grand_total: bool,
    rows: &Names,
    columns: &Names,
) -> bool {
    if table.source.shape == Some(Shape::Pivot) {
        return true;
    }
    let corner = frame.header.zip(frame.labels).map(|place| table.cell(place));
    if !had_grand_total && !corner.is_some_and(|corner| corner.mentions(PIVOT_CORNERS)) {
        return false;
    }
    let all = union(rows, columns);
    let is_on_both_sides = |name: &str| rows.find(name).is_some() && columns.find(name).is_some();
    let one_sided: Vec<usize> = (0..all.len()).filter(|&i| !is_on_both_sides(&all[i])).collect();
    one_sided.len() < all.len()
        && one_sided.iter().all(|&i| all.lookalike(i).is_none() && !all[i].starts_with('('))
}

/// Refuses a name that has a row but no column, or a column but no row. The message suggests the
/// unmatched names of the other side, since one of them is probably the same name.
fn check_same_names(
    table: &Table<'_>,
    block: &Block,
    rows: &Side,
    columns: &Side,
) -> Result<(), Error> {
    let only_rows = rows.missing_from(table, columns);
    let only_columns = columns.missing_from(table, rows);
    let error = |place: Place, has: &str, lacks: &str, candidates: &[Place]| {
        let name = table.cell(place).text;
        let candidates: Names = candidates.iter().map(|&place| table.cell(place).text).collect();
        let advice = match candidates.all() {
            [] => format!("add its {lacks}, even if that is empty, or remove the {has}"),
            [only] => format!("did you mean `{only}`?"),
            _ => candidates.suggest(name),
        };
        let mut problem = format!("unknown name `{name}`: it has a {has} but no {lacks}; {advice}");
        let has_text = |&column: &usize| table.is_text_column(&block.rows, column);
        if table.source.closeness.is_some() || !block.columns.iter().any(has_text) {
            let pivot = table.advise(Hint::Shape(Shape::Pivot));
            problem += &format!(" (if some only send or receive, use {pivot})");
        }
        table.error_at(place, problem)
    };
    if let Some(&place) = only_rows.first() {
        return Err(error(place, "row", "column", &only_columns));
    }
    if let Some(&place) = only_columns.first() {
        return Err(error(place, "column", "row", &only_rows));
    }
    Ok(())
}
