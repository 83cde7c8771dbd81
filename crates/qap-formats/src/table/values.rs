//! Reading cells as names and as numbers.

use std::collections::HashSet;

use super::grid::Grid;
use super::{Place, Table};
use crate::Error;
use crate::cell::{DecimalMark, Kind};
use crate::names::{Names, Spellings};
use crate::numbers::{is_in_range, is_not_too_large};

/// The most rows in which the names of two columns are compared.
const MAX_COMPARED_ROWS: usize = 5_000;

impl Table<'_> {
    /// Whether different spellings are always different names. That holds for a table in memory,
    /// unless the user has said how to treat letter case.
    pub(crate) fn has_exact_names(&self) -> bool {
        self.is_in_memory() && self.source.letter_case.is_none()
    }

    /// An empty set of names that treats letter case as the user has asked.
    pub(crate) fn new_names(&self) -> Names {
        Names::new(self.source.letter_case.unwrap_or_default())
    }

    /// The names that two columns have in common in the first `rows`, as a share of the names in
    /// the column that has fewer. It shows whether both hold the same kind of thing.
    pub(crate) fn share_of_common_names(&self, rows: &[usize], columns: [usize; 2]) -> f64 {
        let rows = &rows[..rows.len().min(MAX_COMPARED_ROWS)];
        let [one, other] = columns.map(|column| {
            let filled = self.column_cells(rows, column).filter(|cell| !cell.is_blank());
            HashSet::<&str>::from_iter(filled.map(|cell| cell.text))
        });
        one.intersection(&other).count() as f64 / one.len().min(other.len()).max(1) as f64
    }

    /// Undoes the splitting of a single column of names at their spaces.
    ///
    /// A file of lines such as `Room 1` has no delimiter, so it was split into two columns. If any
    /// whole line is a `known` name, every line becomes one cell again.
    pub fn rejoin_names(&mut self, known: &Names) {
        let joined = |grid: &Grid, row: usize| grid.texts(row).join(" ");
        let is_split_name =
            |&row: &usize| self.width(row) > 1 && known.find(&joined(&self.grid, row)).is_some();
        if self.delimiter == Some(' ') && self.rows.iter().any(is_split_name) {
            for &row in &self.rows {
                self.grid.replace_row(row, vec![joined(&self.grid, row)]);
            }
        }
    }

    /// The text of a cell that must hold a name.
    pub(crate) fn name(&self, place: Place) -> Result<&str, Error> {
        let cell = self.cell(place);
        if let Some(fault) = cell.fault() {
            return Err(self.error_at(place, format!("`{}` {fault}", cell.text)));
        }
        if cell.is_empty() {
            return Err(self.error_at(place, "a name is missing; fill it in"));
        }
        Ok(cell.text)
    }

    /// The names in some cells, none of which may repeat.
    pub(crate) fn distinct_names(&self, places: &[Place]) -> Result<Names, Error> {
        let (names, indices) = if self.has_exact_names() {
            let (spellings, indices) = self.spellings(places.iter().copied())?;
            (
                Names::exact("name", spellings.distinct.into_iter().map(str::to_owned).collect())?,
                indices,
            )
        } else {
            let mut names = self.new_names();
            let mut indices = Vec::with_capacity(places.len());
            for &place in places {
                indices.push(names.intern(self.name(place)?));
            }
            (names, indices)
        };
        // Until the first repeat, each name's index is the position of its cell.
        for (position, (&place, index)) in places.iter().zip(indices).enumerate() {
            if index != position {
                let name = self.cell(place).text;
                let first_use = self.describe(places[index]);
                let problem =
                    format!("the name `{name}` is used twice, first in {first_use}; rename one");
                return Err(self.error_at(place, problem));
            }
        }
        Ok(names)
    }

    /// The distinct texts of some cells in the order of their first use, and for each cell the
    /// index of its text.
    pub(crate) fn spellings(
        &self,
        places: impl Iterator<Item = Place>,
    ) -> Result<(Spellings<'_>, Vec<usize>), Error> {
        let mut spellings = Spellings::default();
        let indices = places
            .map(|place| Ok(spellings.add(self.name(place)?)))
            .collect::<Result<_, Error>>()?;
        Ok((spellings, indices))
    }

    /// Refuses a row that has a number beyond `last_column`. The usual cause is a comma without
    /// quotes, as in `Desk,Lab,1,200`. Text beyond the last column is a harmless remark.
    pub(crate) fn check_row_end(&self, row: usize, last_column: usize) -> Result<(), Error> {
        let is_extra = |&column: &usize| self.cell((row, column)).is_number();
        match (last_column + 1..self.width(row)).find(is_extra) {
            Some(column) => Err(self.error_at(
                (row, column),
                "a number stands beyond the table's last column; remove it, or if a comma has \
                 split a number or a name, put that in quotes",
            )),
            None => Ok(()),
        }
    }

    /// The index among `names` of the name in a cell. `kind` is a word such as `facility`, for the
    /// message about an unknown name.
    pub fn resolve(&self, place: Place, kind: &str, names: &Names) -> Result<usize, Error> {
        names.resolve(kind, self.name(place)?).map_err(|mut problem| {
            // A wrong guess of the encoding may be why the name is unknown.
            if let Some(guess) = &self.encoding_guess {
                problem += &format!(" The file is not Unicode: {guess}");
            }
            self.error_at(place, problem)
        })
    }

    /// The number in a cell, or `None` if it is blank. If the source has a closeness scale, the
    /// cell must hold a rating, and the number is that rating's flow.
    pub(crate) fn number(&self, place: Place, mark: DecimalMark) -> Result<Option<f64>, Error> {
        match self.number_or_tiny(place, mark)? {
            Some(value) if !is_in_range(value) => Err(self.out_of_range_error(place)),
            number => Ok(number),
        }
    }

    pub(crate) fn out_of_range_error(&self, place: Place) -> Error {
        let text = self.cell(place).text;
        self.error_at(place, format!("`{text}` is too large or too small; use another unit"))
    }

    /// As [`number`](Self::number), but it accepts a number that is too small, since that may be
    /// negligible beside the others.
    #[inline(always)]
    pub(crate) fn number_or_tiny(
        &self,
        place: Place,
        mark: DecimalMark,
    ) -> Result<Option<f64>, Error> {
        let cell = self.cell(place);
        if cell.kind == Kind::Digits && self.source.closeness.is_none() {
            return Ok(cell.readings().point);
        }
        self.other_number(place, mark)
    }

    fn other_number(&self, place: Place, mark: DecimalMark) -> Result<Option<f64>, Error> {
        let cell = self.cell(place);
        let fault = match &self.source.closeness {
            Some(scale) if !cell.is_blank() => match scale.flow(cell.text) {
                Some(flow) => return Ok(Some(flow)),
                None => "is not a letter of closeness; write A, E, I, O, U or X there",
            },
            _ => match cell.readings().with(mark) {
                Some(value) if is_not_too_large(value) => return Ok(Some(value)),
                Some(_) => return Err(self.out_of_range_error(place)),
                None if cell.is_blank() => return Ok(None),
                None => cell.fault().unwrap_or("is not a number; write a plain number there"),
            },
        };
        Err(self.error_at(place, format!("`{}` {fault}", cell.text)))
    }
}
