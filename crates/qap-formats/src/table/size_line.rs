//! Leaving out a first line that gives the size of the table below it.
//!
//! ```text
//! 2        3 2        3 3 4
//! 0 5      1 2 0.5    1 2 0.5
//! 3 0      2 3 4      ...
//! ```
//!
//! Above a matrix it has the number of rows. Above a list of edges it has the number of nodes, once
//! or twice, and then the number of edges.

use super::Table;
use crate::Error;
use crate::cell::Cell;
use crate::source::Hint;

/// The fewest edges under a line of three sizes. With fewer, the table could be a matrix.
const MIN_EDGES_UNDER_THREE_SIZES: usize = 4;

impl Table<'_> {
    /// Leaves out the first row if its numbers count what follows.
    ///
    /// # Errors
    /// If it has two such numbers above an unweighted list, where it may as well be an edge.
    pub(crate) fn drop_size_line(&mut self) -> Result<(), Error> {
        let body = self.body();
        let [first, ref below @ ..] = *body else { return Ok(()) };
        let sizes: Option<Vec<usize>> =
            self.filled_cells(first).take(4).map(|cell| cell.text.parse().ok()).collect();
        let Some(sizes) = sizes
            .filter(|_| !self.is_in_memory() && !self.declared.lacks_header && !below.is_empty())
        else {
            return Ok(());
        };
        let has_width = |width: usize| below.iter().all(|&row| self.filled(row).count() == width);
        let counts_list = |nodes: usize, edges: usize| {
            let mut ends = below.iter().flat_map(|&row| self.filled_cells(row).take(2));
            edges == below.len()
                && ends.all(|end| {
                    end.is_word() || end.text.parse().is_ok_and(|node: usize| node <= nodes)
                })
        };
        let are_words = || below.iter().all(|&row| self.filled_cells(row).all(Cell::is_word));
        let counts_matrix =
            |size: usize| size == below.len() && size > sizes.len() && has_width(size);
        let node_count = match sizes[..] {
            [size] if counts_matrix(size) => None,
            [nodes, edges] if counts_list(nodes, edges) && (has_width(3) || are_words()) => {
                Some(nodes)
            }
            [rows, columns] if rows == columns && counts_matrix(rows) => None,
            // In the remaining cases, the row is as wide as those below it, and could be an edge.
            _ if self.header_setting() == Some(false) => return Ok(()),
            [nodes, edges] if self.declared.is_edge_list && counts_list(nodes, edges) => {
                if self.header_setting().is_none() {
                    let [yes, no] =
                        [true, false].map(|is_header| self.advise(Hint::Header(is_header)));
                    return Err(self.error_at((first, 0), format!(
                        "line {} may be an edge, or the numbers of nodes and edges; use {no} if \
                         it is an edge, or {yes} to leave it out", first + 1
                    )));
                }
                Some(nodes)
            }
            [nodes, columns, edges]
                if nodes == columns
                    && edges >= MIN_EDGES_UNDER_THREE_SIZES
                    && counts_list(nodes, edges) =>
            {
                let hint = self.advise(Hint::Header(false));
                if self.header_setting().is_none() {
                    self.warn(format!(
                        "its first row was taken for the numbers of nodes and edges; if it is an \
                         edge, use {hint}"
                    ));
                }
                Some(nodes)
            }
            _ => return Ok(()),
        };
        self.rows.retain(|&row| row != first);
        self.declared.lacks_header = true;
        self.declared.is_edge_list = node_count.is_some();
        self.declared.node_count = node_count;
        Ok(())
    }
}
