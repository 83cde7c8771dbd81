//! What the readers of from-to tables are asked for, and what they return.

use crate::edge::Edge;
use crate::names::Names;
use crate::numbers::ExactIntegers;
use crate::table::{Place, Table};

/// What a chart is about, such as flows or distances, and the rules that follow from that.
pub struct Subject {
    /// The headings that mark a list's column of numbers. The first outranks the others.
    pub headings: &'static [&'static str],
    /// Whether a rare name that looks like another gets a warning.
    pub is_spell_checked: bool,
    /// Whether the numbers are flows, which may also come as a routing sheet or as order lines.
    pub is_flows: bool,
    /// Whether a row of a list may lack its number.
    pub allows_blanks: bool,
    /// Whether a list may have no numbers at all, so that each of its rows counts 1.
    pub allows_unweighted: bool,
    /// Whether a table is a list unless it is clearly a matrix.
    pub prefers_list: bool,
}

/// The cells that the entries of a chart were read from.
pub(super) enum Places {
    /// The cell of each entry.
    Listed(Vec<Place>),
    /// The row and the column of each name in a matrix. That saves a place for each of its cells.
    Matrix { row_of: Vec<usize>, column_of: Vec<usize> },
}

/// A from-to chart: its names, and an entry for each cell that is not blank.
pub struct Chart {
    /// The names that the entries refer to by index.
    pub names: Names,
    /// The numbers, in the order in which they were read.
    pub entries: Vec<Edge>,
    pub(super) places: Places,
    /// Whether the table lists pairs, and so says nothing of the pairs that it leaves out.
    pub is_list: bool,
    /// Whether any entry has a direction, if a column says so. Those that have none are then given
    /// both ways, unless none has.
    pub is_directed: Option<bool>,
    /// How the table was understood, such as `a list of 12 rows`.
    pub description: String,
}

impl Chart {
    /// The chart of a table that lists pairs. `places` has the cell of each entry.
    pub(super) fn of_list(
        names: Names,
        entries: Vec<Edge>,
        places: Vec<Place>,
        description: String,
    ) -> Self {
        Self {
            names,
            entries,
            places: Places::Listed(places),
            is_list: true,
            is_directed: None,
            description,
        }
    }

    /// The cell that the entry at an `index` was read from.
    pub fn place(&self, index: usize) -> Place {
        match &self.places {
            Places::Listed(places) => places[index],
            Places::Matrix { row_of, column_of } => {
                (row_of[self.entries[index].from()], column_of[self.entries[index].to()])
            }
        }
    }

    /// The integers of a table in memory, if floating point may have rounded them.
    pub fn integers(&self, table: &Table<'_>) -> ExactIntegers {
        let total = || self.entries.iter().map(|entry| entry.weight.abs()).sum();
        if !table.is_in_memory() || !ExactIntegers::may_be_rounded(total()) {
            return ExactIntegers::default();
        }
        let entries = self.entries.iter().enumerate().map(|(index, entry)| {
            // A unit cost or a scale of closeness may have changed the value.
            let written = table.cell(self.place(index)).text.parse::<i64>().ok();
            let integer = written.filter(|&integer| integer as f64 == entry.weight);
            (entry.from(), entry.to(), integer.map_or(entry.weight.into(), Into::into))
        });
        ExactIntegers::of(self.names.len(), entries)
    }
}
