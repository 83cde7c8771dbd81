//! Loading the cells of a source: from memory, from a workbook, from an array or from text.

use std::cell::RefCell;

use qap_core::qaplib::Number;

use super::grid::Grid;
use super::{Declared, Table, comments, delimited, dialect, workbook};
use crate::Error;
use crate::cell::{Cell, Column};
use crate::format::{Array, Format, delimiter_of_edge_list};
use crate::source::{Identified, Shape, Source, source_error};

impl<'a> Table<'a> {
    /// Reads the cells of a source, which must have at least one row.
    ///
    /// The `topic` picks a sheet of a workbook if the path names none: it is how the sheet's name
    /// starts, such as `flow`. Several prefixes are tried in order, as in `start|layout`.
    pub fn load(source: &'a Source, topic: &str) -> Result<Self, Error> {
        if let Some(columns) = &source.in_memory {
            return Self::of_columns(source, columns);
        }
        let bytes = source.contents()?;
        // A saved answer is a table, whatever its file is called.
        let file = source.identify(&bytes, "")?;
        if let Format::Graph(_) = file.signature.format {
            let problem = format!(
                "it is {}, but a table is needed here; give CSV or xlsx",
                file.signature.name
            );
            return Err(source_error(source, None, problem));
        }
        Self::of_file(source, &file, topic, false)
    }

    /// As [`load`](Self::load), for a table of numbers between names. Only such a table can be an
    /// edge list or an adjacency list, and have their comments.
    pub(crate) fn of_pairs(
        source: &'a Source,
        file: &Identified<'_>,
        topic: &str,
    ) -> Result<Self, Error> {
        let is_list =
            matches!(source.shape, None | Some(Shape::List | Shape::Unweighted | Shape::Adjacency));
        Self::of_file(source, file, topic, is_list)
    }

    /// Loads a file. An edge list or an adjacency list is a plain table unless it `may_be_graph`.
    fn of_file(
        source: &'a Source,
        file: &Identified<'_>,
        topic: &str,
        may_be_graph: bool,
    ) -> Result<Self, Error> {
        let loaded = match file.signature.format {
            Format::Workbook => Self::of_workbook(source, file.bytes, topic),
            Format::NumPy => Self::of_array(source, file.bytes),
            Format::Numactl => Self::of_text(source, &dialect::numactl_table(&file.text)),
            format @ (Format::EdgeList | Format::AdjacencyList) if may_be_graph => {
                Self::of_commented_list(source, &file.text, format)
            }
            _ => Self::of_text(source, &file.text),
        };
        let mut table = loaded.map_err(|problem| source_error(source, None, problem))?;
        if table.rows.is_empty() {
            return Err(table.error("the table is empty; check that it was saved in full"));
        }
        if let Some(warning) = file.control_character_warning() {
            table.warn(warning);
        }
        if let Some(warning) = &file.encoding_warning {
            table.warn(warning);
            table.encoding_guess = Some(warning.clone());
        }
        Ok(table)
    }

    fn of_workbook(source: &'a Source, bytes: &[u8], topic: &str) -> Result<Self, String> {
        let (_, wanted_sheet) = source.path_and_sheet();
        let sheet = workbook::read(bytes, wanted_sheet, topic)?;
        let mut table = Self::new(source, sheet.grid, None);
        table.name += &format!("#{}", sheet.name);
        if let Some(warning) = sheet.warning {
            table.warn(warning);
        }
        Ok(table)
    }

    /// The cells of a NumPy array, in which NaN is a blank.
    fn of_array(source: &'a Source, bytes: &[u8]) -> Result<Self, String> {
        let array = Array::parse(bytes)?;
        let mut grid = Grid::default();
        for row in 0..array.rows {
            for column in 0..array.columns {
                match array.get(row, column) {
                    Number::Integer(integer) => grid.cells.push_number(integer),
                    Number::Decimal(number) if number.is_nan() => grid.cells.push(Cell::default()),
                    Number::Decimal(number) => grid.cells.push_number(number),
                }
            }
            grid.end_row();
        }
        let mut table = Self::new(source, grid, None);
        table.declared.lacks_header = true;
        Ok(table)
    }

    fn of_text(source: &'a Source, text: &str) -> Result<Self, String> {
        let delimiter = delimited::find_delimiter(text);
        let mut grid = delimited::split(text, delimiter)?;
        dialect::normalise(&mut grid, delimiter, text);
        let mut table = Self::new(source, grid, Some(delimiter));
        table.ends_within_line = !text.ends_with('\n');
        Ok(table)
    }

    /// Loads an edge list or an adjacency list.
    fn of_commented_list(source: &'a Source, text: &str, format: Format) -> Result<Self, String> {
        let is_edge_list = format == Format::EdgeList;
        let delimiter = delimiter_of_edge_list(text);
        let uncommented = comments::remove(text, delimiter, is_edge_list);
        // The first line of an adjacency list may be a single name, which shows no delimiter.
        let delimiter =
            if is_edge_list { delimiter } else { delimited::find_delimiter(&uncommented.text) };
        let mut table =
            Self::new(source, delimited::split(&uncommented.text, delimiter)?, Some(delimiter));
        table.ends_within_line = !text.ends_with('\n');
        table.declared = Declared {
            is_edge_list,
            is_adjacency_list: !is_edge_list,
            is_directed: comments::stated_direction(text),
            edge_count: comments::stated_edge_count(text),
            ..Declared::default()
        };
        if let Some(warning) = uncommented.warning {
            table.warn(warning);
        }
        Ok(table)
    }

    fn new(source: &'a Source, grid: Grid, delimiter: Option<char>) -> Self {
        let rows = (0..grid.height()).filter(|&row| has_content(&grid, row)).collect();
        Self {
            source,
            name: source.path().display().to_string(),
            grid,
            typed_columns: &[],
            hides_first_column: false,
            delimiter,
            ends_within_line: false,
            rows,
            declared: Declared::default(),
            warnings: RefCell::default(),
            encoding_guess: None,
        }
    }

    fn of_columns(source: &'a Source, columns: &'a [Column]) -> Result<Self, Error> {
        let height = columns.iter().map(Column::len).max().unwrap_or(0);
        let mut table = Self { typed_columns: columns, ..Self::new(source, Grid::default(), None) };
        if table.typed_columns.iter().any(|column| column.len() != height) {
            return Err(table.error("its columns differ in length"));
        }
        // Row 0 is the header, and stays even if all its headings are empty.
        let is_used = |&row: &usize| row == 0 || table.filled(row).next().is_some();
        table.rows = (0..=height).filter(is_used).collect();
        if table.rows.len() == 1 {
            return Err(table.error("the table is empty"));
        }
        Ok(table)
    }
}

/// Whether a row is not empty, a horizontal rule or a comment. A comment is a single cell that
/// starts with `# `, so a row such as `#,a,5` is data about the key `#`. The fence that Markdown
/// puts around a block of text counts as one too.
fn has_content(grid: &Grid, row: usize) -> bool {
    let filled = || grid.row(row).filter(|cell| !cell.is_empty());
    let first = grid.cell(row, 0).text;
    let is_comment = (first.starts_with("# ") || first.starts_with("```")) && filled().count() == 1;
    !is_comment && !filled().all(Cell::is_horizontal_rule)
}
