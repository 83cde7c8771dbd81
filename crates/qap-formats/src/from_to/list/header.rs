//! Finding the header of a list.
//!
//! A header with headings such as `from` and `to` is recognised by them. Any other first row is a
//! header only if its names occur in no other row, and it differs from the rows below in some way.

use crate::Error;
use crate::cell::Cell;
use crate::names::key;
use crate::source::Hint;
use crate::table::headings::{FROM, PAIR_HEADINGS, TO};
use crate::table::{Place, SAMPLE_ROWS, Table};

/// A header that names both columns of names.
#[derive(Clone, Copy)]
pub(in crate::from_to) struct ListHeader {
    pub(super) row: usize,
    pub(super) from: usize,
    pub(super) to: usize,
}

impl ListHeader {
    /// The first row that has one of the `from_headings` and one of the `to_headings`.
    ///
    /// A row with a number is normally data: `source,target,5` may be a flow between two nodes of
    /// those names. The exception is a row with the first of the `from_headings` and no data above
    /// it, such as `from,to,2025`.
    pub fn find(table: &Table<'_>, from_headings: &[&str], to_headings: &[&str]) -> Option<Self> {
        table.header_rows().iter().find_map(|&row| {
            let from = table.heading_of_names(row, from_headings)?;
            let to = table.heading_of_names(row, to_headings)?;
            let has_usual_heading = table.cell((row, from)).is_heading(&from_headings[..1]);
            let is_header = table.is_in_memory()
                || (!table.has_number(row) && !is_unweighted_edge(table, row, [from, to]))
                || (table.has_number(row) && has_usual_heading && !table.has_data_above(row));
            is_header.then_some(Self { row, from, to })
        })
    }
}

/// Whether a row that reads like a header is an edge of an unweighted list, such as
/// `source_1 target_3`.
///
/// It is one if edges stand above it, or if its names recur. For bare headings both must recur,
/// since a network may well have a node `source` under the header `source,target`.
fn is_unweighted_edge(table: &Table<'_>, row: usize, name_columns: [usize; 2]) -> bool {
    if table.header_rows().iter().any(|&other| table.filled(other).nth(2).is_some()) {
        return false;
    }
    let recurs = |column: usize| name_recurs(table, (row, column), name_columns);
    let is_bare = |column: usize| table.cell((row, column)).text.chars().all(char::is_alphabetic);
    table.body().iter().take_while(|&&above| above < row).count() > 1
        || table.source.has_header == Some(false)
        || name_columns.into_iter().all(recurs)
        || (!name_columns.into_iter().all(is_bare) && name_columns.into_iter().any(recurs))
}

/// Whether a row repeats the texts of the `header`, as it does where two files were joined.
pub(super) fn repeats_header(table: &Table<'_>, row: usize, header: usize) -> bool {
    let texts = |row: usize| table.filled_cells(row).map(|cell| cell.text);
    texts(row).eq(texts(header))
}

/// Whether either name of a row is also a name in a row below.
pub(super) fn names_recur(table: &Table<'_>, top: usize, name_columns: [usize; 2]) -> bool {
    name_columns.into_iter().any(|column| name_recurs(table, (top, column), name_columns))
}

/// Whether the name in a cell is also a name in a row below, other than a copy of its own row.
fn name_recurs(table: &Table<'_>, place @ (top, _): Place, name_columns: [usize; 2]) -> bool {
    let name = key(table.cell(place).text);
    let is_name = |text: &str| {
        // Comparing in ASCII spares a long list an allocation for each name.
        let is_plain = text.is_ascii() && !text.contains('.');
        if is_plain { name.eq_ignore_ascii_case(text) } else { name == key(text) }
    };
    let has_name =
        |row: usize| name_columns.iter().any(|&column| is_name(table.cell((row, column)).text));
    table.rows.iter().any(|&row| row > top && has_name(row) && !repeats_header(table, row, top))
}

/// Whether the first row of the `body` is a header, though its headings are not `from` and `to`.
pub(super) fn starts_with_header(
    table: &Table<'_>,
    body: &[usize],
    name_columns: [usize; 2],
    amount_headings: &[&str],
) -> Result<bool, Error> {
    if table.declared.lacks_header {
        return Ok(false);
    }
    let top = body[0];
    let has_more_than_names = table.filled(top).count() > 2;
    // In a program's edge list, `0 1 2` is an ordinary edge.
    let is_spreadsheet_row = has_more_than_names && !table.declared.is_edge_list;
    if (is_spreadsheet_row && table.has_default_header(body)?)
        || has_heading_beside_names(table, body, name_columns, amount_headings)
    {
        return Ok(true);
    }
    let is_apart = body.len() > 1 && !names_recur(table, top, name_columns);
    if let Some(is_header) =
        setting_for_first_row(table, top, is_apart || may_be_from_pandas(table, top))
    {
        return Ok(is_header);
    }
    Ok(!has_more_than_names && is_header_of_pairs(table, body, name_columns, is_apart))
}

/// Whether a row reads `0,1` or `0,1,2`, as pandas heads columns. That is also the first edge of
/// many a list.
fn may_be_from_pandas(table: &Table<'_>, row: usize) -> bool {
    table.delimiter != Some(' ') && table.reads_as_default_header(row)
}

/// What the user has said of the first row. A `yes` for several tables at once may be meant for
/// another table, so the user learns of it if that drops a row with an amount, or is overruled.
fn setting_for_first_row(table: &Table<'_>, top: usize, is_open: bool) -> Option<bool> {
    if table.source.has_header.is_none() && table.source.shared_header == Some(true) {
        let number = top + 1;
        if !is_open {
            let hint = table.advise(Hint::Header(true));
            table.warn(format!(
                "row {number} was kept, since its names recur; if it is a header, use {hint}"
            ));
        } else if table.filled(top).count() > 2 {
            table.warn(format!("row {number} was left out as a header"));
        }
    }
    table.header_setting_if(is_open)
}

/// Whether the first row of a list of two columns is a header. `is_apart` says that neither of its
/// names recurs.
fn is_header_of_pairs(
    table: &Table<'_>,
    body: &[usize],
    name_columns: [usize; 2],
    is_apart: bool,
) -> bool {
    let top = body[0];
    if is_apart
        && are_pair_headings(table, top, &body[1..body.len().min(SAMPLE_ROWS)], name_columns)
    {
        return true;
    }
    if !may_be_from_pandas(table, top) {
        return false;
    }
    // Only pandas' index leaves the corner empty. Tabs are usual in programs' lists, and rare in
    // pandas.
    let has_index = table.cell((top, 0)).is_empty();
    if !has_index && table.delimiter != Some('\t') {
        let hint = table.advise(Hint::Header(true));
        table.warn(format!(
            "row {} was taken for an edge; if it is the header that pandas writes, use {hint}",
            top + 1
        ));
    }
    has_index
}

/// Whether the `rows` under a header start with more headings, such as a translation, the types
/// `int,int` or the units `dept,dept,pallets`.
pub(super) fn starts_with_more_headings(
    table: &Table<'_>,
    rows: &[usize],
    name_columns: [usize; 2],
    amount_headings: &[&str],
) -> bool {
    let [top, ref below @ ..] = *rows else { return false };
    if below.len() < 2 || table.has_number(top) || table.source.closeness.is_some() {
        return false;
    }
    let [left, right] = name_columns.map(|column| table.cell((top, column)));
    let is_above_numbers = |column: usize| {
        table.cell((top, column)).is_word()
            && table.column_cells(below, column).all(Cell::is_number)
    };
    let are_headings = (FROM.contains(&&*key(left.text)) && TO.contains(&&*key(right.text)))
        || name_columns.into_iter().all(is_above_numbers)
        || (table.filled(top).any(is_above_numbers)
            && has_heading_beside_names(table, rows, name_columns, amount_headings));
    are_headings && left.is_word() && right.is_word() && !names_recur(table, top, name_columns)
}

/// Whether the first row has a heading in unknown words beside its names, as `Quelle,Ziel,Menge`
/// has.
///
/// It must have a word other than a rating that does not recur in its column, and normally no
/// number. That also fits a row of data with a mistake, such as `Desk,Lab,twelve`. So it must have
/// a known heading of amounts too, or else neither of its names may recur below.
fn has_heading_beside_names(
    table: &Table<'_>,
    body: &[usize],
    name_columns: [usize; 2],
    amount_headings: &[&str],
) -> bool {
    let top = body[0];
    let other_columns = || table.filled(top).filter(|column| !name_columns.contains(column));
    let is_heading = |column: usize| {
        let cell = table.cell((top, column));
        let recurs = |&row: &usize| {
            table.cell((row, column)).text == cell.text && !repeats_header(table, row, top)
        };
        cell.is_word() && !cell.is_rating() && !body[1..].iter().any(recurs)
    };
    // A header may have a year among its headings, as in `Quelle,Ziel,Menge,2025`.
    let is_above_numbers = |column: usize| {
        is_heading(column)
            && body.len() > 1
            && table.column_cells(&body[1..], column).all(Cell::is_number)
    };
    (!table.has_number(top) || other_columns().any(is_above_numbers))
        && other_columns().any(is_heading)
        && (other_columns().any(|column| table.cell((top, column)).is_heading(amount_headings))
            || !names_recur(table, top, name_columns))
}

/// Whether the two cells of a row head an unweighted list whose first rows are the `sample`.
///
/// They do if they are words above numbers or numbers above words, or a usual pair of headings. So
/// do two of a series, such as `gene1` and `gene2`, unless the names below are of that series too.
fn are_pair_headings(
    table: &Table<'_>,
    top: usize,
    sample: &[usize],
    name_columns: [usize; 2],
) -> bool {
    let [left, right] = name_columns.map(|column| table.cell((top, column)));
    let below = || name_columns.iter().flat_map(|&column| table.column_cells(sample, column));
    let differ_in_kind = left.is_number() == right.is_number()
        && below().all(|cell| cell.is_number() != left.is_number())
        && (left.is_word() || left.text == "0");
    let are_usual = PAIR_HEADINGS.iter().any(|[first, second]| {
        left.text.eq_ignore_ascii_case(first) && right.text.eq_ignore_ascii_case(second)
    });
    let is_series = series_stem(left, right)
        .is_some_and(|stem| !below().any(|cell| cell.text.to_lowercase().starts_with(&stem)));
    if is_series && !differ_in_kind {
        let hint = table.advise(Hint::Header(false));
        table.warn(format!("row {} was taken for a header; if it is an edge, use {hint}", top + 1));
    }
    differ_in_kind || are_usual || is_series
}

/// The start that two texts share, in lower case, if they end in `1` and `2`, `A` and `B` or the
/// like.
pub(super) fn series_stem(left: Cell<'_>, right: Cell<'_>) -> Option<String> {
    let [left, right] = [left, right].map(|cell| cell.text.to_lowercase());
    [['1', '2'], ['a', 'b'], ['i', 'j'], ['u', 'v'], ['x', 'y']].into_iter().find_map(
        |[first, second]| {
            let stem =
                left.strip_suffix(first).filter(|stem| stem.contains(char::is_alphabetic))?;
            (right.strip_suffix(second) == Some(stem)).then(|| stem.to_owned())
        },
    )
}
