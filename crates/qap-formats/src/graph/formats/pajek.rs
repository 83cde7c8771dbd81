//! Pajek's `.net` format: sections that each start with a keyword, in any letter case.
//!
//! ```text
//! *Vertices 3
//! 1 "Goods in"        <- a vertex, its label, and perhaps how to draw it
//! *Arcs
//! 1 2 4.5             <- a directed edge and its weight; those of `*Edges` are undirected
//! *Edgeslist
//! 3 1 2               <- a vertex and its neighbours; `*Arcslist` is the directed form
//! ```
//!
//! `*Matrix` gives a row of weights for each vertex. A two-mode network has `*Vertices all first`,
//! and its matrix has a row for each vertex of the first mode and a column for each of the second.

use super::attributes::{GraphBuilder, Naming};
use super::checks::check_node_count;
use super::text::{Fault, filled_lines, parse_integers, parse_weight, shown};
use crate::graph::parsed::ParsedGraph;
use crate::source::Source;
use crate::table::split_at_spaces;

/// A keyword and the lines under it.
struct Section<'a> {
    keyword: String,
    /// The rest of the keyword's line.
    arguments: &'a str,
    line: usize,
    rows: Vec<(usize, &'a str)>,
}

pub(super) fn read(text: &str, source: &Source) -> Result<ParsedGraph, Fault> {
    let mut builder = GraphBuilder::new(source, Naming::Label, &["weight"]);
    let mut sizes = None;
    let mut is_in_network = true;
    for section in sections(text) {
        match (&*section.keyword, sizes) {
            ("*network", None) => {}
            ("*network", Some(_)) => {
                return Err(Fault::at(
                    section.line,
                    "only one network can be read; remove the others",
                ));
            }
            // A project file goes on with properties of the vertices.
            ("*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy", _) => {
                is_in_network = false
            }
            _ if !is_in_network => {}
            ("*vertices", None) => sizes = Some(add_vertices(&mut builder, &section, text)?),
            ("*arcs" | "*edges", Some(_)) => add_edges(&mut builder, &section)?,
            ("*arcslist" | "*edgeslist", Some(_)) => add_neighbours(&mut builder, &section)?,
            ("*matrix", Some(sizes)) => add_matrix(&mut builder, &section, sizes)?,
            (keyword, _) => {
                let problem = format!(
                    "{} is not expected here; after `*Vertices` come `*Edges`, `*Arcs` or \
                     `*Matrix`",
                    shown(keyword)
                );
                return Err(Fault::at(section.line, problem));
            }
        }
    }
    builder.finish("Pajek")
}

fn sections(text: &str) -> Vec<Section<'_>> {
    let mut sections: Vec<Section<'_>> = vec![];
    for (line, text) in filled_lines(text, &['%']) {
        if text.starts_with('*') {
            let (keyword, arguments) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
            sections.push(Section {
                keyword: keyword.to_lowercase(),
                arguments,
                line,
                rows: vec![],
            });
        } else if let Some(section) = sections.last_mut() {
            section.rows.push((line, text));
        }
    }
    sections
}

/// The numbers on the line `*Vertices`.
#[derive(Clone, Copy)]
struct Sizes {
    vertices: usize,
    /// The vertices of the first mode, in a two-mode network.
    first_mode: Option<usize>,
}

/// Adds the vertices 1 to n. One that has no line has no label.
fn add_vertices(
    builder: &mut GraphBuilder<'_>,
    section: &Section<'_>,
    text: &str,
) -> Result<Sizes, Fault> {
    let numbers = parse_integers(section.arguments, 2).unwrap_or_default();
    let Some(&vertices) = numbers.first() else {
        return Err(Fault::at(section.line, "the number of vertices must follow `*Vertices`"));
    };
    check_node_count(vertices, text).map_err(|problem| Fault::at(section.line, problem))?;
    let mut declared = vec![None; vertices];
    for &(line, text) in &section.rows {
        let mut words = split_at_spaces(text);
        let number = words.next().unwrap_or_default();
        let index = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        match index.and_then(|index| declared.get_mut(index)) {
            Some(vertex @ None) => *vertex = Some((line, words.next().unwrap_or_default())),
            _ => {
                let problem = format!(
                    "{} is not a new vertex; they count from 1 to {vertices}",
                    shown(number)
                );
                return Err(Fault::at(line, problem));
            }
        }
    }
    for (number, vertex) in (1_usize..).zip(declared) {
        let (line, label) = vertex.unwrap_or((section.line, ""));
        builder.add_node(&number.to_string(), &[("label", label)], false, line)?;
    }
    Ok(Sizes { vertices, first_mode: numbers.get(1).copied().filter(|&first| first < vertices) })
}

fn add_edges(builder: &mut GraphBuilder<'_>, section: &Section<'_>) -> Result<(), Fault> {
    for &(line, text) in &section.rows {
        let mut words = split_at_spaces(text);
        let ends = [words.next(), words.next()].map(Option::unwrap_or_default);
        // How to draw the edge may follow without a weight, as in `1 2 c Blue`.
        let is_drawing_key =
            |word: &str| word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err();
        let weight =
            words.next().filter(|word| !is_drawing_key(word)).map(|weight| ("weight", weight));
        builder.add_edge(ends, weight.as_slice(), section.keyword == "*arcs", line)?;
    }
    Ok(())
}

fn add_neighbours(builder: &mut GraphBuilder<'_>, section: &Section<'_>) -> Result<(), Fault> {
    for &(line, text) in &section.rows {
        let mut words = text.split_whitespace();
        let from = words.next().unwrap_or_default();
        for to in words {
            builder.add_edge([from, to], &[], section.keyword == "*arcslist", line)?;
        }
    }
    Ok(())
}

fn add_matrix(
    builder: &mut GraphBuilder<'_>,
    section: &Section<'_>,
    sizes: Sizes,
) -> Result<(), Fault> {
    let rows = sizes.first_mode.unwrap_or(sizes.vertices);
    let first_column = sizes.first_mode.unwrap_or(0);
    let columns = sizes.vertices - first_column;
    let weights = section
        .rows
        .iter()
        .flat_map(|&(line, text)| text.split_whitespace().map(move |word| (line, word)));
    let count = weights.clone().count();
    if Some(count) != rows.checked_mul(columns) {
        return Err(Fault::at(
            section.line,
            format!("the matrix needs {rows} × {columns} numbers, but has {count}"),
        ));
    }
    for (index, (line, weight)) in weights.enumerate() {
        if parse_weight(weight, line)? != 0.0 {
            let [from, to] = [index / columns, first_column + index % columns]
                .map(|vertex| (vertex + 1).to_string());
            builder.add_edge(
                [&from, &to],
                &[("weight", weight)],
                sizes.first_mode.is_none(),
                line,
            )?;
        }
    }
    Ok(())
}
