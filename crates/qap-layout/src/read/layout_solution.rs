//! Reading a solution of a layout, as a start or to be evaluated.

use qap_core::internal::text::quoted;
use qap_formats::internal::{
    FACILITY_HEADINGS, KnownNames, LOCATION_HEADINGS, NamedRows, Names, Table, fetch,
};

use super::encoding_hint::with_encoding_hint;
use super::guarded_names::name_index;
use super::saved;
use crate::model::{Layout, LayoutSolution};
use crate::{Error, Source};

impl Layout {
    /// Reads a table of `facility, location`, such as [`LayoutSolution::to_csv`] writes. It also
    /// reads a JSON object with an `assignment`, and a QAPLIB solution whose name ends in `.sln`.
    ///
    /// # Errors
    /// If it has an unknown name, or does not give every facility a slot of its own.
    pub fn read_answer(&self, source: &Source) -> Result<LayoutSolution<'_>, Error> {
        let source = fetch(source)?;
        if let Some(permutation) = saved::qaplib_permutation(&source, self.scaled.instance())? {
            return self.answer(&permutation);
        }
        let from_json = saved::json_assignment_table(&source)?;
        let mut table = Table::load(from_json.as_ref().unwrap_or(&source), "start|layout")?;
        table.drop_index_column();
        let permutation = read_assignment(&table, self)
            .map_err(|error| with_encoding_hint(error, &self.warnings))?;
        self.answer(&permutation)
    }
}

/// The two columns of a list of placements.
pub(crate) fn placement_names<'a>(
    facilities: &'a Names,
    locations: &'a Names,
) -> [KnownNames<'a>; 2] {
    [
        KnownNames {
            role: "facility",
            kind: "facility",
            headings: FACILITY_HEADINGS,
            names: facilities,
        },
        KnownNames {
            role: "location",
            kind: "location",
            headings: LOCATION_HEADINGS,
            names: locations,
        },
    ]
}

/// The facilities that have been read for one location so far.
#[derive(Clone, Default)]
struct Occupancy<'a> {
    count: usize,
    last_name: &'a str,
}

/// The location of each facility.
fn read_assignment(table: &Table<'_>, layout: &Layout) -> Result<Vec<usize>, Error> {
    let Layout { facilities, locations, scaled, .. } = layout;
    let NamedRows { rows, columns: [facility_column, location_column] } =
        table.find_pairs(placement_names(facilities, locations))?;
    let mut location_of: Vec<Option<usize>> = vec![None; facilities.len()];
    let mut occupancies = vec![Occupancy::default(); locations.len()];
    for row in rows {
        let facility_cell = (row, facility_column);
        let location_cell = (row, location_column);
        // A list by location may have rows for the locations that stay empty.
        let cell = table.cell(facility_cell);
        let is_vacancy = cell.is_blank() || cell.text.eq_ignore_ascii_case("(empty)");
        if is_vacancy && facilities.find(cell.text).is_none() {
            continue;
        }
        let facility = name_index(table, facility_cell, "facility", facilities)?;
        let location = name_index(table, location_cell, "location", locations)?;
        let name = &facilities[facility];
        if location_of[facility].replace(location).is_some() {
            let problem = format!("the name `{name}` is used twice; keep one of its rows");
            return Err(table.error_at(facility_cell, problem));
        }
        let Occupancy { count, last_name } = occupancies[location];
        if count == scaled.instance().capacity(location) {
            let site = &locations[location];
            let problem = match count {
                1 => format!("`{last_name}` and `{name}` are both at `{site}`; move one"),
                _ => format!("`{name}` is one too many at `{site}`, which holds {count}; move one"),
            };
            return Err(table.error_at(location_cell, problem));
        }
        occupancies[location] = Occupancy { count: count + 1, last_name: name };
    }

    let missing: Vec<&str> = (0..facilities.len())
        .filter(|&facility| location_of[facility].is_none())
        .map(|facility| &facilities[facility])
        .collect();
    if !missing.is_empty() {
        let missing = quoted(missing);
        return Err(
            table.error(format!("it has no location for {missing}; give every facility a row"))
        );
    }
    Ok(location_of.into_iter().flatten().collect())
}
