//! Finding the two columns of names of a list, and its column of amounts.

use qap_core::internal::text::quoted;

use super::header::{ListHeader, names_recur, repeats_header, starts_with_header};
use super::{List, directions};
use crate::Error;
use crate::cell::Cell;
use crate::from_to::amounts::FreeColumns;
use crate::from_to::chart::Subject;
use crate::misread::look_like_times;
use crate::source::{Hint, Shape};
use crate::table::headings::TO;
use crate::table::{Roles, SAMPLE_ROWS, Table};

const ROLES: &[&str] = &["from", "to", "amount", "unit-cost", "directed"];

/// Two columns hold the same kind of thing if they share at least this part of their names.
const MIN_SHARE_OF_COMMON_NAMES: f64 = 0.5;

impl List {
    /// Finds a list of flows or distances. Its columns of names are those that the user gives, or
    /// else those of the `found` header, or else they are guessed from their cells.
    pub fn find(
        table: &Table<'_>,
        found: Option<ListHeader>,
        subject: &Subject,
    ) -> Result<Self, Error> {
        let body = table.body();
        let mut roles = Roles::given(table, ROLES)?;
        let given = roles.get("from").zip(roles.get("to"));
        let name_columns = match (given, found) {
            (Some((from, to)), _) | (_, Some(ListHeader { from, to, .. })) => [from, to],
            (None, None) => guess_name_columns(table, body, &roles, subject)?,
        };
        roles.header = roles.header.or(found.map(|header| header.row));
        if roles.header.is_none()
            && starts_with_header(table, body, name_columns, subject.headings)?
        {
            roles.header = Some(body[0]);
        }

        let all_rows = table.data_rows(roles.header);
        table.check_data_rows(roles.header, all_rows)?;
        let from = roles.offer("from", Some(name_columns[0]));
        let to = roles.offer("to", Some(name_columns[1]));
        let (Some(from), Some(to)) = (from, to) else {
            return Err(roles.refusal(table, all_rows, "give the columns of both `from` and `to`"));
        };
        // A copy of the header is an edge if its headings could be names.
        let may_repeat = |&header: &usize| {
            !table.is_in_memory()
                && !table.cell((header, from)).is_number()
                && !names_recur(table, header, [from, to])
        };
        let repeatable_header = roles.header.filter(may_repeat);
        let is_data = |&row: &usize| {
            if repeatable_header.is_some_and(|header| repeats_header(table, row, header)) {
                table.warn(format!("row {} repeats the header, and was left out", row + 1));
                return false;
            }
            // A row with neither a name nor a number, such as `,,kg`, only gives units.
            !table.cell((row, from)).is_empty()
                || !table.cell((row, to)).is_empty()
                || table.has_number(row)
        };
        let rows = all_rows.iter().copied().filter(is_data).collect();
        let list = Self::with_amounts(table, roles, rows, [from, to], subject)?;
        Ok(Self { has_named_ends: given.is_some() || found.is_some(), ..list })
    }

    /// Completes a list whose header, rows and columns of names are known.
    pub fn with_amounts(
        table: &Table<'_>,
        mut roles: Roles,
        rows: Vec<usize>,
        [from, to]: [usize; 2],
        subject: &Subject,
    ) -> Result<Self, Error> {
        let mut free = FreeColumns { table, roles: &mut roles, rows: &rows };
        directions::find(&mut free);
        let amount = if table.shape() == Some(Shape::Unweighted) {
            None
        } else {
            let guess = guess_amount_column(&mut free, [from, to], subject)?;
            let amount = free.roles.offer("amount", guess);
            if amount.is_none() {
                check_unweighted(&free, [from, to], subject)?;
            }
            amount
        };
        Ok(Self { roles, rows, from, to, amount, has_named_ends: true })
    }
}

/// Guesses the columns of names: the first two columns of text, or else the first two columns.
///
/// A third column of text is a remark if it follows the numbers, as in `Desk,Lab,12,urgent`. Before
/// them, as in `Bolt,Saw,Mill,12`, any two of the three could be meant, and the list is refused.
///
/// If the two columns of text have no name in common, another pair that has many is preferred. Those
/// may be the first two columns, with numbers for names, or the outer two of `Ann,knows,Bob`.
fn guess_name_columns(
    table: &Table<'_>,
    body: &[usize],
    given: &Roles,
    subject: &Subject,
) -> Result<[usize; 2], Error> {
    // The first row may be a header, so it is not judged unless it is the only one.
    let rows = if body.len() > 1 { &body[1..] } else { body };
    let mut columns = table.columns(body);
    columns.retain(|&column| given.is_free(column));
    let mut text_columns = columns.clone();
    text_columns.retain(|&column| table.is_text_column(rows, column));
    let Some(&first_two) = columns.first_chunk() else {
        return Err(table.error("it has one column; a list needs `from, to, amount`"));
    };
    let Some(&[first, second]) =
        text_columns.first_chunk().filter(|_| !table.declared.is_edge_list)
    else {
        return Ok(first_two);
    };

    let third = text_columns.get(2).copied();
    let share = |pair: [usize; 2]| table.share_of_common_names(rows, pair);
    // Closeness ratings are amounts, and any numbers after them are reason codes.
    if let Some(third) =
        third.filter(|&third| !table.column_cells(rows, third).all(Cell::is_rating))
        && columns.iter().any(|column| *column > third && !text_columns.contains(column))
    {
        let pairs = [[second, third], [first, third], [first, second]].into_iter();
        let [from, to] =
            pairs.max_by(|&one, &other| share(one).total_cmp(&share(other))).unwrap_or(first_two);
        let mut problem = format!(
            "it has several columns of names; choose two, as in {}",
            given.advise(table, &[("from", from), ("to", to)])
        );
        if subject.is_flows {
            problem += &format!(
                ", or use {} if it is a routing sheet",
                table.advise(Hint::Shape(Shape::Routes))
            );
        }
        return Err(given.refusal(table, rows, &problem));
    }
    let is_triple = columns.len() == 3 && table.source.closeness.is_none();
    let others = match third.filter(|_| is_triple) {
        Some(third) => vec![[first, third], [second, third]],
        None => vec![first_two],
    };
    if columns.len() > 2
        && share([first, second]) == 0.0
        && let Some([from, to]) =
            others.into_iter().find(|&pair| share(pair) >= MIN_SHARE_OF_COMMON_NAMES)
    {
        let hint = given.advise(table, &[("from", from), ("to", to)]);
        table.warn(format!(
            "the names were taken from the columns {} and {}; confirm that with {hint}",
            from + 1,
            to + 1
        ));
        return Ok([from, to]);
    }
    Ok([first, second])
}

/// Guesses the column of amounts, once the columns `from` and `to` have their roles.
///
/// Under a header, and for closeness ratings, [`FreeColumns::choose_amount`] decides. Otherwise, or
/// if it finds nothing, the guess is the next column after `to`. That column need not hold numbers,
/// since an error in one of its cells tells the user more than an error about the whole table.
fn guess_amount_column(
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
        "the amounts could be in column {} or {}; use {} or {}, or if a comma has split each number, \
         put the numbers in quotes",
        amount + 1,
        column + 1,
        free.amount_hint(amount),
        free.amount_hint(column)
    )))
}

/// Checks that a list without amounts may count each row as 1, and warns of the columns that it then
/// leaves out.
///
/// A name beside a number, as in `Desk,20`, is an amount or a size. So unless headings or the format
/// say that it is a list of edges, most rows must be two words or two numbers.
fn check_unweighted(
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
    let mut left_out = table.columns(free.rows);
    left_out.retain(|&column| free.roles.is_free(column));
    if !left_out.is_empty() {
        let titles = quoted(left_out.iter().map(|&column| free.title(column)));
        let hint = table.advise(Hint::Shape(Shape::Unweighted));
        table.warn(format!(
            "it has no amounts, so each row counts 1, and the column {titles} was left out; confirm that with {hint}"
        ));
    }
    Ok(())
}
