//! Rules for the values of numbers, whatever format they were read from.

mod exact_integers;
mod noise;
mod range;

pub use exact_integers::ExactIntegers;
pub use noise::{CompensatedSum, PrintedDecimal, RELIABLE_DIGITS, drop_digits, sum_without_noise};
pub(crate) use range::is_in_range;
pub use range::{MAGNITUDE_RANGE, NEGLIGIBLE_BESIDE, check_number, unless_negligible};
