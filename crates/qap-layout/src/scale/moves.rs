//! Stating a cost for each move as placement costs.

use qap_core::Instance;

use super::{Pairs, Scaled, ScaledBuilder, check_number, summed};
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
        ScaledBuilder::of_whole(instance).rewarding(start, reward)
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
