//! `qap instances generate`.

use std::path::{Path, PathBuf, is_separator};

use qap_catalog::{Entry, Generator, Kind, Store};
use qap_core::{Instance, qaplib};

use crate::console::{self, counted};
use crate::failure::{Failure, Result};
use crate::{files, values};

const AFTER_HELP: &str = "\
Examples:
  qap instances generate tai30a -o tai30a.dat
  qap instances generate 'tai*a' -o instances/
  qap instances generate grid --size 200 --seed 7 --density 0.1 -o grid200.dat
  qap instances generate uniform --size 500 | qap solve - --time-limit 10s";

/// Make Taillard's 13 uniform instances, or a seeded instance of any size
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
pub struct Args {
    /// `uniform`, `grid` or `clustered`, or a name or pattern of tai…a instances
    #[arg(default_value = "tai*a")]
    what: String,
    /// The number of facilities
    #[arg(short = 'n', long, value_name = "N")]
    size: Option<usize>,
    /// The seed of the random numbers [default: 0]
    #[arg(long, value_name = "N", value_parser = values::count)]
    seed: Option<u64>,
    /// The share of pairs of facilities that have a flow [default: 1]
    #[arg(long, value_name = "SHARE")]
    density: Option<f64>,
    /// The file or folder to write [default: standard output; the cache for several instances]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, store: &Store) -> Result {
    let output = args.output.as_deref().filter(|path| !files::is_standard_stream(path));
    match args.what.as_str() {
        "uniform" => seeded(Kind::Uniform, args, output),
        "grid" => seeded(Kind::Grid, args, output),
        "clustered" => seeded(Kind::Clustered, args, output),
        _ => published(args, output, store),
    }
}

fn seeded(kind: Kind, args: &Args, output: Option<&Path>) -> Result {
    let (what, seed) = (&args.what, args.seed.unwrap_or(0));
    let size = args.size.ok_or_else(|| {
        Failure::usage(format!("a {what} instance needs a size; add for example --size 100"))
    })?;
    let generator = Generator::new(kind, size).seed(seed).density(args.density.unwrap_or(1.0));
    write(&generator.generate().map_err(Failure::usage)?, &format!("{what}{size}-{seed}"), output)
}

fn published(args: &Args, output: Option<&Path>, store: &Store) -> Result {
    let entries = qap_catalog::select(&args.what).unwrap_or_default().into_iter();
    let generate = |entry: &Entry| Some((entry.name, entry.generate()?));
    let instances: Vec<_> = entries.filter_map(generate).collect();
    if instances.is_empty() {
        return Err(Failure::usage(format!(
            "`{}` cannot be generated; choose uniform, grid, clustered or one of \
             `qap instances list 'tai*a'`, or use `qap instances fetch`",
            args.what
        )));
    }
    if args.size.is_some() || args.seed.is_some() || args.density.is_some() {
        let problem = "the tai…a instances are fixed; to use --size, --seed or --density, \
                       generate `uniform`, `grid` or `clustered`";
        return Err(Failure::usage(problem));
    }
    if let [(name, instance)] = &instances[..] {
        return write(instance, name, output);
    }
    let folder = output.map_or_else(|| store.cache(), Ok)?;
    files::create_folder(folder)?;
    instances.iter().try_for_each(|(name, instance)| write(instance, name, Some(folder)))?;
    let count = counted(instances.len() as u64, "instance");
    console::print(&format!("Generated {count} into {}\n", folder.display()))
}

/// In a folder, the file is `NAME.dat`.
fn write(instance: &Instance, name: &str, output: Option<&Path>) -> Result {
    let contents = qaplib::format_instance(instance)?;
    match output {
        None => console::print(&contents),
        Some(path) if path.is_dir() || path.to_string_lossy().ends_with(is_separator) => {
            files::create_folder(path)?;
            files::write(&path.join(format!("{name}.dat")), &contents)
        }
        Some(path) => files::write(path, &contents),
    }
}
