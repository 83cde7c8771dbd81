//! The first solution, which for a large problem is found without a table.

use qap_core::rand::RngExt;
use qap_core::{Search, Walker};

use super::anneal::anneal;
use super::proposals::Proposals;

/// From this size on, a sparse problem is annealed.
const LARGE: usize = 200;
/// From this size on, building a table takes so long that the user should get something sooner.
const HUGE: usize = 1000;

/// The solution that the population begins with, or `None` if the search is over.
pub(super) fn opening(search: &mut Search) -> Option<Vec<usize>> {
    let (problem, start) = (search.problem(), search.start_or_random());
    if problem.size() < LARGE {
        return Some(start);
    }
    let mut walker = Walker::new(problem, &start);
    search.offer(&start, walker.cost());
    if let Some(proposals) = Proposals::new(search) {
        walker = anneal(search, &proposals, &walker)?;
    } else if problem.size() >= HUGE {
        take_easy_gains(search, &mut walker)?;
    }
    Some(walker.permutation().to_vec())
}

/// Tries a few random partners for each facility.
fn take_easy_gains(search: &mut Search, walker: &mut Walker) -> Option<()> {
    let n = search.problem().size();
    for facility in (0..n).cycle().take(16 * n) {
        search.spend(1).then_some(())?;
        let partner = search.random().random_range(0..n);
        let delta = walker.delta(facility, partner);
        if delta < 0 {
            walker.swap_priced(facility, partner, delta);
            search.offer(walker.permutation(), walker.cost());
        }
    }
    Some(())
}
