//! What the formats with attributes share: which attribute weighs an edge, and which names a node.

use std::collections::HashMap;

use super::text::{Fault, parse_weight, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;
use crate::names::{LetterCase, Names, tidy};
use crate::source::{Hint, Shape, Source};

/// The name of an attribute, and its value as text.
pub(super) type Attribute<'a> = (&'a str, &'a str);

/// Attributes that are numbers but never weights, such as the `key` of a multigraph's edge.
const IDENTIFIERS: &[&str] =
    &["id", "key", "source", "target", "from", "to", "suid", "networkx_key"];

/// A view of attributes whose values had to be copied.
pub(super) fn borrowed(attributes: &[(impl AsRef<str>, impl AsRef<str>)]) -> Vec<Attribute<'_>> {
    attributes.iter().map(|(name, value)| (name.as_ref(), value.as_ref())).collect()
}

/// The value of an attribute, whose name may have any letter case.
pub(super) fn value_of<'a>(attributes: &[Attribute<'a>], name: &str) -> Option<&'a str> {
    attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
}

/// Finds the weight of each edge among its attributes.
///
/// The weight is the attribute that the user has chosen, or else the first of a format's usual
/// attributes that any edge has. An edge without it weighs 1.
pub(super) struct EdgeWeights<'a> {
    source: &'a Source,
    /// The attributes that may be the weight, with the preferred one first.
    candidates: Vec<&'a str>,
    /// The index of the most preferred candidate that an edge has had so far.
    in_use: Option<usize>,
    /// The first other attribute that held a number, for a hint.
    other_number: Option<String>,
}

impl<'a> EdgeWeights<'a> {
    pub fn new(source: &'a Source, usual: &[&'a str]) -> Self {
        let candidates = match source.chosen("amount") {
            _ if source.shape == Some(Shape::Unweighted) => vec![],
            Some(chosen) => vec![chosen],
            None => usual.to_vec(),
        };
        Self { source, candidates, in_use: None, other_number: None }
    }

    /// The weight of an edge with these `attributes`. If it is the first to have a more preferred
    /// attribute, the `earlier` edges lacked that one, and get the weight 1.
    pub fn weigh(
        &mut self,
        attributes: &[Attribute<'_>],
        earlier: &mut [Edge],
        line: usize,
    ) -> Result<f64, Fault> {
        let considered = self.in_use.map_or(self.candidates.len(), |rank| rank + 1);
        for (rank, name) in self.candidates[..considered].iter().enumerate() {
            if let Some(value) = value_of(attributes, name) {
                if self.in_use.replace(rank) != Some(rank) {
                    earlier.iter_mut().for_each(|edge| edge.weight = 1.0);
                }
                return parse_weight(value, line);
            }
        }
        if self.other_number.is_none() {
            let is_number = |(name, value): &&Attribute<'_>| {
                value.trim().parse::<f64>().is_ok() && !IDENTIFIERS.contains(&&*name.to_lowercase())
            };
            self.other_number =
                attributes.iter().find(is_number).map(|(name, _)| (*name).to_owned());
        }
        Ok(1.0)
    }

    /// Adds to the description of a `graph` where its weights came from, and warns if they were
    /// probably meant to come from another attribute.
    pub fn report(self, graph: &mut ParsedGraph) -> Result<(), Fault> {
        let hint =
            |name: &String| self.source.advise(Hint::Columns(vec![("amount", name.clone())]));
        match (self.in_use, self.source.chosen("amount"), &self.other_number) {
            _ if self.candidates.is_empty() => {}
            (Some(rank), ..) => {
                graph.description += &format!(", weighted by `{}`", self.candidates[rank])
            }
            (None, Some(chosen), other) => {
                let advice =
                    other.as_ref().map(|name| format!("; try {}", hint(name))).unwrap_or_default();
                return Err(Fault::in_file(format!(
                    "no edge has the attribute {}{advice}",
                    shown(chosen)
                )));
            }
            (None, None, Some(other)) => graph.warnings.push(format!(
                "every edge weighs 1; to weigh the edges by {}, use {}",
                shown(other),
                hint(other)
            )),
            (None, None, None) => graph.description += ", with each edge of weight 1",
        }
        Ok(())
    }
}

/// Where a format keeps the names of its nodes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    /// In a label, while the id only serves the edges, as in GML.
    Label,
    /// In the id, as in GraphML. But a program that only numbers its ids, as `n0` and `n1`, puts
    /// the names into an attribute.
    IdUnlessNumbered,
}

/// Collects a graph whose nodes are declared with an id, by which the edges refer to them.
pub(super) struct GraphBuilder<'a> {
    source: &'a Source,
    weights: EdgeWeights<'a>,
    naming: Naming,
    index_of_id: HashMap<String, usize>,
    nodes: Vec<DeclaredNode>,
    graph: ParsedGraph,
}

struct DeclaredNode {
    id: String,
    label: Option<String>,
    line: usize,
    /// Whether it only holds other nodes. It is left out unless an edge ends at it.
    is_mere_group: bool,
}

impl<'a> GraphBuilder<'a> {
    /// `weight_attributes` are those that the format usually has for the weight.
    pub fn new(source: &'a Source, naming: Naming, weight_attributes: &[&'a str]) -> Self {
        Self {
            source,
            weights: EdgeWeights::new(source, weight_attributes),
            naming,
            index_of_id: HashMap::new(),
            nodes: vec![],
            graph: ParsedGraph { is_directed: Some(false), ..ParsedGraph::default() },
        }
    }

    /// Declares a node. `is_group` says that other nodes are nested in it.
    pub fn add_node(
        &mut self,
        id: &str,
        attributes: &[Attribute<'_>],
        is_group: bool,
        line: usize,
    ) -> Result<(), Fault> {
        let id = tidy(id).into_owned();
        if id.is_empty() {
            return Err(Fault::at(line, "a node has no id"));
        }
        if self.index_of_id.insert(id.clone(), self.nodes.len()).is_some() {
            return Err(Fault::at(line, format!("the id {} is used twice", shown(&id))));
        }
        let usual =
            if self.naming == Naming::Label { ["label", "name"] } else { ["name", "label"] };
        let filled = |name: &str| value_of(attributes, name).filter(|value| !value.is_empty());
        let label = match self.source.chosen("name") {
            Some(chosen) => filled(chosen),
            None => usual.into_iter().find_map(filled),
        };
        let label = label.map(|label| tidy(label).into_owned()).filter(|label| !label.is_empty());
        self.nodes.push(DeclaredNode { id, label, line, is_mere_group: is_group });
        Ok(())
    }

    /// Adds an edge between the ids of two declared nodes. The graph is directed if any edge is.
    pub fn add_edge(
        &mut self,
        [source, target]: [&str; 2],
        attributes: &[Attribute<'_>],
        is_directed: bool,
        line: usize,
    ) -> Result<(), Fault> {
        let from = self.end_node("source", source, line)?;
        let to = self.end_node("target", target, line)?;
        let weight = self.weights.weigh(attributes, &mut self.graph.edges, line)?;
        self.graph.add_edge(Edge::new(from, to, weight), is_directed);
        if is_directed {
            self.graph.is_directed = Some(true);
        }
        Ok(())
    }

    fn end_node(&mut self, end: &str, id: &str, line: usize) -> Result<usize, Fault> {
        if id.is_empty() {
            return Err(Fault::at(line, format!("an edge has no {end}")));
        }
        let Some(&node) = self.index_of_id.get(&*tidy(id)) else {
            return Err(Fault::at(
                line,
                format!("the {end} {} is not the id of a node", shown(id)),
            ));
        };
        self.nodes[node].is_mere_group = false;
        Ok(node)
    }

    /// Names the nodes, and describes the graph as a file of a `format` such as `GML`.
    pub fn finish(mut self, format: &str) -> Result<ParsedGraph, Fault> {
        self.drop_groups();
        let ids = self.names(|node| &node.id);
        self.graph.names = match self.labels()? {
            // Where an id can be a name, the user's other files may hold either.
            Some(labels) if self.naming == Naming::IdUnlessNumbered => {
                labels.with_aliases(ids.ok())
            }
            Some(labels) => labels,
            None => ids?,
        };
        let mut graph = self.graph;
        graph.description = format!("a {format} graph of {} nodes", graph.names.len());
        self.weights.report(&mut graph)?;
        Ok(graph)
    }

    fn drop_groups(&mut self) {
        let mut kept = 0;
        let mut new_index = vec![];
        for node in &self.nodes {
            new_index.push(kept);
            kept += usize::from(!node.is_mere_group);
        }
        if kept < self.nodes.len() {
            let count = self.nodes.len() - kept;
            self.graph
                .warnings
                .push(format!("its groups were left out ({count}), and the nodes in them kept"));
            self.nodes.retain(|node| !node.is_mere_group);
            for edge in &mut self.graph.edges {
                *edge = Edge::new(new_index[edge.from()], new_index[edge.to()], edge.weight);
            }
        }
    }

    /// The labels, if they are the names of the nodes. A node without a label keeps its id.
    fn labels(&mut self) -> Result<Option<Names>, Fault> {
        let has_labels = self.nodes.iter().any(|node| node.label.is_some());
        let labels = || self.names(|node| node.label.as_ref().unwrap_or(&node.id));
        match self.source.chosen("name") {
            Some("id") if !has_labels => Ok(None),
            Some(_) if has_labels => labels().map(Some),
            Some(chosen) => {
                Err(Fault::in_file(format!("no node has the attribute {}", shown(chosen))))
            }
            None if !has_labels => Ok(None),
            None if self.naming == Naming::IdUnlessNumbered && !self.are_ids_mere_numbers() => {
                Ok(None)
            }
            None => Ok(labels()
                .map_err(|fault| {
                    let warning =
                        format!("its nodes are named by their ids, since {}", fault.problem);
                    self.graph.warnings.push(warning);
                })
                .ok()),
        }
    }

    /// Whether the ids are numbers such as `7`, `n7` or `n2::n7`, and no label is the id of another
    /// node. A file that names nodes by their ids then cannot be taken to mean other nodes.
    fn are_ids_mere_numbers(&self) -> bool {
        let is_number = |part: &str| part.strip_prefix('n').unwrap_or(part).parse::<u64>().is_ok();
        let is_other_id = |node: &DeclaredNode| {
            node.label
                .as_ref()
                .is_some_and(|label| *label != node.id && self.index_of_id.contains_key(label))
        };
        self.nodes.iter().all(|node| node.id.split("::").all(is_number) && !is_other_id(node))
    }

    /// The names that `name_of` gives the nodes, which must be distinct.
    fn names(&self, name_of: impl Fn(&DeclaredNode) -> &String) -> Result<Names, Fault> {
        let mut names = Names::new(LetterCase::Keep);
        for (index, node) in self.nodes.iter().enumerate() {
            let name = name_of(node);
            let admitted = names
                .admit("node", name)
                .map_err(|error| Fault::at(node.line, error.to_string()))?;
            if admitted != index {
                return Err(Fault::at(
                    node.line,
                    format!("the name {} is used twice", shown(name)),
                ));
            }
        }
        Ok(names)
    }
}
