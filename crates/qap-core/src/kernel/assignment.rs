//! Linear assignment, by Jonker and Volgenant's shortest augmenting paths.
//!
//! The costs are integers, so the answer is exact, and the loops over a row become vector code.

use super::Floats;

/// The steps between the least and the greatest cost. Twice a path's length then fits 31 bits.
const STEPS: f32 = (1 << 27) as f32;
const NOBODY: u32 = u32::MAX;
/// A column's mark, which is joined to twice its distance so that one minimum picks the next column.
/// Among equals a free column wins, which ends the path at once.
const FREE: i32 = 0;
const TAKEN: i32 = 1;
const SCANNED: i32 = i32::MAX;

pub(crate) struct Assignment {
    size: usize,
    costs: Vec<i32>,
    /// The dual value of each column. It is never positive, and 0 while the column is free.
    prices: Vec<i32>,
    /// The column of each row, and the row of each column.
    columns: Vec<u32>,
    owners: Vec<u32>,
    distances: Vec<i32>,
    /// The row from which the shortest path reaches each column.
    parents: Vec<u32>,
    marks: Vec<i32>,
}

impl Assignment {
    /// Rounds a square matrix of finite costs to 27 bits, and assigns nobody yet.
    #[inline(always)]
    pub fn new(floats: &Floats) -> Self {
        let size = floats.shape().0;
        // Taking out each column's least cost changes no choice, and spreads the rows' first choices.
        let (mut least, mut most) = (vec![f32::INFINITY; size], vec![f32::NEG_INFINITY; size]);
        for row in floats.rows() {
            for ((least, most), &cost) in least.iter_mut().zip(&mut most).zip(row) {
                *least = if cost < *least { cost } else { *least };
                *most = if cost > *most { cost } else { *most };
            }
        }
        let range =
            most.iter().zip(&least).fold(1e-25_f32, |range, (most, least)| range.max(most - least));
        let (mut costs, scale) = (vec![0; size * size], STEPS / range);
        for (out, row) in costs.chunks_exact_mut(size).zip(floats.rows()) {
            for ((out, cost), least) in out.iter_mut().zip(row).zip(&least) {
                *out = ((cost - least) * scale) as i32;
            }
        }
        Self {
            size,
            costs,
            prices: vec![0; size],
            columns: vec![NOBODY; size],
            owners: vec![NOBODY; size],
            distances: vec![0; size],
            parents: vec![0; size],
            marks: vec![FREE; size],
        }
    }

    /// Assigns one more row, and moves others so that the total stays the least.
    #[inline(always)]
    pub fn add_row(&mut self, new: usize) {
        self.distances.fill(i32::MAX);
        let (mut row, mut offset, mut scanned) = (new, 0, vec![]);
        let (mut column, length) = loop {
            let column = self.scan(row, offset);
            let distance = self.distances[column];
            if self.owners[column] == NOBODY {
                break (column, distance);
            }
            scanned.push(column);
            (self.marks[column], row) = (SCANNED, self.owners[column] as usize);
            offset = distance - (self.costs[row * self.size + column] - self.prices[column]);
        };
        for other in scanned {
            self.prices[other] -= length - self.distances[other];
            self.marks[other] = TAKEN;
        }
        self.marks[column] = TAKEN;
        while column != NOBODY as usize {
            let row = self.parents[column];
            self.owners[column] = row;
            column = std::mem::replace(&mut self.columns[row as usize], column as u32) as usize;
        }
    }

    /// Extends the paths through a row, and returns the nearest column that is not scanned.
    #[inline(always)]
    fn scan(&mut self, row: usize, offset: i32) -> usize {
        const BLOCK: usize = 64;
        let n = self.size;
        let (costs, prices, marks) =
            (&self.costs[row * n..][..n], &self.prices[..n], &self.marks[..n]);
        let (distances, parents) = (&mut self.distances[..n], &mut self.parents[..n]);
        let key = |distance: i32, mark: i32| distance << 1 | mark;
        let mut least = i32::MAX;
        for j in 0..n {
            let (old, new) = (distances[j], offset.wrapping_add(costs[j]).wrapping_sub(prices[j]));
            parents[j] = if new < old { row as u32 } else { parents[j] };
            distances[j] = new.min(old);
            least = least.min(key(new.min(old), marks[j]));
        }
        let mut first = 0;
        for (distances, marks) in distances.chunks(BLOCK).zip(marks.chunks(BLOCK)) {
            let keys = distances.iter().zip(marks).map(|(&distance, &mark)| key(distance, mark));
            // Without an early exit, the test of a whole block is vector code.
            if keys.clone().fold(false, |is_found, key| is_found | (key == least)) {
                return first + keys.take_while(|&key| key != least).count();
            }
            first += BLOCK;
        }
        unreachable!("the least key is some column's")
    }

    /// The column of each row, once all are assigned.
    pub fn permutation(&self) -> Vec<usize> {
        self.columns.iter().map(|&column| column as usize).collect()
    }
}
