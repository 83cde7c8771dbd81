//! The tables of a report.

use super::count;
use crate::analysis::power;
use crate::stats::SIGNIFICANCE;
use crate::{Cell, Comparison, Results, Summary, Table, Tuning};

impl Results {
    /// A row for each of the [`summaries`](Self::summaries).
    pub fn summary_table(&self) -> Table {
        let summaries = self.summaries();
        let has_cap =
            self.manifest.pairs().any(|it| self.manifest.setup(it).stop.time_cap.is_some());
        let columns = [
            "instance",
            "n",
            "best known",
            "algorithm",
            "runs",
            "best cost",
            "mean cost",
            "best gap (%)",
            "mean gap (%)",
            "worst gap (%)",
            "hits",
            "expected time to target (s)",
            "mean time (s)",
        ];
        let has_failures = self.failures().next().is_some();
        let columns = columns.into_iter().chain(has_cap.then_some("cut short"));
        let columns = columns
            .chain(["SD of gap (%)", "95% CI from", "95% CI to"])
            .chain(has_failures.then_some("failed"));
        let mut table = Table::new("Results by instance", columns).keyed(&[0, 3]);
        for summary in &summaries {
            let cells = [
                Cell::text(&summary.instance),
                Cell::integer(summary.size),
                summary.best_known.map(Cell::integer).unwrap_or_default(),
                Cell::text(&summary.algorithm),
                Cell::integer(summary.runs),
                Cell::integer(summary.best_cost),
                Cell::number(summary.mean_cost, 1),
                Cell::number(summary.best_gap, 3),
                Cell::number(summary.mean_gap, 3),
                Cell::number(summary.worst_gap, 3),
                Cell::integer(summary.hits),
                Cell::significant(summary.expected_time_to_target),
                Cell::significant(summary.mean_seconds),
            ];
            let cells = cells.into_iter().chain(has_cap.then(|| Cell::integer(summary.capped)));
            let cells = cells
                .chain([Cell::number(summary.gap_deviation, 3)])
                .chain(interval(summary.mean_gap_interval));
            table.push(cells.chain([Cell::integer(summary.failed)]));
        }
        table.note(
            "A hit is a run that reached its target or, without one, the best-known cost. The \
             expected time to target is the time of all runs, each until its hit or its end, \
             divided by the hits. The confidence interval (CI) is Student's, for the mean gap.",
        );
        let mut note = |text: &str, applies: fn(&Summary) -> bool| {
            let mut names: Vec<&str> =
                summaries.iter().filter(|it| applies(it)).map(|it| &*it.instance).collect();
            names.dedup();
            if !names.is_empty() {
                table.note(format!("{text}: {}.", names.join(", ")));
            }
        };
        note("With no best-known cost, the least cost found here takes its place", |it| {
            it.best_known.is_none()
        });
        note("No gap from a cost of 0 is defined for other costs", |it| it.worst_gap.is_none());
        note("A run beat the best-known cost", |it| it.best_cost < it.reference);
        if !self.missing().is_empty() {
            table.note(format!("Runs are missing: each row should have {}.", self.manifest.runs));
        }
        table
    }

    pub(super) fn algorithms_table(&self) -> Table {
        let mut table =
            Table::new("Algorithms", ["label", "algorithm", "parameters", "stop rules"]);
        let list = |value: serde_json::Result<serde_json::Value>| {
            let value = value.unwrap_or_default();
            let set = value.as_object().into_iter().flatten().filter(|it| !it.1.is_null());
            let set = set.filter(|(key, value)| *key != "keep_own_rule" || **value == true);
            let set =
                set.map(|(key, value)| format!("{key} = {}", crate::config::show_level(value)));
            Cell::text(set.collect::<Vec<_>>().join(", "))
        };
        for entry in &self.manifest.algorithms {
            let mut rows = vec![(entry.label.clone(), &entry.usual)];
            for (instance, setup) in &entry.special {
                match rows.iter_mut().find(|row| row.1 == setup) {
                    Some(row) => row.0 += &format!(", {instance}"),
                    None => rows.push((format!("{} on {instance}", entry.label), setup)),
                }
            }
            for (label, setup) in rows {
                table.push([
                    Cell::text(label),
                    Cell::text(&entry.name),
                    list(serde_json::to_value(&setup.parameters)),
                    list(serde_json::to_value(&setup.stop)),
                ]);
            }
        }
        table
    }
}

fn interval(ends: Option<[f64; 2]>) -> [Cell; 2] {
    [0, 1].map(|at| Cell::number(ends.map(|it| it[at]), 3))
}

impl Comparison {
    /// The ranking, with Friedman's test under it.
    pub fn ranking_table(&self) -> Table {
        let has_cap = self.ranking.iter().any(|standing| standing.capped > 0);
        let columns = ["algorithm", "mean rank", "mean gap (%)", "hits", "runs", "mean time (s)"];
        let title = format!("Ranking by {}", self.data());
        let has_failures = self.ranking.iter().any(|standing| standing.failed > 0);
        let columns = columns
            .into_iter()
            .chain(has_cap.then_some("cut short"))
            .chain(["95% CI from", "95% CI to"]);
        let mut table = Table::new(title, columns.chain(has_failures.then_some("failed")));
        for standing in &self.ranking {
            let cells = [
                Cell::text(&standing.algorithm),
                Cell::number(standing.mean_rank, 2),
                Cell::number(standing.mean_gap, 3),
                Cell::integer(standing.hits),
                Cell::integer(standing.runs),
                Cell::significant(standing.mean_seconds),
            ];
            let cells = cells.into_iter().chain(has_cap.then(|| Cell::integer(standing.capped)));
            table.push(
                cells
                    .chain(interval(standing.mean_gap_interval))
                    .chain([Cell::integer(standing.failed)]),
            );
        }
        table.note(
            "The confidence interval (CI) is Student's, for the mean gap over the instances.",
        );
        if let Some(test) = self.friedman {
            let [statistic, p] = [test.statistic, test.p_value].map(Cell::significant);
            let [statistic, p] = [statistic, p].map(|cell| cell.render(str::to_owned));
            let verdict =
                if test.p_value < SIGNIFICANCE { "differ" } else { "are not shown to differ" };
            table.note(format!(
                "Friedman's test: chi-squared = {statistic}, df = {}, p = {p}. At the 5% level the \
                 algorithms {verdict}.",
                self.ranking.len() - 1
            ));
        }
        table
    }

    /// The tests of pairs.
    pub fn pairs_table(&self) -> Table {
        let columns = [
            "first",
            "second",
            "wins",
            "losses",
            "W",
            "p",
            "p (Holm)",
            "differ at 5%",
            "effect size (r)",
        ];
        let title = format!("Wilcoxon's signed-rank tests of {}", self.data());
        let mut table = Table::new(title, columns).keyed(&[0, 1]);
        for pair in &self.pairs {
            table.push([
                Cell::text(&pair.first),
                Cell::text(&pair.second),
                Cell::integer(pair.wins),
                Cell::integer(pair.losses),
                Cell::number(pair.test.statistic, 1),
                Cell::significant(pair.test.p_value),
                Cell::significant(pair.holm_p_value),
                Cell::text(if pair.holm_p_value < SIGNIFICANCE { "yes" } else { "no" }),
                Cell::number(pair.effect, 2),
            ]);
        }
        table.note(
            "The tests are two-sided. Holm's correction covers all rows of this table. The effect size is the rank-biserial \
             correlation, which is 1 if the first always wins.",
        );
        let noun = if self.instances.len() == 1 { "runs" } else { "instances" };
        power::of_pairs(self.ranking.len(), self.blocks, noun)
            .into_iter()
            .for_each(|it| table.note(format!("Note that {it}.")));
        self.noting_cap(table)
    }

    /// The tables of tests for which there are enough data, by the names of their files.
    pub(super) fn test_tables(&self) -> Vec<(&'static str, Table)> {
        let analyses = [
            ("anova", &self.anova, "One-way analysis of variance of"),
            ("anova-blocked", &self.blocked_anova, "Analysis of variance, with blocks, of"),
        ];
        let analyses = analyses.into_iter().filter_map(|(name, anova, title)| {
            Some((
                name,
                self.noting_cap(anova.as_ref()?.table(&format!("{title} {}", self.data()))),
            ))
        });
        analyses.chain((!self.pairs.is_empty()).then(|| ("wilcoxon", self.pairs_table()))).collect()
    }

    fn noting_cap(&self, mut table: Table) -> Table {
        let capped: usize = self.ranking.iter().map(|standing| standing.capped).sum();
        if capped > 0 {
            table.note(format!("The time cap cut short {}.", count(capped, "run")));
        }
        table
    }

    fn data(&self) -> String {
        match &self.instances[..] {
            [only] => format!("the costs of the runs on {only}"),
            all => format!("the mean gaps on {} instances", all.len()),
        }
    }
}

impl Tuning {
    /// The analysis of variance, if there are enough runs for one.
    pub fn anova_table(&self) -> Option<Table> {
        let title = format!(
            "Analysis of variance of the {} of {} on {}, with {}",
            self.response(),
            self.algorithm,
            match &self.instances[..] {
                [only] => only.clone(),
                all => count(all.len(), "instance"),
            },
            count(self.replicates, "replicate"),
        );
        let anova = self.anova.as_ref()?;
        let mut table = anova.table(&title);
        let mut effects = anova.effects.iter().filter(|effect| effect.name != "instance");
        if !effects.any(|effect| effect.test.is_some_and(|test| test.p_value < SIGNIFICANCE)) {
            table.note("No factor matters at the 5% level, so the best setting may be luck.");
        }
        Some(table)
    }

    pub(super) fn means_table(&self) -> Table {
        let response = format!("mean {}", self.response());
        let columns = self.factors.iter().map(|factor| &factor.key).chain([&response]);
        let mut table = Table::new("Combinations, best first", columns).keyed(&[]);
        let mut means: Vec<_> = self.means.iter().collect();
        means.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (levels, mean) in means {
            let levels =
                self.factors.iter().zip(levels).map(|(it, &at)| Cell::text(&it.levels[at]));
            table.push(levels.chain([Cell::number(*mean, 3)]));
        }
        table
    }
}
