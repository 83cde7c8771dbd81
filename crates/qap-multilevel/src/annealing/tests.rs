//! Tests of the annealers themselves, without the steps that would hide a fault in an answer:
//! [`undo_if_worse`] discards a bad annealing, and rebalancing removes any overload.

use qap_core::internal::window_slots;
use qap_core::rand::RngExt;
use qap_core::{Instance, InstanceBuilder, Random, Rule, SparseMatrix};

use super::trial::{Neighbourhood, SweepContext, TrialBits};
use super::*;
use crate::architecture::Architecture;
use crate::flow_graph::FlowGraph;
use crate::metric::tree::TreeMetric;
use crate::test_support::{exact_cost, for_random_mappings, loads, seeded, with_search};

/// A threshold this far from a delta is safely on one side of it, despite rounding in the penalty.
const MARGIN: f32 = 0.25;

/// A random vertex, its domain, and another domain of the level.
fn random_move<M: Metric>(
    search: &mut Search<'_>,
    mapping: &Mapping<'_, M>,
) -> (usize, usize, usize) {
    loop {
        let vertex = search.random().random_range(0..mapping.graph.len());
        let from = mapping.domain_of.get(vertex);
        let to = search.random().random_range(mapping.level.domains.clone());
        if to != from {
            return (vertex, from, to);
        }
    }
}

fn domains<M: Metric>(mapping: &Mapping<'_, M>) -> Vec<usize> {
    mapping.domain_of.iter().collect()
}

#[test]
fn a_move_changes_the_cost_and_the_objective_by_its_delta() {
    for_random_mappings(|search, mapping| {
        for _ in 0..200 {
            let (vertex, from, to) = random_move(search, mapping);
            let delta = mapping.move_delta(vertex, from, to);
            let cost_before = mapping.cost();
            let objective_before = exact_cost(search, mapping);
            mapping.domain_of.set(vertex, to);
            assert_eq!(mapping.cost() - cost_before, f64::from(delta));
            assert_eq!((exact_cost(search, mapping) - objective_before) as f32, delta);
        }
    });
}

#[test]
fn deltas_on_a_sorted_and_coarsened_copy_add_up_to_the_change_in_the_objective() {
    for_random_mappings(|search, mapping| {
        // Only edges within a domain are contracted, so start with few domains and many such edges.
        for vertex in 0..mapping.graph.len() {
            mapping.domain_of.set(vertex, mapping.level.domains.start + vertex % 2);
        }
        let objective_before = exact_cost(search, mapping);
        let mut total_delta = 0.0;
        with_vertices_sorted_by_domain(mapping, |sorted| {
            let contraction = coarsen_within_domains(search, sorted, &SPATIAL_SCHEDULE).unwrap();
            with_coarse_mapping(sorted, &contraction, |coarse| {
                for _ in 0..200 {
                    let (vertex, from, to) = random_move(search, coarse);
                    total_delta += coarse.move_delta(vertex, from, to);
                    coarse.domain_of.set(vertex, to);
                }
            });
        });
        assert_eq!((exact_cost(search, mapping) - objective_before) as f32, total_delta);
    });
}

#[test]
fn a_move_is_accepted_exactly_if_its_recomputed_delta_and_penalty_meet_the_threshold() {
    for_random_mappings(|search, mapping| {
        // The imbalance is so generous that the hard limit refuses no move.
        let mut moves = Moves::new(mapping, 10.0);
        for _ in 0..200 {
            moves.penalty.adapt(0.0, 1_000.0, 1);
            let penalised_cost = |search: &Search<'_>| {
                exact_cost(search, mapping) as f64 + moves.penalty.total_for(&loads(mapping))
            };
            let (vertex, from, to) = random_move(search, mapping);
            let before = penalised_cost(search);
            mapping.domain_of.set(vertex, to);
            let delta = (penalised_cost(search) - before) as f32;
            mapping.domain_of.set(vertex, from);

            moves.try_move(vertex, from, to, delta - MARGIN);
            assert_eq!(mapping.domain_of.get(vertex), from);
            moves.try_move(vertex, from, to, delta + MARGIN);
            assert_eq!(mapping.domain_of.get(vertex), to);
        }
    });
}

#[test]
fn a_swap_is_accepted_exactly_if_its_recomputed_delta_meets_the_threshold() {
    for_random_mappings(|search, mapping| {
        let swaps = Swaps::new(mapping);
        for _ in 0..400 {
            let (vertex, from, to) = random_move(search, mapping);
            let slot = swaps.choose_slot(to, TrialBits::draw(search.random()));
            let partner = swaps.occupants.get(slot);
            let before = domains(mapping);
            let mut after = before.clone();
            after[vertex] = to;
            if partner != NONE as usize {
                assert_eq!(before[partner], to);
                after[partner] = from;
            }
            let domain_of = &after.iter().copied().collect();
            let swapped = Mapping { domain_of, ..*mapping };
            let delta = (exact_cost(search, &swapped) - exact_cost(search, mapping)) as f32;

            swaps.try_swap(vertex, from, to, slot, delta - MARGIN);
            assert_eq!(domains(mapping), before);
            swaps.try_swap(vertex, from, to, slot, delta + MARGIN);
            assert_eq!(domains(mapping), after);
        }
    });
}

#[test]
fn annealing_by_moves_improves_a_random_mapping() {
    for_random_mappings(|search, mapping| {
        let before = exact_cost(search, mapping);
        anneal_coarse_to_fine(search, &Multilevel::default(), mapping, 0.2);
        rebalancing::restore_capacities(search, mapping).unwrap();
        let after = exact_cost(search, mapping);
        // The temperature of a tree's lowest tier is too low to sort out the tier above it.
        let max_percentage = if mapping.level.is_tree_like { 90 } else { 50 };
        assert!(100 * after < max_percentage * before, "from {before} to {after}");
    });
}

#[test]
fn annealing_by_swaps_halves_the_cost_of_a_random_mapping() {
    for_random_mappings(|search, mapping| {
        let before = exact_cost(search, mapping);
        cool(search, mapping, &mut Swaps::new(mapping), SWAP_TEMPERATURES, 1.0, 0.2);
        let after = exact_cost(search, mapping);
        assert!(2 * after < before, "from {before} to {after}");
    });
}

/// A neighbourhood that changes nothing, and notes the cost scale of each step.
struct CostScales(Vec<f32>);

impl Neighbourhood for CostScales {
    fn sweep(&self, vertices: &[u32], _: &SweepContext, _: &mut Random) -> usize {
        vertices.len()
    }

    fn adapt(&mut self, _progress: f32, cost_scale: f32, _sweeps: usize) {
        self.0.push(cost_scale);
    }
}

#[test]
fn the_quench_takes_the_cost_scale_to_zero() {
    for_random_mappings(|search, mapping| {
        let mut scales = CostScales(vec![]);
        cool(search, mapping, &mut scales, SPATIAL_SCHEDULE.temperatures, 1.0, 0.2);
        let CostScales(scales) = scales;
        assert!(scales[0] > 0.0);
        assert_eq!(scales.last(), Some(&0.0));
    });
}

// The remaining tests measure how far annealing overloads the domains, on a graph whose hubs draw
// everything towards them. Rebalancing would take time in proportion to the excess times the size
// of a domain, and would undo what the bisections had found.

const DOMAINS: usize = 8;
const CAPACITY: usize = 500;
const VERTICES: usize = DOMAINS * CAPACITY;

/// A graph by preferential attachment: each new vertex links to the ends of five random edges.
fn social_graph() -> Instance {
    let mut random = seeded(1);
    let mut ends = vec![0];
    let mut edges = vec![];
    for vertex in 1..VERTICES {
        let friends = [(); 5].map(|()| ends[random.random_range(0..ends.len())]);
        for friend in friends {
            edges.push((vertex, friend, 1));
            ends.extend([vertex, friend]);
        }
    }
    let flows = SparseMatrix::new(VERTICES, edges).unwrap();
    let parts = Rule::tree(&[DOMAINS], &[1]).unwrap();
    InstanceBuilder::new(flows, parts).capacities(vec![CAPACITY; DOMAINS]).build().unwrap()
}

/// Fills the domains evenly with the social graph, runs `work`, and checks the largest load.
fn assert_excess_at_most(limit: usize, work: fn(&mut Search<'_>, &Mapping<'_, TreeMetric>)) {
    with_search(&social_graph(), |search| {
        let flow_graph = FlowGraph::new(search).unwrap();
        let slots = window_slots(search, usize::MAX);
        let metric = TreeMetric::new(&[DOMAINS], &[1.0], 1.0);
        let architecture = Architecture::new(search, metric, slots).unwrap();
        let first_domain = architecture.last_level().domains.start;
        let domain_of = (0..VERTICES).map(|vertex| first_domain + vertex / CAPACITY).collect();
        let mapping = Mapping::new(&flow_graph, &architecture, architecture.depth(), &domain_of);
        work(search, &mapping);
        let excess = loads(&mapping).into_iter().max().unwrap() - CAPACITY;
        assert!(excess <= limit, "the excess is {excess}");
    });
}

#[test]
fn a_single_sweep_at_temperature_zero_still_pays_for_overloads() {
    assert_excess_at_most(CAPACITY / 50, |search, mapping| {
        let settings = Multilevel::default();
        let mut moves = Moves::new(mapping, settings.play);
        cool(search, mapping, &mut moves, TREE_SCHEDULE.temperatures, settings.heat, now(search));
    });
}

#[test]
fn a_cooling_without_heat_ends_in_balance() {
    assert_excess_at_most(CAPACITY / 50, |search, mapping| {
        anneal_coarse_to_fine(search, &Multilevel::default().heat(0.0), mapping, 0.9);
    });
}

#[test]
fn hubs_do_not_flood_a_domain_before_its_penalty_has_adapted() {
    assert_excess_at_most(CAPACITY / 5, |search, mapping| {
        // The run ends after the first sweep of the coarsest graph, which is warm.
        assert!(search.spend(search.evaluations_left() - VERTICES as u64));
        anneal_coarse_to_fine(search, &Multilevel::default(), mapping, 100.0);
    });
}
