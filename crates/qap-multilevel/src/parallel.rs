//! Work on several threads, without locks.
//!
//! Each thread owns some domains, and changes only those domains and the vertices in them. It reads
//! the domains of other vertices while their owners may be changing them. A stale value can make a
//! choice worse but never invalid. It is also why a seed repeats a run only on one thread.

use std::sync::atomic::{AtomicU32, Ordering};

use qap_core::rand::{RngExt, SeedableRng};
use qap_core::{Random, Search};
use rayon::prelude::*;

/// An array of 32-bit numbers, each of which any thread may read while its owner writes it.
pub(crate) struct SharedArray {
    values: Vec<AtomicU32>,
}

impl SharedArray {
    pub fn filled(length: usize, value: usize) -> Self {
        std::iter::repeat_n(value, length).collect()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        self.values[index].load(Ordering::Relaxed) as usize
    }

    #[inline(always)]
    pub fn set(&self, index: usize, value: usize) {
        self.values[index].store(value as u32, Ordering::Relaxed);
    }

    /// Returns [`get`](Self::get) as a closure that holds the array's address and length, so that
    /// a hot loop need not load them again for each read.
    #[inline(always)]
    pub fn reader(&self) -> impl Fn(usize) -> usize {
        let values = &self.values[..];
        move |index| values[index].load(Ordering::Relaxed) as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.values.len()).map(|index| self.get(index))
    }
}

impl FromIterator<usize> for SharedArray {
    fn from_iter<Values: IntoIterator<Item = usize>>(values: Values) -> Self {
        Self { values: values.into_iter().map(|value| AtomicU32::new(value as u32)).collect() }
    }
}

/// Runs `work` in parallel for each job number below `jobs`, and returns the results in order.
///
/// Each job gets a random generator that is seeded from the search's. A single job runs on the
/// calling thread, with the search's own generator. `work` is a trait object so that rayon's code
/// is not compiled again for each metric.
pub(crate) fn run_jobs<Output: Send>(
    search: &mut Search<'_>,
    jobs: usize,
    work: &(dyn Fn(usize, &mut Random) -> Output + Sync),
) -> Vec<Output> {
    if jobs == 1 {
        return vec![work(0, search.random())];
    }
    let seeds: Vec<u64> = (0..jobs).map(|_| search.random().random()).collect();
    let run = |(job, &seed): (usize, &u64)| work(job, &mut Random::seed_from_u64(seed));
    seeds.par_iter().enumerate().with_max_len(1).map(run).collect()
}
