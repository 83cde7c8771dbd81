//! Checking the rows of a list for shifted cells, and leaving out its totals.

use super::List;
use crate::Error;
use crate::cell::Cell;
use crate::from_to::totals::{ambiguous_total_error, is_sum_of, is_total_label, mentions_total};
use crate::source::{Shape, Totals};
use crate::table::{SAMPLE_ROWS, Table};

impl List {
    /// The rows that are not totals. A row whose cells seem to have shifted is refused.
    pub fn checked_rows(&self, table: &Table<'_>) -> Result<Vec<usize>, Error> {
        let Some(amount) = self.amount else { return self.checked_unweighted_rows(table) };
        let last_column = self.last_column(table);
        let mut rows = vec![];
        for &row in &self.rows {
            if let Some(last_column) = last_column {
                table.check_row_end(row, last_column)?;
            }
            self.check_for_split_number(table, row)?;
            if !table.declared.is_edge_list && self.is_total(table, row, &rows)? {
                table.warn(format!("row {} was left out as a total", table.row_number(row)));
            } else {
                self.check_for_missing_amount(table, row, amount)?;
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// The rows of a list without amounts, which has no totals. Unless the user has said that it is
    /// unweighted, a row must not have more cells than the first.
    fn checked_unweighted_rows(&self, table: &Table<'_>) -> Result<Vec<usize>, Error> {
        let first = self.roles.header.or(self.rows.first().copied()).unwrap_or_default();
        let last_column = table.filled(first).last().unwrap_or(0).max(self.last_used_column());
        if table.shape() != Some(Shape::Unweighted) {
            for &row in &self.rows {
                if let Some(column) = table.filled(row).find(|&column| column > last_column) {
                    let problem = "this row has more cells than the others; remove this one, or \
                                   if it is part of a name, put the name in quotes";
                    return Err(table.error_at((row, column), problem));
                }
            }
        }
        Ok(self.rows.clone())
    }

    fn last_used_column(&self) -> usize {
        let others = ["time", "directed"].into_iter().filter_map(|role| self.roles.get(role));
        others.fold(self.from.max(self.to).max(self.value_column()), usize::max)
    }

    /// The last column that may hold a number: the last that has a heading or is used.
    ///
    /// There is no such limit if the user has picked the amounts of a list without a header, or in
    /// a closeness list, where reason codes follow the ratings.
    fn last_column(&self, table: &Table<'_>) -> Option<usize> {
        let is_amount_given = table.source.chosen("amount").is_some();
        if (is_amount_given && self.roles.header.is_none()) || table.source.closeness.is_some() {
            return None;
        }
        let last_headed = self.roles.header.and_then(|header| table.filled(header).last());
        Some(last_headed.unwrap_or(0).max(self.last_used_column()))
    }

    /// Refuses a row of a comma-separated file that is longer than its header and has a number
    /// after the used columns. The amount `1,200` has probably been split for lack of quotes.
    ///
    /// ```text
    /// from,to,amount,note
    /// Desk,Lab,1,200,urgent
    /// ```
    fn check_for_split_number(&self, table: &Table<'_>, row: usize) -> Result<(), Error> {
        if table.delimiter == Some(',')
            && let Some(header) = self.roles.header
            && table.width(row) > table.width(header)
        {
            table.check_row_end(row, self.last_used_column())?;
        }
        Ok(())
    }

    /// Warns of a row without an amount.
    ///
    /// A row such as `Desk,12` has more likely lost a name, so that its amount has moved into the
    /// column `to`. It is refused if it is short, or if that column is otherwise text.
    fn check_for_missing_amount(
        &self,
        table: &Table<'_>,
        row: usize,
        amount: usize,
    ) -> Result<(), Error> {
        if !table.cell((row, amount)).is_empty() {
            return Ok(());
        }
        let is_short = table.delimiter.is_some() && table.width(row) <= amount;
        let sample = &self.rows[..self.rows.len().min(SAMPLE_ROWS)];
        if table.cell((row, self.to)).is_number()
            && (is_short || table.is_text_column(sample, self.to))
        {
            let problem =
                "the row is short: this looks like its amount, so a name is missing; fill it in";
            return Err(table.error_at((row, self.to), problem));
        }
        table.warn(format!("row {} has no amount, and counts as blank", table.row_number(row)));
        Ok(())
    }

    /// Whether a row is a total. `above` are the rows of data before it.
    ///
    /// Of the rows with two names, `Total,Total,15` and `Total,-,15` are totals. `Desk,Total,15` is
    /// ambiguous, since a facility may be called `Total`. The user's setting decides all three.
    fn is_total(&self, table: &Table<'_>, row: usize, above: &[usize]) -> Result<bool, Error> {
        let from = table.cell((row, self.from));
        let to = table.cell((row, self.to));
        if from.is_empty() || to.is_empty() {
            return Ok(self.is_total_with_missing_name(table, row, above));
        }
        let is_labelled = |&column: &usize| is_total_label(table, table.cell((row, column)));
        let Some(column) = [self.from, self.to].into_iter().find(is_labelled) else {
            return Ok(false);
        };
        if let Some(totals) = table.source.totals {
            return Ok(totals == Totals::Drop);
        }
        let is_not_a_name = |cell: Cell<'_>| is_total_label(table, cell) || cell.is_blank();
        if is_not_a_name(from) && is_not_a_name(to) {
            return Ok(true);
        }
        table.report_ambiguity(ambiguous_total_error(table, (row, column)))?;
        Ok(false)
    }

    /// Whether a row that lacks a name is a total.
    ///
    /// It is one if it says so, as `Desk total,,15` does. The last row is also a total if its
    /// amount is the sum of those `above`. A single row above could be equal by chance, so in that
    /// case both names must be missing.
    fn is_total_with_missing_name(&self, table: &Table<'_>, row: usize, above: &[usize]) -> bool {
        if table.filled_cells(row).any(mentions_total) {
            return true;
        }
        let lacks_both_names =
            table.cell((row, self.from)).is_empty() && table.cell((row, self.to)).is_empty();
        self.rows.last() == Some(&row)
            && (above.len() > 1 || lacks_both_names)
            && is_sum_of(
                table.cell((row, self.value_column())),
                table.column_cells(above, self.value_column()),
            )
    }
}
