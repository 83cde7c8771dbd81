//! Small problems that combine the model's features at random.

use qap_core::rand::seq::SliceRandom;
use qap_core::rand::{RngExt, SeedableRng};
use qap_core::{Instance, InstanceBuilder, Matrix, Random, SparseMatrix, Square};

/// A problem with a cost function and a solver that owe nothing to the library.
#[derive(Debug)]
pub struct Case {
    flows: Matrix,
    distances: Matrix,
    linear: Option<Matrix>,
    capacities: Vec<usize>,
    /// Whether the flows, the distances and the placement costs are given as sparse matrices.
    is_sparse: [bool; 3],
    pins: Vec<(usize, usize)>,
    forbidden: Vec<(usize, usize)>,
    maximize: bool,
}

fn matrix(rows: usize, columns: usize, random: &mut Random) -> Matrix {
    // The smallest values make twins and ties, and the others call for each lane width.
    let largest = [1, 9, 1_000, 10_000_000][random.random_range(0..4)];
    let least = if random.random() { -largest } else { 0 };
    let density = if random.random_bool(0.3) { 0.2 } else { 1.0 };
    Matrix::from_fn(rows, columns, |_, _| {
        random.random_range(least..=largest) * i64::from(random.random_bool(density))
    })
}

fn square(size: usize, random: &mut Random) -> Matrix {
    let values = matrix(size, size, random);
    let (is_symmetric, has_diagonal): (bool, bool) = random.random();
    Matrix::from_fn(size, size, |i, j| {
        let value = if is_symmetric { values[(i.min(j), i.max(j))] } else { values[(i, j)] };
        if i != j || has_diagonal { value } else { 0 }
    })
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let places = 1 + seed as usize % 8;
        let facilities = if random.random() { places } else { random.random_range(1..=places) };
        Self::of_size(facilities, places, random)
    }

    pub fn of_size(facilities: usize, places: usize, random: &mut Random) -> Self {
        let is_shared = random.random_bool(0.3);
        let locations = if is_shared { random.random_range(1..=places) } else { places };
        // Pins and forbidden placements all agree with this assignment, so there is a solution.
        let mut witness = Vec::from_iter(
            (0..places).map(|it| if is_shared { random.random_range(0..locations) } else { it }),
        );
        let capacities =
            (0..locations).map(|it| witness.iter().filter(|&&at| at == it).count()).collect();
        witness.shuffle(random);
        let pin_share = [0.0, 0.25][random.random_range(0..2)];
        let forbidden_share = [0.0, 0.0, 0.15, 0.6][random.random_range(0..4)];
        let (mut pins, mut forbidden) = (vec![], vec![]);
        for (facility, &home) in witness[..facilities].iter().enumerate() {
            pins.extend(random.random_bool(pin_share).then_some((facility, home)));
            let closed =
                (0..locations).filter(|&it| it != home && random.random_bool(forbidden_share));
            forbidden.extend(closed.map(|location| (facility, location)));
        }
        Self {
            flows: square(facilities, random),
            distances: square(locations, random),
            linear: random.random_bool(0.5).then(|| matrix(facilities, locations, random)),
            capacities,
            is_sparse: random.random(),
            pins,
            forbidden,
            maximize: random.random(),
        }
    }

    /// Gives the locations the symmetries of a grid, a ring or a tree, and the facilities twins.
    pub fn with_symmetries(mut self, random: &mut Random) -> Self {
        let (n, size, shape) =
            (self.flows.rows(), self.distances.rows(), random.random_range(0..3));
        self.distances = Matrix::from_fn(size, size, |a, b| match shape {
            0 => (a / 2).abs_diff(b / 2) + (a % 2).abs_diff(b % 2),
            1 => (a + size - b) % size,
            _ => 3 * usize::from(a / 3 != b / 3) + usize::from(a != b),
        } as i64);
        let kinds = random.random_range(n.div_ceil(2)..=n);
        self.flows = Matrix::from_fn(n, n, |i, j| self.flows[(i % kinds, j % kinds)]);
        self.linear = self.linear.filter(|_| random.random_bool(0.2));
        self.forbidden.truncate(random.random_range(0..2));
        self
    }

    pub fn instance(&self) -> Instance {
        let sparse = |matrix: &Matrix, size: usize| {
            let cells = (0..matrix.rows()).flat_map(|i| (0..matrix.columns()).map(move |j| (i, j)));
            SparseMatrix::new(size, cells.map(|(i, j)| (i, j, matrix[(i, j)]))).unwrap()
        };
        let [flows, distances] =
            [(&self.flows, 0), (&self.distances, 1)].map(|(matrix, part)| -> Square {
                if self.is_sparse[part] {
                    sparse(matrix, matrix.rows()).into()
                } else {
                    matrix.clone().into()
                }
            });
        let mut builder =
            InstanceBuilder::new(flows, distances).capacities(self.capacities.clone());
        builder = match &self.linear {
            Some(it) if self.is_sparse[2] => {
                builder.sparse_linear(sparse(it, it.rows().max(it.columns())))
            }
            Some(it) => builder.linear(it.clone()),
            None => builder,
        };
        builder = self.pins.iter().fold(builder, |it, &(f, l)| it.pin(f, l));
        builder = self.forbidden.iter().fold(builder, |it, &(f, l)| it.forbid(f, l));
        builder.maximize(self.maximize).build().unwrap()
    }

    /// What the next facility adds on a location, if it may stand there.
    fn step(&self, placed: &[usize], location: usize) -> Option<i64> {
        let facility = placed.len();
        if placed.iter().filter(|&&it| it == location).count() == self.capacities[location]
            || self.forbidden.contains(&(facility, location))
            || self.pins.iter().any(|&(f, l)| f == facility && l != location)
        {
            return None;
        }
        let mut cost = self.flows[(facility, facility)] * self.distances[(location, location)];
        for (other, &there) in placed.iter().enumerate() {
            cost += self.flows[(facility, other)] * self.distances[(location, there)]
                + self.flows[(other, facility)] * self.distances[(there, location)];
        }
        Some(cost + self.linear.as_ref().map_or(0, |linear| linear[(facility, location)]))
    }

    pub fn cost(&self, places: &[usize]) -> Option<i64> {
        (0..self.flows.rows()).map(|next| self.step(&places[..next], places[next])).sum()
    }

    /// The best that the remaining facilities can add.
    pub fn optimum(&self, placed: &mut Vec<usize>) -> Option<i64> {
        if placed.len() == self.flows.rows() {
            return Some(0);
        }
        let totals = (0..self.distances.rows()).filter_map(|location| {
            let step = self.step(placed, location)?;
            placed.push(location);
            let rest = self.optimum(placed);
            placed.pop();
            Some(step + rest?)
        });
        if self.maximize { totals.max() } else { totals.min() }
    }
}
