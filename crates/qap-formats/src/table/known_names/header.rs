//! Finding the titles and the headings above a list of known names.

use super::KnownNames;
use crate::cell::Cell;
use crate::table::{Roles, SAMPLE_ROWS, Table};

/// The first row above the data that has a heading for each of the `sets`.
pub(super) fn find_by_headings(table: &Table<'_>, sets: &[KnownNames<'_>]) -> Option<usize> {
    for &row in table.header_rows() {
        if has_headings(table, row, sets) {
            return Some(row);
        }
        if table.filled_cells(row).filter(|&cell| is_known(sets, cell)).count() >= sets.len() {
            break;
        }
    }
    None
}

fn is_known(sets: &[KnownNames<'_>], cell: Cell<'_>) -> bool {
    sets.iter().any(|set| set.has(cell))
}

/// Whether a row has a heading for each of the `sets`.
///
/// A name may itself read like a heading, as `Process` and `Room 1` do. A row with such a name is a
/// header only if it has the very names of the roles, or if that name has another row below. Beside
/// a number, a single name such as `Process 7` may be a new one, and is data.
fn has_headings(table: &Table<'_>, row: usize, sets: &[KnownNames<'_>]) -> bool {
    let columns: Option<Vec<usize>> =
        sets.iter().map(|set| table.heading(row, set.headings)).collect();
    let Some(columns) = columns.filter(|_| sets.len() > 1 || !table.has_number(row)) else {
        return false;
    };
    let headings = Vec::from_iter(columns.iter().map(|&column| table.cell((row, column))));
    let below = table.all_rows_below(Some(row));
    let are_roles = sets
        .iter()
        .zip(&headings)
        .all(|(set, heading)| heading.text.eq_ignore_ascii_case(set.role));
    !headings.iter().any(|&heading| is_known(sets, heading))
        || (are_roles && !below.is_empty())
        || table.column_cells(below, columns[0]).any(|cell| cell.text == headings[0].text)
}

/// The `rows` without the titles and headings at their start. `first_known` is the index of the
/// first row with a known name in the `columns`.
///
/// The fullest row of headings becomes the header, unless the `roles` have one. The user is warned
/// of the others, since they could be data with misspelt names.
pub(super) fn skip_headings<'r>(
    table: &Table<'_>,
    roles: &mut Roles,
    rows: &'r [usize],
    columns: &[usize],
    first_known: Option<usize>,
) -> &'r [usize] {
    if table.is_in_memory() || table.declared.lacks_header {
        return rows;
    }
    let width = |&row: &usize| table.filled(row).count();
    let Some(first_known) = first_known.filter(|&index| index < SAMPLE_ROWS) else {
        // The reader will report the first unknown name, which should not be a heading.
        if roles.header.is_none() && rows.len() > 1 && !table.has_number(rows[0]) {
            roles.header = Some(rows[0]);
            return &rows[1..];
        }
        return rows;
    };
    let has_titles = roles.header.is_none() && width(&rows[first_known]) > 1;
    let titles = rows[..first_known].iter().take_while(|row| has_titles && width(row) == 1).count();
    let rows = &rows[titles..];
    let (unknown, data_row) = (&rows[..first_known - titles], rows[first_known - titles]);
    let count = match columns {
        [_] => headings_above_names(table, roles.header.is_some(), unknown, data_row),
        _ => headings_above_pairs(table, unknown, columns),
    };
    // A first row of known names may still be the header of pandas, if the names are numbers.
    let is_open = !unknown.is_empty() || table.reads_as_default_header(data_row);
    let count = match table.header_setting_if(is_open).filter(|_| roles.header.is_none()) {
        Some(true) => count.max(1),
        // Only in a list of names alone can a row of unknown words be data.
        Some(false) if columns.len() == 1 && !table.has_number(data_row) => 0,
        _ => count,
    };
    let (headings, data) = rows.split_at(count);

    roles.header = roles.header.or(headings.iter().copied().max_by_key(width));
    let has_name = |row: usize| columns.iter().any(|&column| !table.cell((row, column)).is_empty());
    for &row in headings.iter().filter(|&&row| roles.header != Some(row) && has_name(row)) {
        let text = table.filled_cells(row).next().unwrap_or_default().text;
        table.warn(format!(
            "row {}, `{text}`, has no known name, and was left out as a heading",
            row + 1
        ));
    }
    data
}

/// The number of rows of headings at the start of the `unknown` rows above a list of pairs. Every
/// name of such a list must be known, so any row with words in the `columns` is one.
fn headings_above_pairs(table: &Table<'_>, unknown: &[usize], columns: &[usize]) -> usize {
    let is_heading = |&&row: &&usize| {
        table.reads_as_default_header(row)
            || columns.iter().all(|&column| !table.cell((row, column)).is_number())
    };
    unknown.iter().take_while(is_heading).count()
}

/// The number of rows of headings at the start of the `unknown` rows above a list with one column
/// of names. Such a list may add new names. So a row without numbers is one only if it is the first
/// of all, or has a word where the `data_row` has a number.
fn headings_above_names(
    table: &Table<'_>,
    has_header: bool,
    unknown: &[usize],
    data_row: usize,
) -> usize {
    let is_heading = |&(index, &row): &(usize, &usize)| {
        let is_above_number = |column: usize| {
            table.cell((row, column)).is_word() && table.cell((data_row, column)).is_number()
        };
        !table.has_number(row)
            && ((index == 0 && !has_header) || table.filled(row).any(is_above_number))
    };
    unknown.iter().enumerate().take_while(is_heading).count()
}
