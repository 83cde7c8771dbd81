//! What one cell of a table holds: a text, and the numbers that the text may stand for.
//!
//! The readers guess the structure of a table from the tests that [`Cell`] offers. Every cell is of
//! one of four kinds: blank, a number, a word (any other text), or unusable (such as `#DIV/0!`).

mod closeness;
mod column;
mod list;
mod readings;

pub use closeness::Closeness;
pub use column::{Column, Value};
pub(crate) use list::CellList;
use readings::CURRENCIES;
pub use readings::DecimalMark;
pub(crate) use readings::Readings;

/// The text of a cell, and what kind of value it holds. It borrows its text from a [`CellList`].
#[derive(Debug, Clone, Copy, Default)]
pub struct Cell<'a> {
    /// The text, tidied unless a program gave it.
    pub text: &'a str,
    pub(crate) kind: Kind,
}

/// What a cell holds. It is found once, so that the readers' many tests need not parse the text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Nothing, or a dash.
    #[default]
    Blank,
    /// Any text that is not a number.
    Word,
    /// Digits alone, which are the same number under both decimal marks.
    Digits,
    /// A number that a workbook or a program has stored as one, so that it has no decimal mark.
    Typed,
    /// Digits with a point that can only be a decimal point, such as `12.5`.
    PointDecimal,
    /// Any other number, such as `1.234` or `$ 5`.
    Formatted,
    /// A cell of a workbook that causes an error if it is read as a name or as a number. It does no
    /// harm in a row or column that is left out.
    #[cfg_attr(not(feature = "xlsx"), allow(dead_code))]
    Unusable(Unusable),
}

/// Why a cell of a workbook has no usable value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "xlsx"), allow(dead_code))]
pub(crate) enum Unusable {
    UncomputedFormula,
    MergedNumber,
    SpreadsheetError,
    Date,
}

impl Kind {
    /// The kind of a tidied text in a file.
    #[inline]
    pub fn of_text(text: &str) -> Self {
        if let Some(kind) = readings::kind_of_plain_number(text) {
            kind
        } else if Readings::of(text) != Readings::default() {
            Self::Formatted
        } else {
            Self::of_name(text)
        }
    }

    /// The kind of a text that is never read as a number. Accounting formats write a dash as `$ -`.
    pub fn of_name(text: &str) -> Self {
        let is_dash = |character: char| matches!(character, '-' | '–' | '—' | '−');
        let bare = text.trim_matches(CURRENCIES).trim();
        let is_blank = text.is_empty() || (!bare.is_empty() && bare.chars().all(is_dash));
        if is_blank { Self::Blank } else { Self::Word }
    }
}

impl<'a> Cell<'a> {
    /// The cell for a text of a file that needs no tidying.
    pub(crate) fn of(text: &'a str) -> Self {
        Self { text, kind: Kind::of_text(text) }
    }

    /// The value of the cell under each decimal mark.
    #[inline(always)]
    pub(crate) fn readings(self) -> Readings {
        match self.kind {
            Kind::Digits => Readings::certain(readings::value_of_digits(self.text)),
            Kind::Typed => self.text.parse().map(Readings::certain).unwrap_or_default(),
            Kind::PointDecimal => Readings { point: self.text.parse().ok(), comma: None },
            Kind::Formatted => Readings::of(self.text),
            Kind::Blank | Kind::Word | Kind::Unusable(_) => Readings::default(),
        }
    }

    /// Why the cell is unusable, worded to follow its text in a message.
    pub(crate) fn fault(self) -> Option<&'static str> {
        let Kind::Unusable(cause) = self.kind else { return None };
        Some(match cause {
            Unusable::UncomputedFormula => {
                "has no stored value; recalculate the workbook in a spreadsheet program, and save \
                 it"
            }
            Unusable::MergedNumber => {
                "is merged over several cells; unmerge them, and give each its own value"
            }
            Unusable::SpreadsheetError => "is a spreadsheet error; correct it",
            Unusable::Date => "is not a number or a name; format the cell as one",
        })
    }

    /// Whether the cell has no text.
    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    /// Whether the cell is empty or a dash.
    pub fn is_blank(self) -> bool {
        self.kind == Kind::Blank
    }

    pub(crate) fn is_blank_or_zero(self) -> bool {
        self.is_blank() || self.provisional_value() == Some(0.0)
    }

    /// Whether the cell is crossed out, as a diagonal often is.
    pub(crate) fn is_cross(self) -> bool {
        matches!(self.text, "x" | "X" | "×" | "*" | "\\" | "/")
    }

    /// Whether the cell is part of a line drawn under a header, such as `-----+-----`.
    pub(crate) fn is_horizontal_rule(self) -> bool {
        self.text.chars().all(|character| matches!(character, '-' | ':' | '+'))
            && self.text.contains("---")
    }

    /// Whether the cell is a spreadsheet error, a date, a merged number, or a formula without a
    /// stored value.
    pub(crate) fn is_unusable(self) -> bool {
        self.fault().is_some()
    }

    /// Whether the cell is a closeness rating, such as `A` or `E (3)`.
    pub(crate) fn is_rating(self) -> bool {
        closeness::rating_index(self.text).is_some()
    }

    /// Whether any of the cell's words, in brackets or not, starts or ends with one of the `stems`.
    /// For example, `Costs` mentions `cost`, and the compound `Stückkosten` mentions `kosten`.
    pub(crate) fn mentions(self, stems: &[&str]) -> bool {
        let text = self.text.to_lowercase();
        let mut words = text.split(|character: char| !character.is_alphabetic());
        words.any(|word| stems.iter().any(|stem| word.starts_with(stem) || word.ends_with(stem)))
    }

    pub(crate) fn is_integer(self) -> bool {
        self.kind == Kind::Digits
            || self.provisional_value().is_some_and(|value| value.fract() == 0.0)
    }

    /// Whether the cell is a number under at least one decimal mark.
    pub(crate) fn is_number(self) -> bool {
        matches!(self.kind, Kind::Digits | Kind::Typed | Kind::PointDecimal | Kind::Formatted)
    }

    /// Whether the cell holds a text that is not a number, a dash or a spreadsheet error.
    pub fn is_word(self) -> bool {
        self.kind == Kind::Word
    }

    /// The number, for use before the table's decimal mark is known. A decimal point is preferred.
    pub(crate) fn provisional_value(self) -> Option<f64> {
        let readings = self.readings();
        readings.point.or(readings.comma)
    }

    /// The cell's words in lower case, up to the first bracket. `Floor_area (m²)` gives `floor` and
    /// `area`.
    pub fn words(self) -> Vec<String> {
        self.raw_words().map(str::to_lowercase).collect()
    }

    /// The cell's [words](Self::words) as they are written.
    pub(crate) fn raw_words(self) -> impl Iterator<Item = &'a str> {
        let label = self.text.split(['(', '[', '（']).next().unwrap_or_default();
        label.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
    }

    /// Whether the cell's first word is one of the `words`, as `From dept.` starts with `from`.
    pub(crate) fn is_heading(self, words: &[&str]) -> bool {
        self.words().first().is_some_and(|first| words.contains(&first.as_str()))
    }
}
