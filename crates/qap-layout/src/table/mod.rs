//! Files as grids of cells, whatever their format.

mod cell;
mod closeness;
mod column;
mod decimal_mark;
mod delimited;
mod dialect;
mod file;
mod number;
mod remedy;
mod roles;
mod source;
#[cfg(feature = "xlsx")]
mod workbook;
#[cfg(not(feature = "xlsx"))]
mod workbook {
    pub(super) fn read(_: &[u8], _: Option<&str>, _: &str) -> Result<super::Sheet, String> {
        Err("it is a workbook; turn on the crate's `xlsx` feature, or save it as CSV".to_owned())
    }
}

use std::cell::RefCell;
use std::collections::HashMap;

use crate::Error;
use crate::names::Names;
use crate::scale::SIZES;
pub(crate) use cell::Cell;
pub use closeness::Closeness;
pub use column::{Column, Value};
pub use decimal_mark::DecimalMark;
pub use remedy::Remedy;
pub(crate) use roles::Roles;
pub use source::{Shape, Source, Totals};

/// A header is looked for in this many rows.
pub(crate) const HEADER_ROWS: usize = 40;
const MAX_WARNINGS: usize = 20;

/// A row and a column of the file, counted from 0.
pub(crate) type Place = (usize, usize);

/// The name and the cells of a workbook's sheet, and any doubt about them.
type Sheet = (String, Vec<Vec<Cell>>, Option<String>);

/// The cells of a file, and the warnings that its reader leaves for the user.
pub(crate) struct Table<'a> {
    pub source: &'a Source,
    name: String,
    cells: Vec<Vec<Cell>>,
    /// A table in memory has these in place of `cells`. Its row 0 is their headings.
    typed_columns: Vec<Column>,
    /// `None` in memory, and in a workbook, where a row has no cells after its last value.
    pub delimiter: Option<char>,
    /// The rows that are not empty, comments or rules.
    pub rows: Vec<usize>,
    warnings: RefCell<Vec<String>>,
    /// What to add to a message about a name, if the encoding was guessed.
    encoding_guess: Option<String>,
}

impl<'a> Table<'a> {
    fn new(
        source: &'a Source,
        name: String,
        cells: Vec<Vec<Cell>>,
        delimiter: Option<char>,
    ) -> Self {
        let has_content = |row: &[Cell]| {
            let filled = || row.iter().filter(|cell| !cell.is_empty());
            let is_comment = filled().count() == 1 && row[0].text.starts_with("# ");
            !is_comment && !filled().all(Cell::is_rule)
        };
        let rows = (0..cells.len()).filter(|&row| has_content(&cells[row])).collect();
        Self {
            source,
            name,
            cells,
            typed_columns: vec![],
            delimiter,
            rows,
            warnings: RefCell::default(),
            encoding_guess: None,
        }
    }

    fn of_columns(source: &'a Source, name: String, columns: Vec<Column>) -> Result<Self, Error> {
        let height = columns.iter().map(Column::len).max().unwrap_or(0);
        let mut table = Self { typed_columns: columns, ..Self::new(source, name, vec![], None) };
        if table.typed_columns.iter().any(|column| column.len() != height) {
            return Err(table.error("its columns differ in length"));
        }
        let is_used = |&row: &usize| row == 0 || table.filled(row).next().is_some();
        table.rows = (0..=height).filter(is_used).collect();
        if table.rows.len() == 1 {
            return Err(table.error("the table is empty"));
        }
        Ok(table)
    }

    /// Whether a program has given the cells, so that row 0 is the header and all others are data.
    pub fn is_in_memory(&self) -> bool {
        self.source.is_in_memory()
    }

    /// Whether two spellings are always two names.
    pub fn has_exact_names(&self) -> bool {
        self.is_in_memory() && self.source.letter_case.is_none()
    }

    /// Gives a list in memory that has only its two ends the amount 1 in each row.
    pub fn add_unit_amounts(&mut self) {
        if let [first, _] = &self.typed_columns[..] {
            self.typed_columns.push(Column::of_ones(first.len()));
        }
    }

    /// The rows in which a header is looked for.
    pub fn header_rows(&self) -> &[usize] {
        let count = if self.is_in_memory() { 1 } else { HEADER_ROWS };
        &self.rows[..self.rows.len().min(count)]
    }

    /// The number of cells in a row, empty ones included.
    pub fn width(&self, row: usize) -> usize {
        self.cells.get(row).map_or(self.typed_columns.len(), Vec::len)
    }

    /// The columns in which a row has something.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = usize> {
        (0..self.width(row)).filter(move |&column| !self[(row, column)].is_empty())
    }

    /// The columns in which any of the rows has something.
    pub fn columns(&self, rows: &[usize]) -> Vec<usize> {
        let mut is_used = vec![false; rows.iter().map(|&row| self.width(row)).max().unwrap_or(0)];
        rows.iter().flat_map(|&row| self.filled(row)).for_each(|column| is_used[column] = true);
        (0..is_used.len()).filter(|&column| is_used[column]).collect()
    }

    /// The first column of a row whose heading starts with one of the words.
    pub fn heading(&self, row: usize, words: &[&str]) -> Option<usize> {
        self.filled(row).find(|&column| self[(row, column)].is_heading(words))
    }

    /// Whether more than half of what a column holds in the rows is text.
    pub fn is_text_column(&self, rows: &[usize], column: usize) -> bool {
        let cells = || rows.iter().map(|&row| &self[(row, column)]);
        cells().filter(|cell| cell.is_word()).count() > cells().filter(|c| c.is_number()).count()
    }

    pub fn has_number(&self, row: usize) -> bool {
        (0..self.width(row)).any(|column| self[(row, column)].is_number())
    }

    /// Whether some row above has three cells, of which the last is a number, as a list's rows do.
    pub fn has_data_above(&self, row: usize) -> bool {
        let is_data = |&above: &usize| {
            let columns: Vec<usize> = self.filled(above).take(4).collect();
            matches!(columns[..], [_, _, last] if self[(above, last)].is_number())
        };
        self.rows.iter().take_while(|&&above| above < row).any(is_data)
    }

    /// The rows under a header, without footnotes.
    pub fn below(&self, header: usize) -> &[usize] {
        let rows = self.without_footnotes(&self.rows[self.rows.partition_point(|&r| r < header)..]);
        rows.get(1..).unwrap_or_default()
    }

    /// The rows from the first that is about as wide as the table, without footnotes. There is at
    /// least one.
    pub fn body(&self) -> &[usize] {
        let rows = &self.rows[..];
        if self.is_in_memory() {
            return rows;
        }
        let is_title = |index: usize| {
            let cells: Vec<&Cell> =
                self.filled(rows[index]).map(|c| &self[(rows[index], c)]).collect();
            let width = self.columns(&rows[index..rows.len().min(index + HEADER_ROWS)]).len();
            let is_narrow = cells.len() == 1 || (cells.len() == 2 && width > 3);
            let is_banner = cells.len() > 2 && cells.iter().all(|cell| cell.text == cells[0].text);
            cells[0].is_word() && (is_narrow || is_banner)
        };
        let searched = rows.len().min(HEADER_ROWS);
        let titles = (0..searched).position(|index| !is_title(index)).unwrap_or(0);
        self.without_footnotes(&rows[titles..])
    }

    /// Warns of numbers above the table and of texts below it, since they might have been data.
    pub fn warn_of_rows_outside(&self, first: usize, last: usize) {
        let is_suspect = |&&row: &&usize| row > last || (row < first && self.has_number(row));
        for &row in self.rows.iter().filter(is_suspect) {
            let text = self.filled(row).next().map_or("", |column| &self[(row, column)].text);
            self.warn(format!("row {}, `{text}`, was left out as a title or a footnote", row + 1));
        }
    }

    /// Leaves out the rows at the end that are a lone text, unless a row above has that text too.
    fn without_footnotes<'r>(&self, mut rows: &'r [usize]) -> &'r [usize] {
        let earliest = rows.len().saturating_sub(HEADER_ROWS).max(1);
        let is_one_column = rows.iter().take(HEADER_ROWS).all(|&row| self.filled(row).count() == 1);
        while let [above @ .., last] = rows
            && !is_one_column
            && !self.is_in_memory()
            && above.len() >= earliest
            && let [column] = self.filled(*last).collect::<Vec<_>>()[..]
            && let cell = &self[(*last, column)]
            && cell.is_word()
            && above
                .iter()
                .take(HEADER_ROWS)
                .all(|&row| self.names_in(row).find(&cell.text).is_none())
        {
            rows = above;
        }
        rows
    }

    /// A single column of names such as `Room 1` looks like two columns that spaces part.
    pub fn rejoin_names(&mut self, known: &Names) {
        let joined = |cells: &[Cell]| Vec::from_iter(cells.iter().map(|it| &*it.text)).join(" ");
        let is_name = |cells: &Vec<Cell>| cells.len() > 1 && known.find(&joined(cells)).is_some();
        if self.delimiter == Some(' ') && self.cells.iter().any(is_name) {
            self.cells.iter_mut().for_each(|cells| *cells = vec![Cell::from_text(&joined(cells))]);
        }
    }

    fn names_in(&self, row: usize) -> Names {
        self.filled(row).map(|column| &self[(row, column)].text).collect()
    }

    /// The text of a cell that must hold a name.
    pub fn name(&self, place: Place) -> Result<&str, Error> {
        match &self[place] {
            Cell { text, fault: Some(fault), .. } => {
                Err(self.error_at(place, format!("`{text}` {fault}")))
            }
            cell if cell.is_empty() => Err(self.error_at(place, "a name is missing; fill it in")),
            cell => Ok(&cell.text),
        }
    }

    /// The names in some cells, none of which may repeat.
    pub fn distinct_names(&self, places: &[Place]) -> Result<Names, Error> {
        let (names, indices) = if self.has_exact_names() {
            self.exact_names(places)?
        } else {
            let mut names = Names::new(self.source.letter_case.unwrap_or_default());
            let indices = places.iter().map(|&place| Ok(names.intern(self.name(place)?)));
            let indices = indices.collect::<Result<_, Error>>()?;
            (names, indices)
        };
        for (index, (&place, first)) in places.iter().zip(indices).enumerate() {
            if first != index {
                let (name, first) = (&self[place].text, self.describe(places[first]));
                let problem =
                    format!("the name `{name}` is used twice, first in {first}; rename one");
                return Err(self.error_at(place, problem));
            }
        }
        Ok(names)
    }

    /// The distinct texts of some cells in the order of their first use, and the index of each
    /// cell's.
    pub fn exact_names(&self, places: &[Place]) -> Result<(Names, Vec<usize>), Error> {
        let (mut spellings, mut known) = (vec![], HashMap::new());
        let mut indices = Vec::with_capacity(places.len());
        for &place in places {
            let name = self.name(place)?;
            indices.push(*known.entry(name).or_insert_with(|| {
                spellings.push(name.to_owned());
                spellings.len() - 1
            }));
        }
        Ok((Names::exact("name", spellings)?, indices))
    }

    /// Refuses a row that goes on past `last`, the last column of its table.
    pub fn check_row_end(&self, row: usize, last: usize) -> Result<(), Error> {
        match self.filled(row).find(|&column| column > last && self[(row, column)].is_number()) {
            Some(column) => Err(self.error_at(
                (row, column),
                "a number stands beyond the table's last column; remove it, or if a comma has \
                 split a number or a name, put that in quotes",
            )),
            None => Ok(()),
        }
    }

    /// The index among `names` of the name in a cell.
    pub fn resolve(&self, place: Place, kind: &str, names: &Names) -> Result<usize, Error> {
        let guess =
            self.encoding_guess.as_ref().map(|guess| format!(" The file is not Unicode: {guess}"));
        let fail =
            |problem: String| self.error_at(place, problem + guess.as_deref().unwrap_or_default());
        names.resolve(kind, self.name(place)?).map_err(fail)
    }

    /// The number in a cell, or `None` if it is blank.
    pub fn number(&self, place: Place, mark: DecimalMark) -> Result<Option<f64>, Error> {
        let cell = &self[place];
        if let Some(scale) = self.source.closeness.filter(|_| !cell.is_blank()) {
            let problem = || {
                format!("`{}` is no letter of closeness; write A, E, I, O, U or X there", cell.text)
            };
            return scale.worth(cell).map(Some).ok_or_else(|| self.error_at(place, problem()));
        }
        let fault = match cell.readings.with(mark) {
            Some(value) if value == 0.0 || SIZES.contains(&value.abs()) => return Ok(Some(value)),
            None if cell.is_blank() => return Ok(None),
            Some(_) => "is too large or too small; use another unit",
            None => cell.fault.unwrap_or("is not a number; write a plain number there"),
        };
        Err(self.error_at(place, format!("`{}` {fault}", cell.text)))
    }

    pub fn error(&self, problem: impl Into<String>) -> Error {
        Error::Table { file: self.name.clone(), cell: None, problem: problem.into() }
    }

    /// What the user can do, in the words of their own front door.
    pub fn advise(&self, remedy: Remedy) -> String {
        self.source.advise(remedy)
    }

    pub fn only_a_header(&self) -> Error {
        self.error("there is nothing under the header; check that it was saved in full")
    }

    pub fn error_at(&self, place: Place, problem: impl Into<String>) -> Error {
        Error::Table {
            file: self.name.clone(),
            cell: Some(self.describe(place)),
            problem: problem.into(),
        }
    }

    /// The number by which the user knows a row.
    pub fn row_number(&self, row: usize) -> usize {
        if self.is_in_memory() { row.saturating_sub(1) } else { row + 1 }
    }

    /// Where the user finds a cell.
    pub fn describe(&self, (row, column): Place) -> String {
        match row {
            _ if !self.is_in_memory() => describe_in_file((row, column)),
            0 => format!("the heading of column {}", column + 1),
            _ => format!("row {}, column `{}`", self.row_number(row), self[(0, column)].text),
        }
    }

    /// Refuses a file that may mean something other than it says. A table in memory is more likely
    /// to be meant as it stands, so it gets a warning instead.
    pub fn doubt(&self, refusal: Error) -> Result<(), Error> {
        match refusal {
            Error::Table { cell, problem, .. } if self.is_in_memory() => {
                let place = cell.map(|cell| format!(" in {cell}")).unwrap_or_default();
                self.warn(format!(
                    "it was taken as it stands, but there is a doubt{place}: {problem}"
                ));
                Ok(())
            }
            refusal => Err(refusal),
        }
    }

    /// Tells the user of a guess, or of something that was left out.
    pub fn warn(&self, warning: impl std::fmt::Display) {
        let (warning, mut all) = (format!("{}: {warning}", self.name), self.warnings.borrow_mut());
        if all.len() < MAX_WARNINGS && !all.contains(&warning) {
            all.push(warning);
        }
    }

    pub fn into_warnings(self) -> Vec<String> {
        self.warnings.into_inner()
    }
}

impl std::ops::Index<Place> for Table<'_> {
    type Output = Cell;

    fn index(&self, (row, column): Place) -> &Cell {
        let cell = match self.cells.get(row) {
            Some(cells) => cells.get(column),
            None => self.typed_columns.get(column).and_then(|column| column.cell(row)),
        };
        cell.unwrap_or(&cell::EMPTY)
    }
}

/// A cell as both a spreadsheet and a text editor would find it.
fn describe_in_file((row, column): Place) -> String {
    let digits = std::iter::successors(Some(column), |&rest| (rest / 26).checked_sub(1));
    let mut letters: Vec<char> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    letters.reverse();
    format!("cell {}{} (row {1}, column {})", String::from_iter(letters), row + 1, column + 1)
}
