//! A figure from our runs, with its uncertainty.

use qap_core::Random;
use qap_core::rand::SeedableRng;
use qap_core::rand::seq::IndexedRandom;

use super::figures::{Sample, mean};

/// With this many, a standard error is itself good to about 4 %.
const RESAMPLES: usize = 400;

#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    /// NaN if there are no runs.
    pub value: f64,
    /// Its standard error, if every instance has replicates.
    error: Option<f64>,
    /// The runs behind it that a cap cut short.
    pub capped: usize,
}

impl Estimate {
    /// Any figure of some samples. Its error is the bootstrap's: the spread of the figure when the
    /// runs on each instance are drawn again, with replacement.
    pub fn of(samples: &[&Sample], figure: impl Fn(&[&Sample]) -> f64) -> Self {
        let mut random = Random::seed_from_u64(0);
        let mut drawn: Vec<Sample> = samples.iter().copied().cloned().collect();
        let mut redraw = || {
            for (drawn, sample) in drawn.iter_mut().zip(samples) {
                drawn
                    .trials
                    .fill_with(|| *sample.trials.choose(&mut random).expect("there is a run"));
            }
            figure(&Vec::from_iter(&drawn))
        };
        let error =
            (!samples.is_empty() && samples.iter().all(|it| it.trials.len() > 1)).then(|| {
                let figures: Vec<f64> = (0..RESAMPLES).map(|_| redraw()).collect();
                let centre = mean(figures.iter().copied());
                mean(figures.iter().map(|it| (it - centre).powi(2))).sqrt()
            });
        let value = if samples.is_empty() { f64::NAN } else { figure(samples) };
        Self { value, error, capped: samples.iter().map(|it| it.capped()).sum() }
    }

    /// Such as `1.25 ± 0.03`. A count's error has a decimal all the same.
    pub fn show(&self, decimals: usize) -> String {
        let (value, error_decimals) = (self.value, decimals.max(1));
        match self.error {
            _ if value.is_nan() => "n/a".to_owned(),
            Some(error) => format!("{value:.decimals$} ± {error:.error_decimals$}"),
            None => format!("{value:.decimals$}"),
        }
    }

    pub fn percent(&self) -> String {
        self.show(3) + if self.value.is_nan() { "" } else { " %" }
    }
}

#[cfg(test)]
mod tests {
    use super::super::figures::{Trial, mean_gap};
    use super::*;

    #[test]
    fn the_error_of_a_mean_is_that_of_the_formula() {
        let trial = |cost| Trial { cost, seconds: 1.0, evaluations: 1, is_capped: false };
        let sample = |runs: usize| Sample {
            part: "",
            instance: String::new(),
            size: 1,
            label: String::new(),
            reference: 100,
            trials: [100, 104].into_iter().cycle().take(runs).map(trial).collect(),
        };
        // Gaps of 0 and 4 have a spread of 2, and 100 of them a mean that is good to 0.2.
        let estimate = Estimate::of(&[&sample(100)], mean_gap);
        assert!(
            estimate.value == 2.0 && (estimate.error.unwrap() - 0.2).abs() < 0.02,
            "{estimate:?}"
        );
        assert_eq!(Estimate::of(&[&sample(1), &sample(2)], mean_gap).percent(), "1.000 %");
    }
}
