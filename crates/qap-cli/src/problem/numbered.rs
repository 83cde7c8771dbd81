//! A QAPLIB instance, whose facilities and locations have numbers for names.

use std::path::Path;

use qap::{Flows, Problem, Source};
use qap_catalog::Store;
use qap_core::inverse;

use super::{Claim, Input, Solution};
use crate::failure::{Failure, Result};
use crate::files;

/// Opens an INSTANCE argument. A file comes before a name.
pub fn open(argument: &Path) -> Result<Input> {
    let Some(name) = name_in(argument) else { return read(argument) };
    match Store::from_environment().locate(name) {
        Some(file) => read(&file),
        None if argument.is_dir() && qap_catalog::entry(name).is_none() => read(argument),
        None => Ok(Input::new(Problem::benchmark(name)?)),
    }
}

/// The name that an INSTANCE argument is, unless it is a file or `-`, or looks like a path.
pub fn name_in(argument: &Path) -> Option<&str> {
    let is_file = files::is_standard_stream(argument) || argument.exists() && !argument.is_dir();
    let is_word = |name: &&str| !name.contains(|c| c == '.' || std::path::is_separator(c));
    argument.to_str().filter(|name| !is_file && is_word(name))
}

fn read(path: &Path) -> Result<Input> {
    let bytes = files::read(path)?;
    let problem = Problem::parse(&bytes).map_err(|error| {
        let is_table = ["csv", "tsv", "xlsx"].iter().any(|it| files::has_extension(path, it));
        let is_flows = is_table
            || !files::has_extension(path, "dat")
                && Flows::read(&Source::bytes("", &*bytes)).is_ok();
        let hint = if is_flows {
            ". If it holds flows, give it as `--flows FILE`, with locations such as `--grid 4x5`"
        } else {
            ""
        };
        Failure::in_file(path, format!("{error}{hint}"))
    })?;
    tracing::debug!(
        ?path,
        catalog = problem.catalog_entry().map(|it| it.name),
        "read the instance"
    );
    if files::is_standard_stream(path) {
        return Ok(Input::new(problem.named("stdin")));
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    Ok(Input { file: Some(path.to_owned()), ..Input::new(problem.named(name)) })
}

/// Some published solutions are written as the inverse, which their stated cost gives away.
pub(super) fn read_start(problem: &Problem, path: &Path) -> Result<Vec<usize>> {
    let solution = Solution::read(path, problem)?;
    if solution.claim() == Some(Claim::Inverse) {
        tracing::info!("starting from the inverse, which has the cost that the file states");
        return Ok(inverse(&solution.permutation));
    }
    Ok(solution.permutation)
}
