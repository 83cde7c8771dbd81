//! What moves between the facilities.

use crate::chart::{Chart, Subject};
use crate::names::Names;
use crate::scale::{Cost, Numbers};
use crate::{Error, Source};

const FLOWS: Subject = Subject {
    plural: "flows",
    headings: &[
        "flow",
        "flows",
        "amount",
        "trips",
        "count",
        "weight",
        "volume",
        "quantity",
        "qty",
        "frequency",
        "value",
        "loads",
        "traffic",
        "messages",
    ],
};

/// Named facilities, and the flow from each to each.
#[derive(Debug, Clone)]
pub struct Flows {
    pub(crate) names: Names,
    pub(crate) numbers: Numbers,
    pub(crate) note: String,
    pub(crate) warnings: Vec<String>,
}

impl Flows {
    /// Reads a square table, with or without names, or a list of `from, to, amount`.
    ///
    /// Each flow counts once, as written: repeats in a list add up, and a triangle is not mirrored.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous.
    pub fn read(source: &Source) -> Result<Self, Error> {
        let table = source.load("flow")?;
        let Chart { names, mut entries, is_list, description } = Chart::read(&table, &FLOWS)?;
        let mut numbers = Numbers::zeros(names.len(), names.len());
        entries.sort_by_key(|entry| (entry.from, entry.to));
        for repeats in entries.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
            numbers[(repeats[0].from, repeats[0].to)] = match repeats {
                [only] => only.value,
                _ => Cost::sum(repeats.iter().map(|entry| entry.value)).to_f64(),
            };
        }
        entries.retain(|entry| entry.from != entry.to && entry.value != 0.0);
        if entries.is_empty() && names.len() > 1 {
            table.warn("there is no flow between any two facilities");
        }
        let is_one_way = entries.iter().all(|entry| numbers[(entry.to, entry.from)] == 0.0);
        let counting = match (is_list, is_one_way) {
            (true, _) => "each row counts once, as written, and repeats add up",
            (false, true) => "it is triangular and was not mirrored, so each flow counts once",
            (false, false) => "each flow counts once, as written, so both directions add up",
        };
        let note = format!("flows: {description}; {counting}");
        Ok(Self { names, numbers, note, warnings: table.into_warnings() })
    }

    /// The facilities' names, in the order of a permutation.
    pub fn names(&self) -> &[String] {
        self.names.all()
    }
}
