//! Ranking the algorithms, and testing whether they differ.

use crate::stats::{self, Anova, Observation, Test, mean};
use crate::{Results, Summary};

/// With more algorithms than these, only the first in the ranking is tested against the others.
const MAX_FOR_ALL_PAIRS: usize = 30;

/// The algorithms side by side.
///
/// The data are the mean gaps on each instance, so that the conclusions are about instances like
/// these. With only one instance they are the costs of its runs, paired by number.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The instances on which every algorithm has a run and, if there are several, a mean gap.
    pub instances: Vec<String>,
    /// The algorithms, from the lowest mean rank.
    pub ranking: Vec<Standing>,
    /// The one-way analysis of variance, which Bashiri and Karimi use.
    pub anova: Option<Anova>,
    /// The same with the instances as blocks, which takes their differences out of the noise.
    pub blocked_anova: Option<Anova>,
    /// Friedman's test.
    pub friedman: Option<Test>,
    /// Wilcoxon's test of each pair or, with over 30 algorithms, of the first against each other.
    pub pairs: Vec<PairTest>,
    /// How many values each algorithm has: its instances or, on only one, its runs.
    pub(crate) blocks: usize,
}

/// An algorithm's figures over the instances of a [`Comparison`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// Its label.
    pub algorithm: String,
    /// Its mean rank, where 1 is the best.
    pub mean_rank: f64,
    /// The mean of its mean gaps.
    pub mean_gap: Option<f64>,
    /// The 95 % confidence interval of that mean over the instances, if there are several.
    pub mean_gap_interval: Option<[f64; 2]>,
    /// The mean of its mean times.
    pub mean_seconds: f64,
    /// Its runs.
    pub runs: usize,
    /// Those that were hits.
    pub hits: usize,
    /// Those that the time cap cut short.
    pub capped: usize,
    /// Its runs that failed, which are not among the others.
    pub failed: usize,
}

/// Wilcoxon's signed-rank test of two algorithms.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PairTest {
    /// The label of the one that comes first in the ranking.
    pub first: String,
    /// The other's label.
    pub second: String,
    /// How often the first was better.
    pub wins: usize,
    /// How often it was worse.
    pub losses: usize,
    /// The test, uncorrected.
    pub test: Test,
    /// The p-value after Holm's correction for all the pairs.
    pub holm_p_value: f64,
    /// The rank-biserial correlation: 1 if the first always wins, and −1 if it always loses.
    pub effect: f64,
}

impl Results {
    /// Compares the algorithms, if there is an instance on which all have runs. One whose runs all failed is left out.
    pub fn comparison(&self) -> Option<Comparison> {
        self.working().compare()
    }

    fn compare(&self) -> Option<Comparison> {
        let rows = self.comparable_rows();
        let labels = self.algorithms();
        let samples = self.samples(&rows);
        let (ranks, _) = stats::mean_ranks(&samples)?;
        let standing = |at: usize| standing(ranks[at], rows.iter().map(|row| &row.1[at]).collect());
        let mut order: Vec<usize> = (0..labels.len()).collect();
        let key = |at: usize| (ranks[at], mean(samples[at].iter().copied()));
        order.sort_by(|&a, &b| key(a).0.total_cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));

        let observations: Vec<Observation> = (samples.iter().enumerate())
            .flat_map(|(algorithm, sample)| {
                let values = sample.iter().enumerate();
                values.map(move |(at, &value)| Observation { levels: vec![algorithm, at], value })
            })
            .collect();
        let blocked = stats::factorial(&["algorithm", "instance"], 1, &observations);
        let has_replicates = samples[0].len() > 1;
        Some(Comparison {
            instances: rows.iter().map(|row| self.instances()[row.0].name.clone()).collect(),
            ranking: order.iter().copied().map(standing).collect(),
            anova: stats::one_way_anova("algorithm", &samples),
            blocked_anova: blocked.filter(|_| rows.len() > 1),
            friedman: stats::friedman(&samples).filter(|_| has_replicates),
            pairs: if has_replicates { pairs(&order, &labels, &samples) } else { vec![] },
            blocks: samples[0].len(),
        })
    }

    /// The index and the summaries of each instance that can be used.
    pub(crate) fn comparable_rows(&self) -> Vec<(usize, Vec<Summary>)> {
        let rows = self.summary_grid().into_iter().enumerate();
        let mut rows: Vec<(usize, Vec<Summary>)> = rows
            .filter_map(|(at, row)| Some((at, row.into_iter().collect::<Option<_>>()?)))
            .collect();
        if rows.len() > 1 {
            rows.retain(|row| row.1.iter().all(|it| it.best_gap.and(it.worst_gap).is_some()));
        }
        rows
    }

    /// A list of values for each algorithm.
    fn samples(&self, rows: &[(usize, Vec<Summary>)]) -> Vec<Vec<f64>> {
        let algorithms = 0..self.manifest.algorithms.len();
        let [(instance, _)] = rows else {
            let gaps = |at: usize| rows.iter().filter_map(|row| row.1[at].mean_gap).collect();
            return algorithms.map(gaps).collect();
        };
        let numbers = self.shared_runs(&[*instance]);
        let costs = |algorithm: usize| {
            let runs = numbers.iter().filter_map(|&run| self.find((*instance, algorithm), run));
            runs.map(|run| run.cost as f64).collect()
        };
        algorithms.map(costs).collect()
    }

    /// The numbers of the runs that every algorithm has on all of these instances.
    pub(crate) fn shared_runs(&self, instances: &[usize]) -> Vec<u32> {
        let pairs: Vec<_> = self.manifest.pairs().filter(|it| instances.contains(&it.0)).collect();
        let candidates = pairs.first().into_iter().flat_map(|&pair| self.cell(pair));
        let is_shared = |&run: &u32| pairs.iter().all(|&pair| self.find(pair, run).is_some());
        candidates.map(|run| run.run).filter(is_shared).collect()
    }
}

fn standing(mean_rank: f64, summaries: Vec<&Summary>) -> Standing {
    let total = |count: fn(&Summary) -> usize| summaries.iter().map(|it| count(it)).sum();
    let gaps: Option<Vec<f64>> = summaries.iter().map(|it| it.mean_gap).collect();
    Standing {
        algorithm: summaries[0].algorithm.clone(),
        mean_rank,
        mean_gap_interval: gaps.as_deref().and_then(stats::confidence_interval),
        mean_gap: gaps.map(mean),
        mean_seconds: mean(summaries.iter().map(|it| it.mean_seconds)),
        runs: total(|it| it.runs),
        hits: total(|it| it.hits),
        capped: total(|it| it.capped),
        failed: total(|it| it.failed),
    }
}

/// The places in the ranking of the pairs that are tested.
pub(super) fn tested_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    let firsts = if count <= MAX_FOR_ALL_PAIRS { count } else { 1 };
    (0..firsts).flat_map(move |first| (first + 1..count).map(move |second| (first, second)))
}

fn pairs(order: &[usize], labels: &[&str], samples: &[Vec<f64>]) -> Vec<PairTest> {
    let indices = tested_pairs(order.len()).map(|(first, second)| (order[first], order[second]));
    let test = |(first, second): (usize, usize)| {
        let values = || samples[first].iter().zip(&samples[second]);
        Some(PairTest {
            first: labels[first].to_owned(),
            second: labels[second].to_owned(),
            wins: values().filter(|(a, b)| a < b).count(),
            losses: values().filter(|(a, b)| a > b).count(),
            test: stats::wilcoxon(&samples[first], &samples[second])?,
            holm_p_value: 1.0,
            effect: stats::rank_biserial(&samples[first], &samples[second]),
        })
    };
    let mut pairs: Vec<PairTest> = indices.filter_map(test).collect();
    let corrected = stats::holm(&pairs.iter().map(|pair| pair.test.p_value).collect::<Vec<_>>());
    pairs.iter_mut().zip(corrected).for_each(|(pair, p_value)| pair.holm_p_value = p_value);
    pairs
}
