//! One step of dual recursive bipartitioning (Pellegrini and Roman 1996): the vertices of each
//! domain of a level are shared between the domain's two halves.
//!
//! Each domain becomes one [`BisectionProblem`]. An edge within the domain costs its weight times
//! the distance between the halves if it is cut. An edge that leaves the domain cannot be cut here,
//! but it is shorter from one half than from the other, so the difference is charged to the vertex
//! at its inner end. This is terminal propagation (Dunlop and Kernighan 1985), and it is what makes
//! the separate bisections fit together. Unary costs are charged in the same way.

use std::ops::Range;

use qap_core::{Random, Search};

use crate::bisection::{self, BisectionProblem, Workspace};
use crate::graph::Graph;
use crate::mapping::{Mapping, VerticesByDomain};
use crate::metric::Metric;
use crate::parallel::run_jobs;

/// The number of vertices that a thread aims to bisect between two checks of the budget.
const BATCH_SIZE: usize = 4_096;
/// A small graph gets smaller batches, so that every thread has one, but no smaller than this.
const MIN_BATCH_SIZE: usize = 512;
/// A multilevel bisection is charged this many evaluations for each vertex, which take about as
/// long.
const MULTILEVEL_EVALUATIONS_PER_VERTEX: u64 = 12;
/// The same charge for a breadth-first bisection.
const BREADTH_FIRST_EVALUATIONS_PER_VERTEX: u64 = 3;
/// A small domain gets fewer tries than the user asks for: one for this many vertices.
const VERTICES_PER_TRY: usize = 32;

#[derive(Clone, Copy)]
pub(crate) enum BisectionMethod {
    /// The usual method. See [`bisection::multilevel`] for its parameters.
    Multilevel { repetitions: usize, tries: usize },
    /// A faster and worse method, for when the budget is about to run out.
    BreadthFirst,
}

impl BisectionMethod {
    fn evaluations_per_vertex(self) -> u64 {
        match self {
            Self::Multilevel { repetitions, .. } => {
                MULTILEVEL_EVALUATIONS_PER_VERTEX * repetitions as u64
            }
            Self::BreadthFirst => BREADTH_FIRST_EVALUATIONS_PER_VERTEX,
        }
    }
}

/// Takes a mapping from its level to the next.
pub(crate) struct LevelBipartitioner<'a, M: Metric> {
    /// During the work, some vertices are still in a domain of the mapping's level, and others are
    /// already in one of the next. A later bisection so sees the results of the earlier ones.
    mapping: Mapping<'a, M>,
    method: BisectionMethod,
    /// The vertices of each domain before any bisection.
    members: VerticesByDomain,
    /// The index of each vertex among the members of its domain, which is its number in that
    /// domain's subgraph.
    local_numbers: Vec<u32>,
}

impl<'a, M: Metric> LevelBipartitioner<'a, M> {
    pub fn new(mapping: Mapping<'a, M>, method: BisectionMethod) -> Self {
        let members = mapping.vertices_by_domain();
        let mut local_numbers = vec![0; mapping.graph.len()];
        for domain in mapping.level.domains.clone() {
            for (&vertex, number) in members.in_domain(domain).iter().zip(0..) {
                local_numbers[vertex as usize] = number;
            }
        }
        Self { mapping, method, members, local_numbers }
    }

    /// Bisects every domain, with one batch of domains for each thread at a time. If the run stops,
    /// the remaining domains are split in index order, so that the mapping is always completed.
    pub fn run(&self, search: &mut Search<'_>) {
        let mut remaining = self.mapping.level.domains.clone();
        while !remaining.is_empty() {
            let batches = self.next_batches(remaining.clone(), search.threads());
            let end = batches[batches.len() - 1].end;
            let vertices = self.members.in_domains(remaining.start..end).len() as u64;
            if !search.next_iteration_spending(self.method.evaluations_per_vertex() * vertices) {
                for domain in remaining {
                    self.split_in_index_order(domain);
                }
                return;
            }
            run_jobs(search, batches.len(), &|job, random| {
                let mut workspace = Workspace::default();
                for domain in batches[job].clone() {
                    self.bisect(domain, &mut workspace, random);
                }
            });
            remaining.start = end;
        }
    }

    /// Takes up to one batch of consecutive domains for each thread from the front of `domains`.
    fn next_batches(&self, domains: Range<usize>, threads: usize) -> Vec<Range<usize>> {
        let vertices_per_thread = self.mapping.graph.len().div_ceil(threads);
        let batch_size = vertices_per_thread.clamp(MIN_BATCH_SIZE, BATCH_SIZE);
        let mut batches = vec![];
        let mut start = domains.start;
        while start < domains.end && batches.len() < threads {
            let mut end = start + 1;
            while end < domains.end && self.members.in_domains(start..end).len() < batch_size {
                end += 1;
            }
            batches.push(start..end);
            start = end;
        }
        batches
    }

    /// Moves each vertex of a domain to one of its halves, within their capacities.
    fn bisect(&self, domain: usize, workspace: &mut Workspace, random: &mut Random) {
        let Mapping { architecture, domain_of, .. } = self.mapping;
        let members = self.members.in_domain(domain);
        let children = architecture.children(domain);
        if children.len() == 1 || members.is_empty() {
            self.split_in_index_order(domain);
            return;
        }
        let left = children.start;
        let right = left + 1;

        let subgraph = self.subgraph(domain, architecture.distance(left, right));
        let external_costs: Vec<f32> = members
            .iter()
            .map(|&vertex| self.external_cost(vertex as usize, domain, left, right))
            .collect();
        let problem = BisectionProblem {
            graph: &subgraph,
            external_costs: &external_costs,
            min_load: members.len() as i64 - i64::from(architecture.domains[left].capacity),
            max_load: i64::from(architecture.domains[right].capacity),
        };
        let sides = match self.method {
            BisectionMethod::Multilevel { repetitions, tries } => {
                let tries = tries.min(members.len() / VERTICES_PER_TRY).max(1);
                bisection::multilevel(problem, repetitions, tries, workspace, random)
            }
            BisectionMethod::BreadthFirst => bisection::breadth_first(problem),
        };
        for (&vertex, is_right) in members.iter().zip(sides) {
            domain_of.set(vertex as usize, if is_right { right } else { left });
        }
    }

    /// The graph of the edges within a domain, with each weight multiplied by `cut_distance`.
    fn subgraph(&self, domain: usize, cut_distance: f32) -> Graph {
        let Mapping { graph, domain_of, .. } = self.mapping;
        let members = self.members.in_domain(domain);
        let total_degree = members.iter().map(|&vertex| graph.degree(vertex as usize)).sum();
        let mut subgraph = Graph::with_capacity(members.len(), total_degree);
        for &vertex in members {
            for edge in graph.edges(vertex as usize) {
                let neighbour = edge.to as usize;
                if domain_of.get(neighbour) == domain {
                    subgraph.push_edge(self.local_numbers[neighbour], edge.weight * cut_distance);
                }
            }
            subgraph.finish_vertex(1);
        }
        subgraph
    }

    /// How much more a vertex costs in the `right` half of its domain than in the `left` half,
    /// through its edges to other domains and its unary costs.
    fn external_cost(&self, vertex: usize, domain: usize, left: usize, right: usize) -> f32 {
        let Mapping { architecture, graph, domain_of, .. } = self.mapping;
        let centroids = &architecture.centroids;
        let outside_neighbours = graph.edges(vertex).iter().filter_map(|edge| {
            let other_domain = domain_of.get(edge.to as usize);
            (other_domain != domain).then(|| (centroids[other_domain], edge.weight))
        });
        architecture.metric.move_delta(outside_neighbours, centroids[left], centroids[right])
            + self.mapping.unary_delta(vertex, left, right)
    }

    /// Fills a domain's first child with its first vertices, and gives the rest to the second. The
    /// vertices are numbered breadth-first, so this keeps neighbours roughly together.
    fn split_in_index_order(&self, domain: usize) {
        let Mapping { architecture, domain_of, .. } = self.mapping;
        let first_child = architecture.children(domain).start;
        let capacity = architecture.domains[first_child].capacity as usize;
        for (index, &vertex) in self.members.in_domain(domain).iter().enumerate() {
            let child = if index < capacity { first_child } else { first_child + 1 };
            domain_of.set(vertex as usize, child);
        }
    }
}
