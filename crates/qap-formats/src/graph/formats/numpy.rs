//! A square NumPy array, read as a graph with an edge for each entry that is not 0.
//!
//! Any other array is read as a table, since it may be a list of edges or of coordinates.

use super::text::Fault;
use crate::edge::Edge;
use crate::format::Array;
use crate::graph::parsed::ParsedGraph;
use crate::names::Names;
use crate::numbers::is_not_too_large;

/// Returns `None` if the array is not square.
pub(super) fn read(bytes: &[u8]) -> Result<Option<ParsedGraph>, Fault> {
    let array = Array::parse(bytes).map_err(Fault::in_file)?;
    let size = array.rows;
    if array.columns != size {
        return Ok(None);
    }
    let mut edges = vec![];
    for row in 0..size {
        for column in 0..size {
            let weight = array.get(row, column).to_f64();
            if !is_not_too_large(weight) {
                return Err(Fault::in_file(format!(
                    "the entry [{row}, {column}] is {weight:e}; write a plain number there"
                )));
            }
            if weight != 0.0 {
                edges.push(Edge::new(row, column, weight));
            }
        }
    }
    let description = format!("a NumPy matrix, numbered 1 to {size}");
    Ok(Some(ParsedGraph {
        names: Names::numbered(size),
        edges,
        is_matrix: true,
        description,
        ..ParsedGraph::default()
    }))
}
