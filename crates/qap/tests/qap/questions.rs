//! Moves and alternatives, against brute force.

use std::collections::HashSet;

use qap::engine::Random;
use qap::engine::rand::seq::SliceRandom;
use qap::engine::rand::{RngExt, SeedableRng};
use qap::{
    Answer, Instance, InstanceBuilder, Limits, Matrix, Problem, Registry, Rule, Scaled, Solver,
    SparseMatrix,
};

/// A small problem with many ties, and every valid layout of it.
struct Case {
    instance: Instance,
    start: Vec<usize>,
    /// The cost to minimise, the moves and the layout.
    all: Vec<(i64, usize, Vec<usize>)>,
}

fn grid(rows: usize, columns: usize) -> Matrix {
    let size = rows * columns;
    Matrix::from_fn(size, size, |a, b| {
        ((a / columns).abs_diff(b / columns) + (a % columns).abs_diff(b % columns)) as i64
    })
}

fn moves(start: &[usize], layout: &[usize]) -> usize {
    start.iter().zip(layout).filter(|(a, b)| a != b).count()
}

impl Case {
    fn new(seed: u64, largest_flow: i64) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let (rows, columns, capacity) =
            [(2, 3, 1), (1, 7, 1), (2, 2, 2), (2, 3, 1)][seed as usize % 4];
        let (locations, maximize) = (rows * columns, random.random_ratio(1, 4));
        let n = random.random_range(3..=6);
        let mut places = Vec::from_iter((0..locations * capacity).map(|it| it / capacity));
        let [start, witness] = [(); 2].map(|()| {
            places.shuffle(random);
            places[..n].to_vec()
        });
        let flows = Matrix::from_fn(n, n, |_, _| {
            random
                .random_range(if largest_flow > 9 { 1 } else { -largest_flow }..=largest_flow)
                .max(0)
        });
        let is_grid = random.random_ratio(3, 4);
        let distances = if is_grid {
            grid(rows, columns)
        } else {
            Matrix::from_fn(locations, locations, |_, _| random.random_range(0..4))
        };
        let has_costs = random.random_ratio(1, 4);
        let costs =
            Matrix::from_fn(
                n,
                locations,
                |_, _| if has_costs { random.random_range(-1..2) } else { 0 },
            );
        let pins = Vec::from_iter(
            (0..n).filter(|_| random.random_ratio(1, 12)).map(|it| (it, witness[it])),
        );
        let (pairs, share) = (
            (0..n).flat_map(|it| (0..locations).map(move |at| (it, at))),
            [0.0, 0.1, 0.4][random.random_range(0..3)],
        );
        let bans = Vec::from_iter(
            pairs.filter(|&(it, at)| witness[it] != at && random.random_bool(share)),
        );

        let is_valid = |layout: &Vec<usize>| {
            (0..locations).all(|at| layout.iter().filter(|&&it| it == at).count() <= capacity)
                && pins.iter().all(|&(it, at)| layout[it] == at)
                && bans.iter().all(|&(it, at)| layout[it] != at)
        };
        let mut layouts = vec![vec![]];
        for _ in 0..n {
            let longer = layouts.iter().flat_map(|it: &Vec<usize>| {
                (0..locations).map(move |at| [&it[..], &[at]].concat())
            });
            layouts = longer
                .filter(|it| it.iter().filter(|&at| Some(at) == it.last()).count() <= capacity)
                .collect();
        }
        let cost = |layout: &[usize]| {
            let row = |i: usize| {
                costs[(i, layout[i])]
                    + (0..n).map(|j| flows[(i, j)] * distances[(layout[i], layout[j])]).sum::<i64>()
            };
            (0..n).map(row).sum::<i64>() * if maximize { -1 } else { 1 }
        };
        let mut all = Vec::from_iter(
            layouts.into_iter().filter(is_valid).map(|it| (cost(&it), moves(&start, &it), it)),
        );
        all.sort();
        let builder = Instance::builder(flows, distances)
            .linear(costs)
            .maximize(maximize)
            .capacities(vec![capacity; locations]);
        let builder = pins.iter().fold(builder, |it, pin| it.pin(pin.0, pin.1));
        Self {
            instance: bans.iter().fold(builder, |it, ban| it.forbid(ban.0, ban.1)).build().unwrap(),
            start,
            all,
        }
    }

    /// The cost to minimise and the moves of a valid layout.
    fn judge(&self, layout: &[usize]) -> (i64, usize) {
        self.all
            .iter()
            .find(|it| it.2 == layout)
            .map(|it| (it.0, it.1))
            .expect("the layout is valid")
    }

    fn solve(&self, ask: impl FnOnce(Solver<'_>) -> Solver<'_>) -> Result<Answer, qap::Error> {
        let problem = Problem::from(self.instance.clone());
        ask(Solver::new(&problem)
            .start(&self.start)
            .limits(Limits::default().max_iterations(2_000)))
        .solve()
    }
}

#[test]
fn of_equally_good_layouts_the_answer_has_the_fewest_moves() {
    let descent = Registry::default().find("2opt").unwrap().configure_from_text([""; 0]).unwrap();
    for seed in 0..300 {
        let case = Case::new(seed, 2);
        let best = case.solve(|it| it).unwrap();
        assert_eq!(case.judge(&best.permutation), (case.all[0].0, case.all[0].1), "{seed}");
        // Another algorithm's cost stays its own.
        let early = case
            .solve(|it| it.algorithm(descent.clone()).limits(Limits::default().max_iterations(1)))
            .unwrap();
        let (cost, moves) = case.judge(&early.permutation);
        assert_eq!(Some(moves), case.all.iter().find(|it| it.0 == cost).map(|it| it.1), "{seed}");
    }
}

#[test]
fn limits_and_costs_of_moves_equal_brute_force() {
    for seed in 0..300 {
        let (case, most, price) =
            (Case::new(seed, 5), seed as usize % 7, [0.0, 0.25, 1.5, 4.0, 1e3][seed as usize % 5]);
        let within = |most: usize| case.all.iter().filter(move |it| it.1 <= most);
        let total =
            |cost: i64, moves: usize| ((4 * cost + (4.0 * price) as i64 * moves as i64), moves);
        let answer = case.solve(|it| it.max_moves(most).move_cost(price));
        let Some(least) = within(most).map(|it| total(it.0, it.1)).min() else {
            assert!(answer.unwrap_err().to_string().contains("too low"), "{seed}");
            continue;
        };
        let answer = answer.unwrap();
        let (cost, moves) = case.judge(&answer.permutation);
        assert_eq!(total(cost, moves), least, "{seed}");
        assert!(answer.optimal && answer.moving_cost.unwrap().to_f64() == price * moves as f64);
        let sign = if case.instance.is_maximizing() { -1.0 } else { 1.0 };
        let curve = Vec::from_iter(
            answer
                .savings
                .iter()
                .map(|it| (it.max_moves, (sign * it.cost.to_f64()) as i64, it.moves.len())),
        );
        let expected = (0..=most.min(case.start.len()))
            .filter_map(|most| within(most).next().map(|it| (most, it.0, it.1)));
        assert_eq!(curve, Vec::from_iter(expected), "{seed}");
        assert_eq!(
            serde_json::from_str::<Answer>(&serde_json::to_string(&answer).unwrap()).unwrap(),
            answer
        );
    }
}

#[test]
fn alternatives_are_the_best_layouts_of_different_shapes() {
    for seed in 0..200 {
        // Such flows have no twins.
        let (case, most) = (Case::new(seed, 1_000), [9, 9, 4][seed as usize % 3]);
        let shape = |layout: &[usize]| {
            let pairs = (0..layout.len())
                .flat_map(|i| (0..layout.len()).filter(move |&j| j != i).map(move |j| (i, j)));
            Vec::from_iter(pairs.map(|(i, j)| case.instance.distances()[(layout[i], layout[j])]))
        };
        let mut seen = HashSet::new();
        let expected = Vec::from_iter(
            case.all
                .iter()
                .filter(|it| it.1 <= most && seen.insert(shape(&it.2)))
                .take(5)
                .map(|it| it.0),
        );
        let Ok(answer) = case.solve(|it| it.max_moves(most).alternatives(5)) else {
            assert!(expected.is_empty(), "{seed}");
            continue;
        };
        let layouts = || answer.alternatives.iter().map(|it| &it.permutation);
        assert_eq!(Vec::from_iter(layouts().map(|it| case.judge(it).0)), expected, "{seed}");
        assert_eq!(
            HashSet::<_>::from_iter(layouts().map(|it| shape(it))).len(),
            expected.len(),
            "{seed}"
        );
        assert!(
            layouts().next() == Some(&answer.permutation)
                && layouts().all(|it| moves(&case.start, it) <= most)
        );
    }
}

/// Each cell talks to its neighbours, so the best layouts are the mesh itself and its mirror images.
fn mesh(rows: usize, columns: usize) -> (SparseMatrix, Rule) {
    let distances = grid(rows, columns);
    let pairs = (0..rows * columns)
        .flat_map(|i| (0..i).map(move |j| (i, j)))
        .filter(|&it| distances[it] == 1);
    (
        SparseMatrix::new(rows * columns, pairs.map(|(i, j)| (i, j, 1 + (i * j % 3) as i64)))
            .unwrap(),
        Rule::grid(&[rows, columns]).unwrap(),
    )
}

/// The mesh, with three pairs and one triple out of place.
fn spoiled(size: usize) -> Vec<usize> {
    let mut start = Vec::from_iter(0..size);
    [(0, 19), (4, 27), (9, 22), (13, 2), (13, 29)].into_iter().for_each(|(a, b)| start.swap(a, b));
    start
}

#[test]
fn beyond_brute_force_a_spoiled_mesh_is_mended_in_place() {
    let (flows, distances) = mesh(5, 6);
    let (problem, start) =
        (Problem::from(InstanceBuilder::new(flows, distances).build().unwrap()), spoiled(30));
    for seed in 0..4 {
        let answer = Solver::new(&problem)
            .seed(seed)
            .start(&start)
            .limits(Limits::default().max_iterations(30_000))
            .solve()
            .unwrap();
        assert_eq!(answer.permutation, Vec::from_iter(0..30), "{seed}");
    }
    // With no work for the algorithm, annealing must find the nine moves.
    let answer = Solver::new(&problem)
        .start(&start)
        .max_moves(9)
        .limits(Limits::default().max_iterations(0))
        .solve()
        .unwrap();
    assert_eq!((answer.permutation, answer.optimal), (Vec::from_iter(0..30), false));
}

#[test]
fn moves_are_counted_on_a_problem_too_large_for_tables() {
    let (flows, distances) = mesh(24, 25);
    let (problem, start) =
        (Problem::from(InstanceBuilder::new(flows, distances).build().unwrap()), spoiled(600));
    let solver = Solver::new(&problem).start(&start).limits(Limits::default().max_iterations(0));
    assert_eq!(solver.max_moves(9).solve().unwrap().permutation, Vec::from_iter(0..600));
}

#[test]
fn irrational_distances_tie_too() {
    let root = 2_f64.sqrt();
    // A chain costs the same on either line, though 2√2 is not rounded to twice what √2 is.
    let sites = [0.0, root, 3.0 * root, 4.0 * root];
    let distances = sites.iter().flat_map(|a| sites.map(|b| f64::abs(a - b))).collect();
    let flows = vec![0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0];
    let problem = Problem::from(Scaled::builder(flows, distances).build().unwrap());
    for start in [[0, 1, 2], [1, 2, 3], [3, 2, 1], [2, 1, 0]] {
        assert_eq!(Solver::new(&problem).start(&start).solve().unwrap().permutation, start);
    }
}

#[test]
fn large_alternatives_differ_in_many_places() {
    let problem = Problem::benchmark("tai20a").unwrap();
    let answer = Solver::new(&problem)
        .alternatives(4)
        .limits(Limits::default().max_iterations(20_000))
        .solve()
        .unwrap();
    let all = &answer.alternatives;
    assert!(all.len() == 4 && all[3].cost.to_f64() < 1.02 * all[0].cost.to_f64());
    assert!((0..4).all(|i| (0..i).all(|j| all[j].cost.to_f64() <= all[i].cost.to_f64()
        && moves(&all[i].permutation, &all[j].permutation) >= 4)));
}

#[test]
fn a_question_that_makes_no_sense_is_refused() {
    let (problem, start) = (Problem::benchmark("tai10a").unwrap(), Vec::from_iter(0..10));
    let (bare, solver) = (Solver::new(&problem), Solver::new(&problem).start(&start));
    for (solver, part) in [
        (bare.clone().max_moves(2), "needs a start"),
        (bare.clone().start(&[0, 0]).move_cost(1.0), "has 2 entries"),
        (solver.clone().move_cost(f64::NAN), "0 or more"),
        (solver.clone().max_moves(2).target(5), "target"),
        (solver.clone().alternatives(0), "from 1 to 100"),
    ] {
        let error = solver.solve().unwrap_err().to_string();
        assert!(error.contains(part), "{error}");
    }
}
