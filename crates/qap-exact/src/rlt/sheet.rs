//! Rows of floats, laid out for vectors that run along them.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

pub(super) const WIDTH: usize = 16;

/// The floats of one vector.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Line(pub [f32; WIDTH]);

impl Line {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::from_slice(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vector: f32x16<S>) {
        vector.store_slice(&mut self.0);
    }
}

/// A table in chunks of [`WIDTH`] columns. All rows of one chunk lie together.
#[derive(Clone)]
pub(crate) struct Sheet {
    rows: usize,
    pub(super) lines: Vec<Line>,
}

impl Sheet {
    pub(super) fn new(rows: usize, columns: usize, value: f32) -> Self {
        Self { rows, lines: vec![Line([value; WIDTH]); rows * columns.div_ceil(WIDTH)] }
    }

    /// The columns after the last hold `padding`.
    #[inline(always)]
    pub(super) fn from_fn(
        rows: usize,
        columns: usize,
        padding: f32,
        value: impl Fn(usize, usize) -> f32,
    ) -> Self {
        let mut sheet = Self::new(rows, columns, padding);
        (0..rows).for_each(|row| {
            (0..columns).for_each(|column| sheet[(row, column)] = value(row, column))
        });
        sheet
    }

    /// Some of its rows, without one of its `columns + 1` columns.
    #[inline(always)]
    pub(super) fn without_column<S: Simd>(
        &self,
        simd: S,
        rows: &[usize],
        columns: usize,
        dropped: usize,
        padding: f32,
    ) -> Self {
        let mut lines = Vec::with_capacity(rows.len() * columns.div_ceil(WIDTH));
        for chunk in 0..columns.div_ceil(WIDTH) {
            let numbers =
                Line(std::array::from_fn(|lane| (chunk * WIDTH + lane) as f32)).load(simd);
            let is_before = numbers.simd_lt(dropped as f32);
            for &row in rows {
                let own = self.lines[chunk * self.rows + row].load(simd);
                let next = match self.lines.get((chunk + 1) * self.rows + row) {
                    Some(next) => next.load(simd),
                    None => f32x16::splat(simd, padding),
                };
                lines.push(Line(is_before.select(own, own.slide::<1>(next)).into()));
            }
        }
        Self { rows: rows.len(), lines }
    }

    /// So many rows of a chunk, from the first.
    #[inline(always)]
    pub(super) fn block(&self, chunk: usize, first: usize, count: usize) -> &[Line] {
        &self.lines[chunk * self.rows + first..][..count]
    }

    #[inline(always)]
    pub(super) fn block_mut(&mut self, chunk: usize, first: usize, count: usize) -> &mut [Line] {
        &mut self.lines[chunk * self.rows + first..][..count]
    }

    #[inline(always)]
    pub(super) fn line(&mut self, chunk: usize, row: usize) -> &mut Line {
        &mut self.lines[chunk * self.rows + row]
    }
}

/// Turns up to [`WIDTH`] rows into as many columns.
#[inline(always)]
pub(super) fn transpose<S: Simd>(simd: S, from: &[Line], to: &mut [Line]) {
    let mut vectors = [f32x16::splat(simd, 0.0); WIDTH];
    for (vector, line) in vectors.iter_mut().zip(from) {
        *vector = line.load(simd);
    }
    for _ in 0..WIDTH.ilog2() {
        let old = vectors;
        for row in 0..WIDTH / 2 {
            (vectors[2 * row], vectors[2 * row + 1]) = old[row].interleave(old[row + WIDTH / 2]);
        }
    }
    for (line, vector) in to.iter_mut().zip(vectors) {
        line.store(vector);
    }
}

impl std::ops::Index<(usize, usize)> for Sheet {
    type Output = f32;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &f32 {
        &self.lines[column / WIDTH * self.rows + row].0[column % WIDTH]
    }
}

impl std::ops::IndexMut<(usize, usize)> for Sheet {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f32 {
        &mut self.line(column / WIDTH, row).0[column % WIDTH]
    }
}
