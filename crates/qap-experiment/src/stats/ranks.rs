//! Tests on ranks, and the correction for making several.

use statrs::distribution::{ChiSquared, ContinuousCDF};

/// The outcome of a statistical test.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Test {
    /// The test's statistic.
    pub statistic: f64,
    /// The probability of one at least as extreme if there is no difference.
    pub p_value: f64,
}

/// Ranks from 1, where equal values share their mean rank, and the sum of t³ − t over ties of t.
fn rank(values: &[f64]) -> (Vec<f64>, f64) {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut ties, mut below) = (vec![0.0; values.len()], 0.0, 0.0);
    for equals in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let count = equals.len() as f64;
        equals.iter().for_each(|&at| ranks[at] = below + (count + 1.0) / 2.0);
        (ties, below) = (ties + count.powi(3) - count, below + count);
    }
    (ranks, ties)
}

/// Each sample's rank within a block, averaged over the blocks, and the sum of the ties.
pub(crate) fn mean_ranks(samples: &[impl AsRef<[f64]>]) -> Option<(Vec<f64>, f64)> {
    let blocks = samples.first()?.as_ref().len();
    if blocks == 0 || samples.iter().any(|sample| sample.as_ref().len() != blocks) {
        return None;
    }
    let (mut sums, mut all_ties) = (vec![0.0; samples.len()], 0.0);
    for block in 0..blocks {
        let (ranks, ties) = rank(&samples.iter().map(|it| it.as_ref()[block]).collect::<Vec<_>>());
        sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank);
        all_ties += ties;
    }
    Some((sums.into_iter().map(|sum| sum / blocks as f64).collect(), all_ties))
}

/// Friedman's test of two or more samples that each hold one value for every block. It corrects
/// for ties and uses the chi-squared distribution. If every block is tied, p is 1.
pub fn friedman(samples: &[impl AsRef<[f64]>]) -> Option<Test> {
    let (ranks, ties) = mean_ranks(samples)?;
    let (k, n) = (samples.len() as f64, samples[0].as_ref().len() as f64);
    let distribution = ChiSquared::new(k - 1.0).ok()?;
    let spread: f64 = ranks.iter().map(|rank| (rank - (k + 1.0) / 2.0).powi(2)).sum();
    if spread == 0.0 {
        return Some(Test { statistic: 0.0, p_value: 1.0 });
    }
    let statistic = 12.0 * n / (k * (k + 1.0)) * spread / (1.0 - ties / (n * (k.powi(3) - k)));
    Some(Test { statistic, p_value: distribution.sf(statistic) })
}

/// Wilcoxon's two-sided signed-rank test of paired samples. Equal pairs are dropped, and the
/// statistic is the smaller rank sum.
///
/// As in SciPy, p is exact for up to 13 pairs, and for up to 50 without ties or equal pairs.
/// Otherwise it comes from the normal distribution, without a continuity correction.
pub fn wilcoxon(first: &[f64], second: &[f64]) -> Option<Test> {
    let pairs = first.len();
    if pairs == 0 || pairs != second.len() {
        return None;
    }
    let differences: Vec<f64> =
        first.iter().zip(second).map(|(a, b)| a - b).filter(|&it| it != 0.0).collect();
    let (ranks, ties) = rank(&differences.iter().map(|it| it.abs()).collect::<Vec<_>>());
    let n = ranks.len() as f64;
    let positive =
        ranks.iter().zip(&differences).filter(|it| *it.1 > 0.0).fold(0.0, |sum, it| sum + it.0);
    let statistic = positive.min(n * (n + 1.0) / 2.0 - positive);
    let is_plain = ties == 0.0 && ranks.len() == pairs;
    let p_value = if ranks.is_empty() || pairs <= 13 || (pairs <= 50 && is_plain) {
        2.0 * chance_of_at_most(statistic, &ranks)
    } else {
        let variance = (n * (n + 1.0) * (2.0 * n + 1.0) - ties / 2.0) / 24.0;
        libm::erfc((n * (n + 1.0) / 4.0 - statistic) / (2.0 * variance).sqrt())
    };
    Some(Test { statistic, p_value: p_value.min(1.0) })
}

/// The chance that a random subset of the ranks sums to no more than `sum`.
fn chance_of_at_most(sum: f64, ranks: &[f64]) -> f64 {
    // Doubled ranks are whole.
    let mut chances = vec![0.0; (2.0 * sum) as usize + 1];
    chances[0] = 1.0;
    for rank in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        for total in (0..chances.len()).rev() {
            let with = total.checked_sub(rank).map_or(0.0, |rest| chances[rest]);
            chances[total] = (chances[total] + with) / 2.0;
        }
    }
    chances.iter().sum()
}

/// The rank sum of the pairs in which the first is less, minus that of the others, as a share of both: from −1 to 1.
pub(crate) fn rank_biserial(first: &[f64], second: &[f64]) -> f64 {
    let differences =
        Vec::from_iter(first.iter().zip(second).map(|(a, b)| b - a).filter(|&it| it != 0.0));
    let (ranks, _) = rank(&Vec::from_iter(differences.iter().map(|it| it.abs())));
    let signed =
        ranks.iter().zip(&differences).fold(0.0, |sum, (rank, it)| sum + rank.copysign(*it));
    signed / ranks.iter().sum::<f64>().max(1.0)
}

/// The two-sided rank-sum test of Mann and Whitney, for independent samples. The statistic counts the pairs in which
/// the first sample's value is greater, and half of the equal ones.
///
/// As in SciPy, p is exact if a sample has at most 8 values and there are no ties. Otherwise it comes from the normal
/// distribution, with a continuity correction. If all values are equal, it is 1.
pub fn rank_sum(first: &[f64], second: &[f64]) -> Option<Test> {
    let (small, large) = (first.len().min(second.len()), first.len().max(second.len()));
    let (ranks, ties) = Some(rank(&[first, second].concat())).filter(|_| small > 0)?;
    let (m, n) = (first.len() as f64, second.len() as f64);
    let statistic = ranks[..first.len()].iter().sum::<f64>() - m * (m + 1.0) / 2.0;
    let lesser = statistic.min(m * n - statistic);
    let p_value = if small <= 8 && ties == 0.0 {
        // The orders with each statistic are the coefficients of a Gaussian binomial, here as shares of all orders.
        let mut shares = vec![0.0; lesser as usize + 1];
        shares[0] = 1.0;
        for i in 1..=small {
            (large + i..shares.len()).rev().for_each(|at| shares[at] -= shares[at - large - i]);
            (i..shares.len()).for_each(|at| shares[at] += shares[at - i]);
            shares.iter_mut().for_each(|it| *it *= i as f64 / (large + i) as f64);
        }
        2.0 * shares.iter().sum::<f64>()
    } else {
        let variance = m * n / 12.0 * (m + n + 1.0 - ties / ((m + n) * (m + n - 1.0)));
        libm::erfc((m * n / 2.0 - lesser - 0.5) / (2.0 * variance.max(f64::MIN_POSITIVE)).sqrt())
    };
    Some(Test { statistic, p_value: p_value.min(1.0) })
}

/// Holm's correction of a family of p-values, in their order.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut adjusted, mut floor) = (vec![0.0; p_values.len()], 0.0_f64);
    for (smaller, at) in order.into_iter().enumerate() {
        floor = floor.max((p_values.len() - smaller) as f64 * p_values[at]).min(1.0);
        adjusted[at] = floor;
    }
    adjusted
}
