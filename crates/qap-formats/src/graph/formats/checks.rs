//! Adding nodes to a graph while a file is parsed, and checking the graph against what the file
//! states and for signs of a misread.

use qap_core::internal::sparse_matrix_merging;
use qap_core::{MAX_SPARSE_SIZE, SparseMatrix};

use super::text::{Fault, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;
use crate::misread::{look_like_times, odd_name};
use crate::names::{Names, tidy};
use crate::numbers::{drop_negligible, sum_without_noise};
use crate::source::{Hint, Shape, Source};

/// The most nodes that a file may declare beyond one for each of its bytes. A node without edges
/// needs no data in some formats, so without a limit a few bytes could claim gigabytes.
const MAX_NODES_WITHOUT_DATA: usize = 100_000;

impl ParsedGraph {
    /// A graph without edges, whose nodes are called 1, 2 and so on. The file states their `count`
    /// on a `line` of its `text`.
    pub(super) fn numbered(
        count: usize,
        format: &str,
        line: usize,
        text: &str,
    ) -> Result<Self, Fault> {
        check_node_count(count, text).map_err(|problem| Fault::at(line, problem))?;
        let description = format!("a {format} graph of {count} nodes");
        Ok(Self { names: Names::numbered(count), description, ..Self::default() })
    }

    /// The index of a node that a line names, which is added if it is new.
    pub(super) fn admit(&mut self, name: &str, line: usize) -> Result<usize, Fault> {
        self.names.admit("node", &tidy(name)).map_err(|error| Fault::at(line, error.to_string()))
    }

    /// The index of a node that a line gives by its number from 1.
    pub(super) fn node(&self, word: &str, line: usize) -> Result<usize, Fault> {
        let count = self.names.len();
        match word.parse::<usize>() {
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => {
                let problem =
                    format!("{} is not a node; the nodes count from 1 to {count}", shown(word));
                Err(Fault::at(line, problem))
            }
        }
    }

    /// Completes a graph in which every edge must be listed by both its ends, with one weight.
    /// `node_lines` has the line of each node in the file.
    pub(super) fn checked_undirected(
        mut self,
        node_lines: &[usize],
        has_node_weights: bool,
    ) -> Result<Self, Fault> {
        let count = self.names.len();
        let weights = summed(count, self.edges.iter().map(Edge::triple));
        // Comparing with the transpose is much faster than looking up each edge.
        if weights != weights.transposed()
            && let Some((i, j, _)) =
                weights.entries().find(|&(i, j, weight)| weight != weights.get(j, i))
        {
            let problem = format!(
                "node {} lists node {}, which does not list it with the same weight",
                &self.names[i], &self.names[j]
            );
            return Err(Fault { line: node_lines.get(i).copied(), problem });
        }
        if has_node_weights {
            self.warnings.push("the nodes' own weights were left out".to_owned());
        }
        Ok(Self { is_directed: Some(false), ..self })
    }

    /// Applies to a graph of any format the settings and the checks that all formats share.
    pub(super) fn checked(mut self, source: &Source) -> Result<Self, Fault> {
        if self.names.is_empty() {
            return Err(Fault::in_file("the graph has no nodes"));
        }
        if source.shape == Some(Shape::Unweighted) {
            self.edges.iter_mut().for_each(|edge| edge.weight = 1.0);
            self.description += ", with each edge of weight 1";
        }
        drop_negligible(&mut self.edges).map_err(|index| {
            let weight = self.edges[index].weight;
            Fault::in_file(format!("the weight {weight:e} is too small; use another unit"))
        })?;
        if source.chosen("amount").is_none()
            && look_like_times(self.edges.iter().map(|edge| edge.weight))
        {
            let hint = source.advise(Hint::Shape(Shape::Unweighted));
            self.warnings.push(format!(
                "its weights look like timestamps; if they are, use {hint} to count each edge as 1"
            ));
        }
        // Only a list has names without quotes around them, which a space can split.
        if self.is_list
            && let Some(odd) = odd_name(&self.names)
        {
            self.warnings.push(format!(
                "the name {} looks like a piece of something else; if names hold spaces, put tabs \
                 between them",
                shown(odd.name)
            ));
        }
        Ok(self)
    }
}

/// Refuses a number of nodes that is out of range or too large for the length of the file's `text`.
/// It is called before any memory is allocated for them.
pub(super) fn check_node_count(count: usize, text: &str) -> Result<(), String> {
    if !(1..=MAX_SPARSE_SIZE).contains(&count) {
        return Err(format!("it has {count} nodes, and must have from 1 to {MAX_SPARSE_SIZE}"));
    }
    if count > text.len() + MAX_NODES_WITHOUT_DATA {
        return Err(format!(
            "it states {count} nodes, and is too short for them; check the number and that the \
             file is complete, or if nearly all nodes have no edges, give a list of the edges"
        ));
    }
    Ok(())
}

/// The matrix of a list of `(from, to, weight)`, in which repeated edges add up. Sums of decimals
/// lose their noise, so that it does not make the two directions of an edge differ.
fn summed(
    size: usize,
    edges: impl Iterator<Item = (usize, usize, f64)> + Clone,
) -> SparseMatrix<f64> {
    sparse_matrix_merging(size, edges, |repeats| {
        let repeats = Vec::from_iter(repeats);
        if repeats.iter().all(|weight| weight.fract() == 0.0) {
            repeats.iter().sum()
        } else {
            sum_without_noise(repeats)
        }
    })
}
