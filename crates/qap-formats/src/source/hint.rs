//! The hints with which a message tells the user how to resolve an ambiguity.

use super::settings::{Shape, Totals};
use crate::cell::DecimalMark;
use crate::names::LetterCase;

/// A hint: the setting that a message asks the user to give.
///
/// Each interface words it in its own terms. The command line shows `--totals drop` where Rust
/// shows `Source::totals(Totals::Drop)`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Hint {
    /// Calling [`Source::decimal_mark`](crate::Source::decimal_mark).
    DecimalMark(DecimalMark),
    /// Calling [`Source::totals`](crate::Source::totals).
    Totals(Totals),
    /// Calling [`Source::shape`](crate::Source::shape).
    Shape(Shape),
    /// Calling [`Source::column`](crate::Source::column), for each role and its column.
    Columns(Vec<(&'static str, String)>),
    /// Calling [`Source::header`](crate::Source::header).
    Header(bool),
    /// Calling [`Source::letter_case`](crate::Source::letter_case).
    LetterCase(LetterCase),
    /// Calling [`Source::closeness`](crate::Source::closeness).
    Closeness,
    /// Calling [`Source::encoding`](crate::Source::encoding).
    Encoding,
    /// Calling `qap_layout::Flows::unit_costs`.
    UnitCosts,
    /// Calling [`Source::floor_cost`](crate::Source::floor_cost).
    FloorCost,
    /// Reading the table as coordinates.
    Coordinates,
    /// Reading the table as distances.
    Distances,
}

/// How an interface words the hints about one table.
#[derive(Debug, Clone, Copy)]
pub struct Wording {
    /// What the interface calls the table, such as `flows`.
    pub table: &'static str,
    /// Words a hint about the table of that name.
    pub word: fn(Hint, &'static str) -> String,
}

impl Hint {
    /// The Rust call that follows the hint. This is the default wording.
    pub(super) fn into_rust(self) -> String {
        match self {
            Self::DecimalMark(mark) => format!("Source::decimal_mark(DecimalMark::{mark:?})"),
            Self::Totals(action) => format!("Source::totals(Totals::{action:?})"),
            Self::Shape(shape) => format!("Source::shape(Shape::{shape:?})"),
            Self::Columns(roles) => {
                let calls =
                    roles.iter().map(|(role, column)| format!("column({role:?}, {column:?})"));
                format!("Source::{}", Vec::from_iter(calls).join("."))
            }
            Self::Header(is_header) => format!("Source::header({is_header})"),
            Self::LetterCase(case) => format!("Source::letter_case(LetterCase::{case:?})"),
            Self::Closeness => "Source::closeness(Closeness::default())".to_owned(),
            Self::Encoding => "Source::encoding(\"windows-1250\")".to_owned(),
            Self::UnitCosts => "Flows::unit_costs".to_owned(),
            Self::FloorCost => "Source::floor_cost".to_owned(),
            Self::Coordinates => "Locations::read_coordinates".to_owned(),
            Self::Distances => "Locations::read_distances".to_owned(),
        }
    }
}
