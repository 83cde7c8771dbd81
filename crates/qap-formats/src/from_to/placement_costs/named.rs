//! A matrix of placement costs with the facilities on one side and the locations on the other.
//!
//! It may leave out names, and may have totals and columns of remarks.
//!
//! ```text
//!     ,North,South
//! Desk,    0,   40
//! Lab ,   25,    0
//! ```

use crate::Error;
use crate::cell::Cell;
use crate::from_to::cells::{Line, PairCell, check_row_lengths, matrix_cells};
use crate::from_to::totals::is_total_label;
use crate::table::{KnownNames, Place, Table};

/// The number of leading columns in which the labels are looked for.
const LABEL_COLUMNS: usize = 2;

/// The cells that hold the costs. Each goes `from` a facility `to` a location.
pub(super) struct CostCells {
    pub cells: Vec<PairCell>,
    /// How the table was understood.
    pub description: String,
}

/// Where the names of a matrix of costs are.
#[derive(Clone, Copy)]
pub(super) struct NamedMatrix {
    pub header: usize,
    pub labels: usize,
    /// Whether the rows are the locations and the columns the facilities.
    pub is_transposed: bool,
}

impl NamedMatrix {
    /// The header, the column of labels and the orientation that match the most known names. A tie
    /// goes to the upper header, the left labels and a row for each facility.
    pub fn find(
        table: &Table<'_>,
        facilities: KnownNames<'_>,
        locations: KnownNames<'_>,
    ) -> Option<Self> {
        let mut best = None;
        let mut most_matches = 0;
        for (index, &header) in table.header_rows().iter().enumerate() {
            let rows = &table.rows[index + 1..];
            for labels in table.columns(rows).into_iter().take(LABEL_COLUMNS) {
                for is_transposed in [false, true] {
                    let candidate = Self { header, labels, is_transposed };
                    let sides = candidate.rows_and_columns(facilities, locations);
                    if let Some(matches) = candidate.count_matches(table, rows, sides)
                        && matches > most_matches
                    {
                        most_matches = matches;
                        best = Some(candidate);
                    }
                }
            }
        }
        best
    }

    /// The side that names the rows, and the side that names the columns.
    fn rows_and_columns<'a>(
        self,
        facilities: KnownNames<'a>,
        locations: KnownNames<'a>,
    ) -> [KnownNames<'a>; 2] {
        if self.is_transposed { [locations, facilities] } else { [facilities, locations] }
    }

    /// The number of known names among the headings and the labels, if this frame is plausible.
    ///
    /// At least half of the headings must be known names above columns that are not text, and at
    /// least one label must be known. A number or a row's name in the corner marks a row of data,
    /// such as `Desk,North,40`.
    fn count_matches(
        self,
        table: &Table<'_>,
        rows: &[usize],
        [row_side, column_side]: [KnownNames<'_>; 2],
    ) -> Option<usize> {
        let corner = table.cell((self.header, self.labels));
        if corner.is_number() || row_side.has(corner) {
            return None;
        }
        let columns = || table.filled(self.header).filter(|&column| column > self.labels);
        let is_known = |&column: &usize| {
            column_side.has(table.cell((self.header, column)))
                && !table.is_text_column(rows, column)
        };
        let known_headings = columns().filter(is_known).count();
        if known_headings == 0 || 2 * known_headings < columns().count() {
            return None;
        }
        let known_labels =
            table.column_cells(rows, self.labels).filter(|&label| row_side.has(label)).count();
        (known_labels > 0).then_some(known_labels + known_headings)
    }

    /// The cells of the costs. Totals, a row of units and columns of remarks are left out, and any
    /// other unknown name is an error.
    pub fn cells(
        self,
        table: &Table<'_>,
        facilities: KnownNames<'_>,
        locations: KnownNames<'_>,
    ) -> Result<CostCells, Error> {
        let Self { header, labels, is_transposed } = self;
        let [row_side, column_side] = self.rows_and_columns(facilities, locations);
        let is_total =
            |name: Cell<'_>, side: KnownNames<'_>| is_total_label(table, name) && !side.has(name);

        let mut rows = table.below(header).to_vec();
        table.warn_of_rows_outside(header, rows.last().copied().unwrap_or(header));
        rows.retain(|&row| {
            let label = table.cell((row, labels));
            !is_total(label, row_side) && (!label.is_empty() || table.has_number(row))
        });
        let mut columns = table.columns(&[&[header], &rows[..]].concat());
        columns.retain(|&column| {
            let heading = table.cell((header, column));
            let is_remarks = !column_side.has(heading) && table.is_text_column(&rows, column);
            column > labels && !is_total(heading, column_side) && !is_remarks
        });

        let row_lines = resolve_lines(table, &rows, |row| (row, labels), row_side)?;
        let column_lines = resolve_lines(table, &columns, |column| (header, column), column_side)?;
        check_row_lengths(table, &rows, &columns)?;
        let mut cells = Vec::from_iter(matrix_cells(table, &row_lines, &column_lines));
        if is_transposed {
            cells.iter_mut().for_each(|PairCell { from, to, .. }| std::mem::swap(from, to));
        }
        Ok(CostCells {
            cells,
            description: format!("a table with a row for each {}", row_side.kind),
        })
    }
}

/// Looks up the name of each row or column at the `positions`. The names must be distinct and known
/// to the `side`.
fn resolve_lines(
    table: &Table<'_>,
    positions: &[usize],
    place_of_name: impl Fn(usize) -> Place,
    side: KnownNames<'_>,
) -> Result<Vec<Line>, Error> {
    let places: Vec<Place> = positions.iter().copied().map(place_of_name).collect();
    table.distinct_names(&places)?;
    let mut lines = vec![];
    for (&position, place) in positions.iter().zip(places) {
        lines.push(Line { position, name: table.resolve(place, side.kind, side.names)? });
    }
    Ok(lines)
}
