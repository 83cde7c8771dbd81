//! Lists whose rows are two names and a number.

use qap_core::text::quoted;

use super::totals::{agree, is_total_label, mentions_total};
use super::{Chart, Subject, entries};
use crate::Error;
use crate::names::{Names, key};
use crate::table::{HEADER_ROWS, Place, Table, Totals};

/// Columns that number the rows.
const INDEX_HEADINGS: &[&str] = &["id", "no", "nr", "index", "row", "line"];
/// Looking for misspellings takes quadratic time.
const MAX_SPELL_CHECKED: usize = 500;

/// Where the parts of a list are.
pub(crate) struct List {
    header: Option<usize>,
    rows: Vec<usize>,
    pub from: usize,
    pub to: usize,
    pub amount: usize,
}

impl List {
    /// The list under a header that has one of `from` and one of `to`, in any columns.
    pub fn find_header(
        table: &Table<'_>,
        from: &[&str],
        to: &[&str],
    ) -> Option<(usize, [usize; 2])> {
        table.rows.iter().take(HEADER_ROWS).find_map(|&row| {
            let columns = [table.heading(row, from)?, table.heading(row, to)?];
            // `source,target,5` may be a flow, but `from,to,2025` is a header.
            let is_plain = table[(row, columns[0])].is_heading(&from[..1]);
            let is_header = (is_plain && !table.has_data_above(row)) || !table.has_number(row);
            is_header.then_some((row, columns))
        })
    }

    /// A list whose columns of names are known.
    pub fn under(
        table: &Table<'_>,
        header: usize,
        names: [usize; 2],
        headings: &[&str],
    ) -> Result<Self, Error> {
        Self::new(table, Some(header), table.below(header), names, headings)
    }

    /// A list with a header in unknown words, or with none.
    pub fn by_position(table: &Table<'_>, headings: &[&str]) -> Result<Self, Error> {
        let body = table.body();
        let (first, rest) = (body[0], &body[1..]);
        let columns = table.columns(body);
        let data = if rest.is_empty() { body } else { rest };
        let texts: Vec<usize> =
            columns.iter().copied().filter(|&column| table.is_text_column(data, column)).collect();
        let has_numbers_after =
            |text: usize| columns.iter().any(|c| *c > text && !texts.contains(c));
        let names = match (&texts[..], &columns[..]) {
            ([_, _, third, ..], _) if has_numbers_after(*third) => {
                let problem = "it has several columns of names; head two of them `from` and `to`";
                return Err(table.error(problem));
            }
            (&[from, to, ..], _) | (_, &[from, to, ..]) => [from, to],
            _ => return Err(table.error("it has one column; a list needs `from, to, amount`")),
        };
        let others =
            || table.filled(first).filter(|c| !names.contains(c)).map(|c| &table[(first, c)]);
        let is_used_below = |column: usize| {
            let name = key(&table[(first, column)].text);
            rest.iter().any(|&row| names.iter().any(|&c| key(&table[(row, c)].text) == name))
        };
        let is_header = !table.has_number(first)
            && others().any(|cell| cell.is_word())
            && (others().any(|cell| cell.is_heading(headings))
                || !names.into_iter().any(is_used_below));
        if is_header {
            Self::under(table, first, names, headings)
        } else {
            Self::new(table, None, body, names, headings)
        }
    }

    fn new(
        table: &Table<'_>,
        header: Option<usize>,
        rows: &[usize],
        [from, to]: [usize; 2],
        headings: &[&str],
    ) -> Result<Self, Error> {
        if let (Some(first), Some(&last)) = (header.or(rows.first().copied()), rows.last()) {
            table.warn_of_rows_outside(first, last);
        }
        if rows.is_empty() {
            return Err(table.only_a_header());
        }
        let is_named =
            |row: usize| [from, to].iter().any(|&column| !table[(row, column)].is_empty());
        // Leaves out a row of units.
        let rows = rows.iter().copied().filter(|&row| is_named(row) || table.has_number(row));
        let mut list = Self { header, rows: rows.collect(), from, to, amount: 0 };
        list.amount = list.amount_column(table, headings)?;
        Ok(list)
    }

    fn amount_column(&self, table: &Table<'_>, headings: &[&str]) -> Result<usize, Error> {
        let missing = || {
            table.error(
                "it has no column of numbers; a list needs two names and an amount in each row",
            )
        };
        let is_other = |column: &usize| ![self.from, self.to].contains(column);
        let has_numbers =
            |&column: &usize| self.rows.iter().any(|&row| table[(row, column)].is_number());
        let Some(header) = self.header else {
            let others: Vec<usize> =
                table.columns(&self.rows).into_iter().filter(is_other).collect();
            return others
                .iter()
                .find(|&&c| c > self.to)
                .or(others.first())
                .copied()
                .ok_or_else(missing);
        };
        let heading = |column: usize| &table[(header, column)];
        let is_index = |column: usize| {
            heading(column).is_heading(INDEX_HEADINGS) || heading(column).text == "#"
        };
        let others: Vec<usize> =
            table.filled(header).filter(|c| is_other(c) && !is_index(*c)).collect();
        let numeric: Vec<usize> = others.iter().copied().filter(has_numbers).collect();
        let headed = |words: &[&str]| -> Vec<usize> {
            others.iter().copied().filter(|&column| heading(column).is_heading(words)).collect()
        };
        let choices = [
            headed(&["amount"]),
            headed(&headings[..1]),
            headed(headings),
            numeric.clone(),
            others.clone(),
        ];
        let listed =
            |columns: &[usize]| quoted(columns.iter().map(|&column| &heading(column).text));
        match choices.iter().find(|choice| !choice.is_empty()).map(Vec::as_slice) {
            Some(&[amount]) => {
                let ignored: Vec<usize> = numeric.into_iter().filter(|&c| c != amount).collect();
                if !ignored.is_empty() {
                    table.warn(format!(
                        "the column {} was used, and {} left out",
                        listed(&[amount]),
                        listed(&ignored)
                    ));
                }
                Ok(amount)
            }
            Some(several) => Err(table.error(format!(
                "the amounts could be any of {}; head one column, and only one, `amount`",
                listed(several)
            ))),
            None => {
                let next = self.from.max(self.to) + 1;
                Some(next).filter(has_numbers).ok_or_else(missing)
            }
        }
    }

    /// The rows that are not totals, each checked for its length.
    pub fn data_rows(&self, table: &Table<'_>) -> Result<Vec<usize>, Error> {
        let headed = self.header.and_then(|header| table.filled(header).last());
        let last = headed.unwrap_or(0).max(self.from).max(self.to).max(self.amount);
        let mut rows = vec![];
        for &row in &self.rows {
            table.check_row_end(row, last)?;
            self.check_unsplit(table, row)?;
            if self.is_total(table, row, &rows)? {
                table.warn(format!("row {} was left out as a total", row + 1));
            } else {
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// `1,200` without quotes would push its end into the next column.
    fn check_unsplit(&self, table: &Table<'_>, row: usize) -> Result<(), Error> {
        let is_long = self.header.is_some_and(|header| table.width(row) > table.width(header));
        if table.delimiter == Some(',') && is_long {
            table.check_row_end(row, self.amount.max(self.from).max(self.to))?;
        }
        Ok(())
    }

    fn is_total(&self, table: &Table<'_>, row: usize, above: &[usize]) -> Result<bool, Error> {
        let (from, to) = (&table[(row, self.from)], &table[(row, self.to)]);
        let is_labelled = || table.filled(row).any(|column| mentions_total(&table[(row, column)]));
        if from.is_empty() || to.is_empty() {
            let amount = |&row: &usize| &table[(row, self.amount)];
            let is_bare = from.is_empty() && to.is_empty();
            let is_last = self.rows.last() == Some(&row) && (above.len() > 1 || is_bare);
            return Ok(is_labelled() || (is_last && agree(amount(&row), above.iter().map(amount))));
        }
        let Some(column) =
            [self.from, self.to].into_iter().find(|&c| is_total_label(&table[(row, c)]))
        else {
            return Ok(false);
        };
        match table.source.totals {
            Some(totals) => Ok(totals == Totals::Drop),
            None if [from, to].iter().all(|cell| is_total_label(cell) || cell.is_blank()) => {
                Ok(true)
            }
            None => Err(super::totals::ambiguous(table, (row, column))),
        }
    }

    pub(super) fn read(&self, table: &Table<'_>, subject: &Subject) -> Result<Chart, Error> {
        let rows = self.data_rows(table)?;
        let places: Vec<Place> =
            rows.iter().flat_map(|&row| [(row, self.from), (row, self.to)]).collect();
        let spellings =
            places.iter().map(|&place| table.name(place)).collect::<Result<Vec<_>, _>>()?;
        let mut names: Names = spellings.iter().collect();
        if let Some(mut numbers) = names
            .all()
            .iter()
            .map(|name| Some((name.parse::<u64>().ok()?, name)))
            .collect::<Option<Vec<_>>>()
        {
            numbers.sort_unstable();
            names = numbers.into_iter().map(|(_, name)| name).collect();
        }
        let indices: Vec<usize> = spellings.iter().map(|name| names.intern(name)).collect();
        if subject.is_spell_checked {
            warn_of_slips(table, &names, &indices);
        }
        let pairs = rows.iter().zip(indices.chunks(2));
        let cells: Vec<_> =
            pairs.map(|(&row, pair)| (pair[0], pair[1], (row, self.amount))).collect();
        let entries = entries(table, &cells)?;
        Ok(Chart { names, entries, is_list: true, description: "a list".to_owned() })
    }
}

/// A list declares no names, so a misspelt one becomes a name of its own.
fn warn_of_slips(table: &Table<'_>, names: &Names, indices: &[usize]) {
    if names.len() > MAX_SPELL_CHECKED {
        return;
    }
    let mut uses = vec![0; names.len()];
    indices.iter().for_each(|&index| uses[index] += 1);
    for index in (0..names.len()).filter(|&index| uses[index] <= 2) {
        if let Some(other) = names.lookalike(index) {
            let (one, other) = (other.min(&names[index]), other.max(&names[index]));
            table.warn(format!(
                "`{one}` and `{other}` count as two names; if they are one, spell them alike"
            ));
        }
    }
}
