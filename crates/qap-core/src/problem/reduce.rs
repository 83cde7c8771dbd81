//! Taking pins, forbidden placements, spare locations, diagonals and maximising out of an instance.

use super::normalise::Reduced;
use crate::{Instance, Matrix};

/// The map between an instance and its square problem without constraints.
pub(super) struct Reduction<'a> {
    pub instance: &'a Instance,
    /// The facilities that are not pinned. Higher indices stand for facilities without flow.
    facilities: Vec<usize>,
    /// The locations that no facility is pinned to.
    locations: Vec<usize>,
    pins: Vec<(usize, usize)>,
}

impl<'a> Reduction<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let pins: Vec<(usize, usize)> =
            instance.pins.iter().enumerate().filter_map(|(f, pin)| Some((f, (*pin)?))).collect();
        let mut is_taken = vec![false; instance.locations()];
        pins.iter().for_each(|&(_, location)| is_taken[location] = true);
        let facilities =
            (0..instance.facilities()).filter(|&f| instance.pins[f].is_none()).collect();
        let locations = (0..instance.locations()).filter(|&l| !is_taken[l]).collect();
        Self { instance, facilities, locations, pins }
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.locations.len()
    }

    #[inline]
    pub fn signed(&self, cost: i64) -> i64 {
        if self.instance.maximize { cost.saturating_neg() } else { cost }
    }

    /// More than the difference between any two valid costs.
    fn penalty(&self) -> i64 {
        2 * self.instance.cost_bound + 1
    }

    #[inline]
    pub fn is_feasible_cost(&self, cost: i64) -> bool {
        cost <= self.instance.cost_bound
    }

    #[inline]
    pub fn flow(&self, from: usize, to: usize) -> i64 {
        match (self.facilities.get(from), self.facilities.get(to)) {
            (Some(&i), Some(&j)) if i != j => self.signed(self.instance.flows[(i, j)]),
            _ => 0,
        }
    }

    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> i64 {
        let (from, to) = (self.locations[from], self.locations[to]);
        if from == to { 0 } else { self.instance.distances[(from, to)] }
    }

    pub fn placement_cost(&self, facility: usize, location: usize) -> i64 {
        let Some(&i) = self.facilities.get(facility) else { return 0 };
        let l = self.locations[location];
        let Instance { flows, distances, linear, .. } = self.instance;
        let with_pinned = |&(j, m): &(usize, usize)| {
            flows[(i, j)] * distances[(l, m)] + flows[(j, i)] * distances[(m, l)]
        };
        let cost = flows[(i, i)] * distances[(l, l)]
            + linear.as_ref().map_or(0, |linear| linear[(i, l)])
            + self.pins.iter().map(with_pinned).sum::<i64>();
        self.signed(cost) + if self.instance.allows(i, l) { 0 } else { self.penalty() }
    }

    pub fn matrices(&self) -> Reduced {
        let (n, instance) = (self.size(), self.instance);
        let has_linear = instance.linear.is_some()
            || !self.pins.is_empty()
            || instance.forbidden.iter().any(|locations| !locations.is_empty())
            || [&instance.flows, &instance.distances]
                .iter()
                .all(|matrix| (0..matrix.rows()).any(|i| matrix[(i, i)] != 0));
        // Copying is several times faster, which counts at thousands of facilities.
        let [flows, distances] = if instance.is_plain() {
            [&instance.flows, &instance.distances].map(|matrix| {
                let mut copy = matrix.clone();
                (0..n).for_each(|i| copy[(i, i)] = 0);
                copy
            })
        } else {
            [Self::flow, Self::distance]
                .map(|entry| Matrix::from_fn(n, n, |i, j| entry(self, i, j)))
        };
        Reduced {
            flows,
            distances,
            linear: has_linear.then(|| Matrix::from_fn(n, n, |i, l| self.placement_cost(i, l))),
        }
    }

    /// The cost to minimise, penalties included, from the instance's own matrices.
    pub fn cost(&self, permutation: &[usize]) -> i64 {
        let full = self.expand(permutation);
        let broken = full.iter().enumerate().filter(|&(f, &l)| !self.instance.allows(f, l)).count();
        let cost = self.instance.cost(&full).expect("an expanded permutation is valid");
        self.signed(cost) + broken as i64 * self.penalty()
    }

    pub fn expand(&self, permutation: &[usize]) -> Vec<usize> {
        let mut full = vec![0; self.instance.facilities()];
        for &(facility, location) in &self.pins {
            full[facility] = location;
        }
        for (&facility, &location) in self.facilities.iter().zip(permutation) {
            full[facility] = self.locations[location];
        }
        full
    }

    /// Facilities that stand where another is pinned, and those without flow, take what is left.
    pub fn reduce(&self, full: &[usize]) -> Vec<usize> {
        let kept: Vec<Option<usize>> = (0..self.size())
            .map(|i| self.locations.binary_search(&full[*self.facilities.get(i)?]).ok())
            .collect();
        let mut is_taken = vec![false; self.size()];
        kept.iter().flatten().for_each(|&location| is_taken[location] = true);
        let mut vacant = (0..self.size()).filter(|&location| !is_taken[location]);
        kept.iter().filter_map(|location| location.or_else(|| vacant.next())).collect()
    }
}
