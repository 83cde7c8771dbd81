//! Testing the algorithms against each other on each instance.

use crate::stats::{self, Test, mean};
use crate::{Results, Run};

/// With more algorithms than these, only the best on an instance is tested against the others.
const MAX_FOR_ALL_PAIRS: usize = 8;

/// A rank-sum test of two algorithms' costs on one instance.
pub(crate) struct Contest<'a> {
    /// The runs of the one with the lower mean cost, and of the other.
    pub sides: [&'a [Run]; 2],
    pub test: Test,
    /// After Holm's correction for all tests on the instance.
    pub holm_p_value: f64,
    /// Vargha and Delaney's A: the chance that a run of the first is better than one of the second. Ties count half.
    pub effect: f64,
}

impl Results {
    pub(crate) fn contests(&self, instance: usize) -> Vec<Contest<'_>> {
        let cells = (0..self.manifest.algorithms.len()).map(|it| self.cell((instance, it)));
        let costs = |runs: &[Run]| Vec::from_iter(runs.iter().map(|it| it.cost as f64));
        let mut sides =
            Vec::from_iter(cells.filter(|it| !it.is_empty()).map(|it| (mean(costs(it)), it)));
        sides.sort_by(|a, b| a.0.total_cmp(&b.0));
        let firsts = if sides.len() <= MAX_FOR_ALL_PAIRS { sides.len() } else { 1 };
        let pairs = (0..firsts).flat_map(|at| (at + 1..sides.len()).map(move |other| [at, other]));
        let mut contests = Vec::from_iter(pairs.filter_map(|pair| {
            let sides @ [first, second] = pair.map(|it| sides[it].1);
            let test = stats::rank_sum(&costs(first), &costs(second))?;
            Some(Contest {
                sides,
                test,
                holm_p_value: 1.0,
                effect: 1.0 - test.statistic / (first.len() * second.len()) as f64,
            })
        }));
        let corrected = stats::holm(&Vec::from_iter(contests.iter().map(|it| it.test.p_value)));
        contests
            .iter_mut()
            .zip(corrected)
            .for_each(|(contest, p_value)| contest.holm_p_value = p_value);
        contests
    }
}
