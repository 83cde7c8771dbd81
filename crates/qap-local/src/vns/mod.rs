//! Variable neighbourhood search.

mod descent;
mod improver;
mod memory;
mod neighbourhood;
#[cfg(test)]
mod tests;

pub use improver::VnsImprover;
pub use neighbourhood::Neighbourhood;
use qap_core::{Algorithm, Error, Search, Solution};

use crate::restart::from_each_start;

qap_core::parameters! {
    /// Variable neighbourhood search: shakes and descends by insertions, swaps and 3-permutes.
    ///
    /// In each neighbourhood it makes a random move and descends from there, until that brings no
    /// gain. An iteration is one shake and its descent.
    pub struct Vns("vns", "Pradeepmon, Panicker and Sridharan 2020, A variable neighbourhood search enhanced estimation of distribution algorithm for quadratic assignment problems") {
        /// The neighbourhoods in order, from "insertion", "swap" and "3-permute".
        neighbourhoods: Vec<Neighbourhood> =
            vec![Neighbourhood::Insertion, Neighbourhood::Swap, Neighbourhood::ThreePermute];
        /// Whether each descent starts from a random neighbour, and not from the solution itself.
        shake: bool = true;
        /// Whether a gain leads back to the first neighbourhood. The paper stays in the same one.
        return_to_first: bool = false;
        /// Whether to spend what is left of a budget on searches from random permutations.
        restart: bool = true;
    }
}

impl Algorithm for Vns {
    fn run(&self, search: &mut Search<'_>) {
        let Some(improver) = VnsImprover::new(search, self) else { return };
        from_each_start(search, self.restart, |search, start| {
            let incumbent = Solution::new(start, search.problem().cost(start));
            search.offer(start, incumbent.cost);
            improver.improve(search, incumbent, Search::next_iteration, &mut vec![]);
        });
    }

    fn validate(&self) -> Result<(), Error> {
        if self.neighbourhoods.is_empty() {
            let problem = r#"must name at least one of "insertion", "swap" and "3-permute""#;
            return Err(Error::parameter("neighbourhoods", problem));
        }
        Ok(())
    }
}
