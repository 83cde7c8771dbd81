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

mod stages;

use qap_core::{Algorithm, Limits, Search};
use qap_genetic::Memetic;
use qap_relax::Resemblance;
use qap_tabu::RobustTabu;

qap_core::parameters! {
    /// The default: it chooses engines by the problem's shape, and needs no parameters.
    ///
    /// Two matrices that look like copies of one graph are matched (`soft-match`) first, and a large
    /// sparse problem is grown (`grow`) and annealed (`sparse-sa`). The rest of the budget goes to a
    /// memetic search that tunes itself (`memetic`), or to `tabu` if a matching was found.
    /// An iteration is one of the engine that is running. Without a limit the search takes a few
    /// seconds, and it ends at once on an answer that meets a simple lower bound.
    pub struct Auto("auto", "this project") {}
}

impl Algorithm for Auto {
    fn run(&self, search: &mut Search<'_>) {
        let Some(resemblance) = Resemblance::of(search) else { return };
        let Some(fit) = stages::match_copies(search, resemblance) else {
            let reason = stages::follow_links(search);
            return search.stage(&Memetic::default(), 1.0, &reason);
        };
        // The fresh starts of a population would never find the matching again.
        let percent = 100.0 * fit;
        let reason = format!(
            "the matching is {percent:.0} % of the way from chance to a perfect fit, and needs only mending"
        );
        search.stage(&RobustTabu::default(), 1.0, &reason);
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
