//! The command line, and the profiles.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread::available_parallelism;

use anyhow::Result;
use clap::ValueEnum;
use qap_experiment::{Config, Shard};

use super::papers::Paper;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cargo xtask reproduce-tables --profile quick
  cargo xtask reproduce-tables misevicius
  cargo xtask reproduce-tables rameshkumar --only 'nug*' --out trial

Each run is stored as it ends. After an interruption, the same command goes on.")]
pub struct Args {
    /// The papers to reproduce [default: all]
    #[arg(value_name = "PAPER")]
    pub(super) papers: Vec<Paper>,
    /// How much work to do
    #[arg(long, default_value = "default")]
    pub(super) profile: Profile,
    /// The folder for tables and stored runs [default: results/ in the checkout]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Only the instances that fit these patterns; needs --out, so that no full table is replaced
    #[arg(long, value_name = "PATTERN,...", value_delimiter = ',', requires = "out")]
    only: Vec<String>,
    /// How many runs go at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Make only this share of the runs, and write no tables
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,
    /// Download nothing, and skip the instances that are not at hand
    #[arg(long)]
    pub(super) offline: bool,
    /// Download URL/NAME.dat in place of the catalogue's addresses
    #[arg(long, value_name = "URL")]
    pub(super) mirror: Option<String>,
    /// List the work on the instances at hand and its longest time; download and write nothing
    #[arg(long)]
    pub(super) dry_run: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Profile {
    /// Under 5 minutes: n up to 50, two runs, and a cap of 0.2 s
    Quick,
    /// Every instance and run, with the configs' caps: at most 2 hours on two cores
    Default,
    /// Every instance and run, with no caps: for a cluster
    Paper,
}

impl Profile {
    pub fn apply(self, config: &mut Config) -> Result<()> {
        let cap = match self {
            Self::Default => return Ok(()),
            Self::Paper => None,
            Self::Quick => {
                let is_small =
                    |name: &str| qap_catalog::entry(name).is_some_and(|it| it.size <= 50);
                config.instances.retain(|source| is_small(&source.name));
                config.runs = config.runs.min(2);
                Some("0.2s".parse()?)
            }
        };
        config.algorithms.iter_mut().for_each(|it| it.stop.time_cap.clone_from(&cap));
        Ok(())
    }

    fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Default => "default",
            Self::Paper => "paper",
        }
    }
}

impl Args {
    pub(super) fn jobs(&self) -> usize {
        self.jobs.or(available_parallelism().ok()).map_or(1, NonZero::get)
    }

    pub(super) fn wanted_instances(&self) -> Result<Vec<&'static str>> {
        let everything = ["*".to_owned()];
        let mut names = vec![];
        for pattern in if self.only.is_empty() { &everything[..] } else { &self.only } {
            names.extend(qap_catalog::select(pattern)?.iter().map(|entry| entry.name));
        }
        Ok(names)
    }

    fn out(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| crate::root().join("results"))
    }

    pub(super) fn raw_folder(&self, paper: Paper) -> PathBuf {
        self.out().join("raw").join(self.profile.name()).join(paper.to_string())
    }

    /// The other profiles keep clear of the default one's tables, which are committed.
    pub(super) fn tables_folder(&self) -> PathBuf {
        match self.profile {
            Profile::Default => self.out(),
            other => self.out().join(other.name()),
        }
    }

    /// The command that repeats one paper's runs. Folders are this computer's own affair.
    pub(super) fn command(&self, paper: Paper) -> String {
        let (profile, jobs) = (self.profile.name(), self.jobs());
        let command =
            format!("cargo xtask reproduce-tables {paper} --profile {profile} --jobs {jobs}");
        match &self.only[..] {
            [] => command,
            patterns => format!("{command} --only '{}' --out DIR", patterns.join(",")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum of the caps of all runs, in seconds, if every run has one.
    fn longest_time(profile: Profile) -> Option<f64> {
        let mut seconds = 0.0;
        for paper in Paper::value_variants() {
            let mut config = paper.config().unwrap();
            profile.apply(&mut config).unwrap();
            for source in &config.instances {
                let n = qap_catalog::entry(&source.name).unwrap().size;
                for contender in &config.algorithms {
                    let cap = contender.stop.time_cap.as_ref()?.time(n).unwrap();
                    seconds += cap.as_secs_f64() * f64::from(config.runs);
                }
            }
        }
        Some(seconds)
    }

    #[test]
    fn the_profiles_keep_their_promises_even_if_every_run_meets_its_cap() {
        assert!(longest_time(Profile::Quick).unwrap() < 290.0, "5 minutes on one core");
        assert!(longest_time(Profile::Default).unwrap() < 2.0 * 7_200.0, "2 hours on two cores");
        assert_eq!(longest_time(Profile::Paper), None);
    }
}
