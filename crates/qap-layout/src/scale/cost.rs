//! Costs as decimal numbers, free of floating-point noise.

use std::fmt;

use qap_core::qaplib::Number;
use qap_formats::internal::{PrintedDecimal, drop_digits, sum_without_noise};

use super::decimal::{Decimal, Rounding};

/// The significant digits that a cost holds. They leave an `i128` some room for rounding.
const MAX_DIGITS: i32 = 36;
/// The significant digits that are printed whatever the precision, so that a small cost is not 0.
const MIN_PRINTED_DIGITS: i32 = 4;

/// A cost in the user's own units.
///
/// It is exact where the input is made of short decimals, up to 36 digits, and otherwise has 15
/// significant digits. It prints as a plain decimal number. A precision, as in `{:.2}`, is the most
/// decimals to print, except that four significant digits always stay.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cost {
    /// The cost is `digits / 10^decimals`. Equal costs have equal fields, because `digits` has no
    /// trailing zeros, and zero has no decimals.
    digits: i128,
    decimals: i32,
}

impl Cost {
    /// The cost `digits / 10^decimals`.
    pub(crate) fn exact(mut digits: i128, mut decimals: i32) -> Self {
        while digits != 0 && digits % 10 == 0 {
            digits /= 10;
            decimals -= 1;
        }
        Self { digits, decimals: if digits == 0 { 0 } else { decimals } }
    }

    /// The cost nearest to a decimal of any length.
    pub(super) fn of_decimal(value: &Decimal) -> Self {
        let rounded = value.rounded_to_digits(MAX_DIGITS, Rounding::Nearest);
        let (digits, exponent) = rounded.parts().expect("36 digits fit 128 bits");
        Self::exact(digits, -exponent)
    }

    /// A computed float without the noise in its last digits, so that `0.1 × 3` is 0.3.
    pub(crate) fn without_noise(value: f64) -> Self {
        Self::from_f64(sum_without_noise([value]))
    }

    /// The shortest decimal that reads back as this finite number.
    pub(crate) fn from_f64(value: f64) -> Self {
        let PrintedDecimal { digits, exponent } = PrintedDecimal::of(value);
        Self::exact(digits.into(), -exponent)
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        format!("{}e{}", self.digits, -self.decimals).parse().unwrap_or(f64::NAN)
    }

    /// The cost as an integer, if it is one and fits.
    pub fn to_i64(self) -> Option<i64> {
        let power = 10_i128.checked_pow(u32::try_from(-self.decimals).ok()?)?;
        self.digits.checked_mul(power)?.try_into().ok()
    }

    /// The difference of two costs, computed as decimals.
    pub(crate) fn minus(self, other: Self) -> Self {
        let [own, other] = [self, other].map(|cost| Decimal::new(cost.digits, -cost.decimals));
        Self::of_decimal(&(own - other))
    }

    /// The largest integer that is at most the cost times `10^decimals`, within the range of `i64`.
    pub(crate) fn floor_at(self, decimals: i32) -> i64 {
        let power = 10_i128.saturating_pow(decimals.abs_diff(self.decimals));
        let scaled = if decimals >= self.decimals {
            self.digits.saturating_mul(power)
        } else {
            self.digits.div_euclid(power)
        };
        scaled.clamp((-i64::MAX).into(), i64::MAX.into()) as i64
    }

    /// The `k` for which `10^(k−1) ≤ |cost| < 10^k`, or 0 for a cost of zero.
    fn magnitude(self) -> i32 {
        self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1) - self.decimals
    }

    /// Rounds to at most this many decimals, and away from zero at a tie.
    fn rounded(self, decimals: i32) -> Self {
        let Ok(dropped) = u32::try_from(self.decimals - decimals) else { return self };
        Self::exact(drop_digits(self.digits, dropped), decimals)
    }
}

/// The exact decimal value of `first + second × times`, without the noise of floating point.
pub fn cost_of_sum(first: Number, second: Number, times: i64) -> Cost {
    let product = Decimal::of_number(second) * Decimal::new(times, 0);
    Cost::of_decimal(&(Decimal::of_number(first) + product))
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { digits, decimals } = match formatter.precision() {
            Some(precision) => {
                self.rounded((precision as i32).max(MIN_PRINTED_DIGITS - self.magnitude()))
            }
            None => *self,
        };
        let size = digits.unsigned_abs();
        let places = decimals.unsigned_abs() as usize;
        let text = if decimals <= 0 {
            format!("{size}{}", "0".repeat(places))
        } else {
            let padded = format!("{size:0width$}", width = places + 1);
            let (integer, fraction) = padded.split_at(padded.len() - places);
            format!("{integer}.{fraction}")
        };
        formatter.pad_integral(digits >= 0, "", &text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_computed_cost_has_fifteen_digits() {
        assert_eq!(Cost::without_noise(0.1 * 3.0).to_string(), "0.3");
        assert_eq!(Cost::without_noise(2.0_f64.sqrt()).to_string(), "1.4142135623731");
        assert_eq!(Cost::without_noise(2e20 / 3.0).to_string(), "66666666666666700000");
    }

    #[test]
    fn a_precision_keeps_small_costs_visible() {
        assert_eq!(format!("{:.2}", Cost::exact(-1_234_567, 3)), "-1234.57");
        assert_eq!(format!("{:.2}", Cost::exact(1_234_567, 10)), "0.0001235");
        assert_eq!(format!("{:>6.2}", Cost::exact(12, -2)), "  1200");
    }
}
