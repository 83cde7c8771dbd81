//! Grids, tori and scattered points.

use std::array;

use super::{Space, Split, split_by};

/// Three coordinates, padded to the width of a vector.
type Spot = [f32; 4];

pub(crate) struct Points<const IS_EUCLIDEAN: bool> {
    spots: Vec<Spot>,
    periods: Spot,
}

impl<const IS_EUCLIDEAN: bool> Points<IS_EUCLIDEAN> {
    /// Measures from `origin`, so that the seam of a torus lies far from it.
    pub fn new(points: &[[f64; 3]], periods: [f64; 3], scale: f64, origin: usize) -> Self {
        let padded =
            |values: [f64; 3]| [values[0], values[1], values[2], 0.0].map(|it| (it * scale) as f32);
        let spot = |point: &[f64; 3]| {
            padded(array::from_fn(|axis| match point[axis] - points[origin][axis] {
                step if step >= periods[axis] / 2.0 => step - periods[axis],
                step if step < -periods[axis] / 2.0 => step + periods[axis],
                step => step,
            }))
        };
        Self { spots: points.iter().map(spot).collect(), periods: padded(periods) }
    }

    #[inline(always)]
    fn steps(&self, from: Spot, to: Spot) -> Spot {
        array::from_fn(|axis| {
            let direct = (from[axis] - to[axis]).abs();
            let round = self.periods[axis] - direct;
            if direct < round { direct } else { round }
        })
    }
}

#[inline(always)]
fn total([x, y, z, padding]: Spot) -> f32 {
    (x + z) + (y + padding)
}

impl<const IS_EUCLIDEAN: bool> Space for Points<IS_EUCLIDEAN> {
    type Spot = Spot;

    #[inline(always)]
    fn distance(&self, from: Spot, to: Spot) -> f32 {
        let steps = self.steps(from, to);
        if IS_EUCLIDEAN { total(steps.map(|step| step * step)).sqrt() } else { total(steps) }
    }

    fn centre(&self, locations: &[u32]) -> Spot {
        let add = |sum: [f64; 4], &it: &u32| {
            array::from_fn(|axis| sum[axis] + f64::from(self.spots[it as usize][axis]))
        };
        locations.iter().fold([0.0; 4], add).map(|sum| (sum / locations.len() as f64) as f32)
    }

    fn split(&self, locations: &mut [u32]) -> Split {
        let (mut low, mut high) = ([f32::MAX; 4], [f32::MIN; 4]);
        for spot in locations.iter().map(|&it| self.spots[it as usize]) {
            low = array::from_fn(|axis| low[axis].min(spot[axis]));
            high = array::from_fn(|axis| high[axis].max(spot[axis]));
        }
        let span = |axis: &usize| high[*axis] - low[*axis];
        let longest = (0..3).max_by(|a, b| span(a).total_cmp(&span(b))).unwrap_or(0);
        split_by(locations, |it| self.spots[it as usize][longest])
    }

    #[inline(always)]
    fn shift(&self, links: impl Iterator<Item = (Spot, f32)>, from: Spot, to: Spot) -> f32 {
        // Each axis keeps a sum of its own, so that a link takes a few vector instructions.
        let mut sums = [0.0; 4];
        for (end, weight) in links {
            if IS_EUCLIDEAN {
                sums[0] += weight * (self.distance(to, end) - self.distance(from, end));
            } else {
                let (after, before) = (self.steps(to, end), self.steps(from, end));
                (0..4).for_each(|axis| sums[axis] += weight * (after[axis] - before[axis]));
            }
        }
        sums.iter().sum()
    }
}
