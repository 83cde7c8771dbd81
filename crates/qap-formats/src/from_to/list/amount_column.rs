//! Guessing the column of amounts of a list, or that it has none.

use qap_core::internal::text::quoted;

use crate::Error;
use crate::cell::Cell;
use crate::from_to::amounts::FreeColumns;
use crate::from_to::chart::Subject;
use crate::misread::{look_like_row_numbers, look_like_times};
use crate::source::{Hint, Shape};
use crate::table::SAMPLE_ROWS;
use crate::table::headings::TO;

/// Guesses the column of amounts, once the columns `from` and `to` have their roles.
///
/// Under a header, and for closeness ratings, [`FreeColumns::choose_amount`] decides. Otherwise, or
/// if it finds nothing, the guess is the next column after `to`. That column need not hold numbers,
/// since an error in one of its cells tells the user more than an error about the whole table.
pub(super) fn guess(
    free: &mut FreeColumns<'_>,
    [from, to]: [usize; 2],
    subject: &Subject,
) -> Result<Option<usize>, Error> {
    // Text between the two names says how they are related.
    let is_relation = |column: usize| {
        from < column
            && column < to
            && !free.holds_numbers(column)
            && free.table.source.closeness.is_none()
    };
    let columns = Vec::from_iter(
        free.columns().filter(|&column| !free.only_describes(column) && !is_relation(column)),
    );
    // A header may name only the two ends, as `from,to` does above `Desk,Lab,12`.
    let after_names = from.max(to) + 1;
    let unlisted = (free.roles.is_free(after_names)
        && free.holds_numbers(after_names)
        && !free.only_describes(after_names))
    .then_some(after_names);
    let next = columns.iter().find(|&&column| column > to).or(columns.first()).copied();

    let next_holds_ratings = next.is_some_and(|column| free.cells(column).all(Cell::is_rating));
    if (free.roles.header.is_some() || next_holds_ratings)
        && let Some(chosen) = free.choose_amount(subject)?
    {
        return Ok(Some(chosen));
    }
    if let (None, None, Some(amount)) = (free.roles.header, free.roles.get("amount"), next) {
        check_further_numbers(free, amount, &columns)?;
    }
    Ok(next.or(unlisted))
}

/// Deals with the `columns` after the `amount` of a list without a header, if they have a number in
/// every row. Timestamps are left out, and any others could as well be the amounts.
fn check_further_numbers(
    free: &mut FreeColumns<'_>,
    amount: usize,
    columns: &[usize],
) -> Result<(), Error> {
    let is_full = |&&column: &&usize| column > amount && free.cells(column).all(Cell::is_number);
    let Some(&column) = columns
        .iter()
        .find(is_full)
        .filter(|_| free.table.source.closeness.is_none() && free.rows.len() > 1)
    else {
        return Ok(());
    };
    if look_like_times(free.cells(column).filter_map(Cell::provisional_value)) {
        free.table.warn(format!("column {} holds timestamps, and was left out", column + 1));
        free.roles.offer("time", Some(column));
        return Ok(());
    }
    Err(free.refusal(format!(
        "the amounts could be in column {} or {}; use {} or {}, or if a comma has split each \
         number, put the numbers in quotes",
        amount + 1,
        column + 1,
        free.amount_hint(amount),
        free.amount_hint(column)
    )))
}

/// Checks that a list without amounts may count each row as 1, and warns of the columns that it
/// then leaves out.
///
/// A name beside a number, as in `Desk,20`, is an amount or a size. So unless headings or the
/// format say that it is a list of edges, most rows must be two words or two numbers.
pub(super) fn check_unweighted(
    free: &FreeColumns<'_>,
    [from, to]: [usize; 2],
    subject: &Subject,
) -> Result<(), Error> {
    let table = free.table;
    let is_frame_of_pairs = table.is_in_memory() && table.width(0) == 2;
    let sample = &free.rows[..free.rows.len().min(SAMPLE_ROWS)];
    let is_edge = |&&row: &&usize| {
        let [left, right] = [from, to].map(|column| table.cell((row, column)));
        !right.is_empty() && left.is_number() == right.is_number()
    };
    let is_said = table.declared.is_edge_list
        || table.source.chosen("to").is_some()
        || free.is_headed(to, TO);
    let are_edges = is_said || 2 * sample.iter().filter(is_edge).count() > sample.len();
    let is_allowed = subject.allows_unweighted && are_edges && table.source.closeness.is_none();
    if !is_frame_of_pairs && !is_allowed {
        let problem =
            "it has no column of numbers; a list needs two names and an amount in each row";
        return Err(free.refusal(problem.to_owned()));
    }
    // The reader of paths looks for a column `one-way` by itself.
    let is_left_out = |&column: &usize| {
        free.roles.is_free(column) && (subject.is_flows || !free.is_one_way(column))
    };
    let left_out = Vec::from_iter(table.columns(free.rows).into_iter().filter(is_left_out));
    if !left_out.is_empty() {
        let titles = quoted(left_out.iter().map(|&column| free.title(column)));
        let hint = table.advise(Hint::Shape(Shape::Unweighted));
        let mut warning = format!(
            "it has no amounts, so each row counts 1, and the column {titles} was left out; \
             confirm that with {hint}"
        );
        let may_be_amounts = |&&column: &&usize| {
            let values = || free.cells(column).filter_map(Cell::provisional_value);
            free.cells(column).all(Cell::is_number)
                && !look_like_times(values())
                && !look_like_row_numbers(values())
        };
        if let Some(&column) = left_out.iter().find(may_be_amounts) {
            warning += &format!(", or use {} if those are the amounts", free.amount_hint(column));
        }
        table.warn(warning);
    }
    Ok(())
}
