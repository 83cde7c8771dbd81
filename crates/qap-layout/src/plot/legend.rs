//! The scale, and what each mark means.

use super::boxes::Look;
use super::links::Stroke;
use super::svg::{Block, FAINT, INK, Rect, round_below, text};
use super::{Picture, label};
use crate::Cost;

const SIZE: f64 = 12.0;
const ROW: f64 = 20.0;
/// The width of a sample.
const SAMPLE: f64 = 40.0;

/// The entries run in rows of at most this width.
pub(super) fn draw(picture: &Picture<'_>, width: f64) -> Block {
    let Picture { layout, scene, links, link_count, .. } = picture;
    let line = |weight: f64, has_arrow: bool, is_dashed: bool, meaning: &str| {
        let curve = [0.0, SAMPLE / 2.0, SAMPLE].map(|x| [x, ROW / 2.0]);
        entry(Stroke { weight, has_arrow, is_dashed }.draw(curve, meaning), SAMPLE, meaning)
    };
    let patch = |look: Look, meaning: &str| {
        entry(look.draw(Rect::at([2.0, 3.0], [24.0, 15.0]), "sample"), 28.0, meaning)
    };
    let looks = Vec::from_iter(picture.panels.iter().flat_map(|it| picture.looks(it.0)));
    let plain = Look { use_share: scene.is_keyboard.then_some(0.0), ..Look::default() };
    let heaviest = links.first().map(|link| link.flow.abs());
    let changes_floor = picture
        .panels
        .iter()
        .any(|it| links.iter().any(|link| link.changes_floor(scene, &it.0.permutation)));
    let marks = [
        scene.scale.map(scale),
        heaviest.map(|flow| {
            line(
                1.0,
                false,
                false,
                &format!("a flow of {:.2}, both ways together", Cost::sum([flow])),
            )
        }),
        links.iter().any(|it| it.is_one_way).then(|| line(0.2, true, false, "one way")),
        changes_floor.then(|| line(0.2, false, true, "changes floor")),
        links.iter().any(|it| it.flow < 0.0).then(|| line(-0.2, false, false, "negative flow")),
        scene.is_keyboard.then(|| patch(Look { use_share: Some(1.0), ..plain }, "most used")),
        looks
            .iter()
            .any(|it| it.has_moved)
            .then(|| patch(Look { has_moved: true, ..plain }, "moves")),
        looks
            .iter()
            .any(|it| it.is_pinned)
            .then(|| patch(Look { is_pinned: true, ..plain }, "pinned")),
        looks
            .iter()
            .any(|it| it.is_empty)
            .then(|| patch(Look { is_empty: true, ..plain }, "empty")),
    ];
    let (mut rows, mut used): (Vec<Vec<Block>>, f64) = (vec![], f64::INFINITY);
    for mark in marks.into_iter().flatten() {
        if used + mark.size[0] > width.max(420.0) {
            used = 0.0;
            rows.push(vec![]);
        }
        used += mark.size[0] + ROW;
        rows.last_mut().expect("the first mark begins a row").push(mark);
    }
    let is_cut = !links.is_empty() && links.len() < *link_count;
    let cut =
        is_cut.then(|| format!("The heaviest {} of {link_count} flows are drawn.", links.len()));
    let areas = layout.areas.as_ref().map(|_| "A box grows with its area, to a scale of its own.");
    let notes = cut.as_deref().into_iter().chain(scene.notes.iter().copied()).chain(areas);
    let rows = rows.iter().map(|row| Block::rows(row, row.len(), ROW));
    Block::rows(
        &Vec::from_iter(rows.chain(notes.map(|note| entry(String::new(), -6.0, note)))),
        1,
        2.0,
    )
}

fn entry(sample: String, width: f64, meaning: &str) -> Block {
    let svg = sample + &text([width + 6.0, ROW / 2.0 + 4.5], SIZE, FAINT, meaning);
    Block { svg, size: [width + 6.0 + label::width(meaning, SIZE), ROW] }
}

fn scale(per_unit: f64) -> Block {
    let distance = round_below(130.0 / per_unit);
    let length = distance * per_unit;
    let bar = format!(
        "<path d=\"M1 5v8h{length:.1}v-8\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.5\"/>\n"
    );
    entry(bar, length + 2.0, &format!("a distance of {}", Cost::sum([distance])))
}
