//! Reading a column of areas, in a list of facilities or of locations.

use crate::Error;
use crate::cell::Cell;
use crate::names::Names;
use crate::numbers::check_number;
use crate::table::headings::ROW_NUMBERS;
use crate::table::{Roles, Table};

/// Stems of the headings of areas.
const AREA_STEMS: &[&str] = &[
    "area",
    "área",
    "fläche",
    "flaeche",
    "surface",
    "superfic",
    "oppervlak",
    "powierzchnia",
    "plocha",
    "площадь",
    "面积",
    "面積",
    "sqm",
    "sqft",
];

/// Headings that may mean an area. They count only if no heading has one of the [`AREA_STEMS`].
const LOOSE_AREA_HEADINGS: &[&str] = &["size", "space", "m2", "m²", "ft2", "ft²", "qm", "größe"];

/// Headings of numbers that are neither an area nor a coordinate, and that no hint should suggest.
const OTHER_QUANTITIES: &[&str] = &[
    "width",
    "depth",
    "length",
    "height",
    "capacity",
    "seats",
    "floor",
    "level",
    "staff",
    "people",
    "headcount",
    "age",
    "desk",
    "table",
    "room",
    "team",
    "phone",
    "cost",
    "rent",
    "price",
    "weight",
    "number",
];

/// The area of each facility or of each location.
#[derive(Debug, Clone)]
pub struct Areas {
    /// The area for each name. A facility without one fits anywhere.
    pub(crate) values: Vec<Option<f64>>,
    /// The heading of the column, for messages.
    pub heading: String,
    /// `true` if the heading says feet, `false` if it says metres, and `None` if it says neither.
    pub is_in_feet: Option<bool>,
}

/// Gives the role `area` to a column by its heading, unless the user has given it, and returns the
/// column that has the role.
///
/// The plain heading `area` outranks one that mentions an area, such as `Floor area`, and that
/// outranks a loose one such as `size`. Two columns of the same rank are ambiguous. A column of
/// text never counts, since `area` may also name a part of the building.
pub(super) fn find_area_column(
    table: &Table<'_>,
    roles: &mut Roles,
    rows: &[usize],
) -> Result<Option<usize>, Error> {
    let (Some(header), None) = (roles.header, roles.get("area")) else {
        return Ok(roles.get("area"));
    };
    let ranks: [fn(Cell<'_>) -> bool; 3] = [
        |heading| heading.words() == ["area"],
        |heading| heading.mentions(AREA_STEMS),
        |heading| heading.is_heading(LOOSE_AREA_HEADINGS),
    ];
    for has_rank in ranks {
        let is_candidate = |&column: &usize| {
            roles.is_free(column)
                && has_rank(table.cell((header, column)))
                && !table.is_text_column(rows, column)
        };
        let candidates: Vec<usize> = table.filled(header).filter(is_candidate).collect();
        match candidates[..] {
            [] => {}
            [only] => return Ok(roles.offer("area", Some(only))),
            [first, second, ..] => {
                let problem = format!(
                    "several columns could be the areas; choose one, as in {} or {}",
                    roles.advise(table, &[("area", first)]),
                    roles.advise(table, &[("area", second)])
                );
                return Err(roles.refusal(table, rows, &problem));
            }
        }
    }
    Ok(None)
}

/// The error for a list without areas, which ends with further `advice`. It suggests a column only
/// if that is the one which could hold them.
pub(super) fn no_area_column_error(
    table: &Table<'_>,
    roles: &Roles,
    rows: &[usize],
    advice: &str,
) -> Error {
    let mut problem = "it has no column `area`; add one".to_owned();
    if let [column] = unexplained_numbers(table, roles, rows)[..] {
        let title = roles.title(table, column);
        problem += &format!(
            ", or use {} if `{title}` holds the areas",
            roles.advise(table, &[("area", column)])
        );
    }
    roles.refusal(table, rows, &(problem + advice))
}

/// The columns of numbers that have no role, and whose headings do not say what else they are.
pub(super) fn unexplained_numbers(table: &Table<'_>, roles: &Roles, rows: &[usize]) -> Vec<usize> {
    let mut columns = table.columns(rows);
    columns.retain(|&column| {
        let heading = roles.header.map(|row| table.cell((row, column))).unwrap_or_default();
        roles.is_free(column)
            && table.column_cells(rows, column).all(|cell| cell.is_number() || cell.is_blank())
            && !heading.is_heading(OTHER_QUANTITIES)
            && !heading.is_heading(ROW_NUMBERS)
            && !heading.mentions(AREA_STEMS)
    });
    columns
}

/// Whether a heading such as `Area (sq ft)` says feet or metres, if it says either.
fn is_in_feet(heading: &str) -> Option<bool> {
    let heading = heading.to_lowercase();
    let has_any = |units: &[&str]| units.iter().any(|unit| heading.contains(unit));
    if has_any(&["ft", "feet", "foot"]) {
        Some(true)
    } else if has_any(&["m2", "m²", "m^2", "qm", "q m", "metre", "meter"]) {
        Some(false)
    } else {
        None
    }
}

impl Areas {
    /// A program's areas, one for each of the `names`.
    pub fn given(names: &Names, values: Vec<Option<f64>>) -> Result<Self, Error> {
        if values.len() != names.len() {
            let problem = format!("there are {} areas for {} names", values.len(), names.len());
            return Err(Error::Problem(problem));
        }
        for (name, area) in names.all().iter().zip(&values) {
            check_number(area.unwrap_or(0.0), || format!("as the area of `{name}`"))?;
        }
        Ok(Self { values, heading: String::new(), is_in_feet: None })
    }

    /// Finds the column of areas and reads it in the `rows`. A blank cell is an error if an area
    /// `is_required`, as it is for a location.
    pub(super) fn read(
        table: &Table<'_>,
        roles: &mut Roles,
        rows: &[usize],
        is_required: bool,
    ) -> Result<Self, Error> {
        let Some(column) = find_area_column(table, roles, rows)? else {
            return Err(no_area_column_error(table, roles, rows, ""));
        };
        let mark = table.column_decimal_mark(rows, column)?;
        let mut values = Vec::with_capacity(rows.len());
        for &row in rows {
            let place = (row, column);
            let area = table.number(place, mark)?;
            if area.is_some_and(|area| area < 0.0) {
                return Err(table.error_at(place, "an area cannot be negative; write 0 or more"));
            }
            if area.is_none() && is_required {
                return Err(table.error_at(place, "an area is missing; fill it in"));
            }
            values.push(area);
        }
        let heading = roles.title(table, column);
        Ok(Self { values, is_in_feet: is_in_feet(&heading), heading })
    }

    /// The area of the name at an index, or 0 if it has none.
    pub fn get(&self, index: usize) -> f64 {
        self.values[index].unwrap_or(0.0)
    }
}
