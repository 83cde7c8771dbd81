//! The default solver as far as this crate's engines make it.

use qap_core::{Algorithm, Limits, Search};
use qap_local::Grow;
use qap_sa::SparseAnnealing;

use crate::Memetic;

qap_core::parameters! {
    /// [`Memetic`] with its defaults, after growing and annealing on a large sparse problem.
    ///
    /// It is here for the programs that name it. New ones should use `Auto` of the `qap` or
    /// `qap-auto` crate, which chooses among all engines and is the one that `auto` selects.
    pub struct Auto("auto", "this project") {}
}

impl Algorithm for Auto {
    fn run(&self, search: &mut Search<'_>) {
        if let Ok(reason) = SparseAnnealing::advantage(search.problem()) {
            search.stage(&Grow::default().restart(false), 0.1, &reason);
            search.stage(&SparseAnnealing::default(), 0.9, &reason);
        }
        search.stage(&Memetic::default(), 1.0, "it suits any problem");
    }

    fn default_limits(&self, size: usize) -> Limits {
        Memetic::default().default_limits(size)
    }

    fn shares_threads(&self) -> bool {
        true
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}
