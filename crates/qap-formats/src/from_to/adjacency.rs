//! Adjacency lists: each row has a name and then its neighbours, each of which counts 1.
//!
//! ```text
//! Oven Mixer Till        name,friends
//! Mixer Till             Ann,"Bob, Cy"
//! Till                   Bob,Ann
//! ```

use qap_core::internal::text::quoted;

use super::chart::{Chart, Subject};
use super::name_rows::{data_rows, names_in};
use super::spelling::{check_for_odd_names, warn_of_misspellings};
use crate::Error;
use crate::edge::Edge;
use crate::names::{LetterCase, Names};
use crate::source::{Hint, Shape};
use crate::table::headings::{FROM, NAMES};
use crate::table::{Roles, Table};

/// What may stand between a name and its neighbours.
const ARROWS: [&str; 3] = [":", "->", "→"];

/// Reads an adjacency list. A user who gives the column `to` leaves out the other columns.
pub(super) fn read(table: &Table<'_>, subject: &Subject) -> Result<Chart, Error> {
    let mut roles = Roles::given(table, &["from", "to"])?;
    let rows = data_rows(table, &mut roles);
    roles.offer(
        "from",
        roles.header.and_then(|row| table.heading(row, NAMES).or(table.heading(row, FROM))),
    );
    let first_column = table.columns(rows).into_iter().find(|&column| roles.is_free(column));
    let from_column = roles.offer("from", first_column).ok_or_else(|| table.no_data_error())?;

    // A program's names differ on purpose.
    let default_case =
        if table.declared.is_adjacency_list { LetterCase::Keep } else { LetterCase::default() };
    let mut names = Names::new(table.source.letter_case.unwrap_or(default_case));
    let first_cells =
        rows.iter().map(|&row| table.name((row, from_column))).collect::<Result<Vec<_>, _>>()?;
    let heads = split_heads(&first_cells);
    let senders = Vec::from_iter(heads.iter().map(|head| names.intern(head.name)));
    let is_for_neighbours = neighbour_columns(table, &roles, rows, &names);
    let mut entries = vec![];
    let mut places = vec![];
    for ((&row, from), head) in rows.iter().zip(senders).zip(heads) {
        let mut cells = vec![(from_column, head.rest)];
        for column in table
            .filled(row)
            .filter(|&column| is_for_neighbours[column] && !table.cell((row, column)).is_blank())
        {
            cells.push((column, table.name((row, column))?));
        }
        for (column, text) in cells {
            for neighbour in neighbours_in(text, &names) {
                entries.push(Edge::new(from, names.intern(neighbour), 1.0));
                places.push((row, column));
            }
        }
    }
    check_for_odd_names(table, &names, Shape::Adjacency)?;
    if subject.is_spell_checked {
        let mut uses = vec![0; names.len()];
        entries
            .iter()
            .flat_map(|entry| [entry.from(), entry.to()])
            .for_each(|name| uses[name] += 1);
        warn_of_misspellings(table, &names, &uses);
    }
    let description = format!("an adjacency list of {} edges, each of weight 1", entries.len());
    Ok(Chart::of_list(names, entries, places, description))
}

/// The first cell of a row, split after the name that sends.
struct Head<'a> {
    name: &'a str,
    rest: &'a str,
}

/// Splits cells such as `Ann: Bob` or `Ann ->`, if all have the same one of the [`ARROWS`].
fn split_heads<'a>(cells: &[&'a str]) -> Vec<Head<'a>> {
    let split = |cell: &'a str, arrow: &str| {
        let (name, rest) = cell.split_once(arrow)?;
        // The colon of a name such as `GO:0005` has no space after it.
        let stands_apart = arrow != ":" || rest.is_empty() || rest.starts_with(' ');
        (stands_apart && !name.is_empty()).then(|| Head { name: name.trim(), rest: rest.trim() })
    };
    let all_split = |arrow: &str| cells.iter().map(|cell| split(cell, arrow)).collect();
    ARROWS
        .into_iter()
        .find_map(all_split)
        .unwrap_or_else(|| cells.iter().map(|&name| Head { name, rest: "" }).collect())
}

/// The neighbours in a cell. A name that has a row is not split, even if it has a comma.
/// `Bob and Cy` is split if either is a known name, and `Bob Cy` if both are.
fn neighbours_in<'a>(text: &'a str, known: &Names) -> Vec<&'a str> {
    let is_known = |name: &str| known.find(name).is_some();
    if is_known(text) {
        return vec![text];
    }
    let split_words = |part: &'a str| {
        let joined = Vec::from_iter(part.split(" and ").flat_map(|piece| piece.split(" & ")));
        let words = Vec::from_iter(part.split(' '));
        if is_known(part) {
            vec![part]
        } else if joined.iter().any(|name| is_known(name)) {
            joined
        } else if words.iter().all(|word| is_known(word)) {
            words
        } else {
            vec![part]
        }
    };
    names_in(text).filter(|part| !ARROWS.contains(part)).flat_map(split_words).collect()
}

/// For each column, whether it holds neighbours. All do that have no role, except that a column
/// under a heading must have one of the `senders`, if any column has. A column such as `age` has
/// none.
fn neighbour_columns(
    table: &Table<'_>,
    roles: &Roles,
    rows: &[usize],
    senders: &Names,
) -> Vec<bool> {
    let width = rows.iter().map(|&row| table.width(row)).max().unwrap_or(0);
    if let Some(to) = roles.get("to") {
        return (0..width).map(|column| column == to).collect();
    }
    let mut columns = table.columns(rows);
    columns.retain(|&column| roles.is_free(column));
    let only_describes = |&column: &usize| {
        let mut names = table
            .column_cells(rows, column)
            .flat_map(|cell| names_in(cell.text).chain([cell.text]));
        roles.header.is_some_and(|header| !table.cell((header, column)).is_empty())
            && names.all(|name| senders.find(name).is_none())
    };
    let mut left_out = Vec::from_iter(columns.iter().copied().filter(only_describes));
    if left_out.len() == columns.len() {
        left_out.clear();
    }
    if !left_out.is_empty() {
        let titles = quoted(left_out.iter().map(|&column| roles.title(table, column)));
        table.warn(format!(
            "the column {titles} was left out, since it has no name that starts a row"
        ));
    }
    (0..width)
        .map(|column| roles.is_free(column) && left_out.binary_search(&column).is_err())
        .collect()
}

/// The error for a table that could not be read, if it seems to be an adjacency list: its rows
/// differ in length, no name starts two of them, and most other cells are names that start a row.
pub(super) fn refusal(table: &Table<'_>) -> Option<Error> {
    let rows = &table.rows;
    let first_cells = || rows.iter().filter_map(|&row| table.filled_cells(row).next());
    let senders: Names = first_cells().map(|cell| cell.text.trim_end_matches(':')).collect();
    let others = || rows.iter().flat_map(|&row| table.filled_cells(row).skip(1));
    let length = |&row: &usize| table.filled(row).count();
    let is_likely = table.source.shape.is_none()
        && senders.len() == rows.len()
        && rows.iter().map(length).max() > rows.iter().map(length).min()
        && 2 * others().filter(|cell| senders.find(cell.text).is_some()).count() > others().count();
    is_likely.then(|| error(table))
}

/// The error for a table that is an adjacency list, but was not said to be one.
pub(super) fn error(table: &Table<'_>) -> Error {
    let hint = table.advise(Hint::Shape(Shape::Adjacency));
    table.error(format!(
        "it seems to be an adjacency list, with a name and its neighbours in each row; use {hint}"
    ))
}
