//! The engines that run before the memetic search, and when each is worth its share.

use qap_core::Search;
use qap_local::Grow;
use qap_relax::{Resemblance, SoftMatch};
use qap_sa::SparseAnnealing;

/// Below this size swaps find any hidden matching at once.
const SMALL: usize = 30;
/// Below this size one attempt at matching takes a few per cent of a typical run, and more would show.
const MEDIUM: usize = 100;
/// The correlation of the sorted entries from which two matrices may be copies. A graph and the same
/// with half of its edges have about this.
const ALIKE: f64 = 0.7;
/// Two matrices with less than this share of entries that are not 0 are graphs. Then less likeness
/// will do, since one may be a small part of the other.
const GRAPH_DENSITY: f64 = 0.25;
const ALIKE_GRAPHS: f64 = 0.25;
/// The fit from which a matching counts as found. Unrelated graphs seldom come near it.
const MATCHED: f64 = 0.7;

/// The most of the budget that matching takes. It usually ends by itself much sooner.
const MATCHING: f64 = 0.7;
/// The most that growing takes. It finds a pattern at once, or not at all.
const GROWING: f64 = 0.1;
/// The share of the rest that annealing takes. What it leaves is enough to polish its result.
const ANNEALING: f64 = 0.9;

/// Runs the soft matcher if the matrices look like copies, and returns the fit of the matching if
/// they are two graphs that it has matched.
pub(crate) fn match_copies(search: &mut Search<'_>, resemblance: Resemblance) -> Option<f64> {
    let (Resemblance { correlation, density, .. }, n) = (resemblance, search.problem().size());
    let are_graphs = density < GRAPH_DENSITY && correlation >= ALIKE_GRAPHS;
    if n < SMALL || !(are_graphs || correlation >= ALIKE) {
        return None;
    }
    let mut engine = SoftMatch::default().prove(false).restart(false);
    if n < MEDIUM {
        engine.attempts = 1;
    }
    if !are_graphs {
        // Many dense problems look alike and hide no matching. There an attempt gains nothing.
        engine.idle_attempts = 1;
    }
    let reason = format!(
        "the sorted entries of the two matrices correlate at {correlation:.2}, so one may be a \
         shuffled copy of the other"
    );
    search.stage(&engine, MATCHING, &reason);
    Some(resemblance.fit(search.best_cost()))
        .filter(|&fit| are_graphs && n >= MEDIUM && fit >= MATCHED)
}

/// Grows and anneals a large sparse problem, and returns the reason for the memetic search to follow.
pub(crate) fn follow_links(search: &mut Search<'_>) -> String {
    let shape = match SparseAnnealing::advantage(search.problem()) {
        Ok(shape) => shape,
        Err(reason) => return reason,
    };
    let pattern = format!("{shape}, which may form a pattern that the locations match");
    search.stage(&Grow::default().restart(false), GROWING, &pattern);
    let cheap = format!("{shape}, so a trial swap is far cheaper than a tabu step");
    search.stage(&SparseAnnealing::default(), ANNEALING, &cheap);
    "tabu search mends the defects that annealing leaves".to_owned()
}
