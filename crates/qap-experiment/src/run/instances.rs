//! An experiment's instances, of which only so many are kept in memory.

use std::borrow::Cow;

use qap_catalog::Store;
use qap_core::{Instance, qaplib};

use crate::{Error, InstanceInfo, InstanceSource};

/// The bytes of matrices that are kept. Other instances are read again for each run.
const KEPT: usize = 32 << 20;

#[derive(Debug, Clone)]
pub(super) struct Instances {
    store: Store,
    all: Vec<(InstanceSource, Option<Instance>)>,
    bytes: usize,
}

impl Instances {
    /// None yet, once it is clear that the catalogue's instances among the `sources` are at hand.
    pub fn new(sources: &[InstanceSource], store: &Store) -> Result<Self, Error> {
        refuse_absent(sources, store).map(|()| Self { store: store.clone(), all: vec![], bytes: 0 })
    }

    pub fn read(&self, source: &InstanceSource) -> Result<Instance, Error> {
        let instance = match &source.path {
            Some(path) => qaplib::read_instance(path).map_err(Error::config),
            None => self.store.load(&source.name).map_err(Error::config),
        };
        instance.map_err(|error| error.at(source.line))
    }

    pub fn push(&mut self, source: &InstanceSource, instance: Instance) {
        let bytes = self.bytes + 2 * size_of::<i64>() * instance.facilities().pow(2);
        self.all.push((source.clone(), (bytes <= KEPT).then_some(instance)));
        self.bytes = if bytes <= KEPT { bytes } else { self.bytes };
    }

    pub fn get(&self, index: usize, info: &InstanceInfo) -> Result<Cow<'_, Instance>, Error> {
        let instance = match &self.all[index] {
            (_, Some(kept)) => return Ok(Cow::Borrowed(kept)),
            (source, None) => self.read(source)?,
        };
        if qap_catalog::checksum(&instance) != info.checksum {
            return Err(Error::config(format!(
                "the file of {} has changed during the experiment; put it back",
                info.name
            )));
        }
        Ok(Cow::Owned(instance))
    }
}

/// Names every absent instance at once, so that one command can fetch them.
fn refuse_absent(sources: &[InstanceSource], store: &Store) -> Result<(), Error> {
    let is_absent = |source: &&InstanceSource| {
        source.path.is_none() && qap_catalog::entry(&source.name).is_some_and(|it| !store.has(it))
    };
    let absent: Vec<_> = sources.iter().filter(is_absent).collect();
    let Some(first) = absent.first() else { return Ok(()) };
    let names = absent.iter().map(|source| &*source.name).collect::<Vec<_>>().join(" ");
    let problem = format!(
        "instances are not on this computer; run `qap instances fetch {names}`, or \
         `qap instances import FOLDER` if you have a copy"
    );
    Err(Error::config(problem).at(first.line))
}
