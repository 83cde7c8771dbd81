//! Finding the header and the columns of a list about names that are already known.
//!
//! Facilities, starts, placement costs, known pairs and similarities are all such lists. The known
//! names show where the data starts and which columns hold them, so a list may have titles, several
//! rows of headings, and further columns, in any order.
//!
//! ```text
//! Checked in May                <- a title
//! remark,second,first           <- the header
//! ,in the new file,in the old   <- more headings, which are left out with a warning
//! sure,s,Kiln                   <- the first row with a known name
//! ```

mod columns;
mod header;

use super::{Roles, Table};
use crate::Error;
use crate::cell::Cell;
use crate::names::Names;

/// The names that one column of a list should hold.
#[derive(Clone, Copy)]
pub struct KnownNames<'a> {
    /// The role by which the user can give the column, such as `facility`.
    pub role: &'static str,
    /// What a message calls one of the names, such as `node of the first graph`.
    pub kind: &'static str,
    /// The words that may head the column.
    pub headings: &'static [&'static str],
    /// The names.
    pub names: &'a Names,
}

impl KnownNames<'_> {
    /// Whether a cell holds one of the names. It may follow the apostrophe that keeps a spreadsheet
    /// from running it as a formula.
    pub fn has(&self, cell: Cell<'_>) -> bool {
        let is_name = |text: &str| self.names.find(text).is_some();
        is_name(cell.text) || cell.text.strip_prefix('\'').is_some_and(is_name)
    }
}

/// The data rows of a list, and the column of each set of names.
pub struct NamedRows<const SETS: usize> {
    /// The rows without titles, headings and footnotes.
    pub rows: Vec<usize>,
    /// The columns, in the order of the sets.
    pub columns: [usize; SETS],
}

impl Table<'_> {
    /// Finds a list of pairs, each of a name of the first set and one of the second. Any other
    /// columns are left out.
    pub fn find_pairs(&self, sets: [KnownNames<'_>; 2]) -> Result<NamedRows<2>, Error> {
        self.find_named_rows(&mut Roles::given(self, &sets.map(|set| set.role))?, sets)
    }

    /// Finds a list with a column for each of one or two `sets`, and records its header and those
    /// columns in the `roles`.
    pub(crate) fn find_named_rows<const SETS: usize>(
        &self,
        roles: &mut Roles,
        sets: [KnownNames<'_>; SETS],
    ) -> Result<NamedRows<SETS>, Error> {
        roles.header = roles.header.or_else(|| header::find_by_headings(self, &sets));
        let rows = self.all_rows_below(roles.header);
        if rows.is_empty() {
            return Err(self.no_data_error());
        }
        let columns = columns::choose(self, roles, &sets, rows)?;
        let has_known = |&row: &usize| {
            sets.iter().zip(&columns).any(|(set, &column)| set.has(self.cell((row, column))))
        };
        let rows =
            header::skip_headings(self, roles, rows, &columns, rows.iter().position(has_known));

        // A last row with only a known name is data, though it looks like a footnote.
        let end_of_known = rows.iter().rposition(has_known).map_or(0, |last| last + 1);
        let mut rows = rows[..end_of_known.max(self.without_footnotes(rows).len())].to_vec();
        self.warn_of_rows_around(roles.header, &rows);
        // A row with neither a name nor a number only gives units.
        let has_name =
            |row: usize| columns.iter().any(|&column| !self.cell((row, column)).is_empty());
        rows.retain(|&row| has_name(row) || self.has_number(row));
        if rows.is_empty() {
            return Err(self.no_data_error());
        }
        Ok(NamedRows { rows, columns: std::array::from_fn(|set| columns[set]) })
    }
}
