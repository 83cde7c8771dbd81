//! Trial swaps for annealing a sparse problem.

use qap_core::rand::RngExt;
use qap_core::{Problem, Random, Search, Walker};

use super::links::Links;

/// How many facilities count as close to each one.
const COMPANIONS: usize = 24;
/// How many trials in 16 take any partner at all.
const BLIND_SIXTEENTHS: u64 = 3;

/// Trial swaps that stand a chance: they bring to a location a facility that is close to the one on
/// a linked location, or to the one that is there.
pub(super) struct Proposals<'a> {
    links: &'a Links,
    /// For each facility, those that cost least on a linked location.
    companions: Vec<Vec<u16>>,
}

impl<'a> Proposals<'a> {
    /// Returns `None` if the search is over.
    pub fn new(search: &mut Search, links: &'a Links) -> Option<Self> {
        let problem = search.problem();
        let companions = (0..problem.size()).map(|facility| {
            (!search.should_stop()).then(|| cheapest(problem, facility, links.sign))
        });
        Some(Self { links, companions: companions.collect::<Option<_>>()? })
    }

    /// Two facilities to swap.
    #[inline]
    pub fn draw(&self, walker: &Walker, random: &mut Random) -> (usize, usize) {
        // One draw serves all four choices.
        let bits: u64 = random.random();
        let choose = |shift: u32, count: usize| ((bits >> shift & 0xfffff) as usize * count) >> 20;
        let n = self.companions.len();
        let location = choose(0, n);
        let partner = if bits >> 60 < BLIND_SIXTEENTHS {
            choose(20, n)
        } else {
            let links = &self.links.of[location];
            let linked = links.get(choose(20, links.len() + 1)).map_or(location, |it| it.0.into());
            let anchor = walker.occupants()[linked];
            let companions = &self.companions[anchor];
            companions[choose(40, companions.len())].into()
        };
        (walker.occupants()[location], partner)
    }
}

/// The facilities with the least signed flow to one, with all that tie with the last of them.
fn cheapest(problem: &Problem, facility: usize, sign: i64) -> Vec<u16> {
    let flows: Vec<i64> =
        (0..problem.size()).map(|other| sign * problem.flow(facility, other)).collect();
    let limit = *flows.clone().select_nth_unstable(COMPANIONS).1;
    (0..)
        .zip(flows)
        .filter(|&(other, flow)| flow <= limit && usize::from(other) != facility)
        .map(|(other, _)| other)
        .collect()
}
