//! Rules for the values of numbers, whatever format they were read from.

mod exact_integers;
mod noise;
mod range;

pub use exact_integers::ExactIntegers;
pub use noise::{CompensatedSum, PrintedDecimal, RELIABLE_DIGITS, drop_digits, sum_without_noise};
pub use range::{MAGNITUDE_RANGE, NEGLIGIBLE_BESIDE, check_number, unless_negligible};
pub(crate) use range::{drop_negligible, is_in_range, is_not_too_large};
