//! Reading a list of `name, x, y[, z]`.

use std::collections::HashMap;

use qap_core::text::quoted;

use crate::Error;
use crate::chart::is_total_label;
use crate::names::Names;
use crate::table::{Cell, HEADER_ROWS, Place, Remedy, Roles, Table};

const NAME_HEADINGS: &[&str] =
    &["name", "location", "site", "room", "key", "label", "slot", "position"];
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
/// Stems of the headings of two axes that are not called `x` and `y`.
const AXES: &[&str] = &[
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
const ROLES: &[&str] = &["name", "x", "y", "z", "floor", "capacity"];
const DEGREE_HEADINGS: &[&str] = &["lat", "latitude", "lon", "lng", "longitude"];

pub(crate) struct Sites {
    pub names: Names,
    /// The `x`, `y` and `z` of each.
    pub points: Vec<[f64; 3]>,
    /// The floor of each and the cost of changing floor, if there are several.
    pub floors: Option<(Vec<f64>, f64)>,
    pub capacities: Option<Vec<usize>>,
}

pub(crate) fn read(table: &Table<'_>) -> Result<Sites, Error> {
    let mut roles = Roles::given(table, ROLES)?;
    let is_chosen = roles.get("x").is_some();
    roles.header = roles.header.or_else(|| find_header(table));
    match roles.header {
        Some(header) if is_chosen || find_header(table).is_some() => {
            by_heading(table, header, &mut roles)
        }
        _ => by_position(table, &mut roles)?,
    }
    let (header, name) = (roles.header, roles.get("name"));
    let all = header.map_or_else(|| table.body(), |header| table.below(header));
    let label = |row: usize| name.map(|column| &table[(row, column)]);
    let is_units = |row: usize| {
        header.is_some() && label(row).is_none_or(Cell::is_empty) && !table.has_number(row)
    };
    let is_total = |row: usize| all.last() == Some(&row) && label(row).is_some_and(is_total_label);
    let rows: Vec<usize> =
        all.iter().copied().filter(|&row| !is_units(row) && !is_total(row)).collect();
    let (Some(&first), Some(&last)) = (rows.first(), rows.last()) else {
        return Err(table.only_a_header());
    };
    table.warn_of_rows_outside(header.unwrap_or(first), last);
    if roles.get("x").and(roles.get("y")).is_none() {
        return Err(lacks_axes(table, &roles, &rows));
    }

    let names = match name {
        Some(column) => {
            table.distinct_names(&rows.iter().map(|&row| (row, column)).collect::<Vec<_>>())?
        }
        None => Names::numbered(rows.len()),
    };
    let axes = Vec::from_iter(["x", "y", "z"].iter().filter_map(|axis| roles.get(axis)));
    let mark =
        table.decimal_mark(rows.iter().flat_map(|&row| axes.iter().map(move |&c| (row, c))))?;
    let end = header.and_then(|header| table.filled(header).last()).max(axes.iter().copied().max());
    let coordinate = |place: Place| {
        table
            .number(place, mark)?
            .ok_or_else(|| table.error_at(place, "a coordinate is missing; fill it in"))
    };
    let mut points = vec![[0.0; 3]; rows.len()];
    for (point, &row) in points.iter_mut().zip(&rows) {
        table.check_row_end(row, end.filter(|_| !is_chosen).unwrap_or(usize::MAX))?;
        for (value, &column) in point.iter_mut().zip(&axes) {
            *value = coordinate((row, column))?;
        }
    }
    let floors = floors(table, &roles, &rows)?;
    if !is_chosen {
        account_for_the_rest(table, &roles, &rows, floors.is_none().then_some(&points))?;
    }
    let capacities =
        roles.get("capacity").map(|column| capacities(table, &rows, column)).transpose()?;
    Ok(Sites { names, points, floors, capacities })
}

fn lacks_axes(table: &Table<'_>, roles: &Roles, rows: &[usize]) -> Error {
    let columns = table.columns(rows);
    let last = |back: usize| columns[columns.len().saturating_sub(back)];
    let (remedy, distances) =
        (roles.advise(table, &[("x", last(2)), ("y", last(1))]), table.advise(Remedy::Distances));
    let problem = format!(
        "no columns are clearly coordinates; head them `name, x, y`, or choose them, as in {remedy}, or give a table to {distances}"
    );
    roles.refusal(table, rows, &problem)
}

fn floors(
    table: &Table<'_>,
    roles: &Roles,
    rows: &[usize],
) -> Result<Option<(Vec<f64>, f64)>, Error> {
    let differs = |&column: &usize| {
        rows.iter().any(|&row| table[(row, column)].text != table[(rows[0], column)].text)
    };
    // Heights say how far apart the floors are.
    let is_needed = roles.get("z").is_none() || table.source.floor_cost.is_some();
    let Some(column) = roles.get("floor").filter(differs).filter(|_| is_needed) else {
        let is_lacking = table.source.floor_cost.is_some() && roles.get("floor").is_none();
        return if is_lacking {
            Err(roles.refusal(table, rows, "it has no column `floor`, so no floor can be changed"))
        } else {
            Ok(None)
        };
    };
    let Some(cost) = table.source.floor_cost else {
        let remedy = table.advise(Remedy::FloorCost);
        return Err(roles.refusal(
            table,
            rows,
            &format!("it has several floors; say with {remedy} how far it is from one to the next"),
        ));
    };
    if !(0.0..=1e60).contains(&cost) {
        return Err(
            table.error(format!("the cost of changing floor must be 0 or more, not {cost}"))
        );
    }
    let floor = |&row: &usize| {
        let number = table[(row, column)].rough_value().filter(|it| it.abs() < 1e6);
        number.ok_or_else(|| {
            table.error_at(
                (row, column),
                "a floor is a number, such as 0 for the ground; write one here",
            )
        })
    };
    Ok(Some((rows.iter().map(floor).collect::<Result<_, _>>()?, cost)))
}

/// Another column of numbers is left out, unless it is all that tells two locations on one spot apart.
fn account_for_the_rest(
    table: &Table<'_>,
    roles: &Roles,
    rows: &[usize],
    points: Option<&Vec<[f64; 3]>>,
) -> Result<(), Error> {
    let is_unused = |&it: &usize| {
        roles.is_free(it)
            && !table.is_text_column(rows, it)
            && roles.header.is_some_and(|row| !table[(row, it)].is_empty())
    };
    let unused = Vec::from_iter(table.columns(rows).into_iter().filter(is_unused));
    let mut spots = HashMap::new();
    for (point, &row) in points.into_iter().flatten().zip(rows).filter(|_| !unused.is_empty()) {
        let other = *spots.entry(point.map(f64::to_bits)).or_insert(row);
        let parts = |&&it: &&usize| table[(row, it)].text != table[(other, it)].text;
        if let Some(&column) = unused.iter().find(parts) {
            let axes = ["x", "y"].map(|axis| (axis, roles.get(axis).unwrap_or(0)));
            let (title, floor, plain) = (
                roles.title(table, column),
                roles.advise(table, &[("floor", column)]),
                roles.advise(table, &axes),
            );
            let (other, row) = (other + 1, row + 1);
            let problem = format!(
                "rows {other} and {row} are on one spot, and differ in `{title}`; use {floor} if that is their floor, or {plain} to leave it out"
            );
            return Err(roles.refusal(table, rows, &problem));
        }
    }
    if !unused.is_empty() {
        let titles = quoted(unused.iter().map(|&it| roles.title(table, it)));
        table.warn(format!("only `x`, `y` and `z` are coordinates, so {titles} was left out"));
    }
    Ok(())
}

fn capacities(table: &Table<'_>, rows: &[usize], column: usize) -> Result<Vec<usize>, Error> {
    let mark = table.decimal_mark(rows.iter().map(|&row| (row, column)))?;
    let capacity = |&row: &usize| match table.number((row, column), mark)? {
        Some(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
        _ => Err(table.error_at(
            (row, column),
            "a capacity is a whole number of facilities, from 0 up; write one here",
        )),
    };
    rows.iter().map(capacity).collect()
}

/// The column headed `x`, `X (m)`, `pos_x` or the like.
fn axis(table: &Table<'_>, row: usize, letter: &str) -> Option<usize> {
    table.filled(row).find(|&column| table[(row, column)].words().iter().any(|word| word == letter))
}

pub(crate) fn find_header(table: &Table<'_>) -> Option<usize> {
    table.rows.iter().copied().take(HEADER_ROWS).find(|&row| {
        matches!((axis(table, row, "x"), axis(table, row, "y")), (Some(x), Some(y)) if x != y)
    })
}

fn by_heading(table: &Table<'_>, header: usize, roles: &mut Roles) {
    let (rows, is_chosen) = (table.below(header), roles.get("x").is_some());
    let find = |is_meant: &dyn Fn(&Cell) -> bool| {
        table.filled(header).find(|&it| is_meant(&table[(header, it)]))
    };
    for letter in ["x", "y", "z"].into_iter().filter(|&it| !is_chosen || it == "y") {
        roles.or(letter, axis(table, header, letter));
    }
    if !is_chosen || table.source.floor_cost.is_some() {
        // `floor area` is no floor.
        roles.or(
            "floor",
            find(&|it| it.is_heading(FLOOR_HEADINGS) && !it.mentions(&["area", "space", "plan"])),
        );
    }
    // `capacity (kg)` counts no facilities.
    roles.or("capacity", find(&|it| it.text.eq_ignore_ascii_case("capacity")));
    let others = Vec::from_iter(table.columns(rows).into_iter().filter(|&it| roles.is_free(it)));
    let headed =
        |words: &[&str]| others.iter().copied().find(|&c| table[(header, c)].is_heading(words));
    let leading = || others.iter().copied().filter(|&column| Some(column) < roles.get("x"));
    let name = headed(&NAME_HEADINGS[..1])
        .or_else(|| headed(NAME_HEADINGS))
        .or_else(|| leading().find(|&column| table.is_text_column(rows, column)))
        .or_else(|| leading().next())
        .or_else(|| others.iter().copied().find(|&column| table.is_text_column(rows, column)));
    roles.or("name", name);
}

/// Columns are axes by their position only if there is no header, or their headings could mean nothing else.
fn by_position(table: &Table<'_>, roles: &mut Roles) -> Result<(), Error> {
    let body = table.body();
    let (first, mut columns) = (body[0], table.columns(body));
    let labels: Names = body[1..].iter().map(|&row| &table[(row, columns[0])].text).collect();
    let is_label = |&column: &usize| labels.find(&table[(first, column)].text).is_some();
    let has_corner = !table[(first, columns[0])].is_number() && labels.len() > 1;
    if has_corner && columns.len() == body.len() && columns[1..].iter().all(is_label) {
        let remedy = table.advise(Remedy::Distances);
        return Err(table.error(format!("it holds distances, not coordinates; use {remedy}")));
    }
    let is_default = table.has_default_header(body)?;
    let header = roles.header.or(Some(first).filter(|&row| is_default || !table.has_number(row)));
    if let Some(column) =
        header.and_then(|row| table.heading(row, DEGREE_HEADINGS)).filter(|&it| roles.is_free(it))
    {
        let problem = "degrees are not lengths; convert them to `x` and `y` in one unit, or give a table of distances";
        return Err(table.error_at((first, column), problem));
    }
    roles.header = header;
    let rows = &body[usize::from(header.is_some())..];
    if roles.get("x").is_some() {
        roles.or("name", columns.iter().copied().find(|&it| table.is_text_column(rows, it)));
        return Ok(());
    }
    roles.or("floor", header.and_then(|row| table.heading(row, FLOOR_HEADINGS)));
    columns.retain(|&it| roles.is_free(it) || roles.get("name") == Some(it));
    while columns.len() > 3
        && columns.pop_if(|column| table.is_text_column(rows, *column)).is_some()
    {}
    let heading = |column: usize| header.filter(|_| !is_default).map(|row| &table[(row, column)]);
    // One letter, perhaps with a number, is how R and mathematicians name an axis.
    let is_axis = |column: usize| {
        heading(column).is_none_or(|it| {
            it.mentions(AXES)
                || it.words().concat().chars().filter(|it| it.is_alphabetic()).count() == 1
        })
    };
    let (name, axes) = match columns[..] {
        [x, y] if !table.is_text_column(rows, x) => (None, vec![x, y]),
        [name, x, y] => (Some(name), vec![x, y]),
        [name, x, y, z] if heading(z).is_none_or(|it| it.is_heading(HEIGHT_HEADINGS)) => {
            (Some(name), vec![x, y, z])
        }
        _ => (columns.first().copied().filter(|&it| table.is_text_column(rows, it)), vec![]),
    };
    roles.or("name", name);
    if header.is_none() && name.is_some_and(|name| !table.is_text_column(rows, name)) {
        let remedy = roles.advise(table, &[("x", 0), ("y", 1), ("z", 2)]);
        table.warn(format!("its first column was taken for names; if it is not, use {remedy}"));
    }
    let is_ragged = header.is_none()
        && axes.len() == 3
        && rows.iter().any(|&row| table[(row, axes[2])].is_empty());
    if !is_ragged && axes.iter().take(2).all(|&it| is_axis(it)) {
        ["x", "y", "z"]
            .into_iter()
            .zip(axes)
            .for_each(|(role, column)| _ = roles.or(role, Some(column)));
    }
    Ok(())
}
