//! The facilities of a layout, and the flows between them.

use qap_formats::internal::{Areas, ExactIntegers, Names};

use super::graph::Graph;
use super::weights::Weights;
use crate::Error;
use crate::scale::{DenseMatrix, FloatMatrix};

/// Named facilities, and the flows between them.
#[derive(Debug, Clone)]
pub struct Flows {
    pub(crate) names: Names,
    pub(crate) matrix: FloatMatrix,
    /// The flows as integers, if floats may have rounded them.
    pub(crate) integers: ExactIntegers,
    /// Whether a flow that is given in one direction only really goes that way, and so is drawn
    /// with an arrow. That is not so in a triangular table, which gives each pair once.
    pub(crate) has_directions: bool,
    /// The area that each facility needs.
    pub(crate) areas: Option<Areas>,
    /// Why no column of a list of facilities was taken for the areas, though it has numbers. That
    /// error is reported only if the locations have areas.
    pub(crate) unclear_areas: Option<Error>,
    /// How the input was understood, for people to read.
    pub(crate) note: String,
    pub(crate) warnings: Vec<String>,
}

impl Flows {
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

    /// The flows of a square table, whose entry in row `i` and column `j` goes from `i` to `j`.
    ///
    /// # Errors
    /// If the table does not fit the names, a number is not finite, or a name is empty or repeats.
    pub fn from_rows(
        names: impl IntoIterator<Item: AsRef<str>>,
        rows: &[impl AsRef<[f64]>],
    ) -> Result<Self, Error> {
        let names = Names::distinct("facility", names)?;
        let matrix = FloatMatrix::Dense(DenseMatrix::from_rows("flows", names.len(), rows)?);
        let note = "flows: a table; each flow counts once, as given".to_owned();
        Ok(Self::new(names, matrix, note))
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
        let note = format!("flows: {}; each flow counts once, as given", flows.describe());
        let integers = flows.integers.clone();
        Ok(Self { integers, ..Self::new(names, flows.into_matrix(), note) })
    }

    /// Gives each facility an area, as [`facilities`](Self::facilities) does. An area of 0 fits
    /// anywhere.
    ///
    /// # Errors
    /// If there is not one usable number for each facility.
    pub fn areas(self, areas: Vec<f64>) -> Result<Self, Error> {
        let areas = Areas::given(&self.names, areas.into_iter().map(Some).collect())?;
        Ok(Self { areas: Some(areas), unclear_areas: None, ..self })
    }

    fn new(names: Names, matrix: FloatMatrix, note: String) -> Self {
        let integers = ExactIntegers::default();
        Self {
            names,
            matrix,
            integers,
            has_directions: true,
            areas: None,
            unclear_areas: None,
            note,
            warnings: vec![],
        }
    }

    /// The flows along the edges of a graph. They are never mirrored, and the note says so.
    pub(crate) fn of_graph(mut graph: Graph) -> Self {
        let matrix =
            FloatMatrix::of_edges(graph.nodes().len(), std::mem::take(&mut graph.parsed.edges));
        let graph = graph.parsed;
        let is_one_way = graph.is_directed.is_none()
            && matrix.entries().all(|(i, j, _)| i == j || matrix.get(j, i) == 0.0);
        let counting = if graph.is_directed == Some(false) {
            "each edge counts once in each direction"
        } else if graph.is_list {
            "each row counts once, as written, and repeats add up"
        } else if is_one_way {
            "it is triangular and was not mirrored, so each flow counts once"
        } else {
            "each flow counts once, as written, so both directions add up"
        };
        let note = format!("flows: {}; {counting}", graph.description);
        Self {
            names: graph.names,
            matrix,
            integers: graph.integers,
            has_directions: graph.is_list || !is_one_way,
            areas: None,
            unclear_areas: None,
            note,
            warnings: graph.warnings,
        }
    }

    /// The facilities' names, in the order of a permutation.
    pub fn names(&self) -> &[String] {
        self.names.all()
    }
}
