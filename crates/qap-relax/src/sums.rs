//! Loops over rows that become vector code, and round alike on every CPU.

const LANES: usize = 16;

/// Combines the terms of two rows' entries in 16 separate runs, and then the runs.
#[inline(always)]
fn reduce(
    left: &[f32],
    right: &[f32],
    start: f32,
    term: impl Fn(f32, f32) -> f32,
    join: impl Fn(f32, f32) -> f32,
) -> f32 {
    let mut runs = [start; LANES];
    let ((left, left_rest), (right, right_rest)) =
        (left.as_chunks::<LANES>(), right.as_chunks::<LANES>());
    for (left, right) in left.iter().zip(right) {
        for lane in 0..LANES {
            runs[lane] = join(runs[lane], term(left[lane], right[lane]));
        }
    }
    let rest = left_rest.iter().zip(right_rest).map(|(&x, &y)| term(x, y));
    runs.into_iter().chain(rest).fold(start, join)
}

#[inline(always)]
pub(crate) fn dot(left: &[f32], right: &[f32]) -> f32 {
    reduce(left, right, 0.0, |x, y| x * y, |a, b| a + b)
}

#[inline(always)]
pub(crate) fn sum_of(row: &[f32], term: impl Fn(f32) -> f32) -> f32 {
    reduce(row, row, 0.0, |x, _| term(x), |a, b| a + b)
}

#[inline(always)]
pub(crate) fn least(row: &[f32]) -> f32 {
    reduce(row, row, f32::INFINITY, |x, _| x, |a, b| if b < a { b } else { a })
}

/// `row += weight · other`.
#[inline(always)]
pub(crate) fn add_multiple(row: &mut [f32], weight: f32, other: &[f32]) {
    row.iter_mut().zip(other).for_each(|(value, other)| *value += weight * other);
}

pub(crate) fn median(mut values: Vec<f32>) -> f32 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f32::total_cmp).1
}
