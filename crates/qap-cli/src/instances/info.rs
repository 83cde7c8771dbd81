//! `qap instances info`.

use std::path::PathBuf;

use qap_catalog::{Entry, Store};
use qap_core::Matrix;
use serde_json::{Value, json};

use super::list::entry_to_json;
use crate::console::{self, Listing};
use crate::failure::Result;
use crate::problem::{BestKnown, Input, numbered};

const AFTER_HELP: &str = "\
Examples:
  qap instances info tai30a
  qap instances info plant.dat --format json";

/// Describe an instance: its matrices, and what the catalogue knows of it
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// A QAPLIB file, a name from `qap instances list`, or - for standard input
    instance: PathBuf,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Listing,
}

type Fields = Vec<(&'static str, String)>;

pub fn run(args: &Args) -> Result {
    let named = numbered::name_in(&args.instance).and_then(qap_catalog::entry);
    let (fields, json) = match named.filter(|entry| !Store::from_environment().has(entry)) {
        Some(entry) => describe_absent(entry),
        None => describe(&numbered::open(&args.instance)?),
    };
    console::print(&match args.format {
        Listing::Text => console::fields(&fields),
        Listing::Json => format!("{json}\n"),
    })
}

fn describe_absent(entry: &Entry) -> (Fields, Value) {
    let mut fields = vec![
        ("instance", format!("{} (n = {})", entry.name, entry.size)),
        ("file", format!("none; run `qap instances fetch {}`", entry.name)),
        ("sha256", entry.sha256.to_owned()),
    ];
    fields.extend(catalog_fields(entry));
    let mut json = entry_to_json(entry);
    json["available"] = false.into();
    (fields, json)
}

fn describe(Input { problem, file, .. }: &Input) -> (Fields, Value) {
    let (instance, size) = (problem.instance(), problem.instance().facilities());
    let file = file.as_ref().map(|path| path.display().to_string());
    // Only whole numbers have one.
    let checksum = problem.scaled().is_none().then(|| qap_catalog::checksum(instance));
    let [flows, distances] = [instance.flows(), instance.distances()].map(Summary::of);

    let mut fields = vec![("instance", format!("{} (n = {size})", problem.name()))];
    fields.extend(file.clone().map(|file| ("file", file)));
    fields.push(("flows", flows.to_text()));
    fields.push(("distances", distances.to_text()));
    fields.extend(checksum.clone().map(|checksum| ("sha256", checksum)));
    let unlisted = || vec![("catalogue", "no instance has these numbers".to_owned())];
    fields.extend(problem.catalog_entry().map_or_else(unlisted, catalog_fields));

    let unlisted =
        || json!({ "instance": problem.name(), "n": size, "best_known": null, "sha256": checksum });
    let mut json = problem.catalog_entry().map_or_else(unlisted, entry_to_json);
    json["available"] = true.into();
    json["file"] = file.into();
    json["flows"] = flows.to_json();
    json["distances"] = distances.to_json();
    (fields, json)
}

fn catalog_fields(entry: &Entry) -> Fields {
    let class = entry.class.map(|class| format!(", type {class}")).unwrap_or_default();
    let evidence = match entry.checked {
        "solution" => "a published solution has this cost",
        "reached" => "a search has found this cost again",
        _ => "the cost is quoted from the literature",
    };
    vec![
        ("catalogue", format!("{}, of the set {}{class}", entry.name, entry.set)),
        ("best known", BestKnown::of(entry).describe()),
        ("evidence", evidence.to_owned()),
        ("credit", entry.credit().to_owned()),
        ("source", entry.url.to_owned()),
    ]
}

/// The traits of a matrix that bear on a search.
struct Summary {
    is_symmetric: bool,
    has_diagonal: bool,
    /// The share of the entries that are not 0.
    density: f64,
}

impl Summary {
    fn of(matrix: &Matrix) -> Self {
        let filled = matrix.values().iter().filter(|&&value| value != 0).count();
        Self {
            is_symmetric: matrix.is_symmetric(),
            has_diagonal: (0..matrix.rows()).any(|i| matrix[(i, i)] != 0),
            density: filled as f64 / matrix.values().len() as f64,
        }
    }

    fn to_text(&self) -> String {
        let symmetry = if self.is_symmetric { "symmetric" } else { "asymmetric" };
        let diagonal = if self.has_diagonal { "with a" } else { "zero" };
        format!("{symmetry}, {diagonal} diagonal, {:.1}% non-zero", 100.0 * self.density)
    }

    fn to_json(&self) -> Value {
        json!({
            "symmetric": self.is_symmetric,
            "diagonal": self.has_diagonal,
            "density": self.density,
        })
    }
}
