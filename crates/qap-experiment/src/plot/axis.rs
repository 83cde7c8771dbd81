//! The scales of a chart.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// An axis with its own ticks.
#[derive(Clone)]
pub(super) struct Axis {
    pub title: String,
    range: Range<f64>,
    scale: fn(f64) -> f64,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An even scale that covers the values.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = bounds(values);
        let span = if high > low { high - low } else { 1.0 }.max(high.abs() * 1e-9).max(1e-9);
        let power = 10_f64.powf((span / 6.0).log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
        let step = steps.find(|step| span / step <= 6.0).unwrap_or(10.0 * power);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let first = (low / step).floor() as i64;
        let last = ((high / step).ceil() as i64).max(first + 1);
        let ticks = (first..=last).map(|at| at as f64 * step);
        Self::between_ticks(
            title,
            |it| it,
            ticks.map(|it| (it, format!("{it:.decimals$}"))).collect(),
        )
    }

    /// A logarithmic scale that covers the times.
    pub fn seconds(values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = bounds(values.into_iter().map(log_seconds));
        let first = low.floor() as i32;
        let ticks = (first..=(high.ceil() as i32).max(first + 1)).map(|power| {
            let (unit, less) = match power {
                ..-3 => ("µs", -6),
                -3..0 => ("ms", -3),
                _ => ("s", 0),
            };
            (10_f64.powi(power), format!("{} {unit}", 10_f64.powi(power - less)))
        });
        Self::between_ticks("time", log_seconds, ticks.collect())
    }

    /// A logarithmic scale that covers values of 1 or more.
    pub fn powers(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = bounds(values.into_iter().map(|it| it.max(1.0).log10()));
        let (first, last) = (low.floor() as i32, high.ceil() as i32);
        let label = |power: i32| {
            if power < 4 { 10_u32.pow(power as u32).to_string() } else { format!("1e{power}") }
        };
        let ticks = (first..=last.max(first + 1)).map(|power| (10_f64.powi(power), label(power)));
        Self::between_ticks(title, |it| it.max(1.0).log10(), ticks.collect())
    }

    /// A scale for gaps, which is even near 0 and logarithmic beyond 0.1 %. Gaps that are all of
    /// one order of magnitude get an even scale.
    pub fn gaps(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = bounds(values);
        if high < 10.0 * low {
            return Self::linear(title, [low, high]);
        }
        let reach = |size: f64| {
            let count = if size > 0.0 { (size.log10().ceil() as i32).max(-1) + 2 } else { 0 };
            (0..count).map(|at| 10_f64.powi(at - 1))
        };
        let ticks = reach(-low).rev().map(|it| -it).chain([0.0]).chain(reach(high.max(0.1)));
        let ticks = ticks.map(|it| (it, it.to_string())).collect();
        Self::between_ticks(title, |gap| (gap / 0.05).asinh(), ticks)
    }

    /// Names at 0, 1, 2 and so on.
    pub fn categories(title: &str, names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<_> = names.into_iter().enumerate().map(|(at, it)| (at as f64, it)).collect();
        Self {
            title: title.to_owned(),
            range: -0.5..ticks.len() as f64 - 0.5,
            scale: |it| it,
            ticks,
        }
    }

    /// Keeps evenly spaced ticks whose labels fit side by side in so many characters.
    pub fn thinned(mut self, room: usize) -> Self {
        let step = (self.ticks.len() * (self.label_length() + 1)).div_ceil(room).max(1);
        self.ticks = self.ticks.into_iter().step_by(step).collect();
        self
    }

    fn between_ticks(title: &str, scale: fn(f64) -> f64, ticks: Vec<(f64, String)>) -> Self {
        Self { title: title.to_owned(), range: ticks[0].0..ticks[ticks.len() - 1].0, scale, ticks }
    }

    /// The characters in the longest label.
    pub fn label_length(&self) -> usize {
        self.ticks.iter().map(|tick| tick.1.chars().count()).max().unwrap_or(0)
    }
}

fn log_seconds(seconds: f64) -> f64 {
    seconds.max(1e-6).log10()
}

pub(super) fn bounds(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let bounds = values.into_iter().map(|value| (value, value));
    bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 0.0))
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let [value, low, high] = [*value, self.range.start, self.range.end].map(self.scale);
        // The margin keeps a curve at either end clear of the frame.
        let share = 0.02 + 0.96 * ((value - low) / (high - low)).clamp(0.0, 1.0);
        from + (f64::from(to - from) * share).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_minor = hint.weight().allow_light_points();
        self.ticks.iter().map(|tick| tick.0).filter(|_| !is_minor).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.0 == *value);
        tick.map(|tick| tick.1.clone()).unwrap_or_default()
    }
}
