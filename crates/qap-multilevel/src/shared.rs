//! Work on several threads.
//!
//! Each thread owns some regions, and changes only those and the vertices in them. It reads the
//! others as they happen to be, which may make a choice worse but never invalid.

use std::sync::atomic::{AtomicU32, Ordering};

use qap_core::rand::{RngExt, SeedableRng};
use qap_core::{Random, Search};
use rayon::prelude::*;

/// Numbers that any thread may read while their owner writes them.
pub(crate) struct Cells(Vec<AtomicU32>);

impl Cells {
    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        self.0[index].load(Ordering::Relaxed) as usize
    }

    #[inline(always)]
    pub fn set(&self, index: usize, value: usize) {
        self.0[index].store(value as u32, Ordering::Relaxed);
    }

    /// As [`get`](Self::get), for a hot loop, which would otherwise look for the cells at each read.
    #[inline(always)]
    pub fn reader(&self) -> impl Fn(usize) -> usize {
        let cells = &self.0[..];
        move |index| cells[index].load(Ordering::Relaxed) as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.0.len()).map(|index| self.get(index))
    }
}

impl FromIterator<usize> for Cells {
    fn from_iter<Values: IntoIterator<Item = usize>>(values: Values) -> Self {
        Self(values.into_iter().map(|value| AtomicU32::new(value as u32)).collect())
    }
}

/// Runs `work` for each of so many parts, side by side, each with a generator of its own.
pub(crate) fn in_parts<Output: Send>(
    search: &mut Search<'_>,
    parts: usize,
    work: impl Fn(usize, &mut Random) -> Output + Sync,
) -> Vec<Output> {
    if parts == 1 {
        return vec![work(0, search.random())];
    }
    let seeds = Vec::from_iter((0..parts).map(|_| search.random().random::<u64>()));
    let run = |(part, &seed): (usize, &u64)| work(part, &mut Random::seed_from_u64(seed));
    seeds.par_iter().enumerate().with_max_len(1).map(run).collect()
}
