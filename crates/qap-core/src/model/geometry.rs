//! Where locations lie, in the user's own numbers.

use std::hint::select_unpredictable;

use super::MAX_SPARSE_SIZE;
use crate::Error;

/// What a [`Rule`](super::Rule) computes its distances from.
#[derive(Debug, Clone, PartialEq)]
pub enum Geometry {
    /// Points in space.
    Points {
        /// The `x`, `y` and `z` of each, times `unit`.
        points: Vec<[f64; 3]>,
        /// What makes short decimals whole, so that their differences are exact.
        unit: f64,
        /// The length at which each axis wraps round, or infinity.
        periods: [f64; 3],
        /// No two points are closer than this, in the user's own numbers.
        spacing: f64,
        /// Whether distances go in a straight line, and not along the axes.
        is_euclidean: bool,
    },
    /// The leaves of a tree, with the last level fastest.
    Tree {
        /// The branches at each level, from the top down.
        sizes: Vec<usize>,
        /// The distance between two leaves that part at each level.
        costs: Vec<f64>,
    },
}

impl Geometry {
    /// The cells of a grid or a torus. Rows run along `x`, and follow each other down `y`.
    pub fn lattice(sizes: &[usize], wraps: bool, is_euclidean: bool) -> Result<Self, Error> {
        let kind = if wraps { "torus" } else { "grid" };
        let count = count(kind, "cells", sizes)?;
        let (floors, rows, columns) = match *sizes {
            [columns] => (1, 1, columns),
            [rows, columns] => (1, rows, columns),
            [floors, rows, columns] => (floors, rows, columns),
            _ => return Err(Error::Shape(format!("a {kind} has at most three sizes"))),
        };
        let mut points = Vec::with_capacity(count);
        for (floor, row) in (0..floors).flat_map(|floor| (1..=rows).map(move |row| (floor, row))) {
            points.extend((1..=columns).map(|column| [column as f64, -(row as f64), floor as f64]));
        }
        let periods =
            [columns, rows, floors].map(|it| if wraps { it as f64 } else { f64::INFINITY });
        Ok(Self::Points { points, unit: 1.0, periods, spacing: 1.0, is_euclidean })
    }

    /// The leaves of a tree.
    pub fn tree(sizes: &[usize], costs: &[f64]) -> Result<Self, Error> {
        count("tree", "leaves", sizes)?;
        if costs.len() != sizes.len() {
            return Err(Error::Shape(format!(
                "the tree has {} levels and {} level costs; give each level one cost, from the top down",
                sizes.len(),
                costs.len()
            )));
        }
        if let Some(cost) = costs.iter().find(|cost| !(0.0..f64::INFINITY).contains(*cost)) {
            return Err(Error::Shape(format!("a level cost must be 0 or more, not {cost}")));
        }
        Ok(Self::Tree { sizes: sizes.to_vec(), costs: costs.to_vec() })
    }

    /// The number of locations.
    pub fn size(&self) -> usize {
        match self {
            Self::Points { points, .. } => points.len(),
            Self::Tree { sizes, .. } => sizes.iter().product(),
        }
    }

    /// The distance between two locations.
    #[inline]
    pub fn length(&self, from: usize, to: usize) -> f64 {
        match self {
            Self::Points { points, unit, periods, is_euclidean, .. } => {
                let step = |axis: usize| {
                    let direct = (points[from][axis] - points[to][axis]).abs();
                    direct.min(periods[axis] - direct)
                };
                norm([step(0), step(1), step(2)], *is_euclidean) / unit
            }
            Self::Tree { sizes, costs } => {
                let (mut from, mut to, mut length) = (from as u32, to as u32, 0.0);
                for (&size, &cost) in sizes.iter().zip(costs).rev() {
                    length = select_unpredictable(from == to, length, cost);
                    (from, to) = (from / size as u32, to / size as u32);
                }
                length
            }
        }
    }

    /// No two locations are closer than this.
    pub fn spacing(&self) -> f64 {
        match self {
            Self::Points { spacing, .. } => *spacing,
            Self::Tree { costs, .. } => costs.iter().copied().fold(f64::MAX, f64::min),
        }
    }

    /// No distance is above this.
    pub fn bound(&self) -> f64 {
        match self {
            Self::Points { points, unit, periods, is_euclidean, .. } => {
                let spans = [0, 1, 2].map(|axis| {
                    let all = || points.iter().map(|point| point[axis]);
                    let span = all().fold(f64::MIN, f64::max) - all().fold(f64::MAX, f64::min);
                    span.min(periods[axis] / 2.0).max(0.0)
                });
                norm(spans, *is_euclidean) / unit
            }
            Self::Tree { costs, .. } => costs.iter().copied().fold(0.0, f64::max),
        }
    }
}

#[inline]
fn norm([x, y, z]: [f64; 3], is_euclidean: bool) -> f64 {
    if is_euclidean { (x * x + y * y + z * z).sqrt() } else { x + y + z }
}

fn count(kind: &str, parts: &str, sizes: &[usize]) -> Result<usize, Error> {
    let count = sizes.iter().copied().reduce(usize::saturating_mul).unwrap_or(0);
    if (1..=MAX_SPARSE_SIZE).contains(&count) {
        return Ok(count);
    }
    let sizes = Vec::from_iter(sizes.iter().map(usize::to_string)).join("x");
    Err(Error::Shape(format!(
        "a {kind} must have from 1 to {MAX_SPARSE_SIZE} {parts}, so {sizes} will not do"
    )))
}
