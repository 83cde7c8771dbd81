//! Finding the role of each column in a list of locations.
//!
//! There are three ways, of which `locations` picks one:
//!
//! - [`by_heading`], if a header names the axes `x` and `y`;
//! - [`by_position`], for any other file, such as one with rows of `Dock,0,12.5`;
//! - [`by_elimination`], for any other table in memory.

use qap_core::internal::text::quoted;

use super::areas::find_area_column;
use crate::Error;
use crate::cell::Cell;
use crate::source::Hint;
use crate::table::{Roles, Table};

/// Headings of the column of names. The first outranks the others.
pub(super) const NAME_HEADINGS: &[&str] =
    &["name", "location", "site", "room", "key", "label", "slot", "position"];

/// Words in the heading of the number of people that a location holds.
const SEAT_WORDS: &[&str] =
    &["seats", "seating", "chairs", "places", "plätze", "sitzplätze", "asientos", "posti"];

/// Headings of a third coordinate. `V4` and `3` are what R and pandas call a fourth column.
const HEIGHT_HEADINGS: &[&str] = &["z", "height", "elevation", "layer", "v4", "3"];

const FLOOR_HEADINGS: &[&str] = &[
    "floor",
    "level",
    "storey",
    "story",
    "etage",
    "étage",
    "geschoss",
    "stock",
    "stockwerk",
    "ebene",
    "niveau",
    "piso",
    "planta",
    "piano",
    "andar",
    "verdieping",
    "piętro",
    "patro",
    "этаж",
];

/// Stems of the headings of axes that are not called `x` and `y`.
const AXIS_STEMS: &[&str] = &[
    "east",
    "north",
    "ost",
    "nord",
    "rechts",
    "hoch",
    "est",
    "row",
    "col",
    "zeile",
    "spalte",
    "left",
    "top",
    "horizontal",
    "vertical",
    "across",
    "down",
    "aisle",
    "bay",
    "coord",
    "koord",
    "pos",
    "axis",
    "dim",
];

const DEGREE_HEADINGS: &[&str] = &["lat", "latitude", "lon", "lng", "longitude"];

const DEGREES_PROBLEM: &str = "degrees are not lengths; convert them to `x` and `y` in one \
                               unit, or give a table of distances";

/// The roles of the coordinates, in order.
pub(super) const AXES: [&str; 3] = ["x", "y", "z"];

/// The first column of a row whose heading has the `letter` as a word: `x`, `X (m)` or `pos_x`.
fn axis_column(table: &Table<'_>, row: usize, letter: &str) -> Option<usize> {
    table
        .filled(row)
        .find(|&column| table.cell((row, column)).words().iter().any(|word| word == letter))
}

/// The first row that has one heading for `x` and another for `y`.
pub(super) fn find_axes_header(table: &Table<'_>) -> Option<usize> {
    table.header_rows().iter().copied().find(|&row| {
        let x = axis_column(table, row, "x");
        let y = axis_column(table, row, "y");
        x.is_some() && y.is_some() && x != y
    })
}

/// Finds the columns by the headings in the row `header`.
///
/// A user who gives `x` has chosen the geometry. Then `z` is not looked for, and `floor` only if
/// there is a floor cost.
pub(super) fn by_heading(table: &Table<'_>, header: usize, roles: &mut Roles) {
    let rows = table.below(header);
    let is_x_given = roles.get("x").is_some();
    roles.offer("x", axis_column(table, header, "x"));
    roles.offer("y", axis_column(table, header, "y"));
    if !is_x_given {
        roles.offer("z", axis_column(table, header, "z"));
    }
    if !is_x_given || table.source.floor_cost.is_some() {
        roles.offer("floor", floor_column(table, header));
    }
    roles.offer("capacity", capacity_column(table, header));
    // In a file, a first column `area` may number the locations, so the names get to choose first.
    // An ambiguity is ignored here, because reading the areas reports it.
    if table.is_in_memory() {
        _ = find_area_column(table, roles, rows);
    }
    if roles.get("name").is_none() {
        roles.offer("name", guess_name_column(table, header, rows, roles));
    }
}

/// Guesses the column of names among those without a role. In order of preference, it is:
///
/// 1. one headed `name`, and then one with another of the [`NAME_HEADINGS`];
/// 2. a column of text before `x`, and then any column before `x`;
/// 3. any column of text.
fn guess_name_column(
    table: &Table<'_>,
    header: usize,
    rows: &[usize],
    roles: &Roles,
) -> Option<usize> {
    let mut columns = table.columns(rows);
    let seats = seats_column(table, header);
    columns.retain(|&column| Some(column) != seats);
    let free = || columns.iter().copied().filter(|&column| roles.is_free(column));
    let before_x = || free().filter(|&column| roles.get("x").is_some_and(|x| column < x));
    let headed =
        |words: &[&str]| free().find(|&column| table.cell((header, column)).is_heading(words));
    let is_text = |&column: &usize| table.is_text_column(rows, column);

    let clear_choice = headed(&NAME_HEADINGS[..1])
        .or_else(|| headed(NAME_HEADINGS))
        .or_else(|| before_x().find(is_text));
    if clear_choice.is_some() {
        return clear_choice;
    }
    let Some(column) = before_x().next() else { return free().find(is_text) };
    // A file's first column holds its names by convention, but a program's may hold anything.
    if table.is_in_memory() {
        let title = roles.title(table, column);
        let hint = roles.advise(table, &[("name", column)]);
        table.warn(format!("its names were taken from `{title}`; confirm that with {hint}"));
    }
    Some(column)
}

/// Finds the columns of a file that has no headings `x` and `y`.
pub(super) fn by_position(table: &Table<'_>, roles: &mut Roles) -> Result<(), Error> {
    let body = table.body();
    let top = body[0];
    let mut columns = table.columns(body);
    if is_named_matrix(table, body, &columns) {
        let hint = table.advise(Hint::Distances);
        return Err(table.error(format!("it holds distances, not coordinates; use {hint}")));
    }
    let has_default_header =
        table.has_default_header(body)? || has_named_default_header(table, body);
    if roles.header.is_none()
        && table.source.has_header.unwrap_or(has_default_header || !table.has_number(top))
    {
        roles.header = Some(top);
    }
    let header = roles.header;
    let headed = |words: &[&str]| header.and_then(|row| table.heading(row, words));
    if let Some(column) = headed(DEGREE_HEADINGS)
        && roles.is_free(column)
    {
        return Err(table.error_at((top, column), DEGREES_PROBLEM));
    }
    let rows = &body[usize::from(header.is_some())..];
    if roles.get("x").is_some() {
        roles.offer("name", columns.into_iter().find(|&column| table.is_text_column(rows, column)));
        return Ok(());
    }
    roles.offer("floor", headed(FLOOR_HEADINGS));
    roles.offer("capacity", header.and_then(|row| capacity_column(table, row)));
    let seats = header.and_then(|row| seats_column(table, row));
    columns.retain(|&column| Some(column) != seats);
    // The headings `0,1,2` of pandas say nothing about the columns.
    let telling_header = if has_default_header { None } else { header };
    assign_name_and_axes(table, roles, rows, columns, telling_header);
    Ok(())
}

/// Whether the first row is pandas' header `0,1` after the name of an index, as in `bay,0,1`.
///
/// That could also be a location at (0, 1). It is a header if its name is a heading or starts the
/// other names, or if a program has written all other coordinates, and so would have written `0.0`.
fn has_named_default_header(table: &Table<'_>, body: &[usize]) -> bool {
    let [top, ref below @ ..] = *body else { return false };
    let corner = table.cell((top, 0));
    if below.is_empty() || !corner.is_word() || !table.is_numbered_from_zero(top, 1) {
        return false;
    }
    let coordinates = || (1..table.width(top)).flat_map(|column| table.column_cells(below, column));
    let are_decimals = coordinates().all(|cell| cell.text.contains('.'));
    let heading = corner.text.to_lowercase();
    let is_heading = NAME_HEADINGS.contains(&&*heading)
        || (heading.len() > 1
            && table
                .column_cells(below, 0)
                .all(|name| name.text.to_lowercase().starts_with(&heading)));
    let is_header =
        is_heading || (are_decimals && coordinates().any(|cell| cell.text.ends_with(".0")));
    table.header_setting().unwrap_or_else(|| {
        if is_header || are_decimals {
            let what = if is_header { "a header" } else { "a location" };
            let hint = table.advise(Hint::Header(!is_header));
            table.warn(format!("row {} was taken for {what}; if it is not, use {hint}", top + 1));
        }
        is_header
    })
}

/// Whether the body is a square whose first row repeats the names of its first column.
fn is_named_matrix(table: &Table<'_>, body: &[usize], columns: &[usize]) -> bool {
    let top = |column: usize| table.cell((body[0], column));
    let labels = table.names_in_column(&body[1..], columns[0]);
    !top(columns[0]).is_number()
        && labels.len() > 1
        && columns.len() == body.len()
        && columns[1..].iter().all(|&column| labels.find(top(column).text).is_some())
}

/// Takes two `columns` for `x, y`, three for `name, x, y`, and four for `name, x, y, z`.
///
/// The axes get their roles only if their headings in the `telling_header`, if there is one, could
/// mean nothing else. `name,width,depth` is not a list of coordinates.
fn assign_name_and_axes(
    table: &Table<'_>,
    roles: &mut Roles,
    rows: &[usize],
    mut columns: Vec<usize>,
    telling_header: Option<usize>,
) {
    let is_text = |column: usize| table.is_text_column(rows, column);
    let heading = |column: usize| telling_header.map(|row| table.cell((row, column)));
    let may_be_height = |z: usize| heading(z).is_none_or(|cell| cell.is_heading(HEIGHT_HEADINGS));
    columns.retain(|&column| roles.is_free(column) || roles.get("name") == Some(column));
    // Text after the coordinates is a remark.
    while columns.len() > 3 && is_text(columns[columns.len() - 1]) {
        columns.pop();
    }
    let (name, axes) = match columns[..] {
        [x, y] if !is_text(x) => (None, vec![x, y]),
        [name, x, y] => (Some(name), vec![x, y]),
        [name, x, y, z] if may_be_height(z) => (Some(name), vec![x, y, z]),
        [name, ..] if is_text(name) => (Some(name), vec![]),
        _ => (None, vec![]),
    };
    roles.offer("name", name);
    let has_header = roles.header.is_some();
    // `1,0,5` could also be `x, y, z`.
    if let ([x, y, z], false) = (&columns[..], has_header)
        && !is_text(*x)
    {
        let hint = roles.advise(table, &[("x", *x), ("y", *y), ("z", *z)]);
        table.warn(format!("its first column was taken for names; if it is not, use {hint}"));
    }
    // A fourth cell in only some rows may be the rest of a number that a comma has split.
    let has_gaps_in_z =
        !has_header && axes.len() == 3 && table.column_cells(rows, axes[2]).any(Cell::is_empty);
    let may_be_axis = |&column: &usize| heading(column).is_none_or(is_axis_heading);
    if !has_gaps_in_z && axes.iter().take(2).all(may_be_axis) {
        for (role, column) in AXES.into_iter().zip(axes) {
            roles.offer(role, Some(column));
        }
    }
}

/// Whether a heading is a word such as `east`, or has a single letter, as `u` and R's `V2` do.
fn is_axis_heading(heading: Cell<'_>) -> bool {
    heading.mentions(AXIS_STEMS)
        || heading.words().concat().chars().filter(|letter| letter.is_alphabetic()).count() == 1
}

/// Finds the columns of a table in memory that has no `x` and `y`. Its coordinates are the one to
/// three columns of numbers that have no other role.
pub(super) fn by_elimination(table: &Table<'_>, roles: &mut Roles) -> Result<(), Error> {
    let header = 0;
    let rows = table.below(header);
    let is_text = |column: usize| table.is_text_column(rows, column);
    roles.offer("floor", floor_column(table, header));
    roles.offer("capacity", capacity_column(table, header));
    find_area_column(table, roles, rows)?;
    let first_text_column = table.filled(header).find(|&column| is_text(column));
    roles.offer("name", table.heading(header, &NAME_HEADINGS[..1]).or(first_text_column));

    let mut axes = table.columns(rows);
    axes.retain(|&column| roles.is_free(column) && !is_text(column));
    if axes.len() > AXES.len() {
        return Ok(());
    }
    let headings: Vec<Cell<'_>> = axes.iter().map(|&column| table.cell((header, column))).collect();
    let is_clearly_axis =
        |heading: &Cell<'_>| is_axis_heading(*heading) || heading.is_heading(HEIGHT_HEADINGS);
    let choices: Vec<(&str, usize)> = AXES.into_iter().zip(axes).collect();
    if headings.iter().any(|heading| heading.is_heading(DEGREE_HEADINGS)) {
        table.report_ambiguity(table.error(DEGREES_PROBLEM))?;
    } else if !headings.iter().all(is_clearly_axis) {
        let titles = quoted(headings.iter().map(|heading| heading.text));
        let hint = roles.advise(table, &choices);
        table.warn(format!("its coordinates were taken from {titles}; confirm that with {hint}"));
    }
    for (role, column) in choices {
        roles.offer(role, Some(column));
    }
    Ok(())
}

/// The column headed `floor` or the like, but not `floor area`, `floor space` or `floor plan`.
fn floor_column(table: &Table<'_>, header: usize) -> Option<usize> {
    table.filled(header).find(|&column| {
        let heading = table.cell((header, column));
        heading.is_heading(FLOOR_HEADINGS) && !heading.mentions(&["area", "space", "plan"])
    })
}

/// The column headed `capacity` and nothing more. `capacity (kg)` does not count facilities.
fn capacity_column(table: &Table<'_>, header: usize) -> Option<usize> {
    table
        .filled(header)
        .find(|&column| table.cell((header, column)).text.eq_ignore_ascii_case("capacity"))
}

/// The column of numbers whose heading speaks of seats, as `Seats` and `No. of seats` do.
pub(super) fn seats_column(table: &Table<'_>, header: usize) -> Option<usize> {
    table.filled(header).find(|&column| {
        table.cell((header, column)).words().iter().any(|word| SEAT_WORDS.contains(&&**word))
            && !table.is_text_column(table.below(header), column)
    })
}
