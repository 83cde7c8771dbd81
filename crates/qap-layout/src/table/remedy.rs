//! What settles a table that can be read in two ways.

use super::{DecimalMark, Shape, Totals};

/// A choice that a message asks the user to make. A front door words it as one of its own options.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// As [`Source::decimal_mark`](crate::Source::decimal_mark).
    DecimalMark(DecimalMark),
    /// As [`Source::totals`](crate::Source::totals).
    Totals(Totals),
    /// As [`Source::shape`](crate::Source::shape).
    Shape(Shape),
    /// Reading the table as coordinates.
    Coordinates,
    /// Reading the table as distances.
    Distances,
}

impl Remedy {
    /// The call that makes the choice.
    pub(super) fn as_rust(self) -> String {
        match self {
            Self::DecimalMark(mark) => format!("Source::decimal_mark(DecimalMark::{mark:?})"),
            Self::Totals(action) => format!("Source::totals(Totals::{action:?})"),
            Self::Shape(shape) => format!("Source::shape(Shape::{shape:?})"),
            Self::Coordinates => "Locations::read_coordinates".to_owned(),
            Self::Distances => "Locations::read_distances".to_owned(),
        }
    }
}
