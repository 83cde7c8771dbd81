//! The local searches against plain versions that recompute every cost.

mod descents;
mod grasp;
mod plain;
mod schemes;
