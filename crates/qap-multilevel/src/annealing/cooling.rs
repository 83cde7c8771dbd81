//! The annealing loop: sweeps over the vertices at a falling temperature, on all threads.
//!
//! A cooling proceeds in steps. Each step reads the clock, sets the temperature, and sweeps. On one
//! thread a step is one sweep. On several threads a step may be several sweeps, since starting the
//! threads takes time, and each thread then works within its own share of the domains.

use qap_core::rand::RngExt;
use qap_core::{Random, Search};

use super::temperature::{TemperatureRange, quench_factor, temperature_unit};
use super::trial::{Neighbourhood, SweepContext};
use crate::budget::now;
use crate::mapping::Mapping;
use crate::metric::Metric;
use crate::parallel::run_jobs;

/// A thread needs at least this many vertices and this many domains. With fewer, most trials would
/// lead into another thread's domains, and be wasted.
const MIN_VERTICES_PER_THREAD: usize = 256;
const MIN_DOMAINS_PER_THREAD: usize = 4;
/// The fewest trials in a step that repay waking a thread.
const MIN_TRIALS_PER_THREAD: usize = 12_000;
/// A step of several sweeps gives a thread at most this many trials, so that the clock is read
/// often enough.
const MAX_TRIALS_PER_THREAD: usize = 150_000;
/// The steps of a parallel cooling are sized so that it has about this many temperatures.
const TARGET_STEP_COUNT: f32 = 48.0;
/// Skipping inactive vertices takes time too, so a step is charged at least one evaluation for this
/// many vertices.
const VERTICES_PER_MIN_EVALUATION: usize = 16;

/// Anneals until the time `deadline`, and then makes one last sweep at temperature 0. Every
/// temperature is multiplied by `heat`. The mapping is left in its final state, not its best.
pub(super) fn cool<M: Metric>(
    search: &mut Search<'_>,
    mapping: &Mapping<'_, M>,
    neighbourhood: &mut impl Neighbourhood,
    temperatures: TemperatureRange,
    heat: f64,
    deadline: f64,
) {
    let domains = &mapping.level.domains;
    let vertex_count = mapping.graph.len();
    let all_vertices: Vec<u32> = (0..vertex_count as u32).collect();
    let max_threads = search
        .threads()
        .min(vertex_count / MIN_VERTICES_PER_THREAD)
        .min(domains.len() / MIN_DOMAINS_PER_THREAD)
        .max(1);
    let start = now(search);
    let unit = temperature_unit(mapping);

    // A step's trials are known only afterwards, so each step is charged those of the one before.
    let mut previous = StepWork { sweeps: 1, trials: vertex_count };
    let mut total_sweeps = 0;
    while search.next_iteration_spending(previous.trials as u64) {
        let progress = progress_between(search, start, deadline);
        let nominal = temperatures.nominal_temperature(unit, progress);
        let temperature = nominal * heat as f32 * quench_factor(progress);
        // The first step gives the overload penalty its weight, which must not be 0 even at
        // temperature 0, or every vertex would crowd into the domains of the hubs. Later steps
        // inherit that weight. Holding it up during the quench would make short coolings worse.
        let cost_scale = if total_sweeps == 0 { nominal.max(temperature) } else { temperature };
        neighbourhood.adapt(progress, cost_scale, previous.sweeps);

        let context = SweepContext::new(domains, temperature);
        let sweeps = parallel_sweeps_per_step(total_sweeps, progress, max_threads, vertex_count);
        let threads = max_threads.min(sweeps * vertex_count / MIN_TRIALS_PER_THREAD);
        previous = if threads > 1 {
            sweep_in_parallel(search, mapping, neighbourhood, &context, threads, sweeps)
        } else {
            let trials = neighbourhood.sweep(&all_vertices, &context, search.random());
            StepWork { sweeps: 1, trials }
        };
        previous.trials = previous.trials.max(vertex_count.div_ceil(VERTICES_PER_MIN_EVALUATION));
        total_sweeps += previous.sweeps;
        if progress >= 1.0 {
            break;
        }
    }
}

/// The work that one step of a cooling did.
struct StepWork {
    sweeps: usize,
    trials: usize,
}

/// The share of the time from `start` to `deadline` that has passed, from 0 to 1.
fn progress_between(search: &Search<'_>, start: f64, deadline: f64) -> f32 {
    if deadline > start {
        ((now(search) - start) / (deadline - start)).min(1.0) as f32
    } else {
        1.0
    }
}

/// The number of sweeps in the next step, if it runs on several threads. At the pace so far the
/// cooling will make `total_sweeps / progress` sweeps, which are divided into equal steps.
fn parallel_sweeps_per_step(
    total_sweeps: usize,
    progress: f32,
    threads: usize,
    vertex_count: usize,
) -> usize {
    if progress >= 1.0 {
        return 1;
    }
    let wanted = total_sweeps as f32 / (TARGET_STEP_COUNT * progress).max(1.0);
    let max_sweeps = threads * MAX_TRIALS_PER_THREAD / vertex_count;
    (wanted as usize).min(max_sweeps).max(1)
}

/// Gives each thread a run of consecutive domains, which are close together, and lets it sweep
/// their vertices `sweeps` times.
///
/// No move can cross from one thread's domains to another's. So the runs start at a random domain
/// each time, and every move is possible in some steps.
fn sweep_in_parallel<M: Metric>(
    search: &mut Search<'_>,
    mapping: &Mapping<'_, M>,
    neighbourhood: &impl Neighbourhood,
    context: &SweepContext,
    threads: usize,
    sweeps: usize,
) -> StepWork {
    let first_domain = mapping.level.domains.start;
    let domain_count = mapping.level.domains.len();
    let rotation = search.random().random_range(0..domain_count);
    let domains_per_thread = domain_count.div_ceil(threads);

    let mut vertices_by_thread = vec![vec![]; threads];
    for (domain, vertex) in mapping.domain_of.iter().zip(0..) {
        // Division is faster in 32 bits.
        let offset = (domain - first_domain + domain_count - rotation) as u32 % domain_count as u32;
        vertices_by_thread[(offset / domains_per_thread as u32) as usize].push(vertex);
    }
    let run_thread = |thread: usize, random: &mut Random| -> usize {
        let offset = thread * domains_per_thread;
        let first_owned = first_domain + (rotation + offset) % domain_count;
        let owned_count = domains_per_thread.min(domain_count.saturating_sub(offset));
        let context = context.restricted_to(first_owned, owned_count);
        let vertices = &vertices_by_thread[thread];
        (0..sweeps).map(|_| neighbourhood.sweep(vertices, &context, random)).sum()
    };
    let trials = run_jobs(search, threads, &run_thread).into_iter().sum();
    StepWork { sweeps, trials }
}
