//! Opening a QAPLIB instance from a file, from standard input, or by its name in the catalogue.

use std::path::{Path, PathBuf, is_separator};

use qap::{Flows, Problem, Source};
use qap_catalog::Store;
use qap_core::internal::files::instance_name;

use crate::failure::{Failure, Result};
use crate::files;

/// An instance and where it came from.
pub struct Opened {
    pub problem: Problem,
    /// The instance's file, unless it was generated or read from standard input.
    pub file: Option<PathBuf>,
}

/// Opens an INSTANCE argument. An existing file takes precedence over a benchmark of the same name.
pub fn open(argument: &Path) -> Result<Opened> {
    let Some(name) = benchmark_name(argument) else { return read_file(argument) };
    match Store::from_environment().locate(name) {
        Some(file) => read_file(&file),
        // Reading fails here, but "it is a folder" is a more helpful error than "unknown name".
        None if argument.is_dir() && qap_catalog::entry(name).is_none() => read_file(argument),
        None => Ok(Opened { problem: Problem::benchmark(name)?, file: None }),
    }
}

/// An INSTANCE argument as the name of a benchmark, or `None` if it is `-`, is an existing file, or
/// looks like a path.
pub fn benchmark_name(argument: &Path) -> Option<&str> {
    let is_file = files::is_standard_stream(argument) || (argument.exists() && !argument.is_dir());
    let name = argument.to_str()?;
    let looks_like_path = name.contains('.') || name.contains(is_separator);
    if is_file || looks_like_path { None } else { Some(name) }
}

fn read_file(path: &Path) -> Result<Opened> {
    let bytes = files::read(path)?;
    let problem = Problem::parse(&bytes).map_err(|error| {
        let hint = if may_hold_flows(path, &bytes) {
            ". If it holds flows, give it as `--flows FILE`, with locations such as `--grid 4x5`"
        } else {
            ""
        };
        Failure::in_file(path, format!("{error}{hint}"))
    })?;
    let catalog_name = problem.catalog_entry().map(|entry| entry.name);
    tracing::debug!(?path, catalog = catalog_name, "read the instance");
    if files::is_standard_stream(path) {
        return Ok(Opened { problem: problem.named("stdin"), file: None });
    }
    Ok(Opened { problem: problem.named(instance_name(path)), file: Some(path.to_owned()) })
}

/// Whether a file that is not a valid QAPLIB instance was probably meant for `--flows`.
fn may_hold_flows(path: &Path, bytes: &[u8]) -> bool {
    if ["csv", "tsv", "xlsx"].iter().any(|extension| files::has_extension(path, extension)) {
        return true;
    }
    !files::has_extension(path, "dat") && Flows::read(&Source::bytes("", bytes)).is_ok()
}
