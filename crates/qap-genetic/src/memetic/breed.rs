//! Crossover along the problem's own structure.

use qap_core::rand::RngExt;
use qap_core::{Search, Solution, inverse};

use super::structure::Structure;
use super::twins::aligned;
use crate::crossover::inherit;

/// A child that has about half of its placements from the first parent: those on locations that
/// are alike, those of facilities that are alike, or any. At most `kicks` random swaps follow. The parents are
/// not turned to one orientation of a grid, which brings no gain.
pub(super) fn cross(
    search: &mut Search,
    structure: &Structure,
    [first, second]: &[Solution; 2],
    kicks: usize,
) -> Vec<usize> {
    let (problem, random, first) = (search.problem(), search.random(), &first.permutation);
    let (n, second) = (first.len(), aligned(problem, first, &second.permutation));
    let (pivot, count) = (random.random_range(0..n), random.random_range(n / 3..=2 * n / 3));
    let mut mask: Vec<bool> = first.iter().zip(&second).map(|(x, y)| x == y).collect();
    match random.random_range(0..5) {
        0 | 1 => {
            let occupants = inverse(first);
            for &location in &structure.locations.by_likeness(pivot)[..count] {
                mask[occupants[usize::from(location)]] = true;
            }
        }
        2 | 3 => {
            for &facility in &structure.facilities.by_likeness(pivot)[..count] {
                mask[usize::from(facility)] = true;
            }
        }
        _ => mask.iter_mut().for_each(|is_kept| *is_kept |= random.random::<bool>()),
    }
    let mut child = inherit(&mask, [first, &second], random);
    for _ in 0..n.div_ceil(20).min(kicks) {
        child.swap(random.random_range(0..n), random.random_range(0..n));
    }
    child
}
