//! Finding the facilities, and the locations, that are interchangeable.

use rand::{RngExt, SeedableRng};

use crate::kernel::{Normalised, Watch};
use crate::{Matrix, Random};

/// A partition into classes whose members can be exchanged without changing any cost.
pub(crate) struct Twins {
    /// For each item, the lowest-numbered member of its class.
    classes: Vec<usize>,
    /// For each such lowest member, the whole class.
    members: Vec<Vec<usize>>,
    class_count: usize,
}

/// The twins among the facilities, and among the locations.
pub(super) fn find(problem: &Normalised, watch: Watch<'_>) -> Option<(Twins, Twins)> {
    let (linear, n) = (problem.linear.as_ref(), problem.flows.rows());
    let same_row = |i: usize, j: usize| linear.is_none_or(|costs| costs.row(i) == costs.row(j));
    let same_column = |l: usize, m: usize| {
        linear.is_none_or(|costs| (0..n).all(|i| costs[(i, l)] == costs[(i, m)]))
    };
    Some((
        Twins::of(&problem.flows, problem.is_symmetric, same_row, watch)?,
        Twins::of(&problem.distances, problem.is_symmetric, same_column, watch)?,
    ))
}

impl Twins {
    fn of(
        matrix: &Matrix,
        is_symmetric: bool,
        also: impl Fn(usize, usize) -> bool,
        watch: Watch<'_>,
    ) -> Option<Self> {
        let n = matrix.rows();
        // A linear hash of each row rules out nearly every pair in O(1).
        let mut random = Random::seed_from_u64(0);
        let weights: Vec<i64> = (0..n).map(|_| random.random()).collect();
        let hash = |i: usize| {
            let terms = matrix.row(i).iter().zip(&weights).map(|(x, w)| x.wrapping_mul(*w));
            terms.fold(0, i64::wrapping_add)
        };
        let hashes: Vec<i64> = (0..n).map(|i| watch().map(|()| hash(i))).collect::<Option<_>>()?;
        let are_twins = |i: usize, j: usize| {
            let between = matrix[(i, j)];
            let agree = |k: usize| {
                matrix[(i, k)] == matrix[(j, k)]
                    && (is_symmetric || matrix[(k, i)] == matrix[(k, j)])
            };
            hashes[i].wrapping_sub(hashes[j])
                == between.wrapping_mul(weights[j].wrapping_sub(weights[i]))
                && between == matrix[(j, i)]
                && also(i, j)
                && (0..n).all(|k| k == i || k == j || agree(k))
        };

        let mut twins = Self { classes: vec![], members: vec![vec![]; n], class_count: 0 };
        for i in 0..n {
            watch()?;
            let class = (0..i).find(|&j| twins.classes[j] == j && are_twins(i, j)).unwrap_or(i);
            twins.classes.push(class);
            twins.members[class].push(i);
            twins.class_count += usize::from(class == i);
        }
        Some(twins)
    }

    #[inline]
    pub fn class(&self, item: usize) -> usize {
        self.classes[item]
    }

    /// The item's whole class, itself included.
    #[inline]
    pub fn members(&self, item: usize) -> &[usize] {
        &self.members[self.classes[item]]
    }

    /// Whether any two items are twins.
    #[inline]
    pub fn exist(&self) -> bool {
        self.class_count < self.classes.len()
    }

    pub fn has_several_classes(&self) -> bool {
        self.class_count > 1
    }
}
