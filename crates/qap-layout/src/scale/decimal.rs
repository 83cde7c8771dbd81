//! Exact decimal arithmetic on the user's numbers.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use qap_core::MAX_COST;
use qap_core::qaplib::Number;

use super::numbers::{SHORT_DIGITS, is_whole, power_of_ten};

/// The relative uncertainty of a number that is not [`Short`]. Such a number, like √2 or 1/3, has
/// come out of a floating-point computation, or was cut to the 15 digits that a spreadsheet saves.
pub(super) const NOISE: f64 = 1e-14;

/// The largest power of ten that floating point holds exactly.
const LARGEST_EXACT_POWER: i32 = 22;

/// A number that means exactly what was written, namely `digits × 10^exponent`. It is an integer,
/// or has at most [`SHORT_DIGITS`] significant digits.
#[derive(Debug, Clone, Copy)]
pub(super) struct Short {
    pub digits: i64,
    pub exponent: i32,
}

impl Short {
    pub fn of(value: f64) -> Option<Self> {
        if value.abs() <= MAX_COST as f64 && value == value as i64 as f64 {
            return Some(Self { digits: value as i64, exponent: 0 });
        }
        let decimals = SHORT_DIGITS - 1 - value.abs().log10().floor() as i32;
        if (0..=LARGEST_EXACT_POWER).contains(&decimals) {
            let shifted = value * power_of_ten(decimals);
            return is_whole(shifted)
                .then(|| Self { digits: shifted.round() as i64, exponent: -decimals });
        }
        let printed = Self::printed(value);
        (printed.digits.abs() < 10_i64.pow(SHORT_DIGITS as u32)).then_some(printed)
    }

    /// The shortest decimal that reads back as this finite number, however many digits it has.
    pub fn printed(value: f64) -> Self {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        Self {
            digits: mantissa.replace('.', "").parse().unwrap_or(0),
            exponent: exponent.parse().unwrap_or(0) - decimals,
        }
    }
}

/// The way to round a [`Decimal`].
#[derive(Debug, Clone, Copy)]
pub(super) enum Rounding {
    Down,
    Nearest,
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

    /// The number that a finite float stands for.
    pub fn of(value: f64) -> Self {
        let Short { digits, exponent } = Short::of(value).unwrap_or_else(|| Short::printed(value));
        Self::new(digits, exponent)
    }

    pub fn of_number(number: Number) -> Self {
        match number {
            Number::Integer(integer) => Self::new(integer, 0),
            Number::Decimal(value) => {
                let Short { digits, exponent } = Short::printed(value.clamp(f64::MIN, f64::MAX));
                Self::new(digits, exponent)
            }
        }
    }

    /// How it compares with zero.
    pub fn sign(&self) -> Ordering {
        self.digits.sign().cmp(&Sign::NoSign)
    }

    /// The nearest floating-point number.
    pub fn to_f64(&self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }

    /// The exponent of the power of ten just above its size.
    pub fn magnitude(&self) -> i32 {
        self.digits.magnitude().to_string().len() as i32 + self.exponent
    }

    /// Rounds to a multiple of `10^exponent`.
    pub fn rounded_at(&self, exponent: i32, rounding: Rounding) -> Self {
        if exponent <= self.exponent {
            return self.clone();
        }
        let unit = BigInt::from(10).pow(exponent.abs_diff(self.exponent));
        let (towards_zero, rest) = (&self.digits / &unit, &self.digits % &unit);
        let away_from_zero = if rest.sign() == Sign::Minus { -1 } else { 1 };
        let goes_away = match rounding {
            Rounding::Down => rest.sign() == Sign::Minus,
            Rounding::Nearest => rest.magnitude() * 2_u32 >= *unit.magnitude(),
            Rounding::Up => rest.sign() == Sign::Plus,
        };
        Self::new(towards_zero + if goes_away { away_from_zero } else { 0 }, exponent)
    }

    pub fn rounded_to_digits(&self, digits: i32, rounding: Rounding) -> Self {
        self.rounded_at(self.magnitude() - digits, rounding)
    }

    /// The largest integer that is not above it, within the range of `i64`.
    pub fn floor(&self) -> i64 {
        let whole = self.rounded_at(0, Rounding::Down).digits_at(0);
        let limit = if whole.sign() == Sign::Minus { -i64::MAX } else { i64::MAX };
        i64::try_from(whole).map_or(limit, |whole| whole.max(-i64::MAX))
    }

    /// Its digits and its exponent, if the digits fit.
    pub fn parts(&self) -> Option<(i128, i32)> {
        Some((i128::try_from(&self.digits).ok()?, self.exponent))
    }

    /// The digits that it has with an exponent no larger than its own.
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
            assert!(Short::of(value).is_some(), "{value}");
            assert!((Decimal::of(value) - Decimal::new(digits, exponent)).sign().is_eq());
        }
        assert!([2_f64.sqrt(), 1e30 / 3.0, 1e-30 / 3.0].map(Short::of).iter().all(Option::is_none));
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
