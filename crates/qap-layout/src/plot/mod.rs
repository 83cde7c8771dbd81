//! Drawing an answer as SVG: a box for each site, and a line for each flow.

mod label;
mod mds;
mod sites;

use crate::{Answer, Cost, Layout};
use label::escape;
use sites::Sites;

type Point = [f64; 2];

const MARGIN: f64 = 16.0;
const HEADING_HEIGHT: f64 = 30.0;
const NAME_SIZE: f64 = 13.0;
const SITE_SIZE: f64 = 10.0;
const NOTE_SIZE: f64 = 12.0;
const LINE_HEIGHT: f64 = 15.0;
/// The width of the heaviest flow's line.
const THICKEST: f64 = 10.0;

const INK: &str = "#1c2733";
const FAINT: &str = "#66727f";
const FLOW: &str = "#2468b4";
const REPULSION: &str = "#c23b3b";
const MOVED: &str = "#ffe9c2";

/// The flow between two facilities, both directions together.
struct Link {
    ends: [usize; 2],
    flow: f64,
}

/// What the panels of a picture have in common.
struct Picture<'a> {
    layout: &'a Layout,
    sites: Sites,
    box_size: Point,
    /// The heaviest first.
    links: Vec<Link>,
    has_moved: Vec<bool>,
}

pub(crate) fn draw(answer: &Answer<'_>, start: Option<&Answer<'_>>) -> String {
    let layout = answer.layout;
    let box_size = box_size([answer, start.unwrap_or(answer)]);
    let sites =
        sites::place(layout, box_size.map(|side| side + 20.0), box_size.map(|side| side + 40.0));
    let mut links = links(layout);
    let link_count = links.len();
    // More lines than this hide the ones that matter.
    links.truncate((3 * layout.facilities.len()).max(100));
    let before = &start.unwrap_or(answer).permutation;
    let has_moved =
        answer.permutation.iter().enumerate().map(|(f, l)| before.get(f) != Some(l)).collect();
    let picture = Picture { layout, sites, box_size, links, has_moved };

    let panels = match start {
        Some(start) => vec![
            (start, format!("Before: cost {:.2}", start.cost)),
            (answer, format!("After: cost {:.2}", answer.cost)),
        ],
        None => vec![(answer, format!("Cost {:.2}", answer.cost))],
    };
    let widest = |texts: &mut dyn Iterator<Item = &String>, size: f64| {
        texts.map(|text| label::width(text, size)).fold(0.0, f64::max)
    };
    let panel_width =
        picture.sites.size[0].max(widest(&mut panels.iter().map(|panel| &panel.1), 18.0));
    let panel = [panel_width + MARGIN, picture.sites.size[1] + HEADING_HEIGHT + MARGIN];
    let is_narrow = panel[0] < (1.2 * panel[1]).max(600.0);
    let step = if is_narrow { [panel[0], 0.0] } else { [0.0, panel[1]] };
    let far = [0, 1].map(|axis| MARGIN + panel[axis] + step[axis] * (panels.len() - 1) as f64);
    let legend = picture.legend(link_count);
    let width = far[0].max(widest(&mut legend.iter(), NOTE_SIZE) + 2.0 * MARGIN).ceil();
    let height = (far[1] + legend.len() as f64 * LINE_HEIGHT + MARGIN).ceil();

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    );
    for (index, (shown, heading)) in panels.iter().enumerate() {
        let [x, y] = step.map(|length| MARGIN + length * index as f64);
        svg += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"16\" font-weight=\"bold\" fill=\"{INK}\">{heading}</text>\n\
             <g transform=\"translate({x:.1} {:.1})\">\n{}</g>\n",
            y + 16.0,
            y + HEADING_HEIGHT,
            picture.panel(shown)
        );
    }
    for (index, line) in legend.iter().enumerate() {
        svg += &text([MARGIN, far[1] + 8.0 + index as f64 * LINE_HEIGHT], NOTE_SIZE, FAINT, line);
    }
    svg + "</svg>\n"
}

fn text([x, y]: Point, size: f64, colour: &str, text: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\">{}</text>\n",
        escape(text.trim_end())
    )
}

/// The names of some facilities, as one text.
fn caption(layout: &Layout, facilities: &[usize]) -> String {
    Vec::from_iter(facilities.iter().map(|&it| &layout.facilities[it])).join(", ")
}

/// A size that holds the names of any location's facilities above any location's own.
fn box_size(answers: [&Answer<'_>; 2]) -> Point {
    let layout = answers[0].layout;
    let captions = answers
        .iter()
        .flat_map(|answer| answer.occupants().into_iter().map(|it| caption(answer.layout, &it)));
    let needs = |names: &[String], size: f64, leading: f64| {
        let wrapped: Vec<Vec<String>> = names.iter().map(|name| label::wrap(name)).collect();
        let width =
            wrapped.iter().flatten().map(|line| label::width(line, size)).fold(0.0, f64::max);
        [width, wrapped.iter().map(Vec::len).max().unwrap_or(1) as f64 * leading]
    };
    let facility = needs(&Vec::from_iter(captions), NAME_SIZE, LINE_HEIGHT);
    let location = needs(layout.locations(), SITE_SIZE, SITE_SIZE + 2.0);
    [(facility[0].max(location[0]) + 12.0).max(36.0), facility[1] + location[1] + 10.0]
}

fn links(layout: &Layout) -> Vec<Link> {
    let flows = &layout.scaled.given.flows;
    let pairs = flows.entries().filter(|&(i, j, _)| i < j || i > j && flows.get(j, i) == 0.0);
    let links =
        pairs.map(|(i, j, flow)| Link { ends: [i.min(j), i.max(j)], flow: flow + flows.get(j, i) });
    let mut links: Vec<Link> = links.filter(|link| link.flow != 0.0).collect();
    links.sort_by(|a, b| b.flow.abs().total_cmp(&a.flow.abs()).then(a.ends.cmp(&b.ends)));
    links
}

impl Picture<'_> {
    fn panel(&self, answer: &Answer<'_>) -> String {
        let [width, height] = self.sites.size;
        let mut svg = format!(
            "<rect width=\"{width:.1}\" height=\"{height:.1}\" rx=\"8\" fill=\"#f4f6f8\"/>\n"
        );
        for &(z, top) in &self.sites.floors {
            svg += &text([6.0, top + 13.0], SITE_SIZE, FAINT, &format!("z = {z}"));
        }
        svg += "<g fill=\"none\" stroke-linecap=\"round\">\n";
        svg.extend(self.links.iter().rev().filter_map(|link| self.line(link, &answer.permutation)));
        svg += "</g>\n<g text-anchor=\"middle\">\n";
        let sites = answer.occupants().into_iter().zip(&self.sites.centres).enumerate();
        svg.extend(
            sites.map(|(location, (occupants, &centre))| self.site(location, &occupants, centre)),
        );
        svg + "</g>\n"
    }

    fn line(&self, link: &Link, permutation: &[usize]) -> Option<String> {
        let [from, to] =
            link.ends.map(|facility| self.sites.centres.get(*permutation.get(facility)?));
        let (&[x1, y1], &[x2, y2]) = from.zip(to).filter(|(from, to)| from != to)?;
        let bend = self.bend([x1, y1], [x2, y2]);
        let weight = (link.flow / self.links[0].flow).abs();
        let [first, second] = link.ends.map(|facility| escape(&self.layout.facilities[facility]));
        Some(format!(
            "<path d=\"M{x1:.1} {y1:.1}Q{:.1} {:.1} {x2:.1} {y2:.1}\" stroke=\"{}\" stroke-width=\"{:.2}\" \
             stroke-opacity=\"{:.2}\"><title>{first} – {second}: {:.2}</title></path>\n",
            bend[0],
            bend[1],
            if link.flow < 0.0 { REPULSION } else { FLOW },
            0.6 + (THICKEST - 0.6) * weight,
            0.3 + 0.5 * weight,
            Cost::sum([link.flow])
        ))
    }

    /// The control point of a line. One that would run under a box curves round it, so as not to
    /// seem to end there.
    fn bend(&self, from: Point, to: Point) -> Point {
        let ([dx, dy], [width, height]) = ([to[0] - from[0], to[1] - from[1]], self.box_size);
        let length = dx.hypot(dy);
        let clearance = (dy.abs() * width + dx.abs() * height) / length + 24.0;
        let control = |side: f64| {
            let shift = side * clearance / length;
            [(from[0] + to[0]) / 2.0 - dy * shift, (from[1] + to[1]) / 2.0 + dx * shift]
        };
        let hidden = |bend: &Point| {
            let along = |t: f64| {
                [0, 1].map(|a| {
                    (1.0 - t) * (1.0 - t) * from[a] + 2.0 * t * (1.0 - t) * bend[a] + t * t * to[a]
                })
            };
            let covers = |centre: &Point, spot: Point| {
                (0..2).all(|a| (centre[a] - spot[a]).abs() < self.box_size[a] / 2.0 + 3.0)
            };
            let others =
                || self.sites.centres.iter().filter(|&&centre| centre != from && centre != to);
            let is_off_page =
                |spot: Point| (0..2).any(|a| !(4.0..self.sites.size[a] - 4.0).contains(&spot[a]));
            let spots = (1..24).map(|step| along(f64::from(step) / 24.0));
            spots
                .filter(|&spot| is_off_page(spot) || others().any(|centre| covers(centre, spot)))
                .count()
        };
        [0.0, 0.5, -0.5, 1.0, -1.0, 1.4, -1.4]
            .map(control)
            .into_iter()
            .min_by_key(hidden)
            .unwrap_or(from)
    }

    fn site(&self, location: usize, occupants: &[usize], [x, y]: Point) -> String {
        let Layout { locations, scaled, .. } = self.layout;
        let (fill, border) = if occupants.is_empty() {
            ("none", "stroke=\"#a9b3bd\" stroke-dasharray=\"4 3\"".to_owned())
        } else {
            let is_pinned = |&it: &usize| scaled.instance().constraints(it).0 == Some(location);
            let width = if occupants.iter().any(is_pinned) { 3 } else { 1 };
            let fill = if occupants.iter().any(|&it| self.has_moved[it]) { MOVED } else { "white" };
            (fill, format!("stroke=\"{INK}\" stroke-width=\"{width}\""))
        };
        let caption = caption(self.layout, occupants);
        let (name, site) = (Some(&*caption).filter(|it| !it.is_empty()), &locations[location]);
        let [width, height] = self.box_size;
        let mut svg = format!(
            "<g><title>{}: {}</title>\n<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" \
             height=\"{height:.1}\" rx=\"5\" fill=\"{fill}\" {border}/>\n",
            escape(site),
            escape(name.unwrap_or("empty")),
            x - width / 2.0,
            y - height / 2.0
        );
        let name_lines = name.into_iter().flat_map(label::wrap).map(|line| (line, NAME_SIZE, INK));
        let site_lines = label::wrap(site).into_iter().map(|line| (line, SITE_SIZE, FAINT));
        let lines: Vec<_> = name_lines.chain(site_lines).collect();
        let mut baseline = y - lines.iter().map(|line| line.1 + 2.0).sum::<f64>() / 2.0 - 3.0;
        for (line, size, colour) in lines {
            baseline += size + 2.0;
            svg += &text([x, baseline], size, colour, &line);
        }
        svg + "</g>\n"
    }

    fn legend(&self, link_count: usize) -> Vec<String> {
        let drawn = self.links.len();
        let heaviest = self.links.first().map(|link| Cost::sum([link.flow.abs()]));
        let lines = [
            heaviest.map(|flow| {
                format!("Line width shows the flow, both ways together; the widest is {flow:.2}.")
            }),
            (drawn < link_count)
                .then(|| format!("The heaviest {drawn} of {link_count} flows are drawn.")),
            self.links.iter().any(|link| link.flow < 0.0).then(|| "Red flows are negative.".into()),
            self.has_moved.contains(&true).then(|| "Shaded facilities move.".into()),
            (!self.layout.scaled.given.pins.is_empty())
                .then(|| "A heavy border marks a pin.".into()),
            self.sites.caveat.map(Into::into),
        ];
        lines.into_iter().flatten().collect()
    }
}
