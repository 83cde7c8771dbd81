//! Contenders that are not algorithms of this process: programs, and runs that were made elsewhere.

mod import;
mod process;
mod program;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use import::Import;
pub(crate) use program::{Placeholders, Program};
use qap_core::{Algorithm, Search};

use crate::Settings;

/// Where a contender's runs come from.
#[derive(Debug, Clone, Default)]
pub(crate) enum Origin {
    #[default]
    Registry,
    /// A [`Program`] that is started in this folder.
    Program(PathBuf),
    Import(Arc<Import>),
}

// These two are the settings that results store and compare, as they do an algorithm's. An experiment goes by the
// `Origin` and never gives them to a solver, so they have nothing to search.
qap_core::parameters! {
    /// A program that prints a solution.
    pub(crate) struct Command("command", "outside qap") {
        /// The program and its arguments, with placeholders.
        command: Vec<String> = vec![];
        /// The values of the placeholders that are the program's own parameters.
        values: Settings = Settings::new();
    }
}

qap_core::parameters! {
    /// Runs that were made elsewhere.
    pub(crate) struct Imported("imported", "outside qap") {
        /// The start of the SHA-256 of their file.
        checksum: String = String::new();
    }
}

impl Algorithm for Command {
    fn run(&self, _: &mut Search<'_>) {}
}

impl Algorithm for Imported {
    fn run(&self, _: &mut Search<'_>) {}
}

/// What a run came to, whoever made it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Answer {
    /// It is empty if an imported run has none.
    pub permutation: Vec<usize>,
    pub cost: i64,
    /// A cost that was claimed, and is not the permutation's.
    pub stated_cost: Option<f64>,
    pub seed: Option<u64>,
    pub seconds: f64,
    pub seconds_to_best: Option<f64>,
    pub iterations: u64,
    pub evaluations: u64,
}
