//! The engines that work on tables, and when each is worth its share.

use qap_core::Search;
use qap_genetic::Memetic;
use qap_local::Grow;
use qap_relax::{Resemblance, SoftMatch};
use qap_sa::SparseAnnealing;
use qap_tabu::RobustTabu;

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

fn are_graphs(Resemblance { correlation, density, .. }: Resemblance) -> bool {
    density < GRAPH_DENSITY && correlation >= ALIKE_GRAPHS
}

/// Whether the matrices may be copies that swaps alone would not match.
pub(crate) fn look_alike(resemblance: Resemblance, places: usize) -> bool {
    places >= SMALL && (are_graphs(resemblance) || resemblance.correlation >= ALIKE)
}

/// Runs the soft matcher. If that matches two graphs, it spends the rest of the budget on mending, and
/// returns `true`.
pub(crate) fn match_copies(search: &mut Search<'_>, resemblance: Resemblance) -> bool {
    let (correlation, are_graphs, n) =
        (resemblance.correlation, are_graphs(resemblance), search.problem().size());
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
    let fit = resemblance.fit(search.best_cost());
    let is_matched = are_graphs && n >= MEDIUM && fit >= MATCHED;
    if is_matched {
        // The fresh starts of a population would never find the matching again.
        let percent = 100.0 * fit;
        let reason = format!(
            "the matching is {percent:.0} % of the way from chance to a perfect fit, and needs only mending"
        );
        search.stage(&RobustTabu::default(), 1.0, &reason);
    }
    is_matched
}

/// Spends `share` of the budget on a memetic search, after growing and annealing a large sparse problem.
pub(crate) fn search_tables(search: &mut Search<'_>, share: f64) {
    let reason = SparseAnnealing::advantage(search.problem()).map(|shape| {
        let pattern = format!("{shape}, which may form a pattern that the locations match");
        search.stage(&Grow::default().restart(false), share * GROWING, &pattern);
        let cheap = format!("{shape}, so a trial swap is far cheaper than a tabu step");
        search.stage(&SparseAnnealing::default(), share * ANNEALING, &cheap);
        "tabu search mends the defects that annealing leaves".to_owned()
    });
    search.stage(&Memetic::default(), share, &reason.unwrap_or_else(|reason| reason));
}
