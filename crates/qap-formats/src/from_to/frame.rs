//! Finding where the names of a matrix are.

use crate::cell::Cell;
use crate::table::{SAMPLE_ROWS, Table};

/// The number of leading columns in which the labels are looked for.
const LABEL_COLUMNS: usize = 3;

/// The row of the names above a matrix, and the column of the names to its left.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub header: Option<usize>,
    pub labels: Option<usize>,
}

impl Frame {
    /// The header and the column of labels that share the most names, if any pair shares enough.
    ///
    /// ```text
    /// No,Name,Desk,Lab      `Desk` and `Lab` are both in this row
    ///  1,Desk,    , 12      and in the second column.
    ///  2,Lab ,   3,
    /// ```
    pub fn with_matching_names(table: &Table<'_>) -> Option<Self> {
        let rows = &table.rows[..table.rows.len().min(qap_core::MAX_SIZE)];
        let mut best = None;
        let mut most_matches = 0;
        for labels in table.columns(rows).into_iter().take(LABEL_COLUMNS) {
            for (index, &header) in table.header_rows().iter().enumerate() {
                if table.has_data_above(header) {
                    break;
                }
                let columns = table.filled(header).filter(|&column| column > labels).collect();
                let candidate = Candidate { table, header, labels, columns };
                if candidate.columns.len() > most_matches
                    && candidate.may_be_header()
                    && let Some(matches) = candidate.convincing_matches(&rows[index + 1..])
                    && matches > most_matches
                {
                    most_matches = matches;
                    best = Some(Self { header: Some(header), labels: Some(labels) });
                }
            }
        }
        best
    }

    /// The frame of a matrix whose names do not match, or are on one side only. `columns` are the
    /// filled columns of the table's `body`, and `has_header` says whether its first row is text.
    ///
    /// The left example has only labels, and the right one only a header. Any other table is taken
    /// to have both.
    ///
    /// ```text
    /// Desk,0,12      Desk,Lab
    /// Lab ,3, 0         0, 12
    ///                   3,  0
    /// ```
    pub fn by_position(
        table: &Table<'_>,
        body: &[usize],
        columns: &[usize],
        has_header: bool,
    ) -> Self {
        let top = body[0];
        let left = columns[0];
        if table.is_text_column(&body[1..], left) {
            let has_labels_only =
                !has_header && table.cell((top, left)).is_word() && columns.len() > body.len();
            return Self { header: (!has_labels_only).then_some(top), labels: Some(left) };
        }
        let heading_count = table.filled(top).count();
        if heading_count + 1 == body.len() && heading_count == columns.len() {
            return Self { header: Some(top), labels: None };
        }
        let first_used_below = table.columns(&body[1..]).first().copied();
        Self { header: Some(top), labels: Some(first_used_below.unwrap_or(left)) }
    }
}

/// A row and a column that may hold the names of a matrix.
struct Candidate<'a> {
    table: &'a Table<'a>,
    header: usize,
    labels: usize,
    /// The columns to the right of the labels that have a heading.
    columns: Vec<usize>,
}

impl Candidate<'_> {
    fn corner(&self) -> Cell<'_> {
        self.table.cell((self.header, self.labels))
    }

    fn headings(&self) -> impl Iterator<Item = Cell<'_>> {
        self.columns.iter().map(|&column| self.table.cell((self.header, column)))
    }

    /// Whether the row could be a header: its corner is not a number, and it has a word. A matrix
    /// with numbers alone is left to `shape`.
    fn may_be_header(&self) -> bool {
        let corner = self.corner();
        // A row of a closeness list, such as `Desk,Lab,A,2`, has words too.
        let is_closeness_row = self.table.source.closeness.is_some()
            && self.columns.len() < 4
            && self.headings().any(Cell::is_rating)
            && !corner.is_blank();
        let has_word = corner.is_word() || self.headings().any(Cell::is_word);
        !corner.is_number() && has_word && !is_closeness_row
    }

    /// The number of headings that are also labels in the `rows_below`, if it is large enough.
    ///
    /// A heading counts only if at most half of the first cells under it are text, because in a
    /// list the name in a row's second cell recurs in the first column too. Half of the names must
    /// match. The first row of a list has a name in the corner, so a filled corner needs more
    /// evidence.
    fn convincing_matches(&self, rows_below: &[usize]) -> Option<usize> {
        let table = self.table;
        let rows = &rows_below[..rows_below.len().min(self.columns.len() + SAMPLE_ROWS)];
        let labels = table.names_in_column(rows, self.labels);
        let is_text = |cell: &Cell<'_>| {
            cell.is_word() && !(table.source.closeness.is_some() && cell.is_rating())
        };
        let sample = &rows[..rows.len().min(SAMPLE_ROWS)];
        let is_match = |&&column: &&usize| {
            labels.find(table.cell((self.header, column)).text).is_some()
                && 2 * table.column_cells(sample, column).filter(is_text).count() <= sample.len()
        };
        let matches = self.columns.iter().filter(is_match).count();
        let half = self.columns.len().min(labels.len()) / 2;
        let needed = if self.corner().is_blank() { half } else { half + 1 };
        let is_convincing = matches >= needed && (matches > 1 || self.corner().is_empty());
        is_convincing.then_some(matches)
    }
}
