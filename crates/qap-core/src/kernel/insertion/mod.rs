//! Pricing insertions, each in O(n) vector operations.
//!
//! Take one entry `x` out of the permutation. That leaves a string `t` of `n − 1` entries and a
//! hole that `x` will fill. With the hole at `j`, the entry `t[r]` stands at `r + [r ≥ j]`, and
//!
//! ```text
//! own[j]   = Σᵣ distance(x, t[r]) · H[r][j]                  H[r][j] = flow(j, r + [r ≥ j])
//! shift[j] = Σᵣ distance(t[j], t[r]) · (H[r][j] − H[r][j + 1])
//! ```
//!
//! are what `x` costs in the hole, and what the others' cost changes by when the hole moves on.
//! Moving `x` from `j` to `j + 1` thus costs `own[j + 1] − own[j] + shift[j]`, and a running sum
//! prices all its insertions. `H` never changes. Taking out the next entry in place of `x` changes
//! one entry of `t`, so `shift` follows in O(n).
//!
//! Arithmetic wraps, which is exact as long as the delta of each swap of neighbours fits a lane.

mod scanner;
mod tables;

pub(crate) use scanner::Scanner;
pub(crate) use tables::InsertionTables;
