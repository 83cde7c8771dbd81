//! The linear assignment problem in exact integers, by shortest augmenting paths.

use qap_core::Search;

use crate::model::Model;

/// More than any sum of allowed costs, and still safe to add.
const BANNED: i128 = 1 << 110;

/// The least sum of costs that gives each facility of the root an allowed location of its own. There must be
/// such an assignment. `costs` are row by row. Returns `None` if the run stops first.
pub(super) fn least_sum(
    search: &mut Search<'_>,
    model: &Model,
    mut costs: Vec<i128>,
) -> Option<i128> {
    let (rows, columns) = model.root.shape();
    for (at, cost) in costs.iter_mut().enumerate() {
        if model.is_banned(&model.root, at / columns, at % columns) {
            *cost = BANNED;
        }
    }
    let row = |index: usize| &costs[index * columns..][..columns];
    let (mut prices, mut owners) = (vec![0; columns], vec![None; columns]);
    for newcomer in 0..rows {
        let mut lengths =
            Vec::from_iter(row(newcomer).iter().zip(&prices).map(|(cost, price)| cost - price));
        // The column before each on its path, and those whose paths may still get shorter.
        let (mut before, mut open, mut reached) =
            (vec![None; columns], Vec::from_iter(0..columns), vec![]);
        let mut column = loop {
            search.spend(open.len() as u64).then_some(())?;
            let nearest = (0..open.len())
                .min_by_key(|&it| (lengths[open[it]], owners[open[it]].is_some()))?;
            let column = open.swap_remove(nearest);
            let Some(owner) = owners[column] else { break column };
            reached.push(column);
            let (costs, start) =
                (row(owner), lengths[column] - row(owner)[column] + prices[column]);
            for &next in &open {
                let length = start + costs[next] - prices[next];
                if length < lengths[next] {
                    (lengths[next], before[next]) = (length, Some(column));
                }
            }
        };
        reached.iter().for_each(|&it| prices[it] += lengths[it] - lengths[column]);
        while let Some(earlier) = before[column] {
            (owners[column], column) = (owners[earlier], earlier);
        }
        owners[column] = Some(newcomer);
    }
    Some(owners.iter().enumerate().filter_map(|(column, &owner)| Some(row(owner?)[column])).sum())
}
