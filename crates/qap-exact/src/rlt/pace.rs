//! How long an ascent goes on.

use qap_core::Search;

use super::Ascent;
use super::sheet::WIDTH;
use crate::model::Model;

/// The share of its last step that a sweep repeats before it begins.
const MOMENTUM: f32 = 0.85;
/// One sweep in so many goes without, so that it can close placements.
const PLAIN: usize = 4;
/// No dual moves at once by more than so many times the gap.
const SPAN: f64 = 4.0;

/// No ascent makes more sweeps.
const MOST_SWEEPS: usize = 5_000;

/// How a star improves its duals in its turn.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// One step of an auction.
    Bid,
    /// So many steps of balancing with this blur, which cost more and get past ties.
    Balance(usize, f32),
}

#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// The first sweeps balance: so many of them, with so many steps.
    balancing: (usize, usize),
    /// Their first blur as a multiple of the gap for each pair, and the share of it that is left after a sweep.
    blur: (f64, f64),
    /// The gap for each pair counts as at least this.
    least_gap: f64,
    /// The fewest sweeps and the most.
    sweeps: (usize, usize),
    /// It ends when so many more sweeps would not close the gap.
    patience: f64,
}

impl Pace {
    /// One sweep, to see what a placement gains.
    pub const PROBE: Self =
        Self { balancing: (0, 0), blur: (0.0, 0.0), least_gap: 0.0, sweeps: (1, 1), patience: 0.0 };

    /// From duals of 0, in at least so many sweeps.
    pub fn cold(model: &Model, sweeps: usize) -> Self {
        let blur = (0.7, sweeps as f64 / (sweeps as f64 + 7.0));
        Self {
            balancing: (2 * sweeps, 2),
            blur,
            least_gap: 0.2 * model.spread,
            sweeps: (sweeps, MOST_SWEEPS),
            patience: 4.0 * sweeps as f64,
        }
    }

    /// From the duals of the parent. A node that is a large `share` of the tree is worth more sweeps.
    pub fn warm(share: f64) -> Self {
        Self {
            balancing: (2, 1),
            blur: (8.0, 0.85),
            least_gap: 0.0,
            sweeps: (2, MOST_SWEEPS),
            patience: 7.0 * (1.0 + 10.0 * share.sqrt()),
        }
    }
}

/// The evaluations that a sweep counts as: one for every four lanes that it prices.
pub(crate) fn sweep_work((rows, columns): (usize, usize)) -> u64 {
    (rows as u64).pow(2).saturating_mul(star_work(columns))
}

fn star_work(columns: usize) -> u64 {
    columns as u64 * columns.next_multiple_of(WIDTH) as u64 / 4
}

impl Ascent {
    /// Sweeps until the bound passes `ceiling`, or would take too long to, or the run stops. Returns the best
    /// bound, which may be below the `known` one. All three are without the node's fixed cost.
    pub fn ascend(&mut self, search: &mut Search<'_>, pace: Pace, known: f64, ceiling: f64) -> f64 {
        let gap = (ceiling - known).max(1.0).max(pace.least_gap * (self.rows * self.rows) as f64);
        let (span, mut blur) =
            ((gap * SPAN) as f32, pace.blur.0 * gap / (self.rows * self.rows) as f64);
        let (mut bound, mut gain, mut is_last) = (f64::NEG_INFINITY, 0.0, false);
        for sweep in 0..pace.sweeps.1 {
            let is_plain = sweep < 2 || is_last || sweep % PLAIN == 1;
            if sweep > 0 {
                self.coast(if is_plain { 0.0 } else { MOMENTUM });
            }
            let (is_proof, steps) = (
                sweep > 0 && is_plain,
                if sweep < pace.balancing.0 { pace.balancing.1 } else { 0 },
            );
            let step = if steps > 0 { Step::Balance(steps, blur as f32) } else { Step::Bid };
            blur *= pace.blur.1;
            for i in 0..self.rows {
                if !(0..self.rows)
                    .all(|_| search.spend(star_work(self.columns) * (2 + steps as u64) / 2))
                {
                    return bound;
                }
                self.raise(i, step, span, is_proof.then_some(ceiling));
                if is_proof && self.bound() > ceiling {
                    return self.bound();
                }
            }
            let now = self.bound();
            gain = if sweep < 2 { now - bound } else { (gain + now - bound) / 2.0 };
            bound = bound.max(now);
            // The surpluses guide the branching, and only a plain sweep leaves true ones.
            let is_slow = sweep + 1 >= pace.sweeps.0 && gain * pace.patience < ceiling - bound;
            if bound > ceiling || is_last || is_slow && is_plain {
                break;
            }
            is_last = is_slow;
        }
        bound
    }
}
