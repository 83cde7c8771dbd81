//! Building a [`Layout`] from flows, locations, placement costs and constraints.

use qap_formats::internal::{Placement, Table, check_number, read_placement_costs};

use super::areas::{NamedAreas, too_small_placements};
use super::checks::{check_enough_slots, check_indices, check_pins, name_infeasible_placements};
use super::linear_term;
use crate::model::{Flows, Layout, Locations, Weights};
use crate::read::{placement_names, with_encoding_hint};
use crate::scale::{Constraints, GivenIntegers, ScaledBuilder};
use crate::{Error, Source};

/// A facility and a location, by names that have not been looked up yet.
#[derive(Debug, Clone)]
struct NamedPlacement {
    facility: String,
    location: String,
}

impl NamedPlacement {
    fn new(facility: &str, location: &str) -> Self {
        Self { facility: facility.to_owned(), location: location.to_owned() }
    }
}

/// Collects the parts of a [`Layout`]; see [`Layout::builder`].
#[derive(Debug, Clone)]
#[must_use]
pub struct LayoutBuilder {
    flows: Flows,
    locations: Locations,
    cost_table: Option<Source>,
    cost_matrix: Option<Weights>,
    single_costs: Vec<(NamedPlacement, f64)>,
    named_pins: Vec<NamedPlacement>,
    named_forbidden: Vec<NamedPlacement>,
    /// The constraints that were given by index. Those given by name join them in `build`.
    constraints: Constraints,
    precise: bool,
    exact_integers: bool,
}

impl Layout {
    /// Starts a problem from its two necessary parts.
    pub fn builder(flows: Flows, locations: Locations) -> LayoutBuilder {
        LayoutBuilder {
            flows,
            locations,
            cost_table: None,
            cost_matrix: None,
            single_costs: vec![],
            named_pins: vec![],
            named_forbidden: vec![],
            constraints: Constraints::default(),
            precise: false,
            exact_integers: false,
        }
    }
}

impl LayoutBuilder {
    /// Adds the cost of each facility at each location: a table, or a list of
    /// `facility, location, cost`.
    pub fn costs(self, source: Source) -> Self {
        Self { cost_table: Some(source), ..self }
    }

    /// Adds the cost of each facility (row) at each location (column), by index.
    pub fn cost_matrix(self, costs: Weights) -> Self {
        Self { cost_matrix: Some(costs), ..self }
    }

    /// Adds to the cost of one facility at one location.
    pub fn cost(mut self, facility: &str, location: &str, cost: f64) -> Self {
        self.single_costs.push((NamedPlacement::new(facility, location), cost));
        self
    }

    /// Fixes a facility on a location.
    pub fn pin(mut self, facility: &str, location: &str) -> Self {
        self.named_pins.push(NamedPlacement::new(facility, location));
        self
    }

    /// Keeps a facility off a location.
    pub fn forbid(mut self, facility: &str, location: &str) -> Self {
        self.named_forbidden.push(NamedPlacement::new(facility, location));
        self
    }

    /// As [`pin`](Self::pin), by the indices of the names.
    pub fn pin_index(mut self, facility: usize, location: usize) -> Self {
        self.constraints.pins.push((facility, location));
        self
    }

    /// As [`forbid`](Self::forbid), by the indices of the names.
    pub fn forbid_index(mut self, facility: usize, location: usize) -> Self {
        self.constraints.forbidden.push((facility, location));
        self
    }

    /// Seeks the largest cost instead of the least.
    pub fn maximize(mut self, maximize: bool) -> Self {
        self.constraints.maximize = maximize;
        self
    }

    /// As [`ScaledBuilder::precise`].
    pub fn precise(self, precise: bool) -> Self {
        Self { precise, ..self }
    }

    /// Says that if all numbers are integers, none may be rounded. Such a problem is then refused
    /// if a cost could overflow, as an [`Instance`](qap_core::Instance) is. It implies
    /// [`precise`](Self::precise).
    pub fn exact_integers(self, exact_integers: bool) -> Self {
        Self { exact_integers, ..self }
    }

    /// Reads the costs, checks everything and returns the layout.
    ///
    /// # Errors
    /// If a name is unknown, the facilities outnumber the locations, the costs cannot be read, or
    /// the areas, pins and forbidden placements leave no assignment.
    pub fn build(mut self) -> Result<Layout, Error> {
        self.apply_seats();
        let capacities = self.locations.capacities.as_deref();
        let facilities = &self.flows.names;
        check_enough_slots(facilities, &self.locations.names, capacities, &self.flows.warnings)?;
        let mut warnings = [&self.flows.warnings[..], &self.locations.warnings].concat();
        let mut notes = vec![self.flows.note.clone(), self.locations.note.clone()];
        notes.extend(capacities.and_then(describe_capacities));

        let constraints = self.all_constraints(&mut notes, &warnings)?;
        let costs = self.named_costs(&mut notes, &mut warnings)?;

        let Self { flows, locations, cost_matrix, .. } = self;
        let cost_integers = cost_matrix.as_ref().map(|costs| costs.integers.clone());
        let integers = GivenIntegers {
            flows: flows.integers,
            distances: locations.integers,
            linear_term: cost_integers.unwrap_or_default(),
        };
        let rows = flows.names.len();
        let columns = locations.names.len();
        let problem = ScaledBuilder {
            flows: flows.matrix,
            distances: locations.distances,
            min_inexact_distance: locations.min_inexact_distance,
            linear_term: linear_term::combine(
                "placement costs",
                rows,
                columns,
                cost_matrix,
                costs,
            )?,
            constraints,
            precise: self.precise || self.exact_integers,
        };
        let scaled = problem.build().map_err(|error| {
            name_infeasible_placements(error, &flows.names, &locations.names, flows.areas.is_some())
        })?;
        let exact_instance = if self.exact_integers { integers.instance(&scaled)? } else { None };
        Ok(Layout {
            facilities: flows.names,
            locations: locations.names,
            geometry: locations.geometry,
            floors: locations.floors,
            areas: locations.areas.and_then(Result::ok),
            capacities: locations.capacities,
            has_directions: flows.has_directions,
            scaled,
            exact_instance,
            notes,
            warnings,
        })
    }

    /// Takes a column `seats` for the capacities, if the facilities do not fit without it.
    fn apply_seats(&mut self) {
        let locations = &mut self.locations;
        let (Some(seats), None) = (locations.seats.take(), &locations.capacities) else { return };
        if self.flows.names.len() > locations.names.len() {
            locations.capacities = Some(seats.counts);
        } else {
            locations.warnings.push(seats.warning_if_unused);
        }
    }

    /// Joins the constraints that were given by name, those by index, and those that follow from
    /// the areas.
    fn all_constraints(
        &self,
        notes: &mut Vec<String>,
        warnings: &[String],
    ) -> Result<Constraints, Error> {
        let facilities = &self.flows.names;
        let locations = &self.locations.names;
        let capacities = self.locations.capacities.as_deref();
        let mut pins = self.resolve("pin", &self.named_pins, warnings)?;
        let mut forbidden = self.resolve("forbid", &self.named_forbidden, warnings)?;
        pins.extend(&self.constraints.pins);
        forbidden.extend(&self.constraints.forbidden);
        check_indices(pins.iter().chain(&forbidden), [facilities, locations])?;
        check_pins(&pins, &forbidden, facilities, locations, capacities)?;

        if let (Some(error), Some(Ok(_))) = (&self.flows.unclear_areas, &self.locations.areas) {
            return Err(error.clone());
        }
        if let Some(facility_areas) = &self.flows.areas {
            let Some(location_areas) = &self.locations.areas else {
                let problem = "the facilities have areas, and the locations none; list the \
                               locations with a column `area`";
                return Err(Error::Problem(problem.to_owned()));
            };
            let location_areas = location_areas.as_ref().map_err(Error::clone)?;
            forbidden.extend(too_small_placements(
                NamedAreas { names: facilities, areas: facility_areas },
                NamedAreas { names: locations, areas: location_areas },
                &pins,
                capacities,
            )?);
            let note = "areas: a facility goes only to a location that is at least as large";
            notes.push(note.to_owned());
        }
        Ok(Constraints {
            capacities: self.locations.capacities.clone(),
            pins,
            forbidden,
            maximize: self.constraints.maximize,
        })
    }

    /// The placement costs that were given by name, in a table or one by one.
    fn named_costs(
        &self,
        notes: &mut Vec<String>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Placement>, Error> {
        let facilities = &self.flows.names;
        let locations = &self.locations.names;
        let mut costs = vec![];
        if let Some(source) = &self.cost_table {
            let table = Table::load(source, "cost")?;
            let (entries, note) =
                read_placement_costs(&table, placement_names(facilities, locations))
                    .map_err(|error| with_encoding_hint(error, warnings))?;
            costs = entries;
            notes.push(note);
            warnings.extend(table.into_warnings());
        }
        let named = self.single_costs.iter().map(|(placement, _)| placement);
        let placements = self.resolve("set the cost of", named, warnings)?;
        for ((facility, location), &(_, cost)) in placements.into_iter().zip(&self.single_costs) {
            check_number(cost, || {
                format!("as the cost of `{}` at `{}`", &facilities[facility], &locations[location])
            })?;
            costs.push((facility, location, cost));
        }
        Ok(costs)
    }

    /// Looks up the names of some placements. An error starts with "cannot", followed by `action`.
    fn resolve<'a>(
        &self,
        action: &str,
        placements: impl IntoIterator<Item = &'a NamedPlacement>,
        warnings: &[String],
    ) -> Result<Vec<(usize, usize)>, Error> {
        let indices = |NamedPlacement { facility, location }: &NamedPlacement| {
            let fail = |problem: String| {
                let message = format!("cannot {action} `{facility}={location}`: {problem}");
                with_encoding_hint(Error::Problem(message), warnings)
            };
            let facility = self.flows.names.resolve("facility", facility).map_err(fail)?;
            let location = self.locations.names.resolve("location", location).map_err(fail)?;
            Ok((facility, location))
        };
        placements.into_iter().map(indices).collect()
    }
}

/// The note on the capacities, unless every location holds one facility.
fn describe_capacities(capacities: &[usize]) -> Option<String> {
    match (capacities.iter().min()?, capacities.iter().max()?) {
        (1, 1) => None,
        (least, most) if least == most => {
            Some(format!("capacity: each location holds up to {most}"))
        }
        (least, most) => Some(format!("capacity: the locations hold from {least} to {most} each")),
    }
}
