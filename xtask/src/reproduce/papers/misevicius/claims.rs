//! The paper's claims.

use qap_experiment::stats::one_way_anova;

use super::{AFFORDABLE, ITERATIONS, MAIN, Published, RUNS, VARIANTS, labels};
use crate::reproduce::claim::Claim;
use crate::reproduce::estimate::Estimate;
use crate::reproduce::figures::{Figures, Sample, count, mean, mean_gap};
use crate::reproduce::published::{IhghaRow, RivalRow};

/// An effect is real if chance would give it less often than this.
const SIGNIFICANCE: f64 = 0.05;

impl Published {
    pub fn claims(&self, figures: &Figures) -> Vec<Claim> {
        let mut claims = vec![];
        for label in labels(figures) {
            let mut own = self
                .at_full_time(label, &figures.select(|it| it.part == MAIN && it.label == label));
            own.push(self.gap(format!("{label}: mean gap on all instances"), &figures.of(label)));
            own.extend(self.comparisons().map(|rows| against_rival(figures, label, rows)));
            claims.extend(own.into_iter().map(|claim| claim.variant(label != "ihgha")));
        }
        claims.extend([
            sensitivity(
                "The perturbation variant matters on bl49 (figure A1)",
                figures,
                VARIANTS,
                false,
            ),
            sensitivity(
                "More iterations lower the gap on bl49 (figure A2)",
                figures,
                ITERATIONS,
                true,
            ),
        ]);
        claims
    }

    /// The claims on the instances that get all of their published time.
    fn at_full_time(&self, label: &str, samples: &[&Sample]) -> Vec<Claim> {
        let rows = Vec::from_iter(samples.iter().map(|it| self.row(&it.instance)));
        let instances =
            |what: &str, theirs: &dyn Fn(&IhghaRow) -> bool, ours: fn(&Sample) -> bool| {
                let published = (rows.iter().filter(|row| theirs(row)).count(), rows.len());
                let ours = Estimate::of(samples, |it| count(it, ours));
                Claim::share(
                    format!("{label}: of those instances, {what}"),
                    published,
                    ours,
                    rows.len(),
                )
            };
        vec![
            Claim::share(
                format!(
                    "{label}: runs that reach the best-known value within the paper's mean time, where that is up to {AFFORDABLE} s"
                ),
                (rows.iter().map(|row| self.hits(row)).sum(), RUNS * rows.len()),
                Estimate::of(samples, |all| all.iter().map(|it| it.hits() as f64).sum()),
                samples.iter().map(|it| it.trials.len()).sum(),
            ),
            instances("solved in every run", &|row| self.hits(row) == RUNS, |it| {
                it.hits() == it.trials.len()
            }),
            instances("solved at least once", &|row| self.hits(row) > 0, |it| it.hits() > 0),
            instances("with a mean gap under 0.1 %", &|row| row.mean_gap_percent < 0.1, |it| {
                it.mean_gap() < 0.1
            }),
            self.gap(format!("{label}: mean gap on those instances"), samples),
            speed(label, samples, &rows),
        ]
    }

    fn gap(&self, statement: String, samples: &[&Sample]) -> Claim {
        let published = mean(samples.iter().map(|it| self.row(&it.instance).mean_gap_percent));
        Claim::gap(statement, published, Estimate::of(samples, mean_gap))
    }
}

/// Compares geometric means of the time spent for each hit. No hit at all counts as half of one.
fn speed(label: &str, samples: &[&Sample], rows: &[&IhghaRow]) -> Claim {
    let milliseconds = |times: Vec<f64>| 1e3 * mean(times.into_iter().map(f64::ln)).exp();
    let per_hit =
        |it: &&Sample| it.mean_seconds() * it.trials.len() as f64 / (it.hits() as f64).max(0.5);
    let ours = Estimate::of(samples, |all| milliseconds(all.iter().map(per_hit).collect()));
    let theirs = milliseconds(rows.iter().map(|row| row.mean_seconds).collect());
    let statement = format!("{label}: time to a hit on those instances (ms, geometric mean)");
    let published = if rows.is_empty() { "n/a".to_owned() } else { format!("{theirs:.1}") };
    Claim::new(statement, published, ours.show(1)).judged(ours.value <= theirs, &[ours])
}

fn against_rival(figures: &Figures, label: &str, rows: &[RivalRow]) -> Claim {
    let pairs = rows
        .iter()
        .filter_map(|row| figures.find(label, &row.instance).zip(row.rival_mean_gap_percent));
    let (ours, theirs): (Vec<&Sample>, Vec<f64>) = pairs.unzip();
    let RivalRow { table, rival, .. } = &rows[0];
    let statement = format!("{label}: mean gap no worse than {rival}'s in table {table}");
    Claim::gap(statement, mean(theirs), Estimate::of(&ours, mean_gap))
}

/// The claim that the levels of a part differ in their mean gap, by a one-way analysis of variance.
/// If it `must_fall`, the last level must also be better than the first.
fn sensitivity(statement: &str, figures: &Figures, part: &str, must_fall: bool) -> Claim {
    let mut levels = figures.select(|it| it.part == part);
    let groups = Vec::from_iter(levels.iter().map(|it| Vec::from_iter(it.gaps())));
    let all = Estimate::of(&levels, mean_gap);
    if !must_fall {
        levels.sort_by(|a, b| b.mean_gap().total_cmp(&a.mean_gap()));
    }
    let (Some(first), Some(last)) = (levels.first(), levels.last()) else {
        return Claim::new(statement, "yes", "n/a");
    };
    let test = one_way_anova(part, &groups).and_then(|anova| anova.effects.first()?.test);
    let p = test.map_or(1.0, |test| test.p_value);
    let [first, last] = [first, last].map(|level| Estimate::of(&[level], mean_gap));
    let ours = format!("from {} to {}; p = {p:.1e}", first.percent(), last.percent());
    Claim::new(statement, "yes", ours).judged(p < SIGNIFICANCE && last.value < first.value, &[all])
}
