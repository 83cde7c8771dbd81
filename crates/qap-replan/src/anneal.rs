//! Random walks by short chains of moves.

use qap_core::Random;
use qap_core::rand::RngExt;
use qap_core::rand::seq::IndexedRandom;

use crate::walk::Walk;
use crate::{Collector, Effort};

/// The most facilities in a chain. Forbidden placements can leave no way by swaps alone.
const LONGEST_CHAIN: usize = 5;
/// The trials between two looks at the budget, and at the temperature.
const BATCH: usize = 128;
/// The powers of two below a typical change at which annealing may begin, and by which it cools.
const HEAT: (std::ops::Range<f64>, f64) = (1.0..6.0, 3.0);

/// Makes `trials` trials, of which `accepts` decides. It gets the walk, the moves and the cost after a
/// chain, the share of the trials that is done, and a random number below 1.
pub(crate) fn wander(
    walk: &mut Walk<'_>,
    trials: usize,
    collector: &mut impl Collector,
    effort: &mut Effort<'_>,
    mut accepts: impl FnMut(&Walk<'_>, (usize, i64), f64, f64) -> bool,
) {
    let (mut chain, batches, (pricing, making)) = (vec![], trials.div_ceil(BATCH), walk.work());
    for batch in 0..batches {
        let mut work = BATCH * pricing;
        for _ in 0..BATCH {
            if propose(walk, &mut chain, &mut effort.random).is_none() {
                continue;
            }
            let (moves, cost) = walk.after(&chain);
            if collector.wants(moves, cost) {
                work += collector.take(walk.plan(&chain, cost));
            }
            if accepts(walk, (moves, cost), batch as f64 / batches as f64, effort.random.random()) {
                walk.apply(&chain, cost);
                work += making;
            }
        }
        if !effort.spend(work + walk.model.ranking.collect_work()) {
            return;
        }
    }
}

/// Cools once from a random temperature. Each move costs `price`, and those beyond `max_moves` cost more
/// and more as it cools.
pub(crate) fn anneal(
    walk: &mut Walk<'_>,
    (max_moves, price): (usize, f64),
    trials: usize,
    collector: &mut impl Collector,
    effort: &mut Effort<'_>,
) {
    let typical = typical_change(walk, &mut effort.random);
    let heat = typical * libm::exp2(-effort.random.random_range(HEAT.0));
    let (mut stage, mut cooling) = (0.0, 1.0);
    let charge = |moves: usize, cooling: f64| {
        price * moves as f64
            + typical / 8.0 * cooling * cooling * moves.saturating_sub(max_moves) as f64
    };
    wander(walk, trials, collector, effort, |walk, (moves, cost), progress, chance| {
        if progress != stage {
            (stage, cooling) = (progress, libm::exp2(HEAT.1 * progress));
        }
        let rise =
            (cost - walk.cost) as f64 + charge(moves, cooling) - charge(walk.moved.len(), cooling);
        let rise = rise * cooling / heat;
        rise <= 0.0 || rise < 16.0 && chance < libm::exp(-rise)
    });
}

/// The median size of the changes that random chains would make.
fn typical_change(walk: &Walk<'_>, random: &mut Random) -> f64 {
    let mut chain = vec![];
    let change =
        |_| propose(walk, &mut chain, random).map(|()| walk.after(&chain).1.abs_diff(walk.cost));
    let mut changes = Vec::from_iter((0..64).filter_map(change).filter(|&it| it > 0));
    changes.sort_unstable();
    changes.get(changes.len() / 2).map_or(1.0, |&it| it as f64)
}

/// A random chain, in which each facility displaces the next and the last finds room.
fn propose(walk: &Walk<'_>, chain: &mut Vec<(usize, usize)>, random: &mut Random) -> Option<()> {
    let model = walk.model;
    let among = if walk.moved.is_empty() || random.random() { &model.movable } else { &walk.moved };
    let mut facility = *among.choose(random)?;
    let origin = walk.at[facility];
    chain.clear();
    while chain.len() < LONGEST_CHAIN {
        let closes = !chain.is_empty()
            && model.instance.allows(facility, origin)
            && random.random_ratio(3, 4);
        let to = if closes { origin } else { destination(walk, facility, random) };
        (to != walk.at[facility] && model.instance.allows(facility, to)).then_some(())?;
        let has_room = walk.has_room(chain, to);
        chain.push((facility, to));
        if has_room {
            return Some(());
        }
        facility = *walk.occupants[to]
            .choose(random)
            .filter(|&&it| chain.iter().all(|link| link.0 != it))?;
    }
    None
}

/// Its location in the start, one near its partners, or any.
fn destination(walk: &Walk<'_>, facility: usize, random: &mut Random) -> usize {
    let (model, home) = (walk.model, walk.model.start[facility]);
    let [kind, first, second] = [(); 3].map(|()| random.random::<u32>() as usize);
    match kind % 8 {
        0 | 1 if home != walk.at[facility] => home,
        2 => walk.at[model.partner(facility, first)],
        3 | 4 => walk.at[model.partner(model.partner(facility, first), second)],
        _ => first % walk.occupants.len(),
    }
}
