//! Reading a list of locations, with their coordinates, floors, capacities and areas.

use std::sync::Arc;

use qap_core::{MAX_SIZE, MAX_SPARSE_SIZE};
use qap_formats::internal::{LocationList, Table, read_locations, sum_without_noise};

use crate::model::locations::points::geometry_of;
use crate::model::{Locations, Metric};
use crate::scale::{DenseMatrix, FloatMatrix};
use crate::{Error, Source};

impl Locations {
    /// Keeps only the locations that a list names, such as the rooms among the junctions of
    /// [paths](Self::read_paths).
    ///
    /// The list has the columns of [`read_coordinates`](Self::read_coordinates), but any
    /// coordinates serve only the picture. A [floor cost](Source::floor_cost) adds to the
    /// distances.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous, or has an unknown name.
    pub fn select(self, source: &Source) -> Result<Self, Error> {
        let mut table = Table::load(source, "loc")?;
        table.rejoin_names(&self.names);
        let LocationList { names, places, points, floors, capacities, seats, areas } =
            read_locations(&table, Some(&self.names))?;
        if places.is_empty() || places.len() > MAX_SIZE {
            return Err(table.error(format!(
                "beside distances, it needs a column `name` with at most {MAX_SIZE} rows"
            )));
        }
        // The index that each listed location has among the present ones.
        let kept = places
            .iter()
            .map(|&place| table.resolve(place, "location", &self.names))
            .collect::<Result<Vec<_>, _>>()?;
        let distance = |from: usize, to: usize| {
            let walk = self.distances.get(kept[from], kept[to]);
            let climb = match &floors {
                Some((floors, floor_cost)) => (floors[from] - floors[to]).abs() * floor_cost,
                None => 0.0,
            };
            if climb == 0.0 { walk } else { sum_without_noise([walk, climb]) }
        };
        let mut note = format!(
            "{}; {} of the {} names are locations",
            self.note,
            kept.len(),
            self.names.len()
        );
        if let Some((_, floor_cost)) = floors
            && floor_cost > 0.0
        {
            note += &format!("; each floor adds {floor_cost}");
        }
        let selected = Self::of_matrix(names, DenseMatrix::square(kept.len(), distance), note);
        let geometry =
            (!points.is_empty()).then(|| Arc::new(geometry_of(points, Metric::Manhattan)));
        let warnings = [self.warnings, table.into_warnings()].concat();
        Ok(Self {
            geometry,
            capacities,
            seats,
            floors: floors.map(|(floors, _)| floors),
            areas: Some(areas),
            warnings,
            min_inexact_distance: self.min_inexact_distance,
            ..selected
        })
    }

    /// Reads a list of `name, x, y[, z]`. A column headed `capacity` says how many facilities each
    /// location holds, and one headed `area` says [which of them fit](crate::Flows::facilities).
    ///
    /// # Errors
    /// If the table is malformed or ambiguous.
    pub fn read_coordinates(source: &Source, metric: Metric) -> Result<Self, Error> {
        let table = Table::load(source, "loc")?;
        let LocationList { names, mut points, floors, capacities, seats, areas, .. } =
            read_locations(&table, None)?;
        if names.len() > MAX_SPARSE_SIZE {
            let count = names.len();
            return Err(table
                .error(format!("it has {count} locations, and the limit is {MAX_SPARSE_SIZE}")));
        }
        let origin = if let Some((floors, floor_cost)) = &floors {
            for (point, floor) in points.iter_mut().zip(floors) {
                point[2] = sum_without_noise([floor * floor_cost]);
            }
            format!("from x and y, plus {floor_cost} for each floor")
        } else if points.iter().any(|&[_, _, z]| z != 0.0) {
            "from x, y and z".to_owned()
        } else {
            "from x and y".to_owned()
        };
        let mut locations = Self::at_points(names, points.clone(), metric, &origin);
        if floors.is_some() && metric == Metric::Euclidean {
            if points.len() > MAX_SIZE {
                return Err(table.error(format!(
                    "with floors and straight lines, the limit is {MAX_SIZE} locations"
                )));
            }
            locations.distances = euclidean_across_floors(&points);
        }
        Ok(Self {
            capacities,
            seats,
            floors: floors.map(|(floors, _)| floors),
            areas: Some(areas),
            warnings: table.into_warnings(),
            ..locations
        })
    }
}

/// The distances `√(Δx² + Δy²) + |Δz|`. People walk in a straight line on a floor, but do not
/// change floor along a slope.
fn euclidean_across_floors(points: &[[f64; 3]]) -> FloatMatrix {
    let on_the_ground = points.iter().map(|&[x, y, _]| [x, y, 0.0]).collect();
    let ground = geometry_of(on_the_ground, Metric::Euclidean);
    let distance =
        |from: usize, to: usize| ground.length(from, to) + (points[from][2] - points[to][2]).abs();
    FloatMatrix::Dense(DenseMatrix::square(points.len(), distance))
}
