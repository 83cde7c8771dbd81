//! Comparing a cost with the catalogue's.

use qap::Problem;
use qap_catalog::Entry;
use qap_core::qaplib::Number;

/// The least cost of an instance in the literature.
#[derive(Debug, Clone, Copy)]
pub struct BestKnown {
    /// The instance's name in the catalogue.
    pub name: &'static str,
    pub cost: i64,
    pub is_optimal: bool,
}

impl BestKnown {
    pub fn of(entry: &Entry) -> Self {
        Self { name: entry.name, cost: entry.best_known, is_optimal: entry.proven_optimal }
    }

    pub fn of_problem(problem: &Problem) -> Option<Self> {
        problem.catalog_entry().map(Self::of)
    }

    /// How far a cost is above this one. Only 0 has a gap to 0.
    pub fn gap_percent(&self, cost: Number) -> Option<f64> {
        qap_catalog::gap(cost.to_f64(), self.cost)
    }

    pub fn describe(&self) -> String {
        format!("{}{}", self.cost, if self.is_optimal { ", proven optimal" } else { "" })
    }

    pub fn describe_with_gap(&self, cost: Number) -> String {
        let gap = self.describe_gap(cost).map(|gap| format!(" ({gap})"));
        self.describe() + &gap.unwrap_or_default()
    }

    pub fn describe_gap(&self, cost: Number) -> Option<String> {
        self.gap_percent(cost).map(qap::progress::describe_gap)
    }

    /// The announcement of a cost that is better than this one.
    pub fn record(&self, cost: Number) -> Option<String> {
        let Self { name, cost: known, .. } = self;
        (cost.to_f64() < *known as f64).then(|| {
            format!("New record: {cost} is better than the best-known cost of {name}, {known}.")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn known(cost: i64) -> BestKnown {
        BestKnown { name: "tai30a", cost, is_optimal: false }
    }

    #[test]
    fn a_gap_is_shown_however_small() {
        let gap = |best, cost| known(best).describe_gap(Number::Integer(cost));
        assert_eq!(gap(200, 203).unwrap(), "gap 1.500%");
        assert_eq!(gap(100_000_000, 100_000_002).unwrap(), "gap 2.0e-6%");
        assert_eq!((gap(0, 0).unwrap().as_str(), gap(0, 5)), ("gap 0%", None));
    }

    #[test]
    fn only_a_better_cost_is_a_record() {
        let records = [99, 100, 101].map(|cost| known(100).record(Number::Integer(cost)).is_some());
        assert_eq!(records, [true, false, false]);
    }
}
