//! Plots, each a whole SVG document. Each is `None` if there is nothing to draw.
//!
//! They show every instance on which all algorithms have runs. For one instance, or fewer
//! algorithms, narrow the results with [`Results::select`].

mod axis;
mod chart;
mod critical;
mod profile;

use axis::{Axis, bounds};
use chart::{Chart, Marks, Series, shorten};

pub use critical::critical_difference;
pub use profile::{cost_profile, time_profile};
use qap_catalog::gap;

use crate::stats::mean;
use crate::{Results, Run, TracePoint, Tuning};

const CURVE_POINTS: u32 = 100;
/// About how many characters fit along the horizontal axis.
const AXIS_CHARACTERS: usize = 40;

/// The runs to draw.
struct Sample<'a> {
    /// The instance's name, or how many there are.
    subject: String,
    /// Whether every cost in every trace has a gap. If not, there is one instance.
    has_gaps: bool,
    /// For each algorithm its label, and its runs with the reference cost of each.
    algorithms: Vec<(&'a str, Vec<(&'a Run, i64)>)>,
}

impl<'a> Sample<'a> {
    fn new(results: &'a Results) -> Option<Self> {
        let mut instances: Vec<(usize, i64)> = match results.instances() {
            [_] => vec![(0, results.reference(0)?)],
            _ => (results.comparable_rows().iter())
                .filter_map(|(at, row)| Some((*at, row.first()?.reference)))
                .collect(),
        };
        if instances.len() > 1 {
            instances.retain(|instance| instance.1 != 0);
        }
        let subject = match instances[..] {
            [] => return None,
            [(only, _)] => results.instances()[only].name.clone(),
            _ => format!("{} instances", instances.len()),
        };
        let runs = |algorithm: usize| {
            let cells = instances.iter().map(|it| (results.cell((it.0, algorithm)), it.1));
            cells
                .flat_map(|(runs, reference)| runs.iter().map(move |run| (run, reference)))
                .collect()
        };
        let labels = results.algorithms().into_iter().enumerate();
        let algorithms = labels.map(|(at, label)| (label, runs(at))).collect();
        Some(Self { subject, has_gaps: instances[0].1 != 0, algorithms })
    }

    /// A series for each algorithm that has points, if any has.
    fn series(&self, points: impl Fn(&[(&Run, i64)]) -> Vec<(f64, f64)>) -> Option<Vec<Series>> {
        let all = self.algorithms.iter().enumerate().filter(|(_, (_, runs))| !runs.is_empty());
        let series = all.map(|(style, (label, runs))| Series {
            label: (*label).to_owned(),
            style,
            points: points(runs),
        });
        Some(series.filter(|it| !it.points.is_empty()).collect::<Vec<_>>())
            .filter(|series| !series.is_empty())
    }

    fn quality(&self, cost: i64, reference: i64) -> f64 {
        gap(cost as f64, reference).filter(|_| self.has_gaps).unwrap_or(cost as f64)
    }

    fn quality_axis(&self, prefix: &str, values: impl Iterator<Item = f64>) -> Axis {
        if self.has_gaps {
            Axis::gaps(&format!("{prefix}gap (%)"), values)
        } else {
            Axis::linear(&format!("{prefix}cost"), values)
        }
    }
}

fn points(series: &[Series]) -> impl Iterator<Item = (f64, f64)> {
    series.iter().flat_map(|series| series.points.iter().copied())
}

/// The mean gap of the best solution so far against time, over the runs that have one. A curve begins when nine in ten
/// of its runs do, and ends with the last.
pub fn convergence(results: &Results) -> Option<String> {
    converging(
        results,
        "Convergence",
        |it| it.seconds.max(1e-6),
        |run| Some(run.seconds),
        Axis::seconds,
    )
}

/// As [`convergence`], against evaluations. Programs that are run from outside count none, and are left out.
pub fn convergence_by_evaluations(results: &Results) -> Option<String> {
    let end = |run: &Run| (run.evaluations > 0).then_some(run.evaluations as f64);
    converging(
        results,
        "Convergence by work",
        |it| it.evaluations.max(1) as f64,
        end,
        |all| Axis::powers("evaluations", all),
    )
}

/// `moment` is where a point of a trace lies, and `end` where its run ends.
fn converging(
    results: &Results,
    title: &str,
    moment: fn(&TracePoint) -> f64,
    end: fn(&Run) -> Option<f64>,
    axis: fn(Vec<f64>) -> Axis,
) -> Option<String> {
    let sample = Sample::new(results)?;
    let series = sample.series(|runs| {
        let runs = Vec::from_iter(runs.iter().filter(|it| end(it.0).is_some()));
        let mut firsts =
            Vec::from_iter(runs.iter().filter_map(|it| it.0.trace.first().map(moment)));
        firsts.sort_by(f64::total_cmp);
        let Some(&start) = firsts.get((firsts.len() * 9 / 10).saturating_sub(1)) else {
            return vec![];
        };
        let last = bounds(runs.iter().filter_map(|it| end(it.0)).chain(firsts)).1;
        let point = |step: u32| {
            let now = if step == CURVE_POINTS {
                last
            } else {
                start * (last / start).powf(f64::from(step) / f64::from(CURVE_POINTS))
            };
            let quality = |&&(run, reference): &&(&Run, i64)| {
                let best = run.trace[..run.trace.partition_point(|it| moment(it) <= now)].last()?;
                Some(sample.quality(best.cost, reference))
            };
            (now, mean(runs.iter().filter_map(quality)))
        };
        (0..=CURVE_POINTS).map(point).filter(|it| it.1.is_finite()).collect()
    })?;
    let x = axis(points(&series).map(|point| point.0).collect());
    let y = sample.quality_axis("mean ", points(&series).map(|point| point.1));
    Chart { title: format!("{title}, {}", sample.subject), x, y, marks: Marks::Curves(series) }
        .to_svg()
}

/// The share of runs that have made a [hit](crate::Summary::hits) against time.
pub fn time_to_target(results: &Results) -> Option<String> {
    let sample = Sample::new(results)?;
    let series = sample.series(|runs| {
        let mut times: Vec<f64> = runs.iter().filter_map(|it| it.0.seconds_to_hit(it.1)).collect();
        times.sort_by(f64::total_cmp);
        let share = |hits: usize| 100.0 * hits as f64 / runs.len() as f64;
        let (shortest, longest) = bounds(runs.iter().map(|(run, _)| run.seconds));
        let start = times.first().map_or(shortest, |first| first.min(shortest));
        let steps =
            times.iter().zip(0..).flat_map(|(&it, at)| [(it, share(at)), (it, share(at + 1))]);
        [(start, 0.0)].into_iter().chain(steps).chain([(longest, share(times.len()))]).collect()
    })?;
    let x = Axis::seconds(points(&series).map(|point| point.0));
    let y = Axis::linear("runs that reached the target (%)", [0.0, 100.0]);
    let title = format!("Time to target, {}", sample.subject);
    Chart { title, x, y, marks: Marks::Curves(series) }.to_svg()
}

/// The least value, the quartiles and the greatest value of each algorithm's final gaps.
pub fn gaps(results: &Results) -> Option<String> {
    let sample = Sample::new(results)?;
    let mut series = sample.series(|runs| {
        let mut values: Vec<f64> = runs.iter().map(|it| sample.quality(it.0.cost, it.1)).collect();
        values.sort_by(f64::total_cmp);
        let quantile = |share: f64| {
            let place = share * (values.len() - 1) as f64;
            let (below, above) = (values[place as usize], values[place.ceil() as usize]);
            (below + (above - below) * place.fract(), 0.0)
        };
        [0.0, 0.25, 0.5, 0.75, 1.0].map(quantile).to_vec()
    })?;
    // Rows count from the bottom.
    series.reverse();
    for (row, series) in series.iter_mut().enumerate() {
        series.points.iter_mut().for_each(|point| point.1 = row as f64);
    }
    let x = sample.quality_axis("final ", points(&series).map(|point| point.0));
    let y = Axis::categories("", series.iter().map(|series| shorten(&series.label)));
    let title = format!("Distribution of results, {}", sample.subject);
    Chart { title, x, y, marks: Marks::Boxes(series) }.to_svg()
}

/// The mean response at each level of the factor with the index `across`, with a line for each
/// level of the factor `lines`. If the two are the same, one line shows that factor's main effect.
pub fn interaction(tuning: &Tuning, across: usize, lines: usize) -> Option<String> {
    let (first, second) = (tuning.factors.get(across)?, tuning.factors.get(lines)?);
    let line = |label: String, level: Option<usize>| {
        let point = |at: usize| {
            let fits =
                |it: &[usize]| it[across] == at && level.is_none_or(|level| it[lines] == level);
            (at as f64, mean(tuning.means.iter().filter(|it| fits(&it.0)).map(|it| it.1)))
        };
        Series {
            label,
            style: level.unwrap_or(0),
            points: (0..first.levels.len()).map(point).collect(),
        }
    };
    let (title, series) = if across == lines {
        (format!("Main effect of {}", first.key), vec![line(tuning.algorithm.clone(), None)])
    } else {
        let levels = second.levels.iter().enumerate();
        let series = levels.map(|(at, level)| line(format!("{} = {level}", second.key), Some(at)));
        (format!("{} by {}", first.key, second.key), series.collect())
    };
    let x = Axis::categories(&first.key, first.levels.iter().map(|level| shorten(level)));
    // A few long names are better crowded than missing.
    let x = if first.levels.len() > 12 { x.thinned(AXIS_CHARACTERS) } else { x };
    let y = Axis::linear(&format!("mean {}", tuning.response()), points(&series).map(|it| it.1));
    Chart { title, x, y, marks: Marks::Profiles(series) }.to_svg()
}
