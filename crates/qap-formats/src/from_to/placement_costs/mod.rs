//! Reading the cost of each facility at each location, which is the linear term of the objective.
//!
//! Both sets of names are known beforehand, and they show how the table is arranged. It may be a
//! list of `facility, location, cost`, a matrix without names, or a matrix with names either way
//! round, which `named` reads.

mod named;

use std::collections::HashMap;

use super::cells::{Line, PairCell, check_row_lengths, matrix_cells, read_entries};
use super::chart::Subject;
use super::list::{List, ListHeader};
use crate::Error;
use crate::cell::Cell;
use crate::edge::Edge;
use crate::names::Names;
use crate::source::{Hint, Shape};
use crate::table::headings::{FROM, TO};
use crate::table::{KnownNames, NamedRows, Roles, Table};
use named::{CostCells, NamedMatrix};

const COSTS: Subject = Subject {
    headings: &["cost", "costs", "amount", "price", "rent", "value"],
    is_spell_checked: false,
    is_flows: false,
    allows_blanks: true,
    allows_unweighted: false,
    prefers_list: false,
};

const SIMILARITIES: Subject =
    Subject { headings: &["similarity", "score", "sim", "cost", "amount", "value"], ..COSTS };

/// The index of a facility, the index of a location, and the cost of that placement.
pub type Placement = (usize, usize, f64);

/// Reads the cost of pairs of a facility and a location. Returns those placements, and a note on
/// how the table was understood.
///
/// A table that may hold unit costs between facilities is refused, unless the user has stated its
/// shape or its columns.
pub fn read_placement_costs(
    table: &Table<'_>,
    sets: [KnownNames<'_>; 2],
) -> Result<(Vec<Placement>, String), Error> {
    let [facilities, locations] = sets.map(|set| set.names);
    let result = read_pairs(table, sets, &COSTS).map(|(costs, description)| {
        let mut note = format!("costs: {description}");
        let left_out = facilities.len() as u64 * locations.len() as u64 - costs.len() as u64;
        if left_out > 0 {
            note += &format!("; the {left_out} placements that it leaves out cost 0");
        }
        (costs, note)
    });
    let costs = result.as_ref().ok().map(|(costs, _)| &costs[..]);
    let is_stated = table.source.shape.is_some()
        || !table.source.columns.is_empty()
        || (ListHeader::find(table, sets[0].headings, sets[1].headings).is_some()
            && ListHeader::find(table, FROM, TO).is_none());
    if is_stated || !may_hold_unit_costs(table, facilities, locations, costs) {
        return result;
    }
    let unit_costs = table.advise(Hint::UnitCosts);
    let placement_costs = table.advise(Hint::Shape(Shape::Named));
    Err(table.error(format!(
        "it may hold costs between facilities; use {unit_costs} if they are unit costs that \
         multiply the flows, or {placement_costs} if they are those of each facility at each \
         location"
    )))
}

/// Whether a table may hold the costs of moving a unit between two facilities. Planners call those
/// "costs" too. `costs` is what was read from it as placement costs, if that succeeded.
///
/// Headings such as `from` and `to` are enough. So is a matrix that has three or more facilities
/// above it, or a row and a column for each facility, unless it has a cost on its diagonal. Nothing
/// moves from a facility to itself, so unit costs have none there.
fn may_hold_unit_costs(
    table: &Table<'_>,
    facilities: &Names,
    locations: &Names,
    costs: Option<&[Placement]>,
) -> bool {
    let body = table.body();
    let columns = table.columns(body);
    let heading = |column: usize| table.cell((body[0], column));
    if ListHeader::find(table, FROM, TO).is_some() || heading(columns[0]).is_heading(FROM) {
        return true;
    }
    let is_facility = |&column: &usize| facilities.find(heading(column).text).is_some();
    let has_facilities_above = columns.len() > 3 && columns[1..].iter().all(is_facility);
    let Some(costs) = costs else { return has_facilities_above };

    let size = facilities.len();
    let is_unnamed_square = size > 2 && body.len() == size && columns.len() == size;
    let is_on_diagonal = |facility: usize, location: usize| {
        if is_unnamed_square {
            facility == location
        } else {
            facilities[facility] == locations[location]
        }
    };
    let has_diagonal = costs
        .iter()
        .any(|&(facility, location, cost)| cost != 0.0 && is_on_diagonal(facility, location));
    (has_facilities_above || is_unnamed_square) && !has_diagonal
}

/// Reads the similarity of pairs of nodes, one of each of the two `sets`, as
/// [`read_placement_costs`] reads costs.
pub fn read_similarities(
    table: &Table<'_>,
    sets: [KnownNames<'_>; 2],
) -> Result<(Vec<Placement>, String), Error> {
    let (scores, description) = read_pairs(table, sets, &SIMILARITIES)?;
    let note =
        format!("similarity: {description}, with {} pairs; any other pair scores 0", scores.len());
    Ok((scores, note))
}

/// Reads a number for pairs of two names, and says how the table is arranged.
fn read_pairs(
    table: &Table<'_>,
    sets: [KnownNames<'_>; 2],
    subject: &Subject,
) -> Result<(Vec<Placement>, String), Error> {
    let CostCells { cells, description } = find_cells(table, sets, subject)?;
    let entries = read_entries(table, cells.iter().copied())?;
    if entries.is_empty() {
        return Err(table.error("it holds no numbers; check that it was saved in full"));
    }
    Ok((entries.iter().map(Edge::triple).collect(), description))
}

/// Finds the cells of the costs. The first of these rules that applies gives the arrangement:
///
/// 1. The user has said that it is a list, or has given roles to its columns.
/// 2. Numbers alone, in a row for each facility and a column for each location, are a matrix.
/// 3. Known names above and to the left make it a named matrix, unless every row is a placement.
/// 4. Headings such as `facility` and `location` make it a list.
/// 5. So do two columns of known names, a second column of text, or three columns that have words.
/// 6. Any other table with words is read as a named matrix, which reports the unknown names.
fn find_cells(
    table: &Table<'_>,
    sets: [KnownNames<'_>; 2],
    subject: &Subject,
) -> Result<CostCells, Error> {
    if table.source.shape == Some(Shape::List) || !table.source.columns.is_empty() {
        return list_cells(table, sets, subject);
    }
    let [facilities, locations] = sets;
    let body = table.body();
    let columns = table.columns(body);
    let has_words = body.iter().any(|&row| table.filled_cells(row).any(Cell::is_word));
    let is_placement = |&row: &usize| {
        facilities.has(table.cell((row, columns[0])))
            && locations.has(table.cell((row, columns[1])))
    };
    let rows_are_placements = columns.len() == 3 && body.iter().all(is_placement);

    let facility_count = facilities.names.len();
    let location_count = locations.names.len();
    if !has_words && body.len() == facility_count && columns.len() == location_count {
        if rows_are_placements && table.source.shape.is_none() {
            let [list, unnamed] =
                [Shape::List, Shape::Unnamed].map(|shape| table.advise(Hint::Shape(shape)));
            return Err(
                table.error(format!("it may be a table or a list; use {unnamed} or {list}"))
            );
        }
        return unnamed_matrix_cells(table, body, &columns);
    }
    if !rows_are_placements && let Some(matrix) = NamedMatrix::find(table, facilities, locations) {
        return matrix.cells(table, facilities, locations);
    }
    // The first row may be a header, so it is not judged unless it is the only one.
    let data = if body.len() > 1 { &body[1..] } else { body };
    let holds_names = |column: usize| {
        let is_known = |&cell: &Cell<'_>| facilities.has(cell) || locations.has(cell);
        2 * table.column_cells(data, column).filter(is_known).count() > data.len()
    };
    let is_list = ListHeader::find(table, facilities.headings, locations.headings).is_some()
        || rows_are_placements
        || (columns.len() == 3 && has_words)
        || (columns.len() >= 3 && table.is_text_column(data, columns[1]))
        || (has_words
            && columns.len() >= 3
            && columns.iter().filter(|&&column| holds_names(column)).count() >= 2);
    if is_list {
        return list_cells(table, sets, subject);
    }
    if has_words {
        let matrix = NamedMatrix { header: body[0], labels: columns[0], is_transposed: false };
        return matrix.cells(table, facilities, locations);
    }
    let list = table.advise(Hint::Shape(Shape::List));
    Err(table.error(format!(
        "it has {} rows and {} columns, where {facility_count} and {location_count} are needed; \
         give each {} a row and each {} a column, or add their names, or use {list} if its rows \
         are pairs",
        body.len(),
        columns.len(),
        facilities.kind,
        locations.kind
    )))
}

fn unnamed_matrix_cells(
    table: &Table<'_>,
    rows: &[usize],
    columns: &[usize],
) -> Result<CostCells, Error> {
    check_row_lengths(table, rows, columns)?;
    table.warn_of_rows_around(None, rows);
    Ok(CostCells {
        cells: matrix_cells(table, &Line::in_order(rows), &Line::in_order(columns)).collect(),
        description: "a table without names, in the order of the other files".to_owned(),
    })
}

/// The cells of a list of two names and a number, in which no pair may repeat.
fn list_cells(
    table: &Table<'_>,
    sets: [KnownNames<'_>; 2],
    subject: &Subject,
) -> Result<CostCells, Error> {
    let [first, second] = sets;
    let mut roles = Roles::given(table, &[first.role, second.role, "amount"])?;
    let NamedRows { rows, columns } = table.find_named_rows(&mut roles, sets)?;
    let list = List::with_amounts(table, roles, rows, columns, subject)?;
    let Some(amount) = list.amount else {
        return Err(table.error("it has no column of numbers; add one"));
    };

    let mut cells = vec![];
    let mut seen = HashMap::new();
    for row in list.checked_rows(table)? {
        let from = table.resolve((row, list.from), first.kind, first.names)?;
        let to = table.resolve((row, list.to), second.kind, second.names)?;
        let place = (row, amount);
        if let Some(earlier) = seen.insert((from, to), place) {
            let problem = format!(
                "`{}` with `{}` has a {} in {} too; keep one",
                &first.names[from],
                &second.names[to],
                subject.headings[0],
                table.describe(earlier)
            );
            return Err(table.error_at(place, problem));
        }
        if !table.cell(place).is_blank() {
            cells.push(PairCell { from, to, place });
        }
    }
    Ok(CostCells { cells, description: "a list".to_owned() })
}
