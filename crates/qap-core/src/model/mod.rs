//! A problem as its user states it.

mod builder;
mod instance;
mod matching;
mod matrix;

pub use builder::InstanceBuilder;
pub use instance::Instance;
pub use matrix::Matrix;

/// The most locations that an instance may have. Its two matrices then take 1.6 GB.
pub const MAX_SIZE: usize = 10_000;

/// The largest size that a cost may reach. The bits above it hold differences and tabu marks.
pub const MAX_COST: i64 = 1 << 60;
