//! Of equally good layouts, the one with the fewest moves.

use crate::anneal::wander;
use crate::congruent::nearest_copy;
use crate::exhaust::{exhaust, reach};
use crate::model::Model;
use crate::walk::Walk;
use crate::{Collector, Effort, Plan, Setting};

/// A layout that costs the same as `answer`, with as few moves as can be found.
pub fn fewest_moves(setting: Setting<'_>, answer: &[usize], effort: &mut Effort<'_>) -> Vec<usize> {
    let model = Model::new(setting);
    let best = model.plan(answer);
    let costs = best.cost - setting.tolerance..=best.cost + setting.tolerance;
    let mut ties = Ties { best, costs: costs.clone() };
    if ties.best.moves.is_empty() || !effort.spend(0) {
        return answer.to_vec();
    }
    nearest_copy(&model, answer, effort.is_over)
        .into_iter()
        .for_each(|copy| ties.offer(model.plan(&copy)));

    let mut walk = Walk::new(&model);
    let wanted = ties.best.moves.len().saturating_sub(1);
    let reach = reach(&model, wanted, effort);
    if !(exhaust(&walk, reach, &mut ties, effort) && ties.best.moves.len() <= reach + 1) {
        walk.jump(&ties.best);
        wander(
            &mut walk,
            400 * (wanted + 10),
            &mut ties,
            effort,
            |walk, (moves, cost), progress, chance| {
                costs.contains(&cost)
                    && (moves <= walk.moved.len() || progress < 0.5 && chance < 0.02)
            },
        );
    }
    ties.best.permutation(model.start)
}

struct Ties {
    best: Plan,
    costs: std::ops::RangeInclusive<i64>,
}

impl Collector for Ties {
    fn wants(&self, moves: usize, cost: i64) -> bool {
        moves < self.best.moves.len() && self.costs.contains(&cost)
    }

    fn take(&mut self, plan: Plan) -> usize {
        self.best = plan;
        self.best.moves.len() / 32
    }
}
