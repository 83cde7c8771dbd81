//! Lists whose rows are two names and perhaps a number, such as `Desk,Lab,12`.
//!
//! `columns` puts together the parts of a list, which `header`, `name_columns` and `amount_column`
//! find. `rows` checks each row and leaves out totals. [`List::read`] turns the rest into a chart,
//! with the directions that `directions` finds. Last, `signs` tests that chart for a misread.

mod amount_column;
mod columns;
mod directions;
mod header;
mod name_columns;
mod rows;
mod signs;

use super::cells::{PairCell, read_entries};
use super::chart::{Chart, Subject};
use super::spelling::{read_names, warn_of_misspellings};
use super::unit_costs::apply_unit_costs;
use crate::Error;
use crate::edge::Edge;
use crate::names::Names;
use crate::table::{Roles, Table};
pub(super) use header::ListHeader;

/// Where the parts of a list are.
pub(super) struct List {
    /// The header, if there is one, and the role of each column.
    roles: Roles,
    /// The rows under the header, which may still include totals.
    rows: Vec<usize>,
    /// The column of the names that send.
    pub from: usize,
    /// The column of the names that receive.
    pub to: usize,
    /// The column of the numbers. Without one, each row counts 1.
    pub amount: Option<usize>,
    /// Whether the user or the header has said which columns hold the names.
    has_named_ends: bool,
}

impl List {
    /// Reads the names and the amounts. A pair that is listed twice gets two entries.
    pub fn read(&self, table: &Table<'_>, subject: &Subject) -> Result<Chart, Error> {
        let rows = self.checked_rows(table)?;
        let is_blank =
            |row: usize| self.amount.is_some_and(|amount| table.cell((row, amount)).is_blank());
        if !subject.allows_blanks
            && let Some(&row) = rows.iter().find(|&&row| is_blank(row))
        {
            return Err(
                table.error_at((row, self.value_column()), "a number is missing; fill it in")
            );
        }

        let (names, ends) = self.read_ends(table, &rows)?;
        let mut uses = vec![0; names.len()];
        ends.iter().for_each(|&name| uses[name] += 1);
        if subject.is_spell_checked {
            warn_of_misspellings(table, &names, &uses);
        }
        signs::NamesRead {
            list: self,
            table,
            rows: &rows,
            names: &names,
            ends: &ends,
            uses: &uses,
        }
        .check(subject)?;

        let cell = |(&row, ends): (&usize, &[usize])| PairCell {
            from: ends[0],
            to: ends[1],
            place: (row, self.value_column()),
        };
        let cells = rows.iter().zip(ends.chunks(2)).filter(|&(&row, _)| !is_blank(row)).map(cell);
        let places = cells.clone().map(|cell| cell.place).collect();
        let mut chart = if self.amount.is_some() {
            let entries = read_entries(table, cells)
                .map_err(|error| self.with_unweighted_hint(table, subject, error))?;
            self.check_amounts(table, subject, &entries)?;
            Chart::of_list(names, entries, places, self.describe(table, subject))
        } else {
            let entries = Vec::from_iter(cells.map(|cell| Edge::new(cell.from, cell.to, 1.0)));
            let description = format!("a list of {} edges, each of weight 1", entries.len());
            Chart::of_list(names, entries, places, description)
        };
        apply_unit_costs(table, &self.roles, &mut chart)?;
        directions::apply(table, &self.roles, &mut chart)?;
        Ok(chart)
    }

    /// The names, and for each row in turn the index of the name that sends and of the one that
    /// receives.
    ///
    /// A saved permutation depends on the order of the names, so that order must never change. It
    /// is that of their first use, or of their values if all are integers. An edge list differs in
    /// two ways: one with weights is never sorted, and one without is read from left to right even
    /// if the receiver comes first.
    fn read_ends(&self, table: &Table<'_>, rows: &[usize]) -> Result<(Names, Vec<usize>), Error> {
        let is_edge_list = table.declared.is_edge_list;
        let reads_receiver_first = is_edge_list && self.amount.is_none() && self.to < self.from;
        let columns =
            if reads_receiver_first { [self.to, self.from] } else { [self.from, self.to] };
        let places = rows.iter().flat_map(|&row| columns.map(|column| (row, column)));
        let (names, mut ends) = read_names(table, places, !is_edge_list || self.amount.is_none())?;
        if reads_receiver_first {
            ends.chunks_mut(2).for_each(<[usize]>::reverse);
        }
        Ok((names, ends))
    }

    /// How a list with amounts was understood. It names their column, unless its heading leaves no
    /// doubt.
    fn describe(&self, table: &Table<'_>, subject: &Subject) -> String {
        match self.roles.header.map(|header| table.cell((header, self.value_column()))) {
            Some(heading) if heading.is_word() && !heading.is_heading(subject.headings) => {
                format!("a list with its numbers in `{}`", heading.text)
            }
            _ => "a list".to_owned(),
        }
    }

    /// The column that a message about an entry points at.
    fn value_column(&self) -> usize {
        self.amount.unwrap_or(self.to)
    }
}
