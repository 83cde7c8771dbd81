//! Exact decimal arithmetic on the user's numbers.
//!
//! The user's numbers arrive as floats, in which 0.1 is only approximate. [`ShortDecimal`] recovers
//! the decimal that was written, and [`Decimal`] computes with such decimals without rounding.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use qap_core::MAX_COST;
use qap_core::qaplib::Number;
use qap_formats::internal::PrintedDecimal;

use super::rounding::{MAX_EXACT_POWER_OF_TEN, SHORT_DIGITS, is_nearly_integer, power_of_ten};

/// The relative uncertainty of a long number, which is one that is no [`ShortDecimal`]. Such a
/// number, like √2 or 1/3, has come out of a floating-point computation, or was cut to the 15
/// digits that a spreadsheet saves.
pub(super) const RELATIVE_NOISE: f64 = 1e-14;

/// A number that means exactly what was written, namely `digits × 10^exponent`. It is an integer of
/// up to 2⁶⁰, or has at most [`SHORT_DIGITS`] significant digits.
#[derive(Debug, Clone, Copy)]
pub(super) struct ShortDecimal {
    pub digits: i64,
    pub exponent: i32,
}

impl ShortDecimal {
    /// The short decimal that a float stands for, or `None` if the float is a long number.
    pub fn of(value: f64) -> Option<Self> {
        if value.abs() <= MAX_COST as f64 && value == value as i64 as f64 {
            return Some(Self { digits: value as i64, exponent: 0 });
        }
        // Shift the point so that `SHORT_DIGITS` digits are before it, and see if any are left.
        let decimals = SHORT_DIGITS - 1 - value.abs().log10().floor() as i32;
        if (0..=MAX_EXACT_POWER_OF_TEN).contains(&decimals) {
            let shifted = value * power_of_ten(decimals);
            return is_nearly_integer(shifted)
                .then(|| Self { digits: shifted.round() as i64, exponent: -decimals });
        }
        // A very large or very small number cannot be shifted exactly, so its text decides.
        let PrintedDecimal { digits, exponent } = PrintedDecimal::of(value);
        (digits.abs() < 10_i64.pow(SHORT_DIGITS as u32)).then_some(Self { digits, exponent })
    }
}

/// The direction in which a [`Decimal`] is rounded.
#[derive(Debug, Clone, Copy)]
pub(super) enum Rounding {
    /// Towards minus infinity.
    Down,
    /// To the nearest value, and away from zero at a tie.
    Nearest,
    /// Towards plus infinity.
    Up,
}

/// The number `digits × 10^exponent`, with as many digits as it needs.
#[derive(Debug, Clone, Default)]
pub(super) struct Decimal {
    digits: BigInt,
    exponent: i32,
}

impl Decimal {
    pub fn new(digits: impl Into<BigInt>, exponent: i32) -> Self {
        Self { digits: digits.into(), exponent }
    }

    /// The number that a finite float stands for: its short decimal if it has one, and otherwise
    /// the digits with which it is printed.
    pub fn of(value: f64) -> Self {
        match ShortDecimal::of(value) {
            Some(ShortDecimal { digits, exponent }) => Self::new(digits, exponent),
            None => Self::printed(value),
        }
    }

    /// The shortest decimal that reads back as this finite float.
    fn printed(value: f64) -> Self {
        let PrintedDecimal { digits, exponent } = PrintedDecimal::of(value);
        Self::new(digits, exponent)
    }

    /// A cost or a target, with exactly the digits with which it is printed.
    pub fn of_number(number: Number) -> Self {
        match number {
            Number::Integer(integer) => Self::new(integer, 0),
            Number::Decimal(value) => Self::printed(value.clamp(f64::MIN, f64::MAX)),
        }
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        self.digits.sign().cmp(&Sign::NoSign)
    }

    /// The nearest floating-point number.
    pub fn to_f64(&self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }

    /// The `k` for which `10^(k−1) ≤ |self| < 10^k`, if the number is not zero.
    pub fn magnitude(&self) -> i32 {
        self.digits.magnitude().to_string().len() as i32 + self.exponent
    }

    /// Rounds to a multiple of `10^exponent`.
    pub fn rounded_at(&self, exponent: i32, rounding: Rounding) -> Self {
        if exponent <= self.exponent {
            return self.clone();
        }
        let unit = BigInt::from(10).pow(exponent.abs_diff(self.exponent));
        let towards_zero = &self.digits / &unit;
        let rest = &self.digits % &unit;
        let away_from_zero = if rest.sign() == Sign::Minus { -1 } else { 1 };
        let goes_away = match rounding {
            Rounding::Down => rest.sign() == Sign::Minus,
            Rounding::Nearest => rest.magnitude() * 2_u32 >= *unit.magnitude(),
            Rounding::Up => rest.sign() == Sign::Plus,
        };
        Self::new(towards_zero + if goes_away { away_from_zero } else { 0 }, exponent)
    }

    /// Rounds to this many significant digits.
    pub fn rounded_to_digits(&self, digits: i32, rounding: Rounding) -> Self {
        self.rounded_at(self.magnitude() - digits, rounding)
    }

    /// The largest integer that is not above the number, clamped to `±i64::MAX`.
    pub fn floor(&self) -> i64 {
        let integer = self.rounded_at(0, Rounding::Down).digits_at(0);
        let limit = if integer.sign() == Sign::Minus { -i64::MAX } else { i64::MAX };
        i64::try_from(integer).map_or(limit, |integer| integer.max(-i64::MAX))
    }

    /// The digits and the exponent, if the digits fit 128 bits.
    pub fn parts(&self) -> Option<(i128, i32)> {
        Some((i128::try_from(&self.digits).ok()?, self.exponent))
    }

    /// The digits of the same number when written with this exponent, which is at most its own.
    fn digits_at(&self, exponent: i32) -> BigInt {
        &self.digits * BigInt::from(10).pow(self.exponent.abs_diff(exponent))
    }
}

impl Add for Decimal {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        Self::new(self.digits_at(exponent) + other.digits_at(exponent), exponent)
    }
}

impl AddAssign for Decimal {
    fn add_assign(&mut self, other: Self) {
        *self = std::mem::take(self) + other;
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.digits, self.exponent)
    }
}

impl Sub for Decimal {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Decimal {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.digits * other.digits, self.exponent.saturating_add(other.exponent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_means_what_was_written() {
        let written = [(0.1, 1, -1), (0.1 + 0.2, 3, -1), (1e30, 1, 30), (-2.5e-40, -25, -41)];
        for (value, digits, exponent) in written {
            assert!(ShortDecimal::of(value).is_some(), "{value}");
            assert!((Decimal::of(value) - Decimal::new(digits, exponent)).sign().is_eq());
        }
        assert!(
            [2_f64.sqrt(), 1e30 / 3.0, 1e-30 / 3.0]
                .map(ShortDecimal::of)
                .iter()
                .all(Option::is_none)
        );
    }

    #[test]
    fn rounding_goes_the_way_that_was_asked() {
        let rounded = |value: f64| {
            [Rounding::Down, Rounding::Nearest, Rounding::Up]
                .map(|rounding| Decimal::of(value).rounded_to_digits(2, rounding).to_f64())
        };
        assert_eq!(rounded(1.25), [1.2, 1.3, 1.3]);
        assert_eq!(rounded(-1.24), [-1.3, -1.2, -1.2]);
        assert_eq!(rounded(1200.0), [1200.0; 3]);
        assert_eq!([-0.5, 7.9, 1e30].map(|value| Decimal::of(value).floor()), [-1, 7, i64::MAX]);
    }
}
