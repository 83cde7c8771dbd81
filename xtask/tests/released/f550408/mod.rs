//! Programs written against commit f550408, where they pass too. Add to them, but change nothing.
//!
//! `signatures` pins the type of every public item, and the other modules check what the items do.
//! No assertion depends on which solution a seed leads to. `answers/` and `folders/` hold what that
//! release wrote, and are never made again.
//!
//! `test_python.py` does the same for the Python package. The command's flags, and its reading of
//! the stored files, are tested in `crates/qap-cli/tests/cli/released.rs`, where the binary is at
//! hand.

mod answers;
mod catalog;
mod engines;
mod experiment;
mod folders;
mod layout;
mod library;
mod model;
mod protocol;
mod replan;
mod signatures;

use std::path::{Path, PathBuf};

use qap_core::{Instance, Matrix};

fn stored(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/f550408").join(path)
}

/// Five facilities on five locations, with no symmetry and no two alike.
fn small_instance() -> Instance {
    let matrix = |step: usize| {
        Matrix::from_fn(
            5,
            5,
            |i, j| if i == j { 0 } else { ((step * i + j * j + i * j) % 11) as i64 },
        )
    };
    Instance::new(matrix(3), matrix(7)).unwrap()
}

/// Every way to put the facilities on locations of their own.
fn all_permutations(facilities: usize, locations: usize) -> Vec<Vec<usize>> {
    if facilities == 0 {
        return vec![vec![]];
    }
    let mut all = vec![];
    for shorter in all_permutations(facilities - 1, locations) {
        for location in (0..locations).filter(|location| !shorter.contains(location)) {
            all.push([&shorter[..], &[location]].concat());
        }
    }
    all
}

/// The optimum, by brute force.
fn least_cost(instance: &Instance) -> i64 {
    let all = all_permutations(instance.facilities(), instance.locations());
    all.iter().map(|permutation| instance.cost(permutation).unwrap()).min().unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{found} is not {expected}");
}
