//! A planner's own problem, whose facilities and locations have names.

mod args;
mod report;

use std::path::Path;

pub use args::Tables;
use qap::{Flows, Layout, Locations, Problem};
pub use report::{notes, table, to_text};

use super::Input;
use super::doubts::{Doubts, Shape, arranged, option_for};
use crate::failure::{Failure, Result};
use crate::{console, files};

/// Reads the tables of `--flows`.
pub fn open(tables: &Tables, doubts: &Doubts, flows: &Path) -> Result<Input> {
    let name = flows.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut flows = Flows::read(
        &arranged(doubts.source(flows)?, tables.flows_shape, &tables.flows_columns)
            .closeness(tables.closeness),
    )?;
    if let Some(path) = &tables.unit_costs {
        flows = flows.unit_costs(&doubts.source(path)?)?;
    }
    if let Some(path) = &tables.facilities {
        let source = arranged(doubts.source(path)?, None, &tables.facilities_columns);
        flows = flows.facilities(&source.wording(|remedy| option_for(remedy, "--facilities-")))?;
    }
    let mut locations = locations(tables, doubts)?;
    if let Some(capacity) = tables.capacity {
        if locations.has_capacities() {
            return Err(Failure::usage(
                "the locations have a column `capacity`; leave out that or --capacity",
            ));
        }
        locations = locations.capacity(capacity as usize);
    }

    let [pins, forbidden] = [&tables.pin, &tables.forbid].map(|texts| placements(texts, &flows));
    let mut builder = Layout::builder(flows, locations).maximize(tables.maximize);
    builder = pins.iter().fold(builder, |builder, (name, site)| builder.pin(name, site));
    builder = forbidden.iter().fold(builder, |builder, (name, site)| builder.forbid(name, site));
    if let Some(path) = &tables.costs {
        builder = builder.costs(
            arranged(doubts.source(path)?, tables.costs_shape, &[])
                .wording(|remedy| option_for(remedy, "--costs-")),
        );
    }
    let layout = builder.build()?;
    if tables.plot.is_some() {
        layout
            .check_drawable()
            .map_err(|error| Failure::usage(format!("{error}; leave out --plot")))?;
    }
    layout.warnings().iter().for_each(console::warn);
    Ok(Input { problem: Problem::from(layout).named(name), file: None, doubts: doubts.clone() })
}

fn locations(tables: &Tables, doubts: &Doubts) -> Result<Locations> {
    let metric = tables.metric.map(Into::into).unwrap_or_default();
    let list =
        tables.locations.as_deref().map(|path| doubts.source(path)).transpose()?.map(|source| {
            let source =
                arranged(source, None, &tables.locations_columns).floor_cost(tables.floor_cost);
            source.wording(|remedy| option_for(remedy, "--locations-"))
        });
    let measured = match (tables, &list) {
        (Tables { distances: Some(path), .. }, _) => {
            let source =
                arranged(doubts.source(path)?, tables.distances_shape, &tables.distances_columns);
            Locations::read_distances(&source.wording(|remedy| option_for(remedy, "--distances-")))?
        }
        (Tables { paths: Some(path), .. }, _) => {
            let source = arranged(doubts.source(path)?, Some(Shape::List), &tables.paths_columns);
            Locations::read_paths(&source.wording(|remedy| option_for(remedy, "--paths-")))?
        }
        (Tables { grid: Some(sizes), .. }, _) => Locations::mesh(&sizes.0, metric)?,
        (Tables { torus: Some(sizes), .. }, _) => Locations::torus(&sizes.0, metric)?,
        (Tables { tree: Some(sizes), .. }, _) => Locations::tree(&sizes.0, &tables.level_costs)?,
        (_, Some(list)) => return Ok(Locations::read_coordinates(list, metric)?),
        _ => {
            return Err(Failure::usage(
                "there are no locations; add --distances, --paths, --locations, --grid, --torus or --tree",
            ));
        }
    };
    Ok(list.iter().try_fold(measured, Locations::select)?)
}

/// Refuses, before any search, an output whose name promises another format.
pub fn check_formats(output: Option<&Path>, plot: Option<&Path>) -> Result {
    let among = |extensions: &'static [&str]| {
        move |path: &&Path| extensions.iter().any(|extension| files::has_extension(path, extension))
    };
    if let Some(path) = output.filter(among(&["xls", "png", "ods", "tsv", "svg"])) {
        return Err(Failure::usage(format!(
            "{}: the answer cannot be saved in this format; end the name in .csv, .xlsx or .json",
            path.display()
        )));
    }
    let is_misnamed = |path: &&Path| {
        let is_other = path.extension().is_some() && !among(&["svg", "png"])(path);
        is_other || files::is_standard_stream(path)
    };
    if let Some(path) = plot.filter(is_misnamed) {
        return Err(Failure::usage(format!(
            "{}: the picture is SVG or PNG; end the name in .svg or .png",
            path.display()
        )));
    }
    Ok(())
}

/// Saves a picture in the format that its name asks for.
pub fn draw(path: &Path, svg: &str) -> Result {
    if files::has_extension(path, "png") {
        files::write(path, qap::layout::to_png(svg)?)
    } else {
        files::write(path, svg)
    }
}

fn placements<'a>(texts: &'a [String], flows: &Flows) -> Vec<(&'a str, &'a str)> {
    texts.iter().filter_map(|text| split_pair(text, flows.names())).collect()
}

/// Splits a text such as `FACILITY=LOCATION` after one of the `names`, or else at the last `=`.
pub fn split_pair<'a>(text: &'a str, names: &[String]) -> Option<(&'a str, &'a str)> {
    let is_name =
        |name: &str| names.iter().any(|known| known.to_lowercase() == name.to_lowercase());
    args::splits(text)
        .filter(|(name, _)| text.matches('=').count() == 1 || is_name(name))
        .last()
        .or(args::splits(text).last())
}
