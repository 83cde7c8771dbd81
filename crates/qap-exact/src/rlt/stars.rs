//! The stars of one facility, with one location to a lane.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::SHUT;
use super::sheet::{Line, WIDTH};

pub(super) struct Stars {
    /// A row for each other facility, and a column for each location: what the pair leaves for this star.
    pub pairs: Vec<Line>,
    columns: usize,
    /// The least and the second least of each row, less the columns' duals.
    minima: Vec<[Line; 2]>,
    /// How much of the rows each column draws.
    crowds: Vec<Line>,
}

#[inline(always)]
fn keep_two<S: Simd>([least, second]: [f32x16<S>; 2], new: f32x16<S>) -> [f32x16<S>; 2] {
    [least.min(new), second.min(least.max(new))]
}

/// A column has no dual in the `own` lane, whose star stands on it, and none above 0 if it may stay vacant.
#[inline(always)]
fn valid<S: Simd>(simd: S, duals: f32x16<S>, own: f32, has_vacancies: bool) -> f32x16<S> {
    let lanes = Line(std::array::from_fn(|lane| lane as f32)).load(simd);
    let duals = lanes.simd_eq(own).select(f32x16::splat(simd, 0.0), duals);
    if has_vacancies { duals.min(0.0) } else { duals }
}

impl Stars {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self {
            pairs: vec![Line::default(); (rows - 1) * columns],
            columns,
            minima: vec![[Line::default(); 2]; rows - 1],
            crowds: vec![Line::default(); columns],
        }
    }

    fn has_vacancies(&self) -> bool {
        self.minima.len() + 1 < self.columns
    }

    /// Sets each column's dual halfway between the two best bids for it, but moves it by at most `span`.
    /// The lanes are the locations from `first` on. Any duals would be valid.
    #[inline(always)]
    pub fn bid<S: Simd>(&mut self, simd: S, v: &mut [Line], first: usize, span: f32) {
        let (columns, shut) = (self.columns, f32x16::splat(simd, SHUT));
        for (pairs, minima) in self.pairs.chunks_exact(columns).zip(&mut self.minima) {
            let mut two = [shut; 2];
            for (pair, v) in pairs.iter().zip(&*v) {
                two = keep_two(two, pair.load(simd) - v.load(simd));
            }
            minima[0].store(two[0]);
            minima[1].store(two[1]);
        }
        // Where locations are spare, vacancies bid 0 for each.
        let has_vacancies = self.has_vacancies();
        for (l, line) in v.iter_mut().enumerate() {
            let v = line.load(simd);
            let mut two = [if has_vacancies { -v } else { shut }; 2];
            for (k, [least, second]) in self.minima.iter().enumerate() {
                let (reduced, least) =
                    (self.pairs[k * columns + l].load(simd) - v, least.load(simd));
                two = keep_two(
                    two,
                    reduced - reduced.simd_le(least).select(second.load(simd), least),
                );
            }
            let raised = v + (two[0].min(span).max(-span) + two[1].min(span).max(-span)) * 0.5;
            line.store(valid(simd, raised, l as f32 - first as f32, has_vacancies));
        }
    }

    /// Lowers the duals of the columns that the rows crowd into, and raises the others', by up to twice `blur`. A row
    /// spreads itself over the columns within about `blur` of its least. Bids alone would stall where many tie.
    #[inline(always)]
    pub fn balance<S: Simd>(&mut self, simd: S, v: &mut [Line], first: usize, blur: f32) {
        let [zero, one] = [0.0, 1.0].map(|it| f32x16::splat(simd, it));
        let weight = |excess: f32x16<S>| {
            let near = (one - excess * (0.25 / blur)).max(zero);
            (near * near) * (near * near)
        };
        self.crowds.fill(Line::default());
        for pairs in self.pairs.chunks_exact(self.columns) {
            let (mut least, mut total) = (f32x16::splat(simd, SHUT), zero);
            for (pair, v) in pairs.iter().zip(&*v) {
                least = least.min(pair.load(simd) - v.load(simd));
            }
            for (pair, v) in pairs.iter().zip(&*v) {
                total += weight(pair.load(simd) - v.load(simd) - least);
            }
            let share = one / total.max(one);
            for ((pair, v), crowd) in pairs.iter().zip(&*v).zip(&mut self.crowds) {
                crowd.store(
                    crowd.load(simd) + weight(pair.load(simd) - v.load(simd) - least) * share,
                );
            }
        }
        for (l, (line, crowd)) in v.iter_mut().zip(&self.crowds).enumerate() {
            let crowd = crowd.load(simd);
            let moved = line.load(simd) + (one - crowd) / (one + crowd) * (2.0 * blur);
            line.store(valid(simd, moved, l as f32 - first as f32, self.has_vacancies()));
        }
    }

    /// Raises each row's dual as far as the columns' allow. `u` has an unused row for the facility itself.
    /// Returns the sum of all duals, and that of their sizes.
    #[inline(always)]
    pub fn settle<S: Simd>(
        &self,
        simd: S,
        u: &mut [Line],
        own: usize,
        v: &[Line],
    ) -> [f32x16<S>; 2] {
        let [mut sum, mut size] = [f32x16::splat(simd, 0.0); 2];
        for v in v {
            (sum, size) = (sum + v.load(simd), size + v.load(simd).abs());
        }
        for (k, pairs) in self.pairs.chunks_exact(self.columns).enumerate() {
            let mut least = f32x16::splat(simd, SHUT);
            for (pair, v) in pairs.iter().zip(v) {
                least = least.min(pair.load(simd) - v.load(simd));
            }
            u[k + usize::from(k >= own)].store(least);
            (sum, size) = (sum + least, size + least.abs());
        }
        u[own] = Line([0.0; WIDTH]);
        [sum, size]
    }
}
