//! Finding the header and the columns of a list about names that are already known.
//!
//! Facilities, starts, placement costs, known pairs and similarities are all such lists. The known
//! names show where the data starts and which columns hold them, so a list may have titles, several
//! rows of headings, and further columns, in any order.
//!
//! ```text
//! Checked in May                <- a title
//! remark,second,first           <- the header
//! ,in the new file,in the old   <- more headings, which are left out with a warning
//! sure,s,Kiln                   <- the first row with a known name
//! ```

use std::cmp::Reverse;

use super::headings::ROW_NUMBERS;
use super::{Roles, SAMPLE_ROWS, Table};
use crate::Error;
use crate::cell::Cell;
use crate::names::Names;
use crate::source::Hint;

/// The most columns among which those of the names are looked for.
const MAX_SEARCHED_COLUMNS: usize = 100;

/// The names that one column of a list should hold.
#[derive(Clone, Copy)]
pub struct KnownNames<'a> {
    /// The role by which the user can give the column, such as `facility`.
    pub role: &'static str,
    /// What a message calls one of the names, such as `node of the first graph`.
    pub kind: &'static str,
    /// The words that may head the column.
    pub headings: &'static [&'static str],
    /// The names.
    pub names: &'a Names,
}

impl KnownNames<'_> {
    /// Whether a cell holds one of the names. It may follow the apostrophe that keeps a spreadsheet
    /// from running it as a formula.
    pub fn has(&self, cell: Cell<'_>) -> bool {
        let is_name = |text: &str| self.names.find(text).is_some();
        is_name(cell.text) || cell.text.strip_prefix('\'').is_some_and(is_name)
    }
}

/// The data rows of a list, and the column of each set of names.
pub struct NamedRows<const SETS: usize> {
    /// The rows without titles, headings and footnotes.
    pub rows: Vec<usize>,
    /// The columns, in the order of the sets.
    pub columns: [usize; SETS],
}

impl Table<'_> {
    /// Finds a list of pairs, each of a name of the first set and one of the second. Any other
    /// columns are left out.
    pub fn find_pairs(&self, sets: [KnownNames<'_>; 2]) -> Result<NamedRows<2>, Error> {
        self.find_named_rows(&mut Roles::given(self, &sets.map(|set| set.role))?, sets)
    }

    /// Finds a list with a column for each of one or two `sets`, and records its header and those
    /// columns in the `roles`.
    pub(crate) fn find_named_rows<const SETS: usize>(
        &self,
        roles: &mut Roles,
        sets: [KnownNames<'_>; SETS],
    ) -> Result<NamedRows<SETS>, Error> {
        roles.header = roles.header.or_else(|| self.headed_row(&sets));
        let start =
            roles.header.map_or(0, |header| self.rows.partition_point(|&row| row <= header));
        let candidates = &self.rows[start..];
        if candidates.is_empty() {
            return Err(self.no_data_error());
        }
        let columns = self.choose_columns(roles, &sets, candidates)?;
        let has_known =
            |row: usize| (0..SETS).any(|set| sets[set].has(self.cell((row, columns[set]))));

        let heading_count = self.count_heading_rows(roles, candidates, &columns, &has_known);
        let (headings, rows) = candidates.split_at(heading_count);
        self.adopt_headings(roles, headings, SETS);

        // A last row with only a known name is data, though it looks like a footnote.
        let without_notes = self.without_footnotes(rows).len();
        let end = rows
            .iter()
            .rposition(|&row| has_known(row))
            .map_or(0, |last| last + 1)
            .max(without_notes);
        let mut rows = rows[..end].to_vec();
        self.check_data_rows(roles.header, &rows)?;
        // A row with neither a name nor a number only gives units.
        rows.retain(|&row| {
            columns.iter().any(|&column| !self.cell((row, column)).is_empty())
                || self.has_number(row)
        });
        if rows.is_empty() {
            return Err(self.no_data_error());
        }
        Ok(NamedRows { rows, columns })
    }

    /// The first row above the data that has a heading for each of the `sets`.
    ///
    /// A name may itself read like a heading, as `Process` and `Room 1` do. A row with such a name is
    /// a header only if it has the very names of the roles, or if that name has another row below.
    fn headed_row(&self, sets: &[KnownNames<'_>]) -> Option<usize> {
        let is_known = |cell: Cell<'_>| sets.iter().any(|set| set.has(cell));
        for (index, &row) in self.header_rows().iter().enumerate() {
            let below = &self.rows[index + 1..];
            let columns: Option<Vec<usize>> =
                sets.iter().map(|set| self.heading(row, set.headings)).collect();
            let has_name = self.filled_cells(row).any(is_known);
            if let Some(columns) = columns.filter(|_| sets.len() > 1 || !self.has_number(row)) {
                let heading = |column: usize| self.cell((row, column));
                let are_roles = sets
                    .iter()
                    .zip(&columns)
                    .all(|(set, &column)| heading(column).text.eq_ignore_ascii_case(set.role));
                let recurs = || {
                    self.column_cells(below, columns[0])
                        .any(|cell| cell.text == heading(columns[0]).text)
                };
                if !columns.iter().any(|&column| is_known(heading(column)))
                    || (are_roles && !below.is_empty())
                    || recurs()
                {
                    return Some(row);
                }
            }
            if has_name && self.filled(row).count() >= sets.len().max(2) {
                break;
            }
        }
        None
    }

    /// Gives each set its column. In order of preference, that is the one that the user has given,
    /// the one under its heading, or the one that holds its names.
    fn choose_columns<const SETS: usize>(
        &self,
        roles: &mut Roles,
        sets: &[KnownNames<'_>; SETS],
        rows: &[usize],
    ) -> Result<[usize; SETS], Error> {
        let mut columns = self.columns(rows);
        columns.truncate(MAX_SEARCHED_COLUMNS);
        let counts = sets.map(|set| {
            Vec::from_iter(columns.iter().map(|&column| Count::of(self, rows, column, set)))
        });
        let headed = sets.map(|set| {
            // `Facility` outranks `Facility manager` and `Old location`.
            let header = roles.header?;
            let is_exact =
                |&column: &usize| self.cell((header, column)).text.eq_ignore_ascii_case(set.role);
            self.filled(header).find(is_exact).or_else(|| self.heading(header, set.headings))
        });
        for set in 0..SETS {
            let holds_names = |&column: &usize| {
                counts[set].iter().any(|count| count.column == column && count.known > 0)
            };
            roles.offer(sets[set].role, headed[set].filter(holds_names));
        }

        let numbers_rows = |column: usize| {
            roles.header.is_some_and(|header| {
                let heading = self.cell((header, column));
                heading.is_empty() || heading.is_heading(ROW_NUMBERS)
            })
        };
        let options = std::array::from_fn::<_, SETS, _>(|set| {
            let is_allowed = |count: &&Count| match roles.get(sets[set].role) {
                Some(column) => count.column == column,
                None => roles.is_free(count.column),
            };
            Vec::from_iter(counts[set].iter().filter(is_allowed).copied())
        });
        let mut choices = Vec::from_iter(options[0].iter().map(|&count| vec![count]));
        if let Some(seconds) = options.get(1) {
            let pairs = options[0]
                .iter()
                .flat_map(|&first| seconds.iter().map(move |&second| vec![first, second]));
            choices = pairs.filter(|pair| pair[0].column != pair[1].column).collect();
        }
        let best = choices.iter().min_by_key(|choice| Rank::of(choice, numbers_rows));

        let was_open = sets.map(|set| roles.get(set.role).is_none());
        let mut chosen = [0; SETS];
        for set in 0..SETS {
            let guess = best.map(|choice| choice[set].column);
            let holds_names = best.is_some_and(|choice| choice[set].known > 0);
            roles.offer(sets[set].role, headed[set].filter(|_| !holds_names));
            chosen[set] = roles.offer(sets[set].role, guess).ok_or_else(|| {
                let needed = Vec::from_iter(sets.iter().map(|set| set.role)).join(", ");
                self.error(format!("it has one column; it needs `{needed}` in each row"))
            })?;
        }
        if let ([first, second], [true, true]) = (&chosen[..], &was_open[..])
            && first > second
        {
            let hint = roles.advise(self, &[(sets[0].role, *first), (sets[1].role, *second)]);
            self.warn(format!(
                "the {} was taken from column {}, and the {} from column {}; confirm that with {hint}",
                sets[0].kind, first + 1, sets[1].kind, second + 1
            ));
        }
        Ok(chosen)
    }

    /// The number of `rows` at the start that are titles or headings. None has a known name.
    ///
    /// In a list of pairs every name must be known, so any row of words is one. A list of one set
    /// may add new names. There a heading must stand where the data has a number, unless it is the
    /// first of all.
    fn count_heading_rows(
        &self,
        roles: &Roles,
        rows: &[usize],
        columns: &[usize],
        has_known: &dyn Fn(usize) -> bool,
    ) -> usize {
        if self.is_in_memory() || self.declared.lacks_header {
            return 0;
        }
        let Some(first_known) = rows.iter().take(SAMPLE_ROWS).position(|&row| has_known(row))
        else {
            return usize::from(
                roles.header.is_none() && rows.len() > 1 && !self.has_number(rows[0]),
            );
        };
        let data = rows[first_known];
        let is_wide = self.filled(data).count() > 1;
        let is_heading = |index: usize| {
            let row = rows[index];
            let is_title = is_wide && self.filled(row).count() == 1 && roles.header.is_none();
            let is_above_number = |column: usize| {
                self.cell((row, column)).is_word() && self.cell((data, column)).is_number()
            };
            if let [first, second] = *columns {
                is_title
                    || [first, second].iter().all(|&column| !self.cell((row, column)).is_number())
                    || self.is_numbered_from_zero(row, usize::from(self.cell((row, 0)).is_empty()))
            } else {
                let is_first = roles.header.is_none()
                    && rows[..index]
                        .iter()
                        .all(|&above| is_wide && self.filled(above).count() == 1);
                is_title
                    || (!self.has_number(row)
                        && (is_first || self.filled(row).any(is_above_number)))
            }
        };
        let count = (0..first_known).take_while(|&index| is_heading(index)).count();
        if roles.header.is_some() {
            return count;
        }
        let titles = rows
            .iter()
            .take(count)
            .take_while(|&&row| is_wide && self.filled(row).count() == 1)
            .count();
        // A row of numbers may be the header of pandas, though the names are numbers too.
        let is_open = first_known > titles || self.is_numbered_from_zero(data, 0);
        match self.stated_header(is_open) {
            Some(true) => count.max(titles + 1).min(rows.len()),
            // A list of pairs has no use for a row without known names.
            Some(false) if columns.len() == 1 && !self.has_number(data) => titles,
            _ => count,
        }
    }

    /// Makes the fullest of the rows of `headings` the header, unless there is one. The user is
    /// warned of the others, and of a header that could as well be a new name.
    fn adopt_headings(&self, roles: &mut Roles, headings: &[usize], name_columns: usize) {
        let width = |&row: &usize| self.filled(row).count();
        let is_under_header = roles.header.is_some();
        roles.header = roles.header.or(headings.iter().copied().max_by_key(width));
        for &row in headings {
            let text = self.filled_cells(row).next().unwrap_or_default().text;
            let number = row + 1;
            if roles.header != Some(row) {
                if is_under_header || width(&row) > 1 {
                    self.warn(format!(
                        "row {number}, `{text}`, has no known name, and was left out as a heading"
                    ));
                }
            } else if name_columns == 1
                && self.columns(self.header_rows()).len() == 1
                && self.stated_header(true).is_none()
            {
                let hint = self.advise(Hint::Header(false));
                self.warn(format!(
                    "row {number}, `{text}`, was taken for a header; if it is a name, use {hint}"
                ));
            }
        }
        // A title is no header.
        if !is_under_header && self.columns(self.header_rows()).len() > 1 {
            roles.header = roles.header.filter(|row| width(row) > 1);
        }
    }
}

/// How well one column fits one set of names.
#[derive(Clone, Copy)]
struct Count {
    column: usize,
    known: usize,
    /// Whether at least half of its filled cells are known names.
    is_mostly_known: bool,
}

impl Count {
    fn of(table: &Table<'_>, rows: &[usize], column: usize, set: KnownNames<'_>) -> Self {
        let filled = table.column_cells(rows, column).filter(|cell| !cell.is_empty());
        let known = filled.clone().filter(|&cell| set.has(cell)).count();
        Self { column, known, is_mostly_known: known > 0 && 2 * known >= filled.count() }
    }
}

/// The order of preference among choices of columns, with the best one least.
///
/// Of the columns that mostly hold known names the leftmost win, and not those that hold the most.
/// Otherwise a misspelt name could hand the role to a column of scores that happen to be names too.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    doubtful_columns: usize,
    known_if_doubtful: Reverse<usize>,
    columns_of_row_numbers: usize,
    rightmost: Option<usize>,
    leftmost: Option<usize>,
    known: Reverse<usize>,
}

impl Rank {
    fn of(choice: &[Count], numbers_rows: impl Fn(usize) -> bool) -> Self {
        let columns = || choice.iter().map(|count| count.column);
        let doubtful = || choice.iter().filter(|count| !count.is_mostly_known);
        Self {
            doubtful_columns: doubtful().count(),
            known_if_doubtful: Reverse(doubtful().map(|count| count.known).sum()),
            columns_of_row_numbers: columns().filter(|&column| numbers_rows(column)).count(),
            rightmost: columns().max(),
            leftmost: columns().min(),
            known: Reverse(choice.iter().map(|count| count.known).sum()),
        }
    }
}
