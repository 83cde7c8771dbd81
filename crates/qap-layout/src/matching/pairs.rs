//! Pairs of nodes, one of each graph.

use crate::Error;
use crate::assignment::name_index;
use crate::names::Names;
use crate::table::{Place, Table};

pub(super) const HEADER: &str = "first,second";
const KINDS: [&str; 2] = ["node of the first graph", "node of the second graph"];

pub(super) fn resolve(names: [&Names; 2], pair: [&str; 2]) -> Result<(usize, usize), Error> {
    let [node, partner] =
        [0, 1].map(|side| names[side].resolve(KINDS[side], pair[side]).map_err(Error::Problem));
    Ok((node?, partner?))
}

/// Adds a known pair, unless it contradicts an earlier one.
pub(super) fn add(
    known: &mut Vec<(usize, usize)>,
    pair: (usize, usize),
    names: [&Names; 2],
) -> Result<(), String> {
    if let Some(&other) = known.iter().find(|it| (it.0 == pair.0) != (it.1 == pair.1)) {
        let [other, pair] =
            [other, pair].map(|it| format!("`{}` with `{}`", &names[0][it.0], &names[1][it.1]));
        return Err(format!(
            "the known pairs {other} and {pair} share a node; remove one of the two"
        ));
    }
    known.push(pair);
    Ok(())
}

/// Reads rows of `first, second`, in which no node has two partners.
pub(super) fn read(table: &Table<'_>, names: [&Names; 2]) -> Result<Vec<(usize, usize)>, Error> {
    let mut known = vec![];
    for (place, pair) in read_rows(table, names)? {
        add(&mut known, pair, names).map_err(|problem| table.error_at(place, problem))?;
    }
    Ok(known)
}

/// A pair of nodes, after the cell in which its row starts.
pub(super) type Row = (Place, (usize, usize));

/// Reads rows of `first, second`. A first row that says so, or names no node, is a header.
pub(super) fn read_rows(table: &Table<'_>, names: [&Names; 2]) -> Result<Vec<Row>, Error> {
    let [first, second] = table.columns(&table.rows)[..] else {
        return Err(
            table.error("it must have two columns: a node of the first graph, and its partner")
        );
    };
    let index = |row: usize, side: usize| {
        name_index(table, (row, [first, second][side]), KINDS[side], names[side])
    };
    let top = table.rows[0];
    let is_heading =
        |side: usize| index(top, side).is_err() && table[(top, [first, second][side])].is_word();
    let is_ours = HEADER.split(',').eq([first, second].map(|column| &*table[(top, column)].text));
    let has_header = table.rows.len() > 1 && (is_ours || is_heading(0) && is_heading(1));
    let rows = table.rows[usize::from(has_header)..].iter();
    rows.map(|&row| Ok(((row, first), (index(row, 0)?, index(row, 1)?)))).collect()
}
