//! Assembling an instance and checking it.

use std::collections::HashMap;

use super::{Instance, MAX_COST, MAX_SIZE, MAX_SPARSE_SIZE, Matrix, SparseMatrix, Square};
use crate::Error;

/// An [`Instance`] in the making; see [`Instance::builder`].
#[derive(Debug, Clone)]
#[must_use]
pub struct InstanceBuilder {
    flows: Square,
    distances: Square,
    linear: Option<Square>,
    capacities: Option<Vec<usize>>,
    pins: Vec<(usize, usize)>,
    forbidden: Vec<(usize, usize)>,
    maximize: bool,
}

impl InstanceBuilder {
    /// Starts a problem whose flows and distances may be in any form.
    ///
    /// ```
    /// use qap_core::{InstanceBuilder, Rule, SparseMatrix};
    ///
    /// // A ring of 90,000 tasks takes a few megabytes.
    /// let ring = SparseMatrix::new(90_000, (0..90_000).map(|i| (i, (i + 1) % 90_000, 1)))?;
    /// let instance = InstanceBuilder::new(ring, Rule::torus(&[300, 300])?).build()?;
    /// assert_eq!(instance.cost(&Vec::from_iter(0..90_000))?, 90_300);
    /// # Ok::<(), qap_core::Error>(())
    /// ```
    pub fn new(flows: impl Into<Square>, distances: impl Into<Square>) -> Self {
        Self {
            flows: flows.into(),
            distances: distances.into(),
            linear: None,
            capacities: None,
            pins: vec![],
            forbidden: vec![],
            maximize: false,
        }
    }

    /// Sets how many facilities each location holds. Those on one location are as far apart as it
    /// is from itself, which is usually 0.
    pub fn capacities(mut self, capacities: Vec<usize>) -> Self {
        let facilities = self.flows.size();
        self.capacities = Some(capacities.into_iter().map(|it| it.min(facilities)).collect());
        self
    }

    /// Adds the cost of each facility (row) at each location (column).
    pub fn linear(mut self, costs: Matrix) -> Self {
        self.linear = Some(costs.into());
        self
    }

    /// As [`linear`](Self::linear), where most placements cost 0. The matrix has as many rows as there
    /// are facilities or locations, whichever is more.
    pub fn sparse_linear(mut self, costs: SparseMatrix) -> Self {
        self.linear = Some(costs.into());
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
    pub fn build(mut self) -> Result<Instance, Error> {
        self.check_shapes()?;
        self.capacities.take_if(|all| all.iter().all(|&capacity| capacity == 1));
        let pins = self.pins_by_facility()?;
        let forbidden = self.forbidden_by_facility()?;
        let bound = self.cost_bound();
        let restricted = forbidden.iter().filter(|locations| !locations.is_empty()).count();
        let with_penalties = bound.saturating_mul(2 * restricted as u128 + 1);
        if with_penalties > MAX_COST as u128 {
            return Err(Error::Overflow { bound: with_penalties });
        }
        let mut instance = Instance {
            flows: self.flows,
            distances: self.distances,
            tables: Default::default(),
            linear: self.linear,
            capacities: self.capacities,
            pins,
            forbidden,
            maximize: self.maximize,
            cost_bound: bound as i64,
            feasible: vec![],
        };
        instance.feasible = instance.repair(&[])?;
        Ok(instance)
    }

    fn check_shapes(&self) -> Result<(), Error> {
        let (facilities, locations) = (self.flows.size(), self.distances.size());
        let shape = |matrix: &Matrix| format!("{}×{}", matrix.rows(), matrix.columns());
        for (name, square) in [("flow", &self.flows), ("distance", &self.distances)] {
            let Square::Dense(matrix) = square else { continue };
            let problem = match matrix.rows() {
                rows if rows != matrix.columns() => "must be square".to_owned(),
                rows if rows > MAX_SIZE => format!("the limit is {MAX_SIZE} rows"),
                _ => continue,
            };
            let shape = shape(matrix);
            return Err(Error::Shape(format!("the {name} matrix is {shape}, and {problem}")));
        }
        let misfit = match &self.linear {
            Some(Square::Dense(costs)) => Some((costs.rows(), costs.columns())),
            Some(Square::Sparse(costs)) if costs.size() == facilities.max(locations) => {
                let extend = |(rows, columns): (usize, usize), (i, l, _)| {
                    (rows.max(i + 1), columns.max(l + 1))
                };
                Some(costs.entries().fold((facilities, locations), extend))
            }
            other => other.as_ref().map(|costs| (costs.size(), costs.size())),
        };
        let misfit = misfit.filter(|&shape| shape != (facilities, locations));
        let capacities = self.capacities.as_ref().map_or(locations, Vec::len);
        let sum = |all: &Vec<usize>| all.iter().copied().fold(0, usize::saturating_add);
        let places = self.capacities.as_ref().map_or(locations, sum);
        let problem = if facilities == 0 {
            "an instance needs at least one facility".to_owned()
        } else if capacities != locations {
            format!("there are {capacities} capacities for {locations} locations")
        } else if facilities > places && self.capacities.is_some() {
            format!("{facilities} facilities do not fit on locations that hold {places} in all")
        } else if facilities > places {
            format!("{facilities} facilities do not fit on {locations} locations")
        } else if places.max(locations) > MAX_SPARSE_SIZE {
            format!("the locations hold {places} in all, and the limit is {MAX_SPARSE_SIZE}")
        } else if let Some((rows, columns)) = misfit {
            format!("the placement costs are {rows}×{columns}, not {facilities}×{locations}")
        } else {
            return Ok(());
        };
        Err(Error::Shape(problem))
    }

    fn check_exists(&self, kind: &str, facility: usize, location: usize) -> Result<(), Error> {
        let (facilities, locations) = (self.flows.size(), self.distances.size());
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
        let mut pins = vec![None; self.flows.size()];
        let mut occupants: HashMap<usize, Vec<usize>> = HashMap::new();
        for &(facility, location) in &self.pins {
            self.check_exists("pin", facility, location)?;
            let earlier = pins[facility].replace(location);
            let (here, number) = (occupants.entry(location).or_default(), location + 1);
            here.extend(earlier.is_none().then_some(facility + 1));
            let capacity = self.capacities.as_ref().map_or(1, |all| all[location]);
            let problem = match (earlier.map(|other| other + 1), &here[..]) {
                (Some(other), _) if other != number => format!(
                    "facility {} is pinned to both location {other} and location {number}",
                    facility + 1
                ),
                _ if here.len() <= capacity => continue,
                (_, [first, second]) => {
                    format!("facilities {first} and {second} are both pinned to location {number}")
                }
                _ => format!("location {number} holds {capacity}, and more are pinned to it"),
            };
            return Err(Error::Constraint(problem));
        }
        Ok(pins)
    }

    fn forbidden_by_facility(&self) -> Result<Vec<Vec<usize>>, Error> {
        let mut forbidden = vec![vec![]; self.flows.size()];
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
        let (flow_sum, flow_max) = self.flows.sum_and_max();
        let (distance_sum, distance_max) = self.distances.sum_and_max();
        // Where facilities share locations, one distance may count many times.
        let by_distances = self.capacities.is_none().then(|| distance_sum.saturating_mul(flow_max));
        let quadratic =
            flow_sum.saturating_mul(distance_max).min(by_distances.unwrap_or(u128::MAX));
        let mut linear = 0;
        for (costs, facility) in
            self.linear.iter().flat_map(|it| (0..it.size()).map(move |row| (it, row)))
        {
            let mut largest = 0;
            costs.visit_row(facility, |_, cost| largest = cost.unsigned_abs().max(largest));
            linear += u128::from(largest);
        }
        quadratic.saturating_add(linear)
    }
}
