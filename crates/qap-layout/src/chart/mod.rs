//! From-to charts: numbers between pairs of names, as a list or as a square table.

mod amounts;
mod headings;
mod list;
mod named;
mod orders;
mod routes;
mod shape;
mod totals;
mod unnamed;

use std::collections::HashMap;

use qap_core::MAX_SPARSE_SIZE;

use crate::integers::ExactIntegers;
use crate::names::Names;
use crate::table::{Cell, Place, Remedy, Roles, Shape, Table};
use crate::{Error, Source};
pub(crate) use headings::{FROM, TO};
pub(crate) use list::List;
use shape::Arrangement;
pub(crate) use totals::is_total_label;
pub(crate) use unnamed::check_row_lengths;

/// What a chart's numbers are.
pub(crate) struct Subject {
    /// The headings that mark a list's column of numbers.
    pub headings: &'static [&'static str],
    /// Whether a rare name that looks like another gets a warning.
    pub is_spell_checked: bool,
    /// Whether they are flows between facilities, for which a planner may bring other kinds of table.
    pub is_flows: bool,
    /// Whether a row of a list may lack its number.
    pub allows_blanks: bool,
}

/// The number in one cell, and the indices of the two names that it stands between.
pub(crate) struct Entry {
    pub from: usize,
    pub to: usize,
    pub value: f64,
    pub place: Place,
}

/// A chart's names, and its cells that are not blank.
pub(crate) struct Chart {
    pub names: Names,
    pub entries: Vec<Entry>,
    pub is_list: bool,
    /// How the table was understood, such as `a list of 12 rows`.
    pub description: String,
}

impl Chart {
    pub fn read(table: &mut Table<'_>, subject: &Subject) -> Result<Self, Error> {
        if !table.is_in_memory() && table.source.columns.is_empty() {
            table.drop_index_column();
        }
        if matches!(table.source.shape, None | Some(Shape::List)) {
            table.add_unit_amounts();
        }
        let table = &*table;
        let mut chart = match table.source.shape {
            Some(Shape::Routes) if subject.is_flows => routes::read(table, subject)?,
            Some(Shape::Orders) if subject.is_flows => orders::read(table)?,
            _ => Self::read_pairs(table, subject)
                .map_err(|error| ratings_refusal(table).unwrap_or(error))?,
        };
        if let Some(scale) = table.source.closeness {
            chart.rate_each_pair_once(table)?;
            chart.description += &format!(" of closeness, with {scale} and each pair once");
        }
        match chart.names.len() {
            0 => Err(table.only_a_header()),
            1..=MAX_SPARSE_SIZE => Ok(chart),
            count => {
                Err(table
                    .error(format!("it has {count} names, and the limit is {MAX_SPARSE_SIZE}")))
            }
        }
    }

    /// The integers of a table in memory, if floating point may have rounded them.
    pub fn integers(&self, table: &Table<'_>) -> ExactIntegers {
        let total = self.entries.iter().map(|entry| entry.value.abs()).sum();
        if !table.is_in_memory() || !ExactIntegers::may_be_rounded(total) {
            return ExactIntegers::default();
        }
        let entries = self.entries.iter().map(|entry| {
            // A unit cost or a scale of closeness may have changed the value.
            let written = table[entry.place].text.parse::<i64>().ok();
            let integer = written.filter(|&integer| integer as f64 == entry.value);
            (entry.from, entry.to, integer.map_or(entry.value.into(), Into::into))
        });
        ExactIntegers::of(self.names.len(), entries)
    }

    fn read_pairs(table: &Table<'_>, subject: &Subject) -> Result<Self, Error> {
        match shape::find(table, subject)? {
            Arrangement::List(list) => list.read(table, subject),
            Arrangement::Named(frame) => named::read(table, frame),
            Arrangement::Unnamed => unnamed::read(table),
        }
    }

    /// Closeness has no direction, so a chart may give it twice.
    fn rate_each_pair_once(&mut self, table: &Table<'_>) -> Result<(), Error> {
        let mut seen = HashMap::new();
        for entry in std::mem::take(&mut self.entries) {
            match seen.insert(
                (entry.from.min(entry.to), entry.from.max(entry.to)),
                (entry.value, entry.place),
            ) {
                None => self.entries.push(entry),
                Some((value, _)) if value == entry.value => {}
                Some((_, place)) => {
                    let problem = format!(
                        "this pair has another letter in {}; keep one",
                        table.describe(place)
                    );
                    return Err(table.error_at(entry.place, problem));
                }
            }
        }
        Ok(())
    }
}

impl Source {
    /// Whether it is a [table in memory](Self::from_columns) whose headings name the two ends of a
    /// list, as `from` and `to` do. That tells a short list of numbers from a square matrix.
    pub fn is_headed_as_list(&self) -> bool {
        self.is_in_memory()
            && self.load("").is_ok_and(|table| List::find_header(&table, FROM, TO).is_some())
    }
}

/// A table that is mostly letters of closeness fails in many ways, and all have one remedy.
fn ratings_refusal(table: &Table<'_>) -> Option<Error> {
    let cells = || {
        table.body()[1..]
            .iter()
            .flat_map(|&row| table.filled(row).skip(1).map(move |it| &table[(row, it)]))
    };
    let letters = cells().filter(|it| it.is_rating() && !it.is_cross()).count();
    let is_chart = letters > 2 && letters > 2 * cells().filter(|it| Cell::is_number(it)).count();
    (is_chart && table.source.closeness.is_none()).then(|| {
        table.error(format!(
            "it holds letters of closeness; use {} to take them for the flows",
            table.advise(Remedy::Closeness)
        ))
    })
}

/// The rows of a table that has a header unless its first row has a number.
fn headed_rows<'t>(table: &'t Table<'_>, roles: &mut Roles) -> Result<&'t [usize], Error> {
    let body = table.body();
    roles.header = roles.header.or(Some(body[0])
        .filter(|&row| !table.has_number(row) && table.source.has_header != Some(false)));
    let rows = roles.header.map_or(body, |header| table.below(header));
    let rows = rows
        .split_last()
        .filter(|it| is_total_label(&table[(*it.0, table.columns(rows)[0])]))
        .map_or(rows, |it| it.1);
    let (&first, &last) = rows.first().zip(rows.last()).ok_or_else(|| table.only_a_header())?;
    table.warn_of_rows_outside(roles.header.unwrap_or(first), last);
    Ok(rows)
}

/// Reads the cells that stand between pairs of indices, all with one decimal mark.
pub(crate) fn entries(
    table: &Table<'_>,
    cells: &[(usize, usize, Place)],
) -> Result<Vec<Entry>, Error> {
    let mark = table.decimal_mark(cells.iter().map(|&(_, _, place)| place))?;
    let mut entries = Vec::with_capacity(cells.len());
    for &(from, to, place) in cells {
        entries.extend(table.number(place, mark)?.map(|value| Entry { from, to, value, place }));
    }
    Ok(entries)
}

/// The cells at which rows and columns cross, without the empty ones. Each row and column comes
/// with the index of its name, and the columns ascend.
pub(crate) fn crossings(
    table: &Table<'_>,
    rows: impl IntoIterator<Item = (usize, usize)>,
    columns: &[(usize, usize)],
) -> Vec<(usize, usize, Place)> {
    let mut cells = vec![];
    for (row, from) in rows {
        let within = columns.iter().take_while(|&&(column, _)| column < table.width(row));
        let filled = within.filter(|&&(column, _)| !table[(row, column)].is_empty());
        cells.extend(filled.map(|&(column, to)| (from, to, (row, column))));
    }
    cells
}

/// The entries of a square table, whose diagonal may be crossed out.
fn square_entries(
    table: &Table<'_>,
    mut cells: Vec<(usize, usize, Place)>,
) -> Result<Vec<Entry>, Error> {
    cells.retain(|&(from, to, place)| from != to || !table[place].is_cross());
    entries(table, &cells)
}

/// Whether the cells hold consecutive whole numbers, in any order.
fn is_numbering(table: &Table<'_>, places: impl Iterator<Item = Place>) -> bool {
    let whole = |place: Place| table[place].rough_value().filter(|_| table[place].is_whole());
    let Some(mut values) = places.map(whole).collect::<Option<Vec<f64>>>() else { return false };
    values.sort_by(f64::total_cmp);
    values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}
