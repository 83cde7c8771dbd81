//! Assembling an instance and checking it.

use super::{Instance, MAX_COST, MAX_SIZE, Matrix, matching};
use crate::Error;

/// An [`Instance`] in the making; see [`Instance::builder`].
#[derive(Debug, Clone)]
#[must_use]
pub struct InstanceBuilder {
    flows: Matrix,
    distances: Matrix,
    linear: Option<Matrix>,
    pins: Vec<(usize, usize)>,
    forbidden: Vec<(usize, usize)>,
    maximize: bool,
}

impl InstanceBuilder {
    pub(super) fn new(flows: Matrix, distances: Matrix) -> Self {
        Self { flows, distances, linear: None, pins: vec![], forbidden: vec![], maximize: false }
    }

    /// Adds the cost of each facility (row) at each location (column).
    pub fn linear(mut self, costs: Matrix) -> Self {
        self.linear = Some(costs);
        self
    }

    /// Fixes a facility on a location.
    pub fn pin(mut self, facility: usize, location: usize) -> Self {
        self.pins.push((facility, location));
        self
    }

    /// Keeps a facility off a location.
    pub fn forbid(mut self, facility: usize, location: usize) -> Self {
        self.forbidden.push((facility, location));
        self
    }

    /// Seeks the largest cost instead of the least.
    pub fn maximize(mut self, maximize: bool) -> Self {
        self.maximize = maximize;
        self
    }

    /// Checks everything and returns the instance.
    ///
    /// # Errors
    /// If the matrices do not fit each other, the pins and forbidden placements leave no
    /// assignment, or a cost could pass [`MAX_COST`]. The bound on a cost is the sum of one matrix
    /// times the largest entry of the other, plus each facility's largest placement cost, all
    /// without sign. It is multiplied by one plus twice the number of facilities with a forbidden
    /// placement, to leave room for the penalties that enforce them.
    pub fn build(self) -> Result<Instance, Error> {
        self.check_shapes()?;
        let pins = self.pins_by_facility()?;
        let forbidden = self.forbidden_by_facility()?;
        let bound = self.cost_bound();
        let restricted = forbidden.iter().filter(|locations| !locations.is_empty()).count();
        let with_penalties = bound.saturating_mul(2 * restricted as u128 + 1);
        if with_penalties > MAX_COST as u128 {
            return Err(Error::Overflow { bound: with_penalties });
        }
        let Self { flows, distances, linear, maximize, .. } = self;
        let cost_bound = bound as i64;
        let feasible = vec![];
        let mut instance =
            Instance { flows, distances, linear, pins, forbidden, maximize, cost_bound, feasible };
        instance.feasible = matching::feasible_permutation(&instance)?;
        Ok(instance)
    }

    fn check_shapes(&self) -> Result<(), Error> {
        let (facilities, locations) = (self.flows.rows(), self.distances.rows());
        let shape = |matrix: &Matrix| format!("{}×{}", matrix.rows(), matrix.columns());
        let misfit = self
            .linear
            .as_ref()
            .filter(|costs| (costs.rows(), costs.columns()) != (facilities, locations));
        let problem = if self.flows.columns() != facilities {
            format!("the flow matrix is {}, and must be square", shape(&self.flows))
        } else if self.distances.columns() != locations {
            format!("the distance matrix is {}, and must be square", shape(&self.distances))
        } else if facilities == 0 {
            "an instance needs at least one facility".to_owned()
        } else if facilities > locations {
            format!("{facilities} facilities do not fit on {locations} locations")
        } else if locations > MAX_SIZE {
            format!("there are {locations} locations, and the limit is {MAX_SIZE}")
        } else if let Some(costs) = misfit {
            format!("the placement costs are {}, not {facilities}×{locations}", shape(costs))
        } else {
            return Ok(());
        };
        Err(Error::Shape(problem))
    }

    fn check_exists(&self, kind: &str, facility: usize, location: usize) -> Result<(), Error> {
        let (facilities, locations) = (self.flows.rows(), self.distances.rows());
        if facility < facilities && location < locations {
            return Ok(());
        }
        Err(Error::Constraint(format!(
            "a {kind} names facility {} and location {}, but there are {facilities} facilities \
             and {locations} locations",
            facility.saturating_add(1),
            location.saturating_add(1)
        )))
    }

    fn pins_by_facility(&self) -> Result<Vec<Option<usize>>, Error> {
        let mut pins = vec![None; self.flows.rows()];
        let mut occupants = vec![None; self.distances.rows()];
        for &(facility, location) in &self.pins {
            self.check_exists("pin", facility, location)?;
            if let Some(other) = pins[facility].replace(location).filter(|&old| old != location) {
                let [facility, other, location] = [facility, other, location].map(|i| i + 1);
                return Err(Error::Constraint(format!(
                    "facility {facility} is pinned to both location {other} and location {location}"
                )));
            }
            if let Some(other) = occupants[location].replace(facility).filter(|&f| f != facility) {
                let [facility, other, location] = [facility, other, location].map(|i| i + 1);
                return Err(Error::Constraint(format!(
                    "facilities {other} and {facility} are both pinned to location {location}"
                )));
            }
        }
        Ok(pins)
    }

    fn forbidden_by_facility(&self) -> Result<Vec<Vec<usize>>, Error> {
        let mut forbidden = vec![vec![]; self.flows.rows()];
        for &(facility, location) in &self.forbidden {
            self.check_exists("forbidden placement", facility, location)?;
            forbidden[facility].push(location);
        }
        for locations in &mut forbidden {
            locations.sort_unstable();
            locations.dedup();
        }
        Ok(forbidden)
    }

    fn cost_bound(&self) -> u128 {
        let (flow_sum, flow_max) = sum_and_max(self.flows.values());
        let (distance_sum, distance_max) = sum_and_max(self.distances.values());
        let quadratic =
            flow_sum.saturating_mul(distance_max).min(distance_sum.saturating_mul(flow_max));
        let linear = self.linear.as_ref().map_or(0, |costs| {
            (0..costs.rows()).map(|facility| sum_and_max(costs.row(facility)).1).sum()
        });
        quadratic.saturating_add(linear)
    }
}

/// The sum and the largest of the values' sizes.
fn sum_and_max(values: &[i64]) -> (u128, u128) {
    let sizes = values.iter().map(|value| value.unsigned_abs());
    let (sum, max) = sizes.fold((0, 0), |(sum, max), size| (sum + u128::from(size), size.max(max)));
    (sum, u128::from(max))
}
