//! Tables that give a number for pairs of names, which facility planners call from-to charts.
//!
//! [`Chart::read`] returns the same [`Chart`] for flows or distances in any of these shapes:
//!
//! | shape | module | how it is chosen |
//! | --- | --- | --- |
//! | rows of `from, to, amount`, or of `from, to` | `list` | guessed by `shape` |
//! | a matrix with names | `named_matrix` | guessed by `shape` |
//! | a matrix of numbers alone | `unnamed_matrix` | guessed by `shape` |
//! | a routing sheet | `routes` | only on request |
//! | orders | `orders` | only on request |
//! | an adjacency list | `adjacency` | on request, or by its format |
//!
//! Placement costs pair two different sets of names, and have a reader of their own.
//!
//! In all these modules, a *header* is the row of *headings* above the data, the *labels* are the
//! names to the left of a matrix, and the *corner* is the cell where header and labels meet.

mod adjacency;
mod amounts;
mod cells;
mod chart;
mod frame;
mod list;
mod name_rows;
mod named_matrix;
mod orders;
mod placement_costs;
mod routes;
mod shape;
mod spelling;
mod totals;
mod unit_costs;
mod unnamed_matrix;

use std::collections::HashMap;

use qap_core::MAX_SPARSE_SIZE;

use crate::Error;
use crate::source::{Hint, Shape, Source};
use crate::table::Table;
use crate::table::headings::{FROM, TO};
use chart::Places;
pub use chart::{Chart, Subject};
use list::{List, ListHeader};
pub use placement_costs::{Placement, read_placement_costs, read_similarities};
use shape::Arrangement;
pub(crate) use totals::is_total_label;

impl Chart {
    /// Reads a table in the shape that its source states, or else in the shape that it appears to
    /// have.
    pub fn read(table: &mut Table<'_>, subject: &Subject) -> Result<Self, Error> {
        table.drop_index_column();
        if matches!(table.shape(), None | Some(Shape::List | Shape::Unweighted | Shape::Unnamed)) {
            table.drop_size_line()?;
        }
        let table = &*table;
        let mut chart = match table.shape() {
            Some(Shape::Routes) if subject.is_flows => routes::read(table, subject)?,
            Some(Shape::Orders) if subject.is_flows => orders::read(table)?,
            Some(Shape::Adjacency) => adjacency::read(table, subject)?,
            _ => Self::read_list_or_matrix(table, subject).map_err(|error| {
                let ratings = || subject.is_flows.then(|| ratings_refusal(table))?;
                let adjacency = || subject.allows_unweighted.then(|| adjacency::refusal(table))?;
                adjacency().or_else(ratings).unwrap_or(error)
            })?,
        };
        if let Some(scale) = table.source.closeness {
            chart.keep_each_pair_once(table)?;
            chart.description += &format!(" of closeness, with {scale} and each pair once");
        }
        let count = chart.names.len();
        if count == 0 {
            return Err(table.no_data_error());
        }
        if count > MAX_SPARSE_SIZE {
            let problem = format!("it has {count} names, and the limit is {MAX_SPARSE_SIZE}");
            return Err(table.error(problem));
        }
        Ok(chart)
    }

    fn read_list_or_matrix(table: &Table<'_>, subject: &Subject) -> Result<Self, Error> {
        let matrix = match shape::find(table, subject)? {
            Arrangement::List(list) => return list.read(table, subject),
            Arrangement::Named(frame) => named_matrix::read(table, frame),
            Arrangement::Unnamed => unnamed_matrix::read(table),
        };
        if matrix.is_err() && subject.prefers_list && table.shape().is_none() {
            let list = List::find(table, None, subject).and_then(|list| list.read(table, subject));
            return list.or(matrix);
        }
        matrix
    }

    /// Keeps the first entry of each unordered pair. A closeness rating has no direction, so a
    /// chart may give it in both, but the two must then agree.
    fn keep_each_pair_once(&mut self, table: &Table<'_>) -> Result<(), Error> {
        let mut first_of_pair = HashMap::new();
        let mut kept = vec![];
        for (index, entry) in self.entries.iter().enumerate() {
            let pair = (entry.from().min(entry.to()), entry.from().max(entry.to()));
            let first = *first_of_pair.entry(pair).or_insert(index);
            if first == index {
                kept.push(index);
            } else if self.entries[first].weight != entry.weight {
                let earlier = table.describe(self.place(first));
                let problem = format!("this pair has another letter in {earlier}; keep one");
                return Err(table.error_at(self.place(index), problem));
            }
        }
        self.places = Places::Listed(kept.iter().map(|&index| self.place(index)).collect());
        self.entries = kept.iter().map(|&index| self.entries[index]).collect();
        Ok(())
    }
}

impl Source {
    /// Whether it is a [table in memory](Self::from_columns) whose headings name the two ends of a
    /// list, as `from` and `to` do. That tells a short list of numbers from a square matrix.
    pub fn is_headed_as_list(&self) -> bool {
        self.is_in_memory()
            && Table::load(self, "").is_ok_and(|table| ListHeader::find(&table, FROM, TO).is_some())
    }
}

/// The error for a table that could not be read, if it seems to be a closeness chart.
///
/// Without a closeness scale such a chart can fail in many ways, and one hint resolves them all. It
/// is recognised by at least three ratings, and by more than twice as many ratings as numbers.
fn ratings_refusal(table: &Table<'_>) -> Option<Error> {
    if table.source.closeness.is_some() {
        return None;
    }
    // The first row and the first cell of each row hold names, which may be single letters.
    let cells = || table.body()[1..].iter().flat_map(|&row| table.filled_cells(row).skip(1));
    let ratings = cells().filter(|cell| cell.is_rating() && !cell.is_cross()).count();
    let numbers = cells().filter(|cell| cell.is_number()).count();
    if ratings < 3 || ratings <= 2 * numbers {
        return None;
    }
    let hint = table.advise(Hint::Closeness);
    let problem = format!("it holds letters of closeness; use {hint} to take them for the flows");
    Some(table.error(problem))
}
