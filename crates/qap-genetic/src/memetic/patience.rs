//! How long a tabu search should go on without gain.
//!
//! Where local optima differ widely and tabu search gains little, the start decides, and many
//! short runs pay. Where tabu search gains several times their spread, long runs pay.

use super::Memetic;

/// The restarts that each add to the evidence.
const PROBED_RESTARTS: u32 = 4;
/// The patience, as a multiple of n, below which tabu search counts as futile.
const FUTILE: f64 = 0.01;

pub(super) struct Patience<'s> {
    settings: &'s Memetic,
    /// Each trial's final cost, and its gain over its first local optimum.
    probes: Vec<(i64, i64)>,
    /// The patience that they suggest, as a multiple of n.
    share: Option<f64>,
}

impl<'s> Patience<'s> {
    pub fn new(settings: &'s Memetic) -> Self {
        Self { settings, probes: vec![], share: None }
    }

    pub fn record(&mut self, first_optimum: i64, cost: i64) {
        self.probes.push((cost, first_optimum.saturating_sub(cost)));
        self.share = (self.probes.len() > 2).then(|| {
            let ratio = self.gain_over_spread() / self.settings.break_even;
            (ratio * ratio * ratio).min(self.settings.most_patience)
        });
    }

    /// Whether to make another trial, with this share of the budget spent.
    pub fn wants_probe(&self, restarts: u32, spent: f64) -> bool {
        let Memetic { trials, trial_share, first_trial_share, .. } = *self.settings;
        let share = if self.probes.len() < trials / 2 { first_trial_share } else { trial_share };
        self.probes.len() < trials * (1 + restarts.min(PROBED_RESTARTS) as usize)
            && (restarts > 0 || spent < share)
    }

    /// Whether tabu search has gained next to nothing.
    pub fn is_futile(&self) -> bool {
        self.share.is_some_and(|share| share < FUTILE)
    }

    pub fn swaps(&self, size: usize) -> u64 {
        self.settings.least_patience
            + (self.share.unwrap_or(self.settings.first_patience) * size as f64) as u64
    }

    fn gain_over_spread(&self) -> f64 {
        let (count, origin) = (self.probes.len() as f64, self.probes[0].0);
        let costs = || self.probes.iter().map(|&(cost, _)| cost.saturating_sub(origin) as f64);
        let mean = costs().sum::<f64>() / count;
        let variance =
            costs().map(|cost| (cost - mean) * (cost - mean)).sum::<f64>() / (count - 1.0);
        let gain = self.probes.iter().map(|&(_, gain)| gain as f64).sum::<f64>() / count;
        gain / variance.sqrt().max(1.0)
    }
}
