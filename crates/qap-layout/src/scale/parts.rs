//! Making a problem from matrices that a program holds by index.

use std::sync::Arc;

use qap_core::{Instance, MAX_SPARSE_SIZE, Square};

use super::{Numbers, Pairs, Scaled, ScaledBuilder, check_number, summed};
use crate::{Error, Locations};

/// The flows, the distances or the placement costs.
#[derive(Debug, Clone)]
pub struct Part(Pairs);

impl Part {
    /// The values of so many rows and columns, row by row.
    pub fn dense((rows, columns): (usize, usize), values: Vec<f64>) -> Self {
        Self(Pairs::Dense(Numbers { rows, columns, values }))
    }

    /// A square matrix of `(row, column, value)`. Repeats add up.
    ///
    /// # Errors
    /// If it is too large, an entry lies outside, or a value is not usable.
    pub fn sparse(
        size: usize,
        entries: impl Iterator<Item = (usize, usize, f64)> + Clone,
    ) -> Result<Self, Error> {
        if size > MAX_SPARSE_SIZE || entries.clone().any(|it| it.0.max(it.1) >= size) {
            return Err(Error::Problem(format!(
                "a matrix of {size} rows has an entry outside, or more than the limit of {MAX_SPARSE_SIZE}"
            )));
        }
        let matrix = summed(size, entries);
        matrix.entries().try_for_each(|(row, column, value)| {
            check_number(value, || format!("at [{row}, {column}]"))
        })?;
        Ok(Self(Pairs::Sparse(matrix)))
    }

    /// The distances between some locations.
    pub fn distances_of(locations: &Locations) -> Self {
        Self(locations.distances.clone())
    }
}

impl Scaled {
    /// A problem of integers, as one of decimals.
    #[doc(hidden)]
    pub fn of_whole(instance: &Instance) -> Result<Self, Error> {
        ScaledBuilder::of_whole(instance).build()
    }
}

impl ScaledBuilder {
    /// Starts a problem whose matrices may be sparse, or follow from a rule.
    #[doc(hidden)]
    pub fn of_parts(
        flows: Part,
        distances: Part,
        costs: Option<Part>,
        capacities: Option<Vec<usize>>,
    ) -> Self {
        Self { costs: costs.map(|it| it.0), capacities, ..Self::new(flows.0, distances.0) }
    }

    pub(super) fn of_whole(instance: &Instance) -> Self {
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
        builder.maximize(instance.is_maximizing())
    }
}
