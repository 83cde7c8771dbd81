//! Removing what Markdown, NumPy, R, pandas and numactl add to a table, so that the readers see an
//! ordinary one.

use super::Table;
use super::grid::Grid;
use crate::Error;
use crate::cell::Cell;
use crate::format::NUMACTL_TITLE;
use crate::source::Hint;

/// Applies the rules for Markdown, NumPy and R to the `grid` that was split from a `text`.
pub(super) fn normalise(grid: &mut Grid, delimiter: char, text: &str) {
    let rows = grid.filled_rows();
    if delimiter == '|' && drop_markdown_rule(grid, &rows) {
        drop_markdown_emphasis(grid, &rows);
    }
    uncomment_numpy_header(grid, &rows);
    if text.trim_start().starts_with('"') {
        add_r_corner(grid, &rows);
    }
    restore_r_headings(grid, &rows);
}

/// Clears the row under a Markdown header, which holds only dashes and colons: `|:--|--:|`. Returns
/// whether there was one.
fn drop_markdown_rule(grid: &mut Grid, rows: &[usize]) -> bool {
    let is_dashes = |cell: &Cell<'_>| {
        cell.text.contains('-') && cell.text.chars().all(|character| matches!(character, '-' | ':'))
    };
    let Some(&rule) = rows.iter().skip_while(|&&row| grid.width(row) <= 1).nth(1) else {
        return false;
    };
    let is_rule = grid.row(rule).all(|cell| cell.is_empty() || is_dashes(&cell))
        && grid.row(rule).filter(is_dashes).count() > 1;
    if is_rule {
        grid.clear_row(rule);
    }
    is_rule
}

/// Removes the marks around a cell that is bold, in italics or code.
fn drop_markdown_emphasis(grid: &mut Grid, rows: &[usize]) {
    fn plain(text: &str) -> &str {
        let inner = |mark: &str| {
            text.strip_prefix(mark)?.strip_suffix(mark).filter(|inner| !inner.is_empty())
        };
        ["***", "**", "__", "*", "_", "`"].into_iter().find_map(inner).unwrap_or(text)
    }
    for &row in rows {
        if grid.row(row).any(|cell| plain(cell.text) != cell.text) {
            grid.replace_row(row, grid.row(row).map(|cell| plain(cell.text).to_owned()).collect());
        }
    }
}

/// Handles the lines that NumPy's `savetxt` starts with `# `, above rows of numbers alone.
///
/// The last such line becomes the header if it has a name for each column. The others are cleared.
///
/// ```text
/// # Site plan     <- cleared
/// # x,y           <- becomes `x,y`
/// 0.0,1.5
/// ```
fn uncomment_numpy_header(grid: &mut Grid, rows: &[usize]) {
    let is_comment = |text: &str| text == "#" || text.starts_with("# ");
    let comment_count = rows.iter().take_while(|&&row| is_comment(grid.cell(row, 0).text)).count();
    let (comments, data) = rows.split_at(comment_count);
    let Some((&header, other_comments)) = comments.split_last() else { return };
    let Some(width) = data.first().map(|&row| grid.width(row)) else { return };
    if !data.iter().all(|&row| grid.width(row) == width && grid.row(row).all(Cell::is_number)) {
        return;
    }
    let mut headings = grid.texts(header);
    // In `#,x,y` above three columns, the `#` is the heading of the row numbers.
    if headings[0] == "#" && headings.len() == width && other_comments.is_empty() {
        return;
    }
    for &comment in other_comments {
        grid.clear_row(comment);
    }
    if let Some(name) = headings[0].strip_prefix("# ") {
        headings[0] = name.to_owned();
    } else {
        // Where spaces are the delimiter, the `#` is a cell of its own.
        headings.remove(0);
    }
    if headings.len() != width {
        headings.clear();
    }
    grid.replace_row(header, headings);
}

/// Inserts the empty corner that R's `write.table` leaves out above its row names.
///
/// The header must be one cell shorter than every other row. The table must also be square, or its
/// row names must be integers.
///
/// ```text
/// "x" "y"
/// "1" 0.0 1.5
/// ```
fn add_r_corner(grid: &mut Grid, rows: &[usize]) {
    let [header, ref data @ ..] = *rows else { return };
    let width = grid.width(header);
    if !data.is_empty()
        && width > 1
        && grid.row(header).all(|cell| !cell.is_empty())
        && data.iter().all(|&row| grid.width(row) == width + 1)
        && (data.len() == width || data.iter().all(|&row| grid.cell(row, 0).is_integer()))
    {
        grid.replace_row(header, [vec![String::new()], grid.texts(header)].concat());
    }
}

/// Gives the columns of a square table the names of its rows, if R has made identifiers of them.
///
/// ```text
/// "","Goods.in","X2nd.floor"
/// "Goods in",0,5
/// "2nd floor",3,0
/// ```
fn restore_r_headings(grid: &mut Grid, rows: &[usize]) {
    let Some(&header) = rows.first().filter(|&&row| grid.width(row) == rows.len()) else { return };
    let labels = || rows.iter().map(|&row| grid.cell(row, 0).text);
    let pairs = || labels().zip(grid.row(header)).skip(1);
    if pairs().all(|(label, heading)| r_identifier(label) == heading.text)
        && pairs().any(|(label, heading)| label != heading.text)
    {
        grid.replace_row(header, labels().map(str::to_owned).collect());
    }
}

/// What R's `make.names` makes of a name.
fn r_identifier(name: &str) -> String {
    let prefix = if name.starts_with(|first: char| first.is_alphabetic() || first == '.') {
        ""
    } else {
        "X"
    };
    let is_allowed = |character: char| character.is_alphanumeric() || character == '_';
    format!("{prefix}{}", name.replace(|character| !is_allowed(character), "."))
}

/// The table of distances in the output of `numactl --hardware`. The lines above it are emptied,
/// and the colon after each row's name is removed.
///
/// ```text
/// node distances:
/// node   0   1
///   0:  10  21
///   1:  21  10
/// ```
pub(super) fn numactl_table(text: &str) -> String {
    let (above, table) = text.split_once(NUMACTL_TITLE).unwrap_or(("", text));
    "\n".repeat(above.matches('\n').count()) + &table.replace(':', "")
}

impl Table<'_> {
    /// Empties the first column if it only numbers the rows, as pandas and R write it. It stays if
    /// the user has given it a role.
    pub fn drop_index_column(&mut self) {
        let has_role =
            self.source.columns.iter().any(|choice| matches!(&*choice.column, "1" | "Unnamed: 0"));
        if !self.is_in_memory() && !has_role && self.has_index_column() {
            self.hides_first_column = true;
        }
    }

    /// Whether the first column holds integers under an empty heading, and those are not the names
    /// of a matrix. A matrix would repeat its names in its header.
    ///
    /// ```text
    ///  ,from,to,trips      ,0,1,2
    /// 0,Desk,Lab,12       0,Desk,Lab,12
    /// ```
    ///
    /// Under pandas' default header, on the right, the rows must show that the table is not a small
    /// matrix: there are more than three, and some row number is not in the header.
    fn has_index_column(&self) -> bool {
        let Some((&header, rows)) = self.rows.split_first() else { return false };
        let corner = self.cell((header, 0));
        // pandas writes `Unnamed: 0` once it has read its own index back as a column.
        let has_no_heading = corner.is_empty() || corner.text == "Unnamed: 0";
        let headings = self.names_in_row(header);
        let labels = || self.column_cells(rows, 0);
        if !has_no_heading || headings.len() <= 1 || rows.is_empty() {
            return false;
        }
        let is_list_under_default_header = headings.len() <= 3
            && rows.len() > 3
            && labels().any(|label| headings.find(label.text).is_none())
            && self.is_numbered_from_zero(header, 1);
        labels().all(Cell::is_integer)
            && (self.filled_cells(header).all(Cell::is_word) || is_list_under_default_header)
    }

    /// Whether a row reads 0, 1 and so on, from the column `first` to its end.
    pub(crate) fn is_numbered_from_zero(&self, row: usize, first: usize) -> bool {
        let is_in_sequence =
            |column: usize| self.cell((row, column)).text == (column - first).to_string();
        self.width(row) > first + 1 && (first..self.width(row)).all(is_in_sequence)
    }

    /// Whether a row reads `0,1,2`, as pandas heads columns without names. The cell above its index
    /// is empty, if it has one.
    pub(crate) fn reads_as_default_header(&self, row: usize) -> bool {
        self.is_numbered_from_zero(row, usize::from(self.cell((row, 0)).is_empty()))
    }

    /// Whether the user has said that the first row is a header, or that it is not, for a table
    /// that leaves the question open.
    pub(crate) fn header_setting(&self) -> Option<bool> {
        self.source.has_header.or(self.source.shared_header)
    }

    /// As [`header_setting`](Self::header_setting). But unless the question `is_open`, what was
    /// said of several tables at once does not count, since it may be meant for another.
    pub(crate) fn header_setting_if(&self, is_open: bool) -> Option<bool> {
        if is_open { self.header_setting() } else { self.source.has_header }
    }

    /// Whether the first of some rows is the header `0,1,2` that pandas gives to unnamed columns.
    ///
    /// Such a row is a header if it follows an empty corner, or if some column below it holds words
    /// or only decimals. Otherwise it is data if spaces separate it, which pandas does not do by
    /// default. The user's setting overrides these rules.
    ///
    /// # Errors
    /// If nothing decides between a header and data, as for `0,1,2` above `1,2,5`.
    pub(crate) fn has_default_header(&self, rows: &[usize]) -> Result<bool, Error> {
        let row = rows[0];
        let below = &rows[1..];
        let has_empty_corner = self.cell((row, 0)).is_empty();
        if !self.reads_as_default_header(row) || below.is_empty() || self.declared.lacks_header {
            return Ok(false);
        }
        if let Some(is_header) = self.header_setting() {
            return Ok(is_header);
        }
        let differs_below = |column: usize| {
            self.is_text_column(below, column)
                || self.column_cells(below, column).all(|cell| cell.text.contains('.'))
        };
        if has_empty_corner || self.filled(row).any(differs_below) {
            return Ok(true);
        }
        if self.delimiter == Some(' ') {
            return Ok(false);
        }
        let yes = self.advise(Hint::Header(true));
        let no = self.advise(Hint::Header(false));
        let problem = format!(
            "this row may be data, or the header that pandas gives to columns without names; use \
             {yes} or {no}"
        );
        Err(self.error_at((row, 0), problem))
    }
}
