//! From-to charts: numbers between pairs of names, as a list or as a square table.

mod list;
mod named;
mod shape;
mod totals;
mod unnamed;

use qap_core::MAX_SPARSE_SIZE;

use crate::Error;
use crate::names::Names;
use crate::table::{Place, Table};
pub(crate) use list::List;
use shape::Arrangement;
pub(crate) use shape::{FROM, TO};
pub(crate) use totals::is_total_label;
pub(crate) use unnamed::check_row_lengths;

/// What a chart's numbers are.
pub(crate) struct Subject {
    /// The headings that mark a list's column of numbers.
    pub headings: &'static [&'static str],
    /// Whether a rare name that looks like another gets a warning.
    pub is_spell_checked: bool,
}

/// The number in one cell, and the indices of the two names that it stands between.
pub(crate) struct Entry {
    pub from: usize,
    pub to: usize,
    pub value: f64,
    pub place: Place,
}

/// A chart's names, and its cells that are not blank.
pub(crate) struct Chart {
    pub names: Names,
    pub entries: Vec<Entry>,
    pub is_list: bool,
    /// How the table was understood, such as `a list of 12 rows`.
    pub description: String,
}

impl Chart {
    pub fn read(table: &Table<'_>, subject: &Subject) -> Result<Self, Error> {
        let chart = match shape::find(table, subject)? {
            Arrangement::List(list) => list.read(table, subject)?,
            Arrangement::Named(frame) => named::read(table, frame)?,
            Arrangement::Unnamed => unnamed::read(table)?,
        };
        match chart.names.len() {
            0 => Err(table.only_a_header()),
            1..=MAX_SPARSE_SIZE => Ok(chart),
            count => {
                Err(table
                    .error(format!("it has {count} names, and the limit is {MAX_SPARSE_SIZE}")))
            }
        }
    }
}

/// Reads the cells that stand between pairs of indices, all with one decimal mark.
pub(crate) fn entries(
    table: &Table<'_>,
    cells: &[(usize, usize, Place)],
) -> Result<Vec<Entry>, Error> {
    let mark = table.decimal_mark(cells.iter().map(|&(_, _, place)| place))?;
    let mut entries = Vec::with_capacity(cells.len());
    for &(from, to, place) in cells {
        entries.extend(table.number(place, mark)?.map(|value| Entry { from, to, value, place }));
    }
    Ok(entries)
}

/// The cells at which rows and columns cross, without the empty ones. Each row and column comes
/// with the index of its name, and the columns ascend.
pub(crate) fn crossings(
    table: &Table<'_>,
    rows: impl IntoIterator<Item = (usize, usize)>,
    columns: &[(usize, usize)],
) -> Vec<(usize, usize, Place)> {
    let mut cells = vec![];
    for (row, from) in rows {
        let within = columns.iter().take_while(|&&(column, _)| column < table.width(row));
        let filled = within.filter(|&&(column, _)| !table[(row, column)].is_empty());
        cells.extend(filled.map(|&(column, to)| (from, to, (row, column))));
    }
    cells
}

/// The entries of a square table, whose diagonal may be crossed out.
fn square_entries(
    table: &Table<'_>,
    mut cells: Vec<(usize, usize, Place)>,
) -> Result<Vec<Entry>, Error> {
    cells.retain(|&(from, to, place)| from != to || !table[place].is_cross());
    entries(table, &cells)
}

/// Whether the cells hold consecutive whole numbers, in any order.
fn is_numbering(table: &Table<'_>, places: impl Iterator<Item = Place>) -> bool {
    let whole = |place: Place| table[place].rough_value().filter(|_| table[place].is_whole());
    let Some(mut values) = places.map(whole).collect::<Option<Vec<f64>>>() else { return false };
    values.sort_by(f64::total_cmp);
    values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}
