//! The bound of Gilmore (1962) and Lawler (1963).
//!
//! On a given location, a facility's flows cost at least what they would if the largest went the shortest
//! way, the second largest the second shortest, and so on. A linear assignment chooses the locations.

use qap_core::{Matrix, Search};

use super::assignment::least_sum;
use crate::model::Model;

/// About the most evaluations that it counts.
pub(super) fn work((rows, columns): (usize, usize)) -> u64 {
    let (rows, columns) = (rows as u64, columns as u64);
    rows * columns * (rows / 2 + columns / 4) + SORTING * columns * columns
}

/// The evaluations that it takes to read and sort an entry.
const SORTING: u64 = 16;

pub(super) fn bound(search: &mut Search<'_>, model: &Model) -> Option<i64> {
    let (root, (rows, columns)) = (&model.root, model.root.shape());
    let mut sorted = |matrix: &Matrix, own: usize| {
        let mut row = matrix.row(own).to_vec();
        row.remove(own);
        row.sort_unstable();
        (0..SORTING).all(|_| search.spend(columns as u64)).then_some(row)
    };
    let flows: Vec<_> =
        root.facilities.iter().map(|&it| sorted(&model.flows, it)).collect::<Option<_>>()?;
    let distances: Vec<_> =
        (0..columns).map(|it| sorted(&model.distances, it)).collect::<Option<_>>()?;
    let mut costs = Vec::with_capacity(rows * columns);
    for (i, flows) in flows.iter().enumerate() {
        for (j, distances) in distances.iter().enumerate() {
            search.spend(columns as u64 / 4).then_some(())?;
            let least: i64 = flows.iter().zip(distances.iter().rev()).map(|(f, d)| f * d).sum();
            costs.push(i128::from(least) + i128::from(root.costs[(i, j)]));
        }
    }
    i64::try_from(least_sum(search, model, costs)? + i128::from(root.fixed)).ok()
}
