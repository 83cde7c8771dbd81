//! Stating a cost for each move as placement costs.

use std::sync::Arc;

use qap_core::{Instance, Square};

use super::{Numbers, Pairs, Scaled, ScaledBuilder, check_number, summed};
use crate::Error;

impl Scaled {
    /// The same problem, in which each facility earns `reward` by staying on its location in `start`.
    #[doc(hidden)]
    pub fn rewarding(&self, start: &[usize], reward: f64) -> Result<Self, Error> {
        ScaledBuilder::clone(&self.given).rewarding(start, reward)
    }

    /// As [`rewarding`](Self::rewarding), for a problem of integers.
    #[doc(hidden)]
    pub fn rewarding_whole(
        instance: &Instance,
        start: &[usize],
        reward: f64,
    ) -> Result<Self, Error> {
        let (facilities, locations) = (instance.facilities(), instance.locations());
        let pairs = |square: &Square, rows: usize, columns: usize| match square {
            Square::Sparse(matrix) => Pairs::Sparse(matrix.map(|it| it as f64)),
            Square::Rule(rule) if rule.geometry().1 == 1.0 => {
                Pairs::Rule(Arc::new(rule.geometry().0.clone()))
            }
            _ => {
                let values =
                    (0..rows * columns).map(|it| square.get(it / columns, it % columns) as f64);
                Pairs::Dense(Numbers { rows, columns, values: values.collect() })
            }
        };
        let (flows, distances) = instance.squares();
        let mut builder = ScaledBuilder::new(
            pairs(flows, facilities, facilities),
            pairs(distances, locations, locations),
        );
        builder.costs = instance.placement_costs().map(|it| pairs(it, facilities, locations));
        builder.capacities = instance
            .has_capacities()
            .then(|| (0..locations).map(|it| instance.capacity(it)).collect());
        for facility in 0..facilities {
            let (pin, forbidden) = instance.constraints(facility);
            builder.pins.extend(pin.map(|it| (facility, it)));
            builder.forbidden.extend(forbidden.iter().map(|&it| (facility, it)));
        }
        builder.maximize(instance.is_maximizing()).rewarding(start, reward)
    }
}

impl ScaledBuilder {
    fn rewarding(mut self, start: &[usize], reward: f64) -> Result<Scaled, Error> {
        check_number(reward, || "as the cost of a move".to_owned())?;
        let cost = if self.maximize { reward } else { -reward };
        let mut costs = Vec::from_iter(self.costs.iter().flat_map(Pairs::entries));
        costs.extend(start.iter().enumerate().map(|(facility, &at)| (facility, at, cost)));
        let size = self.flows.size().max(self.distances.size());
        self.costs = Some(Pairs::Sparse(summed(size, costs.into_iter())));
        self.build()
    }
}
