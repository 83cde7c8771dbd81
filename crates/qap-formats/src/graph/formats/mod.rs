//! The graph file formats, with one parser in each file.
//!
//! A parser gets a text that `format` has identified. It returns a [`ParsedGraph`], or a [`Fault`]
//! if the file is malformed. The formats whose nodes and edges have attributes share `attributes`.

mod attributes;
mod checks;
mod gexf;
mod gml;
mod graphml;
mod konect;
mod leda;
mod letter_pairs;
mod matrix_market;
mod metis;
mod monitoring;
mod networkx;
mod node_link;
mod numpy;
mod pajek;
mod scotch;
mod sif;
mod text;
mod xml;

use super::parsed::ParsedGraph;
use crate::Error;
use crate::format::{Format, GraphFormat};
use crate::source::{Identified, Shape, Source, source_error};
pub(super) use letter_pairs::is_likely as may_be_letter_pairs;
use text::Fault;

/// Parses and checks a file, or returns `None` if it is to be read as a table.
pub(super) fn parse(source: &Source, file: &Identified<'_>) -> Result<Option<ParsedGraph>, Error> {
    let Some(parsed) = parse_format(source, file) else { return Ok(None) };
    let mut graph = parsed
        .and_then(|graph| graph.checked(source))
        .map_err(|fault| source_error(source, fault.line, fault.problem))?;
    // Letter pairs are read on request, and a control character may be one of their keys.
    if source.shape != Some(Shape::LetterPairs) {
        let format = file.signature.name;
        if source.has_table_settings() {
            graph
                .warnings
                .push(format!("it is {format}, so the settings for tables were not applied"));
        }
        graph.warnings.extend(file.control_character_warning());
    }
    graph.warnings.extend(file.encoding_warning.clone());
    for warning in &mut graph.warnings {
        *warning = format!("{}: {warning}", source.path().display());
    }
    Ok(Some(graph))
}

fn parse_format(source: &Source, file: &Identified<'_>) -> Option<Result<ParsedGraph, Fault>> {
    let text = &*file.text;
    let case = source.letter_case.unwrap_or_default();
    // An ordinary table may look like some of the formats, and the user's settings then decide.
    let is_said_to_be_table = source.has_table_settings() || source.chosen("amount").is_some();
    let format = match file.signature.format {
        Format::Workbook => return None,
        Format::NumPy if is_said_to_be_table => return None,
        Format::NumPy => return numpy::read(file.bytes).transpose(),
        _ if source.shape == Some(Shape::LetterPairs) => {
            return Some(letter_pairs::read(text, case));
        }
        Format::Graph(GraphFormat::Metis | GraphFormat::Sif) | Format::Table | Format::EdgeList
            if is_said_to_be_table =>
        {
            return None;
        }
        Format::Table | Format::EdgeList => return metis::read_if_faultless(text).map(Ok),
        Format::Graph(format) => format,
        _ => return None,
    };
    Some(match format {
        GraphFormat::Gexf => gexf::read(text, source),
        GraphFormat::Gml => gml::read(text, source),
        GraphFormat::GraphMl => graphml::read(text, source),
        GraphFormat::Konect => konect::read(text),
        GraphFormat::Leda => leda::read(text, source),
        GraphFormat::MatrixMarket => matrix_market::read(text),
        GraphFormat::Metis => metis::read(text),
        GraphFormat::Monitoring => monitoring::read(text),
        GraphFormat::NetworkXEdges => networkx::read_edge_list(text, source),
        GraphFormat::NetworkXMultiline => networkx::read_multiline_adjacency_list(text, source),
        GraphFormat::NodeLink => node_link::read(text, source),
        GraphFormat::Pajek => pajek::read(text, source),
        GraphFormat::Scotch => scotch::read(text),
        GraphFormat::Sif => sif::read(text),
    })
}
