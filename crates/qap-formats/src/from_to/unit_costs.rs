//! Applying a column of unit costs to the amounts of a list or a routing sheet.

use super::chart::Entry;
use crate::Error;
use crate::numbers::sum_without_noise;
use crate::table::{Roles, Table};

/// Multiplies each amount by the unit cost in its row, if a column has the role `unit-cost`. An
/// amount of 0 needs no unit cost.
///
/// Returns the words to add to the chart's description, which are empty without such a column.
pub(super) fn apply_unit_costs(
    table: &Table<'_>,
    roles: &Roles,
    entries: &mut [Entry],
) -> Result<String, Error> {
    let Some(column) = roles.get("unit-cost") else { return Ok(String::new()) };
    let place_of_cost = |&Entry { place: (row, _), .. }: &Entry| (row, column);
    let mark = table.decimal_mark(entries.iter().map(place_of_cost))?;
    for entry in entries.iter_mut().filter(|entry| entry.value != 0.0) {
        let place = place_of_cost(entry);
        let Some(unit_cost) = table.number(place, mark)? else {
            return Err(table.error_at(place, "a unit cost is missing; fill it in"));
        };
        entry.value = sum_without_noise([entry.value * unit_cost]);
    }
    Ok(format!(", with the amounts multiplied by `{}`", roles.title(table, column)))
}
