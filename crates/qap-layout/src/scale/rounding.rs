//! How many decimal places a float has, and how it is rounded to an integer.

/// The most significant digits that a short decimal has. A float holds about 16, so with a higher
/// limit the results of computations would often pass for short decimals by chance.
pub(super) const SHORT_DIGITS: i32 = 13;

/// 10²² is the largest power of ten that a float holds exactly.
pub(super) const MAX_EXACT_POWER_OF_TEN: i32 = 22;

/// Scaled entries stay below this, which is about 2⁵⁰. Beyond it, the rounding error of multiplying
/// a float by its factor might lead to the wrong integer, so further digits would mean nothing.
pub(super) const MAX_SCALED_ENTRY: f64 = 1e15;

/// The largest absolute value, or 0 if there are no values.
pub(super) fn max_abs(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// The fewest decimal places that write every value exactly.
///
/// Returns `None` if some value is not a short decimal, or if shifting the values by that many
/// places would take one past [`MAX_SCALED_ENTRY`].
pub(crate) fn decimal_places(values: &[f64]) -> Option<i32> {
    let mut places = 0;
    for &value in values {
        // The cast is a quick test for the usual case, and `fract` covers integers beyond `i64`.
        let is_integer = value == value as i64 as f64 || value.fract() == 0.0;
        if !is_integer {
            places = places.max(decimal_places_of(value.abs())?);
        }
    }
    (places == 0 || max_abs(values) * power_of_ten(places) < MAX_SCALED_ENTRY).then_some(places)
}

/// The decimal places of one positive number, if it is a short decimal.
fn decimal_places_of(value: f64) -> Option<i32> {
    const DIGITS_LIMIT: f64 = 10_i64.pow(SHORT_DIGITS as u32) as f64;
    for places in 0..=MAX_EXACT_POWER_OF_TEN {
        let digits = value * power_of_ten(places);
        if digits >= DIGITS_LIMIT {
            break;
        }
        if is_nearly_integer(digits) {
            return Some(places);
        }
    }
    None
}

/// `10^exponent`. Unlike `powi`, this gives the same bits on every platform.
pub(crate) fn power_of_ten(exponent: i32) -> f64 {
    let power = (0..exponent.abs()).fold(1.0, |power, _| power * 10.0);
    if exponent < 0 { 1.0 / power } else { power }
}

/// Whether a value is an integer but for a few rounding errors. The tolerance lets the result of a
/// spreadsheet's formula, such as 0.30000000000000004, count as the short decimal that was meant.
pub(super) fn is_nearly_integer(value: f64) -> bool {
    (value - value.round()).abs() <= 3.0 * f64::EPSILON * value.abs()
}

/// The integer that stands for `value × factor`.
///
/// It is the nearest integer, except that a square root `k·√r` becomes `k·round(√r × factor)`. So
/// √8 becomes exactly twice what √2 becomes. On a Euclidean grid, assignments that tie on their
/// heavy flows then still tie after rounding, and the light flows decide between them.
pub(super) fn round_scaled(value: f64, factor: f64) -> f64 {
    // The rule multiplies the rounding error by k, so it is used only if there are digits to spare.
    const MIN_FACTOR: f64 = 1e6;
    const MAX_MULTIPLE: u32 = 16;
    // Only the roots of integers below this are recognised.
    const SQUARE_LIMIT: f64 = 1e6;

    // Most tables hold small integers, and rounding is a slow call on many processors.
    if factor == 1.0 && value == f64::from(value as i32) {
        return value;
    }
    let square = value * value;
    let is_root = factor >= MIN_FACTOR
        && value.fract() != 0.0
        && square < SQUARE_LIMIT
        && is_nearly_integer(square);
    let divides = |multiple: &u32| (square.round() as u32).is_multiple_of(multiple * multiple);
    if is_root && let Some(multiple) = (2..=MAX_MULTIPLE).rev().find(divides) {
        let multiple = f64::from(multiple);
        let root = (square.round() / (multiple * multiple)).sqrt().copysign(value);
        return multiple * (root * factor).round();
    }
    (value * factor).round()
}
