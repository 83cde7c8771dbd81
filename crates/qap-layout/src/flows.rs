//! What moves between the facilities.

use std::collections::HashMap;

use crate::areas::Areas;
use crate::integers::ExactIntegers;
use crate::names::Names;
use crate::scale::{Numbers, Pairs, summed};
use crate::{Cost, Error, Graph, Shape, Source, Weights, facilities, weights};

/// Named facilities, and the flow from each to each.
#[derive(Debug, Clone)]
pub struct Flows {
    pub(crate) names: Names,
    pub(crate) numbers: Pairs,
    pub(crate) integers: ExactIntegers,
    /// Whether a flow that is given one way only goes one way.
    pub(crate) has_directions: bool,
    pub(crate) areas: Option<Areas>,
    pub(crate) note: String,
    pub(crate) warnings: Vec<String>,
}

impl Flows {
    /// Reads a square table, with or without names, a list of `from, to, amount`, or a file that
    /// [`Graph::read`] takes.
    ///
    /// Each flow counts once, as written: repeats in a list add up, and a triangle is not mirrored.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous.
    pub fn read(source: &Source) -> Result<Self, Error> {
        let flows = Self::of_graph(Graph::read_in_order(source, true)?);
        let is_mutual = source.closeness.is_some() || source.shape == Some(Shape::Orders);
        Ok(Self { has_directions: flows.has_directions && !is_mutual, ..flows })
    }

    /// The flows of a list of `(from, to, amount)`. Each counts once, and repeats add up.
    ///
    /// The facilities come in the order in which they are first named. An edge from a facility to
    /// itself with the amount 0 adds one that has no flows.
    ///
    /// # Errors
    /// If an amount is not finite, a name is empty, or two names differ only in case or spacing.
    pub fn from_edges<Name: AsRef<str>>(
        edges: impl IntoIterator<Item = (Name, Name, f64)>,
    ) -> Result<Self, Error> {
        Graph::from_edges(edges).map(Self::of_graph)
    }

    /// The flows of a square table, with a row for each facility that sends.
    ///
    /// # Errors
    /// If the table does not fit the names, a number is not finite, or a name is empty or repeats.
    pub fn from_rows(
        names: impl IntoIterator<Item: AsRef<str>>,
        rows: &[impl AsRef<[f64]>],
    ) -> Result<Self, Error> {
        let names = Names::distinct("facility", names)?;
        let numbers = Pairs::Dense(Numbers::from_rows("flows", names.len(), rows)?);
        let note = "flows: a table; each flow counts once, as given".to_owned();
        Ok(Self::new(names, numbers, note))
    }

    /// Flows by index, with a name for each. Each counts once, and repeats add up.
    ///
    /// # Errors
    /// If the flows do not fit the names, or a name is empty or repeats.
    pub fn from_weights(
        names: impl IntoIterator<Item: ToString>,
        flows: Weights,
    ) -> Result<Self, Error> {
        let names = flows.names("flows", "facility", names)?;
        let note = format!("flows: {}; each flow counts once, as given", weights::describe(&flows));
        let integers = flows.integers.clone();
        Ok(Self { integers, ..Self::new(names, flows.into_pairs(), note) })
    }

    /// Gives each facility an area, as [`facilities`](Self::facilities) does. An area of 0 fits
    /// anywhere.
    ///
    /// # Errors
    /// If there is not one usable number for each facility.
    pub fn areas(self, areas: Vec<f64>) -> Result<Self, Error> {
        let areas = Areas::given(&self.names, areas.into_iter().map(Some).collect())?;
        Ok(Self { areas: Some(areas), ..self })
    }

    /// Multiplies each flow by the cost of moving one unit of it one unit of distance. The costs are in any
    /// form that [`read`](Self::read) takes, and one that is given in one direction holds in both.
    ///
    /// # Errors
    /// If the table is malformed, has an unknown name, or lacks the cost of some flow.
    pub fn unit_costs(mut self, source: &Source) -> Result<Self, Error> {
        let graph = Graph::read_in_order(source, true)?;
        let facility = |name: &String| {
            self.names.resolve("facility", name).map_err(|problem| source.error(None, problem))
        };
        let indices = graph.nodes().iter().map(facility).collect::<Result<Vec<_>, _>>()?;
        let mut costs = HashMap::new();
        for &((from, to), cost) in graph.edges.iter().filter(|edge| edge.1 != 0.0) {
            if costs.insert((indices[from], indices[to]), cost).is_some_and(|other| other != cost) {
                let problem = format!(
                    "it has two unit costs from `{}` to `{}`; keep one",
                    &graph.names[from], &graph.names[to]
                );
                return Err(source.error(None, problem));
            }
        }
        let product = |(from, to, flow): (usize, usize, f64)| {
            let missing = || {
                source.error(
                    None,
                    format!(
                        "the unit cost from `{}` to `{}` is missing or 0; fill it in",
                        &self.names[from], &self.names[to]
                    ),
                )
            };
            let cost = costs.get(&(from, to)).or(costs.get(&(to, from))).ok_or_else(missing)?;
            Ok((from, to, Cost::sum([flow * cost]).to_f64()))
        };
        let products = self
            .numbers
            .entries()
            .filter(|it| it.0 != it.1)
            .map(product)
            .collect::<Result<Vec<_>, Error>>()?;
        self.numbers = Pairs::Sparse(summed(self.names.len(), products.into_iter()));
        self.note += "; each is multiplied by its unit cost";
        self.warnings.extend(graph.warnings);
        Ok(self)
    }

    /// Reads a list of `name, area`. A facility then goes only to a location whose area is at least its own.
    /// The list may add facilities that have no flows.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous, or has an unknown name while it lacks a known one.
    pub fn facilities(mut self, source: &Source) -> Result<Self, Error> {
        let table = source.load("fac")?;
        self.areas = Some(facilities::read(&table, &mut self.names)?);
        let entries = Vec::from_iter(self.numbers.entries());
        self.numbers = Pairs::Sparse(summed(self.names.len(), entries.into_iter()));
        self.warnings.extend(table.into_warnings());
        Ok(self)
    }

    fn new(names: Names, numbers: Pairs, note: String) -> Self {
        let integers = ExactIntegers::default();
        Self { names, numbers, integers, has_directions: true, areas: None, note, warnings: vec![] }
    }

    fn of_graph(graph: Graph) -> Self {
        let numbers = graph.weights(graph.names.len());
        let is_one_way = graph.is_one_way(&numbers);
        let counting = match (graph.is_list, is_one_way) {
            (true, _) => "each row counts once, as written, and repeats add up",
            _ if graph.is_directed == Some(false) => "each edge counts once in each direction",
            (false, true) => "it is triangular and was not mirrored, so each flow counts once",
            (false, false) => "each flow counts once, as written, so both directions add up",
        };
        let note = format!("flows: {}; {counting}", graph.description);
        Self {
            names: graph.names,
            numbers: Pairs::Sparse(numbers),
            integers: graph.integers,
            has_directions: graph.is_list || !is_one_way,
            areas: None,
            note,
            warnings: graph.warnings,
        }
    }

    /// The facilities' names, in the order of a permutation.
    pub fn names(&self) -> &[String] {
        self.names.all()
    }
}
