//! Capping the entries that no good layout can pay, such as a distance of 1e30 that means "never".
//!
//! Each term of a cost has a best case: a flow times the best distance for its sign, or a facility's least
//! placement cost. What a layout pays beyond all the best cases is its *excess*, a sum of terms that are
//! never negative. For a *level* K, each entry is lowered as far as paying it still adds K to the excess,
//! and what all layouts must pay of it goes into a constant. So no layout costs more than before, and
//! those with an excess below K cost exactly the same. If K is above the excess of some known layout, the
//! optima are therefore the same, and a bound for the capped problem holds for the user's.
//!
//! Signs are those of a problem to minimise, except in the tables and the constant that come out.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::decimal::{Decimal, Short};
use super::objective::MoveCost;
use super::spread::{Spread, apart_at_least, apart_at_most};
use super::{Pairs, SIZES, ScaledBuilder};

/// Entries are capped if they are larger than all the rest by this many powers of two.
const GAP: i32 = 10;
/// Without such a gap, those are capped that pass a known excess by this many powers of two.
const FAR: i32 = 20;

/// The level of a cap, as a power of two.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Level(i32);

impl Level {
    /// Whether going from the `other` cap to this one gains enough digits to be worth another search.
    pub fn is_finer_than(self, other: Option<Self>) -> bool {
        other.is_none_or(|other| self.0 + GAP <= other.0)
    }

    fn value(self) -> f64 {
        short_decimal_above(power_of_two(self.0))
    }
}

/// A problem's numbers after a change, and what the change has left out of them.
pub(super) struct Altered {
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

/// The best cases of a problem's terms, and the sizes of its entries.
pub(super) struct Caps<'a> {
    pub numbers: Arc<ScaledBuilder>,
    moving: Option<MoveCost<'a>>,
    /// 1 to minimise, and −1 to maximise.
    sign: f64,
    pins: Vec<Option<usize>>,
    forbidden: HashSet<(usize, usize)>,
    /// Whether each location has room beside the pinned facilities.
    has_room: Vec<bool>,
    /// The flows between two facilities, and the distances that they can meet.
    between: Spread,
    /// The flows from a facility to itself, and the diagonal of the distances.
    within: Spread,
    /// Each facility's least placement cost.
    least_costs: Vec<f64>,
    /// The binary exponent of the least excess that each entry adds if it is paid. An entry that
    /// makes no difference between layouts counts by its own size.
    sizes: BTreeSet<i32>,
}

impl<'a> Caps<'a> {
    pub fn new(numbers: Arc<ScaledBuilder>, moving: Option<MoveCost<'a>>) -> Self {
        let mut pins = vec![None; numbers.flows.size()];
        numbers.pins.iter().for_each(|&(facility, location)| pins[facility] = Some(location));
        let mut room =
            numbers.capacities.clone().unwrap_or_else(|| vec![1; numbers.distances.size()]);
        pins.iter().flatten().for_each(|&location| room[location] -= 1);
        let sign = if numbers.maximize { -1.0 } else { 1.0 };
        let mut between = Spread::between_locations(&numbers);
        let mut within = Spread::of_diagonal(&numbers.distances);
        for (from, to, flow) in numbers.flows.entries() {
            if pins[from].is_none() || pins[to].is_none() {
                if from == to { &mut within } else { &mut between }.add_flow(sign * flow);
            }
        }
        let mut caps = Self {
            forbidden: numbers.forbidden.iter().copied().collect(),
            has_room: room.into_iter().map(|room| room > 0).collect(),
            least_costs: vec![],
            sizes: BTreeSet::new(),
            numbers,
            moving,
            sign,
            pins,
            between,
            within,
        };
        caps.least_costs = caps.find_least_costs();
        caps.sizes = caps.find_sizes();
        caps
    }

    /// Whether any layout could be good enough to allow a cap.
    pub fn are_possible(&self) -> bool {
        self.level(0.0).is_some()
    }

    /// The level of a cap that leaves the layouts with up to this excess alone, if any entry is far
    /// above it. It lies above the ordinary entries, so that they keep guiding the search.
    pub fn level(&self, excess: f64) -> Option<Level> {
        let needed = exponent(2.0 * excess).max(*self.sizes.first()?);
        let mut top = needed;
        for &size in self.sizes.range(needed..=needed + FAR) {
            if size <= top + GAP {
                top = size;
            }
        }
        (*self.sizes.last()? > top + GAP).then_some(Level(top + 1))
    }

    /// The excess at which a cap becomes possible that is finer than the `current` one.
    pub fn excess_for_finer_level(&self, current: Option<Level>) -> Option<f64> {
        let exponents = *self.sizes.first()? - 1..=*self.sizes.last()?;
        let is_enough =
            |excess: &f64| self.level(*excess).is_some_and(|level| level.is_finer_than(current));
        exponents.rev().map(power_of_two).find(is_enough)
    }

    /// The excess of a valid layout, rounded up.
    pub fn excess(&self, layout: &[usize]) -> f64 {
        let travel = self.paid_flows(layout).map(|paid| {
            paid.flow.abs() * apart_at_most(paid.distance, paid.spread.best_distance(paid.flow))
        });
        let placement = self.paid_costs(layout).map(|(cost, least)| apart_at_most(cost, least));
        let moving = self.moving.map(|moving| moving.price * moving.moves(layout) as f64);
        travel.chain(placement).chain(moving).sum()
    }

    /// Whether a valid layout may cost less under the cap than it does for the user.
    pub fn is_paid(&self, level: Level, layout: &[usize]) -> bool {
        let level = level.value();
        let limits = [&self.between, &self.within].map(|spread| spread.limits(level));
        let pays_travel = self.paid_flows(layout).any(|paid| {
            let limits = &limits[usize::from(paid.from == paid.to)];
            limits.capped_distance(paid.distance) != paid.distance
                || limits.capped_flow(paid.flow) != paid.flow
                    && paid.distance != paid.spread.best_distance(paid.flow)
        });
        pays_travel
            || self.paid_costs(layout).any(|(cost, least)| apart_at_most(cost, least) > level)
            || self.moving.is_some_and(|moving| moving.price > level && moving.moves(layout) > 0)
    }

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

    /// The free facilities that pay the largest terms of a layout's cost.
    pub fn largest_payers(&self, layout: &[usize]) -> BTreeSet<usize> {
        let terms = || {
            let travel = self.paid_flows(layout).flat_map(|paid| {
                [paid.from, paid.to].map(|facility| (facility, paid.flow * paid.distance))
            });
            let placement = self.paid_costs(layout).map(|(cost, _)| cost).enumerate();
            travel.chain(placement).filter(|&(facility, _)| self.pins[facility].is_none())
        };
        let largest = terms().fold(0.0, |largest, (_, term)| term.abs().max(largest));
        let is_large = |term: f64| term.abs() * power_of_two(GAP) > largest;
        terms().filter(|&(_, term)| is_large(term)).map(|(facility, _)| facility).collect()
    }

    /// The spread that a flow belongs to, or the distance that it always has if both its ends are pinned.
    fn spread_of(&self, from: usize, to: usize) -> Result<&Spread, f64> {
        match (self.pins[from], self.pins[to]) {
            (Some(here), Some(there)) => Err(self.numbers.distances.get(here, there)),
            _ if from == to => Ok(&self.within),
            _ => Ok(&self.between),
        }
    }

    fn paid_flows(&self, layout: &[usize]) -> impl Iterator<Item = PaidFlow<'_>> {
        self.numbers.flows.entries().filter_map(|(from, to, flow)| {
            let spread = self.spread_of(from, to).ok()?;
            let distance = self.numbers.distances.get(layout[from], layout[to]);
            Some(PaidFlow { from, to, flow: self.sign * flow, distance, spread })
        })
    }

    /// Each facility's placement cost in a layout, and its least.
    fn paid_costs(&self, layout: &[usize]) -> impl Iterator<Item = (f64, f64)> {
        self.least_costs.iter().enumerate().filter_map(|(facility, &least)| {
            Some((self.sign * self.numbers.costs.as_ref()?.get(facility, layout[facility]), least))
        })
    }

    fn allows(&self, facility: usize, location: usize) -> bool {
        match self.pins[facility] {
            Some(pin) => pin == location,
            None => self.has_room[location] && !self.forbidden.contains(&(facility, location)),
        }
    }

    fn find_least_costs(&self) -> Vec<f64> {
        let Some(costs) = &self.numbers.costs else { return vec![] };
        let open = self.has_room.iter().filter(|&&has_room| has_room).count();
        // The number of locations where each facility may stand and that cost it nothing.
        let mut zeros = Vec::from_iter(self.pins.iter().map(|pin| pin.map_or(open, |_| 1)));
        for &(facility, location) in &self.forbidden {
            zeros[facility] -=
                usize::from(self.pins[facility].is_none() && self.has_room[location]);
        }
        let mut least = vec![f64::INFINITY; self.pins.len()];
        for (facility, location, cost) in costs.entries() {
            if self.allows(facility, location) {
                least[facility] = least[facility].min(self.sign * cost);
                zeros[facility] -= 1;
            }
        }
        let with_zeros =
            |(least, zeros): (f64, usize)| if zeros > 0 { least.min(0.0) } else { least };
        least.into_iter().zip(zeros).map(with_zeros).collect()
    }

    fn find_sizes(&self) -> BTreeSet<i32> {
        // A table by exponent is much faster than a set for the millions of entries of a large problem.
        let mut is_present = [false; 2048];
        let mut note =
            |size: f64| is_present[(exponent(size) + EXPONENT_BIAS) as usize] |= size > 0.0;
        for (from, to, flow) in self.numbers.flows.entries() {
            note(match self.spread_of(from, to) {
                Ok(spread) => spread.size_of_flow(self.sign * flow),
                Err(_) => flow.abs() * self.between.longest(),
            });
        }
        Spread::visit_distances(&self.numbers.distances, |is_diagonal, distance| {
            let spread =
                if is_diagonal && self.within.has_flows() { &self.within } else { &self.between };
            let is_unused = is_diagonal && !self.within.has_flows() && !self.between.has_diagonal;
            note(spread.size_of_distance(distance, is_unused));
        });
        for (facility, location, cost) in self.numbers.costs.iter().flat_map(Pairs::entries) {
            let least = self.least_costs[facility];
            note(least.abs());
            note(match self.allows(facility, location) {
                true => apart_at_least(self.sign * cost, least),
                false => cost.abs(),
            });
        }
        note(self.moving.map_or(0.0, |moving| moving.price));
        let exponents = (-EXPONENT_BIAS..).zip(is_present);
        exponents.filter_map(|(exponent, is_present)| is_present.then_some(exponent)).collect()
    }

    fn capped_flows(&self, level: f64, constant: &mut Decimal) -> Pairs {
        let limits = [&self.between, &self.within].map(|spread| spread.limits(level));
        self.numbers.flows.map(|from, to, flow| {
            let flow = self.sign * flow;
            let (capped, least_distance) = match self.spread_of(from, to) {
                Ok(spread) => {
                    (limits[usize::from(from == to)].capped_flow(flow), spread.best_distance(flow))
                }
                Err(distance) => (0.0, distance),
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
        // A row whose least cost is far from zero is shifted. If that cost is a reward, it becomes −K, so that
        // the row's zeros are capped to zero and a sparse table stays sparse.
        let new_least = |least: f64| {
            (least.abs() >= 2.0 * level).then_some(if least < 0.0 { -level } else { 0.0 })
        };
        for &least in &self.least_costs {
            if let Some(new_least) = new_least(least) {
                *constant += Decimal::of(least) - Decimal::of(new_least);
            }
        }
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

/// A flow that has a free end, with its distance in some layout.
struct PaidFlow<'a> {
    from: usize,
    to: usize,
    flow: f64,
    distance: f64,
    spread: &'a Spread,
}

/// What the bits of a float add to its exponent.
const EXPONENT_BIAS: i32 = 1023;

/// The exponent of the largest power of two that is not above a size.
fn exponent(size: f64) -> i32 {
    (size.abs().to_bits() >> 52) as i32 - EXPONENT_BIAS
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + EXPONENT_BIAS) as u64) << 52)
}

/// A number of one significant digit that is at least `value`, so that short decimals stay short under a cap.
pub(super) fn short_decimal_above(value: f64) -> f64 {
    // Rounding to one digit loses less than a third.
    let rounded = format!("{:.0e}", 1.5 * value).parse().unwrap_or(f64::INFINITY);
    rounded.max(*SIZES.start())
}
