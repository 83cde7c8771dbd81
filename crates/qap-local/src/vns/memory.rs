//! Where earlier descents ended.

use qap_core::Solution;
use std::sync::Arc;

use foldhash::HashMap;

use super::Neighbourhood;

/// The most words to keep, about 64 MB. A converged population needs `1.5·n³`.
const CAPACITY: usize = 1 << 23;
/// The words that a record takes beside its permutation.
const OVERHEAD: usize = 16;

/// How a descent from some permutation ends.
#[derive(Debug, Clone)]
pub(super) struct Ending {
    pub optimum: Arc<Solution>,
    /// The scans that it takes, with the last one that finds nothing.
    pub scans: u64,
}

/// A descent that was made and is worth remembering.
pub(super) struct Record {
    pub neighbourhood: Neighbourhood,
    pub start: Vec<usize>,
    pub ending: Ending,
}

/// A descent depends only on its start, so looking it up changes nothing but the time taken.
#[derive(Default)]
pub(super) struct Memory {
    endings: [HashMap<Vec<usize>, Ending>; 3],
    load: usize,
}

impl Memory {
    pub fn recall(&self, neighbourhood: Neighbourhood, start: &[usize]) -> Option<&Ending> {
        self.endings[neighbourhood as usize].get(start)
    }

    pub fn learn(&mut self, Record { neighbourhood, start, ending }: Record) {
        if self.load > CAPACITY {
            self.forget();
        }
        self.load += start.len() + OVERHEAD;
        self.endings[neighbourhood as usize].insert(start, ending);
    }

    pub fn forget(&mut self) {
        self.endings.iter_mut().for_each(HashMap::clear);
        self.load = 0;
    }
}
