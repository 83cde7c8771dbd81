//! Deciding whether the comma in `1,234` separates thousands or starts a fraction.

use super::{Place, Table};
use crate::Error;
use crate::cell::{DecimalMark, Kind, Readings};
use crate::source::Hint;

/// What some cells show about their decimal mark. Each place is the first cell of its kind.
#[derive(Default)]
struct Evidence {
    /// A number that needs a decimal point, such as `12.5`.
    needs_point: Option<Place>,
    /// A number that needs a decimal comma, such as `12,5`.
    needs_comma: Option<Place>,
    /// A number whose value depends on the mark, such as `1.234`.
    ambiguous: Option<Place>,
    /// An ambiguous number that ends in a zero, such as `1.200`.
    ambiguous_with_final_zero: Option<Place>,
    /// Whether some number other than 0 is the same under both marks, such as `35`.
    has_plain_number: bool,
}

impl Evidence {
    fn gather(table: &Table<'_>, places: impl Iterator<Item = Place>) -> Self {
        let mut evidence = Self::default();
        places.for_each(|place| {
            let cell = table.cell(place);
            // Parsing is skipped for the cells that could show nothing new.
            let is_known = match cell.kind {
                Kind::Digits | Kind::Typed => evidence.has_plain_number,
                Kind::PointDecimal => evidence.needs_point.is_some(),
                _ => false,
            };
            if is_known {
                return;
            }
            match cell.readings() {
                Readings { point: Some(_), comma: None } => {
                    evidence.needs_point.get_or_insert(place);
                }
                Readings { point: None, comma: Some(_) } => {
                    evidence.needs_comma.get_or_insert(place);
                }
                Readings { point, comma } if point != comma => {
                    evidence.ambiguous.get_or_insert(place);
                    if cell.text.ends_with('0') {
                        evidence.ambiguous_with_final_zero.get_or_insert(place);
                    }
                }
                Readings { point, .. } => {
                    evidence.has_plain_number |= point.is_some_and(|value| value != 0.0);
                }
            }
        });
        evidence
    }

    /// An ambiguous number that seems to have a thousands separator. A format that writes `1.200`
    /// for 1.2 would write `35.000` for 35, so `1.200` beside `35` suggests twelve hundred.
    fn likely_thousands(&self) -> Option<Place> {
        self.ambiguous_with_final_zero.filter(|_| self.has_plain_number)
    }
}

impl Table<'_> {
    /// The decimal mark of the numbers in some cells.
    ///
    /// A number that needs one of the marks decides for all. If there is none, an edge list has
    /// points. In any other table the user's setting decides, and then the delimiter.
    pub(crate) fn decimal_mark(
        &self,
        places: impl Iterator<Item = Place>,
    ) -> Result<DecimalMark, Error> {
        if !self.grid.cells.has_decimal_marks() {
            return Ok(DecimalMark::Point);
        }
        let evidence = Evidence::gather(self, places);
        match (evidence.needs_point, evidence.needs_comma) {
            (Some(point), Some(comma)) => return Err(self.mixed_marks_error(point, comma)),
            (Some(_), None) => return Ok(DecimalMark::Point),
            (None, Some(_)) => return Ok(DecimalMark::Comma),
            (None, None) => {}
        }
        let likely_thousands = evidence.likely_thousands();
        let ambiguous = likely_thousands.or(evidence.ambiguous);
        let stated = if self.declared.is_edge_list {
            Some(self.mark_of_edge_list(ambiguous))
        } else {
            self.source.decimal_mark
        };
        match (ambiguous, stated) {
            // Both marks give the same values.
            (None, _) => Ok(DecimalMark::Point),
            (Some(_), Some(mark)) => Ok(mark),
            (Some(place), None) => self.mark_from_delimiter(place, likely_thousands.is_some()),
        }
    }

    /// A program writes decimal points. But a list with semicolons may be a spreadsheet's after
    /// all, so there the user can say otherwise, and is warned of an `ambiguous` number.
    fn mark_of_edge_list(&self, ambiguous: Option<Place>) -> DecimalMark {
        match (self.delimiter, self.source.decimal_mark, ambiguous) {
            (Some(';'), Some(mark), _) => return mark,
            (Some(';'), None, Some(place)) => {
                let text = self.cell(place).text;
                let hint = self.advise(Hint::DecimalMark(DecimalMark::Comma));
                self.warn(format!(
                    "`{text}` was read with a decimal point; if it has none, use {hint}"
                ));
            }
            _ => {}
        }
        DecimalMark::Point
    }

    /// The [decimal mark](Self::decimal_mark) of one column in some `rows`.
    pub(crate) fn column_decimal_mark(
        &self,
        rows: &[usize],
        column: usize,
    ) -> Result<DecimalMark, Error> {
        self.decimal_mark(rows.iter().map(|&row| (row, column)))
    }

    fn mixed_marks_error(&self, point: Place, comma: Place) -> Error {
        let problem = format!(
            "`{}` goes with a decimal comma, but `{}` in {} with a decimal point; write all \
             numbers one way",
            self.cell(comma).text,
            self.cell(point).text,
            self.describe(point)
        );
        self.error_at(comma, problem)
    }

    /// The mark that is usual with the table's delimiter, for the ambiguous number at `place`.
    ///
    /// | delimiter | `1.234` | `1,234` |
    /// | --- | --- | --- |
    /// | comma | point | point, with a warning |
    /// | space | point | refused |
    /// | semicolon | refused | comma, with a warning* |
    /// | tab, bar or none | point, with a warning* | refused |
    ///
    /// The two guesses with a star read the number as a fraction, so they are refused too if it
    /// `looks_like_thousands`.
    fn mark_from_delimiter(
        &self,
        place: Place,
        looks_like_thousands: bool,
    ) -> Result<DecimalMark, Error> {
        let text = self.cell(place).text;
        let value = |mark: DecimalMark| self.cell(place).readings().with(mark).unwrap_or_default();
        let hint = |mark: DecimalMark| self.advise(Hint::DecimalMark(mark));
        let has_comma = text.contains(',');
        let mark = match self.delimiter {
            Some(',' | ' ') if !has_comma => return Ok(DecimalMark::Point),
            Some(',') => DecimalMark::Point,
            Some(';') if has_comma && !looks_like_thousands => DecimalMark::Comma,
            Some('\t' | '|') | None if !has_comma && !looks_like_thousands => DecimalMark::Point,
            _ => {
                let problem = format!(
                    "`{text}` is ambiguous: use {} to read it as {}, or {} to read it as {}",
                    hint(DecimalMark::Point),
                    value(DecimalMark::Point),
                    hint(DecimalMark::Comma),
                    value(DecimalMark::Comma)
                );
                return Err(self.error_at(place, problem));
            }
        };
        let other = match mark {
            DecimalMark::Point => DecimalMark::Comma,
            DecimalMark::Comma => DecimalMark::Point,
        };
        self.warn(format!(
            "`{text}` was read as {}; if it is not, use {}",
            value(mark),
            hint(other)
        ));
        Ok(mark)
    }
}
