//! What the crates of the suite share with each other, and with nobody else.
//!
//! Nothing here is needed to write an algorithm, and anything here may change in any release.

pub mod files;
pub mod from_one;
pub mod metropolis;
mod referee;
pub mod rounds;
pub mod sorting;
pub mod text;
pub mod vectors;

pub use referee::Referee;
/// For `parameters!`, so that its users need no dependency of their own.
pub use serde;

pub use crate::kernel::{Factor, Floats};
pub use crate::model::{
    Geometry, forbidden_placement_penalty, has_only_attracting_flows, least_distance,
    rule_geometry, scaled_rule, sparse_matrix_merging,
};
pub use crate::moves::{
    Insertion, InsertionCursor, Insertions, Links, simd_level, steepest_descent, vectorised,
};
pub use crate::numbers::{gcd, golden_ratio_index};
pub use crate::problem::window::roomy_window_size;
pub use crate::problem::{diagonal_entries, is_penalty, matrix_rows};
pub use crate::run::{
    MAX_THREADS, capped_stage, dense_matrix_bytes, on_every_simd_path, out_of_range_error,
    solve_subproblem, window_slots, with_tables_even_if_tied,
};
