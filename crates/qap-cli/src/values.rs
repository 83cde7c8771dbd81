//! The values of options. Each error is the end of clap's "invalid value" message.

use qap_core::qaplib::Number;

/// A whole number, which may be written as `1e6` or `1_000_000`.
pub fn count(text: &str) -> Result<u64, String> {
    let digits = text.replace('_', "");
    let is_count = |value: &f64| value.fract() == 0.0 && (0.0..u64::MAX as f64).contains(value);
    let scientific = || digits.parse().ok().filter(is_count).map(|value| value as u64);
    let advice = "give a whole number from 0 to 1e19, such as 5000 or 2e6";
    digits.parse().ok().or_else(scientific).ok_or_else(|| advice.to_owned())
}

/// A cost that is good enough.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    BestKnown,
    Cost(Number),
}

pub fn target(text: &str) -> Result<Target, String> {
    match (text, text.parse::<i64>(), text.parse::<f64>()) {
        ("best-known", ..) => Ok(Target::BestKnown),
        (_, Ok(cost), _) => Ok(Target::Cost(Number::Integer(cost))),
        (.., Ok(cost)) if cost.is_finite() => Ok(Target::Cost(Number::Decimal(cost))),
        _ => Err("give a cost, or `best-known`".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_whole() {
        let counts = ["0", "2.5e6", "1_000", "9007199254740993"].map(|text| count(text).unwrap());
        assert_eq!(counts, [0, 2_500_000, 1000, 9_007_199_254_740_993]);
        for wrong in ["", "-1", "1.5", "1e20", "nan", "1,000"] {
            assert!(count(wrong).is_err(), "{wrong}");
        }
    }
}
