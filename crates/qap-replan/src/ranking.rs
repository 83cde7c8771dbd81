//! Deciding which of two plans is better.

use std::cell::Cell;
use std::cmp::Ordering;

use qap_core::internal::Referee;

use crate::{Plan, Setting};

/// The work of asking the referee, beside the entries that it reads.
const WORK_OF_ASKING: usize = 32;

/// Ranks plans by their integer costs where those are far enough apart to be trusted. Closer calls
/// go to the referee, and without one they are ties.
pub(crate) struct Ranking<'a> {
    pub referee: Option<&'a dyn Referee>,
    start: &'a [usize],
    /// Integer costs that differ by no more than this decide nothing.
    margin: i64,
    /// The referee's work since it was last [collected](Self::collect_work).
    work: Cell<usize>,
}

impl<'a> Ranking<'a> {
    pub fn new(setting: Setting<'a>, referee: Option<&'a dyn Referee>) -> Self {
        let margin = referee.map_or(setting.tolerance, Referee::margin);
        Self { referee, start: setting.start, margin, work: Cell::new(0) }
    }

    /// Orders two plans, the better one first.
    pub fn compare(&self, first: &Plan, second: &Plan) -> Ordering {
        let cheaper = if first.cost < second.cost { first } else { second };
        if first.cost.abs_diff(second.cost) > self.margin as u64 && !self.is_understated(cheaper) {
            return first.cost.cmp(&second.cost);
        }
        let Some(referee) = self.referee else { return Ordering::Equal };
        let [first, second] = [first, second].map(|plan| plan.permutation(self.start));
        let changed = first.iter().zip(&second).filter(|(here, there)| here != there).count();
        if changed == 0 {
            self.add_work(first.len() / WORK_OF_ASKING);
            return Ordering::Equal;
        }
        self.add_work(WORK_OF_ASKING + referee.comparison_work(changed));
        referee.compare(&first, &second)
    }

    /// Whether a layout of this integer cost may be better than a plan.
    #[inline]
    pub fn may_beat(&self, cost: i64, plan: &Plan) -> bool {
        cost < plan.cost || self.referee.is_some() && self.may_equal(cost, plan)
    }

    /// Whether a layout of this integer cost may be as good as a plan, and no better.
    #[inline]
    pub fn may_equal(&self, cost: i64, plan: &Plan) -> bool {
        cost.abs_diff(plan.cost) <= self.margin as u64 || self.is_understated(plan)
    }

    /// The referee's work since the last call.
    pub fn collect_work(&self) -> usize {
        self.work.take()
    }

    /// Whether the plan pays a capped entry, so that its integer cost is too low.
    #[inline]
    fn is_understated(&self, plan: &Plan) -> bool {
        self.referee.is_some_and(|referee| {
            *plan
                .is_understated
                .get_or_init(|| referee.pays_capped_entry(&plan.permutation(self.start)))
        })
    }

    fn add_work(&self, work: usize) {
        self.work.set(self.work.get().saturating_add(work));
    }
}
