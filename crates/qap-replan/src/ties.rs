//! Of equally good layouts, the one with the fewest moves.

use crate::anneal::wander;
use crate::congruent::nearest_copy;
use crate::exhaust::{exhaust, reach};
use crate::model::Model;
use crate::ranking::Ranking;
use crate::walk::Walk;
use crate::{Collector, Effort, Plan};

/// See [`crate::fewest_moves`].
pub(crate) fn fewest_moves(
    model: &Model<'_>,
    answer: &[usize],
    effort: &mut Effort<'_>,
) -> Vec<usize> {
    let (ranking, given) = (&model.ranking, model.plan(answer));
    let mut ties = Ties { ranking, given: &given, best: given.clone() };
    if ties.best.moves.is_empty() || !effort.spend(0) {
        return answer.to_vec();
    }
    nearest_copy(model, answer, effort.is_over)
        .into_iter()
        .for_each(|copy| ties.offer(model.plan(&copy)));

    let mut walk = Walk::new(model);
    let wanted = ties.best.moves.len().saturating_sub(1);
    let reach = reach(model, wanted, effort);
    if !(exhaust(&walk, reach, &mut ties, effort) && ties.best.moves.len() <= reach + 1) {
        walk.jump(&ties.best);
        wander(
            &mut walk,
            400 * (wanted + 10),
            &mut ties,
            effort,
            |walk, (moves, cost), progress, chance| {
                ranking.may_equal(cost, &given)
                    && (moves <= walk.moved.len() || progress < 0.5 && chance < 0.02)
            },
        );
    }
    ties.best.permutation(model.start)
}

struct Ties<'a> {
    ranking: &'a Ranking<'a>,
    given: &'a Plan,
    /// Of the plans that tie with the given one, that with the fewest moves.
    best: Plan,
}

impl Collector for Ties<'_> {
    fn wants(&self, moves: usize, cost: i64) -> bool {
        moves < self.best.moves.len() && self.ranking.may_equal(cost, self.given)
    }

    fn take(&mut self, plan: Plan) -> usize {
        let work = plan.moves.len() / 32;
        if self.ranking.compare(&plan, self.given).is_eq() {
            self.best = plan;
        }
        work
    }
}
