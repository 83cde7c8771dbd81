//! Applying a column of unit costs to the amounts of a list or a routing sheet.

use super::chart::Chart;
use crate::Error;
use crate::numbers::sum_without_noise;
use crate::table::{Roles, Table};

/// Multiplies each amount by the unit cost in its row, if a column has the role `unit-cost`. An
/// amount of 0 needs no unit cost.
pub(super) fn apply_unit_costs(
    table: &Table<'_>,
    roles: &Roles,
    chart: &mut Chart,
) -> Result<(), Error> {
    let Some(column) = roles.get("unit-cost") else { return Ok(()) };
    let rows = Vec::from_iter((0..chart.entries.len()).map(|index| chart.place(index).0));
    let mark = table.column_decimal_mark(&rows, column)?;
    for (entry, row) in chart.entries.iter_mut().zip(rows).filter(|(entry, _)| entry.weight != 0.0)
    {
        let Some(unit_cost) = table.number((row, column), mark)? else {
            return Err(table.error_at((row, column), "a unit cost is missing; fill it in"));
        };
        entry.weight = sum_without_noise([entry.weight * unit_cost]);
    }
    chart.description +=
        &format!(", with the amounts multiplied by `{}`", roles.title(table, column));
    Ok(())
}
