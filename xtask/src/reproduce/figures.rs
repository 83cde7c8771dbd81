//! Our own figures, looked up as the papers' tables need them.

use std::collections::HashMap;

use qap_experiment::{Cell, Results, Summary};

/// The results of an experiment of which no run is missing.
pub struct Figures<'a> {
    pub results: &'a Results,
    summaries: Vec<Summary>,
    /// By instance and algorithm, the numbers of the runs that a cap cut short.
    capped: HashMap<(&'a str, &'a str), Vec<u32>>,
}

impl<'a> Figures<'a> {
    pub fn new(results: &'a Results) -> Self {
        let mut capped: HashMap<_, Vec<u32>> = HashMap::new();
        for run in results.runs().filter(|run| run.is_capped()) {
            capped.entry((&*run.instance, &*run.algorithm)).or_default().push(run.run);
        }
        Self { results, summaries: results.summaries(), capped }
    }

    /// An algorithm's summary on each instance.
    pub fn of(&self, algorithm: &str) -> Vec<&Summary> {
        self.summaries.iter().filter(|it| it.algorithm == algorithm).collect()
    }

    /// An algorithm's summaries beside a paper's rows, for the instances that both have.
    pub fn beside<'r, Row>(
        &self,
        algorithm: &str,
        rows: impl IntoIterator<Item = &'r Row>,
        instance: impl Fn(&Row) -> &str,
    ) -> Vec<(&Summary, &'r Row)> {
        let summaries = self.of(algorithm);
        let pair = |row| Some((*summaries.iter().find(|it| it.instance == instance(row))?, row));
        rows.into_iter().filter_map(pair).collect()
    }

    /// Each algorithm's summary on an instance. There are none if it was not run.
    pub fn on(&self, instance: &str) -> Vec<&Summary> {
        self.summaries.iter().filter(|it| it.instance == instance).collect()
    }

    /// The numbers of the runs that a cap cut short, such as `2 to 4, 7`.
    pub fn cut_short(&self, summary: &Summary) -> Cell {
        let runs = self.capped.get(&(&*summary.instance, &*summary.algorithm));
        Cell::text(runs.map_or("none".to_owned(), |runs| ranges(runs)))
    }

    /// The titles of some columns, once for each algorithm.
    pub fn columns(&self, titles: &[&str]) -> Vec<String> {
        let algorithms = self.results.algorithms().into_iter();
        algorithms.flat_map(|name| titles.iter().map(move |it| format!("{name}: {it}"))).collect()
    }
}

/// A spreadsheet would take `2-4` for a date.
fn ranges(numbers: &[u32]) -> String {
    let show = |range: &[u32]| match range {
        [first, .., last] => format!("{first} to {last}"),
        _ => range[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(show).collect::<Vec<_>>().join(", ")
}

/// The mean, which is NaN for no values.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn mean_gap(summaries: &[&Summary]) -> f64 {
    mean(summaries.iter().filter_map(|it| it.mean_gap))
}

pub fn capped(summaries: &[&Summary]) -> usize {
    summaries.iter().map(|it| it.capped).sum()
}

#[cfg(test)]
mod tests {
    #[test]
    fn consecutive_runs_become_a_range() {
        assert_eq!(super::ranges(&[1, 3, 4, 5, 9, 10]), "1, 3 to 5, 9 to 10");
    }
}
