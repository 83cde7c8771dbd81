//! The short-term and long-term memories, and the choice of the next pair.

use std::collections::{BTreeMap, VecDeque};

use qap_core::Random;
use qap_core::rand::RngExt;

/// Two facilities. Small, because a problem has n²/2 of them.
type Pair = [u16; 2];

pub(super) struct Memory {
    /// The tabu pairs, oldest first, with their long-term counts.
    recent: VecDeque<(Pair, u64)>,
    capacity: usize,
    /// All other pairs, by their long-term count. Counts start at 1 and stay close together.
    free: BTreeMap<u64, Vec<Pair>>,
}

impl Memory {
    pub fn new(size: usize, capacity: usize) -> Self {
        let n = size as u16;
        let pairs: Vec<Pair> = (0..n).flat_map(|i| (i + 1..n).map(move |j| [i, j])).collect();
        // On a tiny problem one pair must stay free.
        let capacity = capacity.min(pairs.len() - 1);
        Self { recent: VecDeque::new(), capacity, free: BTreeMap::from([(1, pairs)]) }
    }

    /// Steps 2 to 4 of the paper: the free pair with the largest `rand / count`, which becomes tabu.
    ///
    /// The largest of `m` uniform numbers is distributed as `u^(1/m)`, so one draw for each count
    /// does what the paper does with one for each pair.
    pub fn next_pair(&mut self, random: &mut Random) -> (usize, usize) {
        let (mut winner, mut record) = (0, -1.0);
        for (&count, pairs) in &self.free {
            if record * count as f64 >= 1.0 {
                break;
            }
            let score = libm::pow(random.random(), 1.0 / pairs.len() as f64) / count as f64;
            if score > record {
                (winner, record) = (count, score);
            }
        }
        let pairs = self.free.entry(winner).or_default();
        let pair = pairs.swap_remove(random.random_range(0..pairs.len()));
        if pairs.is_empty() {
            self.free.remove(&winner);
        }
        self.recent.push_back((pair, winner));
        if self.recent.len() > self.capacity
            && let Some((released, count)) = self.recent.pop_front()
        {
            self.free.entry(count + 1).or_default().push(released);
        }
        (pair[0].into(), pair[1].into())
    }
}

#[cfg(test)]
mod tests {
    use qap_core::rand::SeedableRng;

    use super::*;

    #[test]
    fn a_pair_is_not_repeated_while_it_is_tabu() {
        let (mut memory, mut random) = (Memory::new(5, 5), Random::seed_from_u64(1));
        let pairs: Vec<_> = (0..1_000).map(|_| memory.next_pair(&mut random)).collect();
        let repeats_after = |gap: usize| pairs.iter().zip(&pairs[gap..]).any(|(a, b)| a == b);
        assert!(!(1..=5).any(repeats_after));
        assert!(repeats_after(6));
    }

    #[test]
    fn the_choice_is_distributed_as_with_a_draw_for_each_pair() {
        // After one trial the counts are 2, 1 and 1, and P(u/2 > max(v, w)) is 1/12.
        let mut random = Random::seed_from_u64(1);
        let repeats = (0..24_000).filter(|_| {
            let mut memory = Memory::new(3, 0);
            memory.next_pair(&mut random) == memory.next_pair(&mut random)
        });
        assert!(repeats.count().abs_diff(2_000) < 150);
    }
}
