//! What every registered algorithm must do, whatever its method.

mod answers;
mod instances;
mod limits;
mod seeds;

use std::sync::Mutex;

use qap::engine::{Improvement, Instance, InstanceSolver, Limits, Outcome};
use qap::{Configured, Registry, Settings};

fn algorithms() -> Vec<Configured> {
    let registry = Registry::default();
    registry.algorithms().iter().map(|info| info.configure(&Settings::new()).unwrap()).collect()
}

/// Checks that the algorithm `name` has kept every constraint, and computes the cost plainly.
fn checked_cost(instance: &Instance, assignment: &[usize], name: &str) -> i64 {
    assert_eq!(assignment.len(), instance.facilities(), "{name}");
    let mut cost = 0;
    for (i, &here) in assignment.iter().enumerate() {
        let earlier = assignment[..i].iter().filter(|&&location| location == here).count();
        assert!(earlier < instance.capacity(here), "{name} overfills a location");
        assert!(instance.allows(i, here), "{name} makes a placement that is not allowed");
        cost += instance.linear().map_or(0, |linear| linear[(i, here)]);
        for (j, &there) in assignment.iter().enumerate() {
            cost += instance.flows()[(i, j)] * instance.distances()[(here, there)];
        }
    }
    cost
}

/// Solves, and checks the answer against the instance's own matrices.
fn solve(instance: &Instance, solver: InstanceSolver<'_>, algorithm: &Configured) -> Outcome {
    let name = algorithm.name();
    let reported = Mutex::new(None);
    let observer = |improvement: Improvement| *reported.lock().unwrap() = Some(improvement.cost);
    let outcome = solver.observer(&observer).solve(algorithm.algorithm()).unwrap();

    let cost = checked_cost(instance, &outcome.permutation, name);
    assert_eq!(outcome.cost, cost, "{name}");
    assert_eq!(*reported.lock().unwrap(), Some(cost), "{name} reported a wrong cost");
    outcome
}

fn within(instance: &Instance, evaluations: u64) -> InstanceSolver<'_> {
    InstanceSolver::new(instance).limits(Limits::default().max_evaluations(evaluations))
}
