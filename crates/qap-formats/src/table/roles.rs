//! Recording what each column of a list is for, such as `from`, `amount` or `x`.
//!
//! A reader starts from the roles that the user has given, and then offers its own guesses for the
//! rest. A guess never replaces a role that is already set.

use qap_core::internal::text::quoted;

use super::{Place, Table};
use crate::Error;
use crate::names::key;
use crate::source::Hint;

/// The most columns that a refusal describes.
const MAX_SHOWN_COLUMNS: usize = 12;

/// The most cells that a refusal shows of each column.
const MAX_SHOWN_CELLS: usize = 3;

/// The columns that have a role so far. A role has at most one column, and a column one role.
#[derive(Clone, Default)]
pub(crate) struct Roles {
    /// The row of the headings, if the table is known to have one.
    pub header: Option<usize>,
    assigned: Vec<AssignedRole>,
    /// The roles that this kind of table has.
    known: Vec<&'static str>,
}

#[derive(Clone)]
struct AssignedRole {
    role: &'static str,
    column: usize,
}

impl Roles {
    /// The roles that the user has given. `known` are the roles that this kind of table has.
    pub fn given(table: &Table<'_>, known: &[&'static str]) -> Result<Self, Error> {
        let mut roles = Self {
            header: table.is_in_memory().then_some(0),
            assigned: vec![],
            known: known.to_vec(),
        };
        for choice in &table.source.columns {
            // The two graphs of a matching may share their settings, though only one has
            // attributes.
            if choice.role == "name" && known.contains(&"from") {
                continue;
            }
            let Some(&role) = known.iter().find(|&&role| role == choice.role) else {
                return Err(table.error(format!(
                    "this kind of table has no role `{}`; the roles are {}",
                    choice.role,
                    quoted(known)
                )));
            };
            let column = roles.locate(table, &choice.column)?;
            if roles.get(role).is_some() || !roles.is_free(column) {
                return Err(table.error(format!(
                    "`{role}={}` repeats a role or a column; give each once",
                    choice.column
                )));
            }
            roles.assigned.push(AssignedRole { role, column });
        }
        Ok(roles)
    }

    /// Finds the column that the user calls `wanted`.
    ///
    /// A number counts the columns from 1 if the table has that column. Anything else is a heading,
    /// so `2025` can be one. The row of the heading becomes the header, and any further headings
    /// must be in that row too.
    fn locate(&mut self, table: &Table<'_>, wanted: &str) -> Result<usize, Error> {
        if let Ok(number @ 1..) = wanted.parse::<usize>()
            && table.columns(table.body()).contains(&(number - 1))
        {
            return Ok(number - 1);
        }
        if let Some((row, column)) = find_heading(table, wanted)
            && self.header.is_none_or(|header| header == row)
        {
            self.header = Some(row);
            return Ok(column);
        }
        let row = self.header.unwrap_or(table.body()[0]);
        let headings = quoted(table.filled_cells(row).map(|cell| cell.text));
        Err(table.error(format!("it has no column `{wanted}`; the columns are {headings}")))
    }

    /// Whether this kind of table has a role.
    pub fn may_have(&self, role: &str) -> bool {
        self.known.contains(&role)
    }

    /// The column that has a role.
    pub fn get(&self, role: &str) -> Option<usize> {
        self.assigned.iter().find(|assigned| assigned.role == role).map(|assigned| assigned.column)
    }

    fn role_of(&self, column: usize) -> Option<&'static str> {
        let assigned = self.assigned.iter().find(|assigned| assigned.column == column)?;
        Some(assigned.role)
    }

    /// Whether a column has no role yet.
    pub fn is_free(&self, column: usize) -> bool {
        self.role_of(column).is_none()
    }

    /// Offers a role to a `guess`, and returns the column that has the role afterwards. The guess
    /// takes it only if the role has no column yet and the guessed column has no other role.
    pub fn offer(&mut self, role: &'static str, guess: Option<usize>) -> Option<usize> {
        if let Some(column) = guess
            && self.get(role).is_none()
            && self.is_free(column)
        {
            self.assigned.push(AssignedRole { role, column });
        }
        self.get(role)
    }

    /// What a message calls a column: its heading, or else its number. A heading such as `0` or
    /// `12` is not used, since the user's setting would read it as the number of a column.
    pub fn title(&self, table: &Table<'_>, column: usize) -> String {
        match self.header.map(|row| table.cell((row, column))) {
            Some(heading) if heading.is_word() || heading.text.len() > 2 => heading.text.to_owned(),
            _ => (column + 1).to_string(),
        }
    }

    /// Words the hint to give each role in `choices` to its column.
    pub fn advise(&self, table: &Table<'_>, choices: &[(&'static str, usize)]) -> String {
        let titled = choices.iter().map(|&(role, column)| {
            // A heading that repeats, or has a `=`, would not lead back to its column.
            let title = self.title(table, column);
            let leads_back = !title.contains('=')
                && find_heading(table, &title) == self.header.map(|row| (row, column));
            (role, if leads_back { title } else { (column + 1).to_string() })
        });
        table.advise(Hint::Columns(titled.collect()))
    }

    /// An error that states the `problem`, and then shows the role and first cells of each column.
    pub fn refusal(&self, table: &Table<'_>, rows: &[usize], problem: &str) -> Error {
        let mut message = format!("{problem}. The columns were understood as follows:");
        for column in table.columns(rows).into_iter().take(MAX_SHOWN_COLUMNS) {
            let title = self.title(table, column);
            let role = self.role_of(column).unwrap_or("?");
            let filled = table.column_cells(rows, column).filter(|cell| !cell.is_empty());
            let sample = quoted(filled.take(MAX_SHOWN_CELLS).map(|cell| cell.text));
            message += &format!("\n  column `{title}`: {role} ({sample})");
        }
        table.error(message)
    }
}

/// The first cell near the top of a table whose text is the heading `wanted`, in any spelling.
fn find_heading(table: &Table<'_>, wanted: &str) -> Option<Place> {
    let rows = table.header_rows().iter();
    let mut places = rows.flat_map(|&row| table.filled(row).map(move |column| (row, column)));
    places.find(|&place| key(table.cell(place).text) == key(wanted))
}
