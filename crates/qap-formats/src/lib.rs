//! Reading tables and graphs for the qap solver suite, from files as people save them.
//!
//! A [`Source`] is a file, its bytes, or [`Column`]s in memory. It may be a CSV, TSV or xlsx table,
//! a NumPy array, or a graph in one of several formats. [`EdgeList::read`] turns any of these into
//! named nodes and weighted edges. The crate `qap-layout` reads flows, distances and locations from
//! the same sources, and builds assignment problems from them.
//!
//! ```
//! use qap_formats::{EdgeList, Source};
//!
//! let trips = "from;to;trips\nDesk;Lab;12,5\nLab;Store;3";
//! let graph = EdgeList::read(&Source::bytes("trips.csv", trips))?;
//! assert_eq!(graph.nodes, ["Desk", "Lab", "Store"]);
//! assert_eq!(graph.edges, [(0, 1, 12.5), (1, 2, 3.0)]);
//! # Ok::<(), qap_formats::Error>(())
//! ```
//!
//! Where a file is ambiguous, the error names the method of [`Source`] that resolves the ambiguity.
//! Workbooks need the feature `xlsx`, which is on by default.

// An input passes through these layers. `source` gets its bytes, and `format` identifies them.
// `table` splits a table into a grid of cells, and `from_to` and `lists` work out what its rows and
// columns mean. A graph file goes straight to its parser in `graph`. `misread` checks the result.
//
// The readers follow one policy when they have to guess. A safe guess is made silently, and a
// likely one with a warning. If two readings are both plausible, the table is refused with a hint
// that names the setting to use.
//
// Each module imports only from those before it in this order: `error`, `edge`, `names`, `numbers`,
// `misread`, `cell`, `format`, `source`, `table`, `from_to`, and then `lists` and `graph`.
mod cell;
mod edge;
mod error;
mod format;
mod from_to;
mod graph;
mod lists;
mod misread;
mod names;
mod numbers;
mod source;
mod table;

pub use cell::{Closeness, Column, DecimalMark, Value};
pub use error::Error;
pub use graph::EdgeList;
pub use names::LetterCase;
pub use source::{Shape, Source, Totals};

/// What the other crates of the suite need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::edge::Edge;
    pub use crate::error::file_error;
    pub use crate::format::{misplaced_format, unpack};
    pub use crate::from_to::{Chart, Placement, Subject, read_placement_costs, read_similarities};
    pub use crate::graph::{GraphOrTable, ParsedGraph};
    pub use crate::lists::{
        Areas, FacilityAreas, LocationList, Seats, coordinates_refusal, read_facilities,
        read_locations,
    };
    pub use crate::names::Names;
    pub use crate::numbers::{
        CompensatedSum, ExactIntegers, MAGNITUDE_RANGE, NEGLIGIBLE_BESIDE, PrintedDecimal,
        RELIABLE_DIGITS, check_number, drop_digits, sum_without_noise, unless_negligible,
    };
    pub use crate::source::{
        Hint, Wording, extension_of, fetch, has_undirected_flows, source_error, text_of,
        with_shared_header, with_wording,
    };
    pub use crate::table::headings::{FACILITY_HEADINGS, LOCATION_HEADINGS};
    pub use crate::table::{KnownNames, NamedRows, Place, Table};
}
