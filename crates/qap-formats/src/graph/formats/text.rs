//! The lines, weights and errors that the parsers of text formats have in common.

use crate::numbers::is_not_too_large;

/// The most characters of a file that a message quotes.
const MAX_SHOWN_CHARACTERS: usize = 40;

/// What is wrong with a graph file.
pub(crate) struct Fault {
    /// The line at fault, counted from 1, unless the fault is in the file as a whole.
    pub line: Option<usize>,
    pub problem: String,
}

impl Fault {
    pub(super) fn at(line: usize, problem: impl Into<String>) -> Self {
        Self { line: Some(line), problem: problem.into() }
    }

    pub(super) fn in_file(problem: impl Into<String>) -> Self {
        Self { line: None, problem: problem.into() }
    }
}

/// The trimmed lines that do not start with one of the `comment_marks`, each with its number.
pub(super) fn numbered_lines<'a>(
    text: &'a str,
    comment_marks: &'a [char],
) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| !line.starts_with(comment_marks))
}

/// The [numbered lines](numbered_lines) that are not empty.
pub(super) fn filled_lines<'a>(
    text: &'a str,
    comment_marks: &'a [char],
) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    numbered_lines(text, comment_marks).filter(|(_, line)| !line.is_empty())
}

/// Finds the line of any part of a text.
pub(super) struct LineIndex {
    /// The byte offset of each line break.
    breaks: Vec<usize>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        Self { breaks: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    /// The line, counted from 1, of the byte at an `offset`.
    pub fn line(&self, offset: usize) -> usize {
        self.breaks.partition_point(|&line_break| line_break < offset) + 1
    }
}

/// The integers of a line, or `None` if it has any other word or more than `max_count` words.
pub(super) fn parse_integers(line: &str, max_count: usize) -> Option<Vec<usize>> {
    let mut words = line.split_whitespace();
    let integers = words.by_ref().take(max_count).map(|word| word.parse().ok()).collect();
    if words.next().is_some() { None } else { integers }
}

/// The three flags that METIS and Scotch write as decimal digits, so that `10` means `010`. Returns
/// `None` unless each digit is 0 or 1.
pub(super) fn parse_flags(number: usize) -> Option<[bool; 3]> {
    let digits = [number / 100, number / 10 % 10, number % 10];
    digits.iter().all(|&digit| digit <= 1).then(|| digits.map(|digit| digit == 1))
}

/// Parses the weight of an edge, which is on a `line` of the file. Whether a tiny one is negligible
/// is decided once all are known.
pub(super) fn parse_weight(word: &str, line: usize) -> Result<f64, Fault> {
    // Most weights are small integers, which parse faster as such.
    if let Ok(integer) = word.parse::<u32>() {
        return Ok(f64::from(integer));
    }
    // Fortran writes the exponent after a `D`.
    match word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse()) {
        Ok(value) if is_not_too_large(value) => Ok(value),
        _ => {
            let problem =
                format!("{} is no usable weight; write a plain number there", shown(word));
            Err(Fault::at(line, problem))
        }
    }
}

/// The start of a text in backticks, for a message.
pub(super) fn shown(text: &str) -> String {
    format!("`{}`", String::from_iter(text.chars().take(MAX_SHOWN_CHARACTERS)))
}
