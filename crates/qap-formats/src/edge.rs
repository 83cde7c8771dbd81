//! A number between two names, which is what both tables and graph files give.

/// A weight from one name to another, which are given by their indices.
///
/// A dense table has tens of millions of these, so the indices are stored in 32 bits. That is
/// enough, because there are at most [`MAX_SPARSE_SIZE`](qap_core::MAX_SPARSE_SIZE) names.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Edge {
    from: u32,
    to: u32,
    /// The flow, the distance or the cost.
    pub weight: f64,
}

impl Edge {
    /// The edge between two indices.
    #[inline]
    pub fn new(from: usize, to: usize, weight: f64) -> Self {
        Self { from: from as u32, to: to as u32, weight }
    }

    /// The index of the name that sends, or of the row.
    #[inline]
    pub fn from(&self) -> usize {
        self.from as usize
    }

    /// The index of the name that receives, or of the column.
    #[inline]
    pub fn to(&self) -> usize {
        self.to as usize
    }

    /// The edge as `(from, to, weight)`, which is how a matrix takes its entries.
    #[inline]
    pub fn triple(&self) -> (usize, usize, f64) {
        (self.from(), self.to(), self.weight)
    }

    /// The edge in the opposite direction. A loop has none.
    pub(crate) fn reversed(&self) -> Option<Self> {
        (self.from != self.to).then_some(Self { from: self.to, to: self.from, ..*self })
    }
}
