//! Growing a solution of a sparse problem outwards from one placement, like a crystal.
//!
//! Where the links form a pattern that the flows can match, such as a mesh, a lucky seed gives the
//! whole pattern at once, which swaps would have to find one defect at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use qap_core::rand::RngExt;
use qap_core::{Random, Search, inverse};
use qap_local::Solution;

use super::links::Links;
use super::structure::Side;

const EMPTY: usize = usize::MAX;

/// The best of so many growths, or `None` if the search is over.
pub(super) fn best_growth(
    search: &mut Search,
    links: &Links,
    facilities: &Side,
    count: u64,
) -> Option<Solution> {
    let mut best: Option<Solution> = None;
    for _ in 0..count.max(1) {
        search.spend(search.problem().swap_count()).then_some(())?;
        let permutation = grow(links, facilities, search.random());
        let cost = search.problem().cost(&permutation);
        search.offer(&permutation, cost);
        best = best.into_iter().chain([Solution::new(permutation, cost)]).min_by_key(|it| it.cost);
    }
    best
}

/// Fills next the location that has most filled neighbours, with the facility that costs least.
fn grow(links: &Links, facilities: &Side, random: &mut Random) -> Vec<usize> {
    let n = links.of.len();
    let (seed_location, seed_facility) = seed(links, facilities, random);
    let mut occupants = vec![EMPTY; n];
    // The cost of each facility before any link is counted: infinite once it is placed.
    let (mut base_costs, mut costs) = (vec![0.0; n], vec![0.0; n]);
    let mut filled_neighbours = vec![0_u16; n];
    let mut frontier = BinaryHeap::from([(0, Reverse(0), seed_location)]);
    let mut unreached = (0..n).map(|offset| (seed_location + offset) % n);
    for turn in 0..n {
        let mut candidates = std::iter::from_fn(|| Some(frontier.pop()?.2)).chain(&mut unreached);
        let location = candidates.find(|&it| occupants[it] == EMPTY).expect("a location is left");
        costs.copy_from_slice(&base_costs);
        for &(neighbour, weight) in &links.of[location] {
            let neighbour = usize::from(neighbour);
            if occupants[neighbour] == EMPTY {
                filled_neighbours[neighbour] += 1;
                let order = (turn << 8) + usize::from(random.random::<u8>());
                frontier.push((filled_neighbours[neighbour], Reverse(order), neighbour));
            } else {
                let flows = facilities.row(occupants[neighbour]);
                costs.iter_mut().zip(flows).for_each(|(cost, flow)| *cost += weight * flow);
            }
        }
        // Ties go to the first facility from a random place on.
        let first = if turn == 0 { seed_facility } else { random.random_range(0..n) };
        let least = costs.iter().copied().fold(f32::INFINITY, f32::min);
        let facility = (first..n).chain(0..first).find(|&it| costs[it] == least);
        occupants[location] = facility.expect("a facility is left");
        base_costs[occupants[location]] = f32::INFINITY;
    }
    inverse(&occupants)
}

/// Any location and any facility, or else a corner of the links and a corner of the flows.
fn seed(links: &Links, facilities: &Side, random: &mut Random) -> (usize, usize) {
    let n = links.of.len();
    let (location, facility) = (random.random_range(0..n), random.random_range(0..n));
    if random.random() {
        return (location, facility);
    }
    let (mut reached, mut is_reached, mut next) = (vec![location], vec![false; n], 0);
    is_reached[location] = true;
    while let Some(&from) = reached.get(next) {
        let neighbours = links.of[from].iter().map(|&(to, _)| usize::from(to));
        reached.extend(neighbours.filter(|&to| !std::mem::replace(&mut is_reached[to], true)));
        next += 1;
    }
    let remoteness = |other: usize| links.sign as f32 * facilities.row(facility)[other];
    let remotest = (0..n).max_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)));
    (reached[next - 1], remotest.unwrap_or(facility))
}
