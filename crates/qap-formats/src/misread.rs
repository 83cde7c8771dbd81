//! General tests of what was read, for signs that it was misread.
//!
//! A reader can only tell whether a file fits its rules. These tests ask whether the result makes
//! sense, whatever the format was. The caller warns or refuses, and names the setting that settles
//! the doubt. A user who has given that setting is not asked again.

use crate::names::Names;

/// The fewest values that can be taken for times, or for row numbers. Fewer may be so by chance.
const MIN_TIMES: usize = 4;
const MIN_ROW_NUMBERS: usize = 6;

/// The Unix times, in seconds, of the years 1990 to 2040.
const UNIX_SECONDS: std::ops::Range<f64> = 6.3e8..2.2e9;

/// No number below this looks like a time. It is the first date of 1900.
pub(crate) const LEAST_TIME: f64 = 19_000_101.0;

/// The units of a Unix time: seconds, milliseconds, microseconds and nanoseconds.
const TICKS_PER_SECOND: [f64; 4] = [1.0, 1e3, 1e6, 1e9];

/// The times of one log span at most twenty years, in seconds.
const MAX_SPAN_OF_TIMES: f64 = 20.0 * 365.25 * 86_400.0;

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// A name that looks like a piece of a program's notation.
pub(crate) struct OddName<'a> {
    pub name: &'a str,
    /// Whether it opens a bracket that another name closes, as when `(0, 1)` was split at its
    /// comma. No real names are like that.
    pub is_split: bool,
}

/// The first name that holds braces, markup, or a bracket or a quote without its partner.
///
/// A name without letters and digits is never odd, since it may be a key of a keyboard.
pub(crate) fn odd_name(names: &Names) -> Option<OddName<'_>> {
    let has_notation =
        |name: &&str| name.contains(['(', ')', '[', ']', '{', '}', '"', '<', '\u{fffd}']);
    let mut suspects = Vec::from_iter(names.all().iter().map(String::as_str).filter(has_notation));
    suspects.retain(|name| name.contains(char::is_alphanumeric));

    let leaves_open =
        |name: &str, (open, close): (char, char)| name.rfind(open) > name.rfind(close);
    let closes_first = |name: &str, (open, close): (char, char)| {
        name.find(close).is_some_and(|at| name.find(open).is_none_or(|opened| opened > at))
    };
    for pair in BRACKETS {
        if let Some(name) = suspects.iter().find(|name| leaves_open(name, pair)) {
            let is_split = suspects.iter().any(|other| closes_first(other, pair));
            return Some(OddName { name, is_split });
        }
    }
    // A quote after a digit means inches.
    let has_lone_quote = |name: &str| match name.split_once('"') {
        Some((before, after)) => !after.contains('"') && !before.ends_with(char::is_numeric),
        None => false,
    };
    let is_odd = |name: &&str| {
        name.contains(['{', '}', '\u{fffd}']) || name.contains("</") || has_lone_quote(name)
    };
    suspects.into_iter().find(is_odd).map(|name| OddName { name, is_split: false })
}

/// Whether numbers look like points in time: Unix times in some unit, or dates such as `20250131`.
///
/// Counts of bytes can be as large as Unix times. But they are round numbers, or differ
/// severalfold.
pub(crate) fn look_like_times(values: impl Iterator<Item = f64> + Clone) -> bool {
    let Some(first) = values.clone().next() else { return false };
    let are_unix_times = |ticks: f64| {
        let is_near = |value: f64| {
            UNIX_SECONDS.contains(&(value / ticks))
                && (value - first).abs() <= MAX_SPAN_OF_TIMES * ticks
        };
        let are_multiples_of = |unit: f64| values.clone().all(|value| value % unit == 0.0);
        values.clone().all(is_near)
            && !are_multiples_of(1e5 * ticks)
            && !are_multiples_of(1024.0 * ticks)
    };
    (values.clone().all(is_date) || TICKS_PER_SECOND.into_iter().any(are_unix_times))
        && values.clone().nth(MIN_TIMES - 1).is_some()
        && values.clone().any(|value| value != first)
}

/// Whether a number is a date in the form `YYYYMMDD`.
fn is_date(value: f64) -> bool {
    let digits = value as u64;
    value.fract() == 0.0
        && is_year((digits / 10_000) as f64)
        && (1..=12).contains(&(digits / 100 % 100))
        && (1..=31).contains(&(digits % 100))
}

pub(crate) fn is_year(value: f64) -> bool {
    (1900.0..=2100.0).contains(&value)
}

/// Whether numbers count up by 1, as row numbers and serial numbers do.
pub(crate) fn look_like_row_numbers(values: impl Iterator<Item = f64> + Clone) -> bool {
    let mut steps = values.clone().zip(values.clone().skip(1));
    steps.all(|(value, next)| next == value + 1.0) && values.count() >= MIN_ROW_NUMBERS
}
