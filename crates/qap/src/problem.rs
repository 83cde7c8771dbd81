//! A problem in the user's own terms.

use std::path::Path;

use qap_catalog::{Entry, Store};
use qap_core::Instance;
use qap_core::internal::files::instance_name;
use qap_core::qaplib::{self, Number};
use qap_layout::internal::{Objective, cost_of_sum};
use qap_layout::internal::{misplaced_format, unpack};
use qap_layout::{Cost, Layout, Matching, Scaled};

use crate::Error;

/// A problem to solve: made `from` an [`Instance`] of integers, a [`Scaled`] problem of decimals,
/// a [`Layout`] with names or a [`Matching`] of two graphs, or read from a QAPLIB file.
#[derive(Debug, Clone)]
pub struct Problem {
    name: String,
    numbers: Numbers,
}

/// The forms in which a problem can be stated. An [`Entry`] is the benchmark instance that has the
/// same numbers.
#[derive(Debug, Clone)]
enum Numbers {
    Integer(Box<Instance>, Option<&'static Entry>),
    Decimal(Box<Scaled>),
    Named(Box<Layout>, Option<&'static Entry>),
    Graphs(Box<Matching>),
}

impl From<Instance> for Problem {
    fn from(instance: Instance) -> Self {
        let entry = qap_catalog::identify(&instance);
        Self::unnamed(Numbers::Integer(Box::new(instance), entry))
    }
}

impl From<Scaled> for Problem {
    fn from(scaled: Scaled) -> Self {
        Self::unnamed(Numbers::Decimal(Box::new(scaled)))
    }
}

impl From<Layout> for Problem {
    fn from(layout: Layout) -> Self {
        // If a user divides a benchmark's numbers by ten, they scale to the same integers. That
        // is another problem with other costs, so only unscaled numbers are looked up.
        let scaled = layout.scaled();
        let is_unscaled = scaled.is_exact() && scaled.unscale(1).to_i64() == Some(1);
        let instance = layout.exact_instance().or(is_unscaled.then(|| scaled.instance()));
        let entry = instance.and_then(qap_catalog::identify);
        Self::unnamed(Numbers::Named(Box::new(layout), entry))
    }
}

impl From<Matching> for Problem {
    fn from(matching: Matching) -> Self {
        Self::unnamed(Numbers::Graphs(Box::new(matching)))
    }
}

impl Problem {
    fn unnamed(numbers: Numbers) -> Self {
        Self { name: "problem".to_owned(), numbers }
    }

    /// Reads a QAPLIB file, whose numbers may have decimals. The problem is named after the file.
    ///
    /// # Errors
    /// If it cannot be read or [`parse`](Self::parse) refuses it. The message names the file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = qap_core::internal::files::read_input(path)
            .map_err(|error| qap_core::Error::file(path, error))?;
        let problem = Self::parse(&bytes).map_err(|error| qap_core::Error::file(path, error))?;
        Ok(problem.named(instance_name(path)))
    }

    /// Parses the contents of a QAPLIB file, whose numbers may have decimals. A number with an
    /// exponent, such as `1e30`, counts as a decimal if the file does not fit 64-bit integers. The
    /// contents may be packed with gzip.
    ///
    /// # Errors
    /// If the file is malformed, or has only integers and its costs could overflow.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let bytes = unpack(bytes.into()).map_err(qap_core::Error::Format)?;
        Self::parse_unpacked(&bytes).map_err(|error| match misplaced_format(&bytes) {
            Some(format) => {
                qap_core::Error::Format(format!("a QAPLIB instance is expected, but {format}"))
                    .into()
            }
            None => error,
        })
    }

    fn parse_unpacked(bytes: &[u8]) -> Result<Self, Error> {
        match qaplib::parse_instance(bytes) {
            Ok(instance) => Ok(instance.into()),
            Err(error)
                if matches!(error, qap_core::Error::Decimal { .. }) || has_exponent(bytes) =>
            {
                let matrices = qaplib::parse_decimals(bytes)?;
                Ok(Scaled::builder(matrices.flows, matrices.distances).build()?.into())
            }
            Err(error) => Err(error.into()),
        }
    }

    /// The benchmark instance of this name. It is read from [the user's
    /// folders](Store::from_environment), or else generated if it has a published generator.
    ///
    /// # Errors
    /// If the name is unknown, or its file is missing or malformed. Nothing is downloaded.
    pub fn benchmark(name: &str) -> Result<Self, Error> {
        let store = Store::from_environment();
        match store.locate(name) {
            Some(file) => Self::read(file),
            None => Ok(Self::from(store.load(name)?).named(name.to_lowercase())),
        }
    }

    /// Sets the name that an answer gives the problem.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The problem's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The problem in integers. With decimals, its costs are in another unit.
    pub fn instance(&self) -> &Instance {
        match &self.numbers {
            Numbers::Integer(instance, _) => instance,
            Numbers::Decimal(scaled) => scaled.instance(),
            Numbers::Named(layout, _) => {
                layout.exact_instance().unwrap_or(layout.scaled().instance())
            }
            Numbers::Graphs(matching) => {
                matching.exact_instance().unwrap_or(matching.scaled().instance())
            }
        }
    }

    /// The problem's decimals, and how they became integers. This is `None` if the problem was made
    /// from an [`Instance`], or has an [exact one](Layout::exact_instance).
    pub fn scaled(&self) -> Option<&Scaled> {
        match &self.numbers {
            Numbers::Integer(..) => None,
            Numbers::Decimal(scaled) => Some(scaled),
            Numbers::Named(layout, _) => layout.exact_instance().is_none().then(|| layout.scaled()),
            Numbers::Graphs(matching) => {
                matching.exact_instance().is_none().then(|| matching.scaled())
            }
        }
    }

    /// The layout that the problem was made from, if any. [`Layout::answer`] turns a permutation
    /// into a table or a picture.
    pub fn layout(&self) -> Option<&Layout> {
        match &self.numbers {
            Numbers::Named(layout, _) => Some(layout),
            _ => None,
        }
    }

    /// The matching of two graphs that the problem was made from, if any.
    pub fn matching(&self) -> Option<&Matching> {
        match &self.numbers {
            Numbers::Graphs(matching) => Some(matching),
            _ => None,
        }
    }

    /// The benchmark instance that has exactly these numbers, if there is one.
    pub fn catalog_entry(&self) -> Option<&'static Entry> {
        let (Numbers::Integer(_, Some(found)) | Numbers::Named(_, Some(found))) = self.numbers
        else {
            return None;
        };
        // Where two entries share a checksum, the name chooses between them.
        let by_name = qap_catalog::entry(&self.name).filter(|entry| entry.sha256 == found.sha256);
        Some(by_name.unwrap_or(found))
    }

    /// The least cost in the literature, to serve as a [target](crate::Solver::target).
    ///
    /// # Errors
    /// If the problem is not a benchmark instance.
    pub fn best_known_cost(&self) -> Result<Number, Error> {
        match self.catalog_entry() {
            Some(entry) => Ok(entry.best_known.into()),
            None => Err(Error::NoBestKnown { problem: self.name.clone() }),
        }
    }

    /// The cost of a permutation, from the user's own numbers.
    ///
    /// # Errors
    /// If the permutation does not give every facility a slot of its own.
    pub fn cost(&self, permutation: &[usize]) -> Result<Number, Error> {
        Ok(match self.scaled() {
            Some(scaled) => to_number(scaled.cost(permutation)?),
            None => self.instance().cost(permutation)?.into(),
        })
    }

    /// The cost function, on the user's own numbers.
    pub(crate) fn objective(&self) -> Objective<'_> {
        self.scaled().map_or_else(|| self.instance().into(), Objective::from)
    }

    /// The name of a facility or of a node of the first graph, or else its number from 1.
    pub(crate) fn facility_name(&self, index: usize) -> String {
        match &self.numbers {
            Numbers::Named(layout, _) => layout.facilities()[index].clone(),
            Numbers::Graphs(matching) => matching.nodes()[0][index].clone(),
            _ => (index + 1).to_string(),
        }
    }

    /// The name of a location or of a node of the second graph, or else its number from 1. The name
    /// is empty for "no partner".
    pub(crate) fn location_name(&self, index: usize) -> String {
        match &self.numbers {
            Numbers::Named(layout, _) => layout.locations()[index].clone(),
            Numbers::Graphs(matching) => {
                matching.nodes()[1].get(index).cloned().unwrap_or_default()
            }
            _ => (index + 1).to_string(),
        }
    }
}

/// Whether some word of a file is a number in scientific notation.
fn has_exponent(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    text.split_whitespace().any(|word| word.contains(['e', 'E']) && word.parse::<f64>().is_ok())
}

/// `first + second × times`, in decimal arithmetic.
pub(crate) fn add_multiple(first: Number, second: Number, times: i64) -> Number {
    to_number(cost_of_sum(first, second, times))
}

/// A cost as an integer if it is one, and otherwise as a decimal.
pub(crate) fn to_number(cost: Cost) -> Number {
    cost.to_i64().map_or_else(|| cost.to_f64().into(), Number::Integer)
}
