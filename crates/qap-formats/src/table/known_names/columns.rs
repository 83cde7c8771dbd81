//! Choosing the column of each set of known names.

use std::cmp::Reverse;

use super::KnownNames;
use crate::Error;
use crate::cell::Cell;
use crate::table::headings::ROW_NUMBERS;
use crate::table::{Roles, SAMPLE_ROWS, Table};

/// The most columns among which those of the names are looked for.
const MAX_SEARCHED_COLUMNS: usize = 100;

/// Gives each of one or two `sets` its column, and returns those columns. In order of preference, a
/// set gets the column that the user has given, the one under its heading, or one that holds its
/// names in the `rows`.
pub(super) fn choose(
    table: &Table<'_>,
    roles: &mut Roles,
    sets: &[KnownNames<'_>],
    rows: &[usize],
) -> Result<Vec<usize>, Error> {
    let has_amounts = roles.may_have("amount");
    let mut columns = table.columns(rows);
    columns.truncate(MAX_SEARCHED_COLUMNS);
    let top = roles.header.unwrap_or(table.body()[0]);
    let fits_of = |set: &KnownNames<'_>| {
        Vec::from_iter(columns.iter().map(|&column| Fit::of(table, top, rows, column, set)))
    };
    let fits = Vec::from_iter(sets.iter().map(fits_of));

    for (set, fits) in sets.iter().zip(&fits) {
        // `name` may head a description beside the codes that the other tables use.
        let may_hold_names = |&column: &usize| {
            fits.iter().all(|fit| fit.known == 0)
                || fits.iter().any(|fit| fit.column == column && fit.known > 0)
        };
        roles.offer(set.role, headed_column(table, roles.header, set).filter(may_hold_names));
    }
    let is_guessed = sets.iter().all(|set| roles.get(set.role).is_none());
    let has_spare_column = columns.len() > sets.len() + usize::from(has_amounts);
    let Some(best) = best_choice(roles, sets, &fits, has_spare_column) else {
        let needed = Vec::from_iter(sets.iter().map(|set| set.role)).join(", ");
        return Err(table.error(format!("it has one column; it needs `{needed}` in each row")));
    };
    let chosen = Vec::from_iter(best.iter().map(|fit| fit.column));
    for (set, &column) in sets.iter().zip(&chosen) {
        roles.offer(set.role, Some(column));
    }
    if let ([first, second], true) = (sets, is_guessed) {
        let choice = Choice {
            table,
            roles,
            rows,
            sets: [first, second],
            fits: &fits,
            best: [best[0], best[1]],
        };
        choice.report_rival(has_amounts)?;
    }
    Ok(chosen)
}

/// The column under a heading of a `set`. `Location` outranks `Location before`.
fn headed_column(table: &Table<'_>, header: Option<usize>, set: &KnownNames<'_>) -> Option<usize> {
    let header = header?;
    let is_exact =
        |&column: &usize| table.cell((header, column)).text.eq_ignore_ascii_case(set.role);
    table.filled(header).find(is_exact).or_else(|| table.heading(header, set.headings))
}

/// The best way to give each set a column of its own, given the `fits` of each set. A set that has
/// a column in the `roles` keeps it.
fn best_choice(
    roles: &Roles,
    sets: &[KnownNames<'_>],
    fits: &[Vec<Fit>],
    has_spare_column: bool,
) -> Option<Vec<Fit>> {
    let mut choices = vec![vec![]];
    for (set, fits) in sets.iter().zip(fits) {
        let options = match roles.get(set.role) {
            Some(column) => vec![Fit { column, ..Fit::default() }],
            None => fits.iter().copied().filter(|fit| roles.is_free(fit.column)).collect(),
        };
        let mut extended = vec![];
        for choice in choices {
            let is_unused =
                |option: &&Fit| choice.iter().all(|fit: &Fit| fit.column != option.column);
            extended.extend(
                options.iter().filter(is_unused).map(|&option| [&choice[..], &[option]].concat()),
            );
        }
        choices = extended;
    }
    choices.into_iter().min_by_key(|choice| Rank::of(choice, has_spare_column))
}

/// Two columns that were chosen by their cells alone.
struct Choice<'a> {
    table: &'a Table<'a>,
    roles: &'a Roles,
    rows: &'a [usize],
    sets: [&'a KnownNames<'a>; 2],
    /// For each set, how well every column fits it.
    fits: &'a [Vec<Fit>],
    best: [Fit; 2],
}

impl Choice<'_> {
    /// Warns if other columns would have done too. If a chosen column may as well number the rows,
    /// as the first of `1,4,7` and `2,9,3` may, the list is refused.
    fn report_rival(&self, has_amounts: bool) -> Result<(), Error> {
        let chosen = self.best.map(|fit| fit.column);
        let [first, second] = self.sets;
        let hint = |[one, other]: [usize; 2]| {
            self.roles.advise(self.table, &[(first.role, one), (second.role, other)])
        };
        let spare = self.spare_column(has_amounts);
        if let Some(spare) = spare
            && self.best[0].counts_up
            && chosen[0] < chosen[1]
            && self.fit(0, chosen[1]).is_mostly_known
            && self.fit(1, spare).is_mostly_known
        {
            return self.table.report_ambiguity(self.table.error(format!(
                "column {} may hold names, or only number the rows; use {} or {}",
                chosen[0] + 1,
                hint(chosen),
                hint([chosen[1], spare])
            )));
        }
        let may_be_unswapped = chosen[0] > chosen[1]
            && self.fit(0, chosen[1]).known + self.fit(1, chosen[0]).known > 0;
        if spare.is_some() || may_be_unswapped {
            self.table.warn(format!(
                "the {} was taken from column {}, and the {} from column {}; confirm that with {}",
                first.kind,
                chosen[0] + 1,
                second.kind,
                chosen[1] + 1,
                hint(chosen)
            ));
        }
        Ok(())
    }

    fn fit(&self, set: usize, column: usize) -> Fit {
        self.fits[set].iter().copied().find(|fit| fit.column == column).unwrap_or_default()
    }

    /// A third column that mostly holds known names too. Row numbers do not count, and neither does
    /// the only other column of numbers in a list that `has_amounts`.
    fn spare_column(&self, has_amounts: bool) -> Option<usize> {
        let is_spare = |fit: &&Fit| self.roles.is_free(fit.column) && !fit.is_headed_as_row_numbers;
        let is_numeric = |fit: &&Fit| !self.table.is_text_column(self.rows, fit.column);
        let is_amount_needed =
            has_amounts && self.fits[0].iter().filter(is_spare).filter(is_numeric).count() == 1;
        let mut spare = self.fits.iter().flatten().filter(is_spare);
        spare
            .find(|fit| fit.is_mostly_known && !(is_amount_needed && is_numeric(fit)))
            .map(|fit| fit.column)
    }
}

/// How well one column fits one set of names.
#[derive(Clone, Copy, Default)]
struct Fit {
    column: usize,
    /// The number of its cells with a known name.
    known: usize,
    /// Whether those are at least half of its filled cells.
    is_mostly_known: bool,
    /// Whether it has no heading, or one such as `No`, and so may only number the rows.
    is_headed_as_row_numbers: bool,
    /// Whether it is the first column, and its numbers count up by 1.
    counts_up: bool,
}

impl Fit {
    /// `top` is the row that has the headings, if there are any.
    fn of(
        table: &Table<'_>,
        top: usize,
        rows: &[usize],
        column: usize,
        set: &KnownNames<'_>,
    ) -> Self {
        let heading = table.cell((top, column));
        let data = table.column_cells(rows, column).filter(|cell| !cell.is_empty());
        let known = data.clone().filter(|&cell| set.has(cell)).count();
        let numbers =
            Vec::from_iter(data.clone().take(SAMPLE_ROWS).filter_map(Cell::provisional_value));
        Self {
            column,
            known,
            is_mostly_known: known > 0 && 2 * known >= data.count(),
            is_headed_as_row_numbers: heading.is_empty() || heading.is_heading(ROW_NUMBERS),
            counts_up: column == 0
                && numbers.len() > 1
                && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0),
        }
    }
}

/// The order of preference among choices of columns, with the best one least.
///
/// Of the columns that mostly hold known names the leftmost win, and not those that hold the most.
/// Otherwise a misspelt name could hand the role to a column of scores that happen to be names too.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The number of columns that do not mostly hold known names.
    doubtful_columns: usize,
    /// Among such columns, more known names are better.
    known_in_doubtful_columns: Reverse<usize>,
    /// The number of columns that seem to number the rows: by their heading, or because the second
    /// set would come from a first column that counts up.
    columns_of_row_numbers: usize,
    /// The positions of the columns.
    rightmost: Option<usize>,
    leftmost: Option<usize>,
    /// Between the two orders of the same columns, the number of known names decides.
    known: Reverse<usize>,
}

impl Rank {
    fn of(choice: &[Fit], has_spare_column: bool) -> Self {
        let columns = || choice.iter().map(|fit| fit.column);
        let doubtful = || choice.iter().filter(|fit| !fit.is_mostly_known);
        Self {
            doubtful_columns: doubtful().count(),
            known_in_doubtful_columns: Reverse(doubtful().map(|fit| fit.known).sum()),
            columns_of_row_numbers: choice
                .iter()
                .filter(|fit| fit.is_headed_as_row_numbers)
                .count()
                + usize::from(
                    has_spare_column && choice.get(1).is_some_and(|second| second.counts_up),
                ),
            rightmost: columns().max(),
            leftmost: columns().min(),
            known: Reverse(choice.iter().map(|fit| fit.known).sum()),
        }
    }
}
