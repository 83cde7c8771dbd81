//! The source graphs of Scotch: three lines of header, and then each node with its neighbours.
//!
//! ```text
//! 0           <- the version
//! 2 2         <- the nodes, and the arcs, of which each edge has two
//! 0 000       <- the number of the first node, and the flags
//! 1 1         <- for each node: [label] [weight] degree, then [edge weight] neighbour for each
//! 1 0
//! ```

use qap_core::internal::sorting::sorted_indices;

use super::text::{Fault, filled_lines, parse_flags, parse_integers, parse_weight, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;
use crate::names::Names;

/// What the first three lines say.
struct Header {
    /// The line that has the counts.
    counts_line: usize,
    nodes: usize,
    arcs: usize,
    /// The label of the first node, unless the nodes have labels of their own.
    base: usize,
    has_labels: bool,
    has_edge_weights: bool,
    has_node_weights: bool,
}

impl Header {
    fn parse<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Option<Self> {
        let (_, "0") = lines.next()? else { return None };
        let (counts_line, counts) = lines.next()?;
        let (_, format) = lines.next()?;
        let [nodes, arcs] = parse_integers(counts, 2)?[..] else { return None };
        let [base, flags] = parse_integers(format, 2)?[..] else { return None };
        let [has_labels, has_edge_weights, has_node_weights] = parse_flags(flags)?;
        Some(Self {
            counts_line,
            nodes,
            arcs,
            base,
            has_labels,
            has_edge_weights,
            has_node_weights,
        })
    }
}

/// The nodes as the file gives them. An arc may name a node that comes later, so the labels are
/// resolved only at the end.
#[derive(Default)]
struct Nodes {
    labels: Vec<usize>,
    /// The line of each node, for messages.
    lines: Vec<usize>,
    arcs: Vec<LabelledArc>,
}

struct LabelledArc {
    from: usize,
    to_label: usize,
    weight: f64,
}

pub(super) fn read(text: &str) -> Result<ParsedGraph, Fault> {
    let mut lines = filled_lines(text, &[]);
    let header = Header::parse(&mut lines)
        .ok_or_else(|| Fault::in_file("a number in its first three lines is too large"))?;
    // After the header, line breaks have no meaning.
    let words =
        lines.flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)));
    read_graph(&header, words, text)
}

fn read_graph<'a>(
    header: &Header,
    words: impl Iterator<Item = (usize, &'a str)>,
    whole_text: &str,
) -> Result<ParsedGraph, Fault> {
    let mut graph = ParsedGraph::numbered(header.nodes, "Scotch", header.counts_line, whole_text)?;
    let Nodes { labels, lines, arcs } = read_nodes(header, words)?;

    let by_label = sorted_indices(labels.len(), &|a, b| labels[a].cmp(&labels[b]));
    if let Some(&[_, later]) = by_label.windows(2).find(|pair| labels[pair[0]] == labels[pair[1]]) {
        return Err(Fault::at(lines[later], format!("the label {} is used twice", labels[later])));
    }
    let sorted_labels: Vec<usize> = by_label.iter().map(|&node| labels[node]).collect();
    for LabelledArc { from, to_label, weight } in arcs {
        match sorted_labels.binary_search(&to_label).map(|position| by_label[position]) {
            Ok(to) if to != from => graph.edges.push(Edge::new(from, to, weight)),
            _ => {
                return Err(Fault::at(
                    lines[from],
                    format!("`{to_label}` is not the label of another node"),
                ));
            }
        }
    }
    graph.names = Names::generated(labels.iter().map(usize::to_string));

    let graph = graph.checked_undirected(&lines, header.has_node_weights)?;
    let found = graph.edges.len();
    if found != header.arcs {
        let problem =
            format!("it states {} arcs (two for each edge), but there are {found}", header.arcs);
        return Err(Fault::at(header.counts_line, problem));
    }
    Ok(graph)
}

/// Reads the `words` after the header, each of which comes with its line.
fn read_nodes<'a>(
    header: &Header,
    mut words: impl Iterator<Item = (usize, &'a str)>,
) -> Result<Nodes, Fault> {
    let count = header.nodes;
    let too_short = || Fault::in_file(format!("it ends before the last of its {count} nodes"));
    let mut next_word = || words.next().ok_or_else(too_short);
    let mut nodes = Nodes::default();
    for node in 0..count {
        let label = if header.has_labels {
            parse_integer(next_word()?)?
        } else {
            header.base.saturating_add(node)
        };
        nodes.labels.push(label);
        if header.has_node_weights {
            parse_integer(next_word()?)?;
        }
        let (line, degree) = next_word()?;
        nodes.lines.push(line);
        for _ in 0..parse_integer((line, degree))? {
            let weight = if header.has_edge_weights {
                let (line, word) = next_word()?;
                parse_weight(word, line)?
            } else {
                1.0
            };
            let to_label = parse_integer(next_word()?)?;
            nodes.arcs.push(LabelledArc { from: node, to_label, weight });
        }
    }
    if let Some((line, _)) = words.next() {
        return Err(Fault::at(
            line,
            format!("there is more data after the last of the {count} nodes"),
        ));
    }
    Ok(nodes)
}

fn parse_integer((line, word): (usize, &str)) -> Result<usize, Fault> {
    word.parse().map_err(|_| Fault::at(line, format!("{} is not a whole number", shown(word))))
}
