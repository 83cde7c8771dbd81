//! Whether a design can show a difference at all.

use super::comparison::tested_pairs;
use crate::stats::SIGNIFICANCE;
use crate::store::Manifest;

/// A warning if no pair of algorithms can differ after Holm's correction, even one that wins in each of the `blocks`.
pub(crate) fn of_pairs(algorithms: usize, blocks: usize, noun: &str) -> Option<String> {
    let tests = tested_pairs(algorithms).count();
    let needed = (1..).find(|&it| 2.0 * 0.5_f64.powi(it) * (tests as f64) < SIGNIFICANCE)? as usize;
    (tests > 0 && blocks < needed).then(|| {
        format!(
            "this design cannot reach significance: Wilcoxon's tests of {algorithms} algorithms need at least {needed} \
             {noun} without a tie to show a difference at the 5% level after Holm's correction, and it has {blocks}"
        )
    })
}

pub(crate) fn of_design(manifest: &Manifest) -> Option<String> {
    match manifest.instances.len() {
        1 => of_pairs(manifest.algorithms.len(), manifest.runs as usize, "runs"),
        count => of_pairs(manifest.algorithms.len(), count, "instances"),
    }
}

/// The fewest runs of each algorithm with which one of so many rank-sum tests can be significant.
pub(crate) fn runs_for_rank_sums(tests: usize) -> usize {
    let orders = |runs: usize| (1..=runs).map(|it| (runs + it) as f64 / it as f64).product::<f64>();
    (1..).find(|&runs| 2.0 * tests as f64 / orders(runs) < SIGNIFICANCE).unwrap_or(0)
}
