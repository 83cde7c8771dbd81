//! Mending on exact numbers what a search on rounded ones could not see.

use qap_core::{Algorithm, Search, SwapTable};
use qap_relax::Resemblance;

/// A descent from the start, by swaps whose gain is so small that rounding may have hidden it. It ends at
/// any larger gain: the algorithm could have seen that, and its answer is to stay its own.
pub(crate) struct Finish {
    pub noise: i64,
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
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}
