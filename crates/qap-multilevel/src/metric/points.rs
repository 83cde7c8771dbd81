//! Locations that are points in up to three dimensions: grids, tori and scattered points.

use std::array;

use super::{Metric, Split, split_by_coordinate};

/// Three coordinates and a zero, which together fill one SIMD register.
type Point = [f32; 4];

/// Euclidean or Manhattan distances.
pub(crate) struct PointMetric {
    points: Vec<Point>,
    /// The length at which each axis wraps round, or infinity if it does not.
    periods: Point,
    is_euclidean: bool,
}

impl PointMetric {
    /// Multiplies the coordinates by `scale`, and measures them from the location `origin`.
    ///
    /// On a torus, the coordinates then wrap round half a period away from `origin`. A small window
    /// of locations near it so has contiguous coordinates, which centroids and splits rely on.
    pub fn new(
        points: &[[f64; 3]],
        periods: [f64; 3],
        scale: f64,
        origin: usize,
        is_euclidean: bool,
    ) -> Self {
        let scaled = |[x, y, z]: [f64; 3]| [x, y, z, 0.0].map(|value| (value * scale) as f32);
        let relative = |point: &[f64; 3]| {
            array::from_fn(|axis| wrapped(point[axis] - points[origin][axis], periods[axis]))
        };
        let points = points.iter().map(|point| scaled(relative(point))).collect();
        Self { points, periods: scaled(periods), is_euclidean }
    }

    /// The distance along each axis, the shorter way round.
    #[inline(always)]
    fn axis_distances(&self, from: Point, to: Point) -> Point {
        array::from_fn(|axis| {
            let direct = (from[axis] - to[axis]).abs();
            let other_way = self.periods[axis] - direct;
            if direct < other_way { direct } else { other_way }
        })
    }

    #[inline(always)]
    fn euclidean(&self, from: Point, to: Point) -> f32 {
        sum_of_components(self.axis_distances(from, to).map(|length| length * length)).sqrt()
    }
}

/// Brings a difference of two coordinates within half a period of 0.
fn wrapped(difference: f64, period: f64) -> f64 {
    if difference >= period / 2.0 {
        difference - period
    } else if difference < -period / 2.0 {
        difference + period
    } else {
        difference
    }
}

/// Adds the components in the order in which SIMD instructions would.
#[inline(always)]
fn sum_of_components([x, y, z, padding]: Point) -> f32 {
    (x + z) + (y + padding)
}

impl Metric for PointMetric {
    type Position = Point;

    #[inline(always)]
    fn distance(&self, from: Point, to: Point) -> f32 {
        if self.is_euclidean {
            self.euclidean(from, to)
        } else {
            sum_of_components(self.axis_distances(from, to))
        }
    }

    /// The mean of the points.
    fn centroid(&self, locations: &[u32]) -> Point {
        let mut sums = [0.0; 4];
        for &location in locations {
            for (sum, coordinate) in sums.iter_mut().zip(self.points[location as usize]) {
                *sum += f64::from(coordinate);
            }
        }
        sums.map(|sum| (sum / locations.len() as f64) as f32)
    }

    /// Splits across the longest side of the points' bounding box.
    fn split(&self, locations: &mut [u32]) -> Split {
        let mut low = [f32::MAX; 4];
        let mut high = [f32::MIN; 4];
        for &location in locations.iter() {
            let point = self.points[location as usize];
            low = array::from_fn(|axis| low[axis].min(point[axis]));
            high = array::from_fn(|axis| high[axis].max(point[axis]));
        }
        let extent = |axis: usize| high[axis] - low[axis];
        let longest_axis = (0..3).max_by(|&a, &b| extent(a).total_cmp(&extent(b))).unwrap_or(0);
        split_by_coordinate(locations, &|location| self.points[location as usize][longest_axis])
    }

    #[inline(always)]
    fn move_delta(
        &self,
        neighbours: impl Iterator<Item = (Point, f32)>,
        from: Point,
        to: Point,
    ) -> f32 {
        if self.is_euclidean {
            let change =
                |neighbour| self.euclidean(to, neighbour) - self.euclidean(from, neighbour);
            return neighbours
                .fold(0.0, |sum, (neighbour, weight)| sum + weight * change(neighbour));
        }
        // Manhattan distances keep one sum for each axis, so that an edge takes only a few SIMD
        // instructions and the axes are added once, at the end.
        let mut sums = [0.0; 4];
        for (neighbour, weight) in neighbours {
            let after = self.axis_distances(to, neighbour);
            let before = self.axis_distances(from, neighbour);
            (0..4).for_each(|axis| sums[axis] += weight * (after[axis] - before[axis]));
        }
        sums.iter().sum()
    }
}
