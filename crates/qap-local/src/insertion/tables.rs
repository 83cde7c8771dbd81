//! The constant matrices behind the prices of insertions.

use qap_core::Search;

use super::lane::Lane;

/// What decides the shape of the tables.
pub(super) struct Survey {
    symmetric_flows: bool,
    symmetric_distances: bool,
    /// Whether the delta of every swap does.
    pub fits_32_bits: bool,
    /// Whether the entries also fit half of such a lane, even when added to their transposes.
    has_short_entries: bool,
}

impl Survey {
    pub fn of(search: &mut Search<'_>) -> Option<Self> {
        let problem = search.problem();
        let flows = Extent::of(search, |i, j| problem.flow(i, j))?;
        let distances = Extent::of(search, |l, m| problem.distance(l, m))?;
        let placements = Extent::of(search, |i, l| problem.placement_cost(i, l))?;
        // A swap touches two rows and two columns of either matrix, and four placements.
        let product = (flows.cross * distances.entry).min(flows.entry * distances.cross);
        let fits_32_bits = 4.0 * (product + placements.entry) < f64::from(i32::MAX);
        let entry = flows.entry.max(distances.entry);
        Some(Self {
            symmetric_flows: flows.is_symmetric,
            symmetric_distances: distances.is_symmetric,
            fits_32_bits,
            has_short_entries: fits_32_bits && 2.0 * entry <= f64::from(i16::MAX),
        })
    }
}

struct Extent {
    /// The largest size of an entry.
    entry: f64,
    /// The largest sum of sizes over a row and its column.
    cross: f64,
    is_symmetric: bool,
}

impl Extent {
    fn of(search: &mut Search<'_>, matrix: impl Fn(usize, usize) -> i64) -> Option<Self> {
        let n = search.problem().size();
        let mut extent = Self { entry: 0.0, cross: 0.0, is_symmetric: true };
        for i in 0..n {
            (!search.should_stop()).then_some(())?;
            let mut cross = 0.0;
            for (there, back) in (0..n).map(|j| (matrix(i, j), matrix(j, i))) {
                extent.is_symmetric &= there == back;
                extent.entry = extent.entry.max((there as f64).abs());
                cross += (there as f64).abs() + (back as f64).abs();
            }
            extent.cross = extent.cross.max(cross);
        }
        Some(extent)
    }
}

/// Matrices are stored row by row, each row padded with zeros to `stride`.
pub(super) struct Tables<T> {
    pub size: usize,
    pub stride: usize,
    /// Whether a lane of a panel holds two rows of `H`: `r` and `r + n/2`.
    pub is_packed: bool,
    /// One if either matrix is symmetric, for then the other is added to its transpose. Otherwise
    /// two: the matrices, and their transposes.
    pub layers: Vec<Layer<T>>,
    /// The placement costs, a row for each location.
    pub placements: Vec<T>,
}

pub(super) struct Layer<T> {
    pub distances: Vec<T>,
    /// `H`, cut into panels that are one vector wide.
    pub panels: Vec<T>,
    /// `H[r][j] − H[r][j + 1]`, a row for each `j`.
    pub steps_by_hole: Vec<T>,
    /// The same for the transposed flows, a row for each `r`.
    pub steps_by_rank: Vec<T>,
}

impl<T: Lane> Tables<T> {
    pub fn new(search: &mut Search<'_>, survey: &Survey) -> Option<Self> {
        let problem = search.problem();
        let (size, stride) = (problem.size(), problem.size().next_multiple_of(T::COUNT));
        let is_packed = survey.has_short_entries;
        let flow = |i: usize, j: usize| problem.flow(i, j);
        let distance = |l: usize, m: usize| problem.distance(l, m);
        let layers = if survey.symmetric_flows {
            let both_ways = |l: usize, m: usize| distance(l, m).wrapping_add(distance(m, l));
            vec![Layer::new(search, is_packed, flow, both_ways)?]
        } else if survey.symmetric_distances {
            let both_ways = |i: usize, j: usize| flow(i, j).wrapping_add(flow(j, i));
            vec![Layer::new(search, is_packed, both_ways, distance)?]
        } else {
            vec![
                Layer::new(search, is_packed, flow, distance)?,
                Layer::new(search, is_packed, |i, j| flow(j, i), |l, m| distance(m, l))?,
            ]
        };
        let placements = fill(search, (size, size), stride, |l, i| problem.placement_cost(i, l))?;
        Some(Self { size, stride, is_packed, layers, placements })
    }

    #[inline(always)]
    pub fn row<'t>(&self, matrix: &'t [T], row: usize) -> &'t [T] {
        &matrix[row * self.stride..][..self.stride]
    }
}

impl<T: Lane> Layer<T> {
    fn new(
        search: &mut Search<'_>,
        is_packed: bool,
        flow: impl Fn(usize, usize) -> i64,
        distance: impl Fn(usize, usize) -> i64,
    ) -> Option<Self> {
        let n = search.problem().size();
        let place = |rank: usize, hole: usize| rank + usize::from(rank >= hole);
        let stride = n.next_multiple_of(T::COUNT);
        let h = |r: usize, j: usize| if r < n - 1 { flow(j, place(r, j)) } else { 0 };
        let height = if is_packed { n / 2 } else { n - 1 };
        let mut panels = Vec::with_capacity(height * stride);
        for first in (0..n).step_by(T::COUNT) {
            let entry = |r: usize, column: usize| {
                let j = first + column;
                if is_packed { T::halves(h(r, j), h(r + height, j)).into() } else { h(r, j) }
            };
            panels.extend(fill::<T>(search, (height, T::COUNT.min(n - first)), T::COUNT, entry)?);
        }
        Some(Self {
            distances: fill(search, (n, n), stride, distance)?,
            panels,
            steps_by_hole: fill(search, (n - 1, n - 1), stride, |j, r| {
                flow(j, place(r, j)).wrapping_sub(flow(j + 1, place(r, j + 1)))
            })?,
            steps_by_rank: fill(search, (n - 1, n - 1), stride, |r, j| {
                flow(place(r, j), j).wrapping_sub(flow(place(r, j + 1), j + 1))
            })?,
        })
    }
}

fn fill<T: Lane>(
    search: &mut Search<'_>,
    (rows, columns): (usize, usize),
    stride: usize,
    entry: impl Fn(usize, usize) -> i64,
) -> Option<Vec<T>> {
    let mut matrix = Vec::with_capacity(rows * stride);
    for row in 0..rows {
        if row % 64 == 0 && search.should_stop() {
            return None;
        }
        matrix.extend((0..columns).map(|column| T::wrap(entry(row, column))));
        matrix.resize((row + 1) * stride, T::default());
    }
    Some(matrix)
}
