//! Stop rules as a config states them, before the instance is known.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Budget;
use super::node::Node;
use crate::{Error, RunLimits};

pub(super) const KEYS: [&str; 8] = [
    "time_limit",
    "max_iterations",
    "max_evaluations",
    "max_idle_time",
    "max_idle_iterations",
    "target",
    "time_cap",
    "keep_own_rule",
];

/// When an algorithm's runs end. With no rule, the algorithm ends by its own.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Stop {
    /// The time of a run.
    pub time_limit: Option<Budget>,
    /// The iterations of a run.
    pub max_iterations: Option<Budget>,
    /// The evaluations of a run.
    pub max_evaluations: Option<Budget>,
    /// The time that a run may go without a better solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_idle_time: Option<Budget>,
    /// The iterations that a run may go without a better solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_idle_iterations: Option<Budget>,
    /// A cost that is good enough.
    pub target: Option<Target>,
    /// A time that only cuts a run short: it never replaces another rule, and reports count the
    /// runs that it ended.
    pub time_cap: Option<Budget>,
    /// Whether the algorithm's own rule holds, so that the other rules only cut a run short.
    pub keep_own_rule: bool,
}

impl Stop {
    pub(crate) fn resolve(&self, n: usize, best_known: Option<i64>) -> Result<RunLimits, Error> {
        let count = |budget: &Option<Budget>| budget.as_ref().map(|it| it.count(n)).transpose();
        let seconds = |budget: &Option<Budget>| {
            budget.as_ref().map(|it| it.time(n).map(|time| time.as_secs_f64())).transpose()
        };
        Ok(RunLimits {
            time_limit: seconds(&self.time_limit)?,
            max_iterations: count(&self.max_iterations)?,
            max_evaluations: count(&self.max_evaluations)?,
            max_idle_time: seconds(&self.max_idle_time)?,
            max_idle_iterations: count(&self.max_idle_iterations)?,
            target: self.target.and_then(|target| target.cost(best_known)),
            time_cap: seconds(&self.time_cap)?,
            keep_own_rule: self.keep_own_rule,
        })
    }

    /// These rules, with those of a `stop` table laid over them.
    pub(super) fn overridden(&self, table: Option<&Node>) -> Result<Self, Error> {
        let mut stop = self.clone();
        for rule in table.map(|table| table.table(&KEYS)).transpose()?.unwrap_or_default() {
            stop.set(rule)?;
        }
        Ok(stop)
    }

    /// Sets the rule under one of the [`KEYS`]. The word `none` lifts it.
    pub(super) fn set(&mut self, rule: &Node) -> Result<(), Error> {
        fn parsed<T: FromStr<Err = Error>>(rule: &Node) -> Result<Option<T>, Error> {
            let text = rule.text_or_number()?;
            let parsed = (text != "none").then(|| text.parse()).transpose();
            parsed.map_err(|error: Error| error.at(Some(rule.line)))
        }
        let budget = || {
            let mut budget: Option<Budget> = parsed(rule)?;
            budget.iter_mut().for_each(|budget| budget.line = Some(rule.line));
            Ok::<_, Error>(budget)
        };
        match &*rule.key {
            "time_limit" => self.time_limit = budget()?,
            "max_iterations" => self.max_iterations = budget()?,
            "max_evaluations" => self.max_evaluations = budget()?,
            "max_idle_time" => self.max_idle_time = budget()?,
            "max_idle_iterations" => self.max_idle_iterations = budget()?,
            "time_cap" => self.time_cap = budget()?,
            "target" => self.target = parsed(rule)?,
            _ => self.keep_own_rule = rule.boolean()?,
        }
        Ok(())
    }
}

/// A cost at which a run may stop.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Target {
    /// This cost.
    Cost(i64),
    /// The instance's best-known cost, written `best-known`. An instance without one has no target.
    BestKnown,
    /// So many percent above the best-known cost, written `best-known + 1%`.
    WithinPercent(f64),
}

impl Target {
    fn cost(self, best_known: Option<i64>) -> Option<i64> {
        match self {
            Self::Cost(cost) => Some(cost),
            Self::BestKnown => best_known,
            Self::WithinPercent(percent) => best_known.map(|cost| {
                cost.saturating_add(((cost as f64).abs() * percent / 100.0 + 1e-9) as i64)
            }),
        }
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let compact: String = text.split_whitespace().collect();
        let target = match compact.strip_prefix("best-known") {
            None => compact.parse().ok().map(Self::Cost),
            Some("") => Some(Self::BestKnown),
            Some(margin) => (margin.strip_prefix('+'))
                .and_then(|margin| margin.strip_suffix('%')?.parse().ok())
                .filter(|percent| (0.0..=1e6).contains(percent))
                .map(Self::WithinPercent),
        };
        target.ok_or_else(|| {
            Error::config(format!(
                "`{text}` is no target; write a whole cost, \"best-known\" or \"best-known + 1%\""
            ))
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cost(cost) => write!(formatter, "{cost}"),
            Self::BestKnown => write!(formatter, "best-known"),
            Self::WithinPercent(percent) => write!(formatter, "best-known + {percent}%"),
        }
    }
}

impl TryFrom<String> for Target {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Target> for String {
    fn from(target: Target) -> Self {
        target.to_string()
    }
}
