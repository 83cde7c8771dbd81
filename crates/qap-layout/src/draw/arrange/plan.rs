//! Drawing locations as a plan, with a frame for each floor.
//!
//! Locations with coordinates are drawn where they lie. Others get positions that suit their
//! distances, by multidimensional scaling.

use qap_core::internal::Geometry;
use qap_core::internal::sorting::sorted_by;
use qap_draw::internal::{
    Frame, MIN_GAP, Point, Rect, Scene, TITLE_HEIGHT, best_columns, embed, fitting_scale, pack,
    spread,
};

use super::locations::{are_level, box_sizes, coordinates};
use crate::model::Layout;
use crate::scale::Cost;

/// With more different heights than this, the locations do not count as being on floors.
const MAX_FLOORS: usize = 12;
/// A frame is at least this wide, to have room for its title.
const MIN_FRAME_WIDTH: f64 = 90.0;
/// The floors go side by side only if they are narrower than this together.
const MAX_ROW_WIDTH: f64 = 1400.0;

/// How the locations divide into floors. There is at least one.
struct Floors {
    /// The floor of each location, counted from the top.
    of_location: Vec<usize>,
    /// The title of each floor. That of a single floor is empty.
    titles: Vec<String>,
}

impl Floors {
    fn are_several(&self) -> bool {
        self.titles.len() > 1
    }
}

/// The scene of a plan, which suits any locations.
pub(super) fn arrange(layout: &Layout, min_box_size: Point) -> Scene {
    let coordinates = coordinates(layout);
    let floors = find_floors(layout, coordinates.as_deref());
    // Points at many different heights cannot be drawn by their x and y alone.
    let coordinates = coordinates.filter(|points| floors.are_several() || are_level(points));
    let positions = match &coordinates {
        // The user's y axis points up, and that of the page down.
        Some(points) => points.iter().map(|&[x, y, _]| [x, -y]).collect(),
        None => positions_from_distances(layout, &floors),
    };

    let sizes = box_sizes(layout, min_box_size);
    let scale = fitting_scale(&positions, &floors.of_location, &sizes);
    let box_at = |(&[x, y], &size): (&Point, &Point)| Rect { centre: [x * scale, y * scale], size };
    let wanted = Vec::from_iter(positions.iter().zip(&sizes).map(box_at));
    let boxes = spread(&wanted, &floors.of_location);

    let mut scene = frame_floors(&boxes, floors);
    if coordinates.is_none() {
        scene
            .notes
            .push("The locations are placed to suit their distances, so this is no true plan.");
    } else {
        scene.scale = (scale > 0.0).then_some(scale);
        if boxes != wanted {
            scene.notes.push("Crowded locations are drawn apart.");
        }
    }
    scene
}

/// Gives each floor a frame, and moves its boxes into it. All frames show the same part of the
/// plan, so boxes that lie above each other are at the same spot in their frames.
fn frame_floors(boxes: &[Rect], floors: Floors) -> Scene {
    let bounds = Rect::around(boxes.iter().copied());
    let title_height = if floors.are_several() { TITLE_HEIGHT } else { 0.0 };
    let frame_width = (bounds.size[0] + 2.0 * MIN_GAP).max(MIN_FRAME_WIDTH);
    let frame_size = [frame_width, bounds.size[1] + 2.0 * MIN_GAP + title_height];

    // The frames go in a single row or in a single column, so that their order is clear.
    let count = floors.titles.len();
    let frame_sizes = vec![frame_size; count];
    let is_row =
        best_columns(&frame_sizes, MIN_GAP) > 1 && frame_width * (count as f64) < MAX_ROW_WIDTH;
    let packing = pack(&frame_sizes, if is_row { count } else { 1 }, MIN_GAP);

    let [left, top] = bounds.corner();
    let into_frame = |(rect, &floor): (&Rect, &usize)| {
        let [x, y] = packing.corners[floor];
        rect.shifted([x + MIN_GAP - left, y + MIN_GAP + title_height - top])
    };
    let boxes = boxes.iter().zip(&floors.of_location).map(into_frame).collect();
    let frame = |(title, &corner)| Frame { rect: Rect::at(corner, frame_size), title, depth: 0 };
    Scene {
        boxes,
        floors: if floors.are_several() { floors.of_location } else { vec![] },
        frames: floors.titles.into_iter().zip(&packing.corners).map(frame).collect(),
        size: packing.size,
        ..Scene::default()
    }
}

/// The floors that the locations' table gives, or else those that their `z` coordinates suggest.
fn find_floors(layout: &Layout, points: Option<&[[f64; 3]]>) -> Floors {
    let heights: Vec<f64> = match &layout.floors {
        Some(floors) => floors.clone(),
        None => points.unwrap_or_default().iter().map(|&[_, _, z]| z).collect(),
    };
    let mut levels = sorted_by(&heights, |a, b| b.total_cmp(a));
    levels.dedup();
    if !(2..=MAX_FLOORS).contains(&levels.len()) {
        return Floors {
            of_location: vec![0; layout.locations.len()],
            titles: vec![String::new()],
        };
    }

    // Only a generated grid has a spacing of 1. Its z starts at 0, and its floors' names at 1.
    let is_grid = matches!(layout.geometry.as_deref(), Some(Geometry::Points { spacing: 1.0, .. }));
    let title = |&level: &f64| {
        if layout.floors.is_some() {
            format!("Floor {}", Cost::without_noise(level))
        } else if is_grid {
            format!("Floor {}", level + 1.0)
        } else {
            format!("z = {}", Cost::without_noise(level))
        }
    };
    let floor_at = |&height: &f64| levels.partition_point(|&level| level > height);
    Floors {
        of_location: heights.iter().map(floor_at).collect(),
        titles: levels.iter().map(title).collect(),
    }
}

/// Positions that suit the distances within each floor.
fn positions_from_distances(layout: &Layout, floors: &Floors) -> Vec<Point> {
    let distances = &layout.scaled.given.distances;
    let count = floors.of_location.len();
    let mut positions = vec![[0.0; 2]; count];
    for floor in 0..floors.titles.len() {
        let members: Vec<usize> =
            (0..count).filter(|&location| floors.of_location[location] == floor).collect();
        let distance = |i: usize, j: usize| distances.get(members[i], members[j]);
        let points = embed(members.len(), distances.max_abs(), distance);
        for (&location, point) in members.iter().zip(points) {
            positions[location] = point;
        }
    }
    positions
}
