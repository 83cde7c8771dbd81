//! The three neighbourhoods, as numbered lists of moves.

use serde::{Deserialize, Serialize};

use crate::moves::{Exchange, Move};

/// A kind of change to a permutation, read as a string.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Neighbourhood {
    /// Taking an entry out and putting it back elsewhere: `n(n − 1)` moves.
    Insertion,
    /// Exchanging two entries: `n(n − 1)/2` moves.
    Swap,
    /// Reordering three consecutive entries: `5(n − 2)` moves.
    #[serde(rename = "3-permute")]
    ThreePermute,
}

impl Neighbourhood {
    /// The number of moves on a permutation of `n ≥ 2` entries.
    pub(crate) fn size(self, n: usize) -> usize {
        match self {
            Self::Insertion => n * (n - 1),
            Self::Swap => n * (n - 1) / 2,
            Self::ThreePermute => 5 * (n - 2),
        }
    }

    /// The move with this number, in the order in which a scan meets them.
    pub(crate) fn nth(self, n: usize, mut index: usize) -> Move {
        match self {
            Self::Insertion => {
                let (from, other) = (index / (n - 1), index % (n - 1));
                Move::Insert { from, to: other + usize::from(other >= from) }
            }
            Self::Swap => {
                let mut first = 0;
                while index >= n - 1 - first {
                    index -= n - 1 - first;
                    first += 1;
                }
                Move::Exchange(Exchange::Swap(first, first + 1 + index))
            }
            Self::ThreePermute => Move::Exchange(reorderings(index / 5)[index % 5]),
        }
    }
}

/// The other five orders of the three entries from `first` on, in lexicographic order.
#[inline]
pub(super) fn reorderings(first: usize) -> [Exchange; 5] {
    use Exchange::{Cycle, Swap};
    let (a, b, c) = (first, first + 1, first + 2);
    [Swap(b, c), Swap(a, b), Cycle(a, b, c), Cycle(a, c, b), Swap(a, c)]
}
