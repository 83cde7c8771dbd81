//! The run protocol of `qap-core`, as an algorithm from outside uses it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use qap_core::rand::RngExt;
use qap_core::{
    Algorithm, Cancellation, Error, Field, Improvement, Instance, InstanceBuilder, Limits,
    MAX_SIZE, Matrix, Outcome, Parameters, Problem, Rule, Search, Solver, SparseMatrix, StopReason,
    SwapTable, Walker, inverse,
};

use super::{all_permutations, least_cost, small_instance};

const START: [usize; 5] = [3, 0, 4, 1, 2];
const HOUR: Duration = Duration::from_secs(3_600);

qap_core::parameters! {
    /// Tries every permutation in turn.
    pub struct Enumeration("enumeration", "this test") {
        /// The evaluations that each counts for.
        price: u64 = 2, in 1..=9;
    }
}

impl Algorithm for Enumeration {
    fn run(&self, search: &mut Search<'_>) {
        let problem = search.problem();
        for permutation in all_permutations(problem.size(), problem.size()).iter().cycle() {
            if !search.next_iteration_spending(self.price) {
                return;
            }
            search.offer(permutation, problem.cost(permutation));
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()
    }

    fn default_limits(&self, size: usize) -> Limits {
        Limits::default().max_iterations((1..=size as u64).product())
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}

/// Runs a function as an algorithm, and fails unless the solver calls it once.
fn run_script(solver: Solver<'_>, script: fn(&mut Search<'_>)) -> Outcome {
    struct Script {
        script: fn(&mut Search<'_>),
        calls: AtomicUsize,
    }

    impl Algorithm for Script {
        fn run(&self, search: &mut Search<'_>) {
            (self.script)(search);
            self.calls.fetch_add(1, Ordering::Relaxed);
        }

        fn shares_threads(&self) -> bool {
            true
        }
    }

    let algorithm = Script { script, calls: AtomicUsize::new(0) };
    let outcome = solver.solve(&algorithm).unwrap();
    assert_eq!(algorithm.calls.into_inner(), 1);
    outcome
}

fn swapped(permutation: &[usize], first: usize, second: usize) -> Vec<usize> {
    let mut swapped = permutation.to_vec();
    swapped.swap(first, second);
    swapped
}

fn delta(problem: &Problem<'_>, permutation: &[usize], first: usize, second: usize) -> i64 {
    problem.cost(&swapped(permutation, first, second)) - problem.cost(permutation)
}

#[test]
fn an_algorithm_is_its_parameters() {
    assert_eq!((Enumeration::NAME, Enumeration::SOURCE), ("enumeration", "this test"));
    assert_eq!(Enumeration::DESCRIPTION.trim(), "Tries every permutation in turn.");
    assert_eq!(Enumeration::FIELDS[0].0, "price");
    let instance = small_instance();
    let refusal = Solver::new(&instance).solve(&Enumeration::default().price(0)).unwrap_err();
    assert_eq!(refusal, Error::parameter("price", "must be from 1 to 9, not 0"));

    let size = MAX_SIZE + 1;
    let ring = SparseMatrix::new(size, (0..size).map(|i| (i, (i + 1) % size, 1))).unwrap();
    let vast = InstanceBuilder::new(ring, Rule::grid(&[size]).unwrap()).build().unwrap();
    let refusal = Solver::new(&vast).solve(&Enumeration::default());
    assert!(matches!(refusal, Err(Error::TooLarge { size: rows, .. }) if rows == size));
}

#[test]
fn a_run_reports_its_work_and_its_improvements() {
    let instance = small_instance();
    let heard = Mutex::new(vec![]);
    let observer = |improvement: Improvement| heard.lock().unwrap().push(improvement);
    let solver = Solver::new(&instance).seed(1).observer(&observer);
    let outcome = solver.solve(&Enumeration::default()).unwrap();
    assert_eq!(outcome.cost, least_cost(&instance));
    assert_eq!(instance.cost(&outcome.permutation), Ok(outcome.cost));
    assert_eq!((outcome.iterations, outcome.evaluations), (120, 240));
    assert_eq!((outcome.is_optimal, outcome.bound), (false, None));
    assert_eq!(outcome.stop_reason, StopReason::Completed);
    assert!(outcome.stages.is_empty() && outcome.kernel.contains('/'));

    let last = heard.into_inner().unwrap().pop().unwrap();
    assert_eq!((last.cost, last.evaluations), (outcome.cost, 2 * last.iterations));
    assert!(last.elapsed == outcome.time_to_best && last.elapsed <= outcome.elapsed);
}

#[test]
fn each_limit_ends_a_run_with_its_own_reason() {
    let instance = small_instance();
    let none = Limits::default();
    let cases = [
        (none.max_iterations(500), StopReason::MaxIterations, "max_iterations"),
        (none.max_evaluations(500), StopReason::MaxEvaluations, "max_evaluations"),
        (none.max_iterations(500).keep_own_rule(true), StopReason::Completed, "completed"),
        (none.target(least_cost(&instance)), StopReason::Target, "target"),
        (none.time_limit(Duration::ZERO), StopReason::TimeLimit, "time_limit"),
        (none.time_cap(Duration::ZERO), StopReason::TimeLimit, "time_limit"),
        (none.max_idle_iterations(200), StopReason::NoGain, "no_gain"),
        (none.max_idle_time(Duration::ZERO), StopReason::NoGain, "no_gain"),
    ];
    for (limits, reason, name) in cases {
        let outcome = Solver::new(&instance).limits(limits).solve(&Enumeration::default()).unwrap();
        assert_eq!((outcome.stop_reason, reason.to_string().as_str()), (reason, name));
    }
    assert!(none.time_limit(HOUR).is_budget() && !none.time_cap(HOUR).is_budget());

    let cancellation = Cancellation::default();
    assert!(!cancellation.is_cancelled());
    cancellation.clone().cancel();
    let solver = Solver::new(&instance).start(&START).cancellation(cancellation);
    let outcome = solver.solve(&Enumeration::default()).unwrap();
    assert_eq!((outcome.stop_reason, outcome.permutation), (StopReason::Cancelled, START.to_vec()));
}

#[test]
fn a_search_counts_work_and_keeps_the_best() {
    let instance = small_instance();
    let solver = Solver::new(&instance).start(&START).limits(Limits::default().max_iterations(2));
    run_script(solver, |search| {
        assert_eq!(search.start(), Some(&START[..]));
        assert_eq!(search.start_or_random(), START);
        let cost = search.problem().cost(&START);
        assert!(search.best_cost() == cost && !search.offer(&START, cost));
        assert!(all_permutations(5, 5).contains(&search.random_permutation()));
        assert_ne!(search.random().random::<u64>(), search.random().random::<u64>());

        assert!(search.has_budget() && search.next_iteration() && search.spend(7));
        assert_eq!((search.iterations(), search.evaluations()), (1, 7));
        assert_eq!(search.progress(), Some(0.5));
        assert!(search.next_iteration() && !search.should_stop());
        assert!(!search.next_iteration() && search.should_stop());
    });
}

#[test]
fn a_search_shares_out_its_work() {
    let outcome = run_script(Solver::new(&small_instance()).threads(2), |search| {
        assert_eq!(search.threads(), 2);
        search.in_parallel(|worker| assert!(worker.spend(100)));
        let doubled = search.map(&[1, 2, 3], |part, &item| part.spend(item).then_some(2 * item));
        assert_eq!(doubled, [Some(2), Some(4), Some(6)]);
    });
    assert_eq!(outcome.evaluations, 206);
}

#[test]
fn a_problem_prices_permutations_and_knows_twins() {
    let instance = small_instance();
    let problem = Problem::new(&instance);
    assert_eq!((problem.size(), problem.swap_count()), (5, 10));
    assert_eq!(Ok(problem.cost(&START)), instance.cost(&START));
    assert_eq!(problem.flow(1, 2), instance.flows()[(1, 2)]);
    assert_eq!(problem.distance(1, 2), instance.distances()[(1, 2)]);
    assert_eq!(problem.placement_cost(1, 2), 0);
    assert_ne!(problem.location_class(0), problem.location_class(1));

    // Only the first two facilities have a flow, so the others are interchangeable.
    let one_flow = Matrix::from_fn(5, 5, |i, j| i64::from((i, j) == (0, 1)));
    let instance = Instance::new(one_flow, instance.distances().clone()).unwrap();
    let problem = Problem::new(&instance);
    assert_eq!(problem.facility_class(2), problem.facility_class(4));
    assert!(problem.is_idle_swap(&START, 2, 4) && !problem.is_idle_swap(&START, 0, 4));
}

#[test]
fn a_walker_prices_and_makes_swaps() {
    let instance = small_instance();
    let problem = Problem::new(&instance);
    let mut walker = Walker::new(&problem, &START);
    let expected = delta(&problem, &START, 0, 3);
    assert_eq!((walker.delta(0, 3), walker.swap(0, 3)), (expected, expected));
    assert_eq!(walker.permutation(), swapped(&START, 0, 3));
    walker.swap_priced(0, 3, -expected);
    assert_eq!((walker.cost(), walker.occupants()), (problem.cost(&START), &inverse(&START)[..]));
}

#[test]
fn a_field_prices_swaps_and_cycles() {
    run_script(Solver::new(&small_instance()), |search| {
        let problem = search.problem();
        let mut field = Field::new(search, &START).unwrap();
        assert_eq!(field.delta(1, 4), delta(problem, &START, 1, 4));
        let cycled = [START[1], START[2], START[0], START[3], START[4]];
        assert_eq!(field.cycle_delta(0, 1, 2), problem.cost(&cycled) - field.cost());
        let swap = field.next_swap_below(0, 1, &[-1_000_000, 1_000_000]).unwrap();
        assert_eq!((swap.first, swap.second, swap.delta), (0, 2, delta(problem, &START, 0, 2)));
        field.swap(0, 2);
        assert_eq!(field.permutation(), swapped(&START, 0, 2));
        assert!(field.reset(search, &cycled));
        assert_eq!(field.occupants(), inverse(&cycled));
    });
}

#[test]
fn a_swap_table_finds_the_best_swap_that_is_not_banned() {
    run_script(Solver::new(&small_instance()), |search| {
        let problem = search.problem();
        let all = all_permutations(5, 5);
        let worst = all.iter().max_by_key(|permutation| problem.cost(permutation)).unwrap();
        let pairs = Vec::from_iter((0..5).flat_map(|i| (i + 1..5).map(move |j| (i, j))));
        let deltas = Vec::from_iter(pairs.iter().map(|&(i, j)| delta(problem, worst, i, j)));

        let mut table = SwapTable::new(search, worst).unwrap();
        assert!(pairs.iter().map(|&(i, j)| table.delta(i, j)).eq(deltas.iter().copied()));
        let first = table.first_improving_swap().unwrap();
        assert_eq!(Some(&first.delta), deltas.iter().find(|&&delta| delta < 0));
        let best = table.best_swap().unwrap();
        assert_eq!(Some(&best.delta), deltas.iter().min());

        table.ban(best.first, best.second, 5);
        assert!(table.banned_swaps().eq([best]));
        assert_ne!(table.best_swap(), Some(best));
        assert_eq!(table.best_swap_aspiring(table.cost()).unwrap().delta, best.delta);

        assert!(table.reset(search, &START));
        table.end_bans_on_move(true);
        table.swap_and_ban(0, 1, 5);
        assert_eq!(table.banned_swaps().len(), 1);
        table.swap(1, 2);
        assert_eq!(table.banned_swaps().len(), 0);
        let expected = swapped(&swapped(&START, 0, 1), 1, 2);
        assert_eq!((table.permutation(), table.cost()), (&expected[..], problem.cost(&expected)));
        assert_eq!(table.occupants(), inverse(&expected));
    });
}
