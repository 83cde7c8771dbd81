//! Building a [`Matching`] from two graphs, similarities, and known and forbidden pairs.

use std::collections::HashSet;

use qap_core::internal::text::quoted;
use qap_formats::internal::{Names, Placement, Table, check_number, read_similarities};

use super::checks::check_indices;
use super::{directions, linear_term};
use crate::model::{Graph, Matching, Weights};
use crate::read::node_pairs::{self, LoneNodes, Partners};
use crate::scale::{Constraints, FloatMatrix, GivenIntegers, ScaledBuilder};
use crate::{Error, Source};

/// The name of a node of the first graph, and that of a node of the second.
type NamedPair = (String, String);

/// Collects the parts of a [`Matching`]; see [`Matching::builder`].
#[derive(Debug, Clone)]
#[must_use]
pub struct MatchingBuilder {
    graphs: [Graph; 2],
    is_directed: Option<bool>,
    known: Vec<NamedPair>,
    known_table: Option<Source>,
    forbidden: Vec<NamedPair>,
    forbidden_table: Option<Source>,
    similarities: Vec<(NamedPair, f64)>,
    similarity_table: Option<Source>,
    /// The known and forbidden pairs that were given by index. The others join them in `build`.
    constraints: Constraints,
    similarity_matrix: Option<Weights>,
    exact_integers: bool,
}

impl Matching {
    /// Starts a problem from its two graphs, which may differ in size.
    pub fn builder(first: Graph, second: Graph) -> MatchingBuilder {
        MatchingBuilder {
            graphs: [first, second],
            is_directed: None,
            known: vec![],
            known_table: None,
            forbidden: vec![],
            forbidden_table: None,
            similarities: vec![],
            similarity_table: None,
            constraints: Constraints { maximize: true, ..Constraints::default() },
            similarity_matrix: None,
            exact_integers: false,
        }
    }
}

impl MatchingBuilder {
    /// Says whether edges are used as written, or each holds in both directions. By default, a list
    /// that names no pair in both orders is undirected, unless the other graph is directed.
    pub fn directed(self, is_directed: impl Into<Option<bool>>) -> Self {
        Self { is_directed: is_directed.into(), ..self }
    }

    /// Fixes the partner of a node of the first graph.
    pub fn known(mut self, first: &str, second: &str) -> Self {
        self.known.push((first.to_owned(), second.to_owned()));
        self
    }

    /// Fixes the partners in a table of `first, second`.
    pub fn known_table(self, source: Source) -> Self {
        Self { known_table: Some(source), ..self }
    }

    /// Keeps a node of the first graph from having this partner.
    pub fn forbid(mut self, first: &str, second: &str) -> Self {
        self.forbidden.push((first.to_owned(), second.to_owned()));
        self
    }

    /// Forbids the pairs in a table of `first, second`. A node may have several rows.
    pub fn forbidden_table(self, source: Source) -> Self {
        Self { forbidden_table: Some(source), ..self }
    }

    /// Adds to the score of any matching that pairs these two nodes.
    pub fn similarity(mut self, first: &str, second: &str, score: f64) -> Self {
        self.similarities.push(((first.to_owned(), second.to_owned()), score));
        self
    }

    /// Adds the similarities of a list of `first, second, score`, or of a table with a row for each
    /// node of the first graph.
    pub fn similarity_table(self, source: Source) -> Self {
        Self { similarity_table: Some(source), ..self }
    }

    /// As [`known`](Self::known), by the indices of the nodes.
    pub fn known_index(mut self, first: usize, second: usize) -> Self {
        self.constraints.pins.push((first, second));
        self
    }

    /// As [`forbid`](Self::forbid), by the indices of the nodes.
    pub fn forbid_index(mut self, first: usize, second: usize) -> Self {
        self.constraints.forbidden.push((first, second));
        self
    }

    /// Adds the similarity of each node of the first graph (row) to each of the second (column), by
    /// index.
    pub fn similarity_matrix(self, scores: Weights) -> Self {
        Self { similarity_matrix: Some(scores), ..self }
    }

    /// As [`LayoutBuilder::exact_integers`](crate::LayoutBuilder::exact_integers).
    pub fn exact_integers(self, exact_integers: bool) -> Self {
        Self { exact_integers, ..self }
    }

    /// Reads the tables, checks everything and returns the matching.
    ///
    /// # Errors
    /// If a graph is empty, a name is unknown, a node has two known partners, a table is
    /// malformed, or the known and the forbidden pairs leave no matching.
    pub fn build(self) -> Result<Matching, Error> {
        let [first, second] = &self.graphs;
        let [first_count, second_count] = self.names().map(Names::len);
        if first_count == 0 || second_count == 0 {
            return Err(Error::Problem("a graph has no nodes".to_owned()));
        }
        // The second graph is padded with isolated nodes, so that every node of the first has a
        // location. A node on such a location has no partner.
        let mut weights =
            [first.weights(first_count), second.weights(first_count.max(second_count))];
        let directions =
            directions::mirror_undirected(&self.graphs, &mut weights, self.is_directed);
        let mut notes = directions.notes;
        let mut warnings =
            [&first.parsed.warnings[..], &second.parsed.warnings, &directions.warnings].concat();

        let pins = self.all_known_pairs(&mut warnings)?;
        let forbidden = self.all_forbidden_pairs(&mut warnings)?;
        check_known_are_allowed(&pins, &forbidden, self.names())?;
        let scores = self.named_similarities(&mut notes, &mut warnings)?;

        let matrix = self.similarity_matrix;
        let integers = GivenIntegers {
            flows: first.parsed.integers.clone(),
            distances: second.parsed.integers.clone(),
            linear_term: matrix.as_ref().map(|scores| scores.integers.clone()).unwrap_or_default(),
        };
        let [flows, distances] = weights.map(FloatMatrix::Sparse);
        let linear_term =
            linear_term::combine("similarities", first_count, second_count, matrix, scores)?;
        let problem = ScaledBuilder {
            linear_term,
            constraints: Constraints { pins, forbidden, ..self.constraints },
            precise: self.exact_integers,
            ..ScaledBuilder::new(flows, distances)
        };
        let scaled = problem.build().map_err(|error| {
            name_infeasible_pairs(error, [&first.parsed.names, &second.parsed.names])
        })?;
        let exact_instance = if self.exact_integers { integers.instance(&scaled)? } else { None };
        Ok(Matching {
            names: self.graphs.map(|graph| graph.parsed.names),
            is_directed: directions.is_directed,
            scaled,
            exact_instance,
            notes,
            warnings,
        })
    }

    /// The names of the first graph's nodes, and of the second's.
    fn names(&self) -> [&Names; 2] {
        self.graphs.each_ref().map(|graph| &graph.parsed.names)
    }

    /// Joins the known pairs from the table, those by name and those by index. It also checks the
    /// range of all pairs that were given by index, including the forbidden ones.
    fn all_known_pairs(&self, warnings: &mut Vec<String>) -> Result<Vec<(usize, usize)>, Error> {
        let names = self.names();
        let mut known = Partners::new(names);
        if let Some(source) = &self.known_table {
            let mut table = Table::load(source, "known|layout")?;
            known.add_table(&mut table, LoneNodes::Refuse)?;
            warnings.extend(table.into_warnings());
        }
        for (node, partner) in &self.known {
            known.add(node_pairs::resolve(names, [node, partner])?).map_err(Error::Problem)?;
        }
        check_indices(self.constraints.pins.iter().chain(&self.constraints.forbidden), names)?;
        for &pair in &self.constraints.pins {
            known.add(pair).map_err(Error::Problem)?;
        }
        Ok(known.pairs())
    }

    /// Joins the forbidden pairs by index, those from the table and those by name.
    fn all_forbidden_pairs(
        &self,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(usize, usize)>, Error> {
        let names = self.names();
        let mut forbidden = self.constraints.forbidden.clone();
        if let Some(source) = &self.forbidden_table {
            let mut table = Table::load(source, "forbid")?;
            let rows = node_pairs::read_rows(&mut table, names, LoneNodes::Refuse)?;
            forbidden.extend(rows.into_iter().map(|row| row.pair));
            warnings.extend(table.into_warnings());
        }
        for (node, partner) in &self.forbidden {
            forbidden.push(node_pairs::resolve(names, [node, partner])?);
        }
        Ok(forbidden)
    }

    /// The similarities that were given by name, in a table or one by one.
    fn named_similarities(
        &self,
        notes: &mut Vec<String>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Placement>, Error> {
        let names = self.names();
        let mut scores = vec![];
        if let Some(source) = &self.similarity_table {
            let table = Table::load(source, "sim")?;
            let (entries, note) = read_similarities(&table, node_pairs::pair_names(names))?;
            scores = entries;
            notes.push(note);
            warnings.extend(table.into_warnings());
        }
        for ((node, partner), score) in &self.similarities {
            check_number(*score, || format!("as the similarity of `{node}` and `{partner}`"))?;
            let (node, partner) = node_pairs::resolve(names, [node, partner])?;
            scores.push((node, partner, *score));
        }
        Ok(scores)
    }
}

/// Checks that no pair is both known and forbidden.
fn check_known_are_allowed(
    known: &[(usize, usize)],
    forbidden: &[(usize, usize)],
    [nodes, partners]: [&Names; 2],
) -> Result<(), Error> {
    let forbidden = HashSet::<_>::from_iter(forbidden);
    match known.iter().find(|pair| forbidden.contains(pair)) {
        Some(&(node, partner)) => Err(Error::Problem(format!(
            "the pair of `{}` and `{}` is both known and forbidden; remove one of the two",
            &nodes[node], &partners[partner]
        ))),
        None => Ok(()),
    }
}

/// Restates with names the error that some nodes are allowed too few partners between them. Any
/// other error is returned as it is.
fn name_infeasible_pairs(error: Error, [nodes, partners]: [&Names; 2]) -> Error {
    let Error::Core(qap_core::Error::Infeasible { facilities, locations, .. }) = &error else {
        return error;
    };
    let competitors = quoted(facilities.iter().map(|&node| &nodes[node]));
    // The indices beyond the second graph stand for having no partner.
    let allowed = Vec::from_iter(locations.iter().filter_map(|&index| partners.all().get(index)));
    let cause = if allowed.is_empty() {
        format!("no partner is allowed for {competitors}")
    } else {
        format!("{competitors} may only be paired with {}, which is too few", quoted(allowed))
    };
    Error::Problem(format!(
        "the known and forbidden pairs leave no valid matching: {cause}; remove one of them"
    ))
}
