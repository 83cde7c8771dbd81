//! Annealing, for large sparse problems.
//!
//! A step of tabu search takes O(n²). Where the distances are sparse, a trial swap takes only a
//! few look-ups, and annealing sorts out the broad shape of a layout far sooner.

use qap_core::rand::RngExt;
use qap_core::{Search, Walker};

use super::proposals::Proposals;

/// The share of the budget that annealing takes.
const SHARE: f64 = 0.9;
/// The share of uphill trials that are accepted at the start of a run, and near its end.
const HOT: f64 = 0.2;
const COLD: f64 = 0.02;
/// The last part of a run, in which that share falls to nothing.
const QUENCH: f64 = 0.125;
/// The rounds of the first run, and how many times longer each next run is.
const FIRST_ROUNDS: f64 = 50.0;
const STRETCH: f64 = 8.0;

/// Makes ever longer runs, so that good answers come early, and fits the last to the budget.
/// Returns the best result, or `None` if the search is over.
pub(super) fn anneal<'a>(
    search: &mut Search<'a>,
    proposals: &Proposals,
    start: &Walker<'a>,
) -> Option<Walker<'a>> {
    let progress = |search: &Search| search.progress().unwrap_or(0.0);
    let (mut best, mut rounds) = (start.clone(), FIRST_ROUNDS);
    loop {
        let began = progress(search);
        let end = cool(search, proposals, start, |_, round| round as f64 / rounds)?;
        best = std::cmp::min_by_key(best, end, Walker::cost);
        let now = progress(search);
        let left = (SHARE - now).max(1e-9);
        // Another short run is made only if it leaves four times as much for the last.
        if 5.0 * STRETCH * (now - began) > left {
            let end = cool(search, proposals, start, |search, _| (progress(search) - now) / left)?;
            return Some(std::cmp::min_by_key(best, end, Walker::cost));
        }
        rounds *= STRETCH;
    }
}

/// One run, which ends when `schedule` reaches 1. The temperature is steered by the share of uphill
/// trials that are accepted, which needs no knowledge of the costs.
fn cool<'a>(
    search: &mut Search<'a>,
    proposals: &Proposals,
    start: &Walker<'a>,
    schedule: impl Fn(&Search, u64) -> f64,
) -> Option<Walker<'a>> {
    let (problem, mut walker) = (search.problem(), start.clone());
    // A round takes about as long as a step of tabu search, and likewise counts as an iteration.
    let trials = problem.swap_count() / 100;
    let mut temperature = None;
    for round in 0.. {
        let done = schedule(search, round);
        if done >= 1.0 || !search.next_iteration_spending(trials) {
            break;
        }
        let (random, mut uphill, mut accepted) = (search.random(), 0.0, 0.0);
        for _ in 0..trials {
            let (i, j) = proposals.draw(&walker, random);
            if problem.is_idle_swap(walker.permutation(), i, j) {
                continue;
            }
            let delta = walker.delta(i, j);
            if delta > 0 {
                uphill += 1.0;
                let rise = delta as f64 / *temperature.get_or_insert(delta as f64);
                if rise > 12.0 || random.random::<f64>() > libm::exp(-rise) {
                    continue;
                }
                accepted += 1.0;
            }
            walker.swap_priced(i, j, delta);
        }
        search.offer(walker.permutation(), walker.cost());

        let wanted = uphill * HOT * libm::pow(COLD / HOT, done) * ((1.0 - done) / QUENCH).min(1.0);
        let error = ((wanted - accepted) / wanted.max(1.0)).max(-2.0);
        let gain = (1.0 / (round + 3) as f64).max(0.02);
        temperature = temperature.map(|temperature| temperature * (1.0 + gain * error));
    }
    (!search.should_stop()).then_some(walker)
}
