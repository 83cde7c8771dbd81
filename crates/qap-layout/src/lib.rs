//! Quadratic assignment problems as planners have them, with names, decimals and spreadsheets.
//!
//! - A [`Source`] is a CSV, TSV or xlsx table, or [`Column`]s in memory. [`Flows`] and
//!   [`Locations`] are read from one, or made from [`Weights`] by index.
//! - A [`Layout`] joins flows and locations with placement costs, pins and forbidden placements.
//! - A [`Matching`] joins two [`Graph`]s, whose nodes are to be paired.
//! - Either has a [`Scaled`] problem, which holds the integer [`Instance`](qap_core::Instance) that
//!   any algorithm can solve.
//! - A [`LayoutSolution`] gives a permutation its names and its [`Cost`] in the user's own numbers,
//!   and writes it as a table or a picture.
//!
//! ```
//! use qap_core::InstanceSolver;
//! use qap_layout::{Flows, Layout, Locations, Metric, Source};
//! use qap_tabu::RobustTabu;
//!
//! let trips = "from,to,trips\nDesk,Lab,12.5\nLab,Store,3\nDesk,Store,0.25";
//! let flows = Flows::read(&Source::bytes("trips.csv", trips))?;
//! let rooms = Locations::grid(1, 4, Metric::Manhattan)?;
//! let layout = Layout::builder(flows, rooms).pin("Desk", "r1c1").build()?;
//!
//! let outcome = InstanceSolver::new(layout.scaled().instance()).solve(&RobustTabu::default())?;
//! let answer = layout.answer(&outcome.permutation)?;
//! assert_eq!(answer.cost().to_string(), "16");
//! assert_eq!(answer.to_csv(), "facility,location\nDesk,r1c1\nLab,r1c2\nStore,r1c3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Where a file is ambiguous, the error names the method of [`Source`] that settles it.

// Each module imports only from those before it in this order: `scale`, `model`, `read`, and then
// `builder`, `write` and `draw`.
mod builder;
mod draw;
mod model;
mod read;
mod scale;
mod write;

pub use builder::{LayoutBuilder, MatchingBuilder};
#[cfg(feature = "png")]
pub use draw::to_png;
pub use model::{
    Answer, Flows, Graph, Layout, LayoutSolution, Locations, Matching, Metric, Move, Pair, Weights,
};
#[doc(inline)]
pub use qap_formats::{
    Closeness, Column, DecimalMark, Error, LetterCase, Shape, Source, Totals, Value,
};
pub use scale::{Cost, Scaled, ScaledBuilder};
pub use write::Rankfile;

/// What the other crates of the suite need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use qap_formats::internal::{
        Hint, Wording, misplaced_format, unpack, with_shared_header, with_wording,
    };

    pub use crate::draw::svg_with_alternatives;
    pub use crate::scale::{Objective, Precision, Scale, Scaler, cost_of_sum};
}
