//! The public items of `qap-replan`.

use std::fmt::Debug;

use qap_core::{Instance, Random};
use qap_replan::{EACH, Effort, Plan, Savings, Setting, alternatives, fewest_moves, savings};

fn pin_savings(value: &Savings) {
    implements!(Savings: Send + Sync);
    let Savings { plans: _, exact_below: _ } = value;
    let _: &Vec<Plan> = &value.plans;
    let _: &usize = &value.exact_below;
}

fn pin_setting<'a>(value: &Setting<'a>) {
    implements!(Setting<'_>: Clone + Copy + Send + Sync);
    let Setting { instance: _, start: _, max_moves: _, tolerance: _ } = value;
    let _: &&'a Instance = &value.instance;
    let _: &&'a [usize] = &value.start;
    let _: &usize = &value.max_moves;
    let _: &i64 = &value.tolerance;
}

fn pin_effort<'a>(value: &Effort<'a>) {
    let Effort { random: _, layouts: _, work: _, is_over: _, is_late: _ } = value;
    let _: &Random = &value.random;
    let _: &f64 = &value.layouts;
    let _: &u64 = &value.work;
    let _: &&'a dyn Fn() -> bool = &value.is_over;
    let _: &&'a dyn Fn() -> bool = &value.is_late;
}

fn pin_plan(value: &Plan) {
    implements!(Plan: Clone + Debug + Send + Sync);
    let _: &Vec<(usize, usize)> = &value.moves;
    let _: fn(&Plan, &[usize]) -> Vec<usize> = Plan::permutation;
}

fn pin_functions_and_constants() {
    let _: fn(Setting<'_>, &[usize], usize, &mut Effort<'_>) -> Vec<Vec<usize>> = alternatives;
    let _: usize = EACH;
    let _: fn(Setting<'_>, &[usize], f64, &mut Effort<'_>) -> Savings = savings;
    let _: fn(Setting<'_>, &[usize], &mut Effort<'_>) -> Vec<usize> = fewest_moves;
}
