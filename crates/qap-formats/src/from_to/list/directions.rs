//! A column that says whether each edge of a list is directed, as Gephi's column `Type` does.

use crate::Error;
use crate::cell::Cell;
use crate::from_to::amounts::FreeColumns;
use crate::from_to::chart::{Chart, Places};
use crate::table::{Roles, Table};

/// What a word such as `Directed` says, in a column of any heading.
fn stated_by_word(cell: Cell<'_>) -> Option<bool> {
    let is = |word: &str| cell.text.eq_ignore_ascii_case(word);
    (is("directed") || is("undirected") || is("mutual")).then(|| is("directed"))
}

/// What a cell says in the column of directions, where it may also be a yes or a no.
fn stated(cell: Cell<'_>) -> Option<bool> {
    stated_by_word(cell).or_else(|| match &*cell.text.to_lowercase() {
        "yes" | "y" | "true" | "1" => Some(true),
        "no" | "n" | "false" | "0" => Some(false),
        _ => None,
    })
}

/// Gives the role `directed` to a column whose filled cells all say `Directed` or `Undirected`, or
/// that is headed `directed` and says yes or no.
pub(super) fn find(free: &mut FreeColumns<'_>) {
    let says_direction = |&column: &usize| {
        let is_headed = free
            .heading(column)
            .is_some_and(|heading| matches!(&*heading.words().concat(), "directed" | "isdirected"));
        let says = if is_headed { stated } else { stated_by_word };
        let mut filled = free.cells(column).filter(|cell| !cell.is_empty()).peekable();
        filled.peek().is_some() && filled.all(|cell| says(cell).is_some())
    };
    let column = free.columns().find(says_direction);
    free.roles.offer("directed", column);
}

/// Records whether the chart is directed. If only some rows are, the others are given both ways.
pub(super) fn apply(table: &Table<'_>, roles: &Roles, chart: &mut Chart) -> Result<(), Error> {
    let (Some(column), Places::Listed(places)) = (roles.get("directed"), &mut chart.places) else {
        return Ok(());
    };
    let mut undirected = vec![];
    for (index, &(row, _)) in places.iter().enumerate() {
        let problem = "write `Directed` or `Undirected` here";
        if !stated(table.cell((row, column)))
            .ok_or_else(|| table.error_at((row, column), problem))?
        {
            undirected.push(index);
        }
    }
    let is_directed = undirected.len() < chart.entries.len();
    chart.is_directed = Some(is_directed);
    chart.description += &format!(", with the directions in `{}`", roles.title(table, column));
    if is_directed {
        for index in undirected {
            if let Some(reversed) = chart.entries[index].reversed() {
                chart.entries.push(reversed);
                places.push(places[index]);
            }
        }
    }
    Ok(())
}
