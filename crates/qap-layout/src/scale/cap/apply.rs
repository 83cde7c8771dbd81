//! Writing out the capped tables.

use std::sync::Arc;

use super::level::{Level, short_decimal_above};
use super::spread::Spread;
use super::{Caps, Reach};
use crate::scale::decimal::{Decimal, Short};
use crate::scale::{Pairs, ScaledBuilder};

/// A problem's numbers after a change, and what the change has left out of them.
pub(in crate::scale) struct Altered {
    pub numbers: Arc<ScaledBuilder>,
    /// What must be added to every cost.
    pub constant: Decimal,
    /// Whether some new entry is only the float nearest to what it should be.
    pub is_rounded: bool,
}

impl Altered {
    /// The float for a new entry.
    pub fn entry(is_rounded: &mut bool, exact: Decimal) -> f64 {
        let value = exact.to_f64();
        *is_rounded |= Short::of(value).is_none() || (Decimal::of(value) - exact).sign().is_ne();
        value
    }
}

impl Caps<'_> {
    /// The numbers under the cap, and the price of a move.
    pub fn apply(&self, level: Level) -> (Altered, f64) {
        let level = level.value();
        let (mut constant, mut is_rounded) = (Decimal::default(), false);
        let numbers = ScaledBuilder {
            flows: self.capped_flows(level, &mut constant),
            distances: self.capped_distances(level),
            costs: self.capped_costs(level, &mut constant, &mut is_rounded),
            ..ScaledBuilder::clone(&self.numbers)
        };
        let constant = constant * Decimal::of(self.sign);
        let price = self.moving.map_or(0.0, |moving| moving.price.min(level));
        (Altered { numbers: numbers.into(), constant, is_rounded }, price)
    }

    fn capped_flows(&self, level: f64, constant: &mut Decimal) -> Pairs {
        let limits = [&self.between, &self.within].map(|spread| spread.limits(level));
        self.numbers.flows.map(|from, to, flow| {
            let flow = self.sign * flow;
            let (capped, least_distance) = match self.reach_of(from, to) {
                Reach::Free(spread) => {
                    (limits[usize::from(from == to)].capped_flow(flow), spread.best_distance(flow))
                }
                Reach::Fixed(distance) => (0.0, distance),
            };
            if capped != flow {
                *constant +=
                    (Decimal::of(flow) - Decimal::of(capped)) * Decimal::of(least_distance);
            }
            self.sign * capped
        })
    }

    fn capped_distances(&self, level: f64) -> Pairs {
        let [between, within] = [&self.between, &self.within].map(|spread| spread.limits(level));
        Spread::map_distances(&self.numbers.distances, |is_diagonal, distance| {
            let for_pairs = (self.between.has_flows()
                && (!is_diagonal || self.between.has_diagonal))
                .then(|| between.capped_distance(distance));
            let for_own =
                (self.within.has_flows() && is_diagonal).then(|| within.capped_distance(distance));
            match (for_pairs, for_own) {
                (None, None) => 0.0,
                (Some(capped), None) | (None, Some(capped)) => capped,
                // Both kinds of flow meet it, so it is lowered only as far as both allow.
                (Some(first), Some(second)) if first.abs() > second.abs() => first,
                (Some(_), Some(second)) => second,
            }
        })
    }

    fn capped_costs(
        &self,
        level: f64,
        constant: &mut Decimal,
        is_rounded: &mut bool,
    ) -> Option<Pairs> {
        // A row whose least cost is 2K or more from zero is shifted. If that cost is a reward, it
        // becomes −K, so that the row's zeros are capped to zero and a sparse table stays sparse.
        let new_least = |least: f64| {
            (least.abs() >= 2.0 * level).then_some(if least < 0.0 { -level } else { 0.0 })
        };
        for &least in &self.least_costs {
            if let Some(new_least) = new_least(least) {
                *constant += Decimal::of(least) - Decimal::of(new_least);
            }
        }
        // The other rows have a least cost below 2K, so a cost of 3K is at least K above it.
        let largest = short_decimal_above(3.0 * level);
        Some(self.numbers.costs.as_ref()?.map(|facility, location, cost| {
            let (cost, least) = (self.sign * cost, self.least_costs[facility]);
            let capped = match new_least(least) {
                _ if !self.allows(facility, location) => 0.0,
                None => cost.min(largest),
                Some(new_least) => {
                    let excess = Decimal::of(cost) - Decimal::of(least);
                    match (excess.clone() - Decimal::of(level)).sign().is_ge() {
                        true => new_least + level,
                        false => Altered::entry(is_rounded, excess + Decimal::of(new_least)),
                    }
                }
            };
            self.sign * capped
        }))
    }
}
