//! Reading a list of locations: `name, x, y[, z]`, with floors, capacities and areas.

use std::collections::HashMap;

use qap_core::internal::text::quoted;

use super::areas::{Areas, unexplained_numbers};
use super::location_columns::{
    AXES, NAME_HEADINGS, by_elimination, by_heading, by_position, find_axes_header, seats_column,
};
use crate::Error;
use crate::cell::Cell;
use crate::from_to::is_total_label;
use crate::names::Names;
use crate::numbers::MAGNITUDE_RANGE;
use crate::source::Hint;
use crate::table::{KnownNames, Place, Roles, Table};

const ROLES: &[&str] = &["name", "x", "y", "z", "floor", "capacity", "area"];

/// The number of a floor must be below this in magnitude.
const FLOOR_LIMIT: f64 = 1e6;

/// What a list says of each location.
pub struct LocationList {
    /// The names, in the order of the rows.
    pub names: Names,
    /// The cell of each name. It is empty if the list has no names, and its rows are numbered.
    pub places: Vec<Place>,
    /// The `x`, `y` and `z` of each location. It is empty if the list has no coordinates.
    pub points: Vec<[f64; 3]>,
    /// The floor of each location and the cost of changing floor, if there are several floors.
    pub floors: Option<(Vec<f64>, f64)>,
    /// The number of facilities that each location holds, if the list has such a column.
    pub capacities: Option<Vec<usize>>,
    /// The numbers in a column `seats`, if there is no column `capacity`.
    pub seats: Option<Seats>,
    /// The areas, or why there are none. That error matters only if facilities have areas too.
    pub areas: Result<Areas, Error>,
}

/// A column `seats`. It is the capacity if people are seated at tables, but only describes a room
/// that a whole department takes. The layout decides between the two.
#[derive(Debug, Clone)]
pub struct Seats {
    /// The number for each location.
    pub counts: Vec<usize>,
    /// What to tell the user if they are left out.
    pub warning_if_unused: String,
}

/// Reads a list of locations.
///
/// `known` are the names of a table of distances or paths, if there is one. The list then picks
/// locations among those names, and needs no coordinates.
pub fn read_locations(table: &Table<'_>, known: Option<&Names>) -> Result<LocationList, Error> {
    let mut roles = Roles::given(table, ROLES)?;
    // A user who names the axes has accounted for the other columns, so those are not checked.
    let is_x_given = roles.get("x").is_some();
    let has_distances = known.is_some();
    find_columns(table, &mut roles, known)?;
    let rows = location_rows(table, &roles);
    table.check_data_rows(roles.header, &rows)?;
    // In a file, an `x` without a `y` is more likely a mistake than locations along a line.
    let has_axes = roles.get("x").is_some() && (roles.get("y").is_some() || table.is_in_memory());
    if !has_axes && !has_distances {
        return Err(no_axes_error(table, &roles, &rows));
    }

    let mut places = vec![];
    let names = if let Some(column) = roles.get("name") {
        places.extend(rows.iter().map(|&row| (row, column)));
        table.distinct_names(&places)?
    } else if table.is_in_memory() {
        Names::generated(rows.iter().map(|&row| table.row_number(row).to_string()))
    } else {
        Names::numbered(rows.len())
    };
    let points = if has_axes { read_points(table, &roles, &rows, is_x_given)? } else { vec![] };
    let floors = read_floors(table, &roles, &rows, has_distances)?;
    let areas = Areas::read(table, &mut roles, &rows, true);
    let seats = read_seats(table, &mut roles, &rows);
    let unused = if is_x_given { vec![] } else { unused_numeric_columns(table, &roles, &rows) };
    if !unused.is_empty() {
        if floors.is_none() && !has_distances {
            check_for_hidden_floor(table, &roles, &rows, &points, &unused)?;
        }
        let titles = quoted(unused.iter().map(|&column| roles.title(table, column)));
        table.warn(format!("only `x`, `y` and `z` are coordinates, so {titles} was left out"));
    }
    let capacities =
        roles.get("capacity").map(|column| read_capacities(table, &rows, column)).transpose()?;
    Ok(LocationList { names, places, points, floors, capacities, seats, areas })
}

/// Completes the `roles` that the user has given, in the way that suits the table.
fn find_columns(table: &Table<'_>, roles: &mut Roles, known: Option<&Names>) -> Result<(), Error> {
    let is_x_given = roles.get("x").is_some();
    let axes_header = find_axes_header(table);
    roles.header = roles.header.or(axes_header);
    if let Some(header) = roles.header
        && (is_x_given || axes_header.is_some())
    {
        by_heading(table, header, roles);
    } else if let Some(known) = known
        && !is_x_given
    {
        let known =
            KnownNames { role: "name", kind: "location", headings: NAME_HEADINGS, names: known };
        table.find_named_rows(roles, [known])?;
        if let Some(header) = roles.header {
            by_heading(table, header, roles);
        }
    } else if table.is_in_memory() {
        by_elimination(table, roles)?;
    } else {
        by_position(table, roles)?;
    }
    Ok(())
}

/// The rows that are locations. Under a header, a row with neither a name nor a number only gives
/// units. In a file, a last row with a name such as `Total` is left out too.
fn location_rows(table: &Table<'_>, roles: &Roles) -> Vec<usize> {
    let name_column = roles.get("name");
    let name = |row: usize| name_column.map(|column| table.cell((row, column)));
    let mut rows = table.data_rows(roles.header).to_vec();
    if !table.is_in_memory() {
        rows.pop_if(|row| name(*row).is_some_and(|cell| is_total_label(table, cell)));
    }
    if roles.header.is_some() {
        rows.retain(|&row| !name(row).is_none_or(Cell::is_empty) || table.has_number(row));
    }
    rows
}

/// The error for a list without coordinates. It suggests two columns only if they could be the
/// axes.
fn no_axes_error(table: &Table<'_>, roles: &Roles, rows: &[usize]) -> Error {
    let mut problem = "no columns are clearly coordinates; head them `name, x, y`".to_owned();
    // A table that repeats its names is no list of locations, whatever its numbers are.
    let has_repeats = roles
        .get("name")
        .is_some_and(|column| table.names_in_column(rows, column).len() < rows.len());
    if let ([x, y, ..], false) = (&unexplained_numbers(table, roles, rows)[..], has_repeats) {
        problem +=
            &format!(", or choose them, as in {}", roles.advise(table, &[("x", *x), ("y", *y)]));
    }
    problem += ", or add a table of the distances between them";
    roles.refusal(table, rows, &problem)
}

/// Reads the coordinates of each row, all with one decimal mark. A missing axis is 0.
fn read_points(
    table: &Table<'_>,
    roles: &Roles,
    rows: &[usize],
    allows_extra_numbers: bool,
) -> Result<Vec<[f64; 3]>, Error> {
    let axes: Vec<usize> = AXES.iter().filter_map(|axis| roles.get(axis)).collect();
    let places = rows.iter().flat_map(|&row| axes.iter().map(move |&column| (row, column)));
    let mark = table.decimal_mark(places)?;
    let last_headed = roles.header.and_then(|header| table.filled(header).last());
    let last_column = axes.iter().copied().chain(last_headed).max().unwrap_or(0);

    let mut points = vec![[0.0; 3]; rows.len()];
    for (point, &row) in points.iter_mut().zip(rows) {
        if !allows_extra_numbers {
            table.check_row_end(row, last_column)?;
        }
        for (coordinate, &column) in point.iter_mut().zip(&axes) {
            let place = (row, column);
            let missing = || table.error_at(place, "a coordinate is missing; fill it in");
            *coordinate = table.number(place, mark)?.ok_or_else(missing)?;
        }
    }
    Ok(points)
}

/// Reads the floor of each row and the cost of changing floor, or `None` if floors do not matter.
///
/// They do not matter if all rows are on one floor, or if `z` gives the heights and the user gives
/// no cost. Otherwise the user must give the cost, unless given distances already include it.
fn read_floors(
    table: &Table<'_>,
    roles: &Roles,
    rows: &[usize],
    has_distances: bool,
) -> Result<Option<(Vec<f64>, f64)>, Error> {
    let given_cost = table.source.floor_cost;
    let Some(column) = roles.get("floor") else {
        if given_cost.is_some() {
            let problem = "it has no column `floor`, which a cost of changing floor needs";
            return Err(roles.refusal(table, rows, problem));
        }
        return Ok(None);
    };
    let first_floor = table.cell((rows[0], column)).text;
    let is_one_floor = table.column_cells(rows, column).all(|cell| cell.text == first_floor);
    if is_one_floor || (roles.get("z").is_some() && given_cost.is_none()) {
        return Ok(None);
    }
    if given_cost.is_none() && !has_distances {
        let hint = table.advise(Hint::FloorCost);
        let problem =
            format!("it has several floors; say with {hint} how far it is from one to the next");
        return Err(roles.refusal(table, rows, &problem));
    }
    let cost = given_cost.unwrap_or(0.0);
    if !(0.0..=*MAGNITUDE_RANGE.end()).contains(&cost) {
        let problem = format!("the cost of changing floor must be 0 or more, not {cost}");
        return Err(table.error(problem));
    }
    let mut floors = Vec::with_capacity(rows.len());
    for &row in rows {
        match table.cell((row, column)).provisional_value() {
            Some(floor) if floor.abs() < FLOOR_LIMIT => floors.push(floor),
            _ => {
                let problem = "a floor is a number, such as 0 for the ground; write one here";
                return Err(table.error_at((row, column), problem));
            }
        }
    }
    Ok(Some((floors, cost)))
}

/// The columns that have a heading but no role, and are not text.
fn unused_numeric_columns(table: &Table<'_>, roles: &Roles, rows: &[usize]) -> Vec<usize> {
    let Some(header) = roles.header else { return vec![] };
    let mut columns = table.columns(rows);
    columns.retain(|&column| {
        roles.is_free(column)
            && !table.is_text_column(rows, column)
            && !table.cell((header, column)).is_empty()
    });
    columns
}

/// Refuses two locations at the same point that differ in one of the `unused` columns. That column
/// is probably their floor, under a heading that is not known.
///
/// ```text
/// name,x,y,deck
/// A,0,0,1
/// B,0,0,2
/// ```
fn check_for_hidden_floor(
    table: &Table<'_>,
    roles: &Roles,
    rows: &[usize],
    points: &[[f64; 3]],
    unused: &[usize],
) -> Result<(), Error> {
    let mut first_row_at = HashMap::new();
    for (point, &row) in points.iter().zip(rows) {
        let first_row = *first_row_at.entry(point.map(f64::to_bits)).or_insert(row);
        let differs = |&&column: &&usize| {
            table.cell((row, column)).text != table.cell((first_row, column)).text
        };
        let Some(&column) = unused.iter().find(differs) else { continue };
        let title = roles.title(table, column);
        let as_floor = roles.advise(table, &[("floor", column)]);
        let axes = ["x", "y"].map(|axis| (axis, roles.get(axis).unwrap_or(0)));
        let leave_out = roles.advise(table, &axes);
        let problem = format!(
            "rows {} and {} are on one spot, and differ in `{title}`; use {as_floor} if that is \
             their floor, or {leave_out} to leave it out",
            table.row_number(first_row),
            table.row_number(row)
        );
        return Err(roles.refusal(table, rows, &problem));
    }
    Ok(())
}

/// Reads a column such as `seats`, if it has whole numbers and no column is the capacity.
fn read_seats(table: &Table<'_>, roles: &mut Roles, rows: &[usize]) -> Option<Seats> {
    let column = seats_column(table, roles.header?)?;
    if roles.get("capacity").is_some() || !roles.is_free(column) {
        return None;
    }
    let counts = read_capacities(table, rows, column).ok()?;
    let warning_if_unused = format!(
        "{}: `{}` was left out, since each facility can have a location of its own; to let them \
         share, use {}",
        table.name,
        roles.title(table, column),
        roles.advise(table, &[("capacity", column)])
    );
    roles.offer("seats", Some(column));
    Some(Seats { counts, warning_if_unused })
}

fn read_capacities(table: &Table<'_>, rows: &[usize], column: usize) -> Result<Vec<usize>, Error> {
    let mark = table.column_decimal_mark(rows, column)?;
    let capacity = |&row: &usize| match table.number((row, column), mark)? {
        Some(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
        _ => Err(table.error_at(
            (row, column),
            "a capacity is a whole number of facilities, from 0 up; write one here",
        )),
    };
    rows.iter().map(capacity).collect()
}

/// The error for a table that was given as distances, if it is a list of coordinates.
///
/// It is one if it has the headings `x` and `y`, and no row below has an `x`. A matrix between the
/// keys of a keyboard has those headings too, but it also has a row for `x`.
pub fn coordinates_refusal(table: &Table<'_>) -> Option<Error> {
    let header = find_axes_header(table)?;
    let is_list = table.below(header).iter().all(|&row| table.heading(row, &["x"]).is_none());
    let hint = table.advise(Hint::Coordinates);
    is_list.then(|| table.error(format!("it holds coordinates, not distances; use {hint}")))
}
