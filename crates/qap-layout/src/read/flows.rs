//! Reading flows, their unit costs and the areas of their facilities, and reading graphs.

use std::collections::HashMap;

use qap_formats::internal::{
    Edge, FacilityAreas, Names, ParsedGraph, Table, has_undirected_flows, read_facilities,
    source_error, sum_without_noise,
};

use crate::model::{Flows, Graph};
use crate::scale::FloatMatrix;
use crate::{Error, Source};

impl Flows {
    /// Reads a square table, with or without names, a list of `from, to, amount`, or a file that
    /// [`Graph::read`] takes.
    ///
    /// Each flow counts once, as written: repeats in a list add up, and a triangle is not mirrored.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous.
    pub fn read(source: &Source) -> Result<Self, Error> {
        let flows = Self::of_graph(Graph { parsed: ParsedGraph::read_flows(source)? });
        let has_directions = flows.has_directions && !has_undirected_flows(source);
        Ok(Self { has_directions, ..flows })
    }

    /// Multiplies each flow by the cost of moving one unit of it over one unit of distance.
    ///
    /// The costs are in any form that [`read`](Self::read) takes. One that is given in one
    /// direction holds in both.
    ///
    /// # Errors
    /// If the table is malformed, has an unknown name, or lacks the cost of some flow.
    pub fn unit_costs(mut self, source: &Source) -> Result<Self, Error> {
        let graph = ParsedGraph::read_flows(source)?;
        let fail = |problem: String| source_error(source, None, problem);
        let unit_costs = unit_costs_by_pair(&graph, &self.names).map_err(fail)?;
        let mut products = vec![];
        for (from, to, flow) in self.matrix.entries().filter(|(from, to, _)| from != to) {
            let Some(unit_cost) = unit_costs.get(&(from, to)).or(unit_costs.get(&(to, from)))
            else {
                return Err(fail(format!(
                    "the unit cost from `{}` to `{}` is missing or 0; fill it in",
                    &self.names[from], &self.names[to]
                )));
            };
            products.push(Edge::new(from, to, sum_without_noise([flow * unit_cost])));
        }
        self.matrix = FloatMatrix::of_edges(self.names.len(), products);
        self.note += "; each is multiplied by its unit cost";
        self.warnings.extend(graph.warnings);
        Ok(self)
    }

    /// Reads a list of names, which may add facilities that have no flows. If it has a column
    /// `area`, a facility goes only to a location whose area is at least its own.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous, or has an unknown name while it lacks a known one.
    pub fn facilities(mut self, source: &Source) -> Result<Self, Error> {
        let mut table = Table::load(source, "fac")?;
        table.rejoin_names(&self.names);
        table.drop_index_column();
        (self.areas, self.unclear_areas) = match read_facilities(&table, &mut self.names)? {
            FacilityAreas::Given(areas) => (Some(areas), None),
            FacilityAreas::Absent => (None, None),
            FacilityAreas::Unclear(error) => (None, Some(error)),
        };
        // The matrix must grow with any facilities that the list has added.
        let edges =
            self.matrix.entries().map(|(from, to, flow)| Edge::new(from, to, flow)).collect();
        self.matrix = FloatMatrix::of_edges(self.names.len(), edges);
        self.warnings.extend(table.into_warnings());
        Ok(self)
    }
}

/// The nonzero unit costs of a table that was read as a `graph`, by the indices of the
/// `facilities`.
fn unit_costs_by_pair(
    graph: &ParsedGraph,
    facilities: &Names,
) -> Result<HashMap<(usize, usize), f64>, String> {
    let nodes = graph.names.all().iter();
    let indices: Vec<usize> =
        nodes.map(|name| facilities.resolve("facility", name)).collect::<Result<_, _>>()?;
    let mut unit_costs = HashMap::new();
    for (from, to, cost) in graph.edges.iter().map(Edge::triple).filter(|&(.., cost)| cost != 0.0) {
        let earlier = unit_costs.insert((indices[from], indices[to]), cost);
        if earlier.is_some_and(|earlier| earlier != cost) {
            return Err(format!(
                "it has two unit costs from `{}` to `{}`; keep one",
                &graph.names[from], &graph.names[to]
            ));
        }
    }
    Ok(unit_costs)
}

impl Graph {
    /// Reads any table that [`Flows::read`](crate::Flows::read) takes, or a graph file in one of
    /// the formats of [`EdgeList::read`](qap_formats::EdgeList::read). The contents identify the
    /// format.
    ///
    /// If all names in a list are integers, the nodes come in the order of those numbers.
    ///
    /// # Errors
    /// If the file is malformed or ambiguous. The message gives the line or the cell.
    pub fn read(source: &Source) -> Result<Self, Error> {
        Ok(Self { parsed: ParsedGraph::read(source)? })
    }
}
