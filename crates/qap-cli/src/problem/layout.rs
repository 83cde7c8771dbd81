//! Building a layout problem from the tables that `--flows` and its related options name.

use std::path::Path;

use qap::{Flows, Layout, Locations, Problem, Source};

use super::layout_args::{LayoutArgs, Sizes};
use super::name_pair;
use super::table_args::{TableArgs, with_structure};
use super::table_kind::TableKind;
use crate::console;
use crate::failure::{Failure, Result};

/// Reads all tables, builds the problem, and prints any warnings about how the tables were read.
pub fn read(flows_path: &Path, args: &LayoutArgs, table_args: &TableArgs) -> Result<Problem> {
    let other_tables = [
        (TableKind::UnitCosts, args.unit_costs.is_some()),
        (TableKind::Facilities, args.facilities.is_some()),
        (TableKind::Distances, args.distances.is_some()),
        (TableKind::Paths, args.paths.is_some()),
        (TableKind::Locations, args.locations.is_some()),
        (TableKind::PlacementCosts, args.costs.is_some()),
    ];
    table_args.check_tables(&[&other_tables[..], &[(TableKind::Flows, true)]].concat())?;
    let has_other_tables = other_tables.iter().any(|&(_, is_given)| is_given);
    let table_args =
        if has_other_tables { table_args } else { &table_args.for_only(TableKind::Flows) };

    let flows = read_flows(flows_path, args, table_args)?;
    let mut locations = read_locations(args, table_args)?;
    if let Some(capacity) = args.capacity {
        if locations.has_capacities() {
            return Err(Failure::usage(
                "the locations already have a column `capacity`; remove either that column or \
                 --capacity",
            ));
        }
        locations = locations.capacity(capacity as usize);
    }

    let pins = split_placements(&args.pin, &flows);
    let forbidden = split_placements(&args.forbid, &flows);
    let mut builder = Layout::builder(flows, locations).maximize(args.maximize);
    for (facility, location) in pins {
        builder = builder.pin(facility, location);
    }
    for (facility, location) in forbidden {
        builder = builder.forbid(facility, location);
    }
    if let Some(path) = &args.costs {
        let source = table_args.source(path, TableKind::PlacementCosts)?;
        builder = builder.costs(with_structure(source, args.costs_shape, &[]));
    }
    let layout = builder.build()?;

    if args.plot.is_some()
        && let Err(error) = layout.check_drawable()
    {
        return Err(Failure::usage(format!("{error}; leave out --plot")));
    }
    layout.warnings().iter().for_each(console::warn);
    let name = flows_path.file_name().unwrap_or_default().to_string_lossy();
    Ok(Problem::from(layout).named(name))
}

/// Reads the flows, and applies `--unit-costs` and `--facilities` to them.
fn read_flows(path: &Path, args: &LayoutArgs, table_args: &TableArgs) -> Result<Flows> {
    let mut flows = {
        let source = table_args.source(path, TableKind::Flows)?.closeness(args.closeness);
        Flows::read(&with_structure(source, args.flows_shape, &args.flows_columns))?
    };
    if let Some(path) = &args.unit_costs {
        flows = flows.unit_costs(&table_args.source(path, TableKind::UnitCosts)?)?;
    }
    if let Some(path) = &args.facilities {
        let source = table_args.source(path, TableKind::Facilities)?;
        flows = flows.facilities(&with_structure(source, None, &args.facilities_columns))?;
    }
    Ok(flows)
}

/// Reads or generates the locations and the distances between them.
///
/// The table of `--locations` has two uses. Alone, it gives coordinates, from which the distances
/// follow. Together with `--distances` or `--paths`, it selects which of their names are locations.
fn read_locations(args: &LayoutArgs, table_args: &TableArgs) -> Result<Locations> {
    let metric = args.metric.map(Into::into).unwrap_or_default();
    let location_table = location_table(args, table_args)?;
    let locations = if let Some(path) = &args.distances {
        let source = table_args.source(path, TableKind::Distances)?;
        let source = with_structure(source, args.distances_shape, &args.distances_columns);
        Locations::read_distances(&source)?
    } else if let Some(path) = &args.paths {
        let source = table_args.source(path, TableKind::Paths)?;
        Locations::read_paths(&with_structure(source, None, &args.paths_columns))?
    } else if let Some(Sizes(sizes)) = &args.grid {
        Locations::mesh(sizes, metric)?
    } else if let Some(Sizes(sizes)) = &args.torus {
        Locations::torus(sizes, metric)?
    } else if let Some(Sizes(sizes)) = &args.tree {
        Locations::tree(sizes, &args.level_costs)?
    } else if let Some(table) = &location_table {
        return Ok(Locations::read_coordinates(table, metric)?);
    } else {
        return Err(Failure::usage(
            "there are no locations; add --distances, --paths, --locations, --grid, --torus or \
             --tree",
        ));
    };
    match &location_table {
        Some(table) => Ok(locations.select(table)?),
        None => Ok(locations),
    }
}

/// The table of `--locations`, if that option was given.
fn location_table(args: &LayoutArgs, table_args: &TableArgs) -> Result<Option<Source>> {
    let Some(path) = &args.locations else { return Ok(None) };
    let source = table_args.source(path, TableKind::Locations)?.floor_cost(args.floor_cost);
    Ok(Some(with_structure(source, None, &args.locations_columns)))
}

/// Splits each `FACILITY=LOCATION` value. The parser has already checked that each can be split.
fn split_placements<'a>(values: &'a [String], flows: &Flows) -> Vec<(&'a str, &'a str)> {
    values.iter().filter_map(|value| name_pair::split(value, flows.names())).collect()
}
