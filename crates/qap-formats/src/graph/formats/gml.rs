//! GML, the Graph Modelling Language, as NetworkX, igraph and yEd write it.
//!
//! A file is a list of keys with values. A value is a number, a quoted string, or another such list
//! in brackets. The graph is undirected unless it has `directed 1`.
//!
//! ```text
//! graph [
//!   node [ id 0 label "Oven" ]
//!   node [ id 1 label "Till" ]
//!   edge [ source 0 target 1 weight 2.5 ]
//! ]
//! ```

use std::borrow::Cow;

use super::attributes::{Attribute, GraphBuilder, Naming, borrowed, value_of};
use super::text::{Fault, shown};
use crate::graph::parsed::ParsedGraph;
use crate::source::Source;

/// The most characters between the `&` and the `;` of an entity such as `&#1114111;`.
const MAX_ENTITY_LENGTH: usize = 8;

pub(super) fn read(text: &str, source: &Source) -> Result<ParsedGraph, Fault> {
    // Newman's collection of networks calls the weight `value`.
    let mut builder = GraphBuilder::new(source, Naming::Label, &["weight", "value"]);
    let mut is_directed = false;
    // An edge may name a node that comes later, so the nodes are read in a pass of their own.
    for_each_member(text, |key, member, line| match (key, member) {
        ("directed", Member::Scalar(value)) => {
            is_directed = value != "0";
            Ok(())
        }
        ("node", Member::List(attributes)) => {
            let is_group = value_of(attributes, "isGroup") == Some("1");
            builder.add_node(
                value_of(attributes, "id").unwrap_or_default(),
                attributes,
                is_group,
                line,
            )
        }
        _ => Ok(()),
    })?;
    for_each_member(text, |key, member, line| {
        let ("edge", Member::List(attributes)) = (key, member) else { return Ok(()) };
        let ends = ["source", "target"].map(|end| value_of(attributes, end).unwrap_or_default());
        builder.add_edge(ends, attributes, is_directed, line)
    })?;
    builder.finish("GML")
}

/// The value of a key in the list of the graph. A list has only its scalars.
enum Member<'a> {
    Scalar(&'a str),
    List(&'a [Attribute<'a>]),
}

/// Calls `visit` with each key in the list of the graph, its value and its line.
fn for_each_member(
    text: &str,
    mut visit: impl FnMut(&str, Member<'_>, usize) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut tokens = Tokens { rest: text, line: 1 };
    // The key and the line of each list that is open, from the outermost.
    let mut open: Vec<(&str, usize)> = vec![];
    let mut scalars: Vec<(&str, Cow<'_, str>)> = vec![];
    let mut has_graph = false;
    while let Some(key) = tokens.next()? {
        let line = tokens.line;
        if key == "]" {
            let (key, start) =
                open.pop().ok_or_else(|| Fault::at(line, "this `]` closes nothing"))?;
            if let [("graph", _)] = open[..] {
                visit(key, Member::List(&borrowed(&scalars)), start)?;
                scalars.clear();
            }
            continue;
        }
        let value = tokens.next()?.filter(|&value| {
            value != "]" && key.starts_with(|first: char| first.is_alphabetic() || first == '_')
        });
        match (value, &open[..]) {
            (None, _) => {
                return Err(Fault::at(line, format!("{} is not a key with a value", shown(key))));
            }
            (Some("["), []) if key == "graph" && std::mem::replace(&mut has_graph, true) => {
                return Err(Fault::at(line, "only one graph can be read; remove the others"));
            }
            (Some("["), _) => open.push((key, line)),
            (Some(value), [("graph", _)]) => visit(key, Member::Scalar(value), line)?,
            // Graphviz's `gv2gml` writes an empty string for an attribute that an edge lacks.
            (Some("\"\""), _) => {}
            (Some(value), [("graph", _), _]) => scalars.push((key, unquoted(value))),
            _ => {}
        }
    }
    match open.pop() {
        Some((key, line)) => Err(Fault::at(
            line,
            format!("the list {} is not closed; check that the file is complete", shown(key)),
        )),
        None => Ok(()),
    }
}

/// Splits a text into brackets, quoted strings and other words. A `#` starts a comment.
struct Tokens<'a> {
    rest: &'a str,
    /// The line on which the last token ends.
    line: usize,
}

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Result<Option<&'a str>, Fault> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.chars().next() {
                None => return Ok(None),
                Some('#') => {
                    self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
                    continue;
                }
                Some('[' | ']') => 1,
                Some('"') => {
                    let inner = self.rest[1..].find('"');
                    inner.ok_or_else(|| Fault::at(self.line, "a quote is not closed"))? + 2
                }
                Some(_) => {
                    let ends_word =
                        |next: char| next.is_whitespace() || matches!(next, '[' | ']' | '"');
                    self.rest.find(ends_word).unwrap_or(self.rest.len())
                }
            };
            return Ok(Some(self.take(length)));
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }
}

/// The text of a value, without its quotes and with entities such as `&#252;` replaced.
fn unquoted(value: &str) -> Cow<'_, str> {
    let inner = value.trim_matches('"');
    let Some((start, escaped)) = inner.split_once('&') else { return Cow::Borrowed(inner) };
    let mut text = start.to_owned();
    for piece in escaped.split('&') {
        let entity = piece.split_once(';').filter(|(name, _)| name.len() <= MAX_ENTITY_LENGTH);
        let (character, rest) = entity
            .and_then(|(name, rest)| Some((character_of(name)?, rest)))
            .unwrap_or(('&', piece));
        text.push(character);
        text.push_str(rest);
    }
    Cow::Owned(text)
}

fn character_of(entity: &str) -> Option<char> {
    let code = match entity {
        "amp" => return Some('&'),
        "quot" => return Some('"'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        _ => entity.strip_prefix('#')?,
    };
    let number =
        code.strip_prefix('x').map_or_else(|| code.parse(), |hex| u32::from_str_radix(hex, 16));
    char::from_u32(number.ok()?)
}
