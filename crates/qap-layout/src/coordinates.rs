//! Reading a list of `name, x, y[, z]`.

use qap_core::text::quoted;

use crate::Error;
use crate::chart::is_total_label;
use crate::names::Names;
use crate::table::{Cell, HEADER_ROWS, Place, Remedy, Table};

const NAME_HEADINGS: &[&str] =
    &["name", "location", "site", "room", "key", "label", "slot", "position"];
const HEIGHT_HEADINGS: &[&str] = &["z", "floor", "level", "height", "elevation", "layer"];
const DEGREE_HEADINGS: &[&str] = &["lat", "latitude", "lon", "lng", "longitude"];
const EXPECTED: &str = "head the columns `name, x, y` and, if there is one, `z`";

/// Where the parts of the list are.
struct Columns {
    header: Option<usize>,
    name: Option<usize>,
    axes: Vec<usize>,
    capacity: Option<usize>,
}

pub(crate) struct Sites {
    pub names: Names,
    /// The `x`, `y` and `z` of each.
    pub points: Vec<[f64; 3]>,
    pub capacities: Option<Vec<usize>>,
}

pub(crate) fn read(table: &Table<'_>) -> Result<Sites, Error> {
    let Columns { header, name, axes, capacity } = match find_header(table) {
        Some(header) => by_heading(table, header)?,
        None => by_position(table)?,
    };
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

    let names = match name {
        Some(column) => {
            table.distinct_names(&rows.iter().map(|&row| (row, column)).collect::<Vec<_>>())?
        }
        None => Names::numbered(rows.len()),
    };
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
        table.check_row_end(row, end.unwrap_or(0))?;
        for (value, &column) in point.iter_mut().zip(&axes) {
            *value = coordinate((row, column))?;
        }
    }
    let capacities = capacity.map(|column| capacities(table, &rows, column)).transpose()?;
    Ok(Sites { names, points, capacities })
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

fn by_heading(table: &Table<'_>, header: usize) -> Result<Columns, Error> {
    let axes: Vec<usize> =
        ["x", "y", "z"].iter().filter_map(|letter| axis(table, header, letter)).collect();
    let rows = table.below(header);
    // `capacity (kg)` counts no facilities.
    let capacity = table.filled(header).find(|&c| table[(header, c)].words() == ["capacity"]);
    let others: Vec<usize> = table
        .columns(rows)
        .into_iter()
        .filter(|c| !axes.contains(c) && Some(*c) != capacity)
        .collect();
    let headed =
        |words: &[&str]| others.iter().copied().find(|&c| table[(header, c)].is_heading(words));
    let leading = || others.iter().copied().filter(|&column| column < axes[0]);
    let name = headed(&NAME_HEADINGS[..1])
        .or_else(|| headed(NAME_HEADINGS))
        .or_else(|| leading().find(|&column| table.is_text_column(rows, column)))
        .or_else(|| leading().next())
        .or_else(|| others.iter().copied().find(|&column| table.is_text_column(rows, column)));
    let is_unused = |&&c: &&usize| {
        Some(c) != name && !table.is_text_column(rows, c) && !table[(header, c)].is_empty()
    };
    let unused =
        quoted(others.iter().filter(is_unused).map(|&column| &table[(header, column)].text));
    if !unused.is_empty() {
        table.warn(format!("only `x`, `y` and `z` are coordinates, so {unused} was left out"));
    }
    Ok(Columns { header: Some(header), name, axes, capacity })
}

fn by_position(table: &Table<'_>) -> Result<Columns, Error> {
    let body = table.body();
    let (first, mut columns) = (body[0], table.columns(body));
    let labels: Names = body[1..].iter().map(|&row| &table[(row, columns[0])].text).collect();
    let is_label = |&column: &usize| labels.find(&table[(first, column)].text).is_some();
    let has_corner = !table[(first, columns[0])].is_number() && labels.len() > 1;
    if has_corner && columns.len() == body.len() && columns[1..].iter().all(is_label) {
        let remedy = table.advise(Remedy::Distances);
        return Err(table.error(format!("it holds distances, not coordinates; use {remedy}")));
    }
    let header = Some(first).filter(|&row| !table.has_number(row));
    if let Some(column) = header.and_then(|row| table.heading(row, DEGREE_HEADINGS)) {
        let problem = "degrees are not lengths; convert them to `x` and `y` in one unit, or give a table of distances";
        return Err(table.error_at((first, column), problem));
    }
    let rows = &body[usize::from(header.is_some())..];
    while columns.len() > 3
        && columns.pop_if(|column| table.is_text_column(rows, *column)).is_some()
    {}
    let is_height =
        |column: usize| header.is_none_or(|row| table[(row, column)].is_heading(HEIGHT_HEADINGS));
    let (name, axes) = match columns[..] {
        [x, y] if !table.is_text_column(rows, x) => (None, vec![x, y]),
        [name, x, y] => (Some(name), vec![x, y]),
        [name, x, y, z] if is_height(z) => (Some(name), vec![x, y, z]),
        _ => {
            return Err(table.error(format!(
                "the coordinates cannot be told from its other columns; {EXPECTED}"
            )));
        }
    };
    if header.is_none() && name.is_some_and(|name| !table.is_text_column(rows, name)) {
        table.warn(format!("its first column was taken for names; if it is not, {EXPECTED}"));
    }
    if header.is_none()
        && axes.len() == 3
        && rows.iter().any(|&row| table[(row, axes[2])].is_empty())
    {
        return Err(table.error(format!("its rows differ in length; {EXPECTED}")));
    }
    Ok(Columns { header, name, axes, capacity: None })
}
