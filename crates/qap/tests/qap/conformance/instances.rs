//! The instances on which the algorithms are tried.

use qap::engine::rand::{RngExt, SeedableRng};
use qap::engine::{Instance, Matrix, Random};
use qap::{InstanceBuilder, Rule, SparseMatrix};

fn matrix(rows: usize, columns: usize, largest: i64, seed: u64) -> Matrix {
    let mut random = Random::seed_from_u64(seed);
    Matrix::from_fn(rows, columns, |_, _| random.random_range(-largest / 5..=largest))
}

fn mirrored(matrix: &Matrix) -> Matrix {
    Matrix::from_fn(matrix.rows(), matrix.rows(), |i, j| matrix[(i.min(j), i.max(j))])
}

pub fn asymmetric(n: usize, largest: i64) -> Instance {
    Instance::new(matrix(n, n, largest, 1), matrix(n, n, largest, 2)).unwrap()
}

pub fn symmetric(n: usize) -> Instance {
    Instance::new(mirrored(&matrix(n, n, 99, 3)), mirrored(&matrix(n, n, 99, 4))).unwrap()
}

/// Eight facilities on ten locations, with placement costs, two pins and some forbidden placements.
pub fn constrained(maximize: bool) -> Instance {
    let builder = Instance::builder(matrix(8, 8, 20, 5), matrix(10, 10, 20, 6));
    let builder = builder.linear(matrix(8, 10, 200, 7)).pin(2, 9).pin(5, 0).maximize(maximize);
    let builder = (1..7).fold(builder, |builder, location| builder.forbid(0, location));
    builder.forbid(1, 1).forbid(7, 8).build().unwrap()
}

/// One small instance of each kind, with the name by which a failure reports it.
pub fn every_kind() -> Vec<(&'static str, Instance)> {
    let of = |flows, distances| Instance::new(flows, distances).unwrap();
    let dense = |n| mirrored(&matrix(n, n, 9, 8));
    let chain = Matrix::from_fn(14, 14, |i, j| i64::from(j == i + 1));
    let two_kinds = Matrix::from_fn(9, 9, |i, j| i64::from(i < 3 && j < 3));
    let pinned = |pins: usize| {
        let builder = Instance::builder(matrix(4, 4, 9, 1), matrix(4, 4, 9, 2));
        (0..pins).fold(builder, |builder, i| builder.pin(i, 3 - i)).build().unwrap()
    };
    let only_placements = Instance::builder(Matrix::zeros(6, 6), Matrix::zeros(6, 6));
    let ring = |step: usize| {
        let edges = (0..30).map(|i| (i, (i + step) % 30, 1 + (i % 4) as i64));
        SparseMatrix::new(30, edges).unwrap()
    };
    let grid = Rule::grid(&[5, 6]).unwrap();
    let on_a_grid = |sizes: &[usize]| InstanceBuilder::new(ring(7), Rule::grid(sizes).unwrap());
    let hub = SparseMatrix::new(30, (1..27).map(|leaf| (0, leaf, 1 + leaf as i64 % 3))).unwrap();
    let cluster = Rule::tree(&[2, 4], &[10, 1]).unwrap();
    let sparse_constrained = on_a_grid(&[6, 6]).linear(matrix(30, 36, 9, 3)).pin(4, 35);
    vec![
        ("two graphs", InstanceBuilder::new(ring(1), ring(7)).maximize(true).build().unwrap()),
        ("a graph on a rule", InstanceBuilder::new(ring(7), grid).build().unwrap()),
        ("a graph with spare locations", on_a_grid(&[7, 8]).build().unwrap()),
        ("a graph with constraints", sparse_constrained.forbid(0, 0).build().unwrap()),
        ("a graph spread out", on_a_grid(&[5, 6]).maximize(true).build().unwrap()),
        (
            "a hub and isolated nodes on a tree",
            InstanceBuilder::new(hub, cluster).capacities(vec![4; 8]).build().unwrap(),
        ),
        ("a graph on dense distances", InstanceBuilder::new(ring(7), dense(30)).build().unwrap()),
        ("graphs of unequal size", {
            let path = SparseMatrix::new(12, (1..12).map(|i| (i - 1, i, 1))).unwrap();
            InstanceBuilder::new(path, ring(7)).maximize(true).build().unwrap()
        }),
        ("n = 1", asymmetric(1, 9)),
        ("n = 2", asymmetric(2, 9)),
        ("n = 3", asymmetric(3, 9)),
        ("n = 4", symmetric(4)),
        ("all zero", of(Matrix::zeros(6, 6), Matrix::zeros(6, 6))),
        ("no flow", of(Matrix::zeros(6, 6), dense(6))),
        ("only placement costs", only_placements.linear(matrix(6, 6, 50, 9)).build().unwrap()),
        ("symmetric", symmetric(17)),
        ("asymmetric", asymmetric(9, 9)),
        ("asymmetric distances", of(dense(9), matrix(9, 9, 70_000, 1))),
        ("costs near the limit", asymmetric(6, 200_000_000)),
        ("sparse flows", of(chain.clone(), dense(14))),
        ("sparse distances", of(dense(14), chain)),
        ("equivalent facilities", of(two_kinds.clone(), dense(9))),
        ("equivalent locations", of(dense(9), two_kinds)),
        ("two facilities free", pinned(2)),
        ("a rule", InstanceBuilder::new(dense(9), Rule::torus(&[3, 4]).unwrap()).build().unwrap()),
        (
            "capacities",
            Instance::builder(dense(9), dense(4))
                .capacities(vec![4, 0, 1, 5])
                .pin(0, 3)
                .build()
                .unwrap(),
        ),
        ("all pinned", pinned(4)),
        ("constrained", constrained(false)),
        ("maximising", constrained(true)),
    ]
}
