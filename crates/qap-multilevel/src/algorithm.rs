//! The entry point: it builds the flow graph and the target architecture, and runs the cycles.

use qap_core::internal::{Geometry, has_only_attracting_flows, rule_geometry, window_slots};
use qap_core::{Algorithm, Error, Instance, Limits, Parameters, Search, Square};

use crate::architecture::Architecture;
use crate::budget::Budget;
use crate::cycle::Cycle;
use crate::flow_graph::{FlowGraph, MatrixRoles};
use crate::mesh_growing;
use crate::metric::Metric;
use crate::metric::matrix::MatrixMetric;
use crate::metric::points::PointMetric;
use crate::metric::tree::TreeMetric;
use crate::parameters::Multilevel;

/// Without a limit, a run makes about this many evaluations, which take a few seconds.
const DEFAULT_EVALUATIONS: u64 = 60_000_000;
/// The default grows for a very large problem, so that each facility gets at least this many.
const MIN_EVALUATIONS_PER_FACILITY: u64 = 500;
/// The default shrinks for a small problem, so that each facility gets at most this many.
const MAX_EVALUATIONS_PER_FACILITY: u64 = 5_000;
/// An evaluation takes time in proportion to a facility's degree. Above this mean degree, the
/// default number of evaluations falls in proportion.
const TYPICAL_DEGREE: u64 = 8;

/// If the best solutions are compact, the search uses only this many slots for each facility.
const WINDOW_SLOTS_PER_FACILITY: usize = 16;
/// A problem with at most this many slots always keeps all of them.
const MIN_WINDOW_SLOTS: usize = 16_384;

impl Algorithm for Multilevel {
    fn run(&self, search: &mut Search<'_>) {
        self.solve(search);
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()
    }

    fn default_limits(&self, size: usize) -> Limits {
        default_evaluation_limit(size as u64, TYPICAL_DEGREE)
    }

    fn own_limits(&self, instance: &Instance) -> Limits {
        default_evaluation_limit(instance.free_facilities() as u64, mean_degree(instance) as u64)
    }

    fn needs_tables(&self) -> bool {
        false
    }

    fn shares_threads(&self) -> bool {
        true
    }
}

/// The mean number of flows of the facilities that have any, in the matrix that `multilevel`
/// would treat as the flows.
pub fn mean_degree(instance: &Instance) -> f64 {
    MatrixRoles::of(instance).mean_degree()
}

impl Multilevel {
    /// Builds the flow graph, and runs the cycles with the metric that suits the distances. The
    /// rest of the crate is generic over the metric, so that distances are computed inline.
    ///
    /// Returns `None` when the run stops, or at once if there is nothing to choose.
    fn solve(&self, search: &mut Search<'_>) -> Option<()> {
        let flow_graph = FlowGraph::new(search)?;
        let slots = usable_slots(search, flow_graph.facility_count());
        let origin = *slots.first()?;

        let distances = flow_graph.roles.distances;
        let Square::Rule(rule) = distances else {
            return self.run_cycles(search, &flow_graph, MatrixMetric::new(distances), slots);
        };
        let (geometry, scale) = rule_geometry(rule);
        match geometry {
            Geometry::Tree { sizes, costs } => {
                let metric = TreeMetric::new(sizes, costs, scale);
                self.run_cycles(search, &flow_graph, metric, slots)
            }
            Geometry::Points { points, unit, periods, is_euclidean, .. } => {
                let metric =
                    PointMetric::new(points, *periods, scale / unit, origin, *is_euclidean);
                self.run_cycles(search, &flow_graph, metric, slots)
            }
        }
    }

    /// The main loop. Returns `None` when the run stops, or at once if there is only one location.
    fn run_cycles<M: Metric>(
        &self,
        search: &mut Search<'_>,
        flow_graph: &FlowGraph<'_>,
        metric: M,
        slots: Vec<usize>,
    ) -> Option<()> {
        let architecture = Architecture::new(search, metric, slots)?;
        if architecture.depth() == 0 {
            return None;
        }
        let mut budget = Budget::new(flow_graph.facility_count(), architecture.depth());
        loop {
            mesh_growing::offer_grown_solutions(search, flow_graph, &architecture);
            search.check()?;
            let domain_of = Cycle::new(self, flow_graph, &architecture, &mut budget).run(search);
            let locations = domain_of.iter().map(|domain| architecture.sole_location(domain));
            search.offer_assignment(&flow_graph.permutation(locations));
        }
    }
}

/// The default stopping criterion for a problem of this size and mean degree.
fn default_evaluation_limit(facilities: u64, degree: u64) -> Limits {
    let total = DEFAULT_EVALUATIONS * TYPICAL_DEGREE / degree.max(TYPICAL_DEGREE);
    let per_facility = (total / facilities.max(1))
        .clamp(MIN_EVALUATIONS_PER_FACILITY, MAX_EVALUATIONS_PER_FACILITY);
    Limits::default().max_evaluations(facilities * per_facility)
}

/// The location of each slot that the search may use, in ascending order. A slot is one unit of a
/// location's capacity.
///
/// If all flows attract, a few facilities on a vast machine will end up close together, so a
/// compact window of the slots is enough.
fn usable_slots(search: &Search<'_>, facilities: usize) -> Vec<usize> {
    let max_slots = if has_only_attracting_flows(search.instance()) {
        (WINDOW_SLOTS_PER_FACILITY * facilities).max(MIN_WINDOW_SLOTS)
    } else {
        usize::MAX
    };
    window_slots(search, max_slots)
}
