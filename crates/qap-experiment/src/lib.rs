//! Comparing algorithms for the quadratic assignment problem.
//!
//! - A [`Registry`] holds the algorithms that a config may name, and takes your own as well.
//! - A [`Config`] describes a comparison, and an [`Experiment`] is one with its instances loaded.
//! - A [`Runner`] makes the runs that a folder does not hold yet.
//! - [`Results`] reads the folder back, for [`Summary`] rows, a [`Comparison`], a [`Tuning`],
//!   [`plot`]s or a whole report.
//!
//! ```
//! use qap_catalog::Store;
//! use qap_experiment::{Config, Experiment, Registry, Results, Runner};
//!
//! let text = r#"
//!     instances = ["tai12a"]
//!     runs = 3
//!     stop = { max_evaluations = "2000*n^2", target = "best-known" }
//!     algorithm = [{ name = "tabu" }, { name = "grasp" }]
//! "#;
//! let config = Config::parse(text, &Registry::default())?;
//! let experiment = Experiment::new(&config, &Store::from_environment())?;
//! let folder = tempfile::tempdir()?;
//! Runner::new(&experiment, folder.path()).run()?;
//!
//! let results = Results::read(folder.path())?;
//! assert_eq!(results.summaries()[0].best_cost, 224_416);
//! results.write_report(folder.path())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod config;
mod error;
mod outside;
pub mod plot;
mod registry;
mod report;
mod run;
pub mod stats;
mod store;
mod table;

pub use analysis::{Comparison, Factor, PairTest, Standing, Summary, Tuning};
pub use config::{Budget, Config, Contender, InstanceSource, Override, Stop, Target};
pub use error::Error;
pub use qap::{Configured, ParameterInfo, Settings};
pub use registry::{AlgorithmInfo, Registry};
pub use run::{Experiment, Progress, Runner, Shard, Workload};
pub use store::{Failure, InstanceInfo, Missing, Results, Run, RunLimits, TracePoint};
pub use table::Table;

/// The version of `serde_json` whose values [`Settings`] holds.
pub use serde_json;

// For the other crates of the suite. These may change in any release.
#[doc(hidden)]
pub use {qap_catalog::gap, run::cpu_name, table::Cell};
