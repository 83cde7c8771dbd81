//! The integer types of the kernel, their vectors, and aligned storage for them.

use std::ops::{Deref, DerefMut};

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, i64x8, u8x64};

/// An integer that the kernel computes in. A vector is one cache line on every SIMD path, so all
/// paths share one layout.
pub(super) trait Lane: SimdIntElement + Into<i64> + Send + Sync + 'static {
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

/// A slice that starts on a cache line, so that no vector straddles two.
pub(super) struct Aligned<T> {
    storage: Vec<T>,
    start: usize,
}

impl<T: Lane> Aligned<T> {
    pub fn zeros(length: usize) -> Self {
        let mut storage = vec![T::ZERO; length + T::COUNT];
        let start = storage.as_ptr().align_offset(64).min(T::COUNT);
        storage.truncate(start + length);
        Self { storage, start }
    }

    /// Rows of `stride` lanes, of which the first `size` are `entry(row, column)`.
    pub fn from_fn(
        rows: usize,
        size: usize,
        stride: usize,
        entry: impl Fn(usize, usize) -> T,
    ) -> Self {
        let mut values = Self::zeros(rows * stride);
        for (i, row) in values.chunks_exact_mut(stride).enumerate() {
            row[..size].iter_mut().enumerate().for_each(|(j, value)| *value = entry(i, j));
        }
        values
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.storage[self.start..]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }
}
