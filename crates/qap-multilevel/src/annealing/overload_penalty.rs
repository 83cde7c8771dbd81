//! The penalty that stands in for the capacities while a level is annealed by moves.
//!
//! If every domain is full, no single move is feasible. So the capacities are relaxed in the manner
//! of an augmented Lagrangian. With `excess = load − capacity`, each domain adds to the cost
//!
//! ```text
//! penalty = weight · (excess + offset)²
//! ```
//!
//! If the architecture has spare capacity, a negative `excess + offset` counts as 0. If it has
//! none, an underfull domain means that another is overloaded, so both signs are penalised.
//!
//! Three quantities are adapted before each step of the cooling, at its progress `p` from 0 to 1:
//!
//! - The **target excess** `σ` is the standard deviation that the excess should have. It starts at
//!   `σ₀ = play · mean vertex size · ∛(vertices per occupied domain)`. On the finest graph it is
//!   `σ₀ · (0.25 / σ₀)^(p⁴)`, so it stays wide for most of the cooling, and ends so narrow that
//!   little is left to rebalance. On a coarse graph it stays at `σ₀`.
//! - The **weight** is at least `T / 2σ²`, where `T` is the temperature. In the first step, `T` is
//!   at least the nominal temperature before `heat` and the quench. A penalty of that weight alone
//!   would give the excess a normal distribution with the standard deviation `σ`. But edges pull on
//!   the vertices too, above all those of hubs. So the weight is also multiplied by
//!   `mean squared excess / 1.5σ²`, within narrow limits, which raises it while that is too high.
//! - The **offset** of a domain accumulates 5 % of its excess for each sweep. A domain that stays
//!   overloaded thus seems fuller than it is, and is relieved without a higher weight for all.
//!   `2 · weight · offset` is the Lagrange multiplier of the domain's capacity.
//!
//! Adapting takes many sweeps, but hubs can draw most of a graph into one domain in a single sweep,
//! and undoing that takes longer than the whole search. So the excess has a hard limit too, `3σ₀`.

use crate::architecture::Domain;
use crate::mapping::Mapping;
use crate::metric::Metric;
use crate::parallel::SharedArray;

/// The target excess at the end of the finest graph's cooling, in facilities.
const FINAL_TARGET_EXCESS: f32 = 0.25;
/// The hard limit on the excess, as a multiple of the initial target. An adapted penalty seldom
/// lets the excess reach three standard deviations.
const MAX_EXCESS_FACTOR: f32 = 3.0;

/// The weight rises once the mean squared excess is above this multiple of its target. It is a
/// tuned value: at 1, the weight would also react to the fluctuations that the target allows for.
const TOLERATED_VARIANCE_RATIO: f32 = 1.5;
/// The least and the greatest factor by which that feedback changes the weight in one step.
const MIN_WEIGHT_FACTOR: f32 = 0.98;
const MAX_WEIGHT_FACTOR: f32 = 1.3;
/// From this progress of a cooling on, the weight never falls.
const WEIGHT_FREEZE_PROGRESS: f32 = 0.8;
/// This keeps the weight finite if it rises at every step.
const MAX_WEIGHT: f32 = 1e30;

/// The share of a domain's excess that each sweep adds to its offset.
const OFFSET_LEARNING_RATE: f32 = 0.05;
/// A step counts as at most this many sweeps, so that an offset does not overshoot.
const MAX_SWEEPS_PER_UPDATE: usize = 8;

/// The loads of a level's domains, and the state of their penalty. The arrays are indexed from the
/// level's first domain.
pub(super) struct OverloadPenalty<'a> {
    first_domain: usize,
    domains: &'a [Domain],
    /// The number of facilities in each domain.
    loads: SharedArray,
    /// `offset − capacity` for each domain, so that adding the load gives `excess + offset`.
    load_shifts: Vec<f32>,
    /// The value to which a lower excess or offset is raised: 0 if there is spare capacity, and
    /// otherwise the lowest float, which changes nothing.
    lower_clamp: f32,
    weight: f32,
    initial_target_excess: f32,
    final_target_excess: f32,
}

impl<'a> OverloadPenalty<'a> {
    /// The weight is 0 until [`adapt`](Self::adapt) is first called. `play` is the user's setting.
    pub fn new<M: Metric>(mapping: &Mapping<'a, M>, play: f64) -> Self {
        let Mapping { flow_graph, architecture, level, graph, domain_of, .. } = *mapping;
        let first_domain = level.domains.start;
        let domains = architecture.domains_on(level);
        let loads = SharedArray::filled(domains.len(), 0);
        for (domain, &size) in domain_of.iter().zip(&graph.sizes) {
            let index = domain - first_domain;
            loads.set(index, loads.get(index) + size as usize);
        }

        let facilities = flow_graph.facility_count();
        let mean_vertex_size = facilities as f32 / graph.len() as f32;
        let occupied_domains = loads.iter().filter(|&load| load > 0).count();
        let vertices_per_domain = graph.len() as f32 / occupied_domains as f32;
        let target_excess = mean_vertex_size * play as f32 * libm::cbrtf(vertices_per_domain);
        let is_finest_graph = graph.len() == facilities;
        let has_spare_capacity = architecture.total_capacity() > facilities;
        Self {
            first_domain,
            domains,
            loads,
            load_shifts: domains.iter().map(|domain| -(domain.capacity as f32)).collect(),
            lower_clamp: if has_spare_capacity { 0.0 } else { f32::MIN },
            weight: 0.0,
            initial_target_excess: target_excess,
            final_target_excess: if is_finest_graph { FINAL_TARGET_EXCESS } else { target_excess },
        }
    }

    /// Whether a domain stays within the hard limit if it takes `size` more facilities.
    #[inline(always)]
    pub fn has_room(&self, domain: usize, size: usize) -> bool {
        let index = domain - self.first_domain;
        let excess = (self.loads.get(index) + size) as f32 - self.domains[index].capacity as f32;
        excess <= MAX_EXCESS_FACTOR * self.initial_target_excess
    }

    /// What moving `size` facilities from one domain to another would add to the penalty.
    #[inline(always)]
    pub fn move_delta(&self, from: usize, to: usize, size: usize) -> f32 {
        self.load_delta(from, -(size as f32)) + self.load_delta(to, size as f32)
    }

    #[inline(always)]
    fn load_delta(&self, domain: usize, load_change: f32) -> f32 {
        let index = domain - self.first_domain;
        let shifted_excess = self.loads.get(index) as f32 + self.load_shifts[index];
        // Unlike `f32::max`, a plain comparison needs no extra instructions for NaN.
        let clamped = |value: f32| if value > self.lower_clamp { value } else { self.lower_clamp };
        let before = clamped(shifted_excess);
        let after = clamped(shifted_excess + load_change);
        self.weight * (after - before) * (after + before)
    }

    /// Updates the loads after a move. The calling thread must own both domains.
    #[inline(always)]
    pub fn record_move(&self, from: usize, to: usize, size: usize) {
        let source = from - self.first_domain;
        let target = to - self.first_domain;
        self.loads.set(source, self.loads.get(source) - size);
        self.loads.set(target, self.loads.get(target) + size);
    }

    /// Adapts the weight and the offsets, as the module describes. `cost_scale` plays the part of
    /// the temperature, and `sweeps` is the number of sweeps since the last call.
    pub fn adapt(&mut self, progress: f32, cost_scale: f32, sweeps: usize) {
        let new_weight = self.adapted_weight(progress, cost_scale);
        // Rescaling the offsets keeps the multipliers, 2 · weight · offset, as the weight changes.
        let rescaling = if new_weight > 0.0 { self.weight / new_weight } else { 0.0 };
        let learning_rate = OFFSET_LEARNING_RATE * sweeps.min(MAX_SWEEPS_PER_UPDATE) as f32;
        for (index, domain) in self.domains.iter().enumerate() {
            let capacity = domain.capacity as f32;
            let excess = self.loads.get(index) as f32 - capacity;
            let old_offset = self.load_shifts[index] + capacity;
            let offset = rescaling * old_offset + learning_rate * excess;
            self.load_shifts[index] = offset.max(self.lower_clamp) - capacity;
        }
        self.weight = new_weight;
    }

    fn adapted_weight(&self, progress: f32, cost_scale: f32) -> f32 {
        let target = self.target_excess(progress);
        let mut squared_excess = 0.0;
        let mut occupied_domains = 0.0;
        for (domain, load) in self.domains.iter().zip(self.loads.iter()) {
            let excess = (load as f32 - domain.capacity as f32).max(self.lower_clamp);
            squared_excess += excess * excess;
            occupied_domains += f32::from(u8::from(load > 0));
        }
        let tolerated = TOLERATED_VARIANCE_RATIO * occupied_domains * target * target;
        let min_factor = if progress < WEIGHT_FREEZE_PROGRESS { MIN_WEIGHT_FACTOR } else { 1.0 };
        let factor = (squared_excess / tolerated).clamp(min_factor, MAX_WEIGHT_FACTOR);
        let min_weight = cost_scale / (2.0 * target * target);
        (self.weight * factor).max(min_weight).min(MAX_WEIGHT)
    }

    fn target_excess(&self, progress: f32) -> f32 {
        let narrowing = self.final_target_excess / self.initial_target_excess;
        let fourth_power = progress * progress * progress * progress;
        self.initial_target_excess * libm::powf(narrowing, fourth_power)
    }

    /// The whole penalty by the module's formula, for the given load of each domain.
    #[cfg(test)]
    pub fn total_for(&self, loads: &[usize]) -> f64 {
        let penalty = |(&load, &shift): (&usize, &f32)| {
            let shifted_excess = (load as f32 + shift).max(self.lower_clamp);
            f64::from(self.weight) * f64::from(shifted_excess).powi(2)
        };
        loads.iter().zip(&self.load_shifts).map(penalty).sum()
    }
}
