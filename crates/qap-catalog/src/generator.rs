//! Seeded instances of any size.

use qap_core::rand::{RngExt, SeedableRng};
use qap_core::{Instance, MAX_SIZE, Matrix, Random};

use crate::Error;

/// The structure of a generated instance. All are symmetric, with a zero diagonal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Flows and distances are uniform from 0 to 99.
    Uniform,
    /// Manhattan distances on a nearly square grid, filled row by row, and flows from 1 to 10.
    Grid,
    /// Rounded Euclidean distances between points in about √n/2 clusters, and flows from 1 to
    /// 1,024, most of them small.
    Clustered,
}

/// Makes instances. The same settings give the same instance on every computer.
///
/// ```
/// use qap_catalog::{Generator, Kind};
///
/// let instance = Generator::new(Kind::Grid, 200).seed(7).density(0.1).generate()?;
/// assert_eq!(instance.facilities(), 200);
/// # Ok::<(), qap_catalog::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Generator {
    kind: Kind,
    size: usize,
    seed: u64,
    density: f64,
}

impl Generator {
    /// A generator with seed 0 and density 1.
    pub fn new(kind: Kind, size: usize) -> Self {
        Self { kind, size, seed: 0, density: 1.0 }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the chance that a flow is drawn for a pair of facilities. The other flows are 0.
    pub fn density(self, density: f64) -> Self {
        Self { density, ..self }
    }

    /// Makes the instance.
    ///
    /// # Errors
    /// If the size is not from 1 to [`MAX_SIZE`], or the density not from 0 to 1.
    pub fn generate(&self) -> Result<Instance, Error> {
        self.check()?;
        let random = &mut Random::seed_from_u64(self.seed);
        let distances = match self.kind {
            Kind::Uniform => symmetric(self.size, |_, _| random.random_range(0..100)),
            Kind::Grid => grid_distances(self.size),
            Kind::Clustered => clustered_distances(self.size, random),
        };
        Ok(Instance::new(symmetric(self.size, |_, _| self.flow(random)), distances)?)
    }

    fn check(&self) -> Result<(), qap_core::Error> {
        let Self { size, density, .. } = *self;
        let (name, problem) = if !(1..=MAX_SIZE).contains(&size) {
            ("size", format!("must be from 1 to {MAX_SIZE}, not {size}"))
        } else if !(0.0..=1.0).contains(&density) {
            ("density", format!("must be from 0 to 1, not {density}"))
        } else {
            return Ok(());
        };
        Err(qap_core::Error::parameter(name, problem))
    }

    fn flow(&self, random: &mut Random) -> i64 {
        if !random.random_bool(self.density) {
            return 0;
        }
        match self.kind {
            Kind::Uniform => random.random_range(0..100),
            Kind::Grid => random.random_range(1..=10),
            Kind::Clustered => {
                let ceiling = 1_i64 << random.random_range(0..=10);
                random.random_range(1..=ceiling)
            }
        }
    }
}

/// A matrix whose upper triangle is filled row by row and mirrored.
pub(crate) fn symmetric(size: usize, mut entry: impl FnMut(usize, usize) -> i64) -> Matrix {
    let mut matrix = Matrix::zeros(size, size);
    for i in 0..size {
        for j in i + 1..size {
            matrix[(i, j)] = entry(i, j);
            matrix[(j, i)] = matrix[(i, j)];
        }
    }
    matrix
}

fn grid_distances(size: usize) -> Matrix {
    let width = (size - 1).isqrt() + 1;
    let steps =
        |i: usize, j: usize| (i / width).abs_diff(j / width) + (i % width).abs_diff(j % width);
    Matrix::from_fn(size, size, |i, j| steps(i, j) as i64)
}

fn clustered_distances(size: usize, random: &mut Random) -> Matrix {
    let mut near =
        |centre: [i64; 2], reach: i64| centre.map(|x| x + random.random_range(-reach..=reach));
    let centres: Vec<_> = (0..(size.isqrt() / 2).max(2)).map(|_| near([0, 0], 500)).collect();
    let points: Vec<_> = centres.iter().cycle().take(size).map(|&at| near(at, 40)).collect();
    Matrix::from_fn(size, size, |i, j| {
        let [dx, dy] = [0, 1].map(|axis| points[i][axis] - points[j][axis]);
        ((dx * dx + dy * dy) as f64).sqrt().round() as i64
    })
}
