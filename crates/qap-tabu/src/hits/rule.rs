//! Which swap a step makes: the tabu, aspiration and move criteria of section 2.7.1.

use qap_core::rand::Rng;
use qap_core::{Random, Swap, SwapTable};

use super::Hits;

const NEVER: u32 = u32::MAX;

/// What the criteria need to know of a step, besides the table and its bans.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    /// The step's number within its tabu search.
    pub step: u32,
    /// The best cost of that tabu search before the step.
    pub record: i64,
}

pub(super) struct Rule {
    /// A draw below this releases a banned swap.
    release_below: u64,
    /// The hash table: for each residue of the cost, the step that first reached it.
    first_visits: Vec<u32>,
    used_slots: Vec<usize>,
    max_refusals: u64,
}

impl Rule {
    pub fn new(settings: &Hits) -> Self {
        Self {
            release_below: (settings.release * u64::MAX as f64) as u64,
            first_visits: vec![NEVER; settings.hash_size],
            used_slots: vec![],
            max_refusals: settings.hash_refusals,
        }
    }

    pub fn forget_visits(&mut self) {
        for slot in self.used_slots.drain(..) {
            self.first_visits[slot] = NEVER;
        }
    }

    pub fn visit(&mut self, cost: i64, step: u32) {
        if let Some(slot) = self.slot(cost).filter(|&slot| self.first_visits[slot] == NEVER) {
            self.first_visits[slot] = step;
            self.used_slots.push(slot);
        }
    }

    #[inline]
    fn slot(&self, cost: i64) -> Option<usize> {
        cost.checked_rem_euclid(self.first_visits.len() as i64).map(|slot| slot as usize)
    }

    /// The best swap, other than `except`, that is not banned, is released by chance, or leads
    /// below the record. It may ban others until the next swap is made.
    #[inline]
    pub fn choose(
        &self,
        random: &mut Random,
        table: &mut SwapTable,
        moment: Moment,
        except: Option<Swap>,
    ) -> Option<Swap> {
        if let Some(swap) = except {
            table.ban(swap.first, swap.second, 1);
        }
        let cost = table.cost();
        let mut is_waived = |swap: &Swap| {
            cost + swap.delta < moment.record
                || (self.release_below > 0 && random.next_u64() < self.release_below)
        };
        let waived = table.banned_swaps().filter(|swap| is_waived(swap) && Some(*swap) != except);
        let waived = waived.min_by_key(|swap| swap.delta);
        let bound = waived.map_or(i64::MAX, |swap| swap.delta);

        // Only a swap that would win is looked up in the hash table.
        let mut refusals = 0;
        while let Some(swap) = table.best_swap().filter(|swap| swap.delta < bound) {
            let slot = self.slot(cost + swap.delta);
            let is_new = slot.is_none_or(|slot| self.first_visits[slot] >= moment.step);
            if is_new || refusals == self.max_refusals || is_waived(&swap) {
                return Some(swap);
            }
            refusals += 1;
            table.ban(swap.first, swap.second, 1);
        }
        waived
    }
}
