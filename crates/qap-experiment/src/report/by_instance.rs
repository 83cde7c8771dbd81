//! The tables that set the algorithms side by side on each instance.

use crate::analysis::power;
use crate::stats::SIGNIFICANCE;
use crate::{Cell, Results, Summary, Table};

impl Results {
    /// The table that papers print: a row for each instance, and for each algorithm its best and mean gap, their
    /// spread, its hits and its time. The best of each but the spread is in bold.
    pub fn paper_table(&self) -> Table {
        let mut table = Table::new("Gaps, hits and times", ["instance"]);
        let has_failed = |algorithm: usize| {
            (0..self.instances().len()).any(|it| !self.failed((it, algorithm)).is_empty())
        };
        let widths =
            Vec::from_iter((0..self.algorithms().len()).map(|it| 5 + usize::from(has_failed(it))));
        for (label, &width) in self.algorithms().into_iter().zip(&widths) {
            table.add_group(label, &["best", "mean", "SD", "hits", "time", "failed"][..width]);
        }
        for (instance, row) in self.summary_grid().iter().enumerate() {
            let is_least = |own: &Summary, figure: fn(&Summary) -> f64| {
                row.iter().flatten().all(|it| figure(own) <= figure(it))
            };
            let mut cells = vec![Cell::text(&self.instances()[instance].name)];
            for (algorithm, summary) in row.iter().enumerate() {
                let figures = summary.as_ref().map_or_else(Default::default, |it| {
                    [
                        Cell::number(it.best_gap, 3)
                            .bold_if(is_least(it, |it| it.best_cost as f64)),
                        Cell::number(it.mean_gap, 3).bold_if(is_least(it, |it| it.mean_cost)),
                        Cell::number(it.gap_deviation, 3),
                        Cell::integer(it.hits).bold_if(
                            it.hits > 0
                                && is_least(it, |it| {
                                    -(it.hits as f64) / (it.runs + it.failed) as f64
                                }),
                        ),
                        Cell::significant(it.mean_seconds)
                            .bold_if(is_least(it, |it| it.mean_seconds)),
                    ]
                });
                let failed = Cell::integer(self.failed((instance, algorithm)).len());
                cells.extend(figures.into_iter().chain([failed]).take(widths[algorithm]));
            }
            table.push(cells);
        }
        table.note(format!(
            "The best and the mean gap and its standard deviation (SD) are in percent, and the mean time of a run is in \
             seconds. The best in a row is in bold, before rounding. {}",
            match self.manifest.pairs().all(|it| self.cell(it).len() + self.failed(it).len() == self.manifest.runs as usize) {
                true => format!("Hits are out of {} runs.", self.manifest.runs),
                false => "The numbers of runs differ; the results by instance give them.".to_owned(),
            }
        ));
        table
    }

    /// The rank-sum tests on each instance, if there are two algorithms to test.
    pub(super) fn rank_sum_table(&self) -> Option<Table> {
        let columns = [
            "instance",
            "first",
            "second",
            "U",
            "p",
            "p (Holm)",
            "differ at 5%",
            "effect size (A)",
        ];
        let mut table =
            Table::new("Mann and Whitney's rank-sum tests of the costs on each instance", columns)
                .keyed(&[0, 1, 2]);
        let mut most = 0;
        for (instance, info) in self.instances().iter().enumerate() {
            let contests = self.contests(instance);
            most = most.max(contests.len());
            for contest in contests {
                let [first, second] = contest.sides.map(|runs| Cell::text(&runs[0].algorithm));
                table.push([
                    Cell::text(&info.name),
                    first,
                    second,
                    Cell::number(contest.test.statistic, 1),
                    Cell::significant(contest.test.p_value),
                    Cell::significant(contest.holm_p_value),
                    Cell::text(if contest.holm_p_value < SIGNIFICANCE { "yes" } else { "no" }),
                    Cell::number(contest.effect, 2),
                ]);
            }
        }
        table.note(
            "The first has the lower mean cost. The tests are two-sided, and Holm's correction covers those on one instance. \
             The effect size is Vargha and Delaney's A: the chance that a run of the first is better than one of the second.",
        );
        let needed = power::runs_for_rank_sums(most);
        if (self.manifest.runs as usize) < needed {
            table.note(format!(
                "These tests cannot reach significance with fewer than {needed} runs."
            ));
        }
        (most > 0).then_some(table)
    }

    pub(super) fn failures_table(&self) -> Option<Table> {
        let mut table =
            Table::new("Failed runs", ["instance", "algorithm", "run", "seconds", "cause"])
                .keyed(&[0, 1, 2]);
        for it in self.failures() {
            table.push([
                Cell::text(&it.instance),
                Cell::text(&it.algorithm),
                Cell::integer(it.run),
                Cell::significant(it.seconds),
                Cell::text(&it.cause),
            ]);
        }
        self.failures().next().map(|_| table)
    }
}
