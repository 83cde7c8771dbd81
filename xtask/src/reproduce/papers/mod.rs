//! The four papers. Each module turns our results into that paper's claims and tables.

mod bashiri;
mod misevicius;
mod pradeepmon;
mod rameshkumar;
#[cfg(test)]
mod tests;

use std::fmt;

use anyhow::Result;
use clap::ValueEnum;
use qap_experiment::{Config, Registry, Results, Table};

use super::claim::{self, Claim};
use super::figures::Figures;

/// The part that every paper has.
pub const MAIN: &str = "main";
/// The title of the column that lists which runs a cap cut short.
const CUT_SHORT: &str = "runs cut short (their numbers)";

#[derive(Clone, Copy, ValueEnum)]
pub enum Paper {
    /// Bashiri and Karimi 2012: five heuristics and three metaheuristics
    #[value(alias = "bashiri-karimi")]
    Bashiri,
    /// Rameshkumar: PSO and ACO-PSO
    #[value(alias = "pso")]
    Rameshkumar,
    /// Pradeepmon et al. 2020: PBIL and PBIL-VNS
    #[value(alias = "pbil-vns")]
    Pradeepmon,
    /// Misevičius et al. 2024: IHGHA
    #[value(alias = "ihgha", alias = "misevičius")]
    Misevicius,
}

/// One of a paper's experiments.
pub struct Part {
    /// The name of its folder of runs.
    pub name: &'static str,
    pub config: Config,
}

/// What goes on a paper's page under its verdicts, each with the name of its file.
#[derive(Default)]
pub struct Exhibits {
    pub tables: Vec<(String, Table)>,
    pub plots: Vec<(String, Option<String>)>,
}

impl Paper {
    /// The experiments. Unless `is_in_full`, runs that would take the paper's days are cut short.
    pub fn parts(self, is_in_full: bool) -> Result<Vec<Part>> {
        match self {
            Self::Misevicius => misevicius::parts(is_in_full),
            _ => Ok(vec![Part { name: MAIN, config: config(&self.to_string())? }]),
        }
    }

    /// The claims with their verdicts, the headline first.
    pub fn claims(self, figures: &Figures) -> Result<Vec<Claim>> {
        Ok(match self {
            Self::Bashiri => claim::judge(figures, bashiri::claims),
            Self::Rameshkumar => {
                let rows = rameshkumar::read()?;
                claim::judge(figures, |it| rameshkumar::claims(it, &rows))
            }
            Self::Pradeepmon => {
                let rows = pradeepmon::read()?;
                claim::judge(figures, |it| pradeepmon::claims(it, &rows))
            }
            Self::Misevicius => {
                let paper = misevicius::Published::read()?;
                claim::judge(figures, |it| paper.claims(it))
            }
        })
    }

    pub fn exhibits(self, figures: &Figures, results: &[(&Part, Results)]) -> Result<Exhibits> {
        Ok(match self {
            Self::Bashiri => bashiri::exhibits(figures, &results[0].1),
            Self::Rameshkumar => rameshkumar::exhibits(figures, &rameshkumar::read()?),
            Self::Pradeepmon => pradeepmon::exhibits(figures, &pradeepmon::read()?),
            Self::Misevicius => {
                misevicius::exhibits(figures, results, &misevicius::Published::read()?)
            }
        })
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Bashiri => "Bashiri and Karimi: heuristics and metaheuristics",
            Self::Rameshkumar => "Rameshkumar: PSO and ACO-PSO",
            Self::Pradeepmon => "Pradeepmon et al.: PBIL and PBIL-VNS",
            Self::Misevicius => "Misevičius et al.: IHGHA",
        }
    }

    pub fn citation(self) -> &'static str {
        match self {
            Self::Bashiri => bashiri::CITATION,
            Self::Rameshkumar => rameshkumar::CITATION,
            Self::Pradeepmon => pradeepmon::CITATION,
            Self::Misevicius => misevicius::CITATION,
        }
    }
}

impl fmt::Display for Paper {
    /// Writes the name that the command line, the config and the folders use.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

fn config(name: &str) -> Result<Config> {
    let path = crate::root().join(format!("configs/papers/{name}.toml"));
    Ok(Config::read(path, &Registry::default())?)
}

impl Exhibits {
    fn of_tables(tables: impl IntoIterator<Item = (&'static str, Table)>) -> Self {
        let tables = tables.into_iter().map(|(name, table)| (name.to_owned(), table)).collect();
        Self { tables, plots: vec![] }
    }
}

/// A table with some columns of its own, and then the same few for each label.
fn table_with(title: impl fmt::Display, first: &[&str], labels: &[&str], each: &[&str]) -> Table {
    let ours = labels.iter().flat_map(|label| each.iter().map(move |it| format!("{label}: {it}")));
    Table::new(title, first.iter().map(|&title| title.to_owned()).chain(ours))
}
