//! Comparing algorithms for the quadratic assignment problem.
//!
//! A [`Registry`] chooses an algorithm by name:
//!
//! ```
//! use qap_experiment::Registry;
//!
//! let tabu = Registry::default().find("tabu")?.configure_from_text(["aspiration=2.5"])?;
//! assert_eq!(tabu.parameters()["aspiration"], 2.5);
//! # Ok::<(), qap_experiment::Error>(())
//! ```

mod error;
mod nearest;
mod registry;

pub use error::Error;
pub use registry::{AlgorithmInfo, Configured, ParameterInfo, Registry, Settings};
