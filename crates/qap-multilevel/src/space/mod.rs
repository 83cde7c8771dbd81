//! The kinds of distances, each in the form that is fastest to work with.

mod points;
mod table;
mod tree;

pub(crate) use points::Points;
pub(crate) use table::Table;
pub(crate) use tree::Tree;

/// Distances in single precision, the same both ways. They rank choices; an answer is priced exactly.
pub(crate) trait Space: Sync {
    /// A location, or the middle of several.
    type Spot: Copy + Send + Sync;

    fn distance(&self, from: Self::Spot, to: Self::Spot) -> f32;

    fn centre(&self, locations: &[u32]) -> Self::Spot;

    /// Orders two or more locations so that each side of a cut is compact.
    fn split(&self, locations: &mut [u32]) -> Split;

    /// What moving a vertex adds to the cost of its links, each given by its far end and its weight.
    #[inline(always)]
    fn shift(
        &self,
        links: impl Iterator<Item = (Self::Spot, f32)>,
        from: Self::Spot,
        to: Self::Spot,
    ) -> f32 {
        let mut sum = 0.0;
        for (end, weight) in links {
            sum += weight * (self.distance(to, end) - self.distance(from, end));
        }
        sum
    }
}

pub(crate) struct Split {
    /// The locations before the cut.
    pub at: usize,
    /// Whether it runs between groups that are all equally far apart, as the branches of a tree are.
    pub is_nested: bool,
}

/// Sorts the locations by a key, and cuts where a wide gap lies near the middle.
fn split_by(locations: &mut [u32], key: impl Fn(u32) -> f32) -> Split {
    locations.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    let count = locations.len();
    let merit = |at: usize| {
        let balance = at.min(count - at) as f32;
        (key(locations[at]) - key(locations[at - 1]), balance)
    };
    let weighed = |(gap, balance): (f32, f32)| (gap * balance * balance, balance);
    let best =
        (1..count).map(|at| (weighed(merit(at)), at)).reduce(|a, b| if b.0 > a.0 { b } else { a });
    Split { at: best.map_or(1, |best| best.1), is_nested: false }
}
