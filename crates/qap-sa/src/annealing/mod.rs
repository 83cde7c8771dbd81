//! Annealing that finds its own temperatures.

mod calibration;
mod sweep;
mod thresholds;

pub(crate) use calibration::Barriers;
use calibration::USUAL_ACCEPTANCE;
use qap_core::{Algorithm, Error, Field, Limits, Parameters, Search, Solution};
pub(crate) use sweep::sweep;
pub(crate) use thresholds::Thresholds;

use crate::schedule::{Cooling, Schedule};

/// The temperatures of a run. With this many, the steps do not show in the result.
const STAGES: f64 = 256.0;
/// The stages at the end that take no uphill swap, so that the answer is a local optimum.
const FROZEN_STAGES: f64 = 4.0;
/// The trials between looks at the budget, which may read the clock.
const TRIALS_PER_LOOK: u64 = 1_024;

qap_core::parameters! {
    /// Simulated annealing that finds its own temperatures and fits its cooling to the budget.
    ///
    /// It descends to a local optimum, measures the swaps that lead out of it, and then cools
    /// over the rest of the budget. Where costs have several scales, short coolings choose the
    /// coarse layout first. An iteration is one sweep over all swaps, in order, and an evaluation is
    /// one trial.
    pub struct Annealing("sa", "after Connolly 1990, An improved annealing scheme for the QAP") {
        /// The share of the local optimum's uphill swaps that the first temperature would accept.
        /// The default is 0.15, after hotter trials where that leaves a quarter of them out of reach.
        initial_acceptance: Option<f64> = None;
        /// The last temperature, as a multiple of a typical facility's cheapest uphill swap.
        final_factor: f64 = 0.15, in 1e-9..=1e9;
        /// The first temperature in units of cost, in place of `initial_acceptance`.
        initial_temperature: Option<f64> = None;
        /// The last temperature in units of cost, in place of `final_factor`.
        final_temperature: Option<f64> = None;
        /// The sweeps to make, unless a limit is set.
        sweeps: u64 = 10_000, in 1..=u64::MAX;
    }
}

impl Algorithm for Annealing {
    fn run(&self, search: &mut Search<'_>) {
        self.anneal(search);
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()?;
        if let Some(wrong) = self.initial_acceptance.filter(|it| !(1e-9..=0.99).contains(it)) {
            let problem = format!("must be from 1e-9 to 0.99, not {wrong}");
            return Err(Error::parameter("initial_acceptance", problem));
        }
        let (first, last) = (self.initial_temperature, self.final_temperature);
        for (key, temperature) in [("initial_temperature", first), ("final_temperature", last)] {
            if let Some(wrong) = temperature.filter(|it| !(1e-9..=1e18).contains(it)) {
                return Err(Error::parameter(
                    key,
                    format!("must be from 1e-9 to 1e18, not {wrong}"),
                ));
            }
        }
        first.zip(last).map_or(Ok(()), |(first, last)| crate::check_cooling(first, last))
    }

    fn default_limits(&self, _: usize) -> Limits {
        Limits::default().max_iterations(self.sweeps)
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}

impl Annealing {
    /// Returns `None` when the run stops, which is its only end.
    fn anneal(&self, search: &mut Search<'_>) -> Option<()> {
        let start = search.start_or_random();
        let mut field = Field::new(search, &start)?;
        let mut thresholds = Thresholds::new(search);
        descend(search, &mut field, &mut thresholds)?;
        let barriers = Barriers::around(search, &field)?;
        let (first, last) = self.temperatures(&barriers);

        // Where costs have several scales, a cooling settles the coarse layout by chance, however
        // slow it is. So many short ones draw for it, and the last refines the best of them.
        let is_measured = self.initial_temperature.is_none() && self.initial_acceptance.is_none();
        let melting = barriers.coarse_melting_temperature().filter(|&it| is_measured && it > first);
        let mut schedule = melting.map_or_else(|| Schedule::few(self.sweeps), |_| Schedule::many());
        let mut best = Solution::new(field.permutation(), field.cost());
        loop {
            let cooling = schedule.next(search);
            let (start, first) = match melting.filter(|_| !cooling.is_last()) {
                Some(melting) => (search.random_permutation(), melting),
                None => (best.permutation.clone(), first),
            };
            field.reset(search, &start).then_some(())?;
            cool(search, &mut field, &mut thresholds, &cooling, (first, last))?;
            if field.cost() < best.cost {
                best = Solution::new(field.permutation(), field.cost());
            }
        }
    }

    /// A temperature that the user gave holds, and a measured one gives way to it.
    fn temperatures(&self, barriers: &Barriers) -> (f64, f64) {
        let first = self.initial_temperature.unwrap_or_else(|| {
            let share = self.initial_acceptance.unwrap_or(USUAL_ACCEPTANCE);
            barriers.temperature_accepting(share).max(self.final_temperature.unwrap_or(0.0))
        });
        let last = self.final_temperature.unwrap_or(self.final_factor * barriers.typical_lowest());
        (first, last.min(first))
    }
}

fn cool(
    search: &mut Search<'_>,
    field: &mut Field<'_>,
    thresholds: &mut Thresholds,
    cooling: &Cooling,
    (first, last): (f64, f64),
) -> Option<()> {
    loop {
        let cooled = (STAGES * cooling.progress(search)).floor() / (STAGES - FROZEN_STAGES);
        if cooled >= 1.0 {
            return descend(search, field, thresholds);
        }
        // The root hurries through the heat, where moves are many and little is decided.
        thresholds.set_temperature(first * libm::pow(last / first, libm::sqrt(cooled)));
        for _ in 0..TRIALS_PER_LOOK.div_ceil(search.problem().swap_count()) {
            sweep(search, field, thresholds)?;
        }
    }
}

/// Takes only gains, down to a local optimum.
pub(crate) fn descend(
    search: &mut Search<'_>,
    field: &mut Field<'_>,
    thresholds: &mut Thresholds,
) -> Option<()> {
    thresholds.set_temperature(0.0);
    loop {
        let before = field.cost();
        sweep(search, field, thresholds)?;
        if field.cost() == before {
            return Some(());
        }
    }
}
