//! Storing many cells compactly.
//!
//! A dense table has tens of millions of cells. So their texts share one string, and a cell costs
//! nine bytes beyond its text.

use std::fmt::{Display, Write};

use super::readings::kind_of_plain_number;
use super::{Cell, Kind};
use crate::names::tidy;

/// A sequence of cells.
#[derive(Debug, Clone, Default)]
pub(crate) struct CellList {
    /// The texts of all cells, one after the other.
    text: String,
    /// Where each cell's text ends. It starts where that of the cell before ends.
    ends: Vec<usize>,
    kinds: Vec<Kind>,
}

impl CellList {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Cell<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        Cell { text: &self.text[start..self.ends[index]], kind: self.kinds[index] }
    }

    /// The kind of each cell. Looking through these is much faster than through the cells.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Whether any cell is a number that has or may have a decimal mark.
    pub fn has_decimal_marks(&self) -> bool {
        self.kinds.iter().any(|kind| matches!(kind, Kind::PointDecimal | Kind::Formatted))
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell<'_>) {
        self.text.push_str(cell.text);
        self.ends.push(self.text.len());
        self.kinds.push(cell.kind);
    }

    /// Adds a cell of a text file, which is tidied and may be a number.
    #[inline(always)]
    pub fn push_text(&mut self, text: &str) {
        match kind_of_plain_number(text) {
            Some(kind) => self.push(Cell { text, kind }),
            None => self.push_other_text(text),
        }
    }

    fn push_other_text(&mut self, text: &str) {
        self.push(Cell::of(&tidy(text)));
    }

    /// Adds a number that a program has given as one.
    pub fn push_number(&mut self, number: impl Display) {
        write!(self.text, "{number}").expect("a string takes any text");
        self.ends.push(self.text.len());
        self.kinds.push(Kind::Typed);
    }
}
