//! A whole problem by name.

use qap_core::text::quoted;

use crate::names::Names;
use crate::scale::{Numbers, ScaledBuilder, check_number};
use crate::{Answer, Error, Flows, Locations, Scaled, Source, assignment, costs};

/// Facilities to be placed on locations, checked and ready for a search.
#[derive(Debug, Clone)]
pub struct Layout {
    pub(crate) facilities: Names,
    pub(crate) locations: Names,
    pub(crate) points: Option<Vec<[f64; 3]>>,
    pub(crate) pins: Vec<(usize, usize)>,
    pub(crate) scaled: Scaled,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// A [`Layout`] in the making; see [`Layout::builder`].
#[derive(Debug, Clone)]
#[must_use]
pub struct LayoutBuilder {
    flows: Flows,
    locations: Locations,
    costs: Option<Source>,
    single_costs: Vec<((String, String), f64)>,
    pins: Vec<(String, String)>,
    forbidden: Vec<(String, String)>,
    maximize: bool,
    precise: bool,
}

impl LayoutBuilder {
    /// Adds the cost of each facility at each location: a table, or a list of
    /// `facility, location, cost`.
    pub fn costs(self, source: Source) -> Self {
        Self { costs: Some(source), ..self }
    }

    /// Adds to the cost of one facility at one location.
    pub fn cost(mut self, facility: &str, location: &str, cost: f64) -> Self {
        self.single_costs.push(((facility.to_owned(), location.to_owned()), cost));
        self
    }

    /// Fixes a facility on a location.
    pub fn pin(mut self, facility: &str, location: &str) -> Self {
        self.pins.push((facility.to_owned(), location.to_owned()));
        self
    }

    /// Keeps a facility off a location.
    pub fn forbid(mut self, facility: &str, location: &str) -> Self {
        self.forbidden.push((facility.to_owned(), location.to_owned()));
        self
    }

    /// Seeks the largest cost instead of the least.
    pub fn maximize(self, maximize: bool) -> Self {
        Self { maximize, ..self }
    }

    /// As [`ScaledBuilder::precise`].
    pub fn precise(self, precise: bool) -> Self {
        Self { precise, ..self }
    }

    /// Reads the costs, checks everything and returns the layout.
    ///
    /// # Errors
    /// If a name is unknown, the facilities outnumber the locations, the costs cannot be read, or
    /// the pins and forbidden placements leave no assignment.
    pub fn build(self) -> Result<Layout, Error> {
        let Self { flows, locations: sites, .. } = self;
        let (facilities, locations) = (flows.names, sites.names);
        check_room(&facilities, &locations, &flows.warnings)?;
        let pins = resolve("pin", &self.pins, &facilities, &locations)?;
        let forbidden = resolve("forbid", &self.forbidden, &facilities, &locations)?;
        check_pins(&pins, &forbidden, &facilities, &locations)?;

        let mut notes = vec![flows.note, sites.note];
        let mut warnings = [flows.warnings, sites.warnings].concat();
        let mut costs: Option<Numbers> = None;
        if let Some(source) = &self.costs {
            let table = source.load("cost")?;
            let (numbers, note) = costs::read(&table, &facilities, &locations)?;
            costs = Some(numbers);
            notes.push(note);
            warnings.extend(table.into_warnings());
        }
        let (placements, amounts): (Vec<_>, Vec<f64>) = self.single_costs.into_iter().unzip();
        for (place, amount) in
            resolve("price", &placements, &facilities, &locations)?.into_iter().zip(amounts)
        {
            check_number(amount, || {
                format!("as the cost of `{}` at `{}`", &facilities[place.0], &locations[place.1])
            })?;
            let costs =
                costs.get_or_insert_with(|| Numbers::zeros(facilities.len(), locations.len()));
            costs[place] += amount;
        }
        let builder = ScaledBuilder {
            flows: flows.numbers,
            distances: sites.distances,
            costs,
            pins: pins.clone(),
            forbidden,
            maximize: self.maximize,
            precise: self.precise,
        };
        let scaled = builder.build().map_err(|error| with_names(error, &facilities, &locations))?;
        Ok(Layout { facilities, locations, points: sites.points, pins, scaled, notes, warnings })
    }
}

impl Layout {
    /// Starts a problem from its two necessary parts.
    pub fn builder(flows: Flows, locations: Locations) -> LayoutBuilder {
        let (pins, forbidden) = (vec![], vec![]);
        LayoutBuilder {
            flows,
            locations,
            costs: None,
            single_costs: vec![],
            pins,
            forbidden,
            maximize: false,
            precise: false,
        }
    }

    /// The facilities' names, in the order of a permutation.
    pub fn facilities(&self) -> &[String] {
        self.facilities.all()
    }

    /// The locations' names. A permutation's entries are indices of these.
    pub fn locations(&self) -> &[String] {
        self.locations.all()
    }

    /// The problem in numbers, with the instance to search.
    pub fn scaled(&self) -> &Scaled {
        &self.scaled
    }

    /// How each table was understood and whether it was mirrored, for people to read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What was guessed or left out in reading the tables, for people to read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Gives a permutation its names and its cost. The layout need not allow it.
    ///
    /// # Errors
    /// If it does not give every facility a location of its own.
    pub fn answer(&self, permutation: &[usize]) -> Result<Answer<'_>, Error> {
        let cost = self.scaled.cost(permutation)?;
        Ok(Answer { layout: self, permutation: permutation.to_vec(), cost })
    }

    /// Reads a table of `facility, location`, such as [`Answer::to_csv`] writes.
    ///
    /// # Errors
    /// If it has an unknown name, or does not give every facility a location of its own.
    pub fn read_answer(&self, source: &Source) -> Result<Answer<'_>, Error> {
        self.answer(&assignment::read(&source.load("start")?, &self.facilities, &self.locations)?)
    }
}

fn check_room(facilities: &Names, locations: &Names, warnings: &[String]) -> Result<(), Error> {
    if facilities.len() <= locations.len() {
        return Ok(());
    }
    let hints: String = warnings.iter().map(|warning| format!("\n{warning}")).collect();
    Err(Error::Problem(format!(
        "there are more facilities than locations: {} for {}; add locations, or look for a stray \
         name among {}{hints}",
        facilities.len(),
        locations.len(),
        quoted(facilities.all())
    )))
}

fn resolve(
    verb: &str,
    placements: &[(String, String)],
    facilities: &Names,
    locations: &Names,
) -> Result<Vec<(usize, usize)>, Error> {
    let indices = |(facility, location): &(String, String)| {
        let fail = |problem: String| {
            Error::Problem(format!("cannot {verb} `{facility}={location}`: {problem}"))
        };
        let facility = facilities.resolve("facility", facility).map_err(fail)?;
        Ok((facility, locations.resolve("location", location).map_err(fail)?))
    };
    placements.iter().map(indices).collect()
}

fn check_pins(
    pins: &[(usize, usize)],
    forbidden: &[(usize, usize)],
    facilities: &Names,
    locations: &Names,
) -> Result<(), Error> {
    for (index, &(facility, location)) in pins.iter().enumerate() {
        let (name, site) = (&facilities[facility], &locations[location]);
        let problem = match pins[..index].iter().find(|&&(f, l)| (f == facility) != (l == location))
        {
            Some(&(f, l)) if f == facility => {
                format!("`{name}` is pinned to both `{}` and `{site}`", &locations[l])
            }
            Some(&(f, _)) => {
                format!("`{}` and `{name}` are both pinned to `{site}`", &facilities[f])
            }
            None if forbidden.contains(&(facility, location)) => {
                format!("`{name}` is both pinned to `{site}` and forbidden there")
            }
            None => continue,
        };
        return Err(Error::Problem(format!("{problem}; remove one of the two")));
    }
    Ok(())
}

fn with_names(error: Error, facility_names: &Names, location_names: &Names) -> Error {
    let Error::Core(qap_core::Error::Infeasible { facilities, locations, .. }) = &error else {
        return error;
    };
    let crowd = quoted(facilities.iter().map(|&facility| &facility_names[facility]));
    let room = quoted(locations.iter().map(|&location| &location_names[location]));
    let cause = match locations.len() {
        0 => format!("{crowd} is forbidden everywhere"),
        _ => format!("{crowd} may only use {room}, which is one location too few"),
    };
    Error::Problem(format!(
        "the pins and forbidden placements leave no valid assignment: {cause}; remove one of them"
    ))
}
