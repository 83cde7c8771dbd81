//! Testing what was read from a list for signs that it was misread.
//!
//! A list does not declare its names or say what its numbers are. So a header, a line of sizes or a
//! line that was cut off would silently become an edge, and a column of times would become weights.

use super::List;
use super::header::series_stem;
use crate::Error;
use crate::cell::Cell;
use crate::edge::Edge;
use crate::from_to::adjacency;
use crate::from_to::chart::Subject;
use crate::from_to::name_rows::names_in;
use crate::from_to::routes::step_separator;
use crate::from_to::spelling::check_for_odd_names;
use crate::misread::{look_like_row_numbers, look_like_times};
use crate::names::Names;
use crate::source::{Hint, Shape};
use crate::table::Table;
use crate::table::headings::ORDERS;

/// The fewest rows from which it is significant that a name occurs in only one row or one column.
const MIN_ROWS: usize = 4;

/// The names of a list, and where they occur.
pub(super) struct NamesRead<'a> {
    pub list: &'a List,
    pub table: &'a Table<'a>,
    pub rows: &'a [usize],
    pub names: &'a Names,
    /// The index of the name that sends and of the name that receives, for each row in turn.
    pub ends: &'a [usize],
    /// The number of cells with each name.
    pub uses: &'a [usize],
}

impl NamesRead<'_> {
    /// Refuses the list or warns, for each sign that it shows.
    pub fn check(&self, subject: &Subject) -> Result<(), Error> {
        let Self { list, table, names, .. } = self;
        if self.rows.is_empty() {
            return Ok(());
        }
        if table.source.shape.is_none() {
            check_for_odd_names(table, names, Shape::List)?;
            if subject.allows_unweighted {
                self.check_for_several_names()?;
            }
            if subject.is_flows && !list.has_named_ends && self.are_of_two_kinds() {
                table.report_ambiguity(self.two_kinds_error())?;
            }
        }
        if let Some(stated) = table.declared.node_count.filter(|&stated| stated != names.len()) {
            table.warn(format!(
                "its first line counts {stated} nodes, but the edges name {}",
                names.len()
            ));
        }
        if let Some(stated) = table.declared.edge_count.filter(|&stated| stated > self.rows.len()) {
            table.warn(format!(
                "its comments count {stated} edges, but it lists {}; check that it is complete",
                self.rows.len()
            ));
        }
        if !table.is_in_memory() {
            self.check_first_row();
            self.check_last_row()?;
        }
        Ok(())
    }

    fn pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.ends.chunks(2).map(|ends| [ends[0], ends[1]])
    }

    /// Whether neither name of a row occurs anywhere else.
    fn is_apart(&self, pair: [usize; 2]) -> bool {
        pair.iter().all(|&name| self.uses[name] == 1)
    }

    /// Whether a row is apart, and the list is long enough and has no other such row.
    fn is_only_one_apart(&self, pair: [usize; 2]) -> bool {
        self.is_apart(pair)
            && self.rows.len() >= MIN_ROWS
            && self.pairs().filter(|&other| self.is_apart(other)).count() == 1
    }

    fn first_pair(&self) -> [usize; 2] {
        [self.ends[0], self.ends[1]]
    }

    /// Warns of a first row that may be a header or a line of sizes, but was taken for data.
    fn check_first_row(&self) {
        let Self { list, table, names, .. } = self;
        if list.roles.header.is_some()
            || table.declared.lacks_header
            || table.header_setting().is_some()
            || self.rows.len() < 2
        {
            return;
        }
        let pair @ [from, to] = self.first_pair();
        // Only a number shows that a row is data, so two words alone need no further sign.
        let may_be_header = self.is_only_one_apart(pair)
            || (self.is_apart(pair) && !table.has_number(self.rows[0]));
        if may_be_header || self.may_start_with_sizes() {
            let hint = table.advise(Hint::Header(true));
            table.warn(format!(
                "row {}, with `{}` and `{}`, was taken for an edge; if it is a header or gives \
                 the size of the list, use {hint}",
                self.rows[0] + 1,
                &names[from],
                &names[to]
            ));
        }
    }

    /// Whether the first row may give sizes that do not match the list, as `9 20` does above 12
    /// edges.
    ///
    /// It starts with two integers. No sender below exceeds the first, and no receiver both. And
    /// the two are equal, as the sides of a square are, or one is in no other row.
    fn may_start_with_sizes(&self) -> bool {
        let pair @ [from, to] = self.first_pair();
        let number = |name: usize| self.names[name].parse::<u64>().ok();
        let (Some(first), Some(second)) = (number(from), number(to)) else { return false };
        let is_at_most = |name: usize, size: u64| number(name).is_none_or(|number| number <= size);
        self.rows.len() >= MIN_ROWS
            && (from == to || pair.iter().any(|&name| self.uses[name] == 1))
            && self.pairs().all(|[sender, receiver]| {
                is_at_most(sender, first) && is_at_most(receiver, first.max(second))
            })
    }

    /// Deals with a last row that has a new name, and may be a footer or have been cut off.
    fn check_last_row(&self) -> Result<(), Error> {
        let Self { list, table, names, .. } = self;
        let (Some(&row), Some(pair @ [from, to])) = (self.rows.last(), self.pairs().last()) else {
            return Ok(());
        };
        let name = &names[to];
        let starts_another = || {
            names.all().iter().any(|other| {
                other != name && other.starts_with(name) && !name.ends_with(char::is_numeric)
            })
        };
        let is_short = table.delimiter.is_some()
            && list.amount.is_some_and(|amount| table.width(row) <= amount);
        if self.uses[to] == 1 && is_short && (table.ends_within_line || starts_another()) {
            return Err(table.error_at((row, list.to), format!(
                "the last row is short, and `{name}` is in no other row; check that the file is \
                 complete, or write the row's amount, even if that is 0"
            )));
        }
        if self.uses[to] == 1 && list.amount.is_none() && table.ends_within_line && starts_another()
        {
            table.warn(format!(
                "its last name, `{name}`, is the start of another; check that the file is complete"
            ));
        } else if self.is_only_one_apart(pair) {
            table.warn(format!(
                "its last row, with `{}` and `{name}`, has no name of another row; remove it if \
                 it is not data",
                &names[from]
            ));
        }
        Ok(())
    }

    /// Refuses a name such as `Bob, Cy` whose parts are all names too, as in a list of friends.
    fn check_for_several_names(&self) -> Result<(), Error> {
        let Self { list, table, names, .. } = self;
        // In `1: 2 3`, the colon makes a name of its own out of a name that also receives.
        let heads_neighbours =
            |name: &str| name.strip_suffix(':').is_some_and(|name| names.find(name).is_some());
        if names.all().iter().filter(|name| heads_neighbours(name)).count() > 1 {
            return Err(adjacency::error(table));
        }
        let is_several = |name: &str| {
            names_in(name).nth(1).is_some() && names_in(name).all(|part| names.find(part).is_some())
        };
        let Some(name) = names.all().iter().find(|name| is_several(name)) else { return Ok(()) };
        let [split, plain] =
            [Shape::Adjacency, Shape::List].map(|shape| table.advise(Hint::Shape(shape)));
        if list.amount.is_some() {
            table.warn(format!(
                "`{name}` counts as one name, though it has several names in it; confirm that \
                 with {plain}"
            ));
            return Ok(());
        }
        table.report_ambiguity(table.error(format!(
            "`{name}` seems to be several names; use {split} if it is an adjacency list, with \
             a name and its neighbours in each row, or {plain} if that is one name"
        )))
    }

    /// Whether the two columns seem to name different kinds of thing, as in order lines
    /// (`1001,Bolt,5`) or a routing sheet (`P1,Saw-Mill,40`). Those look like lists of flows too.
    ///
    /// The main sign is that no name is in both columns.
    fn are_of_two_kinds(&self) -> bool {
        let Self { list, table, rows, .. } = self;
        let mut sends = vec![false; self.names.len()];
        self.pairs().for_each(|[from, _]| sends[from] = true);
        // Without amounts, a few rows are as likely to be a star.
        let min_rows = if list.amount.is_some() || table.is_in_memory() { 3 } else { MIN_ROWS };
        let are_disjoint = rows.len() >= min_rows && !self.pairs().any(|[_, to]| sends[to]);
        if let Some(header) = list.roles.header {
            let [from_heading, to_heading] =
                [list.from, list.to].map(|column| table.cell((header, column)));
            // Headings such as `Room 1` and `Room 2` say that both columns are of one kind.
            let are_alike = from_heading.words().first() == to_heading.words().first()
                || series_stem(from_heading, to_heading).is_some();
            return !are_alike && (are_disjoint || from_heading.is_heading(ORDERS));
        }
        if list.amount.is_none() {
            // The first row may be a header in unknown words.
            return are_disjoint && self.is_apart(self.first_pair()) && !table.has_number(rows[0]);
        }
        // Without a header a second sign is needed: only the first column holds codes with digits,
        // or the second column holds routes.
        let holds_codes = |column: usize| {
            table
                .column_cells(rows, column)
                .all(|cell| cell.text.bytes().any(|byte| byte.is_ascii_digit()))
        };
        are_disjoint
            && !table.declared.is_edge_list
            && ((holds_codes(list.from) && !holds_codes(list.to))
                || step_separator(table, rows, list.to).is_some())
    }

    fn two_kinds_error(&self) -> Error {
        let Self { list, table, .. } = self;
        let orders = table.advise(Hint::Shape(Shape::Orders));
        let flows = list.roles.advise(table, &[("from", list.from), ("to", list.to)]);
        // A routing sheet has an amount for each product, or all steps in one cell.
        let has_steps = table.is_text_column(self.rows, list.to)
            && (list.amount.is_some() || step_separator(table, self.rows, list.to).is_some());
        let routes = if has_steps {
            format!(" {} if it is a routing sheet,", table.advise(Hint::Shape(Shape::Routes)))
        } else {
            String::new()
        };
        let problem = format!(
            "its two columns of names seem to name different kinds of thing; use {orders} if it \
             holds order lines, whose items belong together,{routes} or {flows} if each row is a \
             flow"
        );
        list.roles.refusal(table, self.rows, &problem)
    }
}

impl List {
    /// Refuses amounts that look like times, and warns of those that look like row numbers, unless
    /// the user or a heading such as `amount` has said that they are amounts.
    pub(super) fn check_amounts(
        &self,
        table: &Table<'_>,
        subject: &Subject,
        entries: &[Edge],
    ) -> Result<(), Error> {
        let column = self.value_column();
        let is_headed = self.roles.header.is_some_and(|header| {
            let heading = table.cell((header, column));
            heading.is_heading(subject.headings) || heading.mentions(&["bytes"])
        });
        if is_headed
            || table.source.chosen("amount").is_some()
            || table.source.closeness.is_some()
            || !subject.allows_unweighted
        {
            return Ok(());
        }
        let amounts = entries.iter().map(|entry| entry.weight);
        let doubt = |kind: &str| {
            let title = self.roles.title(table, column);
            let unweighted = table.advise(Hint::Shape(Shape::Unweighted));
            let confirm = self.roles.advise(table, &[("amount", column)]);
            format!(
                "the numbers in column `{title}` look like {kind}; use {unweighted} to count each \
                 row as 1, or {confirm} if they are the amounts"
            )
        };
        if look_like_times(amounts.clone()) {
            table.report_ambiguity(table.error(doubt("timestamps")))?;
        } else if look_like_row_numbers(amounts) {
            table.warn(doubt("row numbers"));
        }
        Ok(())
    }

    /// Adds to an error about a column of amounts that has no number at all how to do without it.
    pub(super) fn with_unweighted_hint(
        &self,
        table: &Table<'_>,
        subject: &Subject,
        mut error: Error,
    ) -> Error {
        // A text such as `3 m` is an amount that needs correcting.
        let has_digit = |cell: Cell<'_>| {
            cell.is_unusable() || cell.is_number() || cell.text.starts_with(char::is_numeric)
        };
        if let Error::Table { problem, .. } = &mut error
            && subject.allows_unweighted
            && !table.column_cells(&self.rows, self.value_column()).any(has_digit)
        {
            *problem += &format!(
                ", or use {} to count each row as 1",
                table.advise(Hint::Shape(Shape::Unweighted))
            );
        }
        error
    }
}
