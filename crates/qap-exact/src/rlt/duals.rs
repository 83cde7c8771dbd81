//! The duals of a node, and what a child inherits of them.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::SHUT;
use super::sheet::{Line, Sheet, WIDTH};
use crate::model::{Model, Node};

#[derive(Clone)]
pub(crate) struct Duals {
    /// A row for each `(i, k)` and each `(i, l)`, and a column for each `j`.
    pub(super) u: Sheet,
    pub(super) v: Sheet,
    /// 0 for each placement that may still lead to a better solution, and [`SHUT`] for the others.
    pub(super) shut: Sheet,
}

impl Duals {
    pub fn new(model: &Model, node: &Node) -> Self {
        let (rows, columns) = node.shape();
        let shut = Sheet::from_fn(rows, columns, SHUT, |i, j| {
            if model.is_banned(node, i, j) { SHUT } else { 0.0 }
        });
        Self {
            u: Sheet::new(rows * rows, columns, 0.0),
            v: Sheet::new(rows * columns, columns, 0.0),
            shut,
        }
    }

    pub fn is_open(&self, placement: (usize, usize)) -> bool {
        self.shut[placement] == 0.0
    }

    pub fn close(&mut self, placement: (usize, usize)) {
        self.shut[placement] = SHUT;
    }

    /// The memory that those of a node of this shape take.
    pub fn bytes((rows, columns): (usize, usize)) -> usize {
        size_of::<Line>() * rows * (rows + columns) * columns.div_ceil(WIDTH)
    }

    /// The duals of the child that makes a placement, and has this shape.
    pub fn child(&self, level: Level, shape: (usize, usize), placement: (usize, usize)) -> Self {
        dispatch!(level, simd => self.inherit(simd, shape, placement))
    }

    #[inline(always)]
    fn inherit<S: Simd>(
        &self,
        simd: S,
        (rows, columns): (usize, usize),
        (row, column): (usize, usize),
    ) -> Self {
        let others = |count: usize, dropped: usize| {
            (0..count).map(move |it| it + usize::from(it >= dropped))
        };
        let pairs = |count: usize, dropped: usize| {
            let mut pairs = Vec::with_capacity(rows * count);
            others(rows, row)
                .for_each(|i| pairs.extend(others(count, dropped).map(|it| i * (count + 1) + it)));
            pairs
        };
        let mut u = self.u.without_column(simd, &pairs(rows, row), columns, column, 0.0);
        let mut v = self.v.without_column(simd, &pairs(columns, column), columns, column, 0.0);
        let shut = self.shut.without_column(
            simd,
            &Vec::from_iter(others(rows, row)),
            columns,
            column,
            SHUT,
        );
        // The placed facility's star priced the locations. The last facility's stars take that over.
        for (l, old) in others(columns, column).enumerate().filter(|_| rows > 1) {
            let price = self.v[(row * (columns + 1) + old, column)];
            (0..columns)
                .filter(|&j| j != l)
                .for_each(|j| v[((rows - 1) * columns + l, j)] += price);
            (0..rows - 1).for_each(|k| u[(k * rows + rows - 1, l)] -= price);
        }
        Self { u, v, shut }
    }
}
