//! The choices that say how a table is to be understood.

/// How a table of flows or distances is arranged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Rows of `from, to, amount`.
    List,
    /// A square table with names above it and to its left.
    Named,
    /// A square table of numbers alone.
    Unnamed,
    /// A table with names on both sides, of which some only send and some only receive.
    Pivot,
    /// Flows from a routing sheet: each product's amount moves from each step of its route to the
    /// next.
    Routes,
    /// Flows from order lines: any two items get a flow of 1 for each order that has both. An
    /// order may also be one row, with an item in each cell.
    Orders,
    /// Flows from lines of two successive characters and their count.
    LetterPairs,
    /// Rows of `from, to`, each of which counts 1. Any other columns are left out, and so are the
    /// weights of a graph file.
    Unweighted,
    /// Rows of a name and then its neighbours, in a cell each or all in one cell. Each neighbour
    /// counts 1.
    Adjacency,
}

/// What to do with a last row and column that may be totals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Totals {
    /// They are totals, and are left out.
    Drop,
    /// They belong to a facility or a location.
    Keep,
}

/// A role that the user has given to a column, as in `amount=Pallets`.
#[derive(Debug, Clone)]
pub(crate) struct ColumnChoice {
    pub role: String,
    /// The column's heading, or its number counted from 1.
    pub column: String,
}
