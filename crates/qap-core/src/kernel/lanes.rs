//! The integer types of the kernel, their vectors, and aligned storage for them.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, i64x8, u8x64};

/// An integer that the kernel computes in. A vector is one cache line on every SIMD path, so all
/// paths share one layout.
pub(super) trait Lane: SimdIntElement + Into<i64> + Pod + Send + Sync {
    type Vector<S: Simd>: SimdInt<S, Element = Self, ByteVector = u8x64<S>>;
    /// Lanes in a vector.
    const COUNT: usize = 64 / size_of::<Self>();
    const ZERO: Self;
    const MIN: Self;
    const MAX: Self;

    /// The low bits of a value.
    fn truncate(value: i64) -> Self;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self::truncate(self.into().wrapping_add(other.into()))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self::truncate(self.into().wrapping_sub(other.into()))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self::truncate(self.into().wrapping_mul(other.into()))
    }

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> Self::Vector<S> {
        SimdBase::splat(simd, self)
    }

    /// The vector that starts at `values[at]`.
    #[inline(always)]
    fn load<S: Simd>(simd: S, values: &[Self], at: usize) -> Self::Vector<S> {
        SimdBase::from_slice(simd, &values[at..at + Self::COUNT])
    }

    #[inline(always)]
    fn store<S: Simd>(vector: Self::Vector<S>, values: &mut [Self], at: usize) {
        vector.store_slice(&mut values[at..at + Self::COUNT]);
    }

    /// Puts two 16-bit values side by side in each 32-bit lane.
    #[inline(always)]
    fn pair<S: Simd>(simd: S, low: Self::Vector<S>, high: Self::Vector<S>) -> Self::Vector<S> {
        let (low, high) = (low.bitcast::<i32x16<S>>(), high.bitcast::<i32x16<S>>());
        ((low & i32x16::splat(simd, 0xffff)) | (high << 16)).bitcast()
    }

    /// `x·y`, or with `PAIRED` the sum of the two products of 16-bit values in each 32-bit lane.
    #[inline(always)]
    fn multiply<S: Simd, const PAIRED: bool>(
        x: Self::Vector<S>,
        y: Self::Vector<S>,
    ) -> Self::Vector<S> {
        if PAIRED {
            x.bitcast::<i16x32<S>>().pairwise_dot_product(y.bitcast::<i16x32<S>>()).bitcast()
        } else {
            x * y
        }
    }
}

macro_rules! lane {
    ($integer:ty, $vector:ident) => {
        impl Lane for $integer {
            type Vector<S: Simd> = $vector<S>;
            const ZERO: Self = 0;
            const MIN: Self = <$integer>::MIN;
            const MAX: Self = <$integer>::MAX;

            #[inline(always)]
            fn truncate(value: i64) -> Self {
                value as Self
            }
        }
    };
}

lane!(i16, i16x32);
lane!(i32, i32x16);
lane!(i64, i64x8);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine([u8; 64]);

/// A slice of whole cache lines, so that no vector straddles two.
pub(super) struct Aligned<T> {
    lines: Vec<CacheLine>,
    lane: PhantomData<T>,
}

impl<T: Lane> Aligned<T> {
    pub fn zeros(length: usize) -> Self {
        Self { lines: vec![CacheLine::zeroed(); length.div_ceil(T::COUNT)], lane: PhantomData }
    }
}

impl<T: Lane> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.lines)
    }
}

impl<T: Lane> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.lines)
    }
}

/// Where each vector starts that holds one of the first `length` lanes.
#[inline(always)]
pub(super) fn vector_starts<T: Lane>(length: usize) -> impl Iterator<Item = usize> {
    (0..length.div_ceil(T::COUNT)).map(|index| index * T::COUNT)
}

/// `out = left − right`, for padded rows.
#[inline(always)]
pub(super) fn subtract<S: Simd, T: Lane>(simd: S, left: &[T], right: &[T], out: &mut [T]) {
    let operands = left.chunks_exact(T::COUNT).zip(right.chunks_exact(T::COUNT));
    for ((left, right), out) in operands.zip(out.chunks_exact_mut(T::COUNT)) {
        T::store(T::load(simd, left, 0) - T::load(simd, right, 0), out, 0);
    }
}

/// `row += weight · other`, for padded rows.
#[inline(always)]
pub(super) fn add_multiple<S: Simd, T: Lane>(simd: S, row: &mut [T], weight: T, other: &[T]) {
    let weight = weight.splat(simd);
    for (row, other) in row.chunks_exact_mut(T::COUNT).zip(other.chunks_exact(T::COUNT)) {
        T::store(T::load(simd, row, 0) + weight * T::load(simd, other, 0), row, 0);
    }
}
