//! How far a mean, or a mean rank, can be trusted.

use statrs::distribution::{Continuous, ContinuousCDF, Normal, StudentsT};

use super::{SIGNIFICANCE, mean};

/// The standard deviation of a sample of two or more.
pub(crate) fn deviation(values: &[f64]) -> Option<f64> {
    // Measured from one of them, equal values have no spread at all.
    let shifted = || values.iter().map(|it| it - values[0]);
    let (centre, count) = (mean(shifted()), values.len() as f64);
    (values.len() > 1)
        .then(|| (shifted().map(|it| (it - centre).powi(2)).sum::<f64>() / (count - 1.0)).sqrt())
}

/// Student's 95 % interval for the mean.
pub(crate) fn confidence_interval(values: &[f64]) -> Option<[f64; 2]> {
    let (centre, count) = (mean(values.iter().copied()), values.len() as f64);
    let quantile =
        StudentsT::new(0.0, 1.0, count - 1.0).ok()?.inverse_cdf(1.0 - SIGNIFICANCE / 2.0);
    let radius = quantile * deviation(values)? / count.sqrt();
    Some([centre - radius, centre + radius])
}

/// The least difference of mean ranks that Nemenyi's test finds significant.
pub(crate) fn critical_difference(algorithms: usize, blocks: usize) -> f64 {
    const STEP: f64 = 0.02;
    let (normal, k) = (Normal::standard(), algorithms as f64);
    // The chance that k normal values lie within a range.
    let chance = |range: f64| {
        let density =
            |z: f64| k * normal.pdf(z) * (normal.cdf(z) - normal.cdf(z - range)).powf(k - 1.0);
        (-450..=450).map(|at| density(f64::from(at) * STEP) * STEP).sum::<f64>()
    };
    let (low, _) = (0..45).fold((0.0, 16.0), |(low, high), _| {
        let middle = (low + high) / 2.0;
        if chance(middle) < 1.0 - SIGNIFICANCE { (middle, high) } else { (low, middle) }
    });
    low * (k * (k + 1.0) / (12.0 * blocks as f64)).sqrt()
}
