//! Choosing what to multiply the flows and the distances by.

use qap_core::MAX_COST;

use super::numbers::{Numbers, largest, power_of_ten};

/// Up to this many facilities, users can check an answer, and wide integers cost little time.
const SMALL_PROBLEM: usize = 16;
/// The kernel is fast while a swap changes the cost by less than this.
const FAST_DELTA: f64 = (1 << 30) as f64;
/// It is faster still while the entries fit 16 bits.
const FAST_ENTRY: f64 = i16::MAX as f64;
/// More steps than this add nothing to a floating-point number.
const FINEST_ENTRY: f64 = 1e15;
/// One matrix stays exact only if that leaves the other this many steps.
const COARSEST_ENTRY: f64 = 4096.0;

/// The factors of the flows and of the distances. Placement costs take their product.
#[derive(Debug, Clone, Copy)]
pub(super) struct Factors {
    pub flows: f64,
    pub distances: f64,
    /// If nothing is rounded, the power of ten that the product is.
    pub exact_decimals: Option<i32>,
}

impl Factors {
    pub fn product(&self) -> f64 {
        self.flows * self.distances
    }
}

/// What the choice depends on.
pub(super) struct Sizes<'a> {
    flows: &'a Numbers,
    distances: &'a Numbers,
    costs: Option<&'a Numbers>,
    flow_decimals: Option<i32>,
    distance_decimals: Option<i32>,
    /// The number of facilities that are forbidden somewhere.
    restricted: usize,
}

impl<'a> Sizes<'a> {
    pub fn new(
        flows: &'a Numbers,
        distances: &'a Numbers,
        costs: Option<&'a Numbers>,
        restricted: usize,
    ) -> Self {
        let (flow_decimals, distance_decimals) = (flows.decimals(), distances.decimals());
        Self { flows, distances, costs, flow_decimals, distance_decimals, restricted }
    }

    /// Exact if possible; else fast if that is allowed and harmless; else as fine as fits.
    pub fn choose(&self, may_be_coarse: bool) -> Factors {
        let may_be_coarse = may_be_coarse && self.flows.rows > SMALL_PROBLEM;
        self.exact()
            .or_else(|| may_be_coarse.then(|| self.fast()).flatten())
            .unwrap_or_else(|| self.split(self.room() / 2.0, FINEST_ENTRY))
    }

    fn exact(&self) -> Option<Factors> {
        let (of_flows, of_distances) = (self.flow_decimals?, self.distance_decimals?);
        let of_costs = self.costs.map_or(Some(0), Numbers::decimals)?;
        let decimals = (of_flows + of_distances).max(of_costs);
        let factors = Factors {
            flows: power_of_ten(decimals - of_distances),
            distances: power_of_ten(of_distances),
            exact_decimals: Some(decimals),
        };
        let fits = |numbers: &Numbers, scale: f64| {
            numbers.max() * scale < if scale == 1.0 { MAX_COST as f64 } else { FINEST_ENTRY }
        };
        let all_fit = factors.product() <= self.room()
            && fits(self.flows, factors.flows)
            && fits(self.distances, factors.distances)
            && self.costs.is_none_or(|costs| fits(costs, factors.product()));
        all_fit.then_some(factors)
    }

    fn fast(&self) -> Option<Factors> {
        let product = FAST_DELTA / self.delta_bound();
        let is_harmless = |factors: &Factors| {
            self.flows.survives(factors.flows)
                && self.distances.survives(factors.distances)
                && self.costs.is_none_or(|costs| costs.survives(factors.product()))
        };
        [FAST_ENTRY, FAST_DELTA]
            .map(|entry| self.split(product, entry))
            .into_iter()
            .find(is_harmless)
    }

    /// Factors with at most this product, which scale no entry past `entry`.
    fn split(&self, product: f64, entry: f64) -> Factors {
        let size = |numbers: &Numbers| Some(numbers.max()).filter(|&max| max > 0.0).unwrap_or(1.0);
        let (flow, distance) = (size(self.flows), size(self.distances));
        let exact = |decimals: Option<i32>, own: f64, other: f64| {
            let leaves_room = |&scale: &f64| product / scale * other >= COARSEST_ENTRY;
            decimals.map(power_of_ten).filter(|scale| scale * own <= entry).filter(leaves_room)
        };
        let rest = |scale: f64, own: f64| leading_digit((product / scale).min(entry / own));
        let (flows, distances) = if let Some(flows) = exact(self.flow_decimals, flow, distance) {
            (flows, rest(flows, distance))
        } else if let Some(distances) = exact(self.distance_decimals, distance, flow) {
            (rest(distances, flow), distances)
        } else {
            let flows = leading_digit((product * distance * flow).sqrt().min(entry) / flow);
            (flows, rest(flows, distance))
        };
        Factors { flows, distances, exact_decimals: None }
    }

    /// The bound on a cost that [`qap_core::InstanceBuilder::build`] documents.
    fn cost_bound(&self) -> f64 {
        let (flows, distances) = (self.flows, self.distances);
        let quadratic = (flows.sum() * distances.max()).min(distances.sum() * flows.max());
        let row_maxima = |costs: &Numbers| (0..costs.rows).map(|i| largest(costs.row(i))).sum();
        quadratic + self.costs.map_or(0.0, row_maxima)
    }

    /// The largest product that keeps costs and penalties within [`MAX_COST`].
    fn room(&self) -> f64 {
        0.999 * MAX_COST as f64 / (self.cost_bound() * (2 * self.restricted + 1) as f64)
    }

    /// A bound on what one swap changes: two facilities' flows, placement costs and penalties.
    fn delta_bound(&self) -> f64 {
        let flows = self.flows;
        let traffic = |i| (0..flows.rows).map(|j| flows[(i, j)].abs() + flows[(j, i)].abs()).sum();
        let busiest = (0..flows.rows).map(traffic).fold(0.0, f64::max);
        let penalty = if self.restricted > 0 { 2.0 * self.cost_bound() } else { 0.0 };
        let placement = self.costs.map_or(0.0, Numbers::max);
        2.0 * (busiest * self.distances.max() + 2.0 * placement + penalty)
    }
}

/// Rounds down to one significant digit, so that round numbers stay exact when scaled.
fn leading_digit(scale: f64) -> f64 {
    let power = (-300..300).rev().map(power_of_ten).find(|&power| power <= scale);
    power.map_or(scale, |power| (scale / power).floor() * power)
}
