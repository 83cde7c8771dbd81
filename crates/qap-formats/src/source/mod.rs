//! Where an input is, its bytes and its text, and the settings that resolve its ambiguities.

mod contents;
mod encoding;
mod hint;
mod settings;

use std::path::{Path, PathBuf};

use crate::Error;
use crate::cell::{Closeness, Column, DecimalMark};
use crate::error::file_error;
use crate::names::LetterCase;
pub(crate) use contents::Identified;
#[cfg(feature = "xlsx")]
pub(crate) use contents::MAX_WORKBOOK_BYTES;
pub use contents::{extension_of, fetch, text_of};
pub use hint::{Hint, Wording};
use settings::ColumnChoice;
pub use settings::{Shape, Totals};

/// A table or a graph that is yet to be read, from a file or from memory. A file may be packed with
/// gzip. Workbooks need the feature `xlsx`.
///
/// The settings are needed only where a file can be read in two ways, and an error then says so.
#[derive(Debug, Clone)]
#[must_use]
pub struct Source {
    path: PathBuf,
    /// The contents, if they do not come from the path.
    bytes: Option<Vec<u8>>,
    /// The cells of a table that a program holds, which has neither a file nor bytes.
    pub(crate) in_memory: Option<Vec<Column>>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) shape: Option<Shape>,
    pub(crate) totals: Option<Totals>,
    pub(crate) columns: Vec<ColumnChoice>,
    pub(crate) has_header: Option<bool>,
    /// As `has_header`, but said of several tables at once; see [`with_shared_header`].
    pub(crate) shared_header: Option<bool>,
    pub(crate) letter_case: Option<LetterCase>,
    pub(crate) closeness: Option<Closeness>,
    pub(crate) floor_cost: Option<f64>,
    encoding: Option<String>,
    /// Words a hint for the interface in use; see [`with_wording`].
    wording: Wording,
}

impl Source {
    /// A file. `book.xlsx#Sheet` picks a sheet of a workbook.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            bytes: None,
            in_memory: None,
            decimal_mark: None,
            shape: None,
            totals: None,
            columns: vec![],
            has_header: None,
            shared_header: None,
            letter_case: None,
            closeness: None,
            floor_cost: None,
            encoding: None,
            wording: Wording { table: "", word: |hint, _| hint.into_rust() },
        }
    }

    /// The contents of a file of any of the formats, and the name that messages call it by.
    pub fn bytes(name: &str, contents: impl Into<Vec<u8>>) -> Self {
        Self { bytes: Some(contents.into()), ..Self::file(name) }
    }

    /// A table in memory, such as a data frame, and the name that messages call it by.
    ///
    /// Its columns are understood as a file's are. But nothing needs to be guessed about its
    /// header, its numbers or its spelling, and messages count its rows from 0. The names of a list
    /// keep the order in which they first appear, and a list of two columns has the amount 1 in
    /// each row.
    ///
    /// ```
    /// use qap_formats::{Column, EdgeList, Source, Value};
    ///
    /// let text = |text: &str| Value::Text(text.to_owned());
    /// let trips = Source::from_columns("trips", vec![
    ///     Column::new(text("to"), vec![text("Lab")]),
    ///     Column::new(text("from"), vec![text("Desk")]),
    ///     Column::new(text("trips"), vec![Value::Decimal(1.125)]),
    /// ]);
    /// assert_eq!(EdgeList::read(&trips)?.nodes, ["Desk", "Lab"]);
    /// # Ok::<(), qap_formats::Error>(())
    /// ```
    pub fn from_columns(name: &str, columns: Vec<Column>) -> Self {
        Self { in_memory: Some(columns), ..Self::file(name) }
    }

    pub(crate) fn is_in_memory(&self) -> bool {
        self.in_memory.is_some()
    }

    /// Whether a setting is given that only a table can have. A graph file too can be unweighted,
    /// and have attributes for its amounts and its names.
    pub(crate) fn has_table_settings(&self) -> bool {
        self.shape.is_some_and(|shape| shape != Shape::Unweighted)
            || self.closeness.is_some()
            || self.columns.iter().any(|choice| !matches!(&*choice.role, "amount" | "name"))
    }

    /// The column or the attribute that the user has given a `role`.
    pub(crate) fn chosen(&self, role: &str) -> Option<&str> {
        self.columns.iter().find(|choice| choice.role == role).map(|choice| &*choice.column)
    }

    /// Says how to read `1,234` and `1.234` if no other number in the table shows it.
    pub fn decimal_mark(self, mark: impl Into<Option<DecimalMark>>) -> Self {
        Self { decimal_mark: mark.into(), ..self }
    }

    /// Says how the table is arranged.
    pub fn shape(self, shape: impl Into<Option<Shape>>) -> Self {
        Self { shape: shape.into(), ..self }
    }

    /// Says whether to drop or keep a row and a column that may be totals.
    pub fn totals(self, totals: impl Into<Option<Totals>>) -> Self {
        Self { totals: totals.into(), ..self }
    }

    /// Says which column has a role, by its heading or its number from 1.
    ///
    /// | table | roles |
    /// | --- | --- |
    /// | a list | `from`, `to`, `amount`, `unit-cost`, `directed` |
    /// | an [adjacency list](Shape::Adjacency) | `from`, `to` |
    /// | [routes](Shape::Routes) | `route`, `product`, `amount`, `unit-cost` |
    /// | [orders](Shape::Orders) | `order`, `item` |
    /// | coordinates | `name`, `x`, `y`, `z`, `floor`, `capacity`, `area` |
    /// | facilities | `name`, `area` |
    /// | placement costs | `facility`, `location`, `amount` |
    /// | a start | `facility`, `location` |
    /// | pairs of nodes | `first`, `second`, and `amount` for similarities |
    /// | a graph file | the attributes `amount` of its edges and `name` of its nodes |
    ///
    /// Once `amount` or `x` is given, the columns without a role are left out.
    pub fn column(mut self, role: &str, column: &str) -> Self {
        let role = role.trim().to_lowercase();
        self.columns.push(ColumnChoice { role, column: column.trim().to_owned() });
        self
    }

    /// Says whether the first row of a list is a header. A row of headings that are understood,
    /// such as `from, to, amount`, is one in any case.
    pub fn header(self, is_header: impl Into<Option<bool>>) -> Self {
        Self { has_header: is_header.into(), ..self }
    }

    /// Says whether names that differ only in letter case are different names.
    pub fn letter_case(self, case: impl Into<Option<LetterCase>>) -> Self {
        Self { letter_case: case.into(), ..self }
    }

    /// Says that the flows are closeness ratings, and gives the flow for each letter.
    pub fn closeness(self, scale: impl Into<Option<Closeness>>) -> Self {
        Self { closeness: scale.into(), ..self }
    }

    /// Says how far it is from one floor to the next, for locations with a column `floor`.
    pub fn floor_cost(self, distance: impl Into<Option<f64>>) -> Self {
        Self { floor_cost: distance.into(), ..self }
    }

    /// Names the encoding of a file that is not in Unicode, such as `windows-1250` or `gbk`. The
    /// default is Windows-1252.
    pub fn encoding(self, label: &str) -> Self {
        Self { encoding: Some(label.to_owned()), ..self }
    }

    /// Words a hint for the user's interface, in backticks.
    pub(crate) fn advise(&self, hint: Hint) -> String {
        format!("`{}`", (self.wording.word)(hint, self.wording.table))
    }

    /// The file that is read, without the sheet.
    pub fn path(&self) -> &Path {
        self.path_and_sheet().0
    }

    /// Splits `book.xlsx#Sheet` into the file and the sheet.
    ///
    /// Folders, files and sheets may have a `#` in their own names. So a path that exists is never
    /// split, and any other is split at the first `#` that follows an existing file or `.xlsx`.
    pub(crate) fn path_and_sheet(&self) -> (&Path, Option<&str>) {
        if let Some(text) = self.path.to_str()
            && !self.path.exists()
        {
            for (position, _) in text.match_indices('#') {
                let file = Path::new(&text[..position]);
                let is_xlsx = file.extension().is_some_and(|end| end.eq_ignore_ascii_case("xlsx"));
                if file.is_file() || is_xlsx {
                    return (file, Some(&text[position + 1..]));
                }
            }
        }
        (&self.path, None)
    }
}

/// Sets how the messages about a `source` name the setting that resolves an ambiguity, so that an
/// interface can name its own options. By default they name the methods of [`Source`].
pub fn with_wording(source: Source, wording: Wording) -> Source {
    Source { wording, ..source }
}

/// As [`Source::header`], for a setting that is given to all tables of a problem at once. It counts
/// only where the table itself leaves the question open, since it may be meant for another table.
pub fn with_shared_header(source: Source, is_header: Option<bool>) -> Source {
    Source { shared_header: is_header, ..source }
}

/// Whether the settings of a `source` make its flows undirected. Closeness ratings and items that
/// are ordered together belong to a pair, and not to one direction.
pub fn has_undirected_flows(source: &Source) -> bool {
    source.closeness.is_some() || source.shape == Some(Shape::Orders)
}

/// An error in the file of a `source` as a whole, or in one `line` of it.
pub fn source_error(source: &Source, line: Option<usize>, problem: String) -> Error {
    file_error(source.path().display().to_string(), line, problem)
}
