//! The two integer types in which insertions are priced.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, i64x8};

pub(super) trait Lane: SimdIntElement + Into<i64> + Default + Send + Sync {
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    /// The lanes of one vector. Rows are padded to a multiple of it.
    const COUNT: usize;

    /// Keeps the low bits.
    fn wrap(value: i64) -> Self;

    #[inline(always)]
    fn broadcast<S: Simd>(self, simd: S) -> Self::Vector<S> {
        SimdBase::splat(simd, self)
    }

    /// The vectors of a padded row.
    #[inline(always)]
    fn vectors<S: Simd>(simd: S, row: &[Self]) -> impl Iterator<Item = Self::Vector<S>> {
        row.chunks_exact(Self::COUNT).map(
            #[inline(always)]
            move |lanes| SimdBase::from_slice(simd, lanes),
        )
    }
}

impl Lane for i32 {
    type Vector<S: Simd> = i32x16<S>;
    const COUNT: usize = 16;

    #[inline(always)]
    fn wrap(value: i64) -> Self {
        value as Self
    }
}

impl Lane for i64 {
    type Vector<S: Simd> = i64x8<S>;
    const COUNT: usize = 8;

    #[inline(always)]
    fn wrap(value: i64) -> Self {
        value
    }
}
