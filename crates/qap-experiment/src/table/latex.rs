//! Writing a table as LaTeX that fits the page, with no package but `longtable`.
//!
//! No font is at hand, so widths are estimated from above, in points of Computer Modern at `\footnotesize` in a 10 pt document.

use super::{Cell, Content, Table, escape};

/// The `article` class has lines of 345 points at 10 pt. At 12 pt its lines hold this much of our text.
const PAGE: f64 = 328.0;
/// The space that each column adds.
const PADDING: f64 = 5.0;
/// The points in an em of that font.
const EM: f64 = 8.5;
/// Text is wrapped at this width, or at half of it in a column that names the rows.
const LONGEST: f64 = 170.0;
/// More lines than these do not fit a page.
const MAX_TABULAR_LINES: usize = 40;

fn width(text: &str) -> f64 {
    let of = |character: char| match character {
        'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '!' | '\'' | '[' | ']' => 2.7,
        ' ' | 'f' | 'r' | 't' | 's' | 'I' | '(' | ')' | '-' => 3.4,
        '0'..='9' | '/' | 'a' | 'c' | 'e' | 'g' | 'o' | 'z' => 4.3,
        'm' | '%' => 7.2,
        'M' | 'W' => 8.8,
        'a'..='v' | 'x' | 'y' => 4.8,
        _ if character.is_ascii() => 6.8,
        _ if escape::latex(&character.to_string()).contains("U+") => 40.0,
        _ => 8.5,
    };
    text.chars().map(of).sum()
}

/// Text in lines of at most this width. A longer word is broken.
fn wrapped(text: &str, most: f64) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(' ') {
        let pieces = if width(word.trim_end()) > most {
            word.chars().map(String::from).collect()
        } else {
            vec![word.to_owned()]
        };
        for piece in pieces {
            match lines.last_mut() {
                Some(line)
                    if line.is_empty() || width(line) + width(piece.trim_end()) <= most + 1e-9 =>
                {
                    *line += &piece
                }
                _ => lines.push(piece),
            }
        }
    }
    lines.iter().map(|it| escape::latex(it.trim_end())).collect()
}

/// Lines one above the other, with the first (`t`) or the last (`b`) in line with the row.
fn stacked(lines: Vec<String>, anchor: char, alignment: char) -> String {
    match &lines[..] {
        [only] => only.clone(),
        _ => format!(
            "\\begin{{tabular}}[{anchor}]{{@{{}}{alignment}@{{}}}}{}\\end{{tabular}}",
            lines.join("\\\\")
        ),
    }
}

impl Table {
    /// LaTeX in a small font, with the title and notes as comments. It fits the lines of the `article` class: long text
    /// is wrapped, and a wide table is split into parts that stand one below the other. Each is a `tabular`, or a
    /// `longtable` if it has over 40 lines.
    pub fn to_latex(&self) -> String {
        let comments =
            std::iter::once(&self.title).chain(&self.notes).map(|comment| format!("% {comment}\n"));
        let widths = Vec::from_iter((0..self.columns.len()).map(|it| self.column_width(it)));
        let parts =
            Vec::from_iter(self.parts(&widths).iter().map(|columns| self.part(columns, &widths)));
        format!(
            "{}\\begingroup\\footnotesize\\setlength{{\\tabcolsep}}{{{:.2}em}}\n{}\\endgroup\n",
            String::from_iter(comments),
            PADDING / 2.0 / EM,
            parts.join("\\par\\medskip\n"),
        )
    }

    fn column_width(&self, column: usize) -> f64 {
        let of_cell = |cell: &Cell| match &cell.0 {
            Content::Number { shown, is_bold, .. } => {
                (width(shown) + 3.5 * shown.matches('-').count() as f64)
                    * if *is_bold { 1.16 } else { 1.0 }
            }
            _ => width(&cell.render(str::to_owned)),
        };
        let words = self.columns[column].split(' ').map(width);
        let most = if self.keys.contains(&column) { LONGEST / 2.0 } else { LONGEST };
        self.rows.iter().map(|row| of_cell(&row[column])).chain(words).fold(0.0, f64::max).min(most)
    }

    /// The columns of each part.
    fn parts(&self, widths: &[f64]) -> Vec<Vec<usize>> {
        let (keys, others): (Vec<usize>, Vec<usize>) =
            (0..widths.len()).partition(|it| self.keys.contains(it));
        let total = |columns: &[usize]| columns.iter().map(|&it| widths[it] + PADDING).sum::<f64>();
        let mut parts = vec![keys.clone()];
        for span in self.spans(&others) {
            match parts.last_mut() {
                Some(part) if *part == keys || total(part) + total(span) <= PAGE => {
                    part.extend(span)
                }
                _ => parts.push([&keys, span].concat()),
            }
        }
        parts.iter_mut().for_each(|part| part.sort_unstable());
        parts
    }

    fn part(&self, columns: &[usize], widths: &[f64]) -> String {
        let alignment = |column: usize| if self.is_numeric(column) { 'r' } else { 'l' };
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        let mut head = String::new();
        if columns.iter().any(|&it| !self.groups[it].is_empty()) {
            let (mut headings, mut rules, mut first) = (vec![], String::new(), 1);
            for span in self.spans(columns) {
                let (group, room) =
                    (&self.groups[span[0]], span.iter().map(|&it| widths[it]).sum());
                headings.push(format!(
                    "\\multicolumn{{{}}}{{c}}{{{}}}",
                    span.len(),
                    stacked(wrapped(group, room), 'b', 'c')
                ));
                rules.extend(
                    (!group.is_empty())
                        .then(|| format!("\\cline{{{first}-{}}}", first + span.len() - 1)),
                );
                first += span.len();
            }
            head = line(headings) + &rules + "\n";
        }
        head += &line(
            columns
                .iter()
                .map(|&it| stacked(wrapped(&self.columns[it], widths[it]), 'b', alignment(it)))
                .collect(),
        );

        let (mut body, mut height) = (String::new(), 0);
        for row in &self.rows {
            let lines = |column: usize| match &row[column].0 {
                Content::Number { shown, is_bold: true, .. } => {
                    vec![format!("\\textbf{{{}}}", shown.replace('-', "$-$"))]
                }
                Content::Number { shown, .. } => vec![escape::latex(shown).replace('-', "$-$")],
                _ => wrapped(&row[column].render(str::to_owned), widths[column]),
            };
            height += columns.iter().map(|&it| lines(it).len()).max().unwrap_or(0);
            body += &line(columns.iter().map(|&it| stacked(lines(it), 't', 'l')).collect());
        }
        let (indent, environment, repeat) = if height > MAX_TABULAR_LINES {
            ("", "longtable", "\\endhead\n")
        } else {
            ("\\noindent", "tabular", "")
        };
        let alignments = String::from_iter(columns.iter().map(|&it| alignment(it)));
        format!(
            "{indent}\\begin{{{environment}}}{{{alignments}}}\n\\hline\n{head}\\hline\n{repeat}{body}\\hline\n\\end{{{environment}}}\n"
        )
    }
}
