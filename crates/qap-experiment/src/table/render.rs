//! Writing a table in each format.

use std::fmt;

use qap_core::text::guard_formula;
use unicode_width::UnicodeWidthStr;

use super::{Cell, Content, Table, escape};

/// More rows than these do not fit a page.
const MAX_TABULAR_ROWS: usize = 40;

impl Table {
    /// GitHub's Markdown, with the title in bold and the notes as paragraphs.
    pub fn to_markdown(&self) -> String {
        let mut lines: Vec<String> = self
            .grid(escape::markdown)
            .iter()
            .map(|row| format!("| {} |\n", row.join(" | ")))
            .collect();
        lines.insert(1, format!("|{}\n", self.alignments(" --- |", " ---: |").concat()));
        if !self.title.is_empty() {
            lines.insert(0, format!("**{}**\n\n", escape::markdown(&self.title)));
        }
        lines.extend(self.notes.iter().map(|note| format!("\n{}\n", escape::markdown(note))));
        lines.concat()
    }

    /// CSV with every digit. Text that a spreadsheet would take for a formula gets a leading `'`.
    pub fn to_csv(&self) -> String {
        let field = |cell: &Cell| match &cell.0 {
            Content::Absent => String::new(),
            Content::Text(text) => guard_formula(text).into_owned(),
            Content::Number { exact, .. } => exact.clone(),
        };
        let header: Vec<String> =
            self.columns.iter().map(|it| guard_formula(it).into_owned()).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(field).collect());
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in std::iter::once(header).chain(rows) {
            writer.write_record(row).expect("rows are equally long and go to memory");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }

    /// A `tabular`, or a `longtable` if it has over 40 rows, with the title and notes as comments.
    pub fn to_latex(&self) -> String {
        let is_long = self.rows.len() > MAX_TABULAR_ROWS;
        let environment = if is_long { "longtable" } else { "tabular" };
        let comments = std::iter::once(&self.title).chain(&self.notes);
        let comments: String = comments.map(|comment| format!("% {comment}\n")).collect();
        let rows: Vec<String> =
            self.grid(escape::latex).iter().map(|row| row.join(" & ") + " \\\\\n").collect();
        format!(
            "{comments}\\begin{{{environment}}}{{{}}}\n\
             \\hline\n{}\\hline\n{}{}\\hline\n\\end{{{environment}}}\n",
            self.alignments("l", "r").concat(),
            rows[0],
            if is_long { "\\endhead\n" } else { "" },
            rows[1..].concat(),
        )
    }

    pub(crate) fn to_html(&self) -> String {
        let classes = self.alignments("", " class=\"number\"");
        let row = |tag: &str, cells: &[String]| {
            let cells = cells.iter().zip(&classes);
            let cells = cells.map(|(cell, class)| format!("<{tag}{class}>{cell}</{tag}>"));
            format!("<tr>{}</tr>\n", cells.collect::<String>())
        };
        let grid = self.grid(escape::html);
        let notes =
            self.notes.iter().map(|it| format!("<p class=\"note\">{}</p>\n", escape::html(it)));
        format!(
            "<h3>{}</h3>\n<div class=\"table\"><table>\n\
             <thead>{}</thead>\n<tbody>\n{}</tbody></table></div>\n{}",
            escape::html(&self.title),
            row("th", &grid[0]),
            grid[1..].iter().map(|cells| row("td", cells)).collect::<String>(),
            notes.collect::<String>(),
        )
    }

    /// The header and the rows.
    fn grid(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let header = self.columns.iter().map(|column| escape(column)).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(|it| it.render(escape)).collect());
        std::iter::once(header).chain(rows).collect()
    }

    fn alignments<T: Copy>(&self, text: T, number: T) -> Vec<T> {
        (0..self.columns.len()).map(|at| if self.is_numeric(at) { number } else { text }).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.title.is_empty() {
            writeln!(formatter, "{}", self.title)?;
        }
        let (grid, is_right) = (self.grid(str::to_owned), self.alignments(false, true));
        let width = |at: usize| grid.iter().map(|row| row[at].width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.columns.len()).map(width).collect();
        for row in &grid {
            let pad = |(at, cell): (usize, &String)| {
                let space = " ".repeat(widths[at] - cell.width());
                if is_right[at] { space + cell } else { format!("{cell}{space}") }
            };
            let cells: Vec<String> = row.iter().enumerate().map(pad).collect();
            writeln!(formatter, "{}", cells.join("  ").trim_end())?;
        }
        self.notes.iter().try_for_each(|note| writeln!(formatter, "{note}"))
    }
}

#[cfg(test)]
mod tests {
    use super::{Cell, Table};

    #[test]
    fn wide_characters_keep_the_columns_aligned() {
        let mut table = Table::new("", ["label", "n"]);
        table.push([Cell::text("倉庫"), Cell::integer(12)]);
        assert_eq!(table.to_string(), "label   n\n倉庫   12\n");
    }

    #[test]
    fn text_stays_text_in_every_format() {
        let mut table = Table::new("", ["label", "gap"]);
        table.push([Cell::text("=1+1"), Cell::number(-0.125, 1)]);
        table.push([Cell::text("[<b>|a_b, 5%\n\\")]);
        assert_eq!(table.to_csv(), "label,gap\n'=1+1,-0.125\n\"[<b>|a_b, 5% \\\",\n");
        assert!(table.to_markdown().ends_with("| \\[&lt;b&gt;\\|a\\_b, 5% \\\\ | n/a |\n"));
        let latex = r"{[}\textless{}b\textgreater{}\textbar{}a\_b, 5\% \textbackslash{} & n/a \\";
        assert!(table.to_latex().contains(latex));
        assert!(table.to_html().contains("<td>[&lt;b&gt;|a_b"));
    }
}
