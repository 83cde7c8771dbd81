//! Recognising an edge list, which has no marker but the form of its lines.
//!
//! ```text
//! a b        # Directed graph
//! b c        1 2 0.5
//!            2 3 4
//! ```
//!
//! It is read as a table, but by the conventions of programs and not those of spreadsheets: `#` and
//! `%` start comments, a point is a decimal point, and no row is a total. A weighted list without
//! comments could be either, and counts as an ordinary table.

use super::markers::{SAMPLE_LINES, content_lines};

pub(crate) const COMMENT_MARKS: [char; 2] = ['#', '%'];

/// The delimiters in order of preference. Without any, spaces separate the words.
const DELIMITERS: [char; 3] = ['\t', ';', ','];

/// The most rows that a matrix has beyond its number of columns: a header, and a row of totals.
const MAX_EXTRA_ROWS_OF_MATRIX: usize = 2;

/// The lines that are not comments. Spreadsheets write an empty row as delimiters alone, and may
/// declare the delimiter first.
fn data_lines(text: &str) -> impl Iterator<Item = &str> {
    content_lines(text, &["#", "%", "sep="])
        .filter(|line| !line.trim_matches(DELIMITERS).is_empty())
}

/// The delimiter of an edge list, which is that of its first line.
pub(crate) fn delimiter_of_edge_list(text: &str) -> char {
    let first = data_lines(text).next().unwrap_or_default();
    let unquoted = || first.split('"').step_by(2);
    let splits = |&delimiter: &char| unquoted().any(|piece| piece.contains(delimiter));
    DELIMITERS.into_iter().find(splits).unwrap_or(' ')
}

/// Whether the text is a list without weights, or a weighted list under comments.
pub(super) fn is_edge_list(text: &str, _: &str) -> bool {
    let delimiter = delimiter_of_edge_list(text);
    let mut rows = data_lines(text).take(SAMPLE_LINES).map(|line| split_words(line, delimiter));
    let Some(first) = rows.next().filter(|first| (2..SAMPLE_LINES).contains(&first.len())) else {
        return false;
    };
    // `#,a,5` above `b,a,3` is a flow from the key `#`, and not a comment.
    let is_flow_from_mark = |line: &str| {
        let words = || split_words(line, delimiter);
        line.starts_with(COMMENT_MARKS)
            && matches!(words()[..], ["#" | "%", _, weight] if is_number(weight))
    };
    if first.len() == 3 && !is_number(first[0]) && text.lines().any(is_flow_from_mark) {
        return false;
    }
    // In `#,from,to`, the `#` is the heading of the row numbers.
    let top = split_words(text.trim_start().lines().next().unwrap_or_default(), delimiter);
    if delimiter != ' ' && top.first() == Some(&"#") && top.len() == first.len() && top.len() > 2 {
        return false;
    }
    let rows = Vec::from_iter(std::iter::once(first).chain(rows));
    let has_comments = text.trim_start().starts_with(COMMENT_MARKS);
    are_unweighted_edges(&rows, has_comments) || (has_comments && are_weighted_edges(&rows))
}

/// Whether the first row and most others are two names or two numbers. A name beside a number, as
/// in `Desk,20`, is an amount or a size. Two rows of two numbers are a matrix, though under
/// comments only if its diagonal is 0.
fn are_unweighted_edges(rows: &[Vec<&str>], has_comments: bool) -> bool {
    let is_edge =
        |row: &&Vec<&str>| matches!(row[..], [from, to] if is_number(from) == is_number(to));
    let numeric_rows =
        Vec::from_iter(rows.iter().filter(|row| row.iter().all(|word| is_number(word))));
    let is_zero = |word: Option<&&str>| word.is_some_and(|word| word.parse() == Ok(0.0));
    let is_matrix = match numeric_rows[..] {
        [top, bottom] if rows.len() <= 3 => {
            !has_comments || (is_zero(top.first()) && is_zero(bottom.last()))
        }
        _ => false,
    };
    rows[0].len() == 2 && !is_matrix && 2 * rows.iter().filter(is_edge).count() > rows.len()
}

/// Whether every row is two names and plain numbers, and the rows are not those of a matrix. The
/// first row may give the numbers of nodes and of edges.
fn are_weighted_edges(rows: &[Vec<&str>]) -> bool {
    let has_size_line = rows[0].len() == 2 && rows.len() > 1;
    let edges = &rows[usize::from(has_size_line)..];
    let width = edges[0].len();
    let is_edge =
        |row: &Vec<&str>| row.len() == width && row[2..].iter().all(|word| is_number(word));
    let may_be_matrix = match width {
        // Two rows may be a matrix with a name to the left of each.
        3 => {
            rows.len() == 3
                || (rows.len() == 2 && is_number(edges[0][1]) && !is_number(edges[0][0]))
        }
        _ => edges.len() <= width + MAX_EXTRA_ROWS_OF_MATRIX,
    };
    width > 2 && !may_be_matrix && edges.iter().all(is_edge)
}

/// Splits a line at the `delimiter`, except inside double quotes. A delimiter at the end of the
/// line does not make another word.
fn split_words(line: &str, delimiter: char) -> Vec<&str> {
    let mut is_quoted = false;
    let words = line.strip_suffix(delimiter).unwrap_or(line).split(|character: char| {
        is_quoted ^= character == '"';
        !is_quoted && (character == delimiter || (delimiter == ' ' && character.is_whitespace()))
    });
    let words = words.map(str::trim).filter(|word| delimiter != ' ' || !word.is_empty());
    words.map(|word| word.trim_matches('"')).take(SAMPLE_LINES).collect()
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}
