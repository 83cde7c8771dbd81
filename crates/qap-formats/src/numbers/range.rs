//! The range of magnitudes that a number may have.

use crate::Error;
use crate::edge::Edge;

/// The magnitudes that a number other than 0 may have, so that no product overflows or underflows.
pub const MAGNITUDE_RANGE: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

/// The least magnitude beside which a number below [`MAGNITUDE_RANGE`] is negligible. It is 10²⁰
/// times the lower end of that range, and an `f64` has only about 16 digits.
pub const NEGLIGIBLE_BESIDE: f64 = 1e-40;

/// Whether a number is 0 or has a magnitude within [`MAGNITUDE_RANGE`]. NaN and infinity are not in
/// range.
#[inline]
pub(crate) fn is_in_range(value: f64) -> bool {
    value == 0.0 || MAGNITUDE_RANGE.contains(&value.abs())
}

/// Whether a number is within [`MAGNITUDE_RANGE`] or below it. NaN and infinity are not.
#[inline]
pub(crate) fn is_not_too_large(value: f64) -> bool {
    value.abs() <= *MAGNITUDE_RANGE.end()
}

/// Sets to 0 the weights that are [negligible](unless_negligible) beside the largest.
///
/// # Errors
/// The index of a weight that is too small and is not negligible, because all others are tiny too.
pub(crate) fn drop_negligible(edges: &mut [Edge]) -> Result<(), usize> {
    let Some(first_tiny) = edges.iter().position(|edge| !is_in_range(edge.weight)) else {
        return Ok(());
    };
    let largest = edges.iter().map(|edge| edge.weight.abs()).fold(0.0, f64::max);
    for edge in &mut *edges {
        edge.weight = unless_negligible(edge.weight, largest);
    }
    if edges[first_tiny].weight == 0.0 { Ok(()) } else { Err(first_tiny) }
}

/// Refuses NaN, infinity and extreme magnitudes. `place` tells the message where the number is.
pub fn check_number(value: f64, place: impl Fn() -> String) -> Result<(), Error> {
    if is_in_range(value) {
        return Ok(());
    }
    let place = place();
    let least = MAGNITUDE_RANGE.start();
    let most = MAGNITUDE_RANGE.end();
    Err(Error::Problem(format!(
        "{value:e} stands {place}, but a number must be 0, or from {least:e} to {most:e} in size"
    )))
}

/// Returns 0 for a `number` that is below [`MAGNITUDE_RANGE`] and negligible beside the `largest`
/// of its table, and any other number unchanged. Programs often compute such values, as in
/// `exp(-500)`.
pub fn unless_negligible(number: f64, largest: f64) -> f64 {
    if number.abs() < *MAGNITUDE_RANGE.start() && largest >= NEGLIGIBLE_BESIDE {
        0.0
    } else {
        number
    }
}
