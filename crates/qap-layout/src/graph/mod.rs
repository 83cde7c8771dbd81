//! Graphs, from their own file formats or from a table.

mod edge_list;
mod graphml;
mod letter_pairs;
mod matrix_market;
mod metis;
mod monitoring;
mod scotch;

use qap_core::{MAX_SPARSE_SIZE, SparseMatrix};

use crate::chart::{Chart, Subject};
use crate::integers::ExactIntegers;
use crate::names::{Names, tidy};
use crate::scale::{SIZES, check_number, summed};
use crate::table::Remedy;
use crate::{Error, Shape, Source};

const HEADINGS: &[&str] = &[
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

/// The most nodes that a file may declare beyond one for each of its bytes. A node without edges
/// needs no data in some formats, so without a limit a few bytes could claim gigabytes.
const MAX_NODES_WITHOUT_DATA: usize = 100_000;

/// Named nodes, and weighted edges between them.
#[derive(Debug, Clone, Default)]
pub struct Graph {
    pub(crate) names: Names,
    /// Each pair of ends with a weight. An undirected format gives both directions.
    pub(crate) edges: Vec<((usize, usize), f64)>,
    /// What the file itself says.
    pub(crate) is_directed: Option<bool>,
    /// Whether it is a list of edges, whose nodes have no order of their own.
    pub(crate) is_list: bool,
    /// Whether it is a list under a header of unknown words, in which no node is at both ends.
    has_two_kinds: bool,
    /// How the file was understood, such as `a METIS graph of 6 nodes`.
    pub(crate) description: String,
    pub(crate) integers: ExactIntegers,
    pub(crate) warnings: Vec<String>,
}

/// The line at fault, if one is, and the cause.
type Fault = (Option<usize>, String);

impl Graph {
    /// Reads an edge list, a METIS, Scotch, Matrix Market or GraphML file, Open MPI's monitoring lines, or any table that
    /// [`Flows::read`](crate::Flows::read) takes. A format is known by its contents.
    ///
    /// The nodes of a list come in the order of their numbers, if all their names are whole numbers.
    ///
    /// # Errors
    /// If the file is malformed or ambiguous. The message gives the line or the cell.
    pub fn read(source: &Source) -> Result<Self, Error> {
        // The nodes of a network often have names that differ by a letter.
        let graph = Self::read_in_order(source, false)?;
        Ok(if source.is_in_memory() { graph } else { graph.sorted_if_numbered() })
    }

    /// The graph of a list of `(from, to, weight)`. Repeats add up, and an edge of weight 0 only names
    /// its ends.
    ///
    /// # Errors
    /// If a weight is not finite, a name is empty, or two names differ only in case or spacing.
    pub fn from_edges<Name: AsRef<str>>(
        edges: impl IntoIterator<Item = (Name, Name, f64)>,
    ) -> Result<Self, Error> {
        let mut graph = Self { is_list: true, description: "a list".to_owned(), ..Self::default() };
        for (from, to, weight) in edges {
            let (from, to) = (from.as_ref(), to.as_ref());
            check_number(weight, || format!("on the edge from `{from}` to `{to}`"))?;
            graph
                .edges
                .push(((graph.names.admit("node", from)?, graph.names.admit("node", to)?), weight));
        }
        Ok(graph)
    }

    /// The nodes' names.
    pub fn nodes(&self) -> &[String] {
        self.names.all()
    }

    /// As [`read`](Self::read), but the nodes of a table stay in the order in which it names them.
    pub(crate) fn read_in_order(source: &Source, is_flows: bool) -> Result<Self, Error> {
        let source = source.fetched()?;
        let subject = Subject {
            headings: HEADINGS,
            is_spell_checked: is_flows,
            is_flows,
            allows_blanks: true,
        };
        let Some((text, guess)) = source.text() else { return Self::read_table(&source, &subject) };
        let case = source.letter_case.unwrap_or_default();
        let edges = |least_rows: usize| edge_list::read(&text, least_rows, case);
        let is_named_metis =
            source.path().extension().is_some_and(|it| it == "graph" || it == "metis");
        let is_table =
            source.shape.is_some() || source.closeness.is_some() || !source.columns.is_empty();
        let marked = match source.shape {
            Some(Shape::LetterPairs) => Some(letter_pairs::read(&text, case)),
            _ if is_table => None,
            _ => (matrix_market::read(&text).or_else(|| graphml::read(&text)))
                .or_else(|| monitoring::read(&text))
                .or_else(|| scotch::read(&text))
                .or_else(|| metis::read(&text, is_named_metis))
                .or_else(|| edges(edge_list::NO_TABLE_ROWS)),
        };
        let mut graph = match marked {
            Some(graph) => graph,
            // A list of a few edges could also be a tiny table, which comes first.
            None => match Self::read_table(&source, &subject) {
                Err(error) if is_table => return Err(error),
                Err(error) => {
                    edges(1).ok_or_else(|| letter_pairs_refusal(&source, &text).unwrap_or(error))?
                }
                table => return table,
            },
        }
        .map_err(|(line, problem)| source.error(line, problem))?;
        if is_flows && graph.has_two_kinds {
            let orders = source.advise(Remedy::Shape(Shape::Orders));
            return Err(source.error(None, format!(
                "no name is in both of its columns; use {orders} if it holds order lines, whose items belong together, or head the columns `from` and `to`"
            )));
        }
        graph.warnings.extend(guess);
        graph.warnings.iter_mut().for_each(|it| *it = format!("{}: {it}", source.path().display()));
        Ok(graph)
    }

    fn read_table(source: &Source, subject: &Subject) -> Result<Self, Error> {
        let mut table = source.load("flow")?;
        if source.shape == Some(Shape::LetterPairs) {
            return Err(table.error("letter pairs are read from text; save the sheet as CSV"));
        }
        let chart = Chart::read(&mut table, subject)?;
        let integers = chart.integers(&table);
        let Chart { names, entries, is_list, description } = chart;
        if names.len() > 1 && entries.iter().all(|it| it.from == it.to || it.value == 0.0) {
            table.warn("there is no flow between any two facilities");
        }
        let edges = match integers.entries() {
            Some(exact) => {
                exact.into_iter().map(|(from, to, weight)| ((from, to), weight)).collect()
            }
            None => entries.iter().map(|it| ((it.from, it.to), it.value)).collect(),
        };
        Ok(Self {
            names,
            edges,
            is_directed: None,
            has_two_kinds: false,
            is_list,
            description,
            integers,
            warnings: table.into_warnings(),
        })
    }

    /// A graph whose file states its number of nodes on a `line` of its `text`. They are called 1,
    /// 2 and so on.
    fn numbered(count: usize, format: &str, line: usize, text: &str) -> Result<Self, Fault> {
        check_node_count(count, text).map_err(|problem| (Some(line), problem))?;
        let description = format!("a {format} graph of {count} nodes");
        Ok(Self { names: Names::numbered(count), description, ..Self::default() })
    }

    /// The index of a node that a line names, which is added if it is new.
    fn admit(&mut self, name: &str, line: usize) -> Result<usize, Fault> {
        self.names.admit("node", &tidy(name)).map_err(|error| (Some(line), error.to_string()))
    }

    /// The index of a node that a line gives by its number from 1.
    fn node(&self, word: &str, line: usize) -> Result<usize, Fault> {
        let count = self.names.len();
        let index =
            word.parse::<usize>().ok().and_then(|it| it.checked_sub(1)).filter(|&it| it < count);
        index.ok_or_else(|| {
            (Some(line), format!("{} is no node; they count from 1 to {count}", shown(word)))
        })
    }

    /// Refuses an edge that only one of its ends lists. `lines` has the line of each node.
    fn checked_undirected(
        mut self,
        lines: &[usize],
        has_node_weights: bool,
    ) -> Result<Self, Fault> {
        let (count, turned) = (self.names.len(), self.edges.iter().map(|&((i, j), it)| (j, i, it)));
        let weights = self.weights(count);
        // Comparing with the transpose is much faster than looking up each edge.
        if weights != summed(count, turned)
            && let Some((i, j, _)) = weights.entries().find(|&(i, j, it)| it != weights.get(j, i))
        {
            let (node, other) = (&self.names[i], &self.names[j]);
            let problem = format!(
                "node {node} lists node {other}, which does not list it with the same weight"
            );
            return Err((lines.get(i).copied(), problem));
        }
        self.warnings
            .extend(has_node_weights.then(|| "the nodes' own weights were left out".to_owned()));
        Ok(Self { is_directed: Some(false), ..self })
    }

    fn sorted_if_numbered(mut self) -> Self {
        let numbers: Option<Vec<i64>> = self.nodes().iter().map(|name| name.parse().ok()).collect();
        let Some(numbers) = numbers.filter(|_| self.is_list) else { return self };
        let mut order = Vec::from_iter(0..numbers.len());
        order.sort_by_key(|&node| numbers[node]);
        let places = qap_core::inverse(&order);
        self.names = Names::generated(order.iter().map(|&node| self.names[node].to_owned()));
        self.edges.iter_mut().for_each(|(ends, _)| *ends = (places[ends.0], places[ends.1]));
        self
    }

    /// Whether the file says nothing of directions, and names no pair in both orders.
    pub(crate) fn is_one_way(&self, weights: &SparseMatrix<f64>) -> bool {
        self.is_directed.is_none()
            && weights.entries().all(|(i, j, _)| i == j || weights.get(j, i) == 0.0)
    }

    /// The weights as a matrix of `size` rows, which is at least the number of nodes.
    pub(crate) fn weights(&self, size: usize) -> SparseMatrix<f64> {
        summed(size, self.edges.iter().map(|&((from, to), weight)| (from, to, weight)))
    }
}

/// Refuses a number of nodes that a file's `text` does not bear out, before memory is taken for
/// them.
fn check_node_count(count: usize, text: &str) -> Result<(), String> {
    if !(1..=MAX_SPARSE_SIZE).contains(&count) {
        return Err(format!("it has {count} nodes, and must have from 1 to {MAX_SPARSE_SIZE}"));
    }
    if count > text.len() + MAX_NODES_WITHOUT_DATA {
        return Err(format!(
            "it states {count} nodes, and is too short for them; check the number and that the file \
             is complete, or if nearly all nodes have no edges, give a list of the edges"
        ));
    }
    Ok(())
}

fn letter_pairs_refusal(source: &Source, text: &str) -> Option<Error> {
    let remedy = source.advise(Remedy::Shape(Shape::LetterPairs));
    letter_pairs::is_like(text).then(|| {
        source.error(None, format!("it seems to hold the counts of letter pairs; use {remedy}"))
    })
}

/// The lines that are not comments, each with its number.
fn lines<'a>(text: &'a str, comment: &'a [char]) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| !line.starts_with(comment))
}

fn weight(word: &str, line: usize) -> Result<f64, Fault> {
    let value = word
        .parse::<u32>()
        .map(f64::from)
        .ok()
        .or_else(|| word.parse().ok())
        .filter(|&it: &f64| it == 0.0 || SIZES.contains(&it.abs()));
    value.ok_or_else(|| {
        (Some(line), format!("{} is no usable weight; write a plain number there", shown(word)))
    })
}

/// The start of a word, for a message.
fn shown(word: &str) -> String {
    format!("`{}`", String::from_iter(word.chars().take(40)))
}
