//! A solution by name, and what makes up its cost.

use crate::{Cost, Layout, assignment, plot};

/// A location for every facility of a [`Layout`].
#[derive(Debug, Clone)]
pub struct Answer<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) permutation: Vec<usize>,
    pub(crate) cost: Cost,
}

/// What the flow between two facilities costs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair<'a> {
    /// One facility.
    pub from: &'a str,
    /// The other.
    pub to: &'a str,
    /// The flow. Where the distance is the same both ways, it is that of both directions together.
    pub flow: Cost,
    /// The distance between their locations.
    pub distance: Cost,
    /// The flow times the distance.
    pub cost: Cost,
}

/// A facility that changes its location.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move<'a> {
    /// The facility.
    pub facility: &'a str,
    /// Where it was.
    pub from: &'a str,
    /// Where it goes.
    pub to: &'a str,
}

impl<'a> Answer<'a> {
    /// The index of each facility's location.
    pub fn permutation(&self) -> &[usize] {
        &self.permutation
    }

    /// The cost, from the user's own numbers.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The part of the cost that comes from the table of placement costs, if there is one.
    pub fn placement_cost(&self) -> Option<Cost> {
        let costs = self.layout.scaled.costs.as_ref()?;
        Some(Cost::sum(self.placed().map(|placement| costs[placement])))
    }

    /// Each facility with its location.
    pub fn assignment(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let Layout { facilities, locations, .. } = self.layout;
        self.placed().map(|(facility, location)| (&facilities[facility], &locations[location]))
    }

    /// The locations without a facility.
    pub fn empty_locations(&self) -> Vec<&'a str> {
        let locations = self.layout.locations().iter().zip(self.occupants());
        locations.filter(|(_, occupant)| occupant.is_none()).map(|(name, _)| &**name).collect()
    }

    /// The facilities that stand off their pin or where they are forbidden. A search's answer has none.
    pub fn misplaced(&self) -> Vec<&'a str> {
        let (layout, instance) = (self.layout, self.layout.scaled.instance());
        let misplaced =
            self.placed().filter(|&(facility, location)| !instance.allows(facility, location));
        misplaced.map(|(facility, _)| &layout.facilities[facility]).collect()
    }

    /// Up to `count` pairs of facilities, the costliest first.
    pub fn costliest_pairs(&self, count: usize) -> Vec<Pair<'a>> {
        let Layout { facilities, scaled, .. } = self.layout;
        let mut pairs = vec![];
        for (i, here) in self.placed() {
            for (j, there) in self.placed().skip(i + 1) {
                let (out, back) = (scaled.flows[(i, j)], scaled.flows[(j, i)]);
                let (away, home) =
                    (scaled.distances[(here, there)], scaled.distances[(there, here)]);
                let directions = match away == home && out != 0.0 {
                    true => [(i, j, out + back, away), (j, i, 0.0, home)],
                    false => [(i, j, out, away), (j, i, back, home)],
                };
                pairs.extend(
                    directions.into_iter().filter(|&(.., flow, distance)| flow * distance != 0.0),
                );
            }
        }
        pairs.sort_by(|a, b| (b.2 * b.3).total_cmp(&(a.2 * a.3)));
        let named = |(from, to, flow, distance): (usize, usize, f64, f64)| {
            let [flow, distance, cost] = [flow, distance, flow * distance].map(|x| Cost::sum([x]));
            Pair { from: &facilities[from], to: &facilities[to], flow, distance, cost }
        };
        pairs.into_iter().take(count).map(named).collect()
    }

    /// How much less this costs than `start`, or when maximising, how much more.
    pub fn saving(&self, start: &Answer<'_>) -> Cost {
        match self.layout.scaled.instance().is_maximizing() {
            true => self.cost.minus(start.cost),
            false => start.cost.minus(self.cost),
        }
    }

    /// The facilities that stand elsewhere than in `start`, an answer to the same layout.
    pub fn moves(&self, start: &Answer<'a>) -> Vec<Move<'a>> {
        let both = start.assignment().zip(self.assignment());
        let moves = both.map(|((facility, from), (_, to))| Move { facility, from, to });
        moves.filter(|change| change.from != change.to).collect()
    }

    /// A table of `facility,location` that [`Layout::read_answer`] reads back.
    ///
    /// A name that a spreadsheet would run as a formula gets an apostrophe before it.
    pub fn to_csv(&self) -> String {
        assignment::write("facility,location", self.assignment())
    }

    /// A picture of the sites and the flows. With a `start`, an answer to the same layout, it shows
    /// before and after.
    pub fn to_svg(&self, start: Option<&Answer<'_>>) -> String {
        plot::draw(self, start)
    }

    fn placed(&self) -> impl Iterator<Item = (usize, usize)> {
        self.permutation.iter().copied().enumerate()
    }

    /// The facility at each location.
    pub(crate) fn occupants(&self) -> Vec<Option<usize>> {
        let mut occupants = vec![None; self.layout.locations.len()];
        self.placed().for_each(|(facility, location)| occupants[location] = Some(facility));
        occupants
    }
}
