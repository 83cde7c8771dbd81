//! The output of Open MPI's monitoring, read as the bytes that each rank sends to each other.
//!
//! The first word of a line gives its kind, as in `E 0 1 4096 bytes`:
//!
//! | kind | meaning | what is read |
//! | --- | --- | --- |
//! | `E`, `I` | messages of the application, or internal ones | an edge to the other rank |
//! | `S`, `R` | one-sided data that is sent, or received | an edge to, or from, the other rank |
//! | `C`, `O2A`, `A2O`, `A2A` | collective operations | only the ranks |
//! | `D` | a communicator | only the ranks |

use super::checks::check_node_count;
use super::text::{Fault, filled_lines, parse_weight, shown};
use crate::edge::Edge;
use crate::graph::parsed::ParsedGraph;
use crate::names::Names;

pub(super) fn read(whole_text: &str) -> Result<ParsedGraph, Fault> {
    let mut traffic = Traffic { whole_text, rank_count: 0, reporting_ranks: vec![], edges: vec![] };
    for (line, text) in filled_lines(whole_text, &['#']) {
        traffic.add_line(line, text)?;
    }
    let Traffic { rank_count, mut reporting_ranks, edges, .. } = traffic;
    if edges.is_empty() {
        let problem = "it records no messages between ranks; join the files of all ranks into one";
        return Err(Fault::in_file(problem));
    }
    reporting_ranks.sort_unstable();
    reporting_ranks.dedup();
    let mut warnings = vec![];
    if reporting_ranks.len() < rank_count {
        warnings.push(format!(
            "it has the lines of only {} of {rank_count} ranks; if each rank wrote a file, join \
             them into one",
            reporting_ranks.len()
        ));
    }
    Ok(ParsedGraph {
        names: Names::generated((0..rank_count).map(|rank| rank.to_string())),
        edges,
        is_directed: Some(true),
        description: format!("the bytes between {rank_count} ranks, as Open MPI monitored them"),
        warnings,
        ..ParsedGraph::default()
    })
}

/// What the lines so far have recorded.
struct Traffic<'a> {
    /// The file, whose length limits the number of ranks.
    whole_text: &'a str,
    /// One more than the highest rank that any line mentions.
    rank_count: usize,
    /// The rank that wrote each line. A rank without lines suggests that its file is missing.
    reporting_ranks: Vec<usize>,
    edges: Vec<Edge>,
}

impl Traffic<'_> {
    fn add_line(&mut self, line: usize, text: &str) -> Result<(), Fault> {
        match Vec::from_iter(text.split_whitespace())[..] {
            [kind @ ("E" | "I" | "S" | "R" | "C"), own, other, bytes, "bytes", ..] => {
                let own = self.add_rank(own, line)?;
                let other = self.add_rank(other, line)?;
                let bytes = parse_weight(bytes, line)?;
                self.reporting_ranks.push(own);
                match kind {
                    // The messages that carry a collective have lines of their own.
                    "C" => {}
                    "R" => self.edges.push(Edge::new(other, own, bytes)),
                    _ => self.edges.push(Edge::new(own, other, bytes)),
                }
            }
            ["O2A" | "A2O" | "A2A", own, _, "bytes", ..] => {
                let own = self.add_rank(own, line)?;
                self.reporting_ranks.push(own);
            }
            ["D", .., "procs:", members] => {
                for member in members.split(',') {
                    self.add_rank(member, line)?;
                }
            }
            ["D", ..] => {}
            _ => {
                let problem = format!("{} is not a line of Open MPI's monitoring", shown(text));
                return Err(Fault::at(line, problem));
            }
        }
        Ok(())
    }

    /// Parses a rank, and raises the number of ranks to include it.
    fn add_rank(&mut self, word: &str, line: usize) -> Result<usize, Fault> {
        let Ok(rank) = word.parse::<usize>() else {
            return Err(Fault::at(line, format!("{} is not a rank", shown(word))));
        };
        self.rank_count = self.rank_count.max(rank.saturating_add(1));
        check_node_count(self.rank_count, self.whole_text)
            .map_err(|problem| Fault::at(line, format!("with rank {rank}, {problem}")))?;
        Ok(rank)
    }
}
