//! The figures of one algorithm on one instance.

use qap_catalog::gap;

use crate::stats::{confidence_interval, deviation, mean};
use crate::{Results, Run};

/// The runs of one algorithm on one instance, in figures.
///
/// A gap is the percentage by which a cost exceeds the `reference`. If that is 0, only the cost 0
/// has a gap.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The instance's name.
    pub instance: String,
    /// The number of facilities.
    pub size: usize,
    /// The algorithm's label.
    pub algorithm: String,
    /// The least cost known before the experiment.
    pub best_known: Option<i64>,
    /// The best-known cost, or else the least that any run of the experiment found.
    pub reference: i64,
    /// The runs that are stored: at least one.
    pub runs: usize,
    /// The least cost.
    pub best_cost: i64,
    /// The mean cost.
    pub mean_cost: f64,
    /// The greatest cost.
    pub worst_cost: i64,
    /// The gap of the least cost.
    pub best_gap: Option<f64>,
    /// The gap of the mean cost.
    pub mean_gap: Option<f64>,
    /// The gap of the greatest cost.
    pub worst_gap: Option<f64>,
    /// The standard deviation of the gaps, if there are several.
    pub gap_deviation: Option<f64>,
    /// The 95 % confidence interval of the mean gap.
    pub mean_gap_interval: Option<[f64; 2]>,
    /// The runs that reached their target or, if they had none, the reference.
    pub hits: usize,
    /// The seconds of all runs, each until its hit or its end, divided by the hits.
    pub expected_time_to_target: Option<f64>,
    /// The mean time of a run.
    pub mean_seconds: f64,
    /// The runs that the time cap cut short.
    pub capped: usize,
    /// The runs that failed. They are in no other figure but the expected time to target.
    pub failed: usize,
}

impl Results {
    /// A summary for each instance and algorithm that has runs, in the config's order.
    pub fn summaries(&self) -> Vec<Summary> {
        self.summary_grid().into_iter().flatten().flatten().collect()
    }

    /// By instance, then by algorithm.
    pub(crate) fn summary_grid(&self) -> Vec<Vec<Option<Summary>>> {
        let row = |instance: usize| {
            let reference = self.reference(instance);
            let algorithms = 0..self.manifest.algorithms.len();
            algorithms.map(|algorithm| self.summary((instance, algorithm), reference?)).collect()
        };
        (0..self.instances().len()).map(row).collect()
    }

    /// The cost from which an instance's gaps are measured.
    pub(crate) fn reference(&self, instance: usize) -> Option<i64> {
        let runs = (0..self.manifest.algorithms.len()).flat_map(|it| self.cell((instance, it)));
        self.instances()[instance].best_known.or_else(|| runs.map(|run| run.cost).min())
    }

    fn summary(&self, pair: (usize, usize), reference: i64) -> Option<Summary> {
        let (info, runs) = (&self.instances()[pair.0], self.cell(pair));
        let costs = || runs.iter().map(|run| run.cost);
        let (best_cost, mean_cost, worst_cost) = (costs().min()?, mean_cost(runs), costs().max()?);
        let hits = runs.iter().filter_map(|run| run.seconds_to_hit(reference)).count();
        let spent = runs.iter().map(|run| run.seconds_to_hit(reference).unwrap_or(run.seconds));
        let spent = spent.chain(self.failed(pair).values().map(|it| it.seconds));
        let gaps: Option<Vec<f64>> = costs().map(|it| gap(it as f64, reference)).collect();
        Some(Summary {
            instance: info.name.clone(),
            size: info.size,
            algorithm: runs[0].algorithm.clone(),
            best_known: info.best_known,
            reference,
            runs: runs.len(),
            best_cost,
            mean_cost,
            worst_cost,
            best_gap: gap(best_cost as f64, reference),
            mean_gap: gap(mean_cost, reference),
            worst_gap: gap(worst_cost as f64, reference),
            gap_deviation: gaps.as_deref().and_then(deviation),
            mean_gap_interval: gaps.as_deref().and_then(confidence_interval),
            failed: self.failed(pair).len(),
            hits,
            expected_time_to_target: (hits > 0).then(|| spent.sum::<f64>() / hits as f64),
            mean_seconds: mean(runs.iter().map(|run| run.seconds)),
            capped: runs.iter().filter(|run| run.is_capped()).count(),
        })
    }
}

impl Run {
    pub(crate) fn seconds_to_hit(&self, reference: i64) -> Option<f64> {
        self.seconds_to(self.limits.target.unwrap_or(reference))
    }
}

/// The sum is exact, so that equal means are equal numbers and rank as ties.
fn mean_cost(runs: &[Run]) -> f64 {
    runs.iter().map(|run| i128::from(run.cost)).sum::<i128>() as f64 / runs.len() as f64
}
