//! Looking up names in a table that this crate may have written.

use qap_core::internal::text::guard_formula;
use qap_formats::internal::{Names, Place, Table};

use crate::Error;

/// The index of the name in a cell. An error calls the name a `kind`, such as "facility".
///
/// When this crate writes a name that a spreadsheet would run as a formula, it puts an apostrophe
/// before it. That apostrophe is taken off again here.
pub(super) fn name_index(
    table: &Table<'_>,
    place: Place,
    kind: &str,
    names: &Names,
) -> Result<usize, Error> {
    let text = table.cell(place).text;
    // A table in memory has not been through a file, so its names count as they are.
    if table.is_in_memory()
        && let Some(index) = names.find(text)
    {
        return Ok(index);
    }
    if let Some(unguarded) = text.strip_prefix('\'')
        && guard_formula(unguarded) == *text
        && let Some(index) = names.find(unguarded)
    {
        return Ok(index);
    }
    table.resolve(place, kind, names)
}
