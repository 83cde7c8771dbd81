//! Descents by 3-cycles.

use qap_core::{Algorithm, Field, Search};
use serde::{Deserialize, Serialize};

use crate::moves::Exchange;
use crate::restart::from_each_start;
use crate::two_opt::BASHIRI_KARIMI;

/// Which way three facilities `i < j < k` may pass on their locations.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rotation {
    /// The locations `(a, b, c)` become `(b, c, a)`.
    Left,
    /// The locations `(a, b, c)` become `(c, a, b)`.
    Right,
    /// Both, left first.
    Both,
}

qap_core::parameters! {
    /// Steepest descent by 3-cycles: makes the best rotation of three facilities until none gains.
    ///
    /// An iteration is one scan of all triples.
    pub struct ThreeOpt("3opt", BASHIRI_KARIMI) {
        /// The rotations to try: "left", "right" or "both".
        rotation: Rotation = Rotation::Both;
        /// Whether to spend what is left of a budget on descents from random permutations.
        restart: bool = true;
    }
}

qap_core::parameters! {
    /// First-improvement descent by 3-cycles: makes the first that gains, then scans again.
    ///
    /// An iteration is one scan, which always starts at the first triple of facilities.
    pub struct GreedyThreeOpt("greedy-3opt", BASHIRI_KARIMI) {
        /// The rotations to try: "left", "right" or "both".
        rotation: Rotation = Rotation::Both;
        /// Whether to spend what is left of a budget on descents from random permutations.
        restart: bool = true;
    }
}

impl Algorithm for ThreeOpt {
    fn run(&self, search: &mut Search<'_>) {
        from_each_start(search, self.restart, |search, start| {
            descend(search, start, self.rotation, false);
        });
    }
}

impl Algorithm for GreedyThreeOpt {
    fn run(&self, search: &mut Search<'_>) {
        from_each_start(search, self.restart, |search, start| {
            descend(search, start, self.rotation, true);
        });
    }
}

fn descend(search: &mut Search<'_>, start: &[usize], rotation: Rotation, is_greedy: bool) {
    let Some(mut field) = Field::new(search, start) else { return };
    while search.next_iteration() {
        let Some(cycle) = scan(search, &field, rotation, is_greedy) else { return };
        cycle.make(&mut field);
        search.offer(field.permutation(), field.cost());
    }
}

/// The best or the first cycle that lowers the cost. A scan of a large problem can outlast a time
/// limit, so one that is cut short still returns what it has found.
fn scan(
    search: &mut Search<'_>,
    field: &Field<'_>,
    rotation: Rotation,
    is_greedy: bool,
) -> Option<Exchange> {
    let n = search.problem().size();
    let directions: &[bool] = match rotation {
        Rotation::Left => &[true],
        Rotation::Right => &[false],
        Rotation::Both => &[true, false],
    };
    let (mut best, mut least) = (None, 0);
    for i in 0..n {
        for j in i + 1..n {
            let (before, mut priced) = (best, 0);
            'row: for k in j + 1..n {
                for &is_left in directions {
                    let (second, third) = if is_left { (j, k) } else { (k, j) };
                    let delta = field.cycle_delta(i, second, third);
                    priced += 1;
                    if delta < least {
                        (best, least) = (Some(Exchange::Cycle(i, second, third)), delta);
                        if is_greedy {
                            break 'row;
                        }
                    }
                }
            }
            if !search.spend(priced) {
                return before;
            }
            if is_greedy && best.is_some() {
                return best;
            }
        }
    }
    best
}
