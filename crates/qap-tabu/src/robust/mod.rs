//! Taillard's robust tabu search.

mod memory;

use memory::Memory;
use qap_core::rand::RngExt;
use qap_core::{Algorithm, Error, Limits, Parameters, Search, Swap, SwapTable};

qap_core::parameters! {
    /// Robust tabu search: always makes the best swap that does not undo recent work.
    ///
    /// A swap is tabu if it returns both facilities to locations that they left within the tenure,
    /// unless it gives a new best cost. A placement that has not been tried for a long time is
    /// forced. An iteration is one swap. Without a limit the search takes a few seconds.
    pub struct RobustTabu("tabu", "Taillard 1991, Robust taboo search for the quadratic assignment problem") {
        /// The shortest tenure, as a multiple of n.
        min_tenure: f64 = 0.9, in 0.0..=100.0;
        /// The longest tenure, as a multiple of n. The tenure is drawn again after twice this long.
        max_tenure: f64 = 1.1, in 0.0..=100.0;
        /// The iterations after which an untried placement is forced, as a multiple of n².
        aspiration: f64 = 5.0, in 0.01..=1e6;
    }
}

impl Algorithm for RobustTabu {
    fn run(&self, search: &mut Search<'_>) {
        let (n, swaps) = (search.problem().size(), search.problem().swap_count());
        let [shortest, longest] = [self.min_tenure, self.max_tenure]
            .map(|share| (share * n as f64).round().max(1.0) as i64);
        let start = search.start_or_random();
        let Some(mut table) = SwapTable::new(search, &start) else { return };
        table.end_bans_on_move(true);
        let mut memory = Memory::new(n, (self.aspiration * (n * n) as f64).ceil() as i64);

        loop {
            let tenure = search.random().random_range(shortest..=longest);
            for _ in 0..2 * longest {
                if !search.next_iteration_spending(swaps) {
                    return;
                }
                let Some(swap) = choose(search, &mut table, &mut memory) else { return };
                memory.record(table.permutation(), swap, tenure);
                table.swap_and_ban(swap.0, swap.1, tenure as u64);
                search.offer(table.permutation(), table.cost());
            }
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()?;
        if self.min_tenure > self.max_tenure {
            let problem = format!("must not be above `max_tenure`, which is {}", self.max_tenure);
            return Err(Error::parameter("min_tenure", problem));
        }
        Ok(())
    }

    fn default_limits(&self, size: usize) -> Limits {
        let square = (size * size) as u64;
        Limits::default().max_iterations((2_000 * square).min(15_000_000_000 / (1_000 + square)))
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}

/// A swap to a new best cost, or else a forced one, or else the best that is not tabu.
fn choose(search: &Search, table: &mut SwapTable, memory: &mut Memory) -> Option<(usize, usize)> {
    let pair = |swap: Swap| (swap.first, swap.second);
    let record = search.best_cost();
    let aspirant = table.best_swap_aspiring(record);
    if let Some(swap) = aspirant.filter(|swap| table.cost() + swap.delta < record) {
        return Some(pair(swap));
    }
    while let Some(swap) = table.best_swap() {
        // Few swaps other than reversals are tabu, so only the winner is looked up.
        match memory.tabu_time(table.permutation(), pair(swap)) {
            0 => return memory.forced_swap(search.problem(), table).or(Some(pair(swap))),
            time => table.ban(swap.first, swap.second, time),
        }
    }
    // On a tiny problem every swap may be tabu.
    let forced = memory.forced_swap(search.problem(), table);
    forced.or_else(|| table.banned_swaps().min_by_key(|swap| swap.delta).map(pair))
}
