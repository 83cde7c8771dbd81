//! GraphML, as NetworkX, igraph, Gephi and yEd write it.
//!
//! A `key` element declares an attribute and perhaps its default, and the `data` elements of a node
//! or an edge refer to it by its id. A node may hold a nested graph.
//!
//! ```text
//! <key id="d0" for="edge" attr.name="weight"/>
//! <graph edgedefault="undirected">
//!   <node id="a"/> <node id="b"/>
//!   <edge source="a" target="b"><data key="d0">1.5</data></edge>
//! </graph>
//! ```

use std::collections::HashMap;

use roxmltree::Node;

use super::attributes::{GraphBuilder, Naming, borrowed};
use super::text::Fault;
use super::xml::{Xml, children, text_in};
use crate::graph::parsed::ParsedGraph;
use crate::source::Source;

pub(super) fn read(text: &str, source: &Source) -> Result<ParsedGraph, Fault> {
    let xml = Xml::parse(text)?;
    let top = xml.only_graph("graphml")?;
    let node_keys = Keys::declared(top, "node", &["name", "label"], source.chosen("name"));
    let edge_keys = Keys::declared(top, "edge", &["weight"], source.chosen("amount"));
    let mut builder = GraphBuilder::new(source, Naming::IdUnlessNumbered, &["weight"]);

    // An edge may name a node that comes later, so all nodes are added first.
    let mut graphs = vec![top];
    let mut next = 0;
    while let Some(&graph) = graphs.get(next) {
        next += 1;
        for node in children(graph, "node") {
            let id = node.attribute("id").unwrap_or_default();
            let mut attributes = node_keys.attributes(node);
            attributes.extend(yed_label(node, "NodeLabel").map(|label| ("label", label)));
            let is_group =
                children(node, "graph").any(|nested| children(nested, "node").next().is_some());
            builder.add_node(id, &borrowed(&attributes), is_group, xml.line(node))?;
            graphs.extend(children(node, "graph"));
        }
    }
    for graph in graphs {
        if let Some(hyperedge) = children(graph, "hyperedge").next() {
            return Err(Fault::at(
                xml.line(hyperedge),
                "a hyperedge cannot be read; replace it by edges",
            ));
        }
        let is_directed_by_default = graph.attribute("edgedefault") != Some("undirected");
        for edge in children(graph, "edge") {
            let ends = ["source", "target"].map(|end| edge.attribute(end).unwrap_or_default());
            let is_directed = edge
                .attribute("directed")
                .map_or(is_directed_by_default, |value| matches!(value, "true" | "1"));
            let mut attributes = edge_keys.attributes(edge);
            attributes.extend(yed_label(edge, "EdgeLabel").map(|label| ("label", label)));
            builder.add_edge(ends, &borrowed(&attributes), is_directed, xml.line(edge))?;
        }
    }
    builder.finish("GraphML")
}

/// The attributes that are declared for nodes, or those for edges.
struct Keys<'a> {
    name_of_id: HashMap<&'a str, &'a str>,
    /// The defaults of the attributes that matter. The others are not copied to every element.
    defaults: Vec<(&'a str, String)>,
}

impl<'a> Keys<'a> {
    /// The keys beside a `graph` that are for a `domain`. The `usual` attributes matter, and any
    /// that the user has `chosen`.
    fn declared(graph: Node<'a, '_>, domain: &str, usual: &[&str], chosen: Option<&str>) -> Self {
        let mut keys = Self { name_of_id: HashMap::new(), defaults: vec![] };
        // The keys belong before the graph, but some programs put them inside it.
        let declarations =
            graph.parent().into_iter().chain([graph]).flat_map(|parent| children(parent, "key"));
        for key in declarations.filter(|key| {
            key.attribute("for").is_none_or(|given| given == domain || given == "all")
        }) {
            let id = key.attribute("id").unwrap_or_default();
            let name = key.attribute("attr.name").unwrap_or(id);
            keys.name_of_id.insert(id, name);
            let matters =
                usual.iter().copied().chain(chosen).any(|wanted| wanted.eq_ignore_ascii_case(name));
            let has_default =
                keys.defaults.iter().any(|(known, _)| known.eq_ignore_ascii_case(name));
            if matters && !has_default {
                keys.defaults.extend(
                    children(key, "default").next().map(|default| (name, text_in(default))),
                );
            }
        }
        keys
    }

    /// The attributes of a node or an edge, followed by the defaults.
    fn attributes(&self, element: Node<'a, '_>) -> Vec<(&'a str, String)> {
        let named = |data: Node<'a, '_>| {
            let id = data.attribute("key")?;
            Some((self.name_of_id.get(id).copied().unwrap_or(id), text_in(data)))
        };
        children(element, "data").filter_map(named).chain(self.defaults.iter().cloned()).collect()
    }
}

/// The text that yEd draws on a node or an edge, which it keeps in elements of its own.
fn yed_label(owner: Node, tag: &str) -> Option<String> {
    let mut inner = children(owner, "data").flat_map(|data| data.descendants());
    inner.find(|element| element.has_tag_name(tag)).map(text_in)
}
