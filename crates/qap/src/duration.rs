//! Times as people write and read them.

use std::time::Duration;

/// Seconds, or a time with units.
///
/// # Errors
/// Advice, if it is neither or is not above zero.
pub fn parse(text: &str) -> Result<Duration, String> {
    let duration = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        // To humantime a capital M is a month.
        Err(_) => humantime::parse_duration(&text.to_lowercase()).ok(),
    };
    let advice = "give a time above zero, such as 2.5 (seconds), 500ms, 90s, 10m or 1h30m";
    duration.filter(|duration| !duration.is_zero()).ok_or_else(|| advice.to_owned())
}

/// The length of a unit such as `ms` or `h`, if the word is one.
pub fn unit(word: &str) -> Option<Duration> {
    parse(&format!("1{word}")).ok().filter(|_| word.starts_with(char::is_alphabetic))
}

/// A time in its two largest units, rounded up so that a bound stays one.
pub fn show(seconds: f64) -> String {
    let whole = seconds.ceil() as u64;
    match whole {
        0..60 => format!("{} s", (seconds * 1e3).round() / 1e3),
        60..3_600 => format!("{} min {} s", whole / 60, whole % 60),
        360_000.. => format!("{} days", whole.div_ceil(86_400)),
        _ => format!("{} h {} min", whole.div_ceil(60) / 60, whole.div_ceil(60) % 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_seconds_or_have_units() {
        let times = ["2.5", "1e-3", "500ms", "1.5s", "10m", "10M", "1h30m"];
        let milliseconds = times.map(|text| parse(text).unwrap().as_millis());
        assert_eq!(milliseconds, [2500, 1, 500, 1500, 600_000, 600_000, 5_400_000]);
        for wrong in ["", "0", "0s", "-1", "nan", "inf", "1e300", "2,5", "soon"] {
            assert!(parse(wrong).is_err(), "{wrong}");
        }
        assert_eq!(["min", "", "n"].map(unit), [Some(Duration::from_secs(60)), None, None]);
    }
}
