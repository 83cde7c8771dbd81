//! The built-in facts about the benchmark instances.

use std::sync::LazyLock;

use qap_core::Instance;
use sha2::{Digest, Sha256};
use wildmatch::WildMatch;

use crate::{Error, taillard};

/// What the catalogue knows of one instance.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its name, such as `tai30a`.
    pub name: &'static str,
    /// The number of facilities, and of locations.
    pub size: usize,
    /// Its collection: `qaplib`, `drezner`, `microarray` or `taillard-e`.
    pub set: &'static str,
    /// Its QAPLIB class: `I` random, `II` grid distances, `III` real life, `IV` like real life.
    pub class: Option<&'static str>,
    /// The least cost in the literature.
    pub best_known: i64,
    /// Whether that cost is proven to be the least.
    pub proven_optimal: bool,
    /// The evidence for that cost: a published `solution` has it, a search `reached` it, or it is
    /// only `quoted`.
    pub checked: &'static str,
    /// Its [`checksum`].
    pub sha256: &'static str,
    /// The address of a public copy.
    pub url: &'static str,
}

impl Entry {
    /// The people whose work the instance is.
    pub fn credit(&self) -> &'static str {
        match self.set {
            "drezner" | "taillard-e" => "Drezner, Hahn and Taillard",
            "microarray" => "de Carvalho and Rahmann",
            _ => "Burkard, Karisch and Rendl, and the contributors to QAPLIB",
        }
    }

    /// Whether the instance can be made without a file.
    pub fn is_generated(&self) -> bool {
        self.name == format!("tai{}a", self.size)
    }

    /// The instance, if it [is generated](Self::is_generated).
    pub fn generate(&self) -> Option<Instance> {
        self.is_generated().then(|| taillard::uniform(self.size))
    }

    /// Whether this is the entry of an instance, by checksum.
    pub fn describes(&self, instance: &Instance) -> bool {
        identify(instance).is_some_and(|entry| entry.sha256 == self.sha256)
    }

    fn parse(row: &'static str) -> Option<Self> {
        let mut cells = row.split(',');
        let mut next = || cells.next();
        Some(Self {
            name: next()?,
            size: next()?.parse().ok()?,
            set: next()?,
            class: next().filter(|class| !class.is_empty()),
            best_known: next()?.parse().ok()?,
            proven_optimal: next()?.parse().ok()?,
            checked: next()?,
            sha256: next()?,
            url: next()?,
        })
    }
}

/// The whole catalogue.
pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let rows = include_str!("../catalog.csv").lines().skip(1);
        rows.map(|row| Entry::parse(row).expect("the catalogue is well formed")).collect()
    });
    &ENTRIES
}

/// The entry with a name, in any case.
pub fn entry(name: &str) -> Option<&'static Entry> {
    entries().iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
}

/// The entries whose names fit a pattern, in which `*` is any text and `?` any character, or that
/// belong to the [set](Entry::set) of that name.
///
/// # Errors
/// If there are none.
pub fn select(pattern: &str) -> Result<Vec<&'static Entry>, Error> {
    let wildcards = WildMatch::new_case_insensitive(pattern);
    let fits =
        |entry: &&Entry| wildcards.matches(entry.name) || entry.set.eq_ignore_ascii_case(pattern);
    let selected: Vec<_> = entries().iter().filter(fits).collect();
    if selected.is_empty() { Err(Error::unknown(pattern)) } else { Ok(selected) }
}

/// The first entry with the instance's checksum. One with pins, forbidden placements or other
/// additions has none.
pub fn identify(instance: &Instance) -> Option<&'static Entry> {
    let mut candidates = entries().iter().filter(|entry| entry.size == instance.facilities());
    // Hashing is the slow part, and most sizes are not in the catalogue.
    if candidates.clone().next().is_none() || !instance.is_plain() {
        return None;
    }
    let checksum = checksum(instance);
    candidates.find(|entry| entry.sha256 == checksum)
}

/// How far a cost is above a reference, in percent. Only 0 has a gap to 0.
pub fn gap(cost: f64, reference: i64) -> Option<f64> {
    let reference = reference as f64;
    if cost == reference {
        return Some(0.0);
    }
    (reference != 0.0).then(|| 100.0 * (cost - reference) / reference.abs())
}

/// The SHA-256, in hexadecimal, of the number of facilities and both matrices, row by row, as
/// decimal integers joined by single spaces. It does not depend on how a file is laid out, and it
/// does not cover placement costs, pins or forbidden placements.
pub fn checksum(instance: &Instance) -> String {
    let mut hasher = Sha256::new_with_prefix(instance.facilities().to_string());
    let (mut digits, mut text) = (itoa::Buffer::new(), String::new());
    for matrix in [instance.flows(), instance.distances()] {
        for row in 0..matrix.rows() {
            text.clear();
            for &value in matrix.row(row) {
                text.push(' ');
                text.push_str(digits.format(value));
            }
            hasher.update(&text);
        }
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
