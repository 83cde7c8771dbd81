//! Performance profiles, after Dolan and Moré (2002).

use super::axis::{Axis, bounds};
use super::chart::{Chart, Marks, Series};
use crate::{Results, Summary};

/// The share of the instances on which an algorithm's expected time to target is within a factor of the best one's.
pub fn time_profile(results: &Results) -> Option<String> {
    let time = |it: &Summary| it.expected_time_to_target.map(|it| it.max(1e-9));
    let axis = |all| Axis::powers("expected time to target, as a multiple of the best", all);
    profile(results, "time", time, |own, best| own / best, axis)
}

/// The share of the instances on which an algorithm's mean gap is within so many points of the best one's.
pub fn cost_profile(results: &Results) -> Option<String> {
    let axis = |all| Axis::gaps("mean gap, less the best one (%)", all);
    profile(results, "cost", |it| it.mean_gap, |own, best| own - best, axis)
}

/// An algorithm without a `figure` on an instance never counts there. `excess` compares one with the least.
fn profile(
    results: &Results,
    subject: &str,
    figure: fn(&Summary) -> Option<f64>,
    excess: fn(f64, f64) -> f64,
    axis: fn(Vec<f64>) -> Axis,
) -> Option<String> {
    let (rows, labels) = (results.comparable_rows(), results.algorithms());
    let excesses = |algorithm: usize| {
        let on = |row: &[Summary]| {
            Some(excess(figure(&row[algorithm])?, bounds(row.iter().filter_map(figure)).0))
        };
        let mut all = Vec::from_iter(rows.iter().filter_map(|row| on(&row.1)));
        all.sort_by(f64::total_cmp);
        all
    };
    let all = Vec::from_iter((0..labels.len()).map(excesses));
    (labels.len() > 1 && all.iter().any(|it| !it.is_empty())).then_some(())?;
    let ((least, most), share) =
        (bounds(all.concat()), |count: usize| 100.0 * count as f64 / rows.len() as f64);
    let series = all.iter().enumerate().map(|(style, own)| {
        let steps = own
            .iter()
            .zip(0..)
            .flat_map(|(&it, before)| [(it, share(before)), (it, share(before + 1))]);
        let points =
            [(least, 0.0)].into_iter().chain(steps).chain([(most, share(own.len()))]).collect();
        Series { label: labels[style].to_owned(), style, points }
    });
    let (x, y) = (axis(vec![least, most]), Axis::linear("instances (%)", [0.0, 100.0]));
    Chart {
        title: format!("Performance profile of {subject}"),
        x,
        y,
        marks: Marks::Curves(series.collect()),
    }
    .to_svg()
}
