//! Turning areas into constraints, by forbidding the locations that are too small for a facility.

use qap_core::internal::sorting::sorted_indices;
use qap_core::internal::text::{listed, quoted};
use qap_formats::internal::{Areas, Names};

use crate::Error;
use crate::scale::Cost;

/// The most facilities that a message lists by name.
const MAX_LISTED_FACILITIES: usize = 12;

/// The facilities or the locations of a layout, each with its area.
#[derive(Clone, Copy)]
pub(super) struct NamedAreas<'a> {
    pub names: &'a Names,
    pub areas: &'a Areas,
}

impl NamedAreas<'_> {
    fn area(&self, index: usize) -> f64 {
        self.areas.get(index)
    }

    /// A name with its area, for a message.
    fn describe(&self, index: usize) -> String {
        format!("`{}` ({})", &self.names[index], Cost::without_noise(self.area(index)))
    }

    /// All indices, in the order of falling area.
    fn largest_first(&self) -> Vec<usize> {
        sorted_indices(self.names.len(), &|a, b| self.area(b).total_cmp(&self.area(a)))
    }
}

/// Every `(facility, location)` in which the location is too small for the facility.
///
/// # Errors
/// If the areas are in different units, a location holds several facilities, a pinned facility does
/// not fit, or the areas alone leave no assignment.
pub(super) fn too_small_placements(
    facilities: NamedAreas<'_>,
    locations: NamedAreas<'_>,
    pins: &[(usize, usize)],
    capacities: Option<&[usize]>,
) -> Result<Vec<(usize, usize)>, Error> {
    if let Some(facilities_in_feet) = facilities.areas.is_in_feet
        && let Some(locations_in_feet) = locations.areas.is_in_feet
        && facilities_in_feet != locations_in_feet
    {
        return Err(Error::Problem(format!(
            "the facilities have `{}` and the locations `{}`; give both in one unit",
            facilities.areas.heading, locations.areas.heading
        )));
    }
    if capacities.is_some_and(|capacities| capacities.iter().any(|&capacity| capacity > 1)) {
        let problem = "areas are not added up, so they do not go with locations that hold several; \
                       leave out one or the other";
        return Err(Error::Problem(problem.to_owned()));
    }
    let fits =
        |facility: usize, location: usize| facilities.area(facility) <= locations.area(location);
    for &(facility, location) in pins {
        if !fits(facility, location) {
            return Err(Error::Problem(format!(
                "{} lacks room in {}, where it is pinned; remove the pin",
                facilities.describe(facility),
                locations.describe(location)
            )));
        }
    }
    check_enough_large_locations(facilities, locations, capacities)?;

    let mut placements = vec![];
    for facility in 0..facilities.names.len() {
        for location in 0..locations.names.len() {
            if !fits(facility, location) {
                placements.push((facility, location));
            }
        }
    }
    Ok(placements)
}

/// Checks that all facilities fit at once. They do exactly if, for every `k`, the `k`-th largest
/// facility fits in the `k`-th largest open location.
fn check_enough_large_locations(
    facilities: NamedAreas<'_>,
    locations: NamedAreas<'_>,
    capacities: Option<&[usize]>,
) -> Result<(), Error> {
    let facility_order = facilities.largest_first();
    let mut location_order = locations.largest_first();
    if let Some(capacities) = capacities {
        location_order.retain(|&location| capacities[location] > 0);
    }
    let is_too_large = |(&facility, &location): (&usize, &usize)| {
        facilities.area(facility) > locations.area(location)
    };
    // The smallest facility that does not fit gives the message that names all who compete.
    let Some(rank) = facility_order.iter().zip(&location_order).rposition(is_too_large) else {
        return Ok(());
    };

    let needed = facilities.area(facility_order[rank]);
    let competitors: Vec<String> = facility_order
        .iter()
        .take_while(|&&facility| facilities.area(facility) >= needed)
        .map(|&facility| facilities.describe(facility))
        .collect();
    let large_enough: Vec<&str> = location_order
        .iter()
        .take_while(|&&location| locations.area(location) >= needed)
        .map(|&location| &locations.names[location])
        .collect();
    let next = locations.describe(location_order[large_enough.len()]);
    let needed = Cost::without_noise(needed);
    let supply = if large_enough.is_empty() {
        format!("no location has {needed}, and the largest is {next}")
    } else {
        let large_enough = quoted(large_enough);
        format!("only {large_enough} can offer {needed} or more, and the next largest is {next}")
    };
    Err(Error::Problem(format!(
        "no layout fits: there is not enough room for {}: {supply}",
        listed(competitors, MAX_LISTED_FACILITIES)
    )))
}
