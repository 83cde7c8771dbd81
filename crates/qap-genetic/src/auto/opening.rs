//! The first solution, which for a large problem is found without a table.

use qap_core::rand::RngExt;
use qap_core::{Search, Walker};

use super::anneal::anneal;
use super::grow::best_growth;
use super::proposals::Proposals;
use super::structure::Structure;

/// From this size on, a sparse problem is annealed.
const LARGE: usize = 200;
/// The most solutions that are grown before that, and the share of the budget that they may take.
const GROWTHS: usize = 32;
const GROWING: f64 = 0.1;
/// From this size on, building a table takes so long that the user should get something sooner.
const HUGE: usize = 1000;

/// The solution that the population begins with, or `None` if the search is over.
pub(super) fn opening(search: &mut Search, structure: &Structure) -> Option<Vec<usize>> {
    let (problem, start) = (search.problem(), search.start_or_random());
    if problem.size() < LARGE {
        return Some(start);
    }
    let mut walker = Walker::new(problem, &start);
    search.offer(&start, walker.cost());
    if let Some(links) = structure.links.as_ref().filter(|links| links.are_few_each()) {
        let deadline = search.progress().unwrap_or(0.0) + GROWING;
        let mut grown = best_growth(search, links, &structure.facilities, 1)?;
        for _ in 1..GROWTHS {
            if search.progress().is_some_and(|progress| progress > deadline) {
                break;
            }
            let another = best_growth(search, links, &structure.facilities, 1)?;
            grown = std::cmp::min_by_key(grown, another, |it| it.cost);
        }
        let proposals = Proposals::new(search, links)?;
        let annealed = anneal(search, &proposals, &walker)?;
        walker =
            std::cmp::min_by_key(annealed, Walker::new(problem, &grown.permutation), Walker::cost);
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
