//! Dual ascent on the level-1 RLT relaxation (Adams and Johnson 1994; Hahn and Grant 1998).
//!
//! Each placement `(i, j)` has a *star*: the linear assignment of the other facilities `k` to the other
//! locations `l`, with a dual `u[i, k]` for each row and `v[i, l]` for each column. A pair of placements is in
//! two stars. While its cost is at least the four duals that meet there, every solution costs at least
//! the sum of its placements' *values*: their own costs plus their stars' duals.
//!
//! A sweep takes each facility in turn. Its stars raise their duals as far as the pairs allow, and those
//! that end above the least give their surplus back, for other facilities to take. A star's assignment is
//! not solved, but improved by a step or two from the last duals.

mod duals;
mod pace;
mod sheet;
mod stars;

pub(crate) use duals::Duals;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use pace::Step;
pub(crate) use pace::{Pace, sweep_work};
use qap_core::Matrix;
use sheet::{Sheet, WIDTH, transpose};
use stars::Stars;

use crate::model::{Model, Node};

/// The cost of a pair that cannot be.
const SHUT: f32 = 1e30;

/// The ascent at one node.
pub(crate) struct Ascent {
    pub duals: Duals,
    /// How far each placement's value was above the least, at its facility's last turn.
    pub surpluses: Sheet,
    level: Level,
    rows: usize,
    columns: usize,
    /// The flows from and to each `i`, and the distances from and to each `j`. If they are symmetric, one does.
    layers: Vec<(Vec<f32>, Sheet)>,
    costs: Sheet,
    /// A row for each `(k, l)`, whose column `j` has that star's `v` for `j`.
    turned: Sheet,
    /// `u`, `v` and `turned` before the last sweep.
    earlier: Option<[Sheet; 3]>,
    stars: Stars,
    /// For each facility, its least value, and the most that the sizes of a star's terms add up to.
    floors: Vec<f64>,
    sizes: Vec<f64>,
    /// No solution's pairs add up to more, without sign.
    pair_bound: f64,
}

impl Ascent {
    /// The node has at least two facilities.
    pub fn new(level: Level, model: &Model, node: &Node, duals: Duals) -> Self {
        let ((rows, columns), Node { facilities, locations, .. }) = (node.shape(), node);
        let layer = |is_outward: bool, factor: f32| {
            let entry = |matrix: &Matrix, own: usize, other: usize| {
                matrix[if is_outward { (own, other) } else { (other, own) }] as f32
            };
            let mut flows = Vec::with_capacity(rows * rows);
            facilities.iter().for_each(|&i| {
                flows.extend(facilities.iter().map(|&k| factor * entry(&model.flows, i, k)))
            });
            (
                flows,
                Sheet::from_fn(columns, columns, 0.0, |l, j| {
                    entry(&model.distances, locations[j], locations[l])
                }),
            )
        };
        let layers = if model.is_symmetric {
            vec![layer(true, 2.0)]
        } else {
            vec![layer(true, 1.0), layer(false, 1.0)]
        };
        let mut ascent = Self {
            duals,
            surpluses: Sheet::new(rows, columns, 0.0),
            level,
            rows,
            columns,
            pair_bound: layers[0].0.iter().map(|it| f64::from(it.abs())).sum::<f64>()
                * model.longest as f64,
            layers,
            costs: Sheet::from_fn(rows, columns, 0.0, |i, j| node.costs[(i, j)] as f32),
            turned: Sheet::new(rows * columns, columns, 0.0),
            earlier: None,
            stars: Stars::new(rows, columns),
            floors: vec![0.0; rows],
            sizes: vec![0.0; rows],
        };
        (0..rows).for_each(|i| dispatch!(level, simd => ascent.turn(simd, i)));
        ascent
    }

    /// A bound on what the node adds to its fixed cost, after a whole sweep. It allows for every rounding:
    /// a pair meets at most 8, and a value one for each of its terms.
    fn bound(&self) -> f64 {
        let terms = (self.rows + self.columns + 12) as f64;
        let error = f64::from(f32::EPSILON)
            * (8.0 * self.pair_bound + terms * self.sizes.iter().sum::<f64>());
        self.floors.iter().sum::<f64>() - error
    }

    /// Goes on in the direction of the last sweep. The duals are then no proof until a whole sweep has followed.
    fn coast(&mut self, momentum: f32) {
        let now = [&mut self.duals.u, &mut self.duals.v, &mut self.turned];
        let Some(earlier) = &mut self.earlier else {
            return self.earlier = Some(now.map(|it| it.clone()));
        };
        for (now, earlier) in now.into_iter().zip(earlier) {
            dispatch!(self.level, simd => for (now, earlier) in now.lines.iter_mut().zip(&mut earlier.lines) {
                let (new, old) = (now.load(simd), earlier.load(simd));
                earlier.store(new);
                now.store(new + (new - old) * momentum);
            });
        }
    }

    /// Gives a facility its turn. No dual moves by more than `span` in a step. With a `ceiling`, the duals
    /// must be a proof, and the placements that would raise the bound above it are closed.
    fn raise(&mut self, i: usize, step: Step, span: f32, ceiling: Option<f64>) {
        dispatch!(self.level, simd => {
            self.take(simd, i, step, span);
            let room = ceiling.map_or(SHUT / 4.0, |it| ((it - self.bound()) as f32).next_up());
            self.give_back(simd, i, span, room);
            self.turn(simd, i);
        });
    }

    /// Leaves the facility's values in `surpluses`.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, i: usize, step: Step, span: f32) {
        let (rows, columns, zero) = (self.rows, self.columns, f32x16::splat(simd, 0.0));
        let (mut least, mut largest) = (f32x16::splat(simd, SHUT), zero);
        for chunk in 0..columns.div_ceil(WIDTH) {
            self.price_pairs(simd, i, chunk);
            let Duals { u, v, shut } = &mut self.duals;
            let v = v.block_mut(chunk, i * columns, columns);
            match step {
                Step::Bid => self.stars.bid(simd, v, chunk * WIDTH, span),
                Step::Balance(steps, blur) => {
                    for _ in 0..steps {
                        self.stars.balance(simd, v, chunk * WIDTH, blur);
                    }
                }
            }
            let [sum, size] = self.stars.settle(simd, u.block_mut(chunk, i * rows, rows), i, v);
            let cost = self.costs.line(chunk, i).load(simd);
            let value = (sum + cost + shut.line(chunk, i).load(simd)).min(SHUT);
            self.surpluses.line(chunk, i).store(value);
            least = least.min(value);
            largest = largest.max(value.simd_le(SHUT / 2.0).select(size + cost.abs(), zero));
        }
        self.floors[i] = least.reduce_min().into();
        self.sizes[i] = f64::from(largest.reduce_max()) + f64::from(span);
    }

    /// What each pair leaves for the stars of `i`, once its other star has had its share.
    #[inline(always)]
    fn price_pairs<S: Simd>(&mut self, simd: S, i: usize, chunk: usize) {
        let (rows, columns, Duals { u, shut, .. }) = (self.rows, self.columns, &self.duals);
        for (k, pairs) in self.stars.pairs.chunks_exact_mut(columns).enumerate() {
            let k = k + usize::from(k >= i);
            let (flow, distances) =
                (self.layers[0].0[i * rows + k], self.layers[0].1.block(chunk, 0, columns));
            let turned = self.turned.block(chunk, k * columns, columns);
            for (part, pairs) in pairs.chunks_mut(WIDTH).enumerate() {
                let taken: [f32; WIDTH] = (u.block(part, k * rows + i, 1)[0].load(simd)
                    - shut.block(part, k, 1)[0].load(simd))
                .into();
                let others =
                    distances[part * WIDTH..].iter().zip(&turned[part * WIDTH..]).zip(&taken);
                for (pair, ((distance, turned), &taken)) in pairs.iter_mut().zip(others) {
                    pair.store(distance.load(simd) * flow - turned.load(simd) - taken);
                }
            }
            for (flows, distances) in &self.layers[1..] {
                let flow = flows[i * rows + k];
                for (pair, distance) in pairs.iter_mut().zip(distances.block(chunk, 0, columns)) {
                    pair.store(pair.load(simd) + distance.load(simd) * flow);
                }
            }
        }
    }

    /// Closes the placements whose surplus passes `room`, and spreads that of the others over their pairs.
    #[inline(always)]
    fn give_back<S: Simd>(&mut self, simd: S, i: usize, span: f32, room: f32) {
        let (rows, columns, Duals { u, v, shut }) = (self.rows, self.columns, &mut self.duals);
        let zero = f32x16::splat(simd, 0.0);
        for chunk in 0..columns.div_ceil(WIDTH) {
            let surplus = self.surpluses.line(chunk, i).load(simd) - self.floors[i] as f32;
            self.surpluses.line(chunk, i).store(surplus);
            let is_open = surplus.simd_le(room) & shut.line(chunk, i).load(simd).simd_le(0.0);
            shut.line(chunk, i).store(is_open.select(zero, f32x16::splat(simd, SHUT)));
            let share = surplus.min(span) * (1.0 / (rows - 1) as f32);
            for u in u.block_mut(chunk, i * rows, rows) {
                u.store(is_open.select(u.load(simd) - share, zero));
            }
            for v in v.block_mut(chunk, i * columns, columns) {
                v.store(is_open.select(v.load(simd), zero));
            }
        }
    }

    /// Copies a facility's `v` to where the other facilities read it.
    #[inline(always)]
    fn turn<S: Simd>(&mut self, simd: S, i: usize) {
        let (columns, chunks) = (self.columns, self.columns.div_ceil(WIDTH));
        let count = |chunk: usize| (columns - chunk * WIDTH).min(WIDTH);
        for from in 0..chunks {
            for to in 0..chunks {
                let v = self.duals.v.block(from, i * columns + to * WIDTH, count(to));
                transpose(
                    simd,
                    v,
                    self.turned.block_mut(to, i * columns + from * WIDTH, count(from)),
                );
            }
        }
        // Two facilities cannot share a location.
        (0..columns).for_each(|l| self.turned[(i * columns + l, l)] = -SHUT);
    }
}
