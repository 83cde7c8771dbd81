//! A checked problem and its cost function.

use super::{InstanceBuilder, Matrix};
use crate::Error;

/// A quadratic assignment problem that is known to have a solution and costs that fit 64 bits.
///
/// The cost of a permutation `p` is `Σ flows[i][j] · distances[p[i]][p[j]] + Σ linear[i][p[i]]`,
/// over all ordered pairs of facilities, the diagonal included. There may be more locations than
/// facilities; a permutation has one entry for each facility.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    pub(crate) flows: Matrix,
    pub(crate) distances: Matrix,
    pub(crate) linear: Option<Matrix>,
    /// For each facility, the location that it is pinned to.
    pub(crate) pins: Vec<Option<usize>>,
    /// For each facility, its forbidden locations in ascending order.
    pub(crate) forbidden: Vec<Vec<usize>>,
    pub(crate) maximize: bool,
    /// No cost is larger than this in size.
    pub(crate) cost_bound: i64,
    /// A permutation that keeps every pin, and makes no forbidden placement.
    pub(crate) feasible: Vec<usize>,
}

impl Instance {
    /// The plain problem of two square matrices.
    ///
    /// # Errors
    /// As [`InstanceBuilder::build`].
    pub fn new(flows: Matrix, distances: Matrix) -> Result<Self, Error> {
        Self::builder(flows, distances).build()
    }

    /// Starts a problem that also has placement costs, pins or forbidden placements, or is to be
    /// maximised.
    pub fn builder(flows: Matrix, distances: Matrix) -> InstanceBuilder {
        InstanceBuilder::new(flows, distances)
    }

    /// The number of facilities, which is the length of a permutation.
    pub fn facilities(&self) -> usize {
        self.flows.rows()
    }

    /// The number of locations, which is at least the number of facilities.
    pub fn locations(&self) -> usize {
        self.distances.rows()
    }

    /// The matrix that is indexed by facility.
    pub fn flows(&self) -> &Matrix {
        &self.flows
    }

    /// The matrix that is indexed by location.
    pub fn distances(&self) -> &Matrix {
        &self.distances
    }

    /// The cost of each facility at each location, if there is one.
    pub fn linear(&self) -> Option<&Matrix> {
        self.linear.as_ref()
    }

    /// Whether the largest cost is sought.
    pub fn is_maximizing(&self) -> bool {
        self.maximize
    }

    /// Whether the two matrices are the whole problem, as in a QAPLIB file.
    pub fn is_plain(&self) -> bool {
        self.facilities() == self.locations()
            && self.linear.is_none()
            && !self.maximize
            && self.pins.iter().all(Option::is_none)
            && self.forbidden.iter().all(Vec::is_empty)
    }

    /// Whether the facility's own pin and forbidden placements let it stand on the location.
    pub fn allows(&self, facility: usize, location: usize) -> bool {
        self.pins[facility].is_none_or(|pin| pin == location)
            && self.forbidden[facility].binary_search(&location).is_err()
    }

    /// The cost of a permutation, computed from the matrices. Pins and forbidden placements play no
    /// part.
    ///
    /// # Errors
    /// If it does not give every facility a location of its own.
    pub fn cost(&self, permutation: &[usize]) -> Result<i64, Error> {
        self.check(permutation)?;
        let facility_cost = |(facility, &location): (usize, &usize)| -> i64 {
            let distances = self.distances.row(location);
            let flows = self.flows.row(facility).iter().zip(permutation);
            flows.map(|(flow, &other)| flow * distances[other]).sum::<i64>()
                + self.linear.as_ref().map_or(0, |linear| linear[(facility, location)])
        };
        Ok(permutation.iter().enumerate().map(facility_cost).sum())
    }

    pub(crate) fn check(&self, permutation: &[usize]) -> Result<(), Error> {
        let (facilities, locations) = (self.facilities(), self.locations());
        if permutation.len() != facilities {
            return Err(Error::Permutation(format!(
                "the permutation has {} entries, but the instance has {facilities} facilities",
                permutation.len()
            )));
        }
        let mut occupants = vec![None; locations];
        for (facility, &location) in (1_usize..).zip(permutation) {
            let number = location.saturating_add(1);
            let Some(occupant) = occupants.get_mut(location) else {
                return Err(Error::Permutation(format!(
                    "facility {facility} is on location {number}, but there are only {locations}"
                )));
            };
            if let Some(other) = occupant.replace(facility) {
                return Err(Error::Permutation(format!(
                    "facilities {other} and {facility} are both on location {number}"
                )));
            }
        }
        Ok(())
    }
}
