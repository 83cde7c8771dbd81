//! Splitting CSV, TSV and similar text into cells.

use std::borrow::Cow;
use std::io::Read;

use super::grid::Grid;
use crate::cell::Cell;

/// The delimiters in order of preference. The semicolon comes before the comma, because a file of
/// semicolons is often full of decimal commas too.
const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];

/// The number of lines from which the delimiter is guessed.
const SAMPLE_LINES: usize = 200;

/// The fewest lines of which it is significant that they have equally many words.
const MIN_LINES_FOR_EVEN_SPACES: usize = 5;

/// A record that is appended to the text before it is parsed. A quote that is never closed takes
/// this record into its own field, which is how such a quote is detected.
const END_MARKER: &str = "end";

/// The delimiter that a text declares or seems to have. It is a space if the text has no other.
pub(super) fn find_delimiter(text: &str) -> char {
    declared_delimiter(text).or_else(|| guess_delimiter(text)).unwrap_or(' ')
}

/// The cells of each row. Empty lines stay as empty rows, so that rows are numbered as a
/// spreadsheet shows them.
pub(super) fn split(text: &str, delimiter: char) -> Result<Grid, String> {
    let mut grid = Grid::default();
    if delimiter == ' ' {
        text.lines().for_each(|line| grid.push_row(split_at_spaces(line)));
    } else if !text.contains('"') || (delimiter == '\t' && is_unquoted_tsv(text)) {
        text.lines().for_each(|line| grid.push_row(split_unquoted(line, delimiter)));
    } else {
        split_quoted(text, delimiter, &mut grid)?;
    }
    if declared_delimiter(text).is_some() {
        grid.clear_row(0);
    }
    Ok(grid)
}

/// The cells of a line without quotes. An empty line has none.
///
/// `str::split` is tuned for long pieces, and takes three times as long on cells of a few digits.
fn split_unquoted(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let mut rest = Some(line).filter(|line| !line.is_empty());
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text.bytes().position(|byte| byte == delimiter as u8).unwrap_or(text.len());
        rest = text.get(end + 1..);
        Some(&text[..end])
    })
}

/// The delimiter that a first line such as `sep=;` declares for Excel.
fn declared_delimiter(text: &str) -> Option<char> {
    let line = text.lines().next()?.trim_matches('"');
    DELIMITERS.into_iter().find(|delimiter| line.eq_ignore_ascii_case(&format!("sep={delimiter}")))
}

/// The most preferred delimiter that splits at least two thirds as many lines as any other does.
/// Returns `None` if spaces seem to separate the cells.
fn guess_delimiter(text: &str) -> Option<char> {
    let lines: Vec<&str> =
        text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
    let lines_split_by = |delimiter| lines.iter().filter(|line| splits(line, delimiter)).count();
    let most = DELIMITERS.into_iter().map(lines_split_by).max().unwrap_or(0);
    // One line with a comma, among several lines of three or more words, is only a title.
    let spaced_lines = || lines.iter().filter(|line| line.split_whitespace().count() > 2).count();
    if most == 0 || (most == 1 && spaced_lines() > 2) || has_punctuation_as_names(&lines) {
        return None;
    }
    let preferred =
        DELIMITERS.into_iter().find(|&delimiter| 3 * lines_split_by(delimiter) >= 2 * most)?;
    Some(if has_lists_in_cells(&lines, preferred) { ',' } else { preferred })
}

/// Whether a `delimiter` only separates the items within cells of a CSV file, as in `7,Bolt;Nut`
/// under `order,items`. It is not in the first line and varies in number, while the commas do not.
fn has_lists_in_cells(lines: &[&str], delimiter: char) -> bool {
    let has_even = |lines: &[&str], character: char| {
        lines
            .windows(2)
            .all(|pair| pair[0].matches(character).count() == pair[1].matches(character).count())
    };
    let is_before_delimiter =
        |line: &&str| line.find(',').is_some_and(|comma| !line[..comma].contains(delimiter));
    !lines[0].contains(delimiter)
        && lines.iter().all(is_before_delimiter)
        && has_even(lines, ',')
        && !has_even(&lines[1..], delimiter)
}

/// Whether spaces split all lines into equally many words, while each other delimiter is missing
/// from a third of the lines or more. Those characters are then names or parts of names, such as
/// the keys `,` and `;` of a keyboard.
fn has_punctuation_as_names(lines: &[&str]) -> bool {
    let width = lines[0].split_whitespace().count();
    let is_in_most_lines = |delimiter: char| {
        3 * lines.iter().filter(|line| line.contains(delimiter)).count() >= 2 * lines.len()
    };
    width > 1
        && lines.len() >= MIN_LINES_FOR_EVEN_SPACES
        && !lines.iter().any(|line| line.contains('\t'))
        && !DELIMITERS.into_iter().any(is_in_most_lines)
        && lines.iter().all(|line| line.split_whitespace().count() == width)
}

/// Whether a line has the `delimiter` outside quotes.
fn splits(line: &str, delimiter: char) -> bool {
    // Tabs at the ends of a line are only padding if something else splits the line.
    let line = if line.trim().contains([' ', ',', ';', '|']) { line.trim() } else { line };
    // Splitting at the quotes gives pieces that are outside and inside them in turn.
    line.split('"').step_by(2).any(|piece| piece.contains(delimiter))
}

/// The cells of a line that spaces separate. A name may be in quotes, as R writes it.
pub(crate) fn split_at_spaces(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line.trim();
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (word, after) = split_off_quoted_name(rest)
            .or_else(|| rest.split_once(char::is_whitespace))
            .unwrap_or((rest, ""));
        rest = after.trim_start();
        Some(word)
    })
}

/// Splits `"Room 1" 5` into the name and the rest. A quote that is followed by a space, or is not
/// closed at the end of a word, is an ordinary character, such as a key of a keyboard.
fn split_off_quoted_name(text: &str) -> Option<(&str, &str)> {
    let (name, after) = text.strip_prefix('"')?.split_once('"')?;
    let ends_word = after.is_empty() || after.starts_with(char::is_whitespace);
    (ends_word && !name.starts_with(char::is_whitespace)).then_some((name, after))
}

/// Whether a program has printed tab-separated cells without quoting them. The sign is a cell that
/// is a single `"`, while all lines with tabs have the same number of cells.
fn is_unquoted_tsv(text: &str) -> bool {
    let lines = || text.lines().map(|line| line.split('\t'));
    if !lines().flatten().any(|cell| cell == "\"") {
        return false;
    }
    let mut widths = lines().map(Iterator::count).filter(|&width| width > 1);
    widths.next().is_some_and(|first| widths.all(|width| width == first))
}

/// Splits a text by the quoting rules of CSV, and refuses a quote that seems not to be closed.
fn split_quoted(text: &str, delimiter: char, grid: &mut Grid) -> Result<(), String> {
    let text = if has_padded_quotes(text, delimiter) {
        Cow::Owned(without_padding(text, delimiter))
    } else {
        Cow::Borrowed(text)
    };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .from_reader(text.as_bytes().chain(&b"\n"[..]).chain(END_MARKER.as_bytes()));
    let mut record = csv::StringRecord::new();
    let mut ends_with_marker = false;
    while reader.read_record(&mut record).map_err(|error| error.to_string())? {
        // The parser skips the empty lines before a record, so they are put back.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let rest = text.as_bytes().get(start..).unwrap_or_default();
        rest.iter().take_while(|&&byte| byte == b'\n').for_each(|_| grid.end_row());
        if record.iter().any(|field| spans_data_rows(field, delimiter)) {
            return Err(unclosed_quote(grid.height() + 1));
        }
        grid.push_row(&record);
        ends_with_marker = record.iter().eq([END_MARKER]);
    }
    if !ends_with_marker {
        return Err(unclosed_quote(grid.height()));
    }
    grid.clear_row(grid.height() - 1);
    Ok(())
}

/// Whether a quoted field has several lines, of which one looks like a row with a number. That
/// happens when two stray quotes pair up and enclose the rows between them.
fn spans_data_rows(field: &str, delimiter: char) -> bool {
    let is_data_row = |line: &str| {
        line.contains(delimiter)
            && line.split(delimiter).any(|piece| Cell::of(piece.trim()).is_number())
    };
    field.contains('\n') && field.lines().any(is_data_row)
}

/// Whether a space comes before an opening quote, as in `Desk, "Lab, east", 5`. The CSV parser sees
/// such a quote only right after the delimiter. A quote that is a whole cell opens nothing.
fn has_padded_quotes(text: &str, delimiter: char) -> bool {
    let padded_quote = format!("{delimiter} \"");
    text.contains(&padded_quote)
        && !text.contains(&format!("{padded_quote}{delimiter}"))
        && !text.contains(&format!("{padded_quote}\n"))
}

/// The text without the space between a delimiter and an opening quote. Quoted text is unchanged.
fn without_padding(text: &str, delimiter: char) -> String {
    let padding = format!("{delimiter} ");
    let mut result = String::with_capacity(text.len());
    let mut is_quoted = false;
    // A quote opens at the start of a field, or right after a closing quote. The second case is how
    // a doubled quote keeps its field open.
    let mut quote_may_open = true;
    for character in text.chars() {
        if character != '"' {
            quote_may_open = character == delimiter || character == '\n';
        } else if is_quoted {
            is_quoted = false;
            quote_may_open = true;
        } else {
            let is_padded = result.ends_with(&padding);
            if is_padded {
                result.pop();
            }
            is_quoted = quote_may_open || is_padded;
            quote_may_open = false;
        }
        result.push(character);
    }
    result
}

fn unclosed_quote(row: usize) -> String {
    format!("a quote in row {row} is not closed; write a name that is a quote mark as \"\"\"\"")
}
