//! Sums of products of the user's numbers, and how many of their digits are certain.
//!
//! A product of two short numbers is exact. A product with a long number is uncertain by
//! [`RELATIVE_NOISE`] of its size, so a sum also keeps the total size of such terms.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use qap_formats::internal::{CompensatedSum, RELIABLE_DIGITS};

use super::cost::Cost;
use super::decimal::{Decimal, RELATIVE_NOISE, Rounding, ShortDecimal};

/// A sum in floating point is redone exactly if its terms are larger than it by this factor, since
/// fewer than ten of its digits would then be certain.
const MAX_CANCELLATION: f64 = 1e5;

/// A flow times a distance, or a cost times the number of times that it is paid.
pub(super) type Product = [f64; 2];

/// The value of a sum of products. It is exact if all its numbers are short decimals.
#[derive(Debug, Clone, Default)]
pub(super) struct Sum {
    pub value: Decimal,
    /// The sum of the absolute values of the terms that have a long number.
    uncertain_size: f64,
}

impl Sum {
    /// Adds up the products that `terms` yields.
    ///
    /// Products with a long number are added in floating point, which is much faster and as precise
    /// as the numbers are. If they largely cancel, `terms` is called again for an exact sum.
    pub fn of<Terms: Iterator<Item = Product>>(terms: impl Fn() -> Terms) -> Self {
        let mut short_terms = ShortSum::default();
        let mut long_terms = CompensatedSum::default();
        for [first, second] in terms() {
            if let Some(first) = ShortDecimal::of(first)
                && let Some(second) = ShortDecimal::of(second)
            {
                short_terms.add(first, second);
            } else {
                long_terms.add(first * second);
            }
        }
        let value = short_terms.total() + Decimal::of_number(long_terms.total().into());
        if long_terms.sum_abs() > MAX_CANCELLATION * value.to_f64().abs() {
            return Self::exactly(terms());
        }
        Self { value, uncertain_size: long_terms.sum_abs() }
    }

    /// Adds up the products without rounding.
    ///
    /// Long numbers are treated like symbols, whose coefficients are added up first: `3x − 3x` is
    /// exactly 0 and leaves no uncertainty behind, however large `x` is.
    pub fn exactly(terms: impl Iterator<Item = Product>) -> Self {
        // The key is the bits of the two long parts, sorted so that x·y and y·x meet.
        let mut coefficients: BTreeMap<[u64; 2], ShortSum> = BTreeMap::new();
        for term in terms {
            let [first, second] = term.map(SplitNumber::of);
            let bits = [first.long.to_bits(), second.long.to_bits()];
            let long_parts = [bits[0].min(bits[1]), bits[0].max(bits[1])];
            coefficients.entry(long_parts).or_default().add(first.short, second.short);
        }
        let mut sum = Self::default();
        for (long_parts, coefficient) in coefficients {
            let [first, second] = long_parts.map(f64::from_bits);
            let coefficient = coefficient.total();
            if coefficient.sign().is_eq() {
                continue;
            }
            let has_long_number = first != 1.0 || second != 1.0;
            if has_long_number {
                sum.uncertain_size += (coefficient.to_f64() * first * second).abs();
            }
            sum.value += coefficient * Decimal::of(first) * Decimal::of(second);
        }
        sum
    }

    /// How the sum compares with zero. It counts as zero if the noise in its long numbers could
    /// make it so.
    pub fn sign(&self) -> Ordering {
        let is_noise = self.uncertain_size > 0.0
            && self.value.to_f64().abs() <= RELATIVE_NOISE * self.uncertain_size;
        if is_noise { Ordering::Equal } else { self.value.sign() }
    }

    /// The sum as a cost, rounded to the digits that are certain.
    pub fn to_cost(&self) -> Cost {
        if self.uncertain_size == 0.0 {
            return Cost::of_decimal(&self.value);
        }
        // Both limits are the exponent of the last digit to keep.
        let last_certain = Decimal::of(self.uncertain_size).magnitude() - RELIABLE_DIGITS;
        // Further decimals would not survive in a float, but a large integer is printed in full.
        let last_shown = (self.value.magnitude() - RELIABLE_DIGITS).min(0);
        Cost::of_decimal(&self.value.rounded_at(last_certain.max(last_shown), Rounding::Nearest))
    }
}

impl Cost {
    /// The sum of some of the user's own numbers. Short decimals add up exactly, so a huge one
    /// does not round the others away.
    pub(crate) fn sum_of_given(numbers: &[f64]) -> Self {
        Sum::of(|| numbers.iter().map(|&number| [1.0, number])).to_cost()
    }
}

/// A number written as `short × long`. A short number has the long part 1, and a long number has
/// its sign as the short part.
struct SplitNumber {
    short: ShortDecimal,
    long: f64,
}

impl SplitNumber {
    fn of(number: f64) -> Self {
        match ShortDecimal::of(number) {
            Some(short) => Self { short, long: 1.0 },
            None => {
                let sign = ShortDecimal { digits: number.signum() as i64, exponent: 0 };
                Self { short: sign, long: number.abs() }
            }
        }
    }
}

/// An exact sum of products of short numbers. It keeps a machine integer for each exponent, which
/// is many times faster than adding each term to a [`Decimal`].
#[derive(Default)]
struct ShortSum {
    digits_by_exponent: BTreeMap<i32, i128>,
    /// The products that would have overflowed their machine integer.
    overflow: Decimal,
}

impl ShortSum {
    /// Adds `first × second`.
    fn add(&mut self, first: ShortDecimal, second: ShortDecimal) {
        let exponent = first.exponent + second.exponent;
        let product = i128::from(first.digits) * i128::from(second.digits);
        let digits = self.digits_by_exponent.entry(exponent).or_default();
        match digits.checked_add(product) {
            Some(sum) => *digits = sum,
            None => self.overflow += Decimal::new(product, exponent),
        }
    }

    fn total(self) -> Decimal {
        let parts = self.digits_by_exponent.into_iter();
        parts.fold(self.overflow, |sum, (exponent, digits)| sum + Decimal::new(digits, exponent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sum(terms: &[Product]) -> Sum {
        Sum::of(|| terms.iter().copied())
    }

    #[test]
    fn huge_terms_do_not_hide_small_ones() {
        let huge = 1e30 / 3.0;
        let terms =
            [[huge, 0.1], [0.2, huge], [-huge, 0.3], [1e30, 2.0], [2e30, -1.0], [0.7, 1e-9]];
        assert_eq!(sum(&terms).to_cost().to_string(), "0.0000000007");
        assert_eq!(sum(&[[1e18, 1.0], [6.0, 3.0]]).to_cost().to_i64(), Some(10_i64.pow(18) + 18));
        let with_root = sum(&[[1e18, 1.0], [14.0, 2_f64.sqrt()]]);
        assert_eq!(with_root.to_cost().to_i64(), Some(10_i64.pow(18) + 20));
        assert_eq!(sum(&[[1e18, 1e18]; 500]).to_cost().to_f64(), 5e38);
    }

    #[test]
    fn only_the_noise_of_long_numbers_counts_as_zero() {
        let tie = Sum::exactly([[3.0, 2_f64.sqrt()], [-1.0, 18_f64.sqrt()]].into_iter());
        assert!(tie.value.sign().is_ne() && tie.sign().is_eq());
        assert!(Sum::exactly([[1e30, 1.0], [-1e30, 1.0], [1e-9, 1e-9]].into_iter()).sign().is_gt());
    }
}
