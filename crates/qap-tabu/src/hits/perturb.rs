//! The perturbations of section 2.7.2, and their composition in algorithm 4.

use std::f64::consts::PI;

use qap_core::rand::RngExt;
use qap_core::rand::seq::SliceRandom;
use qap_core::{Random, Search, SwapTable};

use super::variant::{Perturbation, Step};
use super::{Hits, portion};

/// The index of the Lévy distribution (η).
const LEVY_INDEX: f64 = 1.5;
/// Mantegna's σ for that index.
pub(super) const LEVY_SCALE: f64 = 0.696_574_502_557_696_7;

pub(super) struct Perturber {
    variant: Perturbation,
    cycles: u64,
    strength: f64,
    /// The strength of the Lévy perturbation, which wanders from one use to the next.
    levy_strength: f64,
}

impl Perturber {
    pub fn new(settings: &Hits) -> Self {
        let Hits { cycles, strength, .. } = *settings;
        Self { variant: settings.perturbation.clone(), cycles, strength, levy_strength: strength }
    }

    /// Perturbs a permutation, with the table as working space. Returns `None` if the run stops.
    pub fn perturb<'a>(
        &mut self,
        search: &mut Search<'a>,
        table: &mut SwapTable<'a>,
        permutation: &mut [usize],
    ) -> Option<()> {
        let n = permutation.len();
        let size = portion(self.strength, n, 2);
        for stage in self.variant.stages() {
            let mut cheapest: Option<(i64, Vec<usize>)> = None;
            let cycles = if stage.is_repeated { self.cycles } else { 1 };
            for step in (0..cycles).flat_map(|_| &stage.steps) {
                if search.should_stop() {
                    return None;
                }
                match *step {
                    Step::Uniform => displace(search.random(), permutation, size),
                    Step::Levy => {
                        let unwrapped = self.levy_strength + levy_step(search.random());
                        self.levy_strength = unwrapped - unwrapped.floor();
                        displace(search.random(), permutation, portion(self.levy_strength, n, 2));
                    }
                    Step::QuasiGreedy { switch, .. } => {
                        table.reset(search, permutation).then_some(())?;
                        quasi_greedy(search, table, size, switch)?;
                        permutation.copy_from_slice(table.permutation());
                        if cheapest.as_ref().is_none_or(|(cost, _)| table.cost() < *cost) {
                            cheapest = Some((table.cost(), permutation.to_vec()));
                        }
                    }
                }
            }
            if let Some((_, cheapest)) = cheapest {
                permutation.copy_from_slice(&cheapest);
            }
        }
        Some(())
    }
}

/// Moves exactly `count` facilities, chosen uniformly, by a chain of swaps.
fn displace(random: &mut Random, permutation: &mut [usize], count: usize) {
    let mut facilities: Vec<usize> = (0..permutation.len()).collect();
    let (chosen, _) = facilities.partial_shuffle(random, count);
    for pair in chosen.windows(2) {
        permutation.swap(pair[0], pair[1]);
    }
}

/// A step of a Lévy flight, by Mantegna's method.
pub(super) fn levy_step(random: &mut Random) -> f64 {
    // Box and Muller's method gives the two independent normal deviates at once.
    let radius = libm::sqrt(-2.0 * libm::log(1.0 - random.random::<f64>()));
    let (sine, cosine) = libm::sincos(2.0 * PI * random.random::<f64>());
    let divisor = libm::pow((radius * cosine).abs(), 1.0 / LEVY_INDEX);
    LEVY_SCALE * radius * sine / divisor.max(f64::MIN_POSITIVE)
}

/// Makes so many swaps, none twice: each the best, or with the chance `switch` the second best.
fn quasi_greedy(
    search: &mut Search,
    table: &mut SwapTable,
    swaps: usize,
    switch: f64,
) -> Option<()> {
    for _ in 0..swaps {
        let Some(mut swap) = table.best_swap() else { break };
        search.next_iteration_spending(search.problem().swap_count()).then_some(())?;
        if search.random().random_bool(switch) {
            table.ban(swap.first, swap.second, 1);
            swap = table.best_swap().unwrap_or(swap);
        }
        table.swap_and_ban(swap.first, swap.second, swaps as u64);
        search.offer(table.permutation(), table.cost());
    }
    Some(())
}
