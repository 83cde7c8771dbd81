//! Reading locations from a table of distances, or from a table of the paths between them.

use qap_core::MAX_SIZE;
use qap_formats::internal::{
    Chart, Edge, ExactIntegers, GraphOrTable, Hint, ParsedGraph, Place, Subject, Table,
    coordinates_refusal, source_error,
};

use crate::model::Locations;
use crate::model::locations::distances::{
    Conflict, Distances, complete, partial_matrix, suspicious_zero_warning, too_many_names,
};
use crate::model::locations::paths::{Path, shortest_walks};
use crate::{Error, Source};

impl Locations {
    /// Reads a square table of distances, with or without names, a list of `from, to, distance`,
    /// a NumPy array, or a graph file with an edge for every pair.
    ///
    /// A distance that is missing takes that of the opposite direction. A triangular table is
    /// mirrored even if zeros fill its other half, but a zero in a list is a distance.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous, or lacks a distance in both directions.
    pub fn read_distances(source: &Source) -> Result<Self, Error> {
        let distances = match GraphOrTable::open(source, "dist")? {
            GraphOrTable::Graph(graph) => distances_of_graph(source, graph),
            GraphOrTable::Table(table) => distances_of(table),
        };
        distances.map(Self::of_distances)
    }

    /// Reads corridors, stairs and lifts as a list of `from, to, length`. Every name is a location,
    /// and the distances are the shortest walks. A path goes both ways, unless a column `one-way`
    /// says `yes`. Without lengths, each path has the length 1. A graph file gives its edges as
    /// paths.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous, a length is negative, or no walk joins two names.
    pub fn read_paths(source: &Source) -> Result<Self, Error> {
        let distances = match GraphOrTable::open(source, "path")? {
            GraphOrTable::Graph(graph) => shortest_walks_of_graph(source, graph),
            GraphOrTable::Table(table) => shortest_walks_of(table),
        };
        distances.map(Self::of_distances)
    }
}

/// How a table of distances is read, and what its column of numbers may be headed.
const DISTANCES: Subject = Subject {
    is_spell_checked: true,
    is_flows: false,
    allows_blanks: true,
    allows_unweighted: false,
    prefers_list: false,
    headings: &["distance", "distances", "dist", "amount", "length", "metres", "meters", "latency"],
};

/// The completed distances of a square table or a list.
fn distances_of(mut table: Table<'_>) -> Result<Distances, Error> {
    let chart = Chart::read(&mut table, &DISTANCES);
    let chart = chart.map_err(|error| coordinates_refusal(&table).unwrap_or(error))?;
    let integers = chart.integers(&table);
    let (names, entries) = (&chart.names, &chart.entries);
    if names.len() > MAX_SIZE {
        let hint = table.advise(Hint::Coordinates);
        return Err(
            table.error(format!("{}; give their coordinates to {hint}", too_many_names(names)))
        );
    }
    let given = partial_matrix(names.len(), entries.iter().map(Edge::triple)).map_err(
        |Conflict { earlier, later }| {
            let problem = format!(
                "another distance from `{}` to `{}` is in {}; keep one",
                &names[entries[later].from()],
                &names[entries[later].to()],
                table.describe(chart.place(earlier))
            );
            table.error_at(chart.place(later), problem)
        },
    )?;
    if let Some(index) = entries.iter().position(|entry| entry.weight < 0.0) {
        table.warn(format!("the distance in {} is negative", table.describe(chart.place(index))));
    }
    let Chart { names, is_list, description, .. } = chart;
    let completed = complete(given, &names, is_list).map_err(|problem| table.error(problem))?;
    if let Some(warning) = suspicious_zero_warning(&completed.matrix, &names) {
        table.warn(warning);
    }
    let description = format!("{description}; {}", completed.how);
    let warnings = table.into_warnings();
    Ok(Distances {
        names,
        matrix: completed.matrix,
        integers,
        min_inexact_distance: None,
        description,
        warnings,
    })
}

/// The completed distances of a graph file, whose edges list them, or of a matrix that leaves out
/// its zeros.
fn distances_of_graph(source: &Source, graph: ParsedGraph) -> Result<Distances, Error> {
    let fail = |problem: String| source_error(source, None, problem);
    let ParsedGraph { names, edges, is_matrix, description, mut warnings, .. } = graph;
    if names.len() > MAX_SIZE {
        return Err(fail(too_many_names(&names)));
    }
    let mut given =
        partial_matrix(names.len(), edges.iter().map(Edge::triple)).map_err(|conflict| {
            let edge = edges[conflict.later];
            fail(format!(
                "there are two distances from `{}` to `{}`; keep one",
                &names[edge.from()],
                &names[edge.to()]
            ))
        })?;
    if is_matrix {
        given
            .values
            .iter_mut()
            .filter(|distance| distance.is_nan())
            .for_each(|distance| *distance = 0.0);
    }
    let completed = complete(given, &names, !is_matrix)
        .map_err(|problem| fail(format!("{problem}, or give the edges as paths")))?;
    let zero_warning = suspicious_zero_warning(&completed.matrix, &names);
    warnings.extend(zero_warning.map(|warning| format!("{}: {warning}", source.path().display())));
    Ok(Distances {
        names,
        matrix: completed.matrix,
        integers: ExactIntegers::default(),
        min_inexact_distance: None,
        description: format!("{description}; {}", completed.how),
        warnings,
    })
}

/// How a table of paths is read, and what its column of numbers may be headed.
const PATHS: Subject = Subject {
    is_spell_checked: true,
    is_flows: false,
    allows_blanks: false,
    allows_unweighted: true,
    prefers_list: true,
    headings: &[
        "length", "distance", "dist", "amount", "metres", "meters", "länge", "longueur", "longitud",
    ],
};

/// The shortest walks along the paths of a table.
fn shortest_walks_of(mut table: Table<'_>) -> Result<Distances, Error> {
    let chart = Chart::read(&mut table, &PATHS)?;
    let has_rows = chart.is_list && !chart.entries.is_empty();
    let one_way_column =
        has_rows.then(|| find_one_way_column(&table, row_of(chart.place(0)))).flatten();
    let mut paths = vec![];
    // In a square table, 0 says that there is no path.
    for (index, entry) in
        chart.entries.iter().enumerate().filter(|(_, entry)| chart.is_list || entry.weight != 0.0)
    {
        if entry.weight < 0.0 {
            return Err(table.error_at(chart.place(index), "a length is 0 or more; write one here"));
        }
        let is_one_way = match one_way_column {
            Some(column) => read_yes_or_no(&table, (row_of(chart.place(index)), column))?,
            None => chart.is_directed == Some(true),
        };
        paths.push(Path { from: entry.from(), to: entry.to(), length: entry.weight, is_one_way });
    }
    let distances = shortest_walks(chart.names, &paths).map_err(|problem| table.error(problem))?;
    Ok(Distances { warnings: table.into_warnings(), ..distances })
}

/// The shortest walks along the edges of a graph file. They are one-way if it says it is directed.
fn shortest_walks_of_graph(source: &Source, graph: ParsedGraph) -> Result<Distances, Error> {
    let fail = |problem: String| source_error(source, None, problem);
    let ParsedGraph { names, edges, is_directed, is_matrix, warnings, .. } = graph;
    if let Some(edge) = edges.iter().find(|edge| edge.weight < 0.0) {
        return Err(fail(format!(
            "the path from `{}` to `{}` has a negative length",
            &names[edge.from()],
            &names[edge.to()]
        )));
    }
    // A square table of paths goes both ways, whatever its format.
    let is_one_way = is_directed == Some(true) && !is_matrix;
    let path =
        |edge: &Edge| Path { from: edge.from(), to: edge.to(), length: edge.weight, is_one_way };
    let distances = shortest_walks(names, &Vec::from_iter(edges.iter().map(path))).map_err(fail)?;
    Ok(Distances { warnings, ..distances })
}

fn row_of((row, _): Place) -> usize {
    row
}

/// The column that is headed `one-way`, in any row above the first row of data.
fn find_one_way_column(table: &Table<'_>, first_row: usize) -> Option<usize> {
    let mut rows_above = table.rows.iter().take_while(|&&row| row < first_row);
    rows_above.find_map(|&row| {
        table.filled(row).find(|&column| table.cell((row, column)).words().concat() == "oneway")
    })
}

/// Reads a cell of the column `one-way`. An empty one means no.
fn read_yes_or_no(table: &Table<'_>, place: Place) -> Result<bool, Error> {
    match &*table.cell(place).text.to_lowercase() {
        "yes" | "y" | "true" | "x" | "1" => Ok(true),
        "no" | "n" | "false" | "" | "-" | "0" => Ok(false),
        _ => Err(table.error_at(place, "write `yes` if the path is one-way, and else `no`")),
    }
}
