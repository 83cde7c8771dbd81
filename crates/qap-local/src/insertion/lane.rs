//! The two integer types in which insertions are priced.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, i64x8, u8x64};

pub(super) trait Lane: SimdIntElement + Into<i64> + Default + Send + Sync {
    type Vector<S: Simd>: SimdInt<S, Element = Self, ByteVector = u8x64<S>>;
    /// The lanes of one vector. Rows are padded to a multiple of it.
    const COUNT: usize;

    /// Keeps the low bits.
    fn wrap(value: i64) -> Self;

    #[inline(always)]
    fn broadcast<S: Simd>(self, simd: S) -> Self::Vector<S> {
        SimdBase::splat(simd, self)
    }

    /// Two 16-bit values side by side in a 32-bit lane.
    #[inline(always)]
    fn halves(low: i64, high: i64) -> Self {
        Self::wrap(low & 0xffff | high << 16)
    }

    /// The sum of the products of the [`halves`](Self::halves), which is one instruction.
    #[inline(always)]
    fn dot_halves<S: Simd>(x: Self::Vector<S>, y: Self::Vector<S>) -> Self::Vector<S> {
        x.bitcast::<i16x32<S>>().pairwise_dot_product(y.bitcast::<i16x32<S>>()).bitcast()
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
