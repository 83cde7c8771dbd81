//! Parsing numbers as people and spreadsheets write them.
//!
//! One cell cannot show whether `1,234` is above a thousand or below two. So each text is parsed
//! under both decimal marks, and the table chooses between them once it has seen all its numbers.

use unicode_normalization::UnicodeNormalization;

use super::Kind;

/// An integer of at most this many digits always fits 64 bits.
const MAX_PLAIN_DIGITS: usize = 18;

/// The character between a number's integer part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

pub(super) const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// The value of a text under each decimal mark, or `None` where the text is not a number.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Readings {
    pub point: Option<f64>,
    pub comma: Option<f64>,
}

impl Readings {
    /// The readings of a number that does not depend on the decimal mark.
    pub fn certain(value: f64) -> Self {
        Self { point: Some(value), comma: Some(value) }
    }

    /// Parses a text, which may have a currency sign or end in `%`.
    pub fn of(text: &str) -> Self {
        // A name such as `Room 12` is ruled out here, before anything is allocated.
        let is_letter = |byte: u8| byte.is_ascii_alphabetic() && !byte.eq_ignore_ascii_case(&b'e');
        if text.bytes().any(is_letter) || !text.chars().any(char::is_numeric) {
            return Self::default();
        }
        if let Ok(integer) = text.parse::<i64>() {
            return Self::certain(integer as f64);
        }
        if let Some(readings) = Self::of_point_decimal(text) {
            return readings;
        }
        let plain: String = text.chars().filter_map(plain_character).collect();
        let plain = plain.trim().replacen("- ", "-", 1);
        let percentage = plain.strip_suffix('%');
        let number = percentage.map_or(&*plain, str::trim);
        let divisor = if percentage.is_some() { 100.0 } else { 1.0 };
        let read = |mark, separator| parse(number, mark, separator).map(|value| value / divisor);
        Self { point: read('.', ','), comma: read(',', '.') }
    }

    /// The readings of digits with one point, such as `1.234`. Under a decimal comma, that point
    /// may separate thousands.
    fn of_point_decimal(text: &str) -> Option<Self> {
        let (whole, fraction) = split_at_point(text)?;
        let thousands = is_valid_grouping(&[whole, fraction])
            .then(|| 1000.0 * value_of_digits(whole) + value_of_digits(fraction));
        Some(Self { point: text.parse().ok(), comma: thousands })
    }

    /// The value under one decimal mark.
    pub fn with(self, mark: DecimalMark) -> Option<f64> {
        match mark {
            DecimalMark::Point => self.point,
            DecimalMark::Comma => self.comma,
        }
    }
}

/// The kind of a text that is digits alone, or digits with a point that cannot separate thousands.
/// Nearly all cells of a large table are such, and they are recognised without parsing them.
#[inline(always)]
pub(super) fn kind_of_plain_number(text: &str) -> Option<Kind> {
    if is_digits(text) {
        return (text.len() <= MAX_PLAIN_DIGITS).then_some(Kind::Digits);
    }
    let (whole, fraction) = split_at_point(text)?;
    let may_be_thousands = is_valid_grouping(&[whole, fraction]);
    Some(if may_be_thousands { Kind::Formatted } else { Kind::PointDecimal })
}

/// The value of at most [`MAX_PLAIN_DIGITS`] digits.
#[inline]
pub(super) fn value_of_digits(digits: &str) -> f64 {
    digits.bytes().fold(0, |value, digit| 10 * value + i64::from(digit - b'0')) as f64
}

#[inline]
fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits before and after the point, if a text is nothing else.
fn split_at_point(text: &str) -> Option<(&str, &str)> {
    let point = text.bytes().position(|byte| !byte.is_ascii_digit()).filter(|&point| point > 0)?;
    let fraction = text[point..].strip_prefix('.')?;
    is_digits(fraction).then_some((&text[..point], fraction))
}

/// Drops currency signs, and replaces typographic and full-width characters.
fn plain_character(character: char) -> Option<char> {
    match character {
        _ if CURRENCIES.contains(&character) => None,
        '−' | '–' => Some('-'),
        '’' => Some('\''),
        '！'..='～' => character.nfkc().next(),
        _ => Some(character),
    }
}

/// Parses a number with the decimal `mark`. The digits before the mark may be grouped by the
/// thousands `separator`, by spaces or by apostrophes.
fn parse(text: &str, mark: char, separator: char) -> Option<f64> {
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    let integer_length = unsigned.find([mark, 'e', 'E']).unwrap_or(unsigned.len());
    let (integer_part, rest) = unsigned.split_at(integer_length);
    let groups: Vec<&str> = integer_part.split([separator, ' ', '\'']).collect();
    let digits = groups.concat();
    let are_digits = digits.bytes().all(|byte| byte.is_ascii_digit());
    if !is_valid_grouping(&groups) || !are_digits || rest.contains(separator) {
        return None;
    }
    format!("{sign}{digits}{}", rest.replace(mark, ".")).parse().ok()
}

/// Whether digits are not grouped at all, or are grouped as in `1,234,567` or the Indian
/// `12,34,567`. This is what shows that the comma in `12,5` or `0,001` is a decimal mark.
fn is_valid_grouping(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    let middle_has_length = |length: usize| middle.iter().all(|group| group.len() == length);
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && (middle_has_length(2) || middle_has_length(3))
        && last.len() == 3
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cell::Cell;

    #[test]
    fn each_mark_gives_its_own_reading() {
        for (text, point, comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("1.234", Some(1.234), Some(1234.0)),
            ("0.001", Some(0.001), None),
            ("12.50", Some(12.5), None),
            ("007", Some(7.0), Some(7.0)),
            (
                "12345678901234567890",
                Some(1.234_567_890_123_456_8e19),
                Some(1.234_567_890_123_456_8e19),
            ),
            ("0,001", None, Some(0.001)),
            ("1234.567", Some(1234.567), None),
            ("1,000,000", Some(1e6), None),
            ("1.234,5", None, Some(1234.5)),
            ("1 234,5", None, Some(1234.5)),
            ("1’234.5", Some(1234.5), None),
            ("12,34,567", Some(1_234_567.0), None),
            ("−1,5E+03", None, Some(-1500.0)),
            ("-$.5", Some(-0.5), None),
            ("２５ %", Some(0.25), Some(0.25)),
            ("1 2", None, None),
            ("1.2.3", None, None),
            ("2²", None, None),
            ("12 kg", None, None),
            ("NaN", None, None),
        ] {
            assert_eq!(Cell::of(text).readings(), Readings { point, comma }, "{text}");
        }
    }
}
