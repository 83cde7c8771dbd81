//! Hierarchical iterated tabu search: section 2.7 of Misevičius et al.

mod improver;
mod perturb;
mod rule;
mod secondary_memory;
mod tabu_search;
#[cfg(test)]
mod tests;
mod variant;

pub use improver::HitsImprover;
use qap_core::{Algorithm, Error, Parameters, Search};
use serde::{Deserialize, Serialize};
pub use variant::Perturbation;

/// Even at two rounds a level, no run could finish a deeper hierarchy.
const MAX_LEVELS: usize = 64;

qap_core::parameters! {
    /// Hierarchical iterated tabu search: short tabu searches with perturbations between them,
    /// nested to any depth.
    ///
    /// Each level runs the one below several times, and level 0 is a tabu search that also avoids
    /// the costs that it has visited. An iteration is one tabu step. With a limit, the top level
    /// goes on until the limit is reached.
    pub struct Hits("hits", "Misevičius et al. 2024, An improved hybrid genetic-hierarchical algorithm for the quadratic assignment problem") {
        /// How often each level runs the one below, from level 1 up (Q). `[]` is one tabu search.
        rounds: Vec<u64> = vec![10, 100];
        /// The steps of one tabu search, as a multiple of n (τ).
        steps: f64 = 4.0, in 0.0..=1_000.0;
        /// The steps for which a swap may not be repeated, as a multiple of n (h).
        tenure: f64 = 0.3, in 0.0..=10.0;
        /// The chance that a banned swap is allowed for one step (α).
        release: f64 = 0.01, in 0.0..=1.0;
        /// The slots in the hash table of visited costs. 0 turns it off.
        hash_size: usize = 65_521, in 0..=1 << 24;
        /// The most swaps that the hash table may refuse in one step. The default departs from
        /// the paper, which has no limit: 1000000 gives its rule, which is slow where many
        /// solutions cost the same.
        hash_refusals: u64 = 1;
        /// The share of a tabu search that may pass without a gain before it resumes from its
        /// secondary memory (γ). At 1 it never does.
        idle_share: f64 = 0.5, in 0.0..=1.0;
        /// The solution that a level perturbs: its `last` result or its `best`.
        acceptance: Acceptance = Acceptance::Last;
        /// A variant from 1 to 92, or its steps, such as "URP, M(QGP2, LP)".
        perturbation: Perturbation = Perturbation::default();
        /// The size of a perturbation, as a share of n (ω).
        strength: f64 = 0.3, in 0.0..=1.0;
        /// How often a perturbation repeats the steps in `M(…)`.
        cycles: u64 = 3, in 1..=1_000_000;
    }
}

/// Which solution a level of [`Hits`] perturbs for its next round.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Acceptance {
    /// The result of the last round.
    Last,
    /// The best result of the level's rounds so far.
    Best,
}

impl Algorithm for Hits {
    fn run(&self, search: &mut Search<'_>) {
        let mut settings = self.clone();
        if search.has_budget()
            && let Some(top) = settings.rounds.last_mut()
        {
            *top = u64::MAX;
        }
        let mut improver = HitsImprover::new(search.problem(), &settings);
        let mut permutation = search.start_or_random();
        while improver.improve(search, &mut permutation).is_some() && search.has_budget() {
            permutation = search.random_permutation();
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()?;
        if self.rounds.contains(&0) {
            return Err(Error::parameter("rounds", "must be at least 1 at every level"));
        }
        if self.rounds.len() > MAX_LEVELS {
            let problem = format!("may have {MAX_LEVELS} levels, not {}", self.rounds.len());
            return Err(Error::parameter("rounds", problem));
        }
        Ok(())
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}

/// `⌊share · total⌋`, but at least `least`.
fn portion(share: f64, total: usize, least: usize) -> usize {
    // Without the allowance, 0.29 of 100 would be 28.
    ((share * total as f64 + 1e-9) as usize).max(least)
}
