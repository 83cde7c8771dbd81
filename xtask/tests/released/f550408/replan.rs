//! The searches of `qap-replan`, against brute force.

use qap_core::rand::SeedableRng;
use qap_core::{Instance, Matrix, Random};
use qap_replan::{EACH, Effort, Savings, Setting, alternatives, fewest_moves, savings};

use super::{all_permutations, least_cost, small_instance};

const START: [usize; 5] = [0, 1, 2, 3, 4];

fn effort() -> Effort<'static> {
    let random = Random::seed_from_u64(1);
    Effort { random, layouts: 1e6, work: 10_000, is_over: &|| false, is_late: &|| false }
}

fn moves(permutation: &[usize]) -> usize {
    permutation.iter().zip(START).filter(|&(&new, old)| new != old).count()
}

#[test]
fn each_plan_is_the_best_within_its_moves() {
    let instance = small_instance();
    let setting = Setting { instance: &instance, start: &START, max_moves: 3, tolerance: 0 };
    let Savings { plans, exact_below } = savings(setting, &START, 0.0, &mut effort());
    assert!(exact_below > 3 && (2..=EACH).contains(&plans.len()));
    for plan in plans {
        let within = all_permutations(5, 5).into_iter().filter(|it| moves(it) <= plan.moves.len());
        let least = within.map(|permutation| instance.cost(&permutation).unwrap()).min();
        assert_eq!(instance.cost(&plan.permutation(&START)).ok(), least);
    }
}

#[test]
fn alternatives_come_best_first() {
    let instance = small_instance();
    let setting = Setting { instance: &instance, start: &START, max_moves: 5, tolerance: 0 };
    let found = alternatives(setting, &START, 3, &mut effort());
    let costs = Vec::from_iter(found.iter().map(|layout| instance.cost(layout).unwrap()));
    assert_eq!((costs.len(), costs[0]), (3, least_cost(&instance)));
    assert!(costs.is_sorted());
}

#[test]
fn nobody_moves_for_nothing() {
    // On a line, the mirror image of a layout costs the same.
    let line = Matrix::from_fn(5, 5, |a, b| a.abs_diff(b) as i64);
    let instance = Instance::new(small_instance().flows().clone(), line).unwrap();
    let setting = Setting { instance: &instance, start: &START, max_moves: 5, tolerance: 0 };
    assert_eq!(fewest_moves(setting, &[4, 3, 2, 1, 0], &mut effort()), START);
}
