//! Lists with a row for each facility or each location, and a column for each of its attributes.
//!
//! `facilities` and `locations` are the two readers. `location_columns` guesses the columns of a
//! list of locations, and `areas` reads the column that both lists may have.

mod areas;
mod facilities;
mod location_columns;
mod locations;

pub use areas::Areas;
pub use facilities::{FacilityAreas, read_facilities};
pub use locations::{LocationList, Seats, coordinates_refusal, read_locations};
