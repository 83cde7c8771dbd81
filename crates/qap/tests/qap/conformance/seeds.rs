//! A seed decides the answer.

use qap::engine::{InstanceSolver, Limits, Outcome, StopReason};
use qap::{Registry, Settings};

use super::instances::asymmetric;
use super::{algorithms, solve, within};

/// The algorithms that promise one answer for any number of threads.
const POPULATIONS: [&str; 5] = ["pso", "aco-pso", "pso-bk", "pbil", "pbil-vns"];

/// The parts of an outcome that a seed decides.
fn without_times(outcome: Outcome) -> (Vec<usize>, u64, u64, StopReason) {
    (outcome.permutation, outcome.iterations, outcome.evaluations, outcome.stop_reason)
}

#[test]
fn a_seed_gives_one_answer_and_another_seed_another() {
    let instance = asymmetric(16, 50);
    for algorithm in algorithms() {
        let run =
            |seed| without_times(solve(&instance, within(&instance, 900).seed(seed), &algorithm));
        assert_eq!(run(1), run(1), "{}", algorithm.name());
        // These two start alike for every seed, and the budget ends before their second start.
        let is_fixed = ["faq", "soft-match"].contains(&algorithm.name());
        assert!(is_fixed || (2..6).any(|seed| run(seed).0 != run(1).0), "{}", algorithm.name());
    }
}

#[test]
fn a_population_gives_one_answer_on_any_number_of_threads() {
    let instance = asymmetric(10, 50);
    for name in POPULATIONS {
        let algorithm =
            Registry::default().find(name).unwrap().configure(&Settings::new()).unwrap();
        let budgets = [
            Limits::default().max_evaluations(7_777),
            Limits::default().max_iterations(20),
            Limits::default().max_idle_iterations(4),
        ];
        for limits in budgets {
            let solver = InstanceSolver::new(&instance).limits(limits);
            let [one, two, five] = [1, 2, 5].map(|threads| {
                without_times(solve(&instance, solver.clone().threads(threads), &algorithm))
            });
            assert_eq!([&one, &one], [&two, &five], "{name}");
        }
    }
}
