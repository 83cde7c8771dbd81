//! Every kind of instance gets a valid answer, or a refusal that says why.

use qap::engine::{Error, InstanceSolver, Limits};
use qap::{Configured, InstanceBuilder, Problem, Registry, Rule, Settings, Solver, SparseMatrix};

use super::instances::{asymmetric, constrained, every_kind};
use super::{algorithms, checked_cost, solve, within};

#[test]
fn every_kind_of_instance_is_searched_or_refused() {
    // On these, every assignment costs the same.
    let without_choice = ["n = 1", "all zero", "no flow", "all pinned"];
    let mut refused = vec![];
    for (kind, instance) in every_kind() {
        for algorithm in algorithms() {
            let case = format!("{} on {kind}", algorithm.name());
            println!("{case}");
            let solver = within(&instance, 3_000);
            if let Err(refusal) = algorithm.algorithm().supports(&instance) {
                assert_eq!(solver.solve(algorithm.algorithm()), Err(refusal), "{case}");
                refused.push(case);
                continue;
            }
            let outcome = solve(&instance, solver, &algorithm);
            let has_searched = outcome.evaluations > 0 || outcome.iterations > 0;
            assert!(has_searched || outcome.is_optimal || without_choice.contains(&kind), "{case}");
        }
    }
    let expected = [
        "a graph on a rule",
        "a graph with spare locations",
        "a graph with constraints",
        "a graph spread out",
        "a hub and isolated nodes on a tree",
        "a rule",
        "capacities",
    ];
    assert_eq!(refused, expected.map(|kind| format!("percolate on {kind}")));
}

/// This goes through the phases of `qap::Solver`, which the other tests here leave out.
#[test]
fn the_library_runs_every_algorithm_on_every_kind_of_instance() {
    for (kind, instance) in every_kind() {
        let start = instance.repair(&[]).unwrap();
        let start_cost = checked_cost(&instance, &start, kind);
        let problem = Problem::from(instance.clone());
        let solver = Solver::new(&problem).limits(Limits::default().max_evaluations(1_000));
        for algorithm in algorithms() {
            if algorithm.algorithm().supports(&instance).is_err() {
                continue;
            }
            let case = format!("{} on {kind}", algorithm.name());
            let answer = solver.clone().algorithm(algorithm).solve().unwrap();
            let cost = checked_cost(&instance, &answer.permutation, &case);
            assert_eq!(answer.cost, cost.into(), "{case}");
            assert!(answer.evaluations <= 1_000, "{case}");
        }
        let answer = solver.start(&start).max_moves(2).solve().unwrap();
        let cost = checked_cost(&instance, &answer.permutation, kind);
        assert_eq!(answer.cost, cost.into(), "{kind}");
        assert!(instance.signed(cost) <= instance.signed(start_cost), "{kind}");
        let moves = start.iter().zip(&answer.permutation).filter(|(from, to)| from != to);
        assert!(moves.count() <= 2, "{kind}");
    }
}

#[test]
fn a_refusal_says_why_and_names_an_algorithm_that_can_run() {
    let ring = SparseMatrix::new(2_500, (0..2_500).map(|i| (i, (i + 7) % 2_500, 1))).unwrap();
    let instance = InstanceBuilder::new(ring, Rule::grid(&[50, 50]).unwrap()).build().unwrap();
    let registry = Registry::default();
    for (name, cause) in [("branch-bound", "at most 2048 free"), ("percolate", "a grid")] {
        let configured = registry.find(name).unwrap().configure(&Settings::new()).unwrap();
        let outcome = InstanceSolver::new(&instance).solve(configured.algorithm());
        let Err(Error::Unsupported { algorithm, reason, .. }) = outcome else {
            panic!("{name} was not refused")
        };
        assert_eq!(algorithm, name);
        assert!(reason.contains(cause) && reason.contains("use `auto`"), "{reason}");
    }
    assert!(solve(&instance, within(&instance, 3_000), &Configured::default()).evaluations > 0);
}

#[test]
fn facilities_are_placed_in_a_window_whose_slots_are_all_equivalent() {
    // Only the cores beside the pin are searched, and no swap between those changes the cost.
    let star = SparseMatrix::new(4, (1..4).map(|task| (0, task, 1))).unwrap();
    let two_nodes = Rule::tree(&[2, 600], &[100, 1]).unwrap();
    let instance = InstanceBuilder::new(star, two_nodes).pin(0, 1_000).build().unwrap();
    let tabu = Registry::default().find("tabu").unwrap().configure(&Settings::new()).unwrap();
    assert_eq!(solve(&instance, within(&instance, 3_000), &tabu).cost, 3);
}

#[test]
fn tiny_instances_are_solved_exactly() {
    let two = asymmetric(2, 9);
    let three = asymmetric(3, 9);
    let all_of_two = vec![vec![0, 1], vec![1, 0]];
    let all_of_three = (0..6).map(|k| vec![k % 3, (k + 1 + k / 3) % 3, (k + 2 - k / 3) % 3]);
    for (instance, all) in [(two, all_of_two), (three, all_of_three.collect())] {
        let least = all.iter().map(|assignment| instance.cost(assignment).unwrap()).min();
        // `tabu-bk` never leaves a local optimum, and `percolate` only lays similar edges on each
        // other. `branch-bound` begins no tree on so small a budget.
        for algorithm in algorithms().iter().filter(|algorithm| {
            !["tabu-bk", "percolate", "branch-bound"].contains(&algorithm.name())
        }) {
            let outcome = solve(&instance, within(&instance, 2_000), algorithm);
            assert_eq!(Some(outcome.cost), least, "{}", algorithm.name());
        }
    }
}

#[test]
fn the_answer_is_no_worse_than_the_start() {
    let instance = constrained(false);
    let tabu = Registry::default().find("tabu").unwrap().configure(&Settings::new()).unwrap();
    let good = solve(&instance, within(&instance, 50_000), &tabu);
    for algorithm in algorithms() {
        let outcome = solve(&instance, within(&instance, 200).start(&good.permutation), &algorithm);
        assert!(outcome.cost <= good.cost, "{}", algorithm.name());
    }
}
