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
mod insertion;
mod moves;
mod restart;
mod schemes;
mod solution;
mod three_opt;
mod two_opt;
mod vns;
mod vnz;

pub use grasp::{Grasp, GraspConstruction};
pub use schemes::{Scheme, SchemeImprover};
pub use solution::Solution;
pub use three_opt::{GreedyThreeOpt, Rotation, ThreeOpt};
pub use two_opt::{GreedyTwoOpt, TwoOpt};
pub use vns::{Neighbourhood, Vns, VnsImprover};
pub use vnz::Vnz;
