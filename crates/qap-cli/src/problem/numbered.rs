//! A QAPLIB instance, whose facilities and locations have numbers for names.

use std::path::{Path, PathBuf};

use qap_catalog::{Entry, Store};
use qap_core::qaplib::{self, Number};
use qap_core::{Instance, inverse};
use qap_layout::Scaled;

use super::{BestKnown, Claim, Placement, Problem, Solution, cost_to_number, from_one};
use crate::failure::{Failure, Result};
use crate::files;

/// An instance from a file, from standard input or from the catalogue.
pub struct Numbered {
    name: String,
    file: Option<PathBuf>,
    numbers: Numbers,
    entry: Option<&'static Entry>,
}

enum Numbers {
    Whole(Instance),
    Decimal(Box<Scaled>),
}

impl Numbers {
    fn parse(bytes: &[u8], is_precise: bool) -> std::result::Result<Self, qap_layout::Error> {
        match qaplib::parse_instance(bytes) {
            Err(qap_core::Error::Decimal { .. }) => {
                let matrices = qaplib::parse_decimals(bytes)?;
                let scaled = Scaled::builder(matrices.flows, matrices.distances);
                Ok(Self::Decimal(Box::new(scaled.precise(is_precise).build()?)))
            }
            whole => Ok(Self::Whole(whole?)),
        }
    }

    fn whole(&self) -> Option<&Instance> {
        match self {
            Self::Whole(instance) => Some(instance),
            Self::Decimal(_) => None,
        }
    }
}

impl Numbered {
    /// Opens an INSTANCE argument. A file comes before a name. Unless `is_precise`, decimals may
    /// be rounded for a faster search.
    pub fn open(argument: &Path, is_precise: bool) -> Result<Self> {
        let Some(name) = Self::name_in(argument) else { return Self::read(argument, is_precise) };
        let store = Store::from_environment();
        match store.locate(name) {
            Some(file) => Self::read(&file, is_precise),
            None if argument.is_dir() && qap_catalog::entry(name).is_none() => {
                Self::read(argument, is_precise)
            }
            None => Ok(Self::new(name.to_lowercase(), None, Numbers::Whole(store.load(name)?))),
        }
    }

    /// The name that an INSTANCE argument is, unless it is a file or `-`, or looks like a path.
    pub fn name_in(argument: &Path) -> Option<&str> {
        let is_file =
            files::is_standard_stream(argument) || argument.exists() && !argument.is_dir();
        let is_word = |name: &&str| !name.contains(|c| c == '.' || std::path::is_separator(c));
        argument.to_str().filter(|name| !is_file && is_word(name))
    }

    fn read(path: &Path, is_precise: bool) -> Result<Self> {
        let numbers = Numbers::parse(&files::read(path)?, is_precise);
        let numbers = numbers.map_err(|error| Failure::in_file(path, error))?;
        if files::is_standard_stream(path) {
            return Ok(Self::new("stdin".to_owned(), None, numbers));
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self::new(name.into_owned(), Some(path.to_owned()), numbers))
    }

    fn new(name: String, file: Option<PathBuf>, numbers: Numbers) -> Self {
        // Where two entries share a checksum, the name chooses between them.
        let entry = numbers.whole().and_then(qap_catalog::identify).map(|found| {
            qap_catalog::entry(&name).filter(|named| named.sha256 == found.sha256).unwrap_or(found)
        });
        let catalog = entry.map(|entry| entry.name);
        tracing::debug!(name, ?file, catalog, "read the instance");
        Self { name, file, numbers, entry }
    }

    /// The checksum, which only whole numbers have.
    pub fn checksum(&self) -> Option<String> {
        self.numbers.whole().map(qap_catalog::checksum)
    }

    /// Its entry in the catalogue, by checksum.
    pub fn entry(&self) -> Option<&'static Entry> {
        self.entry
    }
}

impl Problem for Numbered {
    fn name(&self) -> &str {
        &self.name
    }

    fn instance(&self) -> &Instance {
        match &self.numbers {
            Numbers::Whole(instance) => instance,
            Numbers::Decimal(scaled) => scaled.instance(),
        }
    }

    fn inputs(&self) -> Vec<&Path> {
        self.file.as_deref().into_iter().collect()
    }

    fn best_known(&self) -> Option<BestKnown> {
        self.entry.map(BestKnown::of)
    }

    fn cost(&self, permutation: &[usize]) -> Result<Number> {
        Ok(match &self.numbers {
            Numbers::Whole(instance) => Number::Integer(instance.cost(permutation)?),
            Numbers::Decimal(scaled) => cost_to_number(scaled.cost(permutation)?),
        })
    }

    fn unscale(&self, cost: i64) -> Number {
        match &self.numbers {
            Numbers::Whole(_) => Number::Integer(cost),
            Numbers::Decimal(scaled) => cost_to_number(scaled.unscale(cost)),
        }
    }

    fn target(&self, cost: Number) -> i64 {
        match (&self.numbers, cost) {
            (Numbers::Whole(_), Number::Integer(cost)) => cost,
            (Numbers::Whole(_), Number::Decimal(cost)) => cost.floor() as i64,
            (Numbers::Decimal(scaled), _) => scaled.target(cost.to_f64()),
        }
    }

    /// Some published solutions are written as the inverse, which their stated cost gives away.
    fn read_start(&self, path: &Path) -> Result<Vec<usize>> {
        let solution = Solution::read(path, self)?;
        if solution.claim() == Some(Claim::Inverse) {
            tracing::info!("starting from the inverse, which has the cost that the file states");
            return Ok(inverse(&solution.permutation));
        }
        Ok(solution.permutation)
    }

    fn to_text(&self, placement: Placement<'_>) -> Result<String> {
        let mut text = String::new();
        if let Some(start) = placement.start {
            text += &format!("The start cost {}.\n", self.cost(start)?);
        }
        let locations: Vec<_> =
            from_one(placement.permutation).iter().map(usize::to_string).collect();
        Ok(format!("{text}Permutation (the location of each facility):\n{}\n", locations.join(" ")))
    }
}
