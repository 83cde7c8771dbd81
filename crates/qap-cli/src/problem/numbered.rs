//! A QAPLIB instance, whose facilities and locations have numbers for names.

use std::path::{Path, PathBuf};

use qap_catalog::{Entry, Store};
use qap_core::qaplib::{self, Number};
use qap_core::{Instance, inverse};

use super::{BestKnown, Claim, Placement, Problem, Solution, from_one};
use crate::failure::{Failure, Result};
use crate::files;

/// An instance from a file, from standard input or from the catalogue.
pub struct Numbered {
    name: String,
    file: Option<PathBuf>,
    instance: Instance,
    entry: Option<&'static Entry>,
}

impl Numbered {
    /// Opens an INSTANCE argument. A file comes before a name.
    pub fn open(argument: &Path) -> Result<Self> {
        let Some(name) = Self::name_in(argument) else { return Self::read(argument) };
        let store = Store::from_environment();
        match store.locate(name) {
            Some(file) => Self::read(&file),
            None if argument.is_dir() && qap_catalog::entry(name).is_none() => Self::read(argument),
            None => Ok(Self::new(name.to_lowercase(), None, store.load(name)?)),
        }
    }

    /// The name that an INSTANCE argument is, unless it is a file or `-`, or looks like a path.
    pub fn name_in(argument: &Path) -> Option<&str> {
        let is_file =
            files::is_standard_stream(argument) || argument.exists() && !argument.is_dir();
        let is_word = |name: &&str| !name.contains(|c| c == '.' || std::path::is_separator(c));
        argument.to_str().filter(|name| !is_file && is_word(name))
    }

    fn read(path: &Path) -> Result<Self> {
        let instance = qaplib::parse_instance(&files::read(path)?);
        let instance = instance.map_err(|error| Failure::in_file(path, error))?;
        if files::is_standard_stream(path) {
            return Ok(Self::new("stdin".to_owned(), None, instance));
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self::new(name.into_owned(), Some(path.to_owned()), instance))
    }

    fn new(name: String, file: Option<PathBuf>, instance: Instance) -> Self {
        // Where two entries share a checksum, the name chooses between them.
        let entry = qap_catalog::identify(&instance).map(|found| {
            qap_catalog::entry(&name).filter(|named| named.sha256 == found.sha256).unwrap_or(found)
        });
        let catalog = entry.map(|entry| entry.name);
        tracing::debug!(name, ?file, n = instance.facilities(), catalog, "read the instance");
        Self { name, file, instance, entry }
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
        &self.instance
    }

    fn inputs(&self) -> Vec<&Path> {
        self.file.as_deref().into_iter().collect()
    }

    fn best_known(&self) -> Option<BestKnown> {
        self.entry.map(BestKnown::of)
    }

    fn cost(&self, permutation: &[usize]) -> Result<Number> {
        Ok(Number::Integer(self.instance.cost(permutation)?))
    }

    fn unscale(&self, cost: i64) -> Number {
        Number::Integer(cost)
    }

    fn target(&self, cost: Number) -> i64 {
        match cost {
            Number::Integer(cost) => cost,
            Number::Decimal(cost) => cost.floor() as i64,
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
