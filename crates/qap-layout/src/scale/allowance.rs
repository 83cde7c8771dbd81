//! What rounding can do to a proof.

use super::numbers::round;
use super::{Pairs, Scaled};

/// Two numbers that differ by less than this share are one number, worked out in two ways.
const NOISE: f64 = 1e-13;

impl Scaled {
    /// No cost of the [`instance`](Self::instance) is further than this from the true one, in its units.
    #[doc(hidden)]
    pub fn allowance(&self) -> i64 {
        if self.is_exact() {
            return 0;
        }
        let (given, factors) = (&*self.given, self.factors);
        let [flows, distances] =
            [(&given.flows, factors.flows), (&given.distances, factors.distances)];
        let (of_flow, of_distance) = (worst_error(flows), worst_error(distances));
        let pairs = given.flows.entries().count() as f64;
        let travel = flows.0.sum() * flows.1 * of_distance
            + pairs * of_flow * (distances.0.max() * distances.1 + of_distance);
        let placement =
            given.costs.as_ref().map_or(0.0, |costs| worst_error((costs, factors.product())));
        ((travel + flows.0.size() as f64 * placement) * 1.001).ceil() as i64
    }

    /// Whether rounding has kept different numbers different, so that it has made no false symmetry.
    #[doc(hidden)]
    pub fn keeps_numbers_apart(&self) -> bool {
        let (given, factors) = (&*self.given, self.factors);
        let parts = [(&given.flows, factors.flows), (&given.distances, factors.distances)];
        parts.into_iter().chain(given.costs.iter().map(|it| (it, factors.product()))).all(
            |(pairs, scale)| {
                let mut values = Vec::from_iter(pairs.entries().map(|it| it.2).chain([0.0]));
                values.sort_by(f64::total_cmp);
                let noise = NOISE * pairs.max();
                values
                    .chunk_by(|&a, &b| round(a, scale) == round(b, scale))
                    .all(|it| it[it.len() - 1] - it[0] <= noise)
            },
        )
    }
}

/// The most that an entry's integer differs from the entry times `scale`, which is itself a rounded product.
fn worst_error((pairs, scale): (&Pairs, f64)) -> f64 {
    let error = |&value: &f64| (round(value, scale) - value * scale).abs();
    let of_rounding = match pairs {
        Pairs::Rule(_) => 1.0,
        _ => pairs.values().iter().map(error).fold(0.0, f64::max),
    };
    of_rounding + 4.0 * f64::EPSILON * pairs.max() * scale
}
