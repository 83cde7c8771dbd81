//! Building a problem from its matrices, and drawing an answer to it.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use qap::engine::Square;
use qap::layout::{Part, ScaledBuilder};
use qap::{Answer, InstanceBuilder, Layout, Locations, Scaled};

use crate::sites::Sites;
use crate::tables::{Borrowed, Entries, Table};
use crate::{raised, worker};

#[pyclass(frozen, module = "qap_solver._native")]
pub struct Problem {
    pub problem: qap::Problem,
    sites: Option<Arc<Locations>>,
}

#[derive(FromPyObject)]
enum Distances<'py> {
    Sites(PyRef<'py, Sites>),
    Table(Borrowed<'py>),
}

/// Python's `Rules`, whose items are by index.
#[derive(FromPyObject)]
struct Rules {
    capacities: Option<Vec<usize>>,
    pins: Vec<(usize, usize)>,
    forbidden: Vec<(usize, usize)>,
    maximize: bool,
    precise: bool,
}

#[pymethods]
impl Problem {
    #[new]
    fn new(
        py: Python<'_>,
        flows: Borrowed<'_>,
        distances: Distances<'_>,
        costs: Option<Borrowed<'_>>,
        rules: Rules,
    ) -> PyResult<Self> {
        let (table, sites) = match distances {
            Distances::Sites(sites) => (None, Some(sites.0.clone())),
            Distances::Table(table) => (Some(Table::from(table)), None),
        };
        let (flows, costs) = (Table::from(flows), costs.map(Table::from));
        worker::finish(py, |_| {
            let problem = match (flows, table, costs) {
                (Table::Whole(flows), Some(Table::Whole(distances)), None) => {
                    whole(flows, distances, None, rules)
                }
                (Table::Whole(flows), Some(Table::Whole(distances)), Some(Table::Whole(costs))) => {
                    whole(flows, distances, Some(costs), rules)
                }
                (flows, table, costs) => {
                    let distances = table
                        .map(Table::into_part)
                        .transpose()?
                        .or(sites.as_deref().map(Part::distances_of));
                    decimal(
                        flows.into_part()?,
                        distances.expect("it is a table or sites"),
                        costs.map(Table::into_part).transpose()?,
                        rules,
                    )
                }
            };
            Ok(Self { problem: problem?, sites })
        })
    }

    /// The least cost in the literature, if these are the numbers of a benchmark instance.
    fn best_known(&self) -> Option<i64> {
        self.problem.catalog_entry().map(|it| it.best_known)
    }

    /// The cost of a permutation, as JSON.
    fn cost(&self, py: Python<'_>, permutation: Vec<usize>) -> PyResult<String> {
        worker::finish(py, |_| {
            Ok(serde_json::json!(self.problem.cost(&permutation).map_err(raised)?).to_string())
        })
    }

    /// The picture of an answer in JSON, as SVG or PNG. `names` are those of the facilities and of the locations.
    fn picture(
        &self,
        py: Python<'_>,
        answer: &str,
        names: [Vec<String>; 2],
        start: Option<Vec<usize>>,
        is_png: bool,
    ) -> PyResult<Vec<u8>> {
        worker::finish(py, |_| {
            let answer: Answer = serde_json::from_str(answer)
                .map_err(|error| PyValueError::new_err(error.to_string()))?;
            let scaled = self
                .problem
                .scaled()
                .cloned()
                .map_or_else(|| Scaled::of_whole(self.problem.instance()), Ok);
            let layout = Layout::for_picture(scaled.map_err(raised)?, names, self.sites.as_deref())
                .map_err(raised)?;
            let svg = answer.to_svg(&layout, start.as_deref()).map_err(raised)?;
            if is_png { qap::layout::to_png(&svg).map_err(raised) } else { Ok(svg.into_bytes()) }
        })
    }
}

/// Integers stay exact, and are refused if a cost could overflow.
fn whole(
    flows: Entries<i64>,
    distances: Entries<i64>,
    costs: Option<Entries<i64>>,
    rules: Rules,
) -> PyResult<qap::Problem> {
    let mut builder = InstanceBuilder::new(flows.into_square()?, distances.into_square()?)
        .maximize(rules.maximize);
    builder = match costs.map(Entries::into_square).transpose()? {
        Some(Square::Dense(costs)) => builder.linear(costs),
        Some(Square::Sparse(costs)) => builder.sparse_linear(costs),
        _ => builder,
    };
    builder = rules.capacities.into_iter().fold(builder, InstanceBuilder::capacities);
    builder =
        rules.pins.into_iter().fold(builder, |it, (facility, location)| it.pin(facility, location));
    builder = rules
        .forbidden
        .into_iter()
        .fold(builder, |it, (facility, location)| it.forbid(facility, location));
    Ok(builder.build().map_err(raised)?.into())
}

fn decimal(
    flows: Part,
    distances: Part,
    costs: Option<Part>,
    rules: Rules,
) -> PyResult<qap::Problem> {
    let mut builder = ScaledBuilder::of_parts(flows, distances, costs, rules.capacities);
    builder =
        rules.pins.into_iter().fold(builder, |it, (facility, location)| it.pin(facility, location));
    builder = rules
        .forbidden
        .into_iter()
        .fold(builder, |it, (facility, location)| it.forbid(facility, location));
    Ok(builder.maximize(rules.maximize).precise(rules.precise).build().map_err(raised)?.into())
}
