//! `qap instances`.

mod fetch;
mod generate;
mod import;
mod info;
mod list;

use qap_catalog::{Entry, Store};

use crate::failure::Result;

const AFTER_HELP: &str = "\
Examples:
  qap instances list 'tai*'
  qap instances info tai30a
  qap instances fetch nug30 'sko*'
  qap instances import qaplib.zip
  qap instances generate grid --size 200 --seed 7 -o grid200.dat

A name is looked for in $QAP_INSTANCES, ./instances and the cache, which $QAP_CACHE moves.";

/// List, download, import or generate benchmark instances
#[derive(clap::Subcommand)]
#[command(after_help = AFTER_HELP)]
pub enum Command {
    List(list::Args),
    Info(info::Args),
    Fetch(fetch::Args),
    Import(import::Args),
    Generate(generate::Args),
}

pub fn run(command: &Command) -> Result {
    let store = Store::from_environment();
    match command {
        Command::List(args) => list::run(args, &store),
        Command::Info(args) => info::run(args),
        Command::Fetch(args) => fetch::run(args, &store),
        Command::Import(args) => import::run(args, &store),
        Command::Generate(args) => generate::run(args, &store),
    }
}

/// The entries that fit any of the patterns, each once. No pattern selects all.
fn select(patterns: &[String]) -> Result<Vec<&'static Entry>> {
    let mut selected = vec![];
    for pattern in patterns {
        selected.extend(qap_catalog::select(pattern)?);
    }
    let entries = qap_catalog::entries().iter();
    Ok(entries.filter(|entry| patterns.is_empty() || selected.contains(entry)).collect())
}
