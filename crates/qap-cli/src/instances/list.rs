//! `qap instances list`.

use qap_catalog::{Entry, Store};
use serde_json::{Value, json};

use crate::console::{self, Listing};
use crate::failure::Result;

const AFTER_HELP: &str = "\
Examples:
  qap instances list
  qap instances list 'tai*b' drezner --format json";

/// List the catalogue, and which of its instances are at hand
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// Names, patterns with * and ?, or sets [default: all]
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Listing,
}

pub fn run(args: &Args, store: &Store) -> Result {
    let entries = super::select(&args.patterns)?.into_iter();
    console::print(&match args.format {
        Listing::Text => {
            let heading = line(["name", "n", "set", "type", "best known", "optimal", "at hand"]);
            heading + &entries.map(|entry| row(entry, store)).collect::<String>()
        }
        Listing::Json => {
            let to_json = |entry: &Entry| {
                let mut json = entry_to_json(entry);
                json["available"] = store.has(entry).into();
                json
            };
            format!("{}\n", entries.map(to_json).collect::<Value>())
        }
    })
}

fn row(entry: &Entry, store: &Store) -> String {
    let at_hand = match store.locate(entry.name) {
        Some(_) => "file",
        None if entry.is_generated() => "generated",
        None => "no",
    };
    let (size, best_known) = (entry.size.to_string(), entry.best_known.to_string());
    let optimal = if entry.proven_optimal { "proven" } else { "-" };
    line([entry.name, &size, entry.set, entry.class.unwrap_or("-"), &best_known, optimal, at_hand])
}

fn line([name, size, set, class, best_known, optimal, at_hand]: [&str; 7]) -> String {
    format!("{name:10} {size:>4}  {set:10}  {class:4}  {best_known:>10}  {optimal:7}  {at_hand}\n")
}

pub fn entry_to_json(entry: &Entry) -> Value {
    json!({
        "instance": entry.name,
        "n": entry.size,
        "set": entry.set,
        "type": entry.class,
        "best_known": entry.best_known,
        "proven_optimal": entry.proven_optimal,
        "checked": entry.checked,
        "sha256": entry.sha256,
        "url": entry.url,
        "credit": entry.credit(),
    })
}
