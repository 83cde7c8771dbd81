//! The secondary memory, from which a stagnating tabu search resumes.
//!
//! The paper archives the solution, its table and its second-best swap at every step. Few entries
//! are ever used, so this keeps only the swaps that were made, and works the rest out on demand.

use qap_core::rand::RngExt;
use qap_core::{Search, Swap, SwapTable};

use super::rule::Moment;

/// The oldest share of the entries, which is never drawn (β).
const TOO_OLD: f64 = 0.8;

/// A step that was made.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub moment: Moment,
    pub swap: Swap,
}

/// Steps that follow each other without a jump.
struct Stretch {
    first_entry: usize,
    /// The permutation before the first of them.
    start: Vec<usize>,
    /// The swap that led there, which is tabu.
    opening: Option<Swap>,
}

#[derive(Default)]
pub(super) struct SecondaryMemory {
    entries: Vec<Entry>,
    stretches: Vec<Stretch>,
}

impl SecondaryMemory {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.stretches.clear();
    }

    /// Notes that the search goes on from `start`, with only `opening` in its tabu list.
    pub fn jump(&mut self, start: &[usize], opening: Option<Swap>) {
        let first_entry = self.entries.len();
        self.stretches.push(Stretch { first_entry, start: start.to_vec(), opening });
    }

    #[inline]
    pub fn archive(&mut self, moment: Moment, swap: Swap) {
        self.entries.push(Entry { moment, swap });
    }

    /// Draws one of the newest entries, and puts the table and its bans back as they were just
    /// before that step. Returns `None` if the run stops first.
    pub fn recall<'a>(
        &self,
        search: &mut Search<'a>,
        table: &mut SwapTable<'a>,
        tenure: usize,
    ) -> Option<Entry> {
        let count = self.entries.len();
        let index = search.random().random_range((TOO_OLD * count as f64) as usize..count);
        let stretch = self.stretches.iter().rfind(|stretch| stretch.first_entry <= index)?;
        let swaps = self.entries[stretch.first_entry..index].iter().map(|entry| entry.swap);

        let mut permutation = stretch.start.clone();
        swaps.clone().for_each(|swap| permutation.swap(swap.first, swap.second));
        table.reset(search, &permutation).then_some(())?;
        for swap in swaps.rev().chain(stretch.opening).take(tenure) {
            table.ban(swap.first, swap.second, 1);
        }
        Some(self.entries[index])
    }
}
