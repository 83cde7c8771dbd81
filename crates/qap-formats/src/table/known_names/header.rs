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
/// header only if it has the very names of the roles, or if that name has another row below. Beside a
/// number, a single name such as `Process 7` may be a new one, and is data.
fn has_headings(table: &Table<'_>, row: usize, sets: &[KnownNames<'_>]) -> bool {
    let columns: Option<Vec<usize>> =
        sets.iter().map(|set| table.heading(row, set.headings)).collect();
    let Some(columns) = columns.filter(|_| sets.len() > 1 || !table.has_number(row)) else {
        return false;
    };
    let headings = Vec::from_iter(columns.iter().map(|&column| table.cell((row, column))));
    let below = &table.rows[table.rows.partition_point(|&other| other <= row)..];
    let are_roles = sets
        .iter()
        .zip(&headings)
        .all(|(set, heading)| heading.text.eq_ignore_ascii_case(set.role));
    !headings.iter().any(|&heading| is_known(sets, heading))
        || (are_roles && !below.is_empty())
        || table.column_cells(below, columns[0]).any(|cell| cell.text == headings[0].text)
}

/// The `rows` without the titles and headings at their start. `first_known` is the index of the first
/// row with a known name in the `columns`.
///
/// The fullest row of headings becomes the header, unless the `roles` have one. The user is warned of
/// the others, since they could be data with misspelt names.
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
    let count = count_headings(table, roles.header.is_some(), rows, columns, first_known - titles);
    let (headings, data) = rows.split_at(count);

    roles.header = roles.header.or(headings.iter().copied().max_by_key(width));
    for &row in headings.iter().filter(|&&row| roles.header != Some(row)) {
        let text = table.filled_cells(row).next().unwrap_or_default().text;
        table.warn(format!(
            "row {}, `{text}`, has no known name, and was left out as a heading",
            row + 1
        ));
    }
    data
}

/// The number of rows of headings at the start of some `rows`, which have no titles.
///
/// In a list of pairs every name must be known, so any row of words above the first known name is
/// one. A list with one column of names may add new names. There a row is one only if it is the first
/// of all, or has a word where the data has a number.
fn count_headings(
    table: &Table<'_>,
    has_header: bool,
    rows: &[usize],
    columns: &[usize],
    first_known: usize,
) -> usize {
    let data = rows[first_known];
    let is_pandas_header =
        |row: usize| table.is_numbered_from_zero(row, usize::from(table.cell((row, 0)).is_empty()));
    let is_heading = |&(index, &row): &(usize, &usize)| {
        if columns.len() > 1 {
            return is_pandas_header(row)
                || columns.iter().all(|&column| !table.cell((row, column)).is_number());
        }
        let is_above_number = |column: usize| {
            table.cell((row, column)).is_word() && table.cell((data, column)).is_number()
        };
        !table.has_number(row)
            && ((index == 0 && !has_header) || table.filled(row).any(is_above_number))
    };
    let count = rows[..first_known].iter().enumerate().take_while(is_heading).count();
    match table.stated_header(first_known > 0 || is_pandas_header(data)).filter(|_| !has_header) {
        Some(true) => count.max(1),
        // Only in a list of names alone can such a row be data.
        Some(false) if columns.len() == 1 && !table.has_number(data) => 0,
        _ => count,
    }
}
