//! A run that gave no answer, as it is stored.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Run, RunLimits, Unreadable, decode};
use crate::Settings;

/// A run of a program that crashed, hung or gave an invalid answer. In JSON it is one line of a journal.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    pub(crate) format: u32,
    /// The instance's name.
    pub instance: String,
    /// The algorithm's label.
    pub algorithm: String,
    /// The run's number, counted from 1.
    pub run: u32,
    /// Its seed.
    pub seed: u64,
    /// The time until it ended, or was ended.
    pub seconds: f64,
    /// What went wrong. In JSON it is `failure`.
    #[serde(rename = "failure")]
    pub cause: String,
    pub(crate) checksum: String,
    pub(crate) parameters: Settings,
    pub(crate) limits: RunLimits,
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} on {}, run {}: {}",
            self.algorithm, self.instance, self.run, self.cause
        )
    }
}

/// A line of a journal.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Record {
    Run(Box<Run>),
    Failure(Box<Failure>),
}

impl Record {
    pub(super) fn decode(line: &[u8]) -> Result<Self, Unreadable> {
        let is_sane = |it: &Failure| it.run > 0 && (0.0..=1e10).contains(&it.seconds);
        decode(line).map(Self::Run).or_else(|error| {
            decode(line).ok().filter(is_sane).map(|it| Self::Failure(it.into())).ok_or(error)
        })
    }
}
