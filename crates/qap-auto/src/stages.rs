//! The engines that search on tables, and when each is worth its share.

use qap_core::Search;
use qap_genetic::{Groups, Memetic};
use qap_local::Grow;
use qap_sa::SparseAnnealing;

/// The most that growing takes. It finds a pattern at once, or not at all.
const GROWING: f64 = 0.1;
/// The share of the rest that annealing takes. What it leaves is enough to polish its result.
const ANNEALING: f64 = 0.9;

/// From this size, swaps and chains cannot move a whole group. Placing groups then takes this share.
const GROUPING: (usize, f64) = (100, 0.75);

/// Spends `share` of the budget on a memetic search, after placing the groups of a problem that is made of blocks, or growing
/// and annealing a large sparse one.
pub(crate) fn search_tables(search: &mut Search<'_>, share: f64) {
    if place_groups(search, share) {
        return search.stage(
            &Memetic::default(),
            share,
            "the best layout may not keep every group whole",
        );
    }
    let reason = SparseAnnealing::advantage(search.problem()).map(|shape| {
        let pattern = format!("{shape}, which may form a pattern that the locations match");
        search.stage(&Grow::default().restart(false), share * GROWING, &pattern);
        let cheap = format!("{shape}, so a trial swap is far cheaper than a tabu step");
        search.stage(&SparseAnnealing::default(), share * ANNEALING, &cheap);
        "tabu search mends the defects that annealing leaves".to_owned()
    });
    search.stage(&Memetic::default(), share, &reason.unwrap_or_else(|reason| reason));
}

/// Spends most of `share` of the budget on placing groups if the problem is made of blocks, and says whether it is.
pub(crate) fn place_groups(search: &mut Search<'_>, share: f64) -> bool {
    let count = (search.problem().size() >= GROUPING.0).then(|| Groups::count(search)).flatten();
    if let Some(count) = count {
        let reason = format!("the rows of both matrices fall into {count} clean groups");
        search.stage(&Groups::default(), share * GROUPING.1, &reason);
    }
    count.is_some()
}
