//! The best layout for each number of moves.

use qap_core::rand::RngExt;

use crate::anneal::anneal;
use crate::exhaust::{exhaust, reach};
use crate::model::Model;
use crate::ranking::Ranking;
use crate::walk::Walk;
use crate::{Collector, Effort, Plan};

/// Up to so many moves each number has a plan of its own. Beyond, there are eight for each doubling.
pub const EACH: usize = 64;

/// What more and more moves can save.
pub struct Savings {
    /// Each has more moves than the one before, and is better. There are none if no valid layout was found.
    pub plans: Vec<Plan>,
    /// With fewer moves than this, no layout is better than these.
    pub exact_below: usize,
}

/// See [`crate::savings`].
pub(crate) fn savings(
    model: &Model<'_>,
    known: &[usize],
    price: f64,
    effort: &mut Effort<'_>,
) -> Savings {
    let mut walk = Walk::new(model);
    let rungs = vec![None; rung(model.max_moves) + 1];
    let mut ladder = Ladder { rungs, max_moves: model.max_moves, price, ranking: &model.ranking };
    let mended = model.instance.repair(model.start).unwrap_or_else(|_| known.to_vec());
    let ends = [model.plan(&mended), model.plan(known)];
    ends.iter().for_each(|plan| ladder.offer(plan.clone()));

    let reach = reach(model, model.max_moves, effort);
    let exact_below = if exhaust(&walk, reach, &mut ladder, effort) { reach + 1 } else { 0 };
    let open = Vec::from_iter(
        (exact_below..=model.max_moves)
            .filter(|&it| it == model.max_moves || rung(it) < rung(it + 1)),
    );
    if open.is_empty() {
        return Savings { plans: ladder.frontier().cloned().collect(), exact_below: usize::MAX };
    }
    for round in 0.. {
        let (pass, moves) = (round / 2 / open.len(), open[round / 2 % open.len()]);
        let moves = if round % 2 == 0 { moves } else { ladder.most_wanted().max(open[0]) };
        let random = &mut effort.random;
        let near = ladder
            .frontier()
            .take_while(|it| rung(it.moves.len()) <= rung(moves) + 1)
            .collect::<Vec<_>>();
        let from = match near.len().checked_sub(random.random_range(1..=3)) {
            Some(index) if random.random_ratio(7, 8) => near[index],
            _ => &ends[random.random_range(0..2)],
        };
        // A price keeps moves that gain nothing from using up the allowance.
        let mean_gain =
            near.last().map_or(0.0, |it| (ends[0].cost - it.cost) as f64 / moves.max(1) as f64);
        let price = mean_gain.max(0.0) * random.random::<f64>().powi(2);
        let trials = (8 * model.movable.len() + 100 * moves) * (1 + pass);
        if !effort.spend(walk.jump(from)) {
            break;
        }
        anneal(&mut walk, (moves, price), trials, &mut ladder, effort);
    }
    Savings { plans: ladder.frontier().cloned().collect(), exact_below }
}

fn rung(moves: usize) -> usize {
    let Some(doublings) = (moves / EACH).checked_ilog2() else { return moves };
    EACH + 8 * doublings as usize + (moves >> doublings) * 8 / EACH - 8
}

/// The best plan on each [`rung`].
struct Ladder<'a> {
    rungs: Vec<Option<Plan>>,
    max_moves: usize,
    price: f64,
    ranking: &'a Ranking<'a>,
}

impl Ladder<'_> {
    fn frontier(&self) -> impl Iterator<Item = &Plan> {
        let mut best: Option<&Plan> = None;
        self.rungs.iter().flatten().filter(move |&plan| {
            let is_better = best.is_none_or(|best| self.ranking.compare(plan, best).is_lt());
            if is_better {
                best = Some(plan);
            }
            is_better
        })
    }

    /// The number of moves that the answer will probably have.
    fn most_wanted(&self) -> usize {
        let total = |plan: &&Plan| plan.cost as f64 + self.price * plan.moves.len() as f64;
        let best = self
            .frontier()
            .min_by(|a, b| total(a).total_cmp(&total(b)))
            .filter(|_| self.price > 0.0);
        best.map_or(self.max_moves, |it| (it.moves.len() + 1).min(self.max_moves))
    }
}

impl Collector for Ladder<'_> {
    fn wants(&self, moves: usize, cost: i64) -> bool {
        let may_beat = |best: &Plan| match best.moves.len() as f64 - moves as f64 {
            0.0 => self.ranking.may_beat(cost, best),
            // A rung for several numbers of moves is only a sample, which nothing is claimed of.
            fewer_moves => ((cost - best.cost) as f64) < self.price * fewer_moves,
        };
        moves <= self.max_moves && self.rungs[rung(moves)].as_ref().is_none_or(may_beat)
    }

    fn take(&mut self, plan: Plan) -> usize {
        let moves = plan.moves.len();
        let best = &mut self.rungs[rung(moves)];
        let is_beaten =
            |best: &Plan| best.moves.len() != moves || self.ranking.compare(&plan, best).is_lt();
        if best.as_ref().is_none_or(is_beaten) {
            *best = Some(plan);
        }
        moves / 8
    }
}
