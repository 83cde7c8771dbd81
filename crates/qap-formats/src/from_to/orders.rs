//! Flows from orders: items that are ordered together belong close together.
//!
//! The flow between two items is the number of orders that have both. Quantities are left out. An
//! order has a row for each of its items, or is one row. Each of these gives a flow of 1 between
//! `Bolt` and `Nut`:
//!
//! ```text
//! order,item      Bolt,Nut      order,items
//! 1001,Bolt       Nut           1001,"Bolt, Nut"
//! 1001,Nut
//! ```

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::amounts::FreeColumns;
use super::cells::rows_under_header;
use super::chart::Chart;
use super::name_rows::{data_rows, is_numbered_heading, names_in};
use crate::Error;
use crate::edge::Edge;
use crate::names::{Names, key};
use crate::table::headings::{ITEMS, ORDERS};
use crate::table::{Place, Roles, Table};

/// The most columns that a table may have if its orders and items lack known headings. They are
/// then the first two columns, as in `1001,Bolt,5`.
const MAX_COLUMNS_WITHOUT_HEADINGS: usize = 3;

/// The most pairs of items that all orders may have together. One row of n items has n²/2 of them.
const MAX_PAIRS: usize = 50_000_000;

/// The indices of the items of each order.
type Orders = Vec<BTreeSet<usize>>;

/// Reads orders. Each pair of items gets one entry, from the earlier name to the later.
pub(super) fn read(table: &Table<'_>) -> Result<Chart, Error> {
    let mut roles = Roles::given(table, &["order", "item"])?;
    let mut names = table.new_names();
    let first_item_column =
        if roles.get("item").is_none() { first_column_of_baskets(table) } else { None };
    let (orders, source) = match first_item_column {
        Some(column) => {
            (read_baskets(table, &mut roles, column, &mut names)?, "a row each".to_owned())
        }
        None => read_lines(table, &mut roles, &mut names)?,
    };
    let pair_count: usize =
        orders.iter().map(|items| items.len().saturating_mul(items.len()) / 2).sum();
    if pair_count > MAX_PAIRS {
        return Err(table.error(format!(
            "its orders have more than {MAX_PAIRS} pairs of items, which is the limit"
        )));
    }
    let mut orders_by_pair = BTreeMap::new();
    for items in &orders {
        for &from in items {
            for &to in items.range(from + 1..) {
                *orders_by_pair.entry((from, to)).or_insert(0.0) += 1.0;
            }
        }
    }
    let entries = Vec::from_iter(
        orders_by_pair.into_iter().map(|((from, to), count)| Edge::new(from, to, count)),
    );
    // A count comes from many cells, so every entry points at the top of the table.
    let places: Vec<Place> = vec![(table.rows[0], 0); entries.len()];
    let description = format!(
        "{} orders, with {source}; each gives any two of its items a flow of 1",
        orders.len()
    );
    Ok(Chart::of_list(names, entries, places, description))
}

/// The column in which the items start, if each order is one row.
///
/// The sign is that neighbouring columns hold the same names. Order lines have items in only one
/// column. Their numbers may agree by chance, so rows of numbers must also differ in length.
fn first_column_of_baskets(table: &Table<'_>) -> Option<usize> {
    let rows = &table.rows[usize::from(table.is_in_memory())..];
    let widths = BTreeSet::from_iter(table.body().iter().map(|&row| table.width(row)));
    let is_ragged = widths.len() > 2 || (widths.len() == 2 && widths.contains(&1));
    let columns = table.columns(rows);
    let shares_items = |&(index, &column): &(usize, &usize)| {
        let mut further = columns[index + 1..].iter().take(2);
        (is_ragged || table.is_text_column(rows, column))
            && further.any(|&other| table.share_of_common_names(rows, [column, other]) > 0.0)
    };
    // A column before the items names the orders.
    let (index, &column) = columns.iter().enumerate().take(2).find(shares_items)?;
    let is_headed_as_orders = table.cell((table.body()[0], column)).is_heading(ORDERS);
    let first_texts = || table.column_cells(rows, columns[0]).map(|cell| cell.text);
    let repeats_orders = index == 1 && BTreeSet::from_iter(first_texts()).len() < rows.len();
    (!repeats_orders).then_some(column + usize::from(is_headed_as_orders))
}

/// Reads a table with an order in each row, whose items are in the cells from `first_column` on.
fn read_baskets(
    table: &Table<'_>,
    roles: &mut Roles,
    first_column: usize,
    names: &mut Names,
) -> Result<Orders, Error> {
    let mut orders = vec![];
    let rows = data_rows(table, roles);
    // Beside headings such as `item 1`, a column with another heading, such as `date`, has no
    // items.
    let header = roles
        .header
        .filter(|&row| table.filled_cells(row).any(|cell| is_numbered_heading(cell, ITEMS)));
    let holds_items = |&column: &usize| {
        let heading = header.map(|row| table.cell((row, column))).unwrap_or_default();
        column >= first_column
            && roles.is_free(column)
            && (heading.is_empty() || is_numbered_heading(heading, ITEMS))
    };
    for &row in rows {
        let mut items = BTreeSet::new();
        for column in table.filled(row).filter(holds_items) {
            if !table.cell((row, column)).is_blank() {
                items.insert(names.intern(table.name((row, column))?));
            }
        }
        orders.push(items);
    }
    Ok(orders)
}

/// Reads a table with a column of orders and a column of items, and says which they are. If no
/// order has two rows, a cell of items may list several.
fn read_lines(
    table: &Table<'_>,
    roles: &mut Roles,
    names: &mut Names,
) -> Result<(Orders, String), Error> {
    let rows = rows_under_header(table, roles)?;
    let mut free = FreeColumns { table, roles, rows };
    let order_column = choose_column(&mut free, "order", ORDERS);
    let item_column = choose_column(&mut free, "item", ITEMS);
    let (Some(order_column), Some(item_column)) = (order_column, item_column) else {
        return Err(free.refusal(
            "its orders and items cannot be found; head their columns `order` and `item`"
                .to_owned(),
        ));
    };
    let mut index_of_order = BTreeMap::<Cow<'_, str>, usize>::new();
    let mut order_of_row = vec![];
    for &row in rows {
        let next = index_of_order.len();
        order_of_row
            .push(*index_of_order.entry(key(table.name((row, order_column))?)).or_insert(next));
    }
    let has_row_for_each_order = index_of_order.len() == rows.len();
    let mut orders = vec![BTreeSet::new(); index_of_order.len()];
    for (&row, order) in rows.iter().zip(order_of_row) {
        let text = table.name((row, item_column))?;
        let items = if has_row_for_each_order { names_in(text).collect() } else { vec![text] };
        orders[order].extend(items.into_iter().map(|item| names.intern(item)));
    }
    let [order_title, item_title] =
        [order_column, item_column].map(|column| roles.title(table, column));
    Ok((orders, format!("the items `{item_title}` of each `{order_title}`")))
}

/// Gives a `role` to the free column with one of the `headings`, or in a narrow table to the first
/// free column. A role that the user has given stays.
fn choose_column(
    free: &mut FreeColumns<'_>,
    role: &'static str,
    headings: &[&str],
) -> Option<usize> {
    let mut columns = free.table.columns(free.rows);
    let is_narrow = columns.len() <= MAX_COLUMNS_WITHOUT_HEADINGS;
    columns.retain(|&column| free.roles.is_free(column));
    let headed = free.roles.header.and_then(|row| free.table.heading_of_names(row, headings));
    let headed = headed.filter(|column| columns.contains(column));
    let by_position = if is_narrow { columns.first().copied() } else { None };
    free.roles.offer(role, headed.or(by_position))
}
