//! Putting together the parts of a list: its header, its rows, and the role of each column.

use super::header::{
    ListHeader, names_recur, repeats_header, starts_with_header, starts_with_more_headings,
};
use super::name_columns::Candidates;
use super::{List, amount_column, directions};
use crate::Error;
use crate::from_to::amounts::FreeColumns;
use crate::from_to::chart::Subject;
use crate::source::Shape;
use crate::table::{Roles, Table};

const ROLES: &[&str] = &["from", "to", "amount", "unit-cost", "directed"];

impl List {
    /// Finds a list of flows or distances. Its columns of names are those that the user gives, or
    /// else those of the `found` header, or else they are guessed from their cells.
    pub fn find(
        table: &Table<'_>,
        found: Option<ListHeader>,
        subject: &Subject,
    ) -> Result<Self, Error> {
        let body = table.body();
        let mut roles = Roles::given(table, ROLES)?;
        let given = roles.get("from").zip(roles.get("to"));
        roles.header = roles.header.or(found.map(|header| header.row));
        let name_columns = match (given, found) {
            (Some((from, to)), _) => [from, to],
            (None, Some(ListHeader { row, from, to })) => {
                let from_header_on =
                    &table.rows[table.rows.partition_point(|&other| other < row)..];
                Candidates::new(table, from_header_on, &roles).warn_of_rivals([from, to]);
                [from, to]
            }
            (None, None) => Candidates::new(table, body, &roles).guess(subject)?,
        };
        if roles.header.is_none()
            && starts_with_header(table, body, name_columns, subject.headings)?
        {
            roles.header = Some(body[0]);
        }

        let from = roles.offer("from", Some(name_columns[0]));
        let to = roles.offer("to", Some(name_columns[1]));
        let (Some(from), Some(to)) = (from, to) else {
            let problem = "give the columns of both `from` and `to`";
            return Err(roles.refusal(table, table.data_rows(roles.header), problem));
        };
        let rows = data_rows(table, roles.header, [from, to], subject)?;
        let list = Self::with_amounts(table, roles, rows, [from, to], subject)?;
        Ok(Self { has_named_ends: given.is_some() || found.is_some(), ..list })
    }

    /// Completes a list whose header, rows and columns of names are known.
    pub fn with_amounts(
        table: &Table<'_>,
        mut roles: Roles,
        rows: Vec<usize>,
        [from, to]: [usize; 2],
        subject: &Subject,
    ) -> Result<Self, Error> {
        let mut free = FreeColumns { table, roles: &mut roles, rows: &rows };
        directions::find(&mut free);
        let amount = if table.shape() == Some(Shape::Unweighted) {
            None
        } else {
            let guess = amount_column::guess(&mut free, [from, to], subject)?;
            let amount = free.roles.offer("amount", guess);
            if amount.is_none() {
                amount_column::check_unweighted(&free, [from, to], subject)?;
            }
            amount
        };
        Ok(Self { roles, rows, from, to, amount, has_named_ends: true })
    }
}

/// The rows that hold data, without copies of the `header` and without units or further headings.
fn data_rows(
    table: &Table<'_>,
    header: Option<usize>,
    name_columns: [usize; 2],
    subject: &Subject,
) -> Result<Vec<usize>, Error> {
    let mut rows = table.data_rows(header);
    table.check_data_rows(header, rows)?;
    let header = header.filter(|_| !table.is_in_memory());
    if header.is_some() && starts_with_more_headings(table, rows, name_columns, subject.headings) {
        table.warn(format!("row {} was left out as a second row of headings", rows[0] + 1));
        rows = &rows[1..];
    }
    // A copy of the header is an edge if its headings could be names.
    let header = header.filter(|&header| {
        !table.cell((header, name_columns[0])).is_number()
            && !names_recur(table, header, name_columns)
    });
    let is_data = |&row: &usize| {
        if header.is_some_and(|header| repeats_header(table, row, header)) {
            table.warn(format!("row {} repeats the header, and was left out", row + 1));
            return false;
        }
        // A row with neither a name nor a number, such as `,,kg`, only gives units.
        name_columns.iter().any(|&column| !table.cell((row, column)).is_empty())
            || table.has_number(row)
    };
    Ok(rows.iter().copied().filter(is_data).collect())
}
