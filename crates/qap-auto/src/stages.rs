//! The engines that search on tables, and when each is worth its share.

use qap_core::Search;
use qap_genetic::{Groups, Memetic};

use crate::annealing::anneal_if_it_pays;

/// From this size, swaps and chains cannot move a whole group. Placing groups then takes this share.
const GROUPING: (usize, f64) = (100, 0.75);

/// Spends `share` of the budget on a memetic search, after placing the groups of a problem that is made of blocks, or annealing
/// one that this suits.
pub(crate) fn search_tables(search: &mut Search<'_>, share: f64) {
    if place_groups(search, share) {
        return search.stage(
            &Memetic::default(),
            share,
            "the best layout may not keep every group whole",
        );
    }
    let reason = anneal_if_it_pays(search, share);
    search.stage(&Memetic::default(), share, &reason);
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
