//! Reading pairs of nodes, one of each graph of a matching.

use qap_formats::internal::{KnownNames, NamedRows, Names, Place, Table};

use super::guarded_names::name_index;
use crate::Error;

/// What a message calls a node of each graph.
pub(crate) const NODE_KINDS: [&str; 2] = ["node of the first graph", "node of the second graph"];

/// The two columns of a list of pairs of nodes.
pub(crate) fn pair_names(names: [&Names; 2]) -> [KnownNames<'_>; 2] {
    [
        KnownNames {
            role: "first",
            kind: NODE_KINDS[0],
            headings: &["first", "facility"],
            names: names[0],
        },
        KnownNames {
            role: "second",
            kind: NODE_KINDS[1],
            headings: &["second", "location"],
            names: names[1],
        },
    ]
}

/// The indices of a node of the first graph and a node of the second, from their names.
pub(crate) fn resolve(names: [&Names; 2], pair: [&str; 2]) -> Result<(usize, usize), Error> {
    let [node, partner] = [0, 1]
        .map(|side| names[side].resolve(NODE_KINDS[side], pair[side]).map_err(Error::Problem));
    Ok((node?, partner?))
}

/// A partial matching: a set of pairs in which no node has two partners.
pub(crate) struct Partners<'a> {
    names: [&'a Names; 2],
    /// For each graph, the partner of each of its nodes.
    partners: [Vec<Option<usize>>; 2],
}

impl<'a> Partners<'a> {
    pub fn new(names: [&'a Names; 2]) -> Self {
        Self { names, partners: names.map(|nodes| vec![None; nodes.len()]) }
    }

    /// Adds a pair, unless it contradicts an earlier one.
    pub fn add(&mut self, (node, partner): (usize, usize)) -> Result<(), String> {
        let [of_first, of_second] = &mut self.partners;
        let earlier = match (of_first[node], of_second[partner]) {
            (Some(other), _) if other != partner => (node, other),
            (_, Some(other)) if other != node => (other, partner),
            _ => {
                of_first[node] = Some(partner);
                of_second[partner] = Some(node);
                return Ok(());
            }
        };
        let [earlier, later] = [earlier, (node, partner)].map(|(first, second)| {
            format!("`{}` with `{}`", &self.names[0][first], &self.names[1][second])
        });
        Err(format!("the pairs {earlier} and {later} share a node; remove one of the two"))
    }

    /// Adds the rows of a table of `first, second`.
    pub fn add_table(&mut self, table: &mut Table<'_>, lone: LoneNodes) -> Result<(), Error> {
        for Row { place, pair } in read_rows(table, self.names, lone)? {
            self.add(pair).map_err(|problem| table.error_at(place, problem))?;
        }
        Ok(())
    }

    /// The partner of a node of the first graph.
    pub fn of(&self, node: usize) -> Option<usize> {
        self.partners[0][node]
    }

    /// The names of the nodes of one graph, 0 or 1, that have no partner.
    pub fn unpaired(&self, graph: usize) -> impl Iterator<Item = &String> {
        let nodes = self.names[graph].all().iter().zip(&self.partners[graph]);
        nodes.filter(|(_, partner)| partner.is_none()).map(|(name, _)| name)
    }

    /// Each pair once, in the order of the first graph.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        (0..self.names[0].len()).filter_map(|node| Some((node, self.of(node)?))).collect()
    }
}

/// What to do with a row that names only one node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LoneNodes {
    /// Such a row is an error.
    Refuse,
    /// Such a row says that the node has no partner.
    Skip,
}

/// A row of a table of pairs.
pub(crate) struct Row {
    /// The cell in which the row starts, for messages.
    pub place: Place,
    /// The index of a node of the first graph, and that of a node of the second.
    pub pair: (usize, usize),
}

/// Reads rows of `first, second`.
pub(crate) fn read_rows(
    table: &mut Table<'_>,
    names: [&Names; 2],
    lone: LoneNodes,
) -> Result<Vec<Row>, Error> {
    table.drop_index_column();
    let NamedRows { rows: data_rows, columns } = table.find_pairs(pair_names(names))?;
    let index = |row: usize, side: usize| {
        name_index(table, (row, columns[side]), NODE_KINDS[side], names[side])
    };
    let mut rows = vec![];
    for row in data_rows {
        let empty_side = columns.iter().position(|&column| table.cell((row, column)).is_empty());
        if let Some(empty_side) = empty_side
            && lone == LoneNodes::Skip
        {
            // The name is still checked, since the row may be a pair that lacks its delimiter.
            index(row, 1 - empty_side)?;
            continue;
        }
        rows.push(Row {
            place: (row, columns[0].min(columns[1])),
            pair: (index(row, 0)?, index(row, 1)?),
        });
    }
    Ok(rows)
}
