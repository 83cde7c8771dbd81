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
use qap_experiment::{Config, Registry, Table};

use super::claim::Claim;
use super::figures::Figures;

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

pub struct Findings {
    pub claims: Vec<Claim>,
    /// Each with the name of its file.
    pub tables: Vec<(String, Table)>,
}

impl Paper {
    pub fn config(self) -> Result<Config> {
        let path = crate::root().join(format!("configs/papers/{self}.toml"));
        Ok(Config::read(path, &Registry::default())?)
    }

    pub fn findings(self, figures: &Figures) -> Result<Findings> {
        match self {
            Self::Bashiri => Ok(bashiri::findings(figures)),
            Self::Rameshkumar => rameshkumar::findings(figures),
            Self::Pradeepmon => pradeepmon::findings(figures),
            Self::Misevicius => misevicius::findings(figures),
        }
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

/// A table with some columns of its own, and then ours.
fn table_with(title: impl fmt::Display, first: &[&str], ours: Vec<String>) -> Table {
    Table::new(title, first.iter().map(|&title| title.to_owned()).chain(ours))
}
