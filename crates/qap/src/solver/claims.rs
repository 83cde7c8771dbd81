//! What a run may claim of its best layout.
//!
//! Searches run on integers, which may be rounded or capped. Their results become claims only here,
//! by way of the [`Objective`], which works on the user's own numbers.

use qap_core::Outcome;
use qap_core::internal::Referee;
use qap_core::qaplib::Number;
use qap_layout::{Objective, Scale};

use crate::problem::number;

/// The best layout so far, and what is known of it.
pub(crate) struct Claims<'a> {
    objective: Objective<'a>,
    /// A valid layout.
    layout: Vec<usize>,
    is_optimal: bool,
    /// A cost that no layout is better than.
    bound: Option<Number>,
}

impl<'a> Claims<'a> {
    /// Knows one valid layout, and nothing of it.
    pub fn new(objective: Objective<'a>, layout: Vec<usize>) -> Self {
        Self { objective, layout, is_optimal: false, bound: None }
    }

    pub fn layout(&self) -> &[usize] {
        &self.layout
    }

    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    /// The cost of the layout, with that of its moves.
    pub fn total(&self) -> Number {
        number(self.objective.total(&self.layout))
    }

    /// Whether the layout is as good as a target. Its cost may also count as it is printed, so that
    /// a printed cost can serve as a target.
    pub fn reaches(&self, target: Number) -> bool {
        self.objective.reaches(&self.layout, target)
            || self.objective.compare_costs(self.total(), target).is_le()
    }

    /// The tightest bound. That of an optimal layout is its own total.
    pub fn bound(&self) -> Option<Number> {
        if self.is_optimal { Some(self.total()) } else { self.bound }
    }

    /// The tightest bound if a search has also found this one on its integers.
    pub fn bound_with(&self, scale: &Scale<'_>, bound: i64) -> Number {
        let new = number(scale.bound(bound));
        self.bound.filter(|&old| self.objective.compare_costs(old, new).is_gt()).unwrap_or(new)
    }

    /// Keeps a valid layout if it is better than the best so far, and says whether it was.
    pub fn offer(&mut self, layout: &[usize]) -> bool {
        let is_better =
            layout != self.layout && self.objective.compare(layout, &self.layout).is_lt();
        if is_better {
            self.layout = layout.to_vec();
        }
        is_better
    }

    /// Takes another valid layout, such as one with fewer moves. It inherits the proof only if it
    /// is as good.
    pub fn replace(&mut self, layout: &[usize]) {
        if self.is_optimal && self.objective.compare(layout, &self.layout).is_gt() {
            self.bound = Some(self.total());
            self.is_optimal = false;
        }
        self.layout = layout.to_vec();
    }

    /// Takes the bound of a search on the whole problem, which holds in spite of any rounding or
    /// cap.
    pub fn accept_bound(&mut self, scale: &Scale<'_>, outcome: &Outcome) {
        self.bound = outcome.bound.map(|bound| self.bound_with(scale, bound)).or(self.bound);
    }

    /// Takes the proof of a search on the whole problem, whose layout has been
    /// [offered](Self::offer). An optimum of the integers is the user's only if nothing was
    /// rounded, and it pays no capped entry.
    pub fn accept_proof(&mut self, scale: &Scale<'_>, outcome: &Outcome) {
        self.is_optimal |= outcome.is_optimal
            && scale.is_exact()
            && !scale.pays_capped_entry(&outcome.permutation);
    }

    /// Takes the word of an exhaustive search that left every close call to the [`Referee`], and
    /// whose best layout has been offered.
    pub fn accept_refereed_proof(&mut self) {
        self.is_optimal = true;
    }

    /// Gives up all claims if the range of the numbers has hidden small ones, and says whether it
    /// did. `was_flattened` is whether the search could not see them, which a proof makes up for.
    pub fn withdraw_if_blind(&mut self, was_flattened: bool) -> bool {
        let is_blind =
            was_flattened && !self.is_optimal || self.objective.pays_rounded_distance(&self.layout);
        if is_blind {
            (self.is_optimal, self.bound) = (false, None);
        }
        is_blind
    }
}
