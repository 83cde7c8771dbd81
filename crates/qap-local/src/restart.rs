//! Spending a budget on a search that ends by itself.

use qap_core::Search;

/// Runs `descend` from the start and then, if the user has set a budget and `restart` allows it,
/// from random permutations until the run stops. Pricing a start is one evaluation.
pub(crate) fn from_each_start<'a>(
    search: &mut Search<'a>,
    restart: bool,
    mut descend: impl FnMut(&mut Search<'a>, &[usize]),
) {
    let mut start = search.start_or_random();
    while search.spend(1) {
        descend(search, &start);
        if !(restart && search.has_budget()) {
            return;
        }
        start = search.random_permutation();
    }
}
