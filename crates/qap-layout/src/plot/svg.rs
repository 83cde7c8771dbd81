//! The elements of SVG, and the colours.

use super::Point;

pub(super) const INK: &str = "#1c2733";
pub(super) const FAINT: &str = "#5b6773";
pub(super) const RULE: &str = "#a9b3bd";
pub(super) const GROUND: &str = "#f4f6f8";
pub(super) const FLOW: &str = "#2468b4";
pub(super) const REPULSION: &str = "#c23b3b";
pub(super) const MOVED: &str = "#ffe3b0";
pub(super) const MARK: &str = "#d97700";

/// An upright rectangle.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Rect {
    pub centre: Point,
    pub size: Point,
}

impl Rect {
    pub fn at(corner: Point, size: Point) -> Self {
        Self { centre: [0, 1].map(|axis| corner[axis] + size[axis] / 2.0), size }
    }

    /// The smallest that holds them all.
    pub fn around(all: impl Iterator<Item = Self> + Clone) -> Self {
        let least = [0, 1]
            .map(|axis| all.clone().map(|it| it.corner()[axis]).fold(f64::INFINITY, f64::min));
        let end = |axis: usize| {
            all.clone()
                .map(|it| it.corner()[axis] + it.size[axis] - least[axis])
                .fold(0.0, f64::max)
        };
        Self::at(least, [0, 1].map(end))
    }

    /// The top left corner.
    pub fn corner(&self) -> Point {
        [0, 1].map(|axis| self.centre[axis] - self.size[axis] / 2.0)
    }

    pub fn shifted(self, by: Point) -> Self {
        Self { centre: [0, 1].map(|axis| self.centre[axis] + by[axis]), ..self }
    }

    /// Whether the two are less than `gap` apart.
    pub fn is_near(&self, other: &Self, gap: f64) -> bool {
        (0..2).all(|axis| {
            (self.centre[axis] - other.centre[axis]).abs()
                < (self.size[axis] + other.size[axis]) / 2.0 + gap
        })
    }

    pub fn covers(&self, centre: Point, gap: f64) -> bool {
        self.is_near(&Self { centre, size: [0.0; 2] }, gap)
    }

    pub fn draw(&self, attributes: &str) -> String {
        let ([x, y], [width, height]) = (self.corner(), self.size);
        format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"5\" {attributes}/>\n"
        )
    }
}

/// Elements whose top left corner is the origin, and the room that they take.
pub(super) struct Block {
    pub svg: String,
    pub size: Point,
}

impl Block {
    /// Rows of so many blocks, `gap` apart.
    pub fn rows(blocks: &[Self], columns: usize, gap: f64) -> Self {
        let (corners, size) = pack(&Vec::from_iter(blocks.iter().map(|it| it.size)), columns, gap);
        Self {
            svg: blocks.iter().zip(corners).map(|(block, corner)| block.at(corner)).collect(),
            size,
        }
    }

    pub fn at(&self, [x, y]: Point) -> String {
        format!("<g transform=\"translate({x:.1} {y:.1})\">\n{}</g>\n", self.svg)
    }
}

/// The corner of each of some sizes in rows of so many, and the size of the whole.
pub(super) fn pack(sizes: &[Point], columns: usize, gap: f64) -> (Vec<Point>, Point) {
    let (mut corners, mut width, mut top) = (vec![], 0.0_f64, 0.0);
    for row in sizes.chunks(columns.max(1)) {
        let mut left = 0.0;
        for size in row {
            corners.push([left, top]);
            left += size[0] + gap;
        }
        width = width.max(left - gap);
        top += row.iter().map(|size| size[1]).fold(0.0, f64::max) + gap;
    }
    (corners, [width, (top - gap).max(0.0)])
}

/// The number of columns that makes some sizes look most like a screen. Full rows are preferred.
pub(super) fn best_columns(sizes: &[Point], gap: f64) -> usize {
    let span = |&columns: &usize| {
        let [width, height] = pack(sizes, columns, gap).1;
        width.max(1.4 * height) * if sizes.len().is_multiple_of(columns) { 1.0 } else { 1.4 }
    };
    (1..=sizes.len().min(200)).min_by(|a, b| span(a).total_cmp(&span(b))).unwrap_or(1)
}

pub(super) fn text([x, y]: Point, size: f64, colour: &str, text: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\">{}</text>\n",
        escape(text.trim_end())
    )
}

/// Elements that share some attributes.
pub(super) fn group(attributes: &str, elements: &str) -> String {
    format!("<g {attributes}>\n{elements}</g>\n")
}

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The largest of 1, 2 or 5 times a power of ten that is at most `value`.
pub(super) fn round_below(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    [5.0, 2.0].into_iter().find(|it| it * power <= value).unwrap_or(1.0) * power
}
