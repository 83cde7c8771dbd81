//! Three departments in three rooms along a corridor.

use qap_core::{Instance, Matrix, Solver};
use qap_genetic::Auto;

fn main() -> Result<(), qap_core::Error> {
    let flows = Matrix::from_rows(&[[0, 1, 9], [1, 0, 4], [9, 4, 0]])?;
    let distances = Matrix::from_rows(&[[0, 1, 2], [1, 0, 1], [2, 1, 0]])?;
    let instance = Instance::new(flows, distances)?;
    let outcome = Solver::new(&instance).seed(1).solve(&Auto::default())?;
    println!("{:?} costs {}", outcome.permutation, outcome.cost);
    Ok(())
}
