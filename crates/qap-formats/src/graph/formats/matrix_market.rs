//! The Matrix Market format. A square matrix is read as a graph with an edge for each entry that is
//! not 0.
//!
//! ```text
//! %%MatrixMarket matrix coordinate real symmetric     <- the banner
//! 3 3 1                                               <- the rows, columns and entries
//! 2 1 0.5                                             <- a row, a column and a value
//! ```

use super::text::{Fault, filled_lines, parse_integers, parse_weight, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;

/// What the banner says.
struct Banner {
    /// Whether the file lists every stored value in order, and not `row column value`.
    is_array: bool,
    /// Whether the entries have no values, so that each is 1.
    is_pattern: bool,
    symmetry: Symmetry,
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    /// `A[j][i] = A[i][j]`. The file stores one triangle, with the diagonal.
    Symmetric,
    /// `A[j][i] = -A[i][j]`. The file stores one triangle, without the diagonal.
    SkewSymmetric,
}

impl Banner {
    fn parse(line: &str) -> Option<Self> {
        let line = line.to_lowercase();
        let [
            _,
            "matrix",
            layout @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"),
            symmetry,
        ] = Vec::from_iter(line.split_whitespace())[..]
        else {
            return None;
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            // A real Hermitian matrix is symmetric.
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::SkewSymmetric,
            _ => return None,
        };
        Some(Self { is_array: layout == "array", is_pattern: field == "pattern", symmetry })
    }
}

impl Symmetry {
    /// The first row that an array stores of a `column`.
    fn first_stored_row(self, column: usize) -> usize {
        match self {
            Self::General => 0,
            Self::Symmetric => column,
            Self::SkewSymmetric => column + 1,
        }
    }

    /// The number of values that an array with `size` rows stores.
    fn stored_count(self, size: usize) -> usize {
        (0..size).map(|column| size - self.first_stored_row(column)).sum()
    }
}

pub(super) fn read(text: &str) -> Result<ParsedGraph, Fault> {
    let Some(banner) = text.trim_start().lines().next().and_then(Banner::parse) else {
        let problem = "only a matrix of real numbers, integers or a pattern is a graph; the line \
                       should be like `%%MatrixMarket matrix coordinate real general`";
        return Err(Fault::at(1, problem));
    };
    let mut lines = filled_lines(text, &['%']);
    let Some((size_line, sizes)) = lines.next() else {
        return Err(Fault::in_file("there is nothing under the banner"));
    };
    let numbers = parse_integers(sizes, 3).unwrap_or_default();
    let is_complete =
        if banner.is_array { numbers.len() == 2 && !banner.is_pattern } else { numbers.len() == 3 };
    if !is_complete || numbers[0] != numbers[1] {
        let problem = format!("{} is not the size of a square matrix", shown(sizes));
        return Err(Fault::at(size_line, problem));
    }
    let size = numbers[0];
    let mut graph = ParsedGraph::numbered(size, "Matrix Market", size_line, text)?;
    let stated = if banner.is_array { banner.symmetry.stored_count(size) } else { numbers[2] };
    let found = read_entries(&mut graph, &banner, lines)?;
    if found != stated {
        let problem = format!("it states {stated} entries, but there are {found}");
        return Err(Fault::at(size_line, problem));
    }
    Ok(ParsedGraph {
        is_directed: Some(banner.symmetry != Symmetry::Symmetric),
        is_matrix: true,
        ..graph
    })
}

/// Adds the edges for the entries on some `lines`, and returns the number of entries.
fn read_entries<'a>(
    graph: &mut ParsedGraph,
    banner: &Banner,
    lines: impl Iterator<Item = (usize, &'a str)>,
) -> Result<usize, Fault> {
    let Banner { is_array, is_pattern, symmetry } = *banner;
    let size = graph.names.len();
    // An array goes column by column. If it has too many values, the caller refuses it.
    let mut array_positions =
        (0..size).flat_map(|j| (symmetry.first_stored_row(j)..size).map(move |i| (i, j)));
    let mut stores_lower_half = None;
    let mut count = 0;
    for (line, text) in lines {
        let ((i, j), value) = match Vec::from_iter(text.split_whitespace())[..] {
            [value] if is_array => {
                (array_positions.next().unwrap_or_default(), parse_weight(value, line)?)
            }
            [i, j] if is_pattern => ((graph.node(i, line)?, graph.node(j, line)?), 1.0),
            [i, j, value] if !is_array && !is_pattern => {
                ((graph.node(i, line)?, graph.node(j, line)?), parse_weight(value, line)?)
            }
            _ => {
                let problem =
                    format!("{} is not an entry of the kind that line 1 names", shown(text));
                return Err(Fault::at(line, problem));
            }
        };
        count += 1;
        // A file that gave both halves of a symmetric matrix would have its edges doubled.
        let is_mirrored = symmetry != Symmetry::General && i != j;
        if is_mirrored && *stores_lower_half.get_or_insert(i > j) != (i > j) {
            let problem = "a symmetric matrix stores one half, and this is in the other";
            return Err(Fault::at(line, problem));
        }
        if value == 0.0 {
            continue;
        }
        graph.edges.push(Edge::new(i, j, value));
        if is_mirrored {
            let opposite = if symmetry == Symmetry::SkewSymmetric { -value } else { value };
            graph.edges.push(Edge::new(j, i, opposite));
        }
    }
    Ok(count)
}
