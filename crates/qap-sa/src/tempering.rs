//! Parallel tempering: copies of a solution at fixed temperatures, which change places.

use qap_core::rand::RngExt;
use qap_core::{Algorithm, Error, Field, Limits, Parameters, Search};

use crate::annealing::{Barriers, Thresholds, descend, sweep};

qap_core::parameters! {
    /// Parallel tempering: several solutions wander at temperatures that it measures, and trade them.
    ///
    /// Each replica makes a sweep over all swaps at its temperature. Neighbours on the ladder then change places by
    /// Metropolis' rule, so good solutions sink to the cold end and stuck ones are melted. An iteration is one sweep of
    /// one replica, and an evaluation is one trial.
    pub struct Tempering("tempering", "after Hukushima and Nemoto 1996, Exchange Monte Carlo method and application to spin glass simulations") {
        /// The replicas, whose temperatures form a geometric ladder.
        replicas: usize = 6, in 2..=256;
        /// The share of a local optimum's uphill swaps that the hottest would accept.
        acceptance: f64 = 0.005, in 1e-9..=0.99;
        /// The coldest temperature, as a multiple of a typical facility's cheapest uphill swap.
        coldest: f64 = 0.15, in 1e-9..=1e9;
        /// The sweeps to make, unless a limit is set.
        sweeps: u64 = 50_000, in 1..=u64::MAX;
    }
}

impl Algorithm for Tempering {
    fn run(&self, search: &mut Search<'_>) {
        self.temper(search);
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()
    }

    fn default_limits(&self, _: usize) -> Limits {
        Limits::default().max_iterations(self.sweeps)
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}

impl Tempering {
    /// Returns `None` when the run stops, which is its only end.
    fn temper(&self, search: &mut Search<'_>) -> Option<()> {
        let start = search.start_or_random();
        let (mut first, mut frozen) = (Field::new(search, &start)?, Thresholds::new(search));
        descend(search, &mut first, &mut frozen)?;
        let ladder = self.ladder(&Barriers::around(search, &first)?);
        let (mut replicas, mut rules) = (vec![], vec![]);
        for &temperature in &ladder {
            replicas.push(Field::new(search, first.permutation())?);
            rules.push(Thresholds::new(search));
            rules.last_mut()?.set_temperature(temperature);
        }
        for round in 0_usize.. {
            for (replica, rule) in replicas.iter_mut().zip(&rules) {
                sweep(search, replica, rule)?;
            }
            // Even and odd pairs take turns, which carries a replica along the ladder faster than chance would.
            for cold in (round % 2..ladder.len() - 1).step_by(2) {
                let gain = replicas[cold].cost() as f64 - replicas[cold + 1].cost() as f64;
                if search.random().random::<f64>()
                    < libm::exp(gain * (1.0 / ladder[cold] - 1.0 / ladder[cold + 1]))
                {
                    replicas.swap(cold, cold + 1);
                }
            }
        }
        None
    }

    /// The temperatures, the coldest first.
    fn ladder(&self, barriers: &Barriers) -> Vec<f64> {
        let hottest = barriers.temperature_accepting(self.acceptance);
        let coldest = (self.coldest * barriers.typical_lowest()).min(hottest / 1.5);
        (0..self.replicas)
            .map(|at| {
                coldest * libm::pow(hottest / coldest, at as f64 / (self.replicas - 1) as f64)
            })
            .collect()
    }
}
