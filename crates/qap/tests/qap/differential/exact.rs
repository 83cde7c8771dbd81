//! The arithmetic of the reference.

use num_bigint::BigInt;
use qap::Number;

/// The reference counts in units of 10⁻⁴⁰, and its costs in units of 10⁻⁸⁰.
pub const DECIMALS: i32 = 40;

/// The decimal that a float prints as, in units of `10^-decimals`.
pub fn exact(value: f64, decimals: i32) -> BigInt {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap();
    let fraction = mantissa.split_once('.').map_or(0, |(_, digits)| digits.len() as i32);
    let shift = decimals + exponent.parse::<i32>().unwrap() - fraction;
    mantissa.replace('.', "").parse::<BigInt>().unwrap()
        * BigInt::from(10).pow(shift.try_into().unwrap())
}

pub fn exact_cost(number: Number) -> BigInt {
    match number {
        Number::Integer(whole) => whole * BigInt::from(10).pow(2 * DECIMALS as u32),
        Number::Decimal(value) => exact(value, 2 * DECIMALS),
    }
}

pub fn size(value: &BigInt) -> BigInt {
    value.magnitude().clone().into()
}
