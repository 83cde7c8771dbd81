//! Ranking the algorithms over all instances, and testing whether they differ.
//!
//! Each algorithm has a sample with one value for each block, and a block is usually an instance.
//! The algorithms are ranked within each block and ordered by their mean ranks. Friedman's test and
//! the analyses of variance ask whether any algorithms differ, and Wilcoxon's tests ask which do.

use qap_core::internal::sorting::sorted_indices;

use super::InstanceRow;
use super::pairwise::{MAX_ALGORITHMS_FOR_ALL_WILCOXON_TESTS, tested_pairs};
use crate::stats::{self, Anova, Observation, Test, mean};
use crate::store::Pairing;
use crate::{Results, Summary};

/// The ranking of the algorithms, with tests of whether they differ.
///
/// The data are the mean gaps on each instance, so that the conclusions are about instances like
/// these. With only one instance the data are the costs of its runs, paired by run number.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The instances on which every algorithm has a run and, if there are several, a mean gap.
    pub instances: Vec<String>,
    /// The algorithms, in ascending order of mean rank.
    pub ranking: Vec<Standing>,
    /// The one-way analysis of variance, which Bashiri and Karimi use.
    pub anova: Option<Anova>,
    /// The analysis of variance with the instances as blocks, which removes the differences between
    /// instances from the residual.
    pub blocked_anova: Option<Anova>,
    /// Friedman's test.
    pub friedman: Option<Test>,
    /// Wilcoxon's test of each pair or, with over 30 algorithms, of the best against the others.
    pub pairs: Vec<PairTest>,
    /// The size of each algorithm's sample: the number of instances or, on one instance, of runs.
    pub(crate) blocks: usize,
}

/// An algorithm's figures over the instances of a [`Comparison`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// The algorithm's label.
    pub algorithm: String,
    /// Its mean rank, where 1 is the best.
    pub mean_rank: f64,
    /// The mean of its mean gaps.
    pub mean_gap: Option<f64>,
    /// The 95 % confidence interval of that mean over the instances, if there are several.
    pub mean_gap_interval: Option<[f64; 2]>,
    /// The mean of its mean times.
    pub mean_seconds: f64,
    /// The number of its successful runs.
    pub runs: usize,
    /// The number of those runs that were [hits](Summary::hits).
    pub hits: usize,
    /// The number of those runs that the time cap cut short.
    pub capped: usize,
    /// The number of its failed runs, which are not counted in `runs`.
    pub failed: usize,
}

/// Wilcoxon's signed-rank test of two algorithms.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PairTest {
    /// The label of the algorithm that comes first in the ranking.
    pub first: String,
    /// The other algorithm's label.
    pub second: String,
    /// The number of blocks (instances or runs) in which the first was better.
    pub wins: usize,
    /// The number of blocks in which the first was worse.
    pub losses: usize,
    /// The test, with its uncorrected p-value.
    pub test: Test,
    /// The p-value after Holm's correction for all the pairs.
    pub holm_p_value: f64,
    /// The effect size, which is the rank-biserial correlation. It is 1 if the first always wins,
    /// and −1 if the first always loses.
    pub effect: f64,
}

impl Results {
    /// Compares the algorithms, if there is an instance on which all have runs. An algorithm whose
    /// runs all failed is left out.
    pub fn comparison(&self) -> Option<Comparison> {
        self.without_failed_algorithms().compare_all()
    }

    fn compare_all(&self) -> Option<Comparison> {
        let rows = self.comparable_rows();
        let labels = self.algorithms();
        let samples = self.samples(&rows);
        let mean_ranks = stats::mean_ranks(&samples)?.ranks;
        // Equal mean ranks are ordered by the mean of the sample.
        let means: Vec<f64> = samples.iter().map(|sample| mean(sample.iter().copied())).collect();
        let order = sorted_indices(labels.len(), &|a, b| {
            mean_ranks[a].total_cmp(&mean_ranks[b]).then(means[a].total_cmp(&means[b]))
        });
        let standing = |&algorithm: &usize| Standing::new(algorithm, mean_ranks[algorithm], &rows);

        let blocks = samples[0].len();
        Some(Comparison {
            instances: rows.iter().map(|row| self.instances()[row.instance].name.clone()).collect(),
            ranking: order.iter().map(standing).collect(),
            anova: stats::one_way_anova("algorithm", &samples),
            blocked_anova: if rows.len() > 1 { blocked_anova(&samples) } else { None },
            friedman: if blocks > 1 { stats::friedman(&samples) } else { None },
            pairs: if blocks > 1 { wilcoxon_tests(&order, &labels, &samples) } else { vec![] },
            blocks,
        })
    }

    /// For each algorithm, its value in each block: its mean gap on each instance or, if there is
    /// only one instance, its cost in each run that all algorithms have made.
    fn samples(&self, rows: &[InstanceRow]) -> Vec<Vec<f64>> {
        if let [only] = rows {
            let numbers = self.complete_replicates(&[only.instance]);
            let costs = |pairing: Pairing| {
                let runs = numbers.iter().filter_map(|&number| self.find_run(pairing, number));
                runs.map(|run| run.cost as f64).collect()
            };
            return self.manifest.pairings_on(only.instance).map(costs).collect();
        }
        let mean_gaps = |algorithm: usize| {
            rows.iter().filter_map(|row| row.summaries[algorithm].mean_gap).collect()
        };
        (0..self.manifest.algorithms.len()).map(mean_gaps).collect()
    }
}

impl Standing {
    /// Aggregates the summaries of the algorithm with this index over the instances.
    fn new(algorithm: usize, mean_rank: f64, rows: &[InstanceRow]) -> Self {
        let summaries: Vec<&Summary> = rows.iter().map(|row| &row.summaries[algorithm]).collect();
        let total = |count: fn(&Summary) -> usize| summaries.iter().copied().map(count).sum();
        let gaps: Option<Vec<f64>> = summaries.iter().map(|summary| summary.mean_gap).collect();
        Self {
            algorithm: summaries[0].algorithm.clone(),
            mean_rank,
            mean_gap_interval: gaps.as_deref().and_then(stats::confidence_interval),
            mean_gap: gaps.map(mean),
            mean_seconds: mean(summaries.iter().map(|summary| summary.mean_seconds)),
            runs: total(|summary| summary.runs),
            hits: total(|summary| summary.hits),
            capped: total(|summary| summary.capped),
            failed: total(|summary| summary.failed),
        }
    }
}

/// The analysis of variance with the algorithm as the factor and the instances as blocks.
fn blocked_anova(samples: &[Vec<f64>]) -> Option<Anova> {
    let mut observations = Vec::new();
    for (algorithm, sample) in samples.iter().enumerate() {
        for (instance, &value) in sample.iter().enumerate() {
            observations.push(Observation { levels: vec![algorithm, instance], value });
        }
    }
    stats::factorial_anova(&["algorithm", "instance"], 1, &observations)
}

/// Wilcoxon's tests of pairs of algorithms, with Holm's correction. `order` holds the algorithms'
/// indices from the best to the worst.
fn wilcoxon_tests(order: &[usize], labels: &[&str], samples: &[Vec<f64>]) -> Vec<PairTest> {
    let mut pairs = Vec::new();
    for (better, worse) in tested_pairs(order.len(), MAX_ALGORITHMS_FOR_ALL_WILCOXON_TESTS) {
        let first = &samples[order[better]];
        let second = &samples[order[worse]];
        let Some(test) = stats::wilcoxon(first, second) else { continue };
        pairs.push(PairTest {
            first: labels[order[better]].to_owned(),
            second: labels[order[worse]].to_owned(),
            wins: first.iter().zip(second).filter(|(a, b)| a < b).count(),
            losses: first.iter().zip(second).filter(|(a, b)| a > b).count(),
            test,
            holm_p_value: 1.0,
            effect: stats::rank_biserial(first, second),
        });
    }

    let p_values: Vec<f64> = pairs.iter().map(|pair| pair.test.p_value).collect();
    for (pair, adjusted) in pairs.iter_mut().zip(stats::holm(&p_values)) {
        pair.holm_p_value = adjusted;
    }
    pairs
}
