//! Writing a paper's folder, and the index of all of them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ValueEnum;
use qap_core::files::write_atomically;
use qap_experiment::{Config, Contender, Results, Run, Table, plot};

use super::papers::Paper;

const VERDICTS_HEADING: &str = "\n## Verdicts\n\n";

pub struct Page<'a> {
    pub paper: Paper,
    pub command: String,
    pub config: &'a Config,
    pub results: &'a Results,
    pub skipped: &'a [String],
    pub verdicts: &'a Table,
}

impl Page<'_> {
    /// Writes `README.md`, a CSV file for each table, and the plots. Returns the page's path.
    pub fn write(&self, parent: &Path, tables: &[(String, Table)]) -> Result<PathBuf> {
        let folder = parent.join(self.paper.to_string());
        fs::create_dir_all(&folder).with_context(|| folder.display().to_string())?;
        let mut page = format!("# {}\n\n{}\n", self.paper.title(), self.paper.citation());
        page += &format!("{VERDICTS_HEADING}{}", self.verdicts.to_markdown());
        page += &format!("\n## How this was made\n\n{}\n## Plots\n", self.method());
        write(&folder.join("verdicts.csv"), &self.verdicts.to_csv())?;

        let plots = [
            ("gaps", plot::gaps(self.results)),
            ("time-to-target", plot::time_to_target(self.results)),
        ];
        for (name, svg) in plots {
            if let Some(svg) = svg {
                write(&folder.join(format!("{name}.svg")), &svg)?;
                page += &format!("\n![{name}]({name}.svg)\n");
            }
        }
        page += "\n## Tables\n";
        for (name, table) in tables {
            write(&folder.join(format!("{name}.csv")), &table.to_csv())?;
            page += &format!("\n{}\n[{name}.csv]({name}.csv)\n", table.to_markdown());
        }
        let path = folder.join("README.md");
        write(&path, &page)?;
        write_index(parent)?;
        Ok(path)
    }

    fn method(&self) -> String {
        let runs = || self.results.runs();
        let distinct = |part: fn(&Run) -> &str| {
            Vec::from_iter(runs().map(part).collect::<BTreeSet<_>>()).join(", ")
        };
        let cap = |it: &Contender| Some(format!("{} `{}`", it.label, it.stop.time_cap.as_ref()?));
        let caps: Vec<String> = self.config.algorithms.iter().filter_map(cap).collect();
        let build = if cfg!(debug_assertions) { "a debug build" } else { "a release build" };
        let facts = [
            format!("Instances: {}.", self.results.instances().len()),
            format!("Runs of each algorithm on each: {}.", self.config.runs),
            format!(
                "Time caps: {}.",
                if caps.is_empty() { "none".into() } else { caps.join(", ") }
            ),
            format!(
                "Runs cut short by them: {} of {}.",
                runs().filter(|run| run.is_capped()).count(),
                runs().count()
            ),
            format!(
                "Time of all runs, each on one thread: {:.0} s.",
                runs().map(|run| run.seconds).sum::<f64>()
            ),
            format!("Processor: {} ({}).", distinct(|run| &run.cpu), distinct(|run| &run.kernel)),
            format!("Program: qap {}, {build}.", distinct(|run| &run.version)),
        ];
        let facts = facts.iter().chain(self.skipped).map(|fact| format!("- {fact}\n"));
        format!("```sh\n{}\n```\n\n{}", self.command, facts.collect::<String>())
    }
}

/// Gathers the verdicts from the pages that exist, so that each paper can be run by itself.
fn write_index(folder: &Path) -> Result<()> {
    let path = folder.join("README.md");
    let mut index = "# The papers' claims, and our verdicts\n".to_owned();
    if fs::read(&path).is_ok_and(|old| !old.starts_with(index.as_bytes())) {
        eprintln!("warning: {} is not an index of verdicts, and stays as it is", path.display());
        return Ok(());
    }
    index += "\nWritten by `cargo xtask reproduce-tables`, which docs/reproduction.md explains. Each \
              heading leads to\nthe tables, the plots, the command and the hardware.\n";
    for paper in Paper::value_variants() {
        let page =
            fs::read_to_string(folder.join(format!("{paper}/README.md"))).unwrap_or_default();
        if let Some((_, rest)) = page.split_once(VERDICTS_HEADING) {
            let verdicts = rest.split("\n## ").next().unwrap_or_default();
            index += &format!("\n## [{}]({paper}/README.md)\n\n{verdicts}", paper.title());
        }
    }
    write(&path, &index)
}

fn write(path: &Path, contents: &str) -> Result<()> {
    write_atomically(path, contents).with_context(|| format!("cannot write {}", path.display()))
}
