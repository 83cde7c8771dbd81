//! Analysis of variance.

use std::collections::BTreeMap;

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use super::{Test, mean};
use crate::{Cell, Table};

/// Interactions of more factors than these count as noise.
const MAX_ORDER: usize = 3;

/// An analysis of variance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Anova {
    /// The factors and their interactions.
    pub effects: Vec<Effect>,
    /// What they leave unexplained.
    pub residual: Effect,
}

/// A source of variance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Effect {
    /// A factor's name, or several joined by ` x `.
    pub name: String,
    /// Its degrees of freedom.
    pub degrees_of_freedom: usize,
    /// Its sum of squares.
    pub sum_of_squares: f64,
    /// The F test; `None` for the residual, and where neither it nor the effect varies.
    pub test: Option<Test>,
}

impl Effect {
    fn mean_square(&self) -> f64 {
        self.sum_of_squares / self.degrees_of_freedom as f64
    }
}

impl Anova {
    /// The usual table.
    pub fn table(&self, title: &str) -> Table {
        let mut table =
            Table::new(title, ["source", "df", "sum of squares", "mean square", "F", "p"]);
        for effect in self.effects.iter().chain([&self.residual]) {
            let test = [|it: Test| it.statistic, |it: Test| it.p_value].map(|part| {
                let is_residual = std::ptr::eq(effect, &self.residual);
                if is_residual { Cell::text("") } else { Cell::significant(effect.test.map(part)) }
            });
            let cells = [
                Cell::text(&effect.name),
                Cell::integer(effect.degrees_of_freedom),
                Cell::significant(effect.sum_of_squares),
                Cell::significant(effect.mean_square()),
            ];
            table.push(cells.into_iter().chain(test));
        }
        table
    }
}

/// Tests whether groups, which may differ in size, have the same mean. `factor` names the effect.
pub fn one_way_anova(factor: &str, groups: &[impl AsRef<[f64]>]) -> Option<Anova> {
    let observations = groups.iter().enumerate().flat_map(|(level, group)| {
        group.as_ref().iter().map(move |&value| Observation { levels: vec![level], value })
    });
    factorial(&[factor], 1, &observations.collect::<Vec<_>>())
}

/// A response, and the level of each factor at which it was measured.
pub(crate) struct Observation {
    pub levels: Vec<usize>,
    pub value: f64,
}

/// Analyses a design in which every combination of levels is equally frequent. The first `crossed`
/// factors interact; the others are blocks.
pub(crate) fn factorial(factors: &[&str], crossed: usize, data: &[Observation]) -> Option<Anova> {
    // Measuring from one of the values makes the sums of constant data exactly 0.
    let origin = data.first()?.value;
    let grand_mean = mean(data.iter().map(|it| it.value - origin));
    let deviation = |observation: &Observation| observation.value - origin - grand_mean;
    let total: f64 = data.iter().map(|it| deviation(it).powi(2)).sum();
    let without_noise = |squares: f64| if squares > total * 1e-12 { squares } else { 0.0 };

    let mut effects: Vec<(Vec<usize>, Effect)> = Vec::new();
    for term in terms(factors.len(), crossed) {
        let mut cells: BTreeMap<Vec<usize>, (f64, f64)> = BTreeMap::new();
        for observation in data {
            let cell = cells.entry(term.iter().map(|&it| observation.levels[it]).collect());
            let (sum, count) = cell.or_default();
            (*sum, *count) = (*sum + deviation(observation), *count + 1.0);
        }
        // Without replicates the highest interaction is the only measure of noise.
        if cells.len() == data.len() && term.len() > 1 {
            continue;
        }
        let mut squares: f64 = cells.values().map(|(sum, count)| sum * sum / count).sum();
        let mut freedom = cells.len() - 1;
        for (_, part) in effects.iter().filter(|it| it.0.iter().all(|it| term.contains(it))) {
            squares -= part.sum_of_squares;
            freedom = freedom.checked_sub(part.degrees_of_freedom)?;
        }
        let name = term.iter().map(|&it| factors[it]).collect::<Vec<_>>().join(" x ");
        effects.push((term, effect(name, freedom, without_noise(squares))?));
    }

    let mut effects: Vec<Effect> = effects.into_iter().map(|it| it.1).collect();
    let freedom = data
        .len()
        .checked_sub(1 + effects.iter().map(|it| it.degrees_of_freedom).sum::<usize>())?;
    let explained: f64 = effects.iter().map(|it| it.sum_of_squares).sum();
    let residual = effect("residual".to_owned(), freedom, without_noise(total - explained))?;
    effects.iter_mut().for_each(|effect| effect.test = f_test(effect, &residual));
    Some(Anova { effects, residual })
}

fn effect(name: String, degrees_of_freedom: usize, sum_of_squares: f64) -> Option<Effect> {
    (degrees_of_freedom > 0).then_some(Effect {
        name,
        degrees_of_freedom,
        sum_of_squares,
        test: None,
    })
}

/// The sets of factors that get a row, each after its subsets.
fn terms(factors: usize, crossed: usize) -> Vec<Vec<usize>> {
    let mut terms: Vec<Vec<usize>> = (0..factors).map(|factor| vec![factor]).collect();
    let mut next = 0;
    while let Some(term) = terms.get(next).filter(|term| term.len() < MAX_ORDER).cloned() {
        terms.extend((term[term.len() - 1] + 1..crossed).map(|it| [&term[..], &[it]].concat()));
        next += 1;
    }
    terms
}

fn f_test(effect: &Effect, residual: &Effect) -> Option<Test> {
    let statistic = effect.mean_square() / residual.mean_square();
    let [first, second] = [effect, residual].map(|it| it.degrees_of_freedom as f64);
    let p_value = match statistic {
        f64::INFINITY => 0.0,
        _ if statistic.is_nan() => return None,
        _ => FisherSnedecor::new(first, second).ok()?.sf(statistic),
    };
    Some(Test { statistic, p_value })
}
