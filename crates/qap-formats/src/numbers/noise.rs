//! Removing the rounding noise of floating point from computed numbers.

/// The significant digits that survive a few floating-point operations.
pub const RELIABLE_DIGITS: i32 = 15;

/// The sum of finite terms, rounded to the digits that are reliable, so that 0.1 + 0.2 is 0.3.
///
/// Those are the first [`RELIABLE_DIGITS`] of the sum of the terms' absolute values, because terms
/// that cancel leave their noise behind. Halves are rounded away from zero.
pub fn sum_without_noise(terms: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = CompensatedSum::default();
    for term in terms {
        sum.add(term);
    }
    let total = PrintedDecimal::of(sum.total());
    let last_reliable = PrintedDecimal::of(sum.sum_abs()).magnitude() - RELIABLE_DIGITS;
    let exponent = total.exponent.max(last_reliable);
    let digits = drop_digits(total.digits.into(), exponent.abs_diff(total.exponent));
    format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
}

/// Divides an integer by `10^count`, and rounds to the nearest integer and away from zero at a tie.
pub fn drop_digits(digits: i128, count: u32) -> i128 {
    let unit = 10_i128.saturating_pow(count);
    (digits + digits.signum() * (unit / 2)) / unit
}

/// The shortest decimal that reads back as a given float, namely `digits × 10^exponent`.
#[derive(Debug, Clone, Copy)]
pub struct PrintedDecimal {
    /// The significant digits, of which there are at most 17, with the sign.
    pub digits: i64,
    /// The power of ten of the last digit.
    pub exponent: i32,
}

impl PrintedDecimal {
    /// The decimal as which a finite number is printed.
    pub fn of(value: f64) -> Self {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        Self {
            digits: mantissa.replace('.', "").parse().unwrap_or(0),
            exponent: exponent.parse().unwrap_or(0) - decimals,
        }
    }

    /// The `k` for which `10^(k−1) ≤ |self| < 10^k`, or 0 for zero.
    fn magnitude(self) -> i32 {
        self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1) + self.exponent
    }
}

/// Neumaier's compensated summation, whose error does not grow with the number of terms.
#[derive(Debug, Default)]
pub struct CompensatedSum {
    sum: f64,
    /// What the additions have rounded away.
    compensation: f64,
    sum_abs: f64,
}

impl CompensatedSum {
    /// Adds one term.
    #[inline]
    pub fn add(&mut self, term: f64) {
        let (large, small) =
            if self.sum.abs() >= term.abs() { (self.sum, term) } else { (term, self.sum) };
        self.sum = large + small;
        self.compensation += (large - self.sum) + small;
        self.sum_abs += term.abs();
    }

    /// The sum of the terms.
    pub fn total(&self) -> f64 {
        self.sum + self.compensation
    }

    /// The sum of the terms' absolute values.
    pub fn sum_abs(&self) -> f64 {
        self.sum_abs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_lose_their_noise() {
        assert_eq!(sum_without_noise([0.1, 0.2]), 0.3);
        assert_eq!(sum_without_noise([1000.1, -1000.0]), 0.1);
        assert_eq!(sum_without_noise([0.3, -0.1, -0.2]), 0.0);
        assert_eq!(sum_without_noise([-1.1 * 1.1]), -1.21);
        assert_eq!(sum_without_noise(vec![0.1; 100_000]), 10_000.0);
    }

    #[test]
    fn a_tie_is_rounded_away_from_zero() {
        assert_eq!([125, -125, 124, 4].map(|digits| drop_digits(digits, 1)), [13, -13, 12, 0]);
        assert_eq!(drop_digits(i64::MAX.into(), 300), 0);
    }
}
