//! Guessing the two columns of names of a list.
//!
//! The main sign is that the two hold the same kind of thing, and so have names in common.

use super::header::series_stem;
use crate::Error;
use crate::cell::Cell;
use crate::from_to::chart::Subject;
use crate::misread::{LEAST_TIME, look_like_times};
use crate::source::{Hint, Shape};
use crate::table::headings::{FROM, ROW_NUMBERS, TIMES, TO, speaks_of_time};
use crate::table::{Roles, Table};

/// Two columns hold the same kind of thing if they share at least this part of their names.
const MIN_SHARE_OF_COMMON_NAMES: f64 = 0.5;

/// The most columns whose names are compared with each other.
const MAX_COMPARED_COLUMNS: usize = 20;

/// The columns of a list that the user has given no role.
pub(super) struct Candidates<'a> {
    table: &'a Table<'a>,
    given: &'a Roles,
    /// The first row, which may be a header.
    top: usize,
    /// The rows by which the columns are judged.
    rows: &'a [usize],
    columns: Vec<usize>,
    text_columns: Vec<usize>,
}

impl<'a> Candidates<'a> {
    /// `body` are the rows from the header, if there is one, to the last row of data.
    pub fn new(table: &'a Table<'a>, body: &'a [usize], given: &'a Roles) -> Self {
        let rows = if body.len() > 1 { &body[1..] } else { body };
        let mut columns = table.columns(body);
        columns.retain(|&column| given.is_free(column));
        let text_columns =
            columns.iter().copied().filter(|&column| table.is_text_column(rows, column)).collect();
        Self { table, given, top: body[0], rows, columns, text_columns }
    }

    /// Guesses the columns of a list without the headings `from` and `to`. They are the first two
    /// columns of text. If the names are numbers, they are the first two columns that can be names.
    pub fn guess(&self, subject: &Subject) -> Result<[usize; 2], Error> {
        let Some(&first_two) = self.columns.first_chunk() else {
            return Err(self.table.error("it has one column; a list needs `from, to, amount`"));
        };
        let Some(&texts) =
            self.text_columns.first_chunk().filter(|_| !self.table.declared.is_edge_list)
        else {
            let mut pairs = self.columns.windows(2).map(|pair| [pair[0], pair[1]]);
            return Ok(pairs
                .find(|&[left, _]| !self.precedes_names(left, subject))
                .unwrap_or(first_two));
        };
        self.refuse_third_column_of_names(subject)?;
        Ok(self.pair_with_common_names(texts, first_two).unwrap_or(texts))
    }

    fn share(&self, pair: [usize; 2]) -> f64 {
        self.table.share_of_common_names(self.rows, pair)
    }

    fn hint(&self, [from, to]: [usize; 2]) -> String {
        self.given.advise(self.table, &[("from", from), ("to", to)])
    }

    /// Whether a column holds times, amounts or serial numbers, and so comes before the names.
    ///
    /// `id` may also head the names, as in `id,parent,length`. So it counts only if the next two
    /// headings are a pair, as in `id,node1,node2`.
    fn precedes_names(&self, column: usize, subject: &Subject) -> bool {
        let heading = |offset: usize| self.table.cell((self.top, column + offset));
        let values = self.table.column_cells(self.rows, column).filter_map(Cell::provisional_value);
        let mut next_values =
            self.table.column_cells(self.rows, column + 1).filter_map(Cell::provisional_value);
        let is_pair = series_stem(heading(1), heading(2)).is_some()
            || [["u", "v"], ["i", "j"], ["a", "b"]].contains(&[heading(1).text, heading(2).text]);
        let is_identifier = heading(0).is_heading(ROW_NUMBERS)
            || heading(0).words().last().is_some_and(|word| word == "id");
        let has_bare_heading =
            |words: &[&str]| heading(0).is_heading(words) && heading(0).words().len() == 1;
        (is_identifier && is_pair)
            || has_bare_heading(TIMES)
            || has_bare_heading(subject.headings)
            // The ids of a large network can be as long as a Unix time, but then all of them are.
            || (look_like_times(values) && next_values.all(|value| value < LEAST_TIME))
    }

    /// Refuses a third column of text before the numbers, as in `Bolt,Saw,Mill,12`, where any two
    /// of the three could be meant. After the numbers, as in `Desk,Lab,12,urgent`, it is a remark.
    fn refuse_third_column_of_names(&self, subject: &Subject) -> Result<(), Error> {
        let [first, second, third, ..] = self.text_columns[..] else { return Ok(()) };
        // Closeness ratings are amounts, and any numbers after them are reason codes.
        let holds_ratings = self.table.column_cells(self.rows, third).all(Cell::is_rating);
        let has_numbers_after = self
            .columns
            .iter()
            .any(|column| *column > third && !self.text_columns.contains(column));
        if holds_ratings || !has_numbers_after {
            return Ok(());
        }
        // The last of equals wins, so the leftmost pair comes last.
        let pairs = [[second, third], [first, third], [first, second]].into_iter();
        let likeliest = pairs.max_by(|&one, &other| self.share(one).total_cmp(&self.share(other)));
        let hint = self.hint(likeliest.unwrap_or([first, second]));
        let mut problem = format!("it has several columns of names; choose two, as in {hint}");
        if subject.is_flows {
            let routes = self.table.advise(Hint::Shape(Shape::Routes));
            problem += &format!(", or use {routes} if it is a routing sheet");
        }
        Err(self.given.refusal(self.table, self.rows, &problem))
    }

    /// Another pair that has many names in common, if the first two columns of `texts` have none.
    /// That may be the `first_two` columns, with numbers for names, or the outer two of
    /// `Ann,knows,Bob`.
    fn pair_with_common_names(
        &self,
        texts @ [first, second]: [usize; 2],
        first_two: [usize; 2],
    ) -> Option<[usize; 2]> {
        if self.columns.len() == 2 || self.share(texts) > 0.0 {
            return None;
        }
        let others = match self.text_columns[..] {
            [_, _, third] if self.columns.len() == 3 && self.table.source.closeness.is_none() => {
                vec![[first, third], [second, third]]
            }
            _ => vec![first_two],
        };
        let pair @ [from, to] =
            others.into_iter().find(|&pair| self.share(pair) >= MIN_SHARE_OF_COMMON_NAMES)?;
        self.table.warn(format!(
            "the names were taken from the columns {} and {}; confirm that with {}",
            from + 1,
            to + 1,
            self.hint(pair)
        ));
        Some(pair)
    }

    /// Warns if the `headed` columns, under headings such as `from` and `to`, may not be the ones
    /// that are meant. Either another two have such headings, as in
    /// `From site,From dept,To site,To dept`, or the two have no name in common while one of them
    /// shares many with a third.
    pub fn warn_of_rivals(&self, headed @ [from, to]: [usize; 2]) {
        let columns = &self.columns[..self.columns.len().min(MAX_COMPARED_COLUMNS)];
        let other_headed = |words: &[&str], own: usize| {
            columns.iter().copied().find(|&column| {
                let heading = self.table.cell((self.top, column));
                column != own && heading.is_heading(words) && !speaks_of_time(heading)
            })
        };
        let by_heading = other_headed(FROM, from).zip(other_headed(TO, to)).map(<[usize; 2]>::from);
        let by_names = || {
            let thirds = self
                .text_columns
                .iter()
                .take(MAX_COMPARED_COLUMNS)
                .filter(|column| !headed.contains(column));
            let mut pairs = thirds.flat_map(|&third| [[third, to], [from, third]]);
            pairs.find(|&pair| {
                self.share(pair) >= MIN_SHARE_OF_COMMON_NAMES && self.share(headed) == 0.0
            })
        };
        if let Some(rival) = by_heading.or_else(by_names) {
            let [from_title, to_title] = headed.map(|column| self.given.title(self.table, column));
            self.table.warn(format!(
                "the names were taken from `{from_title}` and `{to_title}`; confirm that with {}, \
                 or use {}",
                self.hint(headed),
                self.hint(rival)
            ));
        }
    }
}
