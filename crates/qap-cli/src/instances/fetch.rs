//! `qap instances fetch`, the only command that uses the network.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use qap_catalog::{Entry, Error, Fetcher, Store};

use crate::console::{self, counted};
use crate::failure::{Failure, Result};

const AFTER_HELP: &str = "\
Examples:
  qap instances fetch nug30 'sko*'
  qap instances fetch --all
  qap instances fetch drezner --mirror https://example.org/qap

A download is kept only if its checksum is right. HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY
are followed.";

/// Download instances into the cache
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// Names, patterns with * and ?, or sets
    #[arg(value_name = "PATTERN", required_unless_present = "all")]
    patterns: Vec<String>,
    /// Download the whole catalogue
    #[arg(long, conflicts_with = "patterns")]
    all: bool,
    /// Download URL/NAME.dat in place of the catalogue's address
    #[arg(long, value_name = "URL", env = "QAP_MIRROR", hide_env_values = true)]
    mirror: Option<String>,
    /// Give up on a server that is silent for this long
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = qap::duration::parse)]
    timeout: Duration,
}

/// This is no value parser, because clap's error would repeat the address and any password in it.
fn check_mirror(url: &str) -> Result {
    if url.starts_with("http://") || url.starts_with("https://") {
        return Ok(());
    }
    Err(Failure::usage(
        "the mirror is no web address; start it with https:// or http://, or for a folder, use \
         `qap instances import`",
    ))
}

pub fn run(args: &Args, store: &Store) -> Result {
    let cache = store.cache()?.display();
    let (present, wanted): (Vec<_>, Vec<_>) =
        super::select(&args.patterns)?.into_iter().partition(|entry| store.has_cached(entry));
    let mut fetcher = Fetcher::new(store).timeout(args.timeout);
    if let Some(url) = &args.mirror {
        check_mirror(url)?;
        fetcher = fetcher.mirror(url);
    }
    fetch_all(&fetcher, &wanted)?;
    let fetched = counted(wanted.len() as u64, "instance");
    console::print(&match present.len() {
        0 => format!("Fetched {fetched} into {cache}\n"),
        present => format!("Fetched {fetched} into {cache}, which already had {present}\n"),
    })
}

/// A bad file does not stop the others. A server that cannot be reached does.
fn fetch_all(fetcher: &Fetcher<'_>, entries: &[&'static Entry]) -> Result {
    let bar = progress_bar(entries.len());
    let mut failed = vec![];
    for entry in entries {
        bar.set_message(entry.name);
        match fetcher.fetch(entry) {
            Ok(path) => tracing::debug!(path = %path.display(), "fetched"),
            Err(error @ Error::Download { .. }) if entries.len() > 1 => {
                bar.suspend(|| console::warn(error));
                failed.push(entry.name);
            }
            Err(error) => return Err(error.into()),
        }
        bar.inc(1);
    }
    if failed.is_empty() {
        return Ok(());
    }
    Err(Failure::Input(format!(
        "{} of {} downloads failed ({}); try them with another --mirror",
        failed.len(),
        entries.len(),
        failed.join(", ")
    )))
}

fn progress_bar(length: usize) -> ProgressBar {
    if !console::shows_progress() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{spinner} {bar:30} {pos}/{len}  {elapsed}  {msg}");
    let bar = ProgressBar::new(length as u64)
        .with_style(style.expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(100));
    bar
}
