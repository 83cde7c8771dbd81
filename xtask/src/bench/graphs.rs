//! Generated pairs of graphs, in which node i of the first is node i of the second.

use qap_core::rand::RngExt;
use qap_core::rand::seq::IndexedRandom;
use qap_core::{Matrix, Random};

pub type Pair = [Matrix; 2];

/// A graph with one weight for both directions of each pair.
fn undirected(size: usize, mut weight: impl FnMut(usize, usize) -> i64) -> Matrix {
    let mut graph = Matrix::zeros(size, size);
    for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
        graph[(i, j)] = weight(i, j);
        graph[(j, i)] = graph[(i, j)];
    }
    graph
}

/// Two copies of an undirected graph, each of which loses a share of the edges by itself.
fn thinned(graph: &Matrix, lost: f64, random: &mut Random) -> Pair {
    [(); 2].map(|()| {
        undirected(graph.rows(), |i, j| graph[(i, j)] * i64::from(!random.random_bool(lost)))
    })
}

/// Every pair is an edge with the same chance.
pub fn uniform(size: usize, degree: f64, lost: f64, random: &mut Random) -> Pair {
    let graph = undirected(size, |_, _| random.random_bool(degree / size as f64).into());
    thinned(&graph, lost, random)
}

/// Each new node joins up to four earlier ones, and prefers those with many edges.
pub fn hubs(size: usize, lost: f64, random: &mut Random) -> Pair {
    let (mut graph, mut tickets) = (Matrix::zeros(size, size), vec![0]);
    for node in 1..size {
        for other in Vec::from_iter(tickets.sample(random, 4).copied()) {
            (graph[(node, other)], graph[(other, node)]) = (1, 1);
            tickets.extend([node, other]);
        }
    }
    thinned(&graph, lost, random)
}

/// The distances between points in a cube of side 100, measured twice with a small error.
pub fn points(size: usize, random: &mut Random) -> Pair {
    let truth = Vec::from_iter((0..size).map(|_| [(); 3].map(|()| 100.0 * random.random::<f64>())));
    [(); 2].map(|()| {
        let shake = |point: &[f64; 3]| point.map(|it| it + random.random_range(-0.3..0.3));
        let seen = Vec::from_iter(truth.iter().map(shake));
        undirected(size, |i, j| {
            (0..3).map(|k| (seen[i][k] - seen[j][k]).powi(2)).sum::<f64>().sqrt().round() as i64
        })
    })
}

/// Directed edges with heavy-tailed degrees and weights, as between neurons. Each copy misjudges every
/// weight by up to a factor of 3, and so misses many of the light edges.
pub fn wiring(size: usize, random: &mut Random) -> Pair {
    let mut heavy_tail = |power: f64| (1.0 - random.random::<f64>()).powf(-power);
    let activity = Vec::from_iter((0..size).map(|_| [(); 2].map(|()| heavy_tail(0.4))));
    let truth = Vec::from_iter((0..size * size).map(|_| heavy_tail(0.5)));
    let edges = Matrix::from_fn(size, size, |i, j| {
        let chance = 6.0 * activity[i][0] * activity[j][1] / size as f64;
        i64::from(i != j && random.random_bool(chance.min(1.0)))
    });
    [(); 2].map(|()| {
        Matrix::from_fn(size, size, |i, j| {
            edges[(i, j)]
                * (truth[i * size + j] * 3_f64.powf(random.random_range(-1.0..1.0))) as i64
        })
    })
}
