//! Local searches for the quadratic assignment problem, and the constructions and improvement
//! schemes that other families build on.
//!
//! ```
//! use qap_core::{Instance, Matrix, Solver};
//! use qap_local::Grasp;
//!
//! // Each facility talks to the next, and the locations lie on a line.
//! let flows = Matrix::from_fn(8, 8, |i, j| i64::from(j == i + 1));
//! let distances = Matrix::from_fn(8, 8, |i, j| i.abs_diff(j) as i64);
//! let instance = Instance::new(flows, distances)?;
//! let outcome = Solver::new(&instance).seed(1).solve(&Grasp::default().iterations(50))?;
//! assert_eq!(outcome.cost, 7);
//! # Ok::<(), qap_core::Error>(())
//! ```

mod grasp;
mod restart;
mod two_opt;

pub use grasp::{Grasp, GraspConstruction};
pub use two_opt::{GreedyTwoOpt, TwoOpt};
