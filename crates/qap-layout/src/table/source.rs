//! Where a table is, and how to settle what it leaves open.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::{DecimalMark, Remedy, Table, delimited, file, workbook};
use crate::Error;

/// How a table of flows or distances is arranged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Rows of `from, to, amount`.
    List,
    /// A square table with names above it and to its left.
    Named,
    /// A square table of numbers alone.
    Unnamed,
}

/// What to do with a last row and column that may be totals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Totals {
    /// They are totals, and are left out.
    Drop,
    /// They belong to a facility or a location.
    Keep,
}

/// A CSV, TSV or xlsx table that is yet to be read. Workbooks need the feature `xlsx`.
///
/// The settings are needed only where a file can be read in two ways, and an error then says so.
#[derive(Debug, Clone)]
#[must_use]
pub struct Source {
    path: PathBuf,
    /// The contents, if they do not come from the path.
    bytes: Option<Vec<u8>>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) shape: Option<Shape>,
    pub(crate) totals: Option<Totals>,
    pub(super) wording: fn(Remedy) -> String,
}

impl Source {
    /// A file. `book.xlsx#Sheet` picks a sheet of a workbook.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            bytes: None,
            decimal_mark: None,
            shape: None,
            totals: None,
            wording: Remedy::as_rust,
        }
    }

    /// The contents of a file of any of the formats, and the name that messages call it by.
    pub fn bytes(name: &str, contents: impl Into<Vec<u8>>) -> Self {
        Self { bytes: Some(contents.into()), ..Self::file(name) }
    }

    /// Says how to read `1,234` and `1.234` if no other number in the table shows it.
    pub fn decimal_mark(self, mark: impl Into<Option<DecimalMark>>) -> Self {
        Self { decimal_mark: mark.into(), ..self }
    }

    /// Says how the table is arranged.
    pub fn shape(self, shape: impl Into<Option<Shape>>) -> Self {
        Self { shape: shape.into(), ..self }
    }

    /// Says whether a row and a column that may be totals are.
    pub fn totals(self, totals: impl Into<Option<Totals>>) -> Self {
        Self { totals: totals.into(), ..self }
    }

    /// Sets how messages name what settles a doubt. By default they name the methods above.
    #[doc(hidden)]
    pub fn wording(self, wording: fn(Remedy) -> String) -> Self {
        Self { wording, ..self }
    }

    /// The file that is read, without the sheet.
    pub fn path(&self) -> &Path {
        self.path_and_sheet().0
    }

    fn path_and_sheet(&self) -> (&Path, Option<&str>) {
        let text = self.path.to_str().filter(|_| !self.path.exists()).unwrap_or_default();
        // Folders and sheets may have a `#` in their names too.
        let mut splits = text.match_indices('#').map(|(at, _)| (Path::new(&text[..at]), at + 1));
        let is_book =
            |path: &Path| path.extension().is_some_and(|e| e.eq_ignore_ascii_case("xlsx"));
        splits
            .find(|(path, _)| path.is_file() || is_book(path))
            .map_or((&self.path, None), |(path, at)| (path, Some(&text[at..])))
    }

    fn contents(&self) -> Result<Cow<'_, [u8]>, Error> {
        let from_disk = || file::read_within_limit(self.path()).map_err(|it| self.error(None, it));
        self.bytes.as_deref().map_or_else(|| from_disk().map(Cow::Owned), |bytes| Ok(bytes.into()))
    }

    /// The same with its contents at hand, so that several readers can try a pipe.
    pub(crate) fn fetched(&self) -> Result<Cow<'_, Self>, Error> {
        Ok(match self.contents()? {
            Cow::Borrowed(_) => Cow::Borrowed(self),
            Cow::Owned(bytes) => Cow::Owned(Self { bytes: Some(bytes), ..self.clone() }),
        })
    }

    /// The text of a fetched source, if it is plainly text and the user has not called it a table.
    pub(crate) fn text(&self) -> Option<Cow<'_, str>> {
        let bytes = self.bytes.as_deref().filter(|bytes| !file::is_workbook(bytes))?;
        let is_plain = self.shape.is_none()
            && self.path_and_sheet().1.is_none()
            && delimited::is_legacy_encoding(bytes).is_ok();
        is_plain.then(|| qap_core::text::decode(bytes))
    }

    /// An error in the file as a whole, or in a line of it.
    pub(crate) fn error(&self, line: Option<usize>, problem: String) -> Error {
        let file = self.path().display().to_string();
        Error::Table { file, cell: line.map(|line| format!("line {line}")), problem }
    }

    /// Reads the cells. Of a workbook's many sheets, one whose name starts with `topic` will do.
    pub(crate) fn load(&self, topic: &str) -> Result<Table<'_>, Error> {
        let (path, sheet) = self.path_and_sheet();
        let name = path.display().to_string();
        let fail = |problem: String| self.error(None, problem);
        let bytes = &self.contents()?;
        let table = if file::is_workbook(bytes) {
            let (sheet, rows) = workbook::read(bytes, sheet, topic).map_err(fail)?;
            Table::new(self, format!("{name}#{sheet}"), rows, None)
        } else if let Some(sheet) = sheet {
            return Err(fail(format!("it is not an xlsx workbook; leave out `#{sheet}`")));
        } else {
            let is_legacy = delimited::is_legacy_encoding(bytes).map_err(fail)?;
            let (delimiter, rows) =
                delimited::read(&qap_core::text::decode(bytes)).map_err(fail)?;
            let table = Table::new(self, name.clone(), rows, Some(delimiter));
            if is_legacy {
                table
                    .warn("it was read as Windows-1252; if the names look wrong, save it as UTF-8");
            }
            table
        };
        if table.rows.is_empty() {
            return Err(table.error("the table is empty; check that it was saved in full"));
        }
        Ok(table)
    }
}
