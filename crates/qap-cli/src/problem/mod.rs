//! Reading a problem and its solutions from the files that the options name, and describing an
//! answer in that problem's terms.
//!
//! There are three kinds of problem, and [`Input`] opens any of them:
//!
//! - a QAPLIB instance, whose facilities and locations are numbered (`qaplib`);
//! - a layout from `--flows`, whose facilities and locations have names (`layout`);
//! - a matching of two graphs, whose nodes have names (`graphs`).
//!
//! The last two are called named problems.

mod best_known;
mod graphs;
mod input;
mod layout;
mod layout_args;
mod name_pair;
mod qaplib;
pub mod report;
mod solution;
mod table_args;
mod table_kind;

pub use best_known::BestKnown;
pub use graphs::GraphArgs;
pub use input::Input;
pub use layout_args::LayoutArgs;
pub use qaplib::benchmark_name;
pub use solution::{Solution, StatedCostOf, one_based};
pub use table_args::TableArgs;
