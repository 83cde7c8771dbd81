//! Random problems that mix all features, with numbers from 1e-9 to 1e30, against exact brute force.
//!
//! The reference shares no code with the solver. It enumerates every layout, and adds up its cost in big
//! integers. A new feature of the model belongs in [`Case`], and a new claim of an answer in [`Case::check`].
//! `QAP_DIFFERENTIAL_CASES` sets the number of cases, and `QAP_DIFFERENTIAL_FROM` the first seed.

use std::collections::HashSet;

use num_bigint::BigInt;
use qap::engine::Random;
use qap::engine::rand::seq::{IndexedRandom, SliceRandom};
use qap::engine::rand::{RngExt, SeedableRng};
use qap::{
    Answer, Flows, Layout, Limits, Locations, Metric, Number, Problem, Registry, Solver, StopReason,
};

/// The reference counts in units of 10⁻⁴⁰, and its costs in units of 10⁻⁸⁰.
const DECIMALS: i32 = 40;

type Table = Vec<Vec<f64>>;

/// The decimal that a float prints as, in units of `10^-decimals`.
fn exact(value: f64, decimals: i32) -> BigInt {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap();
    let fraction = mantissa.split_once('.').map_or(0, |(_, digits)| digits.len() as i32);
    let shift = decimals + exponent.parse::<i32>().unwrap() - fraction;
    mantissa.replace('.', "").parse::<BigInt>().unwrap()
        * BigInt::from(10).pow(shift.try_into().unwrap())
}

fn exact_cost(number: Number) -> BigInt {
    match number {
        Number::Integer(whole) => whole * BigInt::from(10).pow(2 * DECIMALS as u32),
        Number::Decimal(value) => exact(value, 2 * DECIMALS),
    }
}

fn size(value: &BigInt) -> BigInt {
    value.magnitude().clone().into()
}

/// The kind of numbers in one table.
struct Palette {
    unit: f64,
    /// Whether the ordinary numbers have 16 digits or so.
    is_long: bool,
    zero_share: f64,
    negative_share: f64,
    extremes: Vec<f64>,
    extreme_share: f64,
}

impl Palette {
    fn new(random: &mut Random, may_be_long: bool) -> Self {
        let extremes = [1e-9, 3e-7, 99_999_999.0, 1e9, 1e10, 1e15, 1e18, 2.5e22, 1e30];
        let count = *[0, 1, 1, 2, 5].choose(random).unwrap();
        Self {
            unit: *[1.0, 1.0, 10.0, 1000.0].choose(random).unwrap(),
            is_long: may_be_long && random.random_bool(0.4),
            zero_share: *[0.0, 0.3, 0.7].choose(random).unwrap(),
            negative_share: *[0.0, 0.0, 0.0, 0.2, 1.0].choose(random).unwrap(),
            extremes: extremes.sample(random, count).copied().collect(),
            extreme_share: *[0.05, 0.2, 0.7].choose(random).unwrap(),
        }
    }

    fn number(&self, random: &mut Random) -> f64 {
        let sign = if random.random_bool(self.negative_share) { -1.0 } else { 1.0 };
        match self.extremes.choose(random) {
            _ if random.random_bool(self.zero_share) => 0.0,
            Some(extreme) if random.random_bool(self.extreme_share) => sign * extreme,
            _ if self.is_long => sign * random.random_range(0.5..9.0),
            _ => sign * f64::from(random.random_range(1..=9)) / self.unit,
        }
    }

    fn table(&self, rows: usize, columns: usize, random: &mut Random) -> Table {
        (0..rows).map(|_| (0..columns).map(|_| self.number(random)).collect()).collect()
    }

    fn square(&self, size: usize, random: &mut Random) -> Table {
        let mut table = self.table(size, size, random);
        let (is_symmetric, has_diagonal) = (random.random_bool(0.5), random.random_bool(0.25));
        for (i, j) in (0..size).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            if i == j && !has_diagonal {
                table[i][j] = 0.0;
            } else if is_symmetric {
                table[i][j] = table[j][i];
            }
        }
        table
    }
}

fn names(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{prefix}{index}")).collect()
}

/// Locations of a random kind, and their distances as the reference works them out.
fn locations(random: &mut Random, may_be_long: bool) -> (Locations, Table) {
    let table = |size: usize, entry: &dyn Fn(usize, usize) -> f64| -> Table {
        (0..size).map(|a| (0..size).map(|b| entry(a, b)).collect()).collect()
    };
    let palette = Palette::new(random, may_be_long);
    match random.random_range(0..5) {
        0 => {
            let (rows, columns) = *[(2_usize, 3_usize), (1, 5), (2, 2)].choose(random).unwrap();
            let metric = if palette.is_long { Metric::Euclidean } else { Metric::Manhattan };
            let distances = table(rows * columns, &|a, b| {
                let [down, across] =
                    [(a / columns).abs_diff(b / columns), (a % columns).abs_diff(b % columns)]
                        .map(|steps| steps as f64);
                if palette.is_long { (down * down + across * across).sqrt() } else { down + across }
            });
            (Locations::grid(rows, columns, metric).unwrap(), distances)
        }
        1 => {
            let costs = [(); 2].map(|()| palette.number(random).abs());
            let distances =
                table(6, &|a, b| if a == b { 0.0 } else { costs[usize::from(a / 3 == b / 3)] });
            (Locations::tree(&[2, 3], &costs).unwrap(), distances)
        }
        _ => {
            let distances = palette.square(random.random_range(2..=6), random);
            (Locations::from_rows(names("L", distances.len()), &distances).unwrap(), distances)
        }
    }
}

/// A valid layout, as the reference sees it.
struct Judged {
    layout: Vec<usize>,
    /// The cost to minimise, without and with that of moving.
    cost: BigInt,
    total: BigInt,
    moves: usize,
    /// How far floating-point noise in long numbers may move its cost. It is 0 where all numbers are short.
    noise: BigInt,
}

struct Case {
    seed: u64,
    problem: Problem,
    flows: Table,
    distances: Table,
    costs: Table,
    maximize: bool,
    start: Option<Vec<usize>>,
    max_moves: Option<usize>,
    move_cost: Option<f64>,
    alternatives: Option<usize>,
    /// Every layout that keeps the pins, the capacities and the forbidden placements.
    valid: Vec<Judged>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let may_be_long = random.random_bool(0.5);
        let (mut sites, distances) = locations(random, may_be_long);
        let mut capacities = vec![1; distances.len()];
        if random.random_bool(0.2) {
            capacities
                .iter_mut()
                .skip(1)
                .for_each(|capacity| *capacity = random.random_range(0..=2));
            sites = sites.capacities(capacities.clone());
        }
        let mut places =
            Vec::from_iter((0..capacities.len()).flat_map(|at| vec![at; capacities[at]]));
        let count = random.random_range(places.len().min(2)..=places.len().min(5));
        let [start, witness] = [(); 2].map(|()| {
            places.shuffle(random);
            places[..count].to_vec()
        });
        let flows = Palette::new(random, may_be_long).square(count, random);
        let (facility_names, site_names) = (names("F", count), sites.names().to_vec());
        let maximize = random.random_bool(0.25);
        let mut builder =
            Layout::builder(Flows::from_rows(&facility_names, &flows).unwrap(), sites)
                .maximize(maximize);

        let mut costs = vec![vec![0.0; distances.len()]; count];
        if random.random_bool(0.5) {
            costs = Palette::new(random, may_be_long).table(count, distances.len(), random);
        }
        let (pin_share, forbid_share) =
            *[(0.0, 0.0), (0.0, 0.0), (0.3, 0.0), (0.1, 0.25)].choose(random).unwrap();
        let mut allowed = vec![vec![true; distances.len()]; count];
        for (facility, name) in facility_names.iter().enumerate() {
            let is_pinned = random.random_bool(pin_share);
            for (location, site) in site_names.iter().enumerate() {
                if costs[facility][location] != 0.0 {
                    builder = builder.cost(name, site, costs[facility][location]);
                }
                if location == witness[facility] {
                    builder = if is_pinned { builder.pin(name, site) } else { builder };
                } else if is_pinned {
                    allowed[facility][location] = false;
                } else if random.random_bool(forbid_share) {
                    builder = builder.forbid(name, site);
                    allowed[facility][location] = false;
                }
            }
        }

        let start = random.random_bool(0.6).then_some(start);
        let counts_moves = start.is_some() && random.random_bool(0.6);
        let mut case = Self {
            seed,
            problem: builder.build().unwrap().into(),
            flows,
            distances,
            costs,
            maximize,
            start,
            max_moves: (counts_moves && random.random_bool(0.7))
                .then(|| random.random_range(0..=count)),
            move_cost: (counts_moves && random.random_bool(0.5))
                .then(|| *[0.0, 1e-9, 0.25, 3.0, 1e9, 1e30].choose(random).unwrap()),
            alternatives: random.random_bool(0.3).then(|| random.random_range(1..=5)),
            valid: vec![],
        };
        let mut layouts = vec![vec![]];
        for allowed in &allowed {
            let longer = layouts.iter().flat_map(|layout: &Vec<usize>| {
                let has_room = |at: usize| {
                    layout.iter().filter(|&&taken| taken == at).count() < capacities[at]
                };
                let open =
                    Vec::from_iter((0..allowed.len()).filter(|&at| allowed[at] && has_room(at)));
                open.into_iter().map(move |at| [&layout[..], &[at]].concat())
            });
            layouts = longer.collect();
        }
        case.valid = case.judge_all(layouts);
        case
    }

    fn judge_all(&self, layouts: Vec<Vec<usize>>) -> Vec<Judged> {
        let convert = |table: &Table| -> Vec<Vec<(BigInt, bool)>> {
            let is_long = |value: f64| format!("{value:.12e}").parse() != Ok(value);
            table
                .iter()
                .map(|row| {
                    row.iter().map(|&value| (exact(value, DECIMALS), is_long(value))).collect()
                })
                .collect()
        };
        let [flows, distances, costs] = [&self.flows, &self.distances, &self.costs].map(convert);
        let (one, price) =
            ((exact(1.0, DECIMALS), false), exact(self.move_cost.unwrap_or(0.0), 2 * DECIMALS));
        let judge = |layout: Vec<usize>| {
            let (mut cost, mut long_terms) = (BigInt::ZERO, BigInt::ZERO);
            for i in 0..layout.len() {
                let travel =
                    (0..layout.len()).map(|j| [&flows[i][j], &distances[layout[i]][layout[j]]]);
                for [(first, is_first_long), (second, is_second_long)] in
                    travel.chain([[&one, &costs[i][layout[i]]]])
                {
                    let term = first * second;
                    if *is_first_long || *is_second_long {
                        long_terms += size(&term);
                    }
                    cost += term;
                }
            }
            let cost = self.signed(cost);
            let moves =
                self.start.iter().flatten().zip(&layout).filter(|(from, to)| from != to).count();
            Judged {
                total: &cost + &price * moves,
                cost,
                moves,
                noise: long_terms / 10_u64.pow(13),
                layout,
            }
        };
        layouts.into_iter().map(judge).collect()
    }

    fn signed(&self, cost: BigInt) -> BigInt {
        if self.maximize { -cost } else { cost }
    }

    fn judged(&self, layout: &[usize]) -> &Judged {
        let found = self.valid.iter().find(|judged| judged.layout == layout);
        found.unwrap_or_else(|| panic!("seed {}: {layout:?} is not valid", self.seed))
    }

    fn within(&self, moves: Option<usize>) -> impl Iterator<Item = &Judged> {
        self.valid.iter().filter(move |judged| moves.is_none_or(|most| judged.moves <= most))
    }

    fn solver(&self) -> Solver<'_> {
        let mut solver = Solver::new(&self.problem).seed(self.seed).threads(1);
        if let Some(start) = &self.start {
            solver = solver.start(start);
        }
        if let Some(moves) = self.max_moves {
            solver = solver.max_moves(moves);
        }
        if let Some(cost) = self.move_cost {
            solver = solver.move_cost(cost);
        }
        if let Some(count) = self.alternatives {
            solver = solver.alternatives(count);
        }
        solver
    }

    /// A printed number is right to the digits of a float, and of the noise.
    fn assert_prints(&self, printed: Number, to_minimise: &BigInt, noise: &BigInt, what: &str) {
        let error = size(&(self.signed(exact_cost(printed)) - to_minimise));
        let digits = if noise == &BigInt::ZERO { 15 } else { 14 };
        assert!(
            error <= noise + size(to_minimise) / 10_u64.pow(digits),
            "seed {}: {what} is {printed}",
            self.seed
        );
    }

    /// Checks everything that an answer claims.
    fn check(&self, answer: &Answer) {
        let (seed, own) = (self.seed, self.judged(&answer.permutation));
        let is_no_worse = |first: &Judged, second: &Judged| {
            first.total <= &second.total + &first.noise + &second.noise
        };
        assert!(self.max_moves.is_none_or(|most| own.moves <= most), "seed {seed}: too many moves");
        self.assert_prints(answer.cost, &own.cost, &own.noise, "the cost");
        let best = self.within(self.max_moves).min_by_key(|judged| &judged.total).unwrap();
        if answer.optimal {
            assert!(
                is_no_worse(own, best),
                "seed {seed}: a false proof, since {:?} is better",
                best.layout
            );
            self.assert_prints(
                answer.lower_bound.xor(answer.upper_bound).unwrap(),
                &own.total,
                &own.noise,
                "the bound",
            );
        } else if let Some(bound) = answer.lower_bound.xor(answer.upper_bound) {
            let printing = size(&best.total) / 10_u64.pow(15);
            assert!(
                self.signed(exact_cost(bound)) <= &best.total + printing + &best.noise,
                "seed {seed}: a false bound {bound}"
            );
        }
        if let Some(start) = &self.start {
            let before = &self.judge_all(vec![start.clone()])[0];
            let is_valid = self.valid.iter().any(|judged| judged.layout == *start);
            assert!(!is_valid || is_no_worse(own, before), "seed {seed}: worse than the start");
            let tied = self.valid.iter().filter(|judged| judged.cost == own.cost);
            assert!(
                tied.map(|judged| judged.moves).min() == Some(own.moves),
                "seed {seed}: a needless move"
            );
            let saving = answer.named.as_ref().unwrap().saving.unwrap();
            let gain = self.signed(&before.cost - &own.cost);
            self.assert_prints(saving, &gain, &(&before.noise + &own.noise), "the saving");
        }
        for row in answer.savings.iter().chain(&answer.unlimited).filter(|row| row.optimal) {
            let best = self.within(Some(row.max_moves)).min_by_key(|judged| &judged.cost).unwrap();
            let layout = self.layout_after(&row.moves);
            let own = self.judged(&layout);
            assert!(
                own.cost <= &best.cost + &best.noise + &own.noise,
                "seed {seed}: row {}",
                row.max_moves
            );
            self.assert_prints(row.cost, &own.cost, &own.noise, "a row's cost");
        }
        assert!(
            answer.savings.iter().all(|row| row.optimal),
            "seed {seed}: so few layouts can all be tried"
        );
        let alternatives =
            Vec::from_iter(answer.alternatives.iter().map(|other| self.judged(&other.permutation)));
        assert!(alternatives.first().is_none_or(|first| first.layout == own.layout), "seed {seed}");
        assert!(
            alternatives.is_sorted_by(|first, second| is_no_worse(first, second)),
            "seed {seed}: out of order"
        );
        assert!(
            alternatives.is_empty() || is_no_worse(own, best),
            "seed {seed}: the first alternative is not the best"
        );
        let distinct: HashSet<_> = alternatives.iter().map(|judged| &judged.layout).collect();
        assert_eq!(distinct.len(), alternatives.len(), "seed {seed}");
    }

    fn layout_after(&self, moves: &[qap::Move]) -> Vec<usize> {
        let (layout, mut after) = (self.problem.layout().unwrap(), self.start.clone().unwrap());
        let index =
            |names: &[String], name: &String| names.iter().position(|other| other == name).unwrap();
        for change in moves {
            after[index(layout.facilities(), &change.facility)] =
                index(layout.locations(), &change.to);
        }
        after
    }

    /// Solves and checks. There is no answer if the start cannot be repaired within the limit on moves.
    fn solve(&self, solver: Solver<'_>) -> Option<Answer> {
        let result = solver.solve();
        let has_answer = self.within(self.max_moves).next().is_some();
        assert_eq!(result.is_ok(), has_answer, "seed {}: {:?}", self.seed, result.err());
        result.ok().inspect(|answer| self.check(answer))
    }
}

fn cases() -> impl Iterator<Item = Case> {
    let setting = |name: &str| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = setting("QAP_DIFFERENTIAL_FROM").unwrap_or(0);
    (first..first + setting("QAP_DIFFERENTIAL_CASES").unwrap_or(400)).map(Case::new)
}

#[test]
fn the_default_solver_finds_and_proves_every_optimum() {
    for case in cases() {
        if let Some(answer) = case.solve(case.solver()) {
            assert!(answer.optimal && answer.precision_warning.is_none(), "seed {}", case.seed);
        }
    }
}

#[test]
fn a_proof_from_a_poor_answer_is_true_whether_whole_or_cut_short() {
    let descent = Registry::default().find("2opt").unwrap().configure_from_text([""; 0]).unwrap();
    for case in cases() {
        let solver = case.solver().algorithm(descent.clone());
        let evaluations = [0, 100, 2_000, 20_000][case.seed as usize % 4];
        let limits = Limits::default().max_evaluations(evaluations);
        for prove in [false, true] {
            let answer = case.solve(solver.clone().prove(prove).limits(limits));
            assert!(
                answer.is_none_or(|answer| answer.evaluations <= evaluations),
                "seed {}",
                case.seed
            );
        }
        let whole = case.solve(solver.prove(true).threads(1 + case.seed as usize % 2));
        assert!(whole.is_none_or(|answer| answer.optimal), "seed {}", case.seed);
    }
}

#[test]
fn a_target_counts_as_reached_only_if_it_is() {
    for mut case in cases() {
        (case.max_moves, case.move_cost, case.alternatives) = (None, None, None);
        case.valid.iter_mut().for_each(|judged| judged.total = judged.cost.clone());
        let aim = &case.valid[case.seed as usize % case.valid.len()];
        let target = case.problem.cost(&aim.layout).unwrap();
        let answer = case.solve(case.solver().target(target)).unwrap();
        let is_reached = case.signed(exact_cost(answer.cost)) <= case.signed(exact_cost(target));
        assert!(
            is_reached || answer.optimal && answer.stop_reason != StopReason::Target,
            "seed {}: the target is {target}, and the answer {answer:?}",
            case.seed
        );
    }
}
