//! Telling a list from a matrix.
//!
//! The first of these rules that applies gives the shape:
//!
//! 1. The user or the format has stated the shape, or columns have roles, which only a list has.
//! 2. A row and a column share their names, so it is a named matrix.
//! 3. A row has headings such as `from` and `to`, so it is a list.
//! 4. The rows look like `Desk,Lab,12`, or are too many for a matrix, so it is a list.
//! 5. Otherwise any names may be numbers, and `numeric` decides or reports an ambiguity.

mod numeric;

use super::chart::Subject;
use super::frame::Frame;
use super::list::{List, ListHeader};
use crate::Error;
use crate::source::Shape;
use crate::table::Table;
use crate::table::headings::{FROM, TO};

/// The shape of a table, with the positions of its parts.
pub(super) enum Arrangement {
    List(List),
    Named(Frame),
    Unnamed,
}

/// Finds the arrangement of a table by the rules of this module.
pub(super) fn find(table: &Table<'_>, subject: &Subject) -> Result<Arrangement, Error> {
    let body = table.body();
    let columns = table.columns(body);
    let list_header = ListHeader::find(table, FROM, TO);
    let stated = table.shape().or((!table.source.columns.is_empty()).then_some(Shape::List));
    if let Some(Shape::List | Shape::Unweighted) = stated {
        return List::find(table, list_header, subject).map(Arrangement::List);
    }
    let matching_frame = Frame::with_matching_names(table);
    let words_on_top = table.filled_cells(body[0]).filter(|cell| cell.is_word()).count();
    let has_header = table.is_in_memory() || 2 * words_on_top > columns.len();

    let shape = if let Some(shape) = stated {
        shape
    } else if matching_frame.is_some() {
        Shape::Named
    } else if list_header.is_some()
        || has_two_columns_of_names(table, body, &columns)
        || is_long_list(table, body, &columns)
    {
        Shape::List
    } else {
        numeric::guess(table, body, &columns, has_header, subject.prefers_list)
            .map_err(|ambiguity| ambiguity.into_error(table))?
    };
    // With names on one side only, a matrix must be square. This is more likely a list that lacks a
    // column.
    let is_too_long = body.len() > columns.len() + 2 && columns.len() < 3;
    let shape =
        if shape == Shape::Named && stated.is_none() && matching_frame.is_none() && is_too_long {
            Shape::List
        } else {
            shape
        };
    Ok(match shape {
        Shape::Unnamed => Arrangement::Unnamed,
        Shape::List => Arrangement::List(List::find(table, list_header, subject)?),
        _ => Arrangement::Named(
            matching_frame.unwrap_or_else(|| Frame::by_position(table, body, &columns, has_header)),
        ),
    })
}

/// Whether a table has too many rows for a matrix, even with a header and totals, and starts each
/// row with two integers. A matrix that has lost columns still has its diagonal of zeros.
fn is_long_list(table: &Table<'_>, body: &[usize], columns: &[usize]) -> bool {
    let [from, _, ..] = *columns else { return false };
    // A table in memory with two columns is a list of pairs.
    if table.is_in_memory() && table.width(0) == 2 {
        return true;
    }
    let data = &body[usize::from(!table.has_number(body[0]))..];
    // A date may come before the names.
    let integers =
        if table.is_text_column(data, from) { columns.get(1..3) } else { columns.get(..2) };
    let has_pair = |&row: &usize| {
        integers
            .is_some_and(|pair| pair.iter().all(|&column| table.cell((row, column)).is_integer()))
    };
    columns.len() != 3
        && body.len() > columns.len() + 2
        && data.iter().all(has_pair)
        && !data
            .iter()
            .zip(columns)
            .all(|(&row, &column)| table.cell((row, column)).is_blank_or_zero())
}

/// Whether a table of three columns starts with a row like `Desk,Lab,12`, or two of the first three
/// columns of any table are text. A matrix has at most one column of names.
fn has_two_columns_of_names(table: &Table<'_>, body: &[usize], columns: &[usize]) -> bool {
    // A table in memory always starts with its header.
    let first_row = if table.is_in_memory() { body[1] } else { body[0] };
    let first = |column: usize| table.cell((first_row, column));
    let starts_as_list = matches!(*columns, [from, to, amount]
        if first(from).is_word() && first(to).is_word() && first(amount).is_number());
    let is_text = |&&column: &&usize| table.is_text_column(&body[1..], column);
    starts_as_list || columns.iter().take(3).filter(is_text).count() > 1
}
