//! The public items of `qap-catalog`.

use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::time::Duration;

use qap_catalog::{
    Entry, Error, Fetcher, Generator, Imported, Kind, Store, checksum, entries, entry, identify,
    select,
};
use qap_core::Instance;

fn pin_entry(value: &Entry) {
    implements!(Entry: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: &&'static str = &value.name;
    let _: &usize = &value.size;
    let _: &&'static str = &value.set;
    let _: &Option<&'static str> = &value.class;
    let _: &i64 = &value.best_known;
    let _: &bool = &value.proven_optimal;
    let _: &&'static str = &value.checked;
    let _: &&'static str = &value.sha256;
    let _: &&'static str = &value.url;
    let _: fn(&Entry) -> &'static str = Entry::credit;
    let _: fn(&Entry) -> bool = Entry::is_generated;
    let _: fn(&Entry) -> Option<Instance> = Entry::generate;
    let _: fn(&Entry, &Instance) -> bool = Entry::describes;
}

fn pin_error(value: &Error) {
    implements!(Error: Clone + Debug + Display + Eq + From<qap_core::Error> + PartialEq + Send);
    implements!(Error: Sync + std::error::Error);
    if let Error::Unknown { name, suggestion, .. } = value {
        let _: &String = name;
        let _: &Option<&'static str> = suggestion;
    }
    if let Error::Missing { name, .. } = value {
        let _: &&'static str = name;
    }
    if let Error::File { path, problem, .. } = value {
        let _: &PathBuf = path;
        let _: &String = problem;
    }
    let _: Error = Error::NoCache;
    if let Error::Network { url, problem, .. } = value {
        let _: &String = url;
        let _: &String = problem;
    }
    if let Error::Download { url, problem, .. } = value {
        let _: &String = url;
        let _: &String = problem;
    }
    let _: fn(qap_core::Error) -> Error = Error::Core;
}

fn pin_fetcher<'a>() {
    implements!(Fetcher<'_>: Clone + Debug + Send + Sync);
    let _: fn(&'a Store) -> Fetcher<'a> = Fetcher::new;
    let _: fn(Fetcher<'a>, &str) -> Fetcher<'a> = Fetcher::mirror;
    let _: fn(Fetcher<'a>, Duration) -> Fetcher<'a> = Fetcher::timeout;
    let _: fn(&Fetcher<'a>, &Entry) -> Result<PathBuf, Error> = Fetcher::fetch;
}

fn pin_generator() {
    implements!(Generator: Clone + Copy + Debug + PartialEq + Send + Sync);
    let _: fn(Kind, usize) -> Generator = Generator::new;
    let _: fn(Generator, u64) -> Generator = Generator::seed;
    let _: fn(Generator, f64) -> Generator = Generator::density;
    let _: fn(&Generator) -> Result<Instance, Error> = Generator::generate;
}

fn pin_kind() {
    implements!(Kind: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: Kind = Kind::Uniform;
    let _: Kind = Kind::Grid;
    let _: Kind = Kind::Clustered;
}

fn pin_imported(value: &Imported) {
    implements!(Imported: Clone + Debug + Default + Eq + PartialEq + Send + Sync);
    let _: &Vec<&'static Entry> = &value.entries;
    let _: &Vec<Error> = &value.skipped;
}

fn pin_store() {
    implements!(Store: Clone + Debug + Eq + PartialEq + Send + Sync);
    let _: fn() -> Store = Store::from_environment;
    let _: fn(&Store) -> Result<&Path, Error> = Store::cache;
    let _: fn(&Store, &str) -> Option<PathBuf> = Store::locate;
    let _: fn(&Store, &Entry) -> bool = Store::has;
    let _: fn(&Store, &Entry) -> bool = Store::has_cached;
    let _: fn(&Store, &str) -> Result<Instance, Error> = Store::load;
}

fn pin_store_import(this: &Store, source: impl AsRef<Path>) -> Result<Imported, Error> {
    Store::import(this, source)
}

fn pin_store_new(cache: impl Into<PathBuf>) -> Store {
    Store::new(cache)
}

fn pin_store_folder(this: Store, folder: impl Into<PathBuf>) -> Store {
    Store::folder(this, folder)
}

fn pin_functions_and_constants() {
    let _: fn(&Instance) -> String = checksum;
    let _: fn() -> &'static [Entry] = entries;
    let _: fn(&str) -> Option<&'static Entry> = entry;
    let _: fn(&Instance) -> Option<&'static Entry> = identify;
    let _: fn(&str) -> Result<Vec<&'static Entry>, Error> = select;
}
