//! Mending on exact numbers what a search on rounded ones could not see.

use qap_core::{Algorithm, Limits, Search, SwapTable};
use qap_relax::Resemblance;
use qap_tabu::RobustTabu;

/// A descent from the start, by swaps whose gain is so small that rounding may have hidden it. It ends at
/// any larger gain: the algorithm could have seen that, and its answer is to stay its own.
pub(crate) struct Finish {
    pub noise: i64,
    /// Whether a tabu search follows, which finds a near tie that is several swaps away.
    pub goes_further: bool,
}

impl Algorithm for Finish {
    fn run(&self, search: &mut Search<'_>) {
        // An answer that met the lower bound on rounded numbers may meet it on these too.
        Resemblance::of(search);
        let start = search.start_or_random();
        let Some(mut table) = SwapTable::new(search, &start) else { return };
        while let Some(swap) =
            table.best_swap().filter(|swap| (-self.noise..0).contains(&swap.delta))
            && !search.should_stop()
        {
            table.swap(swap.first, swap.second);
            search.offer(table.permutation(), table.cost());
        }
        if self.goes_further {
            search.stage(&RobustTabu::default(), 1.0, "");
        }
    }

    fn default_limits(&self, size: usize) -> Limits {
        let size = size.max(1) as u64;
        Limits::default().max_iterations((50 * size).min(20_000_000 / (size * size)))
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}
