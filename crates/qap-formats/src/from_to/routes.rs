//! Flows from a routing sheet: each product's amount moves from each step of its route to the next.
//!
//! The steps of a route are in one cell, in a cell each, or in a row each:
//!
//! ```text
//! product,route,amount      product,amount,first,second      product,machine,amount
//! Bolt,Saw > Mill,40        Bolt,40,Saw,Mill                 Bolt,Saw,40
//!                                                            Bolt,Mill,
//! ```

use super::amounts::FreeColumns;
use super::cells::rows_under_header;
use super::chart::{Chart, Subject};
use super::unit_costs::apply_unit_costs;
use crate::Error;
use crate::cell::DecimalMark;
use crate::edge::Edge;
use crate::table::headings::ROUTES;
use crate::table::{Roles, Table};

const ROLES: &[&str] = &["route", "product", "amount", "unit-cost"];

/// What may separate the steps in one cell. Those that are least likely to be part of a name come
/// first, so that `Saw > De-burr` is split only at the `>`.
const SEPARATORS: [&str; 11] = ["->", "→", "=>", ">", ";", ",", "|", " - ", "/", "–", "-"];

/// The first of the [`SEPARATORS`] that is in more than half of the cells of a column.
pub(super) fn step_separator(
    table: &Table<'_>,
    rows: &[usize],
    column: usize,
) -> Option<&'static str> {
    SEPARATORS.into_iter().find(|separator| {
        let cells = table.column_cells(rows, column);
        2 * cells.filter(|cell| cell.text.contains(separator)).count() > rows.len()
    })
}

/// How a routing sheet lays out the steps of a route.
enum Steps {
    /// All steps are in the route's cell.
    OneCell { separator: &'static str },
    /// The first step is in the route's cell, and the others are in these columns.
    CellEach { further_columns: Vec<usize> },
    /// Each step has a row, and the rows of one product follow each other.
    RowEach { product_column: usize },
}

/// Where the parts of a routing sheet are.
struct RoutingSheet<'a> {
    table: &'a Table<'a>,
    rows: &'a [usize],
    route_column: usize,
    /// Without this column, every product has the amount 1.
    amount_column: Option<usize>,
    steps: Steps,
}

/// Reads a routing sheet. Each move from a step to the next is one entry.
pub(super) fn read(table: &Table<'_>, subject: &Subject) -> Result<Chart, Error> {
    let mut roles = Roles::given(table, ROLES)?;
    let rows = rows_under_header(table, &mut roles)?;
    let mut free = FreeColumns { table, roles: &mut roles, rows };
    let text_columns: Vec<usize> =
        free.columns().filter(|&column| table.is_text_column(rows, column)).collect();
    let route_column = choose_route_column(&mut free, &text_columns)?;
    let product_column = free.roles.offer("product", table.columns(rows).first().copied());
    let amount_column = free.choose_amount(subject)?;
    let steps = guess_steps(table, rows, route_column, product_column, &text_columns);
    let sheet = RoutingSheet { table, rows, route_column, amount_column, steps };

    let mut description = format!("the routes in `{}`", roles.title(table, route_column));
    if let Steps::OneCell { separator } = sheet.steps {
        description += &format!(", split at `{separator}`");
    }
    let mut chart = sheet.read_moves(description)?;
    apply_unit_costs(table, &roles, &mut chart)?;
    Ok(chart)
}

/// Gives the role `route` to a column, unless the user has. The guess is the column with a heading
/// such as `route`, or else the last column of text with a separator, or else the first column of
/// text after the products.
fn choose_route_column(free: &mut FreeColumns<'_>, text_columns: &[usize]) -> Result<usize, Error> {
    let FreeColumns { table, rows, .. } = *free;
    let has_separator = |&column: &usize| step_separator(table, rows, column).is_some();
    let guess = free
        .columns()
        .find(|&column| free.is_headed(column, ROUTES))
        .or_else(|| text_columns.iter().copied().rfind(has_separator))
        .or_else(|| text_columns.iter().copied().find(|&column| column > table.columns(rows)[0]));
    free.roles.offer("route", guess).ok_or_else(|| {
        free.refusal("its routes cannot be found; head their column `route`".to_owned())
    })
}

/// Guesses the layout of the steps from the first of these signs: a separator in the route's cells,
/// a product that goes on over two rows, or more columns of text right after the route's. Without
/// any of them, spaces separate the steps.
fn guess_steps(
    table: &Table<'_>,
    rows: &[usize],
    route_column: usize,
    product_column: Option<usize>,
    text_columns: &[usize],
) -> Steps {
    if let Some(separator) = step_separator(table, rows, route_column) {
        return Steps::OneCell { separator };
    }
    if let Some(product_column) = product_column
        && rows.windows(2).any(|pair| is_same_product(table, pair[0], pair[1], product_column))
    {
        return Steps::RowEach { product_column };
    }
    let further_columns: Vec<usize> =
        (route_column + 1..).take_while(|column| text_columns.contains(column)).collect();
    if further_columns.is_empty() {
        Steps::OneCell { separator: " " }
    } else {
        Steps::CellEach { further_columns }
    }
}

/// Whether a `row` repeats the product of the row `above`, or leaves its product empty.
fn is_same_product(table: &Table<'_>, above: usize, row: usize, product_column: usize) -> bool {
    let product = table.cell((row, product_column));
    product.is_empty() || product.text == table.cell((above, product_column)).text
}

impl RoutingSheet<'_> {
    /// The chart with an entry for each move from a step to the next.
    fn read_moves(&self, description: String) -> Result<Chart, Error> {
        let table = self.table;
        let mark = match self.amount_column {
            Some(column) => table.column_decimal_mark(self.rows, column)?,
            None => DecimalMark::Point,
        };
        let mut names = table.new_names();
        let mut entries = vec![];
        let mut places = vec![];
        let mut previous_step = None;
        let mut previous_amount = None;
        for (index, &row) in self.rows.iter().enumerate() {
            if !self.continues_route(index) {
                previous_step = None;
                previous_amount = None;
            }
            let own_amount = match self.amount_column {
                Some(column) => table.number((row, column), mark)?,
                None => Some(1.0),
            };
            // With a row for each step, a row's amount is what leaves that step. So what arrives
            // here is the last amount above this row.
            let Some(value) = previous_amount.or(own_amount) else {
                let place = (row, self.amount_column.unwrap_or(self.route_column));
                return Err(table.error_at(place, "an amount is missing; fill it in"));
            };
            previous_amount = own_amount.or(previous_amount);
            for step in self.steps_in(row)? {
                let to = names.intern(step);
                if let Some(from) = previous_step {
                    entries.push(Edge::new(from, to, value));
                    places.push((row, self.route_column));
                }
                previous_step = Some(to);
            }
        }
        Ok(Chart::of_list(names, entries, places, description))
    }

    /// Whether the row at `index` in `rows` goes on with the route of the row above.
    fn continues_route(&self, index: usize) -> bool {
        let Steps::RowEach { product_column } = self.steps else { return false };
        index > 0
            && is_same_product(self.table, self.rows[index - 1], self.rows[index], product_column)
    }

    /// The names of the steps in one row, in order.
    fn steps_in(&self, row: usize) -> Result<Vec<&str>, Error> {
        let route = self.table.name((row, self.route_column))?;
        let steps: Vec<&str> = match &self.steps {
            Steps::OneCell { separator } => route.split(separator).collect(),
            Steps::CellEach { further_columns } => {
                let further =
                    further_columns.iter().map(|&column| self.table.cell((row, column)).text);
                std::iter::once(route).chain(further).collect()
            }
            Steps::RowEach { .. } => vec![route],
        };
        Ok(steps.into_iter().map(str::trim).filter(|step| !step.is_empty()).collect())
    }
}
