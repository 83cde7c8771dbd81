//! Making the parts of a model, and solutions of it, from a [`Source`](crate::Source).
//!
//! `qap-formats` parses the bytes and interprets the tables. This module adds the reading methods
//! to the types of the model.
//!
//! The second argument of `Table::load`, such as `"dist"`, picks the sheet of a workbook that has
//! several, by how its name starts.

mod distances;
mod encoding_hint;
mod flows;
mod guarded_names;
mod layout_solution;
mod locations;
mod matching_solution;
pub(crate) mod node_pairs;
mod saved;

pub(crate) use encoding_hint::with_encoding_hint;
pub(crate) use layout_solution::placement_names;
