//! A run ends when its limits say so.

use std::sync::Mutex;
use std::time::Duration;

use qap::engine::{Cancellation, Improvement, InstanceSolver, Limits, StopReason};
use qap::{Configured, InstanceBuilder, Rule, SparseMatrix};

use super::instances::{asymmetric, constrained, symmetric};
use super::{algorithms, solve, within};

#[test]
fn each_ends_by_its_default_stopping_criterion() {
    for instance in [asymmetric(2, 9), symmetric(4)] {
        for algorithm in algorithms() {
            let outcome = solve(&instance, InstanceSolver::new(&instance), &algorithm);
            assert_eq!(outcome.stop_reason, StopReason::Completed, "{}", algorithm.name());
        }
    }
}

#[test]
fn a_count_is_used_up_and_never_exceeded() {
    let instance = constrained(false);
    // `branch-bound` leaves unused what is too little for its next step.
    for algorithm in algorithms().into_iter().filter(|algorithm| algorithm.name() != "branch-bound")
    {
        for threads in [1, 3] {
            let case = format!("{} on {threads} threads", algorithm.name());
            let spent = |limit: u64| {
                let outcome =
                    solve(&instance, within(&instance, limit).threads(threads), &algorithm);
                assert_eq!(outcome.stop_reason, StopReason::MaxEvaluations, "{case}");
                assert!(outcome.evaluations <= limit, "{case}");
                outcome.evaluations
            };
            for tiny in [0, 1, 50] {
                spent(tiny);
            }
            // A thread stops short by less than the largest step: the 112 3-cycles of 8 facilities.
            for limit in [2_000, 20_000] {
                assert!(limit - spent(limit) < 112 * threads as u64, "{case}");
            }
            for limit in [0, 7] {
                let limits = Limits::default().max_iterations(limit);
                let solver = InstanceSolver::new(&instance).limits(limits).threads(threads);
                let outcome = solve(&instance, solver, &algorithm);
                assert_eq!(outcome.stop_reason, StopReason::MaxIterations, "{case}");
                assert_eq!(outcome.iterations, limit, "{case}");
            }
        }
    }
}

#[test]
fn a_time_limit_ends_the_run() {
    let instance = symmetric(40);
    for algorithm in algorithms() {
        for milliseconds in [0, 5] {
            let limits = Limits::default().time_limit(Duration::from_millis(milliseconds));
            let outcome =
                solve(&instance, InstanceSolver::new(&instance).limits(limits), &algorithm);
            assert_eq!(outcome.stop_reason, StopReason::TimeLimit, "{}", algorithm.name());
        }
    }
}

#[test]
fn the_largest_count_is_a_budget_like_any_other() {
    // It is too large for a proof to end the run first.
    let instance = symmetric(24);
    let cap = Limits::default().time_cap(Duration::from_millis(20));
    for algorithm in algorithms() {
        for limits in [cap.max_iterations(u64::MAX), cap.max_evaluations(u64::MAX)] {
            let outcome =
                solve(&instance, InstanceSolver::new(&instance).limits(limits), &algorithm);
            assert_eq!(outcome.stop_reason, StopReason::TimeLimit, "{}", algorithm.name());
        }
    }
}

#[test]
fn a_run_ends_at_its_limit_on_going_without_improvement() {
    for algorithm in algorithms() {
        // A proof would end the run first.
        let instance =
            symmetric(if ["auto", "branch-bound"].contains(&algorithm.name()) { 17 } else { 9 });
        let name = algorithm.name();
        let last_improved = Mutex::new(0);
        let observer = |best: Improvement| *last_improved.lock().unwrap() = best.iterations;
        let solver =
            InstanceSolver::new(&instance).limits(Limits::default().max_idle_iterations(150));
        let outcome = solver.observer(&observer).solve(algorithm.algorithm()).unwrap();
        assert_eq!(outcome.stop_reason, StopReason::NoGain, "{name}");
        // These two offer the work that is cut short, which may be an improvement.
        let idle = outcome.iterations - *last_improved.lock().unwrap();
        assert!(idle == 150 || idle == 0 && ["multilevel", "percolate"].contains(&name), "{name}");

        let limit = Duration::from_millis(5);
        let solver = InstanceSolver::new(&instance).limits(Limits::default().max_idle_time(limit));
        let outcome = solve(&instance, solver.threads(2), &algorithm);
        assert_eq!(outcome.stop_reason, StopReason::NoGain, "{name}");
        assert!(outcome.elapsed >= limit, "{name}");
    }
}

#[test]
fn an_idle_limit_waits_for_a_first_solution() {
    // Growing fails on this graph dozens of times before the first cycle of `multilevel` ends.
    let edges = (0..2_500).flat_map(|i| [i + 1, 7 * i + 1].map(|j| (i, j % 2_500, 1)));
    let graph = SparseMatrix::new(2_500, edges).unwrap();
    let instance = InstanceBuilder::new(graph, Rule::grid(&[50, 50]).unwrap()).build().unwrap();
    let unsearched = instance.cost(&Vec::from_iter(0..2_500)).unwrap();
    let none = Limits::default();
    for limits in [none.max_idle_iterations(5), none.max_idle_time(Duration::ZERO)] {
        for threads in [1, 2] {
            let solver = InstanceSolver::new(&instance).limits(limits).threads(threads);
            let outcome = solver.solve(Configured::default().algorithm()).unwrap();
            assert_eq!(outcome.stop_reason, StopReason::NoGain);
            assert_eq!(outcome.stages[0].cost, Some(outcome.cost), "{limits:?} on {threads}");
            assert!(3 * outcome.cost < 2 * unsearched, "{limits:?} on {threads}: {}", outcome.cost);
        }
    }
}

#[test]
fn a_cap_only_cuts_a_run_short() {
    let instance = symmetric(14);
    let heard = |algorithm: &Configured, limits: Limits| {
        let heard = Mutex::new(vec![]);
        let observer =
            |best: Improvement| heard.lock().unwrap().push((best.evaluations, best.cost));
        let solver = InstanceSolver::new(&instance).limits(limits).observer(&observer);
        solver.solve(algorithm.algorithm()).unwrap();
        heard.into_inner().unwrap()
    };
    let budget = Limits::default().max_evaluations(300_000);
    let own_rule = budget.keep_own_rule(true);
    let by_clock = |scale: u64| budget.time_cap(Duration::from_millis(scale));
    let by_count = |scale: u64| own_rule.max_evaluations((10_000 * scale).min(300_000));
    let cases: [(Limits, &dyn Fn(u64) -> Limits); 2] = [(budget, &by_clock), (own_rule, &by_count)];
    for algorithm in algorithms() {
        for (limits, capped) in cases {
            let whole = heard(&algorithm, limits);
            // The cap doubles until there is something to compare, however busy the computer is.
            let mut cuts = (0..20).map(|doublings| heard(&algorithm, capped(1 << doublings)));
            let mut cut = cuts.find(|cut| cut.len() > 1 || *cut == whole).unwrap();
            // Where a run is cut, it offers what it has, which it might have passed over.
            cut.pop();
            assert!(whole.starts_with(&cut), "{}", algorithm.name());
        }
    }
}

#[test]
fn a_target_ends_the_run_as_soon_as_it_is_reached() {
    let instance = symmetric(12);
    let start: Vec<usize> = (0..12).collect();
    let target = instance.cost(&start).unwrap() - 1;
    for algorithm in algorithms() {
        let limits = Limits::default().max_evaluations(1_000_000).target(target);
        let outcome = solve(
            &instance,
            InstanceSolver::new(&instance).start(&start).limits(limits),
            &algorithm,
        );
        assert_eq!(outcome.stop_reason, StopReason::Target, "{}", algorithm.name());
        assert!(outcome.cost <= target && outcome.evaluations < 10_000, "{}", algorithm.name());
    }
}

#[test]
fn cancellation_is_noticed_inside_a_descent() {
    // At this size the switch is read at every 16th request. A descent takes hundreds of scans.
    let instance = symmetric(256);
    for algorithm in algorithms() {
        let cancellation = Cancellation::default();
        let observer = |_| cancellation.cancel();
        let solver = within(&instance, u64::MAX - 1).cancellation(cancellation.clone());
        let outcome = solver.observer(&observer).solve(algorithm.algorithm()).unwrap();
        assert_eq!(outcome.stop_reason, StopReason::Cancelled, "{}", algorithm.name());
        assert!(outcome.evaluations <= 16 * 256 * 256, "{}", algorithm.name());
    }
}
