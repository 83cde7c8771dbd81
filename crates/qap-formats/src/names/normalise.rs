//! Reducing the spellings of a name to one form, by which they are compared.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Below this magnitude, an `f64` holds every integer exactly.
const EXACT_INTEGER_LIMIT: f64 = 1e15;

/// The text on one line, with single spaces, composed accents and no invisible characters.
#[inline]
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        Cow::Borrowed(text)
    } else {
        tidy_spaces_and_unicode(text)
    }
}

fn tidy_spaces_and_unicode(text: &str) -> Cow<'_, str> {
    let trimmed = text.trim_matches(' ');
    let is_plain = |byte: u8| byte.is_ascii_graphic() || byte == b' ';
    if trimmed.bytes().all(is_plain) && !trimmed.contains("  ") {
        return Cow::Borrowed(trimmed);
    }
    let visible: String = text.nfc().filter(|&character| !is_invisible(character)).collect();
    Cow::Owned(visible.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// Whether a character is a control code, a soft hyphen, a zero-width space, a mark of writing
/// direction, a byte-order mark or a non-character. Copying and pasting leaves these in cells.
fn is_invisible(character: char) -> bool {
    (character.is_control() && !character.is_whitespace())
        || matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// The form that all spellings of a name share: its [`cased_key`] in lower case.
pub(crate) fn key(name: &str) -> Cow<'_, str> {
    // Most names in a large file are their own keys, and need no allocation.
    let is_unchanged =
        |byte: u8| byte.is_ascii_graphic() && !byte.is_ascii_uppercase() && byte != b'.';
    if name.bytes().all(is_unchanged) {
        return Cow::Borrowed(name);
    }
    Cow::Owned(cased_key(name).to_lowercase())
}

/// The [tidied](tidy) name, with full-width characters in their ASCII form and `4.0` as `4`.
pub(super) fn cased_key(name: &str) -> String {
    let to_ascii_width = |character: char| match character {
        '！'..='～' => character.nfkc().next().unwrap_or(character),
        _ => character,
    };
    let name = tidy(name);
    let name = if name.is_ascii() {
        name.into_owned()
    } else {
        name.chars().map(to_ascii_width).collect()
    };
    float_as_integer(&name).unwrap_or(name)
}

/// The plain form of an integer that a program has written as a float, such as `4.0` or `1.2e+01`.
///
/// Returns `None` for texts that may mean something else: `1.000` may be a thousand, `2E1` may be
/// a room, and the leading zero of `01.0` suggests a code.
pub(super) fn float_as_integer(name: &str) -> Option<String> {
    let (integer_part, fraction) = name.split_once('.')?;
    let has_signed_exponent = fraction.contains(['+', '-']);
    let may_be_thousands = fraction.len() == 3;
    let is_float = has_signed_exponent || (fraction.starts_with('0') && !may_be_thousands);
    let has_leading_zero = integer_part.len() > 1 && integer_part.starts_with('0');
    if !is_float || has_leading_zero {
        return None;
    }
    let value: f64 = name.parse().ok()?;
    let is_integer = value.fract() == 0.0 && value.abs() < EXACT_INTEGER_LIMIT;
    is_integer.then(|| (value as i64).to_string())
}
