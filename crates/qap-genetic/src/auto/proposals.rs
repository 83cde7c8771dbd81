//! Trial swaps for annealing a sparse problem.

use qap_core::rand::RngExt;
use qap_core::{Problem, Random, Search, Walker};

/// The most non-zero distances that a location has on average in a sparse problem.
const SPARSE_DEGREE: usize = 40;
/// How many facilities count as close to each one.
const COMPANIONS: usize = 24;
/// How many trials in 16 take any partner at all.
const BLIND_SIXTEENTHS: u64 = 3;

/// Trial swaps that stand a chance: they bring to a location a facility that is close to the one on
/// a linked location.
pub(super) struct Proposals {
    /// For each location, itself and those at a non-zero distance.
    links: Vec<Vec<u16>>,
    /// For each facility, those that cost least on a linked location.
    companions: Vec<Vec<u16>>,
}

impl Proposals {
    /// Returns `None` if the distances are not sparse, or the run is over.
    pub fn new(search: &mut Search) -> Option<Self> {
        let (problem, n) = (search.problem(), search.problem().size());
        let (mut links, mut count, mut sum) = (vec![vec![]; n], 0, 0.0);
        for from in 0..n {
            links[from].push(from as u16);
            for to in (0..n).filter(|&to| problem.distance(from, to) != 0) {
                (count, sum) = (count + 1, sum + problem.distance(from, to) as f64);
                links[from].push(to as u16);
                if problem.distance(to, from) == 0 {
                    links[to].push(from as u16);
                }
            }
            (count <= SPARSE_DEGREE * n).then_some(())?;
        }
        let sign = if sum < 0.0 { -1 } else { 1 };
        let companions = (0..n)
            .map(|facility| (!search.should_stop()).then(|| cheapest(problem, facility, sign)));
        Some(Self { links, companions: companions.collect::<Option<_>>()? })
    }

    /// Two facilities to swap.
    #[inline]
    pub fn draw(&self, walker: &Walker, random: &mut Random) -> (usize, usize) {
        // One draw serves all four choices.
        let bits: u64 = random.random();
        let choose = |shift: u32, count: usize| ((bits >> shift & 0xfffff) as usize * count) >> 20;
        let n = self.links.len();
        let location = choose(0, n);
        let partner = if bits >> 60 < BLIND_SIXTEENTHS {
            choose(20, n)
        } else {
            let links = &self.links[location];
            let anchor = walker.occupants()[usize::from(links[choose(20, links.len())])];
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
