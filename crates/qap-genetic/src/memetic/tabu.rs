//! The tabu search that improves every new solution.
//!
//! Every child gets the same patience, since more for the promising ones brings no gain. Below
//! n = 100, annealing is no better as the improver.

use qap_core::rand::RngExt;
use qap_core::{Search, Solution, SwapTable};

use super::Memetic;
use super::twins::fingerprint;

/// How many local optima are remembered, as a power of two.
const MEMORY_BITS: u32 = 12;

pub(super) struct Tabu<'s, 'a> {
    pub settings: &'s Memetic,
    pub table: SwapTable<'a>,
    /// The fingerprints of local optima that an earlier run has already searched on from.
    explored: Vec<u64>,
}

impl<'s, 'a> Tabu<'s, 'a> {
    pub fn new(search: &mut Search<'a>, settings: &'s Memetic, start: &[usize]) -> Option<Self> {
        Some(Self {
            settings,
            table: SwapTable::new(search, start)?,
            explored: vec![0; 1 << MEMORY_BITS],
        })
    }

    /// Moves the table to a solution and [runs](Self::run) from there.
    pub fn improve(
        &mut self,
        search: &mut Search<'a>,
        start: &[usize],
        patience: u64,
    ) -> Option<(Solution, i64)> {
        self.table.reset(search, start).then_some(())?;
        self.run(search, patience)
    }

    /// Searches until `patience` swaps in a row bring no gain, or its best solution is a known one.
    /// Returns that solution and the cost of the first local optimum, or `None` if the run is over.
    pub fn run(&mut self, search: &mut Search<'a>, patience: u64) -> Option<(Solution, i64)> {
        let (problem, table) = (search.problem(), &mut self.table);
        let n = problem.size() as f64;
        let Memetic { tenure, long_patience, .. } = *self.settings;
        let tenure = (tenure * n * (long_patience * n / patience as f64).min(1.0)).max(n.sqrt());
        let tenures = (0.5 * tenure) as u64 + 1..=(1.5 * tenure) as u64 + 2;
        let mut best = Solution::new(table.permutation(), i64::MAX);
        let (mut first_optimum, mut idle) = (None, 0);
        loop {
            let swap = table.best_swap_aspiring(best.cost.min(table.cost()));
            let is_over = !search.next_iteration_spending(problem.swap_count());
            if table.cost() < best.cost && (is_over || swap.is_none_or(|swap| swap.delta >= 0)) {
                best.permutation.copy_from_slice(table.permutation());
                (best.cost, idle) = (table.cost(), 0);
                first_optimum.get_or_insert(best.cost);
                search.offer(&best.permutation, best.cost);
                let print = fingerprint(problem, &best.permutation);
                let slot = &mut self.explored[(print >> (64 - MEMORY_BITS)) as usize];
                if std::mem::replace(slot, print) == print {
                    idle = patience;
                }
            }
            if is_over {
                return None;
            }
            match swap {
                Some(swap) if idle < patience || table.cost() + swap.delta < best.cost => {
                    let tenure = search.random().random_range(tenures.clone());
                    table.swap_and_ban(swap.first, swap.second, tenure);
                    idle += u64::from(first_optimum.is_some());
                }
                _ => return Some((best, first_optimum?)),
            }
        }
    }
}
