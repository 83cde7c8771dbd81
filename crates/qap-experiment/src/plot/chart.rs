//! Drawing lines and boxes on two axes.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::axis::Axis;
use crate::table::escape::one_line;

pub(super) const FONT: &str = "sans-serif";
/// No font is at hand to measure text, so a character is taken to be this wide.
pub(super) const CHARACTER_WIDTH: u32 = 7;
const MAX_LABEL_LENGTH: usize = 60;
const ROW_HEIGHT: u32 = 22;
/// The first seven are Okabe and Ito's, which readers with colour blindness can tell apart, less the yellow.
const COLOURS: [u32; 21] = [
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x882255, 0x999933,
    0x332288, 0x888888, 0xee3377, 0x117733, 0x8c510a, 0xaa44dd, 0x44dd99, 0xff9999, 0x005555,
    0xbb0000, 0x99aaff, 0x88dd00,
];

pub(super) type Drawn = Result<(), Box<dyn std::error::Error>>;

pub(super) struct Series {
    pub label: String,
    /// Which colour and marker it has. An algorithm keeps its own from plot to plot.
    pub style: usize,
    pub points: Vec<(f64, f64)>,
}

pub(super) enum Marks {
    /// Lines with a marker at the end, and a legend.
    Curves(Vec<Series>),
    /// Lines with a marker at every point, and a legend.
    Profiles(Vec<Series>),
    /// A row for each series, whose points are its least value, quartiles and greatest value.
    Boxes(Vec<Series>),
}

pub(super) struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Marks,
}

/// A label that fits beside a chart. Its end is kept, where labels with levels differ.
pub(super) fn shorten(label: &str) -> String {
    let characters: Vec<char> = one_line(label).chars().collect();
    if characters.len() <= MAX_LABEL_LENGTH {
        return characters.into_iter().collect();
    }
    let tail = characters.len() - (MAX_LABEL_LENGTH - 16);
    characters[..15].iter().chain(&['…']).chain(&characters[tail..]).collect()
}

/// The document that `draw` makes on a white sheet.
pub(super) fn svg_of(
    size: (u32, u32),
    draw: impl FnOnce(&DrawingArea<SVGBackend<'_>, Shift>) -> Drawn,
) -> Option<String> {
    let mut svg = String::new();
    let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    root.fill(&WHITE).ok()?;
    draw(&root).ok()?;
    root.present().ok()?;
    drop(root);
    Some(svg)
}

impl Chart {
    pub fn to_svg(&self) -> Option<String> {
        let (legend, height): (&[Series], u32) = match &self.marks {
            Marks::Curves(all) | Marks::Profiles(all) => {
                (all, 340.max(60 + ROW_HEIGHT * all.len() as u32))
            }
            Marks::Boxes(rows) => (&[], 100 + (ROW_HEIGHT + 6) * rows.len() as u32),
        };
        let longest = legend.iter().map(|it| shorten(&it.label).chars().count() as u32).max();
        let legend_width = longest.map_or(0, |length| 50 + CHARACTER_WIDTH * length);
        let labels_width = 40 + CHARACTER_WIDTH * self.y.label_length() as u32;
        let chart_width = labels_width + 440;
        svg_of((chart_width + legend_width, height), |root| {
            let (left, right) = root.split_horizontally(chart_width);
            self.draw(&left, labels_width).and_then(|()| draw_legend(&right, legend))
        })
    }

    fn draw(&self, area: &DrawingArea<SVGBackend<'_>, Shift>, labels_width: u32) -> Drawn {
        let mut chart = ChartBuilder::on(area)
            .caption(shorten(&self.title), (FONT, 18))
            .margin(8)
            .margin_right(24)
            .x_label_area_size(44)
            .y_label_area_size(labels_width)
            .build_cartesian_2d(self.x.clone(), self.y.clone())?;
        (chart.configure_mesh())
            .x_desc(shorten(&self.x.title))
            .y_desc(shorten(&self.y.title))
            .label_style((FONT, 15))
            .bold_line_style(BLACK.mix(0.1))
            .draw()?;
        let plot = chart.plotting_area();
        let (Marks::Curves(all) | Marks::Profiles(all) | Marks::Boxes(all)) = &self.marks;
        for Series { style, points, .. } in all {
            let (colour, line) = (colour(*style), colour(*style).stroke_width(2));
            let marked = match (&self.marks, &points[..]) {
                (Marks::Boxes(_), &[least, lower, median, upper, greatest]) => {
                    let corners = [(lower.0, lower.1 - 0.3), (upper.0, upper.1 + 0.3)];
                    let bar = [(median.0, median.1 - 0.3), (median.0, median.1 + 0.3)];
                    plot.draw(&PathElement::new([least, greatest], colour))?;
                    plot.draw(&Rectangle::new(corners, colour.mix(0.35).filled()))?;
                    plot.draw(&PathElement::new(bar, colour.stroke_width(3)))?;
                    continue;
                }
                (Marks::Profiles(_), all) => all,
                (_, all) => &all[all.len().saturating_sub(1)..],
            };
            let mut pixels: Vec<_> = points.iter().map(|it| chart.backend_coord(it)).collect();
            pixels.dedup();
            area.draw(&PathElement::new(pixels, line))?;
            marked.iter().try_for_each(|it| draw_marker(area, chart.backend_coord(it), *style))?;
        }
        Ok(())
    }
}

fn colour(style: usize) -> RGBColor {
    let Some(colour) = COLOURS.get(style) else {
        // Steps of the golden angle never return to a hue.
        let (red, green, blue) =
            HSLColor((style as f64 * 0.381_966).fract(), 0.7, 0.42).to_rgba().rgb();
        return RGBColor(red, green, blue);
    };
    let [_, red, green, blue] = colour.to_be_bytes();
    RGBColor(red, green, blue)
}

fn draw_marker(area: &DrawingArea<SVGBackend<'_>, Shift>, at: (i32, i32), style: usize) -> Drawn {
    let fill = colour(style).filled();
    match style % 3 {
        0 => area.draw(&Circle::new(at, 4, fill))?,
        1 => area.draw(&Rectangle::new([(at.0 - 4, at.1 - 4), (at.0 + 4, at.1 + 4)], fill))?,
        _ => area.draw(&TriangleMarker::new(at, 6, fill))?,
    }
    Ok(())
}

fn draw_legend(area: &DrawingArea<SVGBackend<'_>, Shift>, legend: &[Series]) -> Drawn {
    for (series, row) in legend.iter().zip(0..) {
        let y = 48 + row * ROW_HEIGHT as i32;
        area.draw(&PathElement::new([(0, y), (24, y)], colour(series.style).stroke_width(2)))?;
        draw_marker(area, (12, y), series.style)?;
        area.draw(&Text::new(shorten(&series.label), (30, y - 5), (FONT, 15)))?;
    }
    Ok(())
}
