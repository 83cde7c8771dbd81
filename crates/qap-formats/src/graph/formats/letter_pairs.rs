//! Counts of two successive characters, from which a keyboard can be laid out.
//!
//! A line is `986 et` or `et,986`. A space is a key like any other, so lines are not trimmed.

use super::text::{Fault, parse_weight, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;
use crate::names::{LetterCase, Names};

const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

/// The number of lines from which [`is_likely`] judges a text.
const SAMPLE_LINES: usize = 200;

/// A first line of more bytes than this is the row of a table, and not a count or a header.
const MAX_LINE_LENGTH: usize = 100;

/// Whether a text has at least four counts of pairs, and at least 80 % of its lines are counts.
pub(in crate::graph) fn is_likely(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES);
    if lines().next().is_some_and(|line| line.len() > MAX_LINE_LENGTH) {
        return false;
    }
    let pairs = lines().filter(|line| parse_line(line).is_some()).count();
    let counts = lines().filter(|line| parse_line(line).is_some() || is_other_count(line)).count();
    pairs >= 4 && 10 * counts >= 8 * lines().count()
}

/// Reads each count as an edge from the first key to the second. A first line without digits is a
/// header. The counts of single characters and of triples, which such files often have too, are
/// left out.
pub(super) fn read(text: &str, case: LetterCase) -> Result<ParsedGraph, Fault> {
    let mut graph =
        ParsedGraph { names: Names::new(case), is_list: true, ..ParsedGraph::default() };
    let lines = (1..).zip(text.lines()).filter(|(_, text)| !text.trim().is_empty());
    let mut other_counts = 0;
    for (index, (line, text)) in lines.enumerate() {
        let Some(([first, second], count)) = parse_line(text) else {
            if index == 0 && !text.bytes().any(|byte| byte.is_ascii_digit()) {
                continue;
            }
            if is_other_count(text) {
                other_counts += 1;
                continue;
            }
            let problem = format!("{} is not two characters and their count", shown(text));
            return Err(Fault::at(line, problem));
        };
        let from = graph.names.intern(&first);
        let to = graph.names.intern(&second);
        graph.edges.push(Edge::new(from, to, parse_weight(count, line)?));
    }
    if graph.edges.is_empty() {
        return Err(Fault::in_file("it has no letter pairs"));
    }
    if other_counts > 0 {
        graph
            .warnings
            .push(format!("{other_counts} counts of one or of three characters were left out"));
    }
    graph.description = format!("the counts of {} letter pairs", graph.edges.len());
    Ok(graph)
}

fn is_count(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit()) && word.parse::<f64>().is_ok()
}

/// Whether a line is the count of one character or of three, such as `E 7163` or `THE 412`.
fn is_other_count(line: &str) -> bool {
    let is_counted =
        |keys: &str| matches!(unescape(keys).chars().count(), 1 | 3) && !keys.contains(SEPARATORS);
    let count_first = line.trim_start().split_once(SEPARATORS);
    count_first.is_some_and(|(count, keys)| is_count(count) && is_counted(keys))
        || line
            .rsplit_once(SEPARATORS)
            .is_some_and(|(keys, count)| is_count(count) && is_counted(keys))
}

/// The names of the two keys, and the count. If both readings fit, as in `12 34`, the count is
/// first.
fn parse_line(line: &str) -> Option<([String; 2], &str)> {
    if let Some((count, pair)) = line.trim_start().split_once(SEPARATORS)
        && is_count(count)
        && let Some(keys) = parse_pair(pair)
    {
        return Some((keys, count));
    }
    let (pair, count) = line.rsplit_once(SEPARATORS)?;
    if !is_count(count) {
        return None;
    }
    Some((parse_pair(pair)?, count))
}

/// The names of the two keys in a pair, which may be quoted as in CSV or have escapes such as `\n`.
fn parse_pair(pair: &str) -> Option<[String; 2]> {
    let mut text = match pair.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if !inner.is_empty() => inner.replace("\"\"", "\""),
        _ => pair.to_owned(),
    };
    // Two characters are always two keys, even `\` and `n`.
    if text.chars().count() != 2 {
        text = unescape(&text);
    }
    let mut keys = text.chars();
    let names = [key_name(keys.next()?), key_name(keys.next()?)];
    keys.next().is_none().then_some(names)
}

/// Replaces `\n`, `\t` and `\\`. A NUL stands in for `\\` meanwhile, so `\\n` is not a newline.
fn unescape(text: &str) -> String {
    text.replace("\\\\", "\0").replace("\\n", "\n").replace("\\t", "\t").replace('\0', "\\")
}

/// A visible name for a key.
fn key_name(key: char) -> String {
    match key {
        ' ' => "space".to_owned(),
        '\n' => "enter".to_owned(),
        '\t' => "tab".to_owned(),
        _ if key.is_whitespace() || key.is_control() => format!("U+{:04X}", u32::from(key)),
        _ => key.to_string(),
    }
}
