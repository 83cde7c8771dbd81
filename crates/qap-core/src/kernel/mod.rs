//! Pricing moves, in the narrowest integers that are provably exact. All SIMD code is here, and
//! knows nothing of problems or runs: `moves` joins it to them.
//!
//! With `A` the flows, `B` the distances and `L` the placement costs, the *field*
//! `F[l][i] = Σₖ A[i][k]·B[l][p k] + L[i][l]` is what facility `i` would cost on location `l`, and
//!
//! ```text
//! Δ(i, j) = F[p j][i] + F[p i][j] − F[p i][i] − F[p j][j] + 2·A[i][j]·B[p i][p j]
//! ```
//!
//! When neither matrix is symmetric there are two *layers*, the matrices and their transposes.
//! Every product is then summed over both, and the last term becomes
//! `(A[i][j] + A[j][i])·(B[p i][p j] + B[p j][p i])`.
//!
//! All arithmetic wraps, which is exact as long as each final delta fits its lane.

/// Evaluates `$body` with `$inner` bound to the content of a [`ByWidth`], whatever its width.
macro_rules! any_width {
    ($value:expr, $inner:ident => $body:expr) => {
        match $value {
            $crate::kernel::ByWidth::I16($inner) => $body,
            $crate::kernel::ByWidth::I32($inner) => $body,
            $crate::kernel::ByWidth::I64($inner) => $body,
        }
    };
}

/// As `any_width!`, but wraps the result in a [`ByWidth`] of the same width.
macro_rules! map_width {
    ($value:expr, $inner:ident => $body:expr) => {
        match $value {
            $crate::kernel::ByWidth::I16($inner) => $crate::kernel::ByWidth::I16($body),
            $crate::kernel::ByWidth::I32($inner) => $crate::kernel::ByWidth::I32($body),
            $crate::kernel::ByWidth::I64($inner) => $crate::kernel::ByWidth::I64($body),
        }
    };
}

pub(crate) use {any_width, map_width};

mod assignment;
mod ban_keys;
mod bytes;
mod field_values;
mod floats;
mod input;
mod insertion;
mod lanes;
mod matrices;
mod panels;
mod path;
mod position;
mod product;
mod transpose;
mod triangle;
mod width;

pub(crate) use assignment::Assignment;
pub(crate) use ban_keys::BanKeys;
pub(crate) use field_values::FieldValues;
pub use floats::{Factor, Floats};
pub(crate) use input::Normalised;
pub(crate) use insertion::{InsertionTables, Scanner};
pub(crate) use lanes::Lane;
pub(crate) use matrices::{Matrices, Multiplier};
pub(crate) use path::SimdPath;
pub(crate) use position::Position;
pub(crate) use triangle::{Triangle, delta_of};
use width::Width;

/// What long work calls now and then. It returns `None` if the work should end.
pub(crate) type Watch<'a> = &'a dyn Fn() -> Option<()>;

/// One of three instances of a type that is generic over the lane.
pub(crate) enum ByWidth<Short, Int, Long> {
    I16(Short),
    I32(Int),
    I64(Long),
}

/// A problem's matrices, packed for the SIMD path and lane width that suit it.
pub(crate) struct Kernel {
    pub matrices: ByWidth<Matrices<i16>, Matrices<i32>, Matrices<i64>>,
    pub path: SimdPath,
    width: Width,
}

impl Kernel {
    pub fn new(problem: &Normalised, path: SimdPath, watch: Watch<'_>) -> Option<Self> {
        let width = Width::narrowest_for(problem, watch)?;
        let matrices = match width {
            Width::I16 => ByWidth::I16(Matrices::new(problem, path, false, watch)?),
            Width::I16IntoI32 => ByWidth::I32(Matrices::new(problem, path, true, watch)?),
            Width::I32 => ByWidth::I32(Matrices::new(problem, path, false, watch)?),
            Width::I64 => ByWidth::I64(Matrices::new(problem, path, false, watch)?),
        };
        Some(Self { matrices, path, width })
    }

    /// The cost in the units of the normalised matrices, modulo 2⁶⁴.
    pub fn cost(&self, permutation: &[usize]) -> i64 {
        any_width!(&self.matrices, matrices => matrices.cost(permutation))
    }

    pub fn name(&self) -> String {
        format!("{}/{}", self.path.name(), self.width.name())
    }
}
