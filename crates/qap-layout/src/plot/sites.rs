//! Where on the page each site's box goes.

use std::collections::HashMap;

use qap_core::Geometry;

use super::{Point, mds};
use crate::Layout;

/// With more different heights than this, the sites are not on floors.
const MAX_FLOORS: usize = 8;

/// The centres of the boxes, in a panel whose top left corner is the origin.
pub(super) struct Sites {
    pub centres: Vec<Point>,
    pub size: Point,
    /// The `z` of each floor and the top of its part of the panel, if there are several.
    pub floors: Vec<(f64, f64)>,
    /// How the picture departs from a true plan, if it does.
    pub caveat: Option<&'static str>,
}

/// `cell` is the room that a box needs, and `pitch` the room that leaves its lines clear.
pub(super) fn place(layout: &Layout, cell: Point, pitch: Point) -> Sites {
    let points = match layout.geometry.as_deref() {
        Some(Geometry::Points { points, unit, .. }) => {
            Some(Vec::from_iter(points.iter().map(|it| it.map(|x| x / unit))))
        }
        _ => None,
    };
    let mut heights: Vec<f64> = points.iter().flatten().map(|point| point[2] + 0.0).collect();
    heights.sort_by(|a, b| b.total_cmp(a));
    heights.dedup();
    let known = points.as_ref().filter(|_| heights.len() <= MAX_FLOORS);
    let (plan, floors): (Vec<Point>, Vec<usize>) = match known {
        Some(points) => {
            points.iter().map(|&[x, y, z]| ([x, -y], heights.partition_point(|&h| h > z))).unzip()
        }
        None => {
            mds::embed(&layout.scaled.given.distances).into_iter().map(|point| (point, 0)).unzip()
        }
    };
    let ([left, top], extent) = bounds(&plan);
    let scale = scale(&plan, &floors, extent, pitch);
    let storey = extent[1] * scale + pitch[1] + 24.0;
    let on_page = |(&[x, y], &floor): (&Point, &usize)| {
        [(x - left) * scale, (y - top) * scale + floor as f64 * storey]
    };
    let wanted: Vec<Point> = plan.iter().zip(&floors).map(on_page).collect();
    let mut centres = spread(&wanted, cell);
    let caveat = match known {
        None => Some("Sites are placed by multidimensional scaling of the distances."),
        Some(_) if centres != wanted => Some("Crowded sites are drawn apart."),
        Some(_) => None,
    };

    let (corner, extent) = bounds(&centres);
    let offset = [0, 1].map(|axis| pitch[axis] / 2.0 - corner[axis]);
    centres.iter_mut().for_each(|centre| *centre = [centre[0] + offset[0], centre[1] + offset[1]]);
    let tops = (0..).map(|floor| f64::from(floor) * storey - corner[1]);
    let has_floors = known.is_some() && heights.len() > 1;
    let floors = if has_floors { heights.into_iter().zip(tops).collect() } else { vec![] };
    Sites { centres, size: [extent[0] + pitch[0], extent[1] + pitch[1]], floors, caveat }
}

/// The least coordinates, and the width and the height.
fn bounds(points: &[Point]) -> (Point, Point) {
    let least = [0, 1].map(|axis| points.iter().map(|p| p[axis]).fold(f64::INFINITY, f64::min));
    (least, [0, 1].map(|axis| points.iter().map(|p| p[axis] - least[axis]).fold(0.0, f64::max)))
}

/// The least scale that keeps all sites a pitch apart, unless the page would be mostly empty.
fn scale(plan: &[Point], floors: &[usize], extent: Point, pitch: Point) -> f64 {
    let mut needed = 0.0_f64;
    for (i, a) in plan.iter().enumerate() {
        for (_, b) in
            plan[..i].iter().enumerate().filter(|&(j, b)| floors[i] == floors[j] && a != b)
        {
            needed =
                needed.max((pitch[0] / (a[0] - b[0]).abs()).min(pitch[1] / (a[1] - b[1]).abs()));
        }
    }
    let count = plan.len() as f64;
    let by_area = pitch[0] * ((1.5 * count + 8.0) / (extent[0] * extent[1])).sqrt();
    let by_length = |pitches: f64| pitch[0] * pitches / extent[0].max(extent[1]);
    if needed <= by_area.min(by_length(count + 2.0)) {
        return needed;
    }
    by_area.min(by_length(2.0 * count.sqrt()))
}

/// Moves each box that would cover an earlier one to the nearest free spot on a spiral.
fn spread(wanted: &[Point], cell: Point) -> Vec<Point> {
    // Boxes that do not overlap are in different cells of this lattice.
    let mut taken: HashMap<[i64; 2], Point> = HashMap::new();
    let slot = |point: Point| [0, 1].map(|axis| (point[axis] / cell[axis]).floor() as i64);
    let mut centres = vec![];
    for &[x, y] in wanted {
        let is_free = |&spot: &Point| {
            let [column, row] = slot(spot);
            let mut near = (0..9).filter_map(|k| taken.get(&[column + k % 3 - 1, row + k / 3 - 1]));
            near.all(|other| (0..2).any(|axis| (other[axis] - spot[axis]).abs() >= cell[axis]))
        };
        let mut spiral = (0..).map(f64::from).map(|step| {
            const GOLDEN_ANGLE: f64 = 2.399_963;
            let (radius, angle) =
                (cell[1] * (0.12 * step.sqrt() + 0.001 * step), step * GOLDEN_ANGLE);
            [x + radius * angle.cos(), y + radius * angle.sin()]
        });
        let spot = spiral.find(is_free).unwrap_or([x, y]);
        taken.insert(slot(spot), spot);
        centres.push(spot);
    }
    centres
}
