//! The lists in which NetworkX writes the attributes of each edge as a Python dictionary.
//!
//! `write_edgelist` gives the left form, and `write_multiline_adjlist` the right one, in which a
//! node and its degree are followed by its neighbours. Neither says whether the graph is directed.
//!
//! ```text
//! Kiln Shelf {'weight': 23}        Kiln 2
//! Kiln Sink {}                     Shelf {'weight': 23}
//!                                  Sink {}
//! ```
//!
//! NetworkX's other lists are plain tables.

use super::attributes::{Attribute, EdgeWeights};
use super::text::{Fault, filled_lines, shown};
use crate::edge::Edge;
use crate::format::COMMENT_MARKS;
use crate::graph::parsed::ParsedGraph;
use crate::names::{LetterCase, Names};
use crate::source::Source;

/// The characters that may stand between the parts of a line.
const DELIMITERS: [char; 5] = [' ', '\t', ',', ';', '|'];

pub(super) fn read_edge_list(text: &str, source: &Source) -> Result<ParsedGraph, Fault> {
    let mut list = List::new(source);
    for (line, text) in filled_lines(text, &COMMENT_MARKS) {
        let parts = split_line(text);
        let mut names = split_outside_brackets(parts.names, parts.delimiter, false);
        names.retain(|name| !name.is_empty());
        let [from, to] = names[..] else {
            let problem = format!(
                "{} should be two nodes and their attributes; if names hold spaces, write the file \
                 with `delimiter='\\t'`",
                shown(text)
            );
            return Err(Fault::at(line, problem));
        };
        let from = list.graph.admit(from.trim_matches('"'), line)?;
        list.add_edge(from, to.trim_matches('"'), parts.dictionary, line)?;
    }
    list.finish()
}

pub(super) fn read_multiline_adjacency_list(
    text: &str,
    source: &Source,
) -> Result<ParsedGraph, Fault> {
    let mut list = List::new(source);
    let mut lines = filled_lines(text, &COMMENT_MARKS);
    while let Some((line, text)) = lines.next() {
        let node = text
            .rsplit_once(DELIMITERS)
            .and_then(|(name, degree)| Some((name, degree.parse().ok()?)));
        let (name, degree): (&str, usize) = node.ok_or_else(|| {
            Fault::at(line, format!("{} should be a node and its degree", shown(text)))
        })?;
        let from = list.graph.admit(name, line)?;
        for _ in 0..degree {
            let (line, text) = lines.next().ok_or_else(|| {
                Fault::at(
                    line,
                    format!("the file ends before the last of these {degree} neighbours"),
                )
            })?;
            let parts = split_line(text);
            if parts.dictionary.is_empty() {
                return Err(Fault::at(
                    line,
                    format!("{} should be a neighbour and its attributes", shown(text)),
                ));
            }
            list.add_edge(from, parts.names, parts.dictionary, line)?;
        }
    }
    list.finish()
}

/// The edges that have been read so far.
struct List<'a> {
    graph: ParsedGraph,
    weights: EdgeWeights<'a>,
}

impl<'a> List<'a> {
    fn new(source: &'a Source) -> Self {
        let names = Names::new(source.letter_case.unwrap_or(LetterCase::Keep));
        let graph = ParsedGraph { names, is_list: true, ..ParsedGraph::default() };
        Self { graph, weights: EdgeWeights::new(source, &["weight"]) }
    }

    fn add_edge(
        &mut self,
        from: usize,
        to: &str,
        dictionary: &str,
        line: usize,
    ) -> Result<(), Fault> {
        let to = self.graph.admit(to, line)?;
        let attributes = parse_dictionary(dictionary).ok_or_else(|| {
            Fault::at(line, format!("{} is not a complete Python dictionary", shown(dictionary)))
        })?;
        let weight = self.weights.weigh(&attributes, &mut self.graph.edges, line)?;
        self.graph.edges.push(Edge::new(from, to, weight));
        Ok(())
    }

    fn finish(mut self) -> Result<ParsedGraph, Fault> {
        self.graph.description = format!("a NetworkX list of {} edges", self.graph.edges.len());
        self.weights.report(&mut self.graph)?;
        Ok(self.graph.sorted_if_numbered())
    }
}

/// A line, split before its dictionary.
struct Parts<'a> {
    names: &'a str,
    /// The character before the dictionary, which also stands between the names.
    delimiter: char,
    /// The dictionary with its braces, or nothing if the line has none.
    dictionary: &'a str,
}

fn split_line(text: &str) -> Parts<'_> {
    let start = text.find("{'").or(text.rfind('{')).unwrap_or(text.len());
    let (before, dictionary) = text.split_at(start);
    let delimiter =
        before.trim_end_matches(' ').chars().next_back().filter(|last| DELIMITERS.contains(last));
    Parts {
        names: before.trim_end_matches(DELIMITERS),
        delimiter: delimiter.unwrap_or(' '),
        dictionary,
    }
}

/// The keys and values of a dictionary such as `{'weight': 3, 'kind': 'road'}`. An empty text has
/// none.
fn parse_dictionary(text: &str) -> Option<Vec<Attribute<'_>>> {
    let inner = if text.is_empty() { "" } else { text.strip_prefix('{')?.strip_suffix('}')? };
    let items = split_outside_brackets(inner, ',', true);
    let attribute = |item| {
        let [key, value] = split_outside_brackets(item, ':', true)[..] else { return None };
        // NumPy 2 prints a number as `np.float64(2.5)`.
        let wrapped =
            value.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
        let value = wrapped.map_or(value, |(_, number)| number);
        Some((key.trim_matches(['\'', '"']), value.trim_matches(['\'', '"'])))
    };
    items.into_iter().filter(|item| !item.is_empty()).map(attribute).collect()
}

/// Splits a text into trimmed pieces at each delimiter that is outside brackets and double quotes.
/// That keeps a node such as `(0, 1)` whole. If the text `is_python`, single quotes count too.
fn split_outside_brackets(text: &str, delimiter: char, is_python: bool) -> Vec<&str> {
    let mut depth = 0_usize;
    let mut open_quote = None;
    let mut is_escaped = false;
    let pieces = text.split(|character: char| {
        match (open_quote, character) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(quote), _) if quote == character => open_quote = None,
            (Some(_), _) => {}
            (None, '"') => open_quote = Some(character),
            (None, '\'') if is_python => open_quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && character == delimiter,
        }
        false
    });
    pieces.map(str::trim).collect()
}
