//! Descents by swaps.

use qap_core::{Algorithm, Search, Swap, SwapTable};

use crate::restart::from_each_start;

pub(crate) const BASHIRI_KARIMI: &str = "Bashiri and Karimi 2012, Effective heuristics and \
    meta-heuristics for the quadratic assignment problem with tuned parameters and analytical \
    comparisons";

qap_core::parameters! {
    /// Steepest descent: makes the best swap until none lowers the cost.
    ///
    /// An iteration is one scan of all swaps.
    pub struct TwoOpt("2opt", BASHIRI_KARIMI) {
        /// Whether to spend what is left of a budget on descents from random permutations.
        restart: bool = true;
    }
}

qap_core::parameters! {
    /// First-improvement descent: makes the first swap that lowers the cost, then scans again.
    ///
    /// An iteration is one scan, which always starts at the first pair of facilities.
    pub struct GreedyTwoOpt("greedy-2opt", BASHIRI_KARIMI) {
        /// Whether to spend what is left of a budget on descents from random permutations.
        restart: bool = true;
    }
}

impl Algorithm for TwoOpt {
    fn run(&self, search: &mut Search<'_>) {
        from_each_start(search, self.restart, |search, start| {
            steepest_descent(search, start, Search::next_iteration_spending);
        });
    }
}

impl Algorithm for GreedyTwoOpt {
    fn run(&self, search: &mut Search<'_>) {
        from_each_start(search, self.restart, greedy_descent);
    }
}

/// Descends to a local optimum, asking `may_scan` for the evaluations of each scan. Returns `None`
/// if the run stops first.
pub(crate) fn steepest_descent<'a>(
    search: &mut Search<'a>,
    start: &[usize],
    may_scan: impl Fn(&mut Search<'a>, u64) -> bool,
) -> Option<SwapTable<'a>> {
    let mut table = SwapTable::new(search, start)?;
    while may_scan(search, search.problem().swap_count()) {
        let Some(swap) = table.best_swap().filter(|swap| swap.delta < 0) else {
            return Some(table);
        };
        table.swap(swap.first, swap.second);
        search.offer(table.permutation(), table.cost());
    }
    None
}

fn greedy_descent(search: &mut Search<'_>, start: &[usize]) {
    let problem = search.problem();
    let Some(mut table) = SwapTable::new(search, start) else { return };
    loop {
        let found = table.first_improving_swap();
        let scanned = found.map_or(problem.swap_count(), |it| place_in_scan(it, problem.size()));
        if !search.next_iteration_spending(scanned) {
            return;
        }
        let Some(swap) = found else { return };
        table.swap(swap.first, swap.second);
        search.offer(table.permutation(), table.cost());
    }
}

/// How many swaps a plain scan prices up to and including this one.
fn place_in_scan(Swap { first, second, .. }: Swap, size: usize) -> u64 {
    (first * (2 * size - first - 1) / 2 + second - first) as u64
}
