//! GEXF, the format of Gephi. Its edges are undirected unless it says otherwise.
//!
//! ```text
//! <graph defaultedgetype="directed">
//!   <nodes><node id="0" label="Oven"/> <node id="1" label="Till"/></nodes>
//!   <edges><edge source="0" target="1" weight="2"/></edges>
//! </graph>
//! ```

use std::collections::HashMap;

use roxmltree::Node;

use super::attributes::{Attribute, GraphBuilder, Naming};
use super::text::Fault;
use super::xml::{Xml, children};
use crate::graph::parsed::ParsedGraph;
use crate::source::Source;

pub(super) fn read(text: &str, source: &Source) -> Result<ParsedGraph, Fault> {
    let xml = Xml::parse(text)?;
    let graph = xml.only_graph("gexf")?;
    let mut builder = GraphBuilder::new(source, Naming::Label, &["weight"]);

    // A node may hold further nodes and edges.
    let node_titles = titles(graph, "node");
    let mut containers = vec![graph];
    let mut next = 0;
    while let Some(&container) = containers.get(next) {
        next += 1;
        for node in members(container, "nodes", "node") {
            let is_group = members(node, "nodes", "node").next().is_some();
            let id = node.attribute("id").unwrap_or_default();
            builder.add_node(id, &attributes(node, &node_titles), is_group, xml.line(node))?;
            containers.push(node);
        }
    }
    let edge_titles = titles(graph, "edge");
    for edge in containers.into_iter().flat_map(|container| members(container, "edges", "edge")) {
        let ends = ["source", "target"].map(|end| edge.attribute(end).unwrap_or_default());
        let is_directed =
            edge.attribute("type").or(graph.attribute("defaultedgetype")) == Some("directed");
        builder.add_edge(ends, &attributes(edge, &edge_titles), is_directed, xml.line(edge))?;
    }
    let mut parsed = builder.finish("GEXF")?;
    if graph.attribute("mode") == Some("dynamic") {
        let warning = "it changes over time; every edge counts once, with its first weight";
        parsed.warnings.push(warning.to_owned());
    }
    Ok(parsed)
}

/// The elements with a `tag` in the children of a `parent` that have the `list_tag`.
fn members<'n, 'a>(
    parent: Node<'n, 'a>,
    list_tag: &'static str,
    tag: &'static str,
) -> impl Iterator<Item = Node<'n, 'a>> {
    children(parent, list_tag).flat_map(move |list| children(list, tag))
}

/// The title of each attribute that is declared for a `class`, `node` or `edge`, by its id.
fn titles<'n>(graph: Node<'n, '_>, class: &str) -> HashMap<&'n str, &'n str> {
    let lists = children(graph, "attributes").filter(|list| list.attribute("class") == Some(class));
    let declarations = lists.flat_map(|list| children(list, "attribute"));
    declarations
        .filter_map(|declared| declared.attribute("id").zip(declared.attribute("title")))
        .collect()
}

/// The built-in attributes of a node or an edge, followed by the declared ones.
fn attributes<'n>(element: Node<'n, '_>, titles: &HashMap<&str, &'n str>) -> Vec<Attribute<'n>> {
    let built_in = ["id", "label", "weight"]
        .into_iter()
        .filter_map(|name| Some((name, element.attribute(name)?)));
    let declared = members(element, "attvalues", "attvalue").filter_map(|value| {
        // The first version of the format wrote `id` in place of `for`.
        let id = value.attribute("for").or(value.attribute("id"))?;
        Some((titles.get(id).copied().unwrap_or(id), value.attribute("value")?))
    });
    built_in.chain(declared).collect()
}
