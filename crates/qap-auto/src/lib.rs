//! The default solver for the quadratic assignment problem.
//!
//! It has no search loop of its own. It looks at a problem, and gives each engine that suits it a
//! share of the budget. The outcome's [`stages`](qap_core::Outcome::stages) say which, and why.
//!
//! ```
//! use qap_auto::Auto;
//! use qap_core::{Instance, Matrix, Solver};
//!
//! // Each facility talks to the next, and the locations lie on a line.
//! let flows = Matrix::from_fn(8, 8, |i, j| i64::from(j == i + 1));
//! let distances = Matrix::from_fn(8, 8, |i, j| i.abs_diff(j) as i64);
//! let instance = Instance::new(flows, distances)?;
//! let outcome = Solver::new(&instance).seed(1).solve(&Auto::default())?;
//! assert_eq!((outcome.cost, outcome.stages[0].algorithm), (7, "memetic"));
//! # Ok::<(), qap_core::Error>(())
//! ```

use qap_core::{Algorithm, Limits, Search};
use qap_genetic::Memetic;
use qap_local::Grow;
use qap_sa::SparseAnnealing;

/// The most of the budget that growing takes. It finds a pattern at once, or not at all.
const GROWING: f64 = 0.1;
/// The share of the rest that annealing takes. What it leaves is enough to polish its result.
const ANNEALING: f64 = 0.9;

qap_core::parameters! {
    /// The default: it chooses engines by the problem's shape, and needs no parameters.
    ///
    /// A large sparse problem is grown (`grow`) and annealed (`sparse-sa`) first. The rest of the
    /// budget goes to a memetic search that tunes itself (`memetic`). An iteration is one of the
    /// engine that is running. Without a limit the search takes a few seconds.
    pub struct Auto("auto", "this project") {}
}

impl Algorithm for Auto {
    fn run(&self, search: &mut Search<'_>) {
        let memetic = Memetic::default();
        match SparseAnnealing::advantage(search.problem()) {
            Ok(shape) => {
                let pattern = format!("{shape}, which may form a pattern that the locations match");
                search.stage(&Grow::default().restart(false), GROWING, &pattern);
                let cheap = format!("{shape}, so a trial swap is far cheaper than a tabu step");
                search.stage(&SparseAnnealing::default(), ANNEALING, &cheap);
                search.stage(&memetic, 1.0, "tabu search mends the defects that annealing leaves");
            }
            Err(reason) => search.stage(&memetic, 1.0, &reason),
        }
    }

    fn default_limits(&self, size: usize) -> Limits {
        Memetic::default().default_limits(size)
    }

    fn shares_threads(&self) -> bool {
        true
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}
