//! Graphs, from their own file formats or from a table.
//!
//! `formats` holds the parsers, `parsed` the type that they all return, and `read` the choice
//! between a graph format and a table. `edge_list` is the public view of the result.

mod edge_list;
mod formats;
mod parsed;
mod read;

pub use edge_list::EdgeList;
pub use parsed::ParsedGraph;
pub use read::GraphOrTable;
