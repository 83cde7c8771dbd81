//! How long a tabu search should go on without gain.
//!
//! Where local optima differ widely and tabu search gains little, the start decides, and many
//! short runs pay. Where tabu search gains several times their spread, long runs pay.

/// The trial runs that measure this, each with a patience of n.
const PROBES: usize = 8;
/// The share of the budget that they may take. The first half of them may take more: without those
/// nothing is known, and one unlucky start could decide the whole run.
const PROBING: f64 = 0.15;
const FIRST_PROBING: f64 = 0.5;
/// The patience, in swaps, where tabu search gains nothing.
const LEAST: u64 = 6;
/// The ratio of gain to spread at which the patience is n. It grows as the cube of that ratio.
const BREAK_EVEN: f64 = 2.7;
/// The most patience, as a multiple of n.
const MOST: f64 = 16.0;

#[derive(Default)]
pub(super) struct Patience {
    /// Each trial's final cost, and its gain over its first local optimum.
    probes: Vec<(i64, i64)>,
    /// The patience that they suggest, as a multiple of n.
    share: Option<f64>,
}

impl Patience {
    pub fn record(&mut self, first_optimum: i64, cost: i64) {
        self.probes.push((cost, first_optimum.saturating_sub(cost)));
        self.share = (self.probes.len() > 2).then(|| {
            let ratio = self.gain_over_spread() / BREAK_EVEN;
            (ratio * ratio * ratio).min(MOST)
        });
    }

    /// Whether to make another trial, with this share of the budget spent. Each restart adds to the
    /// evidence.
    pub fn wants_probe(&self, restarts: u32, spent: f64) -> bool {
        let share = if self.probes.len() < PROBES / 2 { FIRST_PROBING } else { PROBING };
        self.probes.len() < PROBES * (1 + restarts.min(4) as usize)
            && (restarts > 0 || spent < share)
    }

    /// Whether tabu search has gained next to nothing.
    pub fn is_futile(&self) -> bool {
        self.share.is_some_and(|share| share < 0.01)
    }

    pub fn swaps(&self, size: usize) -> u64 {
        LEAST + (self.share.unwrap_or(0.5) * size as f64) as u64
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
