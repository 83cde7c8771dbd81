//! The comments of an edge list or an adjacency list, which are the lines that start with `#` or
//! `%`.

use std::borrow::Cow;
use std::collections::HashSet;

use super::headings::{FROM, TO};
use crate::format::COMMENT_MARKS;

/// A text in which each comment has become an empty line.
pub(super) struct Uncommented<'a> {
    pub text: Cow<'a, str>,
    pub warning: Option<String>,
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(COMMENT_MARKS)
}

/// Empties the comments. In an edge list, the last comment above the data stays as the header if it
/// has a heading for each column, and says which are the source and the target.
///
/// ```text
/// # Calls in May          <- emptied
/// # target source weight  <- becomes `target source weight`
/// 1 2 0.5
/// ```
pub(super) fn remove(text: &str, delimiter: char, is_edge_list: bool) -> Uncommented<'_> {
    let Some(first_data) =
        text.lines().position(|line| !is_comment(line) && !line.trim().is_empty())
    else {
        return Uncommented { text: "".into(), warning: None };
    };
    if !text.lines().any(is_comment) {
        return Uncommented { text: text.into(), warning: None };
    }
    let width = text.lines().nth(first_data).map_or(0, |line| words(line, delimiter).len());
    // A name such as `#1 Press` shows that it is one by being a receiver too.
    let data_lines = text.lines().filter(|line| !is_comment(line) && line.contains(COMMENT_MARKS));
    let receivers = HashSet::<&str>::from_iter(data_lines.flat_map(|line| words(line, delimiter)));
    let mut kept = String::with_capacity(text.len());
    let mut warning = None;
    for (index, line) in text.lines().enumerate() {
        if !is_comment(line)
            || words(line, delimiter)
                .first()
                .is_some_and(|name| name.len() > 1 && receivers.contains(name))
        {
            kept += line;
        } else {
            let content = line.trim_start().trim_start_matches(COMMENT_MARKS);
            let words = words(content, delimiter);
            let fits_list = is_edge_list && words.len() == width;
            if fits_list && index + 1 == first_data && are_headings(&words) {
                kept += content.trim_start();
            } else if fits_list && index > first_data && content.starts_with(char::is_alphanumeric)
            {
                warning.get_or_insert_with(|| {
                    format!(
                        "line {} was left out as a comment; if it is an edge, put its names in \
                         quotes",
                        index + 1
                    )
                });
            }
        }
        kept.push('\n');
    }
    Uncommented { text: kept.into(), warning }
}

fn words(line: &str, delimiter: char) -> Vec<&str> {
    match delimiter {
        ' ' => line.split_whitespace().collect(),
        _ => line.trim().split(delimiter).map(str::trim).collect(),
    }
}

/// Whether the words of a comment are headings. Two or three may as well be a title, so they must
/// name both ends of an edge. More columns need their headings to be told apart.
fn are_headings(words: &[&str]) -> bool {
    let has_one_of =
        |headings: &[&str]| words.iter().any(|word| headings.contains(&&*word.to_lowercase()));
    words.iter().all(|word| word.starts_with(char::is_alphabetic))
        && (words.len() > 3 || (has_one_of(FROM) && has_one_of(TO)))
}

/// Whether the graph is directed, if the comments at the top say so, as those of SNAP do.
pub(super) fn stated_direction(text: &str) -> Option<bool> {
    let comments = text.trim_start().lines().take_while(|line| is_comment(line));
    let mut words =
        comments.flat_map(|line| line.split(|character: char| !character.is_alphabetic()));
    words.find_map(|word| match &*word.to_lowercase() {
        "undirected" | "sym" => Some(false),
        "directed" | "asym" => Some(true),
        _ => None,
    })
}

/// The number of edges, if a comment at the top gives it as SNAP's do: `# Nodes: 5 Edges: 7`.
pub(super) fn stated_edge_count(text: &str) -> Option<usize> {
    let mut comments = text.trim_start().lines().take_while(|line| is_comment(line));
    comments.find_map(|line| line.split_once("Edges:")?.1.split_whitespace().next()?.parse().ok())
}
