//! Tables that can be written as text, Markdown, CSV, LaTeX and HTML.

pub(crate) mod escape;
mod latex;
mod render;
mod unicode;

use std::fmt::Display;

/// A table. Text in it stays text in every format. It displays as aligned plain text.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    title: String,
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
    notes: Vec<String>,
    /// For each column, the heading that it shares with its neighbours, or nothing.
    groups: Vec<String>,
    /// The columns that say which row is which. Each part of a table that is split has them.
    keys: Vec<usize>,
}

/// An entry of a [`Table`]. The default is an entry without a value.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Cell(Content);

#[derive(Debug, Clone, Default, PartialEq)]
enum Content {
    #[default]
    Absent,
    Text(String),
    /// People see it rounded, and CSV has every digit.
    Number {
        shown: String,
        exact: String,
        is_bold: bool,
    },
}

impl Table {
    /// A table without rows. The title may be empty.
    #[doc(hidden)]
    pub fn new(title: impl Display, columns: impl IntoIterator<Item: Display>) -> Self {
        let columns = Vec::from_iter(columns.into_iter().map(escape::one_line));
        let (groups, keys) = (vec![String::new(); columns.len()], vec![0]);
        Self { title: escape::one_line(title), columns, rows: vec![], notes: vec![], groups, keys }
    }

    pub(crate) fn keyed(self, keys: &[usize]) -> Self {
        Self { keys: keys.to_vec(), ..self }
    }

    /// Adds columns under one heading, before any row.
    pub(crate) fn add_group(&mut self, heading: &str, columns: &[&str]) {
        self.columns.extend(columns.iter().map(escape::one_line));
        self.groups.resize(self.columns.len(), escape::one_line(heading));
    }

    /// Some columns, as runs that share a heading. Each column without one is a run.
    fn spans<'a>(&'a self, columns: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
        columns.chunk_by(|&a, &b| self.groups[a] == self.groups[b] && !self.groups[a].is_empty())
    }

    /// The columns' names, each after its group's.
    fn full_names(&self) -> impl Iterator<Item = String> {
        self.groups
            .iter()
            .zip(&self.columns)
            .map(|(group, it)| if group.is_empty() { it.clone() } else { format!("{group}: {it}") })
    }

    /// Adds a row, which is filled up or cut to the number of columns.
    #[doc(hidden)]
    pub fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        let filled = row.into_iter().chain(std::iter::repeat(Cell::default()));
        self.rows.push(filled.take(self.columns.len()).collect());
    }

    /// Adds a remark under the table. CSV leaves it out.
    #[doc(hidden)]
    pub fn note(&mut self, note: impl Display) {
        self.notes.push(escape::one_line(note));
    }

    fn is_numeric(&self, column: usize) -> bool {
        !self.rows.iter().any(|row| matches!(&row[column].0, Content::Text(it) if !it.is_empty()))
    }
}

impl Cell {
    /// Text.
    pub fn text(text: impl Display) -> Self {
        Self(Content::Text(escape::one_line(text)))
    }

    /// A whole number.
    pub fn integer(value: impl TryInto<i128>) -> Self {
        value.try_into().map(Self::formatted).unwrap_or_default()
    }

    /// A number that is written as it displays, in every format.
    pub fn formatted(number: impl Display) -> Self {
        Self(Content::Number {
            shown: number.to_string(),
            exact: number.to_string(),
            is_bold: false,
        })
    }

    /// A number that is shown with so many decimals.
    pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> Self {
        Self::shown(value.into(), |value| format!("{value:.decimals$}"))
    }

    /// A number of any size, such as a time or a probability, that is shown to three digits.
    pub fn significant(value: impl Into<Option<f64>>) -> Self {
        Self::shown(value.into(), |value| match value.abs() {
            0.0 => "0".to_owned(),
            size if (1e-4..1e9).contains(&size) => {
                format!("{value:.*}", (2.0 - size.log10().floor()).max(0.0) as usize)
            }
            _ => format!("{value:.2e}"),
        })
    }

    fn shown(value: Option<f64>, show: impl Fn(f64) -> String) -> Self {
        let number = |value: f64| Content::Number {
            shown: show(value),
            exact: format!("{value:?}"),
            is_bold: false,
        };
        Self(value.filter(|value| !value.is_nan()).map(number).unwrap_or_default())
    }

    /// Sets a number in bold, in the formats that have that.
    pub(crate) fn bold_if(mut self, is_best: bool) -> Self {
        if let Content::Number { is_bold, .. } = &mut self.0 {
            *is_bold = is_best;
        }
        self
    }

    fn is_bold(&self) -> bool {
        matches!(self.0, Content::Number { is_bold: true, .. })
    }

    pub(crate) fn render(&self, escape: fn(&str) -> String) -> String {
        match &self.0 {
            Content::Absent => "n/a".to_owned(),
            Content::Text(text) => escape(text),
            Content::Number { shown, .. } => shown.clone(),
        }
    }
}
