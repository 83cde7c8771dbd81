//! Reading a source as a graph, from a graph format or from a from-to table.

use super::formats;
use super::parsed::ParsedGraph;
use crate::Error;
use crate::edge::Edge;
use crate::from_to::{Chart, Subject};
use crate::source::{Hint, Shape, Source, extension_of};
use crate::table::Table;

/// The headings of a column of flows or weights. The first outranks the others.
const AMOUNT_HEADINGS: &[&str] = &[
    "flow",
    "flows",
    "amount",
    "trips",
    "count",
    "weight",
    "volume",
    "quantity",
    "qty",
    "frequency",
    "value",
    "loads",
    "traffic",
    "messages",
];

/// A source that gives numbers between names: a graph file that has been parsed, or a table whose
/// rows and columns are yet to be understood.
pub enum GraphOrTable<'a> {
    /// A file in one of the graph formats.
    Graph(ParsedGraph),
    /// Any other file, or a table in memory.
    Table(Table<'a>),
}

impl<'a> GraphOrTable<'a> {
    /// Identifies the format of a source, and hands it to its parser or loads its cells. The
    /// `topic` is as for [`Table::load`].
    pub fn open(source: &'a Source, topic: &str) -> Result<Self, Error> {
        if source.is_in_memory() {
            return Table::load(source, topic).map(Self::Table);
        }
        let bytes = source.contents()?;
        let file = source.identify(&bytes, &extension_of(source))?;
        if let Some(graph) = formats::parse(source, &file)? {
            return Ok(Self::Graph(graph));
        }
        let mut table = Table::of_pairs(source, &file, topic)?;
        table.declared.may_be_letter_pairs = formats::may_be_letter_pairs(&file.text);
        Ok(Self::Table(table))
    }
}

impl ParsedGraph {
    /// Reads a network. The nodes of a list in a file come in the order of their numbers, if all
    /// their names are integers.
    pub fn read(source: &Source) -> Result<Self, Error> {
        // The nodes of a network often differ by one letter, so they are not spell-checked.
        let graph = Self::read_in_order(source, false)?;
        Ok(if source.is_in_memory() { graph } else { graph.sorted_if_numbered() })
    }

    /// Reads flows between facilities, which stay in the order in which a table names them. Flows
    /// may also come as a routing sheet or as order lines, and their names are spell-checked.
    ///
    /// If a list says that it is undirected, each of its edges is a flow in both directions.
    pub fn read_flows(source: &Source) -> Result<Self, Error> {
        let mut graph = Self::read_in_order(source, true)?;
        if graph.is_list && graph.is_directed == Some(false) {
            graph.add_reverse_edges();
        }
        Ok(graph)
    }

    /// Reads a source without sorting its nodes.
    fn read_in_order(source: &Source, is_flows: bool) -> Result<Self, Error> {
        let subject = Subject {
            headings: AMOUNT_HEADINGS,
            is_spell_checked: is_flows,
            is_flows,
            allows_blanks: true,
            allows_unweighted: true,
            prefers_list: false,
        };
        match GraphOrTable::open(source, "flow")? {
            GraphOrTable::Graph(graph) => Ok(graph),
            GraphOrTable::Table(table) => Self::of_table(table, &subject),
        }
    }

    /// Reads a from-to table, each of whose entries becomes a directed edge.
    fn of_table(mut table: Table<'_>, subject: &Subject) -> Result<Self, Error> {
        if table.source.shape == Some(Shape::LetterPairs) {
            return Err(table.error("letter pairs are read from text; save the sheet as CSV"));
        }
        let chart = Chart::read(&mut table, subject).map_err(|error| {
            if !table.declared.may_be_letter_pairs || table.source.has_table_settings() {
                return error;
            }
            let hint = table.advise(Hint::Shape(Shape::LetterPairs));
            table.error(format!("it seems to hold the counts of letter pairs; use {hint}"))
        })?;
        let integers = chart.integers(&table);
        let Chart { names, entries, is_list, is_directed, description, .. } = chart;
        if names.len() > 1
            && entries.iter().all(|entry| entry.from() == entry.to() || entry.weight == 0.0)
        {
            table.warn("there is no flow between any two facilities");
        }
        let edges = match integers.entries() {
            Some(exact) => {
                exact.into_iter().map(|(from, to, weight)| Edge::new(from, to, weight)).collect()
            }
            None => entries,
        };
        Ok(Self {
            names,
            edges,
            is_directed: is_directed.or(table.declared.is_directed),
            is_list,
            is_matrix: !is_list,
            description,
            integers,
            warnings: table.into_warnings(),
        })
    }
}
