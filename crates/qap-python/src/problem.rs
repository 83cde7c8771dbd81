//! Building a layout or a matching from its parts.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use qap::{Layout, Matching};
use serde_json::json;

use crate::answer::{Answer, Outcome};
use crate::matrices::Matrix;
use crate::parts::{Flows, Graph, Sites};
use crate::source::Source;
use crate::{raised, worker};

#[pyclass(frozen, module = "qap_solver._native")]
pub struct Problem(pub Arc<qap::Problem>);

/// A problem as what it was built from.
pub enum Named<'a> {
    Layout(&'a Layout),
    Matching(&'a Matching),
}

impl<'a> Named<'a> {
    pub fn of(problem: &'a qap::Problem) -> Self {
        let layout = problem.layout().map(Self::Layout);
        layout.or(problem.matching().map(Self::Matching)).expect("Python builds no other kind")
    }
}

/// Python's `LayoutRules`, whose items are by index.
#[derive(FromPyObject)]
struct LayoutRules<'py> {
    pins: Vec<(usize, usize)>,
    forbidden: Vec<(usize, usize)>,
    costs: Option<Costs<'py>>,
    capacities: Option<Vec<usize>>,
    facility_areas: Option<Vec<f64>>,
    location_areas: Option<Vec<f64>>,
    maximize: bool,
    precise: bool,
    exact_integers: bool,
}

/// Python's `MatchingRules`.
#[derive(FromPyObject)]
struct MatchingRules<'py> {
    known: Pairs<'py>,
    forbidden: Pairs<'py>,
    similarity: Option<Costs<'py>>,
    directed: Option<bool>,
    exact_integers: bool,
}

#[derive(FromPyObject)]
enum Costs<'py> {
    Source(Bound<'py, Source>),
    Matrix(Matrix<'py>),
}

#[derive(FromPyObject)]
enum Pairs<'py> {
    Source(Bound<'py, Source>),
    Indices(Vec<(usize, usize)>),
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn layout(
        py: Python<'_>,
        flows: &Flows,
        sites: &Sites,
        rules: LayoutRules<'_>,
    ) -> PyResult<Self> {
        let (mut flows, mut locations) = (flows.0.take()?, sites.0.take()?);
        if let Some(areas) = rules.facility_areas {
            flows = flows.areas(areas).map_err(raised)?;
        }
        if let Some(areas) = rules.location_areas {
            locations = locations.areas(areas).map_err(raised)?;
        }
        if let Some(capacities) = rules.capacities {
            if locations.has_capacities() {
                let problem =
                    "the locations have a column `capacity`; leave out that or the keyword";
                return Err(PyValueError::new_err(problem));
            }
            locations = locations.capacities(capacities);
        }
        let mut builder = Layout::builder(flows, locations)
            .maximize(rules.maximize)
            .precise(rules.precise)
            .exact_integers(rules.exact_integers);
        for (facility, location) in rules.pins {
            builder = builder.pin_index(facility, location);
        }
        for (facility, location) in rules.forbidden {
            builder = builder.forbid_index(facility, location);
        }
        match rules.costs {
            Some(Costs::Source(source)) => builder = builder.costs(source.get().0.clone()),
            Some(Costs::Matrix(matrix)) => builder = builder.cost_matrix(matrix.weights()?),
            None => {}
        }
        worker::detached(py, || Ok(Self(Arc::new(builder.build().map_err(raised)?.into()))))
    }

    #[staticmethod]
    fn matching(
        py: Python<'_>,
        first: &Graph,
        second: &Graph,
        rules: MatchingRules<'_>,
    ) -> PyResult<Self> {
        let mut builder = Matching::builder(first.0.take()?, second.0.take()?)
            .directed(rules.directed)
            .exact_integers(rules.exact_integers);
        match rules.known {
            Pairs::Source(source) => builder = builder.known_table(source.get().0.clone()),
            Pairs::Indices(pairs) => {
                for (node, partner) in pairs {
                    builder = builder.known_index(node, partner);
                }
            }
        }
        match rules.forbidden {
            Pairs::Source(source) => builder = builder.forbidden_table(source.get().0.clone()),
            Pairs::Indices(pairs) => {
                for (node, partner) in pairs {
                    builder = builder.forbid_index(node, partner);
                }
            }
        }
        match rules.similarity {
            Some(Costs::Source(source)) => {
                builder = builder.similarity_table(source.get().0.clone())
            }
            Some(Costs::Matrix(matrix)) => builder = builder.similarity_matrix(matrix.weights()?),
            None => {}
        }
        worker::detached(py, || Ok(Self(Arc::new(builder.build().map_err(raised)?.into()))))
    }

    fn warnings(&self) -> &[String] {
        match Named::of(&self.0) {
            Named::Layout(layout) => layout.warnings(),
            Named::Matching(matching) => matching.warnings(),
        }
    }

    /// The cost of a permutation, as JSON.
    fn cost(&self, py: Python<'_>, permutation: Vec<usize>) -> PyResult<String> {
        worker::detached(py, || Ok(json!(self.0.cost(&permutation).map_err(raised)?).to_string()))
    }

    /// The permutation in a table of pairs or in a saved answer.
    fn read_answer(&self, py: Python<'_>, source: &Source) -> PyResult<Vec<usize>> {
        worker::detached(py, || self.0.read_answer(&source.0).map_err(raised))
    }

    fn start_warning(&self, start: Vec<usize>) -> PyResult<Option<String>> {
        self.0.start_warning(&start).map_err(raised)
    }

    /// The answer, and a warning if it breaks a constraint.
    fn evaluate(
        &self,
        py: Python<'_>,
        permutation: Vec<usize>,
    ) -> PyResult<(Answer, Option<String>)> {
        worker::detached(py, || {
            let evaluation = self.0.evaluate(&permutation).map_err(raised)?;
            let warning = evaluation.warning();
            let outcome = Outcome::Evaluated(Box::new(evaluation));
            Ok((Answer { problem: Arc::clone(&self.0), outcome, start: None }, warning))
        })
    }
}
