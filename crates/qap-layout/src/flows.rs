//! What moves between the facilities.

use crate::chart::{Chart, Subject};
use crate::names::Names;
use crate::scale::{Cost, Numbers, check_number};
use crate::{Error, Source};

const FLOWS: Subject = Subject {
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
        let numbers = added_up(names.len(), entries.iter().map(|it| ((it.from, it.to), it.value)));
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

    /// The flows of a list of `(from, to, amount)`. Each counts once, and repeats add up.
    ///
    /// The facilities come in the order in which they are first named. An edge from a facility to
    /// itself with the amount 0 adds one that has no flows.
    ///
    /// # Errors
    /// If an amount is not finite, a name is empty, or two names differ only in case or spacing.
    pub fn from_edges<Name: AsRef<str>>(
        edges: impl IntoIterator<Item = (Name, Name, f64)>,
    ) -> Result<Self, Error> {
        let (mut names, mut entries) = (Names::default(), vec![]);
        for (from, to, amount) in edges {
            let (from, to) = (from.as_ref(), to.as_ref());
            check_number(amount, || format!("as the flow from `{from}` to `{to}`"))?;
            entries.push(((names.admit("facility", from)?, names.admit("facility", to)?), amount));
        }
        let note = "flows: a list; each counts once, as given, and repeats add up".to_owned();
        Ok(Self { numbers: added_up(names.len(), entries), names, note, warnings: vec![] })
    }

    /// The flows of a square table, with a row for each facility that sends.
    ///
    /// # Errors
    /// If the table does not fit the names, a number is not finite, or a name is empty or repeats.
    pub fn from_rows(
        names: impl IntoIterator<Item: AsRef<str>>,
        rows: &[impl AsRef<[f64]>],
    ) -> Result<Self, Error> {
        let names = Names::distinct("facility", names)?;
        let numbers = Numbers::from_rows("flows", names.len(), rows)?;
        let note = "flows: a table; each flow counts once, as given".to_owned();
        Ok(Self { names, numbers, note, warnings: vec![] })
    }

    /// The facilities' names, in the order of a permutation.
    pub fn names(&self) -> &[String] {
        self.names.all()
    }
}

/// A square table of the sums of the amounts at each place, without floating-point noise.
fn added_up(size: usize, amounts: impl IntoIterator<Item = ((usize, usize), f64)>) -> Numbers {
    let (mut numbers, mut amounts) = (Numbers::zeros(size, size), Vec::from_iter(amounts));
    amounts.sort_by_key(|&(place, _)| place);
    for repeats in amounts.chunk_by(|a, b| a.0 == b.0) {
        numbers[repeats[0].0] = match repeats {
            [(_, only)] => *only,
            _ => Cost::sum(repeats.iter().map(|&(_, amount)| amount)).to_f64(),
        };
    }
    numbers
}
