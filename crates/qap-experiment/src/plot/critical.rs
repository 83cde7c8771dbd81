//! The critical-difference diagram, after Demšar (2006).

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{CHARACTER_WIDTH, FONT, shorten, svg_of};
use crate::{Comparison, stats};

/// More algorithms than these cannot be told apart on one axis.
const MOST: usize = 60;
const AXIS_LENGTH: i32 = 420;
/// The height of the axis, and the steps from one bar and from one name to the next.
const AXIS: i32 = 96;
const STEPS: (i32, i32) = (7, 20);

/// The algorithms at their mean ranks. A bar joins those that Nemenyi's test does not tell apart at the 5 % level.
pub fn critical_difference(comparison: &Comparison) -> Option<String> {
    let (ranking, count) = (&comparison.ranking, comparison.ranking.len());
    comparison.friedman.filter(|_| count <= MOST)?;
    let difference = stats::critical_difference(count, comparison.blocks);
    let bars = groups(&Vec::from_iter(ranking.iter().map(|it| it.mean_rank)), difference);
    let names = Vec::from_iter(
        ranking.iter().map(|it| format!("{} ({:.2})", shorten(&it.algorithm), it.mean_rank)),
    );
    let margin =
        40 + (CHARACTER_WIDTH as usize * names.iter().map(|it| it.chars().count()).max()?) as i32;
    let x =
        |rank: f64| margin + (f64::from(AXIS_LENGTH) * (rank - 1.0) / (count - 1) as f64) as i32;
    let (left_side, top) = (count.div_ceil(2), AXIS + 26 + STEPS.0 * bars.len() as i32);
    let (width, height) = (2 * margin + AXIS_LENGTH, top + STEPS.1 * left_side as i32 + 28);

    svg_of((width as u32, height as u32), |area| {
        let line = |points: &[(i32, i32)], thickness: u32| {
            area.draw(&PathElement::new(points, BLACK.stroke_width(thickness)))
        };
        let text = |text: &str, at: (i32, i32), size: i32, side: HPos| {
            area.draw(&Text::new(
                text,
                at,
                TextStyle::from((FONT, size)).pos(Pos::new(side, VPos::Center)),
            ))
        };
        text("Mean ranks, the best first", (width / 2, 16), 18, HPos::Center)?;
        let end = x((1.0 + difference).min(count as f64));
        line(&[(margin, 50), (margin, 58), (margin, 54), (end, 54), (end, 50), (end, 58)], 1)?;
        text(&format!("critical difference {difference:.2}"), (margin, 41), 15, HPos::Left)?;
        line(&[(margin, AXIS), (margin + AXIS_LENGTH, AXIS)], 1)?;
        for rank in (1..=count).step_by(count.div_ceil(16)) {
            line(&[(x(rank as f64), AXIS - 5), (x(rank as f64), AXIS)], 1)?;
            text(&rank.to_string(), (x(rank as f64), AXIS - 16), 15, HPos::Center)?;
        }
        for (place, (standing, name)) in ranking.iter().zip(&names).enumerate() {
            let (row, edge, side, gap) = match place < left_side {
                true => (place, margin - 12, HPos::Right, -5),
                false => (count - 1 - place, margin + AXIS_LENGTH + 12, HPos::Left, 5),
            };
            let (at, y) = (x(standing.mean_rank), top + STEPS.1 * row as i32);
            line(&[(at, AXIS), (at, y), (edge, y)], 1)?;
            text(name, (edge + gap, y), 15, side)?;
        }
        for (&(first, last), row) in bars.iter().zip(0..) {
            let y = AXIS + 12 + STEPS.0 * row;
            line(&[(x(ranking[first].mean_rank) - 4, y), (x(ranking[last].mean_rank) + 4, y)], 4)?;
        }
        Ok(text(
            "A bar joins those that Nemenyi's test does not tell apart at the 5% level.",
            (width / 2, height - 14),
            14,
            HPos::Center,
        )?)
    })
}

/// The first and the last of each longest run of ascending ranks that spans less than the difference.
fn groups(ranks: &[f64], difference: f64) -> Vec<(usize, usize)> {
    let last =
        |first: usize| ranks.partition_point(|it| it - ranks[first] < difference).saturating_sub(1);
    let mut groups =
        Vec::from_iter((0..ranks.len()).map(|first| (first, last(first))).filter(|it| it.0 < it.1));
    groups.dedup_by_key(|it| it.1);
    groups
}

#[test]
fn a_bar_is_never_part_of_another() {
    assert_eq!(groups(&[1.0, 1.5, 1.8, 2.4, 4.0], 1.0), [(0, 2), (1, 3)]);
}
