//! Recognising totals, by their labels or because they add up.
//!
//! Totals that were read as data would become a facility with very large flows.
//!
//! ```text
//!      ,Desk,Lab,Total
//! Desk ,   0, 12,   12
//! Lab  ,   3,  0,    3
//! Total,   3, 12,   15      <- the 15 is the grand total
//! ```

use super::frame::Frame;
use crate::Error;
use crate::cell::{Cell, DecimalMark};
use crate::names::key;
use crate::source::{Hint, Totals};
use crate::table::{Place, Table};

/// The relative error that a sum of decimals may have, since a spreadsheet shows them rounded. It
/// is a tuned value: a larger one accepts coarser rounding, and more sums that agree by chance.
const ROUNDING_TOLERANCE: f64 = 2e-3;

/// The fewest rows and columns, totals included, in which sums count as evidence. In a smaller
/// matrix, any repeated number would pass for a sum.
const MIN_SIZE_FOR_SUMS: usize = 3;

/// The fewest rows in which sums count as evidence without a grand total. Three facilities with
/// equal flows between them add up in every cell but the last.
const MIN_SIZE_WITHOUT_GRAND_TOTAL: usize = 4;

const TOTAL_WORDS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "sum",
    "sums",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "totaal",
    "totale",
    "totales",
    "totaux",
    "somme",
    "suma",
    "summa",
];

/// Words that may go with one of the [`TOTAL_WORDS`] in a label, as in `Grand total`.
const ACCOMPANYING_WORDS: &[&str] = &[
    "grand",
    "row",
    "column",
    "col",
    "in",
    "out",
    "from",
    "to",
    "flow",
    "flows",
    "inflow",
    "outflow",
    "trips",
    "sent",
    "received",
    "général",
    "general",
];

/// Whether a cell says something like `Total` or `Sum out`, and nothing else. `Total Care` is a
/// name, and so is `Σ` in a table of other Greek letters.
pub(crate) fn is_total_label(table: &Table<'_>, cell: Cell<'_>) -> bool {
    if cell.text == "Σ" {
        let is_other_letter = |cell: Cell<'_>| {
            cell.text != "Σ" && cell.text.parse().is_ok_and(|letter| matches!(letter, 'Α'..='ω'))
        };
        return !table
            .header_rows()
            .iter()
            .any(|&row| table.filled_cells(row).any(is_other_letter));
    }
    let is_known = |word: &str| TOTAL_WORDS.contains(&word) || ACCOMPANYING_WORDS.contains(&word);
    mentions_total(cell) && cell.words().iter().all(|word| is_known(word))
}

/// Whether a cell is a summation sign or has a word for a total, as `Desk total` does.
pub(super) fn mentions_total(cell: Cell<'_>) -> bool {
    // A text such as `=SUM(A1)` starts with a symbol, and is a name.
    let is_prose = cell.text.starts_with(char::is_alphanumeric);
    matches!(cell.text, "∑" | "Σ")
        || (is_prose
            && cell
                .raw_words()
                .any(|word| TOTAL_WORDS.iter().any(|total| word.eq_ignore_ascii_case(total))))
}

/// Whether `total` is the sum of the `parts` under a decimal mark that suits all their numbers. A
/// cell that is not a number counts as 0. A sum of integers must be exact.
pub(super) fn is_sum_of<'a>(
    total: Cell<'_>,
    parts: impl Iterator<Item = Cell<'a>> + Clone,
) -> bool {
    [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| {
        let suits_mark = |cell: Cell<'_>| !cell.is_number() || cell.readings().with(mark).is_some();
        if !suits_mark(total) || !parts.clone().all(suits_mark) {
            return false;
        }
        let value = |cell: Cell<'_>| cell.readings().with(mark).unwrap_or(0.0);
        let sum: f64 = parts.clone().map(value).sum();
        let has_decimals = parts.clone().any(|cell| value(cell).fract() != 0.0);
        let tolerance = if has_decimals { ROUNDING_TOLERANCE * sum.abs() } else { 0.0 };
        (sum - value(total)).abs() <= tolerance
    })
}

/// The error for a row that may hold totals or data.
pub(super) fn ambiguous_total_error(table: &Table<'_>, place: Place) -> Error {
    let drop = table.advise(Hint::Totals(Totals::Drop));
    let keep = table.advise(Hint::Totals(Totals::Keep));
    let problem = format!(
        "this row may hold totals, or a name's own data; use {drop} to leave it out, or {keep} to \
         keep it"
    );
    table.error_at(place, problem)
}

/// The rows and columns that hold the numbers of a matrix, and where its names are.
pub(super) struct Block {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub frame: Frame,
}

impl Block {
    /// Removes a row of totals, a column of totals, or both, with a warning for each.
    ///
    /// Returns whether it removed both and they added up to a grand total, as a pivot table's do.
    pub fn drop_totals(&mut self, table: &Table<'_>) -> Result<bool, Error> {
        let Some(suspects) = Suspects::find(table, self) else { return Ok(false) };
        let verdict = suspects.judge(table, self)?;
        if verdict.drops_row {
            self.rows.retain(|&row| row != suspects.row.position);
            table.warn(format!("row {} was left out as totals", suspects.row.position + 1));
        }
        if verdict.drops_column {
            self.columns.retain(|&column| column != suspects.column.position);
            table.warn(format!("column {} was left out as totals", suspects.column.position + 1));
        }
        Ok(suspects.have_grand_total() && verdict.drops_row && verdict.drops_column)
    }
}

/// Which of the [`Suspects`] hold totals.
struct Verdict {
    drops_row: bool,
    drops_column: bool,
}

/// A row or a column that may hold totals.
struct Suspect {
    /// The row or the column in the table.
    position: usize,
    /// The [`key`] of its name, unless the name is empty or the matrix has none on this side.
    name: Option<String>,
    /// Whether its name is a [total label](is_total_label).
    is_labelled: bool,
    /// Whether each of its cells, apart from the crossing with the other suspect, is the sum of the
    /// line across it. Zeros alone do not count.
    adds_up: bool,
    /// Whether the cell where the two suspects cross is the sum of this suspect's other cells.
    sums_to_crossing: bool,
}

impl Suspect {
    /// Examines the line at `position` among the parallel `lines`.
    ///
    /// `cross_lines` run the other way, and `crossing` is the other suspect among them. `cell`
    /// takes a line and a cross line, so that this serves rows and columns alike.
    fn examine<'t>(
        table: &Table<'_>,
        position: usize,
        name: Option<Cell<'_>>,
        [lines, cross_lines]: [&[usize]; 2],
        crossing: usize,
        cell: impl Fn(usize, usize) -> Cell<'t>,
    ) -> Self {
        let other_lines = lines.iter().filter(|&&line| line != position);
        let other_cross_lines = cross_lines.iter().filter(|&&line| line != crossing);
        let own_cells = other_cross_lines.clone().map(|&across| cell(position, across));
        let is_total_of = |&across: &usize| {
            is_sum_of(cell(position, across), other_lines.clone().map(|&line| cell(line, across)))
        };
        let adds_up = lines.len().min(cross_lines.len()) >= MIN_SIZE_FOR_SUMS
            && other_cross_lines.clone().all(is_total_of)
            && own_cells.clone().any(|own| own.is_number() && !own.is_blank_or_zero());
        Self {
            position,
            name: name.map(|name| key(name.text).into_owned()).filter(|name| !name.is_empty()),
            is_labelled: name.is_some_and(|cell| is_total_label(table, cell)),
            adds_up,
            sums_to_crossing: is_sum_of(cell(position, crossing), own_cells),
        }
    }
}

/// The row and the column of a block that are most likely to hold totals.
struct Suspects {
    row: Suspect,
    column: Suspect,
}

impl Suspects {
    /// Picks the last row with a total label, or else the last row, and likewise a column. Returns
    /// `None` for an empty block.
    fn find(table: &Table<'_>, block: &Block) -> Option<Self> {
        let Block { rows, columns, frame } = block;
        let label = |row: usize| frame.labels.map(|labels| table.cell((row, labels)));
        let heading = |column: usize| frame.header.map(|header| table.cell((header, column)));
        let labelled_row =
            rows.iter().rfind(|&&row| label(row).is_some_and(|cell| is_total_label(table, cell)));
        let labelled_column = columns
            .iter()
            .rfind(|&&column| heading(column).is_some_and(|cell| is_total_label(table, cell)));
        let row = *labelled_row.or(rows.last())?;
        let column = *labelled_column.or(columns.last())?;

        let cell = |row: usize, column: usize| table.cell((row, column));
        let transposed = |column: usize, row: usize| cell(row, column);
        Some(Self {
            row: Suspect::examine(table, row, label(row), [rows, columns], column, cell),
            column: Suspect::examine(
                table,
                column,
                heading(column),
                [columns, rows],
                row,
                transposed,
            ),
        })
    }

    fn both_add_up(&self) -> bool {
        self.row.adds_up && self.column.adds_up
    }

    fn are_both_labelled(&self) -> bool {
        self.row.is_labelled && self.column.is_labelled
    }

    /// Whether both suspects add up, and cross at the sum of the whole matrix.
    fn have_grand_total(&self) -> bool {
        self.both_add_up() && self.column.sums_to_crossing
    }

    /// Decides which suspects hold totals.
    ///
    /// A block that is not square loses both if they have a grand total or are both labelled, as in
    /// a pivot table. If it has one row too many, it loses the suspect row if that is labelled or
    /// is the sum of the others in every column. The same goes for one column too many. Any other
    /// block loses only what is labelled.
    fn judge(&self, table: &Table<'_>, block: &Block) -> Result<Verdict, Error> {
        let Self { row, column } = self;
        let height = block.rows.len();
        let width = block.columns.len();
        Ok(if height == width {
            let are_totals = self.are_totals_of_square(table, block)?;
            Verdict { drops_row: are_totals, drops_column: are_totals }
        } else if self.have_grand_total() || self.are_both_labelled() {
            Verdict { drops_row: true, drops_column: true }
        } else if height == width + 1 {
            let drops_row = row.is_labelled || (row.adds_up && column.sums_to_crossing);
            Verdict { drops_row, drops_column: false }
        } else if width == height + 1 {
            let drops_column = column.is_labelled || (column.adds_up && row.sums_to_crossing);
            Verdict { drops_row: false, drops_column }
        } else {
            Verdict { drops_row: row.is_labelled, drops_column: column.is_labelled }
        })
    }

    /// Whether the suspects of a square block are totals. Either both are or neither is, and they
    /// could equally be the row and the column of one facility.
    fn are_totals_of_square(&self, table: &Table<'_>, block: &Block) -> Result<bool, Error> {
        let Self { row, column } = self;
        // A facility would have one name for both, unlike `Total in` and `Total out`.
        let have_same_name = row.name == column.name;
        let lack_only_grand_total = self.both_add_up()
            && table.cell((row.position, column.position)).is_blank()
            && block.rows.len() >= MIN_SIZE_WITHOUT_GRAND_TOTAL;
        match table.source.totals {
            Some(Totals::Keep) if have_same_name => return Ok(false),
            Some(Totals::Drop) => {
                let is_any_labelled = row.is_labelled || column.is_labelled;
                return Ok(self.have_grand_total() || lack_only_grand_total || is_any_labelled);
            }
            _ => {}
        }

        // A script that writes `=SUM(…)` into a workbook stores no value that could add up.
        let mut other_columns = block.columns.iter().filter(|&&other| other != column.position);
        let is_uncomputed =
            other_columns.all(|&other| table.cell((row.position, other)).is_unusable());
        let lacks_label = block.frame.labels.is_some() && row.name.is_none();
        let are_clearly_totals = self.have_grand_total()
            || (self.are_both_labelled() && (!have_same_name || is_uncomputed))
            || (self.both_add_up() && (row.is_labelled || lacks_label))
            || (lack_only_grand_total && !have_same_name);
        if are_clearly_totals {
            return Ok(true);
        }
        // Labels without the sums are ambiguous, and so are sums without labels or a grand total.
        if self.are_both_labelled() || lack_only_grand_total {
            let first_column = block.frame.labels.unwrap_or(block.columns[0]);
            return Err(ambiguous_total_error(table, (row.position, first_column)));
        }
        Ok(false)
    }
}
