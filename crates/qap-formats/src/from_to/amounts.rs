//! Choosing the column of amounts in a list or a routing sheet.
//!
//! The choice stands only if no other column could change the answer. Another column might be the
//! real amounts, a unit cost that multiplies them, or a unit that differs between the rows. In each
//! of those cases the table is refused, with the hints that resolve the ambiguity.

use qap_core::internal::sorting::sorted_by;
use qap_core::internal::text::quoted;

use super::chart::Subject;
use crate::Error;
use crate::cell::Cell;
use crate::misread::{is_year, look_like_times};
use crate::source::Hint;
use crate::table::headings::{
    DESCRIPTIVE, EDGE_LABELS, POINTS_IN_TIME, QUALIFIERS, ROW_NUMBERS, TIMES, UNIT_COST_STEMS,
    speaks_of_time,
};
use crate::table::{Roles, Table};

/// Numbers under a heading such as `id` are ids if all have four digits or more.
const LEAST_LARGE_ID: f64 = 1_000.0;

/// The columns of a list that have no role yet.
pub(super) struct FreeColumns<'a> {
    pub table: &'a Table<'a>,
    pub roles: &'a mut Roles,
    /// The rows of data.
    pub rows: &'a [usize],
}

impl FreeColumns<'_> {
    /// Gives the role `amount` to a column and returns that column, or `None` if there is no
    /// candidate.
    pub fn choose_amount(&mut self, subject: &Subject) -> Result<Option<usize>, Error> {
        if let Some(column) = self.roles.get("amount") {
            return Ok(Some(column));
        }
        let ratings = self.columns().find(|&column| self.holds_ratings(column));
        if let Some(column) =
            ratings.filter(|_| subject.is_flows || self.table.source.closeness.is_some())
        {
            if self.table.source.closeness.is_none() {
                return Err(self.ratings_error(column));
            }
            return Ok(self.roles.offer("amount", Some(column)));
        }

        let numeric: Vec<usize> =
            self.columns().filter(|&column| self.holds_numbers(column)).collect();
        let may_be_amounts =
            Vec::from_iter(numeric.iter().copied().filter(|&column| !self.only_describes(column)));
        let candidates = self.candidates(subject.headings, &may_be_amounts);
        let Some(&amount) = candidates.first() else { return Ok(None) };
        let unused: Vec<usize> = numeric.into_iter().filter(|&column| column != amount).collect();
        if self.roles.get("unit-cost").is_none()
            && let Some(&unit_cost) = unused.iter().find(|&&column| self.may_be_unit_cost(column))
        {
            // The refusal lists the role of each column, and should show this one.
            self.roles.offer("amount", Some(amount));
            return Err(self.unit_cost_error(amount, unit_cost));
        }
        self.check_single_candidate(&candidates)?;
        self.roles.offer("amount", Some(amount));
        self.check_qualifiers(amount)?;
        if !unused.is_empty() {
            let used = self.title(amount);
            let left_out = quoted(unused.iter().map(|&column| self.title(column)));
            self.table.warn(format!("the column `{used}` was used, and {left_out} left out"));
        }
        Ok(Some(amount))
    }

    /// The columns that could be the amounts, with the likeliest first. `numeric` are the free
    /// columns that hold numbers. The first of these rules that finds any column applies:
    ///
    /// 1. A column headed `amount` wins, and then one with the first of the `headings`.
    /// 2. A column with another of the `headings` still competes with the other numeric columns,
    ///    unless those are descriptive. So `trips` wins beside `year`, but not beside `pallets`.
    /// 3. The candidates are the numeric columns that are not descriptive.
    /// 4. The candidates are all numeric columns.
    fn candidates(&self, headings: &[&str], numeric: &[usize]) -> Vec<usize> {
        let headed = |words: &[&str]| -> Vec<usize> {
            self.columns().filter(|&column| self.is_headed(column, words)).collect()
        };
        for decisive_heading in ["amount", headings[0]] {
            let columns = headed(&[decisive_heading]);
            if !columns.is_empty() {
                return columns;
            }
        }
        let mut candidates = headed(headings);
        if candidates.len() > 1 {
            return candidates;
        }
        for &column in numeric {
            if !self.is_headed(column, DESCRIPTIVE) && !candidates.contains(&column) {
                candidates.push(column);
            }
        }
        if candidates.is_empty() { numeric.to_vec() } else { candidates }
    }

    /// Whether a column's heading and cells show that it only identifies or describes its row, and
    /// so cannot be the amounts. It holds ids, points in time, or a kind such as `friend`.
    pub fn only_describes(&self, column: usize) -> bool {
        let Some(heading) = self.heading(column) else { return false };
        self.holds_ids(column, heading)
            || self.holds_times(column, heading)
            || self.is_one_way(column)
            || (heading.is_heading(EDGE_LABELS) && !self.holds_numbers(column))
    }

    /// Whether a column is headed like `No`, `edge id` or `PMID`, and its numbers ascend or are all
    /// large. The heading alone is not enough, since `No.` and `Count of id` may head amounts.
    fn holds_ids(&self, column: usize, heading: Cell<'_>) -> bool {
        let is_headed = heading.text == "#"
            || heading.text.ends_with("ID")
            || heading.text.ends_with("Id")
            || heading.words().last().is_some_and(|word| ROW_NUMBERS.contains(&&**word));
        let values = || self.cells(column).filter_map(Cell::provisional_value);
        let is_large = |value: f64| value >= LEAST_LARGE_ID && value.fract() == 0.0;
        let is_count = heading.is_heading(&["count", "anzahl", "nombre", "sum", "n", "number"]);
        is_headed
            && !is_count
            && (values().is_sorted_by(|one, next| one < next) || values().all(is_large))
    }

    /// Whether a column's heading speaks of time, and its cells are points in time. Years count
    /// only under a heading that speaks of nothing else, unlike `Pallets per year`.
    fn holds_times(&self, column: usize, heading: Cell<'_>) -> bool {
        let values = || self.cells(column).filter_map(Cell::provisional_value);
        let is_only_of_time = heading.words().iter().all(|word| TIMES.contains(&&**word));
        speaks_of_time(heading)
            && (!self.holds_numbers(column)
                || look_like_times(values())
                || (is_only_of_time
                    && (heading.is_heading(POINTS_IN_TIME) || values().all(is_year))))
    }

    pub fn is_one_way(&self, column: usize) -> bool {
        self.heading(column).is_some_and(|heading| heading.words().concat() == "oneway")
    }

    /// Refuses a table in which several columns could be the amounts.
    fn check_single_candidate(&self, candidates: &[usize]) -> Result<(), Error> {
        let [first, second, ..] = *candidates else { return Ok(()) };
        let titles: Vec<String> = candidates.iter().map(|&column| self.title(column)).collect();
        let mut titles = sorted_by(&titles, Ord::cmp);
        titles.dedup();
        Err(self.refusal(format!(
            "the amounts could be any of {}; choose one, as in {} or {}",
            quoted(titles),
            self.amount_hint(first),
            self.amount_hint(second)
        )))
    }

    /// Whether a column's heading suggests a cost or a factor, as `Price` and `€ per trip` do.
    fn may_be_unit_cost(&self, column: usize) -> bool {
        self.heading(column).is_some_and(|heading| {
            heading.mentions(UNIT_COST_STEMS) || heading.text.contains(['€', '$', '£'])
        })
    }

    fn unit_cost_error(&self, amount: usize, unit_cost: usize) -> Error {
        let title = self.title(unit_cost);
        let multiply =
            self.roles.advise(self.table, &[("amount", amount), ("unit-cost", unit_cost)]);
        let leave_out = self.amount_hint(amount);
        self.refusal(format!(
            "`{title}` may be a unit cost; use {multiply} to multiply the amounts by it, or \
             {leave_out} to leave it out"
        ))
    }

    /// The error for a column of closeness ratings when the user has given no scale for them.
    fn ratings_error(&self, ratings: usize) -> Error {
        let title = self.title(ratings);
        let hint = self.table.advise(Hint::Closeness);
        let mut problem = format!(
            "the column `{title}` holds letters of closeness; use {hint} to take them for the flows"
        );
        if let Some(numbers) = self.columns().find(|&column| self.holds_numbers(column)) {
            problem += &format!(", or {} to leave them out", self.amount_hint(numbers));
        }
        self.refusal(problem)
    }

    /// Refuses a column such as `unit` or `direction` whose cells differ, since amounts of
    /// different meanings cannot be added up.
    ///
    /// ```text
    /// from,to,amount,unit
    /// Desk,Lab,12,boxes
    /// Lab,Store,3,pallets
    /// ```
    fn check_qualifiers(&self, amount: usize) -> Result<(), Error> {
        let is_varying_qualifier =
            |&column: &usize| self.is_headed(column, QUALIFIERS) && self.varies(column);
        let Some(column) = self.columns().find(is_varying_qualifier) else { return Ok(()) };
        let title = self.title(column);
        let hint = self.amount_hint(amount);
        Err(self.refusal(format!(
            "`{title}` differs between the rows, and may change what an amount means; convert \
             all amounts to one unit and direction, or use {hint} to leave it out"
        )))
    }

    /// Whether the filled cells of a column differ in more than letter case.
    fn varies(&self, column: usize) -> bool {
        let mut cells = self.cells(column).filter(|cell| !cell.is_empty());
        let Some(first) = cells.next() else { return false };
        cells.any(|cell| !cell.text.eq_ignore_ascii_case(first.text))
    }

    /// The columns without a role, except those that only number the rows. If there is a header, a
    /// column counts only if it has a heading.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let all = match self.roles.header {
            Some(header) => self.table.filled(header).collect(),
            None => self.table.columns(self.rows),
        };
        let numbers_rows = |column: usize| {
            self.is_headed(column, ROW_NUMBERS)
                || self.heading(column).is_some_and(|heading| heading.text == "#")
        };
        all.into_iter().filter(move |&column| self.roles.is_free(column) && !numbers_rows(column))
    }

    /// Whether a column's heading starts with one of the `words`.
    pub fn is_headed(&self, column: usize, words: &[&str]) -> bool {
        self.heading(column).is_some_and(|heading| heading.is_heading(words))
    }

    pub fn heading(&self, column: usize) -> Option<Cell<'_>> {
        self.roles.header.map(|row| self.table.cell((row, column)))
    }

    /// The cells of a column in the rows of data.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.table.column_cells(self.rows, column)
    }

    /// Whether any cell of a column is a number.
    pub fn holds_numbers(&self, column: usize) -> bool {
        self.cells(column).any(Cell::is_number)
    }

    /// Whether a column holds closeness ratings, and otherwise only blanks.
    ///
    /// Tick marks (`x`), codes (`A1`, `E2`) and a constant letter all parse as ratings. So unless
    /// the user has given a scale, the cells must differ and one must be a bare letter besides `X`.
    fn holds_ratings(&self, column: usize) -> bool {
        let cells = || self.cells(column).filter(|cell| !cell.is_blank());
        let Some(first) = cells().next() else { return false };
        if !cells().all(Cell::is_rating) {
            return false;
        }
        let has_bare_letter = cells().any(|cell| !cell.is_cross() && cell.text.len() == 1);
        let is_varied = cells().any(|cell| cell.text != first.text);
        self.table.source.closeness.is_some() || (has_bare_letter && is_varied)
    }

    pub fn title(&self, column: usize) -> String {
        self.roles.title(self.table, column)
    }

    /// The hint to take a column for the amounts.
    pub fn amount_hint(&self, column: usize) -> String {
        self.roles.advise(self.table, &[("amount", column)])
    }

    /// An error that states the `problem` and shows how the columns were understood.
    pub fn refusal(&self, problem: String) -> Error {
        self.roles.refusal(self.table, self.rows, &problem)
    }
}
