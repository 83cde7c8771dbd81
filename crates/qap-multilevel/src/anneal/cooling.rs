//! Sweeps of trials at a falling temperature, on all threads.

use std::ops::Range;
use std::sync::LazyLock;

use qap_core::rand::RngExt;
use qap_core::{Random, Search};

use super::Placed;
use crate::pace::now;
use crate::shared::in_parts;
use crate::space::Space;

/// The fewest vertices and regions for a thread. With fewer, most moves would cross to another's.
const SMALLEST_PART: (usize, usize) = (256, 4);
/// The fewest trials that repay waking a thread, and the most that it makes between two looks at the clock.
const TRIALS_FOR_A_PART: (usize, usize) = (12_000, 150_000);
/// Threads take so many sweeps at a time that a cooling has about so many temperatures.
const STEPS: f32 = 48.0;
/// The last part of a cooling, in which the temperature falls to 0.
const QUENCH: f32 = 0.05;

/// A way to try changes at a temperature.
pub(super) trait Trials: Sync {
    /// Tries to move each of the vertices within a thread's regions, and returns the trials made.
    fn sweep(&self, vertices: &[u32], part: &Part, random: &mut Random) -> usize;

    /// Is told how much of the cooling is done, the size of the changes in cost that matter by now,
    /// and how many sweeps were made since it was last told.
    fn adjust(&mut self, _done: f32, _cost_scale: f32, _sweeps: usize) {}
}

/// What one thread has for a sweep.
pub(super) struct Part {
    /// Its regions, which may run on from the last of the level's `total` to the first.
    first: usize,
    count: usize,
    total: usize,
    temperature: f32,
    /// Evenly spaced quantiles of the exponential distribution.
    rises: &'static [f32; 1024],
}

impl Part {
    #[inline(always)]
    pub fn owns(&self, region: usize) -> bool {
        (if region < self.first { region + self.total } else { region }) - self.first < self.count
    }

    /// The rise in cost that a trial may make, from the top ten bits of its draw.
    #[inline(always)]
    pub fn allowance(&self, bits: u64) -> f32 {
        self.temperature * self.rises[(bits >> 54) as usize]
    }
}

/// A number below `count`, from one of the three lower groups of 18 bits of a draw.
#[inline(always)]
pub(super) fn choose(bits: u64, group: u32, count: usize) -> usize {
    (((bits >> (18 * group) & 0x3_ffff) * count as u64) >> 18) as usize
}

/// Cools until the time `end`, and makes a last sweep at 0.
pub(super) fn cool<S: Space>(
    search: &mut Search<'_>,
    placed: &Placed<'_, S>,
    trials: &mut impl Trials,
    temperatures: &Range<f32>,
    end: f64,
) {
    static RISES: LazyLock<[f32; 1024]> =
        LazyLock::new(|| std::array::from_fn(|index| -libm::logf((index as f32 + 0.5) / 1024.0)));
    let (regions, vertices) = (&placed.level.regions, placed.graph.len());
    let threads = search
        .threads()
        .min(vertices / SMALLEST_PART.0)
        .min(regions.len() / SMALLEST_PART.1)
        .max(1);
    let (began, unit) = (now(search), placed.unit());
    let all = Vec::from_iter(0..vertices as u32);
    let (mut made, mut sweeps, mut swept) = (vertices, 1, 0);
    while search.next_iteration_spending(made as u64) {
        let done =
            if end > began { ((now(search) - began) / (end - began)).min(1.0) as f32 } else { 1.0 };
        let fall = libm::powf(temperatures.end / temperatures.start, done);
        let scheduled = unit * temperatures.start * fall;
        let temperature =
            scheduled * placed.settings.heat as f32 * ((1.0 - done) / QUENCH).min(1.0);
        // Gains are as tempting at temperature 0 as before it, so prices must not vanish with it.
        // If they did, a cooling of a single sweep would let every vertex crowd round the hubs.
        trials.adjust(done, scheduled.max(temperature), sweeps);

        let in_a_step = (swept as f32 / (STEPS * done).max(1.0))
            .min((threads * TRIALS_FOR_A_PART.1 / vertices) as f32);
        sweeps = if done < 1.0 { (in_a_step as usize).max(1) } else { 1 };
        let parts = threads.min(sweeps * vertices / TRIALS_FOR_A_PART.0);
        let whole = Part {
            first: regions.start,
            count: regions.len(),
            total: regions.len(),
            temperature,
            rises: &RISES,
        };
        if parts > 1 {
            made = sweep_in_parts(search, placed, trials, &whole, parts, sweeps);
        } else {
            (made, sweeps) = (trials.sweep(&all, &whole, search.random()), 1);
        }
        // Passing over the vertices that make no trial takes time too.
        (made, swept) = (made.max(vertices.div_ceil(16)), swept + sweeps);
        if done >= 1.0 {
            break;
        }
    }
}

/// The borders between the threads' regions are new each time, so that every move gets its turn.
fn sweep_in_parts<S: Space>(
    search: &mut Search<'_>,
    placed: &Placed<'_, S>,
    trials: &impl Trials,
    whole: &Part,
    parts: usize,
    sweeps: usize,
) -> usize {
    let Part { first, total, .. } = *whole;
    let (turn, width) = (search.random().random_range(0..total), total.div_ceil(parts));
    let mut lists = vec![vec![]; parts];
    for (home, vertex) in placed.homes.iter().zip(0..) {
        let offset = (home - first + total - turn) as u32 % total as u32;
        lists[(offset / width as u32) as usize].push(vertex);
    }
    let sweep = |index: usize, random: &mut Random| {
        let count = width.min(total.saturating_sub(index * width));
        let part = Part { first: first + (turn + index * width) % total, count, ..*whole };
        (0..sweeps).map(|_| trials.sweep(&lists[index], &part, random)).sum::<usize>()
    };
    in_parts(search, parts, sweep).into_iter().sum()
}
