//! A planner's own problem, whose facilities and locations have names.

mod args;
mod report;

use std::path::Path;

use qap_core::Instance;
use qap_core::qaplib::{self, Number};
use qap_layout::{Answer, Flows, Layout, Locations, Source};
use serde_json::{Map, Value};

use super::{Placement, Problem, cost_to_number};
use crate::failure::{Failure, Result};
use crate::{console, files};
pub use args::Tables;

/// A problem from the tables of `--flows`.
pub struct Named {
    name: String,
    layout: Layout,
    sources: Vec<Source>,
}

impl Named {
    /// Reads the tables. `has_target` asks for costs that can be compared with one sharply.
    pub fn open(tables: &Tables, flows: &Path, has_target: bool) -> Result<Self> {
        let name = flows.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut sources = vec![];
        let mut open = |path: &Path| -> Result<Source> {
            let source = source(path)?.decimal_mark(tables.decimal_mark.map(Into::into));
            sources.push(Source::file(path));
            Ok(source.totals(tables.totals.map(Into::into)))
        };
        let flows = Flows::read(&open(flows)?.shape(tables.flows_shape.map(Into::into)))?;
        let metric = tables.metric.map(Into::into).unwrap_or_default();
        let locations = match (&tables.distances, &tables.locations, tables.grid) {
            (Some(path), ..) => Locations::read_distances(
                &open(path)?.shape(tables.distances_shape.map(Into::into)),
            )?,
            (_, Some(path), _) => Locations::read_coordinates(&open(path)?, metric)?,
            (.., Some((rows, columns))) => Locations::grid(rows, columns, metric)?,
            _ => {
                return Err(Failure::usage(
                    "there are no locations; add --distances, --locations or --grid",
                ));
            }
        };

        let [pins, bans] = [&tables.pin, &tables.forbid].map(|texts| placements(texts, &flows));
        let mut builder =
            Layout::builder(flows, locations).maximize(tables.maximize).precise(has_target);
        builder = pins.iter().fold(builder, |builder, (name, site)| builder.pin(name, site));
        builder = bans.iter().fold(builder, |builder, (name, site)| builder.forbid(name, site));
        if let Some(path) = &tables.costs {
            builder = builder.costs(open(path)?);
        }
        let layout = builder.build()?;
        layout.warnings().iter().for_each(console::warn);
        Ok(Self { name, layout, sources })
    }

    /// Refuses, before any search, an output whose name promises another format.
    pub fn check_formats(output: Option<&Path>, plot: Option<&Path>) -> Result {
        let among = |extensions: &'static [&str]| {
            move |path: &&Path| {
                extensions.iter().any(|extension| files::has_extension(path, extension))
            }
        };
        if let Some(path) = output.filter(among(&["xlsx", "xls", "ods", "tsv", "svg"])) {
            return Err(Failure::usage(format!(
                "{}: the answer is saved as CSV; end the name in .csv",
                path.display()
            )));
        }
        let is_misnamed = |path: &&Path| {
            let is_other = path.extension().is_some() && !among(&["svg"])(path);
            is_other || files::is_standard_stream(path)
        };
        if let Some(path) = plot.filter(is_misnamed) {
            return Err(Failure::usage(format!(
                "{}: the picture is SVG; end the name in .svg",
                path.display()
            )));
        }
        match plot {
            Some(_) if plot == output => {
                Err(Failure::usage("-o and --plot name one file; choose two names"))
            }
            _ => Ok(()),
        }
    }

    /// The answer and the start.
    fn answers(&self, placement: Placement<'_>) -> Result<(Answer<'_>, Option<Answer<'_>>)> {
        let start = placement.start.map(|start| self.layout.answer(start)).transpose()?;
        Ok((self.layout.answer(placement.permutation)?, start))
    }

    /// Goes by the names, since the tables may have changed their order since.
    fn read_json(&self, path: &Path) -> Result<Answer<'_>> {
        let json: Option<Value> =
            serde_json::from_str(&qap_core::text::decode(&files::read(path)?)).ok();
        let Some(assignment) = json.as_ref().and_then(|json| json["assignment"].as_object()) else {
            return Err(Failure::in_file(
                path,
                "there is no `assignment`; give the JSON of `qap solve --flows`",
            ));
        };
        let quote = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
        let row = |(name, site): (&String, &Value)| {
            format!("{},{}\n", quote(name), quote(site.as_str().unwrap_or_default()))
        };
        let table =
            format!("facility,location\n{}", assignment.iter().map(row).collect::<String>());
        Ok(self.layout.read_answer(&Source::bytes(&path.to_string_lossy(), table))?)
    }
}

fn source(path: &Path) -> Result<Source> {
    Ok(match files::is_standard_stream(path) {
        true => Source::bytes("standard input", files::read(path)?),
        false => Source::file(path),
    })
}

/// Splits each `FACILITY=LOCATION` after a facility's name, or else at the last `=`.
fn placements<'a>(texts: &'a [String], flows: &Flows) -> Vec<(&'a str, &'a str)> {
    let is_facility =
        |name: &str| flows.names().iter().any(|known| known.to_lowercase() == name.to_lowercase());
    let split = |text: &'a String| {
        args::splits(text)
            .filter(|(name, _)| is_facility(name))
            .last()
            .or(args::splits(text).last())
    };
    texts.iter().filter_map(split).collect()
}

impl Problem for Named {
    fn name(&self) -> &str {
        &self.name
    }

    fn instance(&self) -> &Instance {
        self.layout.scaled().instance()
    }

    fn inputs(&self) -> Vec<&Path> {
        self.sources.iter().map(Source::path).collect()
    }

    fn cost(&self, permutation: &[usize]) -> Result<Number> {
        Ok(cost_to_number(self.layout.scaled().cost(permutation)?))
    }

    fn unscale(&self, cost: i64) -> Number {
        cost_to_number(self.layout.scaled().unscale(cost))
    }

    fn target(&self, cost: Number) -> i64 {
        self.layout.scaled().target(cost.to_f64())
    }

    fn read_start(&self, path: &Path) -> Result<Vec<usize>> {
        let start = if files::has_extension(path, "json") {
            self.read_json(path)?
        } else if files::has_extension(path, "sln") {
            let solution = qaplib::parse_solution(&files::read(path)?, self.instance());
            self.layout
                .answer(&solution.map_err(|error| Failure::in_file(path, error))?.permutation)?
        } else {
            self.layout.read_answer(&source(path)?)?
        };
        let misplaced = start.misplaced();
        if !misplaced.is_empty() {
            console::warn(format!(
                "the start breaks a pin or a ban of {}, so the answer may be worse than the start",
                misplaced.join(", ")
            ));
        }
        Ok(start.permutation().to_vec())
    }

    fn to_text(&self, placement: Placement<'_>) -> Result<String> {
        let (answer, start) = self.answers(placement)?;
        Ok(report::to_text(&self.layout, &answer, start.as_ref()))
    }

    fn to_json(&self, placement: Placement<'_>) -> Result<Map<String, Value>> {
        let (answer, start) = self.answers(placement)?;
        Ok(report::to_json(&self.layout, &answer, start.as_ref()))
    }

    fn to_file(&self, path: &Path, placement: Placement<'_>) -> Result<Option<String>> {
        let is_table = !files::has_extension(path, "json") && !files::has_extension(path, "sln");
        Ok(Some(self.layout.answer(placement.permutation)?.to_csv()).filter(|_| is_table))
    }

    fn to_picture(&self, placement: Placement<'_>) -> Result<String> {
        let (answer, start) = self.answers(placement)?;
        Ok(answer.to_svg(start.as_ref()))
    }
}
