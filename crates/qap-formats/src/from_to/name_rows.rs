//! Tables in which each row is a sequence of names: adjacency lists, and orders with a row each.
//!
//! Such rows differ in length, and a row of one name is data. So a title or a header shows only by
//! having no name in common with the other rows.

use std::collections::HashMap;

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

/// The rows of data. This also records the header in `roles`.
pub(super) fn data_rows<'t>(table: &'t Table<'_>, roles: &mut Roles) -> &'t [usize] {
    if roles.header.is_none() {
        roles.header = find_header(table);
    }
    let start = roles.header.map_or(0, |header| table.rows.partition_point(|&row| row <= header));
    &table.rows[start..]
}

/// The header, if the user says that there is one, or if a row at the top starts with a heading such
/// as `name` or `item` and has no name of another row. Any other such row gets a warning.
fn find_header(table: &Table<'_>) -> Option<usize> {
    let keys = |row: usize| table.filled_cells(row).flat_map(|cell| names_in(cell.text)).map(key);
    let mut uses = HashMap::new();
    for name in table.rows.iter().flat_map(|&row| keys(row)) {
        *uses.entry(name).or_insert(0) += 1;
    }
    let is_apart = |&&row: &&usize| keys(row).all(|name| uses[&name] == 1);
    let rows_apart = Vec::from_iter(table.header_rows().iter().take_while(is_apart).copied());
    let has_heading = |&row: &usize| {
        let first = table.filled_cells(row).next().unwrap_or_default();
        let word = first.words().into_iter().next().unwrap_or_default();
        let stem = word.trim_end_matches(char::is_numeric);
        table.filled(row).count() > 1
            && [NAMES, FROM, ORDERS, ITEMS].iter().any(|words| words.contains(&stem))
    };
    let header = rows_apart
        .iter()
        .copied()
        .find(has_heading)
        .filter(|_| rows_apart.len() < table.rows.len());
    match table.stated_header(!rows_apart.is_empty()) {
        Some(true) => header.or(Some(table.body()[0])),
        Some(false) => None,
        // A program's adjacency list has no header.
        None if table.declared.is_adjacency_list => None,
        None => {
            if let (None, Some(first)) = (header, rows_apart.first()) {
                let hint = table.advise(Hint::Header(true));
                table.warn(format!(
                    "row {} has no name of another row; if it is a header, use {hint}",
                    first + 1
                ));
            }
            header
        }
    }
}
