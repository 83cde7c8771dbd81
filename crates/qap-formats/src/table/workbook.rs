//! Reading one sheet of an xlsx workbook.
//!
//! A workbook is compressed and stores only its filled cells, so a small file can stand for a huge
//! table. Both its unpacked size and the extent of the sheet are therefore limited.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};
use qap_core::internal::text::quoted;

use super::grid::Grid;
use super::{Place, Sheet};
use crate::cell::{Cell, Kind, Unusable};
use crate::names::{Names, tidy};
use crate::source::MAX_WORKBOOK_BYTES;

/// The most cells that a sheet may have, counting the gaps to the left of and above its cells.
const MAX_CELLS: usize = 4_000_000;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A cell that can still be changed, which those of a [`Grid`] cannot.
#[derive(Clone, Default)]
struct StoredCell {
    text: String,
    kind: Kind,
}

impl StoredCell {
    fn of_text(text: &str) -> Self {
        let text = tidy(text).into_owned();
        Self { kind: Kind::of_text(&text), text }
    }

    fn of_number(number: f64) -> Self {
        Self { text: number.to_string(), kind: Kind::Typed }
    }

    fn unusable(text: &str, cause: Unusable) -> Self {
        Self { text: text.to_owned(), kind: Kind::Unusable(cause) }
    }

    fn view(&self) -> Cell<'_> {
        Cell { text: &self.text, kind: self.kind }
    }
}

/// The cells of a sheet as the file stores them.
struct StoredCells {
    rows: Vec<Vec<StoredCell>>,
    /// The cells whose values come from formulas.
    formulas: Vec<Place>,
}

/// Reads the `wanted` sheet, or else the one that [`choose_sheet`] picks for the `topic`.
pub(super) fn read(bytes: &[u8], wanted: Option<&str>, topic: &str) -> Result<Sheet, String> {
    check_size(bytes)?;
    let mut book = Book::new(Cursor::new(bytes)).map_err(damaged)?;
    let name = match wanted {
        Some(wanted) => {
            let sheets: Names = book.sheet_names().into_iter().collect();
            sheets[sheets.resolve("sheet", wanted)?].to_owned()
        }
        None => choose_sheet(&mut book, topic)?,
    };
    let mut stored = read_cells(&mut book, &name)?;
    let warning = flag_uncomputed_formulas(&mut stored, bytes);
    for region in book.merge_cells_by_sheet_name(&name).map_err(damaged)? {
        unmerge(&mut stored.rows, region);
    }
    let mut grid = Grid::default();
    for row in stored.rows {
        row.iter().for_each(|cell| grid.cells.push(cell.view()));
        grid.end_row();
    }
    Ok(Sheet { name, grid, warning })
}

/// Deals with formulas whose stored value is 0, which is what a script stores when it writes a
/// formula without computing it.
///
/// If the workbook asks to be recalculated, those cells become unusable. Otherwise the zeros may be
/// real, and there is only a warning if every formula is 0.
fn flag_uncomputed_formulas(stored: &mut StoredCells, bytes: &[u8]) -> Option<String> {
    let is_zero =
        |&(row, column): &Place| stored.rows[row][column].view().provisional_value() == Some(0.0);
    let zeros: Vec<Place> = stored.formulas.iter().copied().filter(is_zero).collect();
    if zeros.is_empty() {
        return None;
    }
    if asks_for_recalculation(bytes) {
        for (row, column) in zeros {
            stored.rows[row][column] = StoredCell::unusable("formula", Unusable::UncomputedFormula);
        }
        return None;
    }
    let warning =
        "every formula in it is 0; if none was ever computed, recalculate the workbook and save it";
    (zeros.len() == stored.formulas.len()).then(|| warning.to_owned())
}

/// Whether the workbook tells a spreadsheet program to compute all formulas when it is opened.
fn asks_for_recalculation(bytes: &[u8]) -> bool {
    let mut xml = String::new();
    if let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes))
        && let Ok(mut part) = archive.by_name("xl/workbook.xml")
    {
        // A part that cannot be read as text makes no such request.
        _ = part.read_to_string(&mut xml);
    }
    xml.contains(r#"fullCalcOnLoad="1""#) || xml.contains(r#"fullCalcOnLoad="true""#)
}

/// Copies the first cell of a merged region down into those of its rows that have a number.
///
/// A name that is merged over several rows holds for each of them. A merged number might hold for
/// each row or be their sum, so it becomes unusable.
fn unmerge(rows: &mut [Vec<StoredCell>], Dimensions { start, end }: Dimensions) {
    if start == end {
        return;
    }
    let (top, left) = to_place(start);
    let (bottom, _) = to_place(end);
    let Some(first) = rows.get_mut(top).and_then(|row| row.get_mut(left)) else { return };
    if first.view().is_number() {
        first.kind = Kind::Unusable(Unusable::MergedNumber);
    }
    let first = first.clone();
    for row in rows.iter_mut().take(bottom + 1).skip(top + 1) {
        if row.iter().any(|cell| cell.view().is_number())
            && row.get(left).is_some_and(|cell| cell.text.is_empty())
        {
            row[left] = first.clone();
        }
    }
}

fn to_place((row, column): (u32, u32)) -> Place {
    (row as usize, column as usize)
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("it cannot be read as an xlsx workbook ({error}); save it again as xlsx or CSV")
}

fn too_large(limit: String) -> String {
    format!("the workbook is too large: the limit is {limit}; save the table alone, as CSV")
}

/// Refuses a workbook of more than [`MAX_WORKBOOK_BYTES`], packed or unpacked.
fn check_size(bytes: &[u8]) -> Result<(), String> {
    let refusal = || too_large(format!("{} MB, unpacked", MAX_WORKBOOK_BYTES / 1_000_000));
    if bytes.len() as u64 > MAX_WORKBOOK_BYTES {
        return Err(refusal());
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_WORKBOOK_BYTES.into()) {
        return Err(refusal());
    }
    // The stated sizes may be wrong, so the parts are unpacked and counted too.
    let mut remaining = MAX_WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(remaining + 1);
        let size = io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        remaining = remaining.checked_sub(size).ok_or_else(refusal)?;
    }
    Ok(())
}

/// Picks a visible worksheet by the first of these rules that leaves exactly one:
///
/// 1. It is the only one.
/// 2. Its name starts with the `topic`. The prefixes of `start|layout` are tried in turn.
/// 3. It holds a table, while the others are empty or hold only notes.
fn choose_sheet(book: &mut Book<'_>, topic: &str) -> Result<String, String> {
    let sheets: Vec<String> = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible)
        .map(|sheet| sheet.name.clone())
        .collect();
    if let [only] = &sheets[..] {
        return Ok(only.clone());
    }
    for prefix in topic.split('|') {
        if let Some(sheet) = only_match(&sheets, |name| name.to_lowercase().starts_with(prefix)) {
            return Ok(sheet);
        }
    }
    only_match(&sheets, |name| may_hold_table(book, name)).ok_or_else(|| {
        let example = sheets.first().map_or("Sheet1", String::as_str);
        format!("its sheets are {}; pick one by adding `#{example}` to the path", quoted(&sheets))
    })
}

/// The sheet that passes a test, if exactly one does.
fn only_match(sheets: &[String], mut test: impl FnMut(&str) -> bool) -> Option<String> {
    let mut matches = sheets.iter().filter(|name| test(name));
    let first = matches.next()?;
    matches.next().is_none().then(|| first.clone())
}

/// Whether a sheet has at least two rows of at least two cells. A sheet that cannot be read counts
/// too, so that another is never picked in its place.
fn may_hold_table(book: &mut Book<'_>, sheet: &str) -> bool {
    let Ok(stored) = read_cells(book, sheet) else { return true };
    let is_wide =
        |row: &&Vec<StoredCell>| row.iter().filter(|cell| !cell.text.is_empty()).count() > 1;
    stored.rows.iter().filter(is_wide).count() > 1
}

/// Reads the cells of a sheet into rows, each of which ends at its last value.
fn read_cells(book: &mut Book<'_>, sheet: &str) -> Result<StoredCells, String> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut rows: Vec<Vec<StoredCell>> = vec![];
    let mut formulas = vec![];
    let mut cell_count = 0;
    let mut text_bytes = 0;
    while let Some(record) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let has_formula = record.formula.is_some();
        let Some(cell) = convert(record.value, has_formula) else { continue };
        let (row, column) = to_place(record.pos);
        let width = rows.get(row).map_or(0, Vec::len);
        let added_rows = (row + 1).saturating_sub(rows.len());
        let added_cells = (column + 1).saturating_sub(width);
        cell_count += added_rows + added_cells;
        // Cells can share one stored string, so their texts may be larger than the file.
        text_bytes += cell.text.len();
        if cell_count > MAX_CELLS || text_bytes as u64 > MAX_WORKBOOK_BYTES {
            return Err(too_large(format!("{} million cells a sheet", MAX_CELLS / 1_000_000)));
        }
        if added_rows > 0
            && let Some(finished) = rows.last_mut()
        {
            // Spare capacity could double the memory that `MAX_CELLS` allows.
            finished.shrink_to_fit();
        }
        rows.resize_with(rows.len() + added_rows, Vec::new);
        rows[row].resize_with(width + added_cells, StoredCell::default);
        rows[row][column] = cell;
        if has_formula {
            formulas.push((row, column));
        }
    }
    Ok(StoredCells { rows, formulas })
}

/// The cell for a stored value, or `None` if it is empty.
fn convert(value: DataRef<'_>, has_formula: bool) -> Option<StoredCell> {
    let cell = match value {
        DataRef::Int(number) => StoredCell::of_number(number as f64),
        DataRef::Float(number) => StoredCell::of_number(number),
        DataRef::SharedString(text) => StoredCell::of_text(text),
        DataRef::String(text) => StoredCell::of_text(&text),
        DataRef::Bool(is_true) => StoredCell::of_text(if is_true { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => {
            StoredCell::unusable(&error.to_string(), Unusable::SpreadsheetError)
        }
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            StoredCell::unusable("date or time", Unusable::Date)
        }
        DataRef::Empty if has_formula => {
            StoredCell::unusable("formula", Unusable::UncomputedFormula)
        }
        DataRef::Empty => return None,
    };
    (!cell.text.is_empty()).then_some(cell)
}
