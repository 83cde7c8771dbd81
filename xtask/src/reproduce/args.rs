//! The command line, and the profiles.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread::available_parallelism;

use anyhow::Result;
use clap::ValueEnum;
use qap_experiment::{Config, Contender, Shard};

use super::papers::{Paper, Part};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cargo xtask reproduce-tables --profile quick
  cargo xtask reproduce-tables misevicius
  cargo xtask reproduce-tables rameshkumar --only 'nug*' --out trial

Each run is stored as it ends. After an interruption, the same command resumes.")]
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
    /// Under 5 minutes: n up to 50, two runs, and a cap of 0.1 s
    Quick,
    /// Every instance, with only the runs on IHGHA's slowest ones cut short: about 2 CPU hours
    Default,
    /// Every instance and run, with no caps: for a cluster
    Paper,
}

impl Profile {
    /// The paper's experiments under this profile.
    pub fn parts(self, paper: Paper) -> Result<Vec<Part>> {
        let mut parts = paper.parts(self == Self::Paper)?;
        if self == Self::Quick {
            parts.iter_mut().try_for_each(|part| hurry(&mut part.config))?;
        }
        Ok(parts)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Default => "default",
            Self::Paper => "paper",
        }
    }
}

fn hurry(config: &mut Config) -> Result<()> {
    config
        .instances
        .retain(|source| qap_catalog::entry(&source.name).is_some_and(|it| it.size <= 50));
    config.runs = config.runs.min(2);
    let cap = Some("0.1s".parse()?);
    for Contender { stop, overrides, .. } in &mut config.algorithms {
        let stops = overrides.iter_mut().map(|it| &mut it.stop).chain([stop]);
        stops.for_each(|stop| stop.time_cap.clone_from(&cap));
    }
    Ok(())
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

    pub(super) fn raw_folder(&self, paper: Paper, part: &Part) -> PathBuf {
        self.out().join("raw").join(self.profile.name()).join(paper.to_string()).join(part.name)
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

    /// The cap of every run, in seconds.
    fn caps(profile: Profile) -> Vec<Option<f64>> {
        let mut caps = vec![];
        for Part { config, .. } in
            Paper::value_variants().iter().flat_map(|&it| profile.parts(it).unwrap())
        {
            for source in &config.instances {
                for contender in &config.algorithms {
                    let cap = contender.on(&source.name).1.time_cap.as_ref();
                    let seconds = cap.map(|cap| cap.time(1).unwrap().as_secs_f64());
                    caps.extend(std::iter::repeat_n(seconds, config.runs as usize));
                }
            }
        }
        caps
    }

    #[test]
    fn the_profiles_keep_their_promises_even_if_every_run_meets_its_cap() {
        let quick: Option<f64> = caps(Profile::Quick).into_iter().sum();
        assert!(quick.unwrap() < 290.0, "5 minutes on one core");
        assert_eq!(caps(Profile::Default).iter().flatten().count(), 2 * 44);
        assert!(caps(Profile::Paper).iter().all(Option::is_none));
    }
}
