//! Node-link JSON, as NetworkX's `node_link_data`, D3 and Cytoscape.js have it.
//!
//! ```text
//! {"directed": false,
//!  "nodes": [{"id": "Oven"}, {"id": "Till"}],
//!  "links": [{"source": "Oven", "target": "Till", "weight": 2}]}
//! ```
//!
//! The list of edges may also be called `edges`. Nodes without an id are referred to by their
//! position. Cytoscape.js puts both lists into `elements`, and the attributes into `data`.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::attributes::{GraphBuilder, Naming, borrowed, value_of};
use super::text::{Fault, LineIndex};
use crate::graph::parsed::ParsedGraph;
use crate::source::Source;

/// An object whose values are not parsed yet. That keeps a large graph small in memory, and keeps
/// the position of each value for messages.
type Object<'a> = BTreeMap<String, &'a RawValue>;

pub(super) fn read(text: &str, source: &Source) -> Result<ParsedGraph, Fault> {
    let top: Object<'_> = serde_json::from_str(text)
        .map_err(|error| Fault::at(error.line(), format!("it is not valid JSON: {error}")))?;
    let stated_direction = top.get("directed").map(|value| value.get() == "true");
    let lists = top.get("elements").and_then(|value| object(value)).unwrap_or(top);
    let list = |name: &str| serde_json::from_str::<Vec<&RawValue>>(lists.get(name)?.get()).ok();
    let (Some(nodes), Some(edges)) = (list("nodes"), list("links").or_else(|| list("edges")))
    else {
        return Err(Fault::in_file(
            "it is JSON, but not a node-link graph, which has the lists `nodes` and `links` or \
             `edges`; save it with NetworkX's `node_link_data`, or as CSV",
        ));
    };

    let lines = LineIndex::new(text);
    let line_of = |value: &RawValue| lines.line(value.get().as_ptr().addr() - text.as_ptr().addr());
    let mut builder = GraphBuilder::new(source, Naming::IdUnlessNumbered, &["weight", "value"]);
    for (position, node) in nodes.into_iter().enumerate() {
        let fields =
            fields(node).ok_or_else(|| Fault::at(line_of(node), "a node must be an object"))?;
        let attributes = borrowed(&fields);
        let id = value_of(&attributes, "id").map_or_else(|| position.to_string(), str::to_owned);
        builder.add_node(&id, &attributes, false, line_of(node))?;
    }
    for edge in edges {
        let fields =
            fields(edge).ok_or_else(|| Fault::at(line_of(edge), "an edge must be an object"))?;
        let attributes = borrowed(&fields);
        let ends = [["source", "from"], ["target", "to"]].map(|names| {
            names.iter().find_map(|name| value_of(&attributes, name)).unwrap_or_default()
        });
        // Edges are taken as written unless the file says that they are undirected.
        builder.add_edge(ends, &attributes, stated_direction != Some(false), line_of(edge))?;
    }
    Ok(ParsedGraph { is_directed: stated_direction, ..builder.finish("node-link")? })
}

fn object(value: &RawValue) -> Option<Object<'_>> {
    serde_json::from_str(value.get()).ok()
}

/// The fields of a node or an edge that are not `null`, with their values as text.
fn fields(value: &RawValue) -> Option<Vec<(String, String)>> {
    let mut fields = object(value)?;
    fields.extend(fields.get("data").and_then(|data| object(data)).unwrap_or_default());
    let as_text = |value: &RawValue| match value.get() {
        quoted if quoted.starts_with('"') => serde_json::from_str(quoted).unwrap_or_default(),
        // An id may be a list, such as `[0, 1]`, which indentation spells in several ways.
        other => other.split_whitespace().collect(),
    };
    let filled = fields.into_iter().filter(|(_, value)| value.get() != "null");
    Some(filled.map(|(name, value)| (name, as_text(value))).collect())
}
