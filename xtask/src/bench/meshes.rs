//! Sparse flows on a grid, as two whole matrices, which SciPy and `tabu` can take too.

use anyhow::Result;
use qap_core::rand::{RngExt, SeedableRng};
use qap_core::{Instance, Matrix, Random};

use super::instances::shuffled;

/// The rows and columns of the squarest grid with so many cells.
pub fn shape(size: usize) -> (usize, usize) {
    let rows = (1..=size.isqrt()).rfind(|&rows| size.is_multiple_of(rows)).unwrap_or(1);
    (rows, size / rows)
}

/// Flows between the grid's own neighbours, renumbered. The least cost is the sum of the flows.
pub fn mesh(size: usize, seed: u64) -> Result<Instance> {
    on_grid(size, seed, |distance, _| distance == 1)
}

/// Flows between random pairs, six to a facility on average.
pub fn sparse_graph(size: usize, seed: u64) -> Result<Instance> {
    on_grid(size, seed, |_, random| random.random_range(1..size) <= 6)
}

fn on_grid(
    size: usize,
    seed: u64,
    has_flow: impl Fn(i64, &mut Random) -> bool,
) -> Result<Instance> {
    let (_, columns) = shape(size);
    let distances = Matrix::from_fn(size, size, |a, b| {
        ((a / columns).abs_diff(b / columns) + (a % columns).abs_diff(b % columns)) as i64
    });
    // A search with this seed must not draw the same numbers.
    let mut random = Random::seed_from_u64(!seed);
    let mut flows = Matrix::zeros(size, size);
    for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
        if has_flow(distances[(i, j)], &mut random) {
            let flow = random.random_range(1..=9);
            (flows[(i, j)], flows[(j, i)]) = (flow, flow);
        }
    }
    Ok(Instance::new(shuffled(&flows, &mut random), distances)?)
}

#[test]
fn a_mesh_has_the_edges_of_its_grid_in_another_order() {
    assert_eq!([2_000, 200, 7].map(shape), [(40, 50), (10, 20), (1, 7)]);
    let instance = mesh(12, 1).unwrap();
    let flows = instance.flows().values();
    assert_eq!(flows.iter().filter(|&&flow| flow > 0).count(), 2 * (3 * 3 + 2 * 4));
    assert!(instance.cost(&Vec::from_iter(0..12)).unwrap() > flows.iter().sum());
}
