//! The engines that search on tables, and when each is worth its share.

use qap_core::Search;
use qap_genetic::Memetic;
use qap_local::Grow;
use qap_sa::SparseAnnealing;

/// The most that growing takes. It finds a pattern at once, or not at all.
const GROWING: f64 = 0.1;
/// The share of the rest that annealing takes. What it leaves is enough to polish its result.
const ANNEALING: f64 = 0.9;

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
