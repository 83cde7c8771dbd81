//! A paper's claim, and our verdict on it.

use std::fmt::Display;

use qap_experiment::{Cell, Table};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Holds,
    Fails,
    /// Longer runs might yet reach the paper's figure.
    CutShort,
    Untested,
}

pub struct Claim {
    statement: String,
    published: String,
    ours: String,
    /// The runs behind our figure that a cap cut short.
    capped: usize,
    verdict: Verdict,
}

impl Claim {
    /// A claim that is untested until it is judged.
    pub fn new(statement: impl Display, published: impl Display, ours: impl Display) -> Self {
        let (statement, published, ours) =
            (statement.to_string(), published.to_string(), ours.to_string());
        Self { statement, published, ours, capped: 0, verdict: Verdict::Untested }
    }

    /// Judges the claim. Runs that were cut short cannot refute it.
    pub fn judged(self, holds: bool, capped: usize) -> Self {
        let verdict = match (holds, capped) {
            (true, _) => Verdict::Holds,
            (false, 0) => Verdict::Fails,
            (false, _) => Verdict::CutShort,
        };
        Self { capped, verdict, ..self }
    }

    /// The claim that so many out of so many succeed. It holds if our share is no smaller.
    pub fn share(statement: impl Display, published: Share, ours: Share, capped: usize) -> Self {
        let show = |(count, total): Share| format!("{count} of {total}");
        let holds = ours.0 * published.1 >= published.0 * ours.1;
        let claim = Self::new(statement, show(published), show(ours));
        if ours.1 == 0 { claim } else { claim.judged(holds, capped) }
    }

    /// The claim that a gap is reached. It holds if ours is no larger, to three decimals.
    pub fn gap(statement: impl Display, published: f64, ours: f64, capped: usize) -> Self {
        let holds = (ours * 1e3).round() <= (published * 1e3).round();
        let claim = Self::new(statement, percent(published), percent(ours));
        if ours.is_nan() { claim } else { claim.judged(holds, capped) }
    }
}

/// A count, and the total that it is a part of.
pub type Share = (usize, usize);

pub fn share_of<T>(items: &[T], counts: impl Fn(&T) -> bool) -> Share {
    (items.iter().filter(|item| counts(item)).count(), items.len())
}

pub fn percent(gap: f64) -> String {
    if gap.is_nan() { "n/a".to_owned() } else { format!("{gap:.3} %") }
}

pub fn table(claims: &[Claim], is_subset: bool) -> Table {
    let mut table = Table::new("", ["claim", "paper", "ours", "runs cut short", "verdict"]);
    for claim in claims {
        let scope = if is_subset { " on this subset" } else { "" };
        let verdict = match claim.verdict {
            Verdict::Holds => format!("holds{scope}"),
            Verdict::Fails => format!("does not hold{scope}"),
            Verdict::CutShort => format!("not reached within the caps{scope}"),
            Verdict::Untested => "not tested".to_owned(),
        };
        let texts = [&claim.statement, &claim.published, &claim.ours].map(Cell::text);
        table.push(texts.into_iter().chain([Cell::integer(claim.capped), Cell::text(verdict)]));
    }
    if is_subset {
        table.note("Some of the paper's instances or runs were left out.");
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_follows_from_the_figures_and_the_caps() {
        for (claim, expected) in [
            (Claim::share("", (95, 101), (95, 101), 7), Verdict::Holds),
            (Claim::share("", (95, 101), (94, 101), 0), Verdict::Fails),
            (Claim::share("", (95, 101), (94, 101), 7), Verdict::CutShort),
            (Claim::share("", (95, 101), (10, 10), 0), Verdict::Holds),
            (Claim::share("", (95, 101), (9, 10), 0), Verdict::Fails),
            (Claim::share("", (8, 8), (0, 0), 0), Verdict::Untested),
            (Claim::gap("", 0.044, 0.0444, 0), Verdict::Holds),
            (Claim::gap("", 0.044, 0.0446, 0), Verdict::Fails),
            (Claim::gap("", 0.044, f64::NAN, 0), Verdict::Untested),
        ] {
            assert_eq!(claim.verdict, expected, "{} against {}", claim.ours, claim.published);
        }
    }
}
