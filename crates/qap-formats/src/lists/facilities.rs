//! Reading a list of facilities, with or without their areas.

use qap_core::internal::text::quoted;

use super::areas::{Areas, find_area_column, no_area_column_error};
use crate::Error;
use crate::from_to::is_total_label;
use crate::names::Names;
use crate::source::Hint;
use crate::table::{KnownNames, NamedRows, Place, Roles, Table};

const HEADINGS: &[&str] =
    &["name", "facility", "department", "dept", "process", "person", "guest", "employee"];

/// What a list of facilities says of their areas.
pub enum FacilityAreas {
    /// The areas, in the order of the names.
    Given(Areas),
    /// It has only names, or the user has left out its other columns.
    Absent,
    /// It has numbers under headings that are not known. The error matters only if the locations
    /// have areas, since those numbers are then probably areas too.
    Unclear(Error),
}

/// Reads rows of `name` or of `name, area`.
///
/// A facility that only this list has is added to `names`, as one without flows. But if the list
/// also lacks a known facility, the new name is probably a misspelling, and is an error.
pub fn read_facilities(table: &Table<'_>, names: &mut Names) -> Result<FacilityAreas, Error> {
    let mut roles = Roles::given(table, &["name", "area"])?;
    let known = KnownNames { role: "name", kind: "facility", headings: HEADINGS, names };
    let NamedRows { mut rows, columns: [name_column] } =
        table.find_named_rows(&mut roles, [known])?;
    rows.pop_if(|row| {
        let name = table.cell((*row, name_column));
        is_total_label(table, name) && !known.has(name)
    });
    if let Some(last_column) = roles.header.and_then(|row| table.filled(row).last()) {
        rows.iter().try_for_each(|&row| table.check_row_end(row, last_column))?;
    }
    warn_of_doubtful_header(table, &roles, &rows, name_column);
    // Without a header, the areas are the second of two columns.
    if roles.header.is_none()
        && let [one, other] = table.columns(&rows)[..]
    {
        let column = if one == name_column { other } else { one };
        roles.offer("area", Some(column).filter(|&column| !table.is_text_column(&rows, column)));
    }
    let has_areas = find_area_column(table, &mut roles, &rows)?.is_some();
    let areas_by_row =
        has_areas.then(|| Areas::read(table, &mut roles, &rows, false)).transpose()?;
    let places: Vec<Place> = rows.iter().map(|&row| (row, name_column)).collect();
    let listed = table.distinct_names(&places)?;

    let known_count = names.len();
    let lists_all_known = {
        let mut is_listed = vec![false; known_count];
        listed
            .all()
            .iter()
            .filter_map(|name| names.find(name))
            .for_each(|index| is_listed[index] = true);
        !is_listed.contains(&false)
    };
    let mut indices = vec![];
    for (position, &place) in places.iter().enumerate() {
        indices.push(if lists_all_known {
            names.intern(&listed[position])
        } else {
            table.resolve(place, "facility", names)?
        });
    }
    if names.len() > known_count {
        let added = quoted(&names.all()[known_count..]);
        table.warn(format!("there are no flows for {added}, but each gets a location"));
    }

    let Some(areas_by_row) = areas_by_row else {
        let holds_numbers = |&column: &usize| {
            roles.is_free(column) && table.column_cells(&rows, column).any(|cell| cell.is_number())
        };
        if table.source.chosen("name").is_some() || !table.columns(&rows).iter().any(holds_numbers)
        {
            return Ok(FacilityAreas::Absent);
        }
        let names_only = roles.advise(table, &[("name", name_column)]);
        let advice = format!(", or use {names_only} to read only the names");
        return Ok(FacilityAreas::Unclear(no_area_column_error(table, &roles, &rows, &advice)));
    };
    let mut values = vec![None; names.len()];
    for (index, &area) in indices.into_iter().zip(&areas_by_row.values) {
        values[index] = area;
    }
    let without_area: Vec<&str> = (0..names.len())
        .filter(|&index| values[index].is_none())
        .map(|index| &names[index])
        .collect();
    if !without_area.is_empty() {
        let listing = quoted(without_area);
        table.warn(format!("there is no area for {listing}, so any location will do"));
    }
    Ok(FacilityAreas::Given(Areas { values, ..areas_by_row }))
}

/// Warns of a header in unknown words above a list without numbers, which could be a new facility.
fn warn_of_doubtful_header(table: &Table<'_>, roles: &Roles, rows: &[usize], name_column: usize) {
    let Some(header) = roles.header.filter(|_| !table.is_in_memory()) else { return };
    let is_clear = table.heading(header, HEADINGS).is_some()
        || rows.iter().any(|&row| table.has_number(row))
        || table.header_setting().is_some()
        || !table.source.columns.is_empty();
    if !is_clear {
        let name = table.cell((header, name_column)).text;
        let hint = table.advise(Hint::Header(false));
        table.warn(format!(
            "`{name}` in row {} was taken for a heading; if it is a facility, use {hint}",
            header + 1
        ));
    }
}
