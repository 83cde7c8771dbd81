//! Turning a few rows of a matrix into columns, so that a vector can take one entry from each.

use fearless_simd::prelude::*;

use super::lanes::{Aligned, Lane, Line};
use super::matrices::Rows;

/// Room for one vector's worth of rows, with a line for each column.
pub(crate) struct Transposed<T> {
    columns: Aligned<T>,
    spare: Aligned<T>,
}

impl<T: Lane> Transposed<T> {
    /// For rows of `width` lines.
    pub fn new(width: usize) -> Self {
        let square = T::COUNT * T::COUNT;
        Self { columns: Aligned::zeros(width * square), spare: Aligned::zeros(square) }
    }

    /// Lane `k` of line `c` is the entry in row `chosen[k]` and column `c`. The columns of the first
    /// `skipped` lines of a row are left out, and lanes beyond `chosen` mean nothing.
    #[inline(always)]
    pub fn of<S: Simd>(
        &mut self,
        simd: S,
        rows: &Rows<T>,
        chosen: &[usize],
        skipped: usize,
    ) -> &[Line] {
        let (half, rounds) = (T::COUNT / 2, T::COUNT.ilog2());
        let squares = self.columns.lines.chunks_exact_mut(T::COUNT);
        for (line, square) in squares.enumerate().skip(skipped) {
            let spare = &mut self.spare.lines[..T::COUNT];
            let (mut from, mut to) =
                if rounds % 2 == 0 { (square, spare) } else { (spare, square) };
            from.iter_mut().zip(chosen).for_each(|(out, &row)| *out = rows.lines(row)[line]);
            // A perfect shuffle rotates the bits of an entry's place, so these exchange its row and column.
            for _ in 0..rounds {
                for k in 0..half {
                    let (low, high) =
                        T::read(simd, &from[k]).interleave(T::read(simd, &from[k + half]));
                    T::write(low, &mut to[2 * k]);
                    T::write(high, &mut to[2 * k + 1]);
                }
                (from, to) = (to, from);
            }
        }
        &self.columns.lines
    }
}
