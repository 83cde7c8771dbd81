//! Choosing the column of each set of known names.

use std::cmp::Reverse;

use super::KnownNames;
use crate::Error;
use crate::table::headings::ROW_NUMBERS;
use crate::table::{Roles, Table};

/// The most columns among which those of the names are looked for.
const MAX_SEARCHED_COLUMNS: usize = 100;

/// Gives each of one or two `sets` its column, and returns those columns. In order of preference, a
/// set gets the column that the user has given, the one under its heading, or one that holds its names
/// in the `rows`.
pub(super) fn choose(
    table: &Table<'_>,
    roles: &mut Roles,
    sets: &[KnownNames<'_>],
    rows: &[usize],
) -> Result<Vec<usize>, Error> {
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
    let Some(best) = best_choice(roles, sets, &fits) else {
        let needed = Vec::from_iter(sets.iter().map(|set| set.role)).join(", ");
        return Err(table.error(format!("it has one column; it needs `{needed}` in each row")));
    };
    let chosen = Vec::from_iter(best.iter().map(|fit| fit.column));
    for (set, &column) in sets.iter().zip(&chosen) {
        roles.offer(set.role, Some(column));
    }
    if let ([first, second], true) = (sets, is_guessed)
        && has_rival(table, rows, &fits, &chosen)
    {
        let hint = roles.advise(table, &[(first.role, chosen[0]), (second.role, chosen[1])]);
        table.warn(format!(
            "the {} was taken from column {}, and the {} from column {}; confirm that with {hint}",
            first.kind,
            chosen[0] + 1,
            second.kind,
            chosen[1] + 1
        ));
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

/// The best way to give each set a column of its own, given the `fits` of each set. A set that has a
/// column in the `roles` keeps it.
fn best_choice(roles: &Roles, sets: &[KnownNames<'_>], fits: &[Vec<Fit>]) -> Option<Vec<Fit>> {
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
    choices.into_iter().min_by_key(|choice| Rank::of(choice))
}

/// Whether the two `chosen` columns could have been others: they were swapped though they hold some
/// known names as they stand, or a third column of words mostly holds known names too.
fn has_rival(table: &Table<'_>, rows: &[usize], fits: &[Vec<Fit>], chosen: &[usize]) -> bool {
    let is_swapped = chosen[0] > chosen[1];
    fits.iter().zip(chosen).any(|(fits, &own)| {
        fits.iter().filter(|fit| fit.column != own).any(|fit| match chosen.contains(&fit.column) {
            true => is_swapped && fit.known > 0,
            false => fit.is_mostly_known && table.is_text_column(rows, fit.column),
        })
    })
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
    may_number_rows: bool,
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
        Self {
            column,
            known,
            is_mostly_known: known > 0 && 2 * known >= data.count(),
            may_number_rows: heading.is_empty() || heading.is_heading(ROW_NUMBERS),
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
    known_in_doubtful_columns: Reverse<usize>,
    columns_of_row_numbers: usize,
    rightmost: Option<usize>,
    leftmost: Option<usize>,
    /// Between the two orders of the same columns, the number of known names decides.
    known: Reverse<usize>,
}

impl Rank {
    fn of(choice: &[Fit]) -> Self {
        let columns = || choice.iter().map(|fit| fit.column);
        let doubtful = || choice.iter().filter(|fit| !fit.is_mostly_known);
        Self {
            doubtful_columns: doubtful().count(),
            known_in_doubtful_columns: Reverse(doubtful().map(|fit| fit.known).sum()),
            columns_of_row_numbers: choice.iter().filter(|fit| fit.may_number_rows).count(),
            rightmost: columns().max(),
            leftmost: columns().min(),
            known: Reverse(choice.iter().map(|fit| fit.known).sum()),
        }
    }
}
