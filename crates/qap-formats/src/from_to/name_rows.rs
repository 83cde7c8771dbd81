//! Tables in which each row is a sequence of names: adjacency lists, and orders with a row each.
//!
//! Such rows differ in length, and a row of one name is data. So a title or a header shows only by
//! having no name in common with the other rows.

use std::collections::HashMap;

use crate::cell::Cell;
use crate::names::key;
use crate::source::Hint;
use crate::table::headings::{FROM, ITEMS, NAMES, ORDERS};
use crate::table::{Roles, Table};

/// What may separate several names in one cell.
const SEPARATORS: [char; 3] = [',', ';', '|'];

/// The names in the text of a cell, which may be several.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(SEPARATORS).map(str::trim).filter(|name| !name.is_empty())
}

/// Whether a cell starts with one of the `words`, which may have a number after it, as `item2` has.
pub(super) fn is_numbered_heading(cell: Cell<'_>, words: &[&str]) -> bool {
    cell.words()
        .first()
        .is_some_and(|word| words.contains(&word.trim_end_matches(char::is_numeric)))
}

/// The rows of data. This also records the header in `roles`.
pub(super) fn data_rows<'t>(table: &'t Table<'_>, roles: &mut Roles) -> &'t [usize] {
    if roles.header.is_none() {
        roles.header = find_header(table);
    }
    table.all_rows_below(roles.header)
}

/// The header, if the user says that there is one, or if a row at the top has a heading such
/// as `name` or `item` and has no name of another row. Any other such row gets a warning.
fn find_header(table: &Table<'_>) -> Option<usize> {
    // A cell such as `Ann: Bob` holds two names.
    let pieces = |row: usize| {
        table.filled_cells(row).flat_map(|cell| cell.text.trim_end_matches(':').split(": "))
    };
    let keys = |row: usize| pieces(row).flat_map(names_in).map(key);
    let mut uses = HashMap::new();
    for name in table.rows.iter().flat_map(|&row| keys(row)) {
        *uses.entry(name).or_insert(0) += 1;
    }
    let is_apart = |&&row: &&usize| keys(row).all(|name| uses[&name] == 1);
    let mut rows_apart = Vec::from_iter(table.header_rows().iter().take_while(is_apart).copied());
    // Some row must be data.
    rows_apart.truncate(table.rows.len() - 1);
    let has_heading = |&row: &usize| {
        let is_heading = |cell: Cell<'_>| {
            [NAMES, FROM, ORDERS, ITEMS].iter().any(|words| is_numbered_heading(cell, words))
        };
        table.filled(row).count() > 1 && table.filled_cells(row).any(is_heading)
    };
    let header = rows_apart.iter().copied().find(has_heading);
    match table.header_setting_if(!rows_apart.is_empty()) {
        Some(true) => header.or(rows_apart.last().copied()).or(Some(table.body()[0])),
        Some(false) => None,
        // A program's adjacency list has no header.
        None if table.declared.is_adjacency_list => None,
        None => {
            if let (None, Some(row)) = (header, rows_apart.last()) {
                let hint = table.advise(Hint::Header(true));
                table.warn(format!(
                    "row {} has no name of another row; if it is a title or a header, use {hint}",
                    row + 1
                ));
            }
            header
        }
    }
}
