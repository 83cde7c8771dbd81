//! Picking out the rows and cells of a table that hold its numbers, and reading them as entries.

use super::chart::{Chart, Places};
use super::totals::is_total_label;
use crate::Error;
use crate::edge::Edge;
use crate::names::Names;
use crate::numbers::drop_negligible;
use crate::table::{Place, Roles, Table};

/// A cell whose number is yet to be read, and the indices of the two names that it belongs to.
#[derive(Clone, Copy)]
pub(super) struct PairCell {
    pub from: usize,
    pub to: usize,
    pub place: Place,
}

/// A row or a column of a matrix.
#[derive(Clone, Copy)]
pub(super) struct Line {
    /// The row or the column in the table.
    pub position: usize,
    /// The index of the name that it belongs to.
    pub name: usize,
}

impl Line {
    /// The lines of a matrix without names, which belong to the names 0, 1 and so on.
    pub fn in_order(positions: &[usize]) -> Vec<Self> {
        positions.iter().enumerate().map(|(name, &position)| Self { position, name }).collect()
    }
}

/// The data rows of a routing sheet or of order lines. This also records the header in `roles`.
///
/// The first row is the header if it has no number, unless the user says otherwise. A last
/// row that starts with a label such as `Total` is left out.
pub(super) fn rows_under_header<'t>(
    table: &'t Table<'_>,
    roles: &mut Roles,
) -> Result<&'t [usize], Error> {
    let top = table.body()[0];
    if roles.header.is_none()
        && table.header_setting_if(!table.has_number(top)).unwrap_or(!table.has_number(top))
    {
        roles.header = Some(top);
    }
    let mut rows = table.data_rows(roles.header);
    if let [above @ .., last] = rows
        && let Some(&first_column) = table.columns(rows).first()
        && is_total_label(table, table.cell((*last, first_column)))
    {
        rows = above;
    }
    table.check_data_rows(roles.header, rows)?;
    Ok(rows)
}

/// Reads the numbers of some cells, none of which is blank, all with one decimal mark.
pub(super) fn read_entries(
    table: &Table<'_>,
    cells: impl Iterator<Item = PairCell> + Clone,
) -> Result<Vec<Edge>, Error> {
    let mark = table.decimal_mark(cells.clone().map(|cell| cell.place))?;
    let mut entries = vec![];
    cells.clone().try_for_each(|PairCell { from, to, place }| {
        if let Some(number) = table.number_or_tiny(place, mark)? {
            entries.push(Edge::new(from, to, number));
        }
        Ok::<(), Error>(())
    })?;
    drop_negligible(&mut entries).map_err(|index| {
        table.out_of_range_error(cells.clone().nth(index).map_or((0, 0), |cell| cell.place))
    })?;
    Ok(entries)
}

/// Reads a square matrix between some `names`, whose diagonal may be crossed out.
pub(super) fn read_square(
    table: &Table<'_>,
    names: Names,
    rows: &[Line],
    columns: &[Line],
    description: String,
) -> Result<Chart, Error> {
    let is_number = |cell: &PairCell| cell.from != cell.to || !table.cell(cell.place).is_cross();
    let entries = read_entries(table, matrix_cells(table, rows, columns).filter(is_number))?;
    let [row_of, column_of] = [rows, columns].map(|lines| {
        let mut positions = vec![0; names.len()];
        lines.iter().for_each(|line| positions[line.name] = line.position);
        positions
    });
    let places = Places::Matrix { row_of, column_of };
    Ok(Chart { names, entries, places, is_list: false, is_directed: None, description })
}

/// The cells of a matrix that are not blank, row by row. The `columns` must be in ascending order.
pub(super) fn matrix_cells(
    table: &Table<'_>,
    rows: &[Line],
    columns: &[Line],
) -> impl Iterator<Item = PairCell> + Clone {
    rows.iter().flat_map(move |row| {
        let width = table.width(row.position);
        let present = &columns[..columns.partition_point(|column| column.position < width)];
        let is_full = present.first().zip(present.last()).is_some_and(|(first, last)| {
            table.is_full(row.position, first.position, last.position)
        });
        let cell = |column: &Line| PairCell {
            from: row.name,
            to: column.name,
            place: (row.position, column.position),
        };
        present.iter().map(cell).filter(move |cell| is_full || !table.cell(cell.place).is_blank())
    })
}

/// Refuses a matrix in a text file if one of its rows is short, since a cell that was left out
/// shifts all that follow it.
///
/// Two cases are safe: a row without numbers, and a lower triangle, in which each row is one cell
/// longer than the row above.
pub(super) fn check_row_lengths(
    table: &Table<'_>,
    rows: &[usize],
    columns: &[usize],
) -> Result<(), Error> {
    let length = |row: usize| columns.partition_point(|&column| column < table.width(row));
    let is_lower_triangle = rows.windows(2).all(|pair| length(pair[1]) == length(pair[0]) + 1);
    if table.delimiter.is_none() || is_lower_triangle {
        return Ok(());
    }
    for &row in rows {
        let present = &columns[..length(row)];
        let is_short = present.len() < columns.len();
        if is_short && present.iter().any(|&column| table.cell((row, column)).is_number()) {
            let problem = format!(
                "the row ends after {} of its {} numbers; write 0 or `-` in each cell that is left \
                 out",
                present.len(),
                columns.len()
            );
            return Err(table.error_at((row, table.width(row)), problem));
        }
    }
    Ok(())
}

/// The error for a matrix that has more rows than columns, or fewer.
pub(super) fn not_square_error(table: &Table<'_>, rows: usize, columns: usize) -> Error {
    // A QAPLIB file has its size, and then two square matrices.
    if rows == 2 * columns + 1 && table.filled(table.body()[0]).count() < columns {
        return table.error(
            "it seems to be a QAPLIB instance, which has both flows and distances; solve it as one",
        );
    }
    table.error(format!(
        "it has {rows} rows and {columns} columns of numbers; make it a square table, with 0 on \
         the diagonal, or a list of `from, to, amount`"
    ))
}
