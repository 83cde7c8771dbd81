//! A line for each heavy flow, with an arrow if the flow goes one way.

use qap_core::internal::sorting::sorted_by;
use qap_draw::internal::{Scene, Stroke, connect};

use crate::model::Layout;
use crate::scale::Cost;

/// This many lines are drawn however few the facilities are.
const MIN_DRAWN_LINKS: usize = 24;
/// With up to this many links for each facility, as in a mesh, all of them are drawn.
const MAX_LINKS_PER_FACILITY: usize = 2;

/// The flow between two facilities, both directions together.
#[derive(Clone)]
pub(super) struct Link {
    /// The two facilities.
    ends: [usize; 2],
    pub flow: f64,
    /// Whether all of the flow goes from the first facility to the second.
    pub is_one_way: bool,
}

/// The links of a layout that get a line.
#[derive(Default)]
pub(super) struct Links {
    /// The links to draw, the heaviest first.
    pub drawn: Vec<Link>,
    /// The number of all links, including those that are left out.
    pub total: usize,
}

impl Links {
    pub fn choose(layout: &Layout) -> Self {
        let flows = &layout.scaled.given.flows;
        let mut links = vec![];
        for (from, to, flow) in flows.entries().filter(|(from, to, _)| from != to) {
            let back = flows.get(to, from);
            // A pair with flows in both directions is visited twice, and counts the first time.
            if (from < to || back == 0.0) && flow + back != 0.0 {
                let is_one_way = layout.has_directions && back == 0.0;
                links.push(Link { ends: [from, to], flow: flow + back, is_one_way });
            }
        }
        links = sorted_by(&links, |a, b| {
            b.flow.abs().total_cmp(&a.flow.abs()).then(a.ends.cmp(&b.ends))
        });

        let total = links.len();
        let facilities = layout.facilities.len();
        if total > MIN_DRAWN_LINKS.max(MAX_LINKS_PER_FACILITY * facilities) {
            // The lines of a dense problem cross a lot, so more than two for every three facilities
            // would hide the ones that matter.
            links.truncate(MIN_DRAWN_LINKS.max(facilities * 2 / 3));
        }
        Self { drawn: links, total }
    }

    /// The largest absolute value of a link's flow, if there are any links.
    pub fn heaviest_flow(&self) -> Option<f64> {
        self.drawn.first().map(|link| link.flow.abs())
    }
}

impl Link {
    /// Whether the two facilities are on different floors under a permutation.
    pub fn changes_floor(&self, scene: &Scene, permutation: &[usize]) -> bool {
        let floor_of = |facility: usize| scene.floors.get(*permutation.get(facility)?);
        let [from, to] = self.ends;
        floor_of(from) != floor_of(to)
    }

    /// The SVG of the line, or `None` if the two facilities share a box. Its width is relative to
    /// the `heaviest` flow.
    pub fn draw(
        &self,
        layout: &Layout,
        scene: &Scene,
        permutation: &[usize],
        heaviest: f64,
    ) -> Option<String> {
        let box_of = |facility: usize| scene.boxes.get(*permutation.get(facility)?);
        let [from, to] = self.ends;
        let from_box = box_of(from)?;
        let to_box = box_of(to)?;
        if from_box == to_box {
            return None;
        }
        let title = format!(
            "{} {} {}: {:.2}",
            &layout.facilities[from],
            if self.is_one_way { "to" } else { "and" },
            &layout.facilities[to],
            Cost::without_noise(self.flow)
        );
        let stroke = Stroke {
            weight: self.flow / heaviest,
            has_arrow: self.is_one_way,
            is_dashed: self.changes_floor(scene, permutation),
        };
        Some(stroke.draw(connect(scene, from_box, to_box), &title))
    }
}
