//! The locations that facilities can take, and the distances between them.

pub(crate) mod distances;
pub(crate) mod paths;
pub(crate) mod points;
mod topologies;

use std::sync::Arc;

use qap_core::internal::Geometry;
use qap_formats::internal::{Areas, ExactIntegers, Names, Seats};

use super::weights::Weights;
use crate::Error;
use crate::scale::{DenseMatrix, FloatMatrix};
use distances::Distances;

/// How far apart two points are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// Along the axes, as through corridors and aisles.
    #[default]
    Manhattan,
    /// In a straight line.
    Euclidean,
}

/// Named locations, and the distances between them.
#[derive(Debug, Clone)]
pub struct Locations {
    pub(crate) names: Names,
    pub(crate) distances: FloatMatrix,
    /// The distances as integers, if floats may have rounded them.
    pub(crate) integers: ExactIntegers,
    /// Distances of this size or more are sums of path lengths in which floating point has lost the
    /// shortest paths.
    pub(crate) min_inexact_distance: Option<f64>,
    /// The coordinates or the tree of the locations, if they have one. The `y` axis points up.
    pub(crate) geometry: Option<Arc<Geometry>>,
    /// How many facilities each location holds, unless all hold one.
    pub(crate) capacities: Option<Vec<usize>>,
    /// A column `seats`, which is the capacity only if the facilities outnumber the locations.
    pub(crate) seats: Option<Seats>,
    /// The floor of each location, if a table gives several floors.
    pub(crate) floors: Option<Vec<f64>>,
    /// The areas from a list of locations, or why it has no usable ones. That error is reported
    /// only if the facilities have areas too.
    pub(crate) areas: Option<Result<Areas, Error>>,
    /// How the input was understood, for people to read.
    pub(crate) note: String,
    pub(crate) warnings: Vec<String>,
}

impl Locations {
    /// The distances of a square table, which are used as given.
    ///
    /// # Errors
    /// If the table does not fit the names, a number is not finite, or a name is empty or repeats.
    pub fn from_rows(
        names: impl IntoIterator<Item: AsRef<str>>,
        rows: &[impl AsRef<[f64]>],
    ) -> Result<Self, Error> {
        let names = Names::distinct("location", names)?;
        let distances = DenseMatrix::from_rows("distances", names.len(), rows)?;
        let note = "distances: a table, used as given".to_owned();
        Ok(Self::of_matrix(names, distances, note))
    }

    /// Distances by index, with a name for each. They are completed as
    /// [`read_distances`](Self::read_distances) does, and a sparse matrix stays sparse.
    ///
    /// # Errors
    /// If the distances do not fit the names, a name is empty or repeats, or a list gives a pair
    /// two distances or none.
    pub fn from_distances(
        names: impl IntoIterator<Item: ToString>,
        distances: Weights,
    ) -> Result<Self, Error> {
        let names = distances.names("distances", "location", names)?;
        distances::of_weights(names, distances).map(Self::of_distances)
    }

    /// As [`from_distances`](Self::from_distances), but the matrix is used as given and gets no
    /// warning.
    ///
    /// # Errors
    /// If the distances do not fit the names, or a name is empty or repeats.
    pub fn from_weights(
        names: impl IntoIterator<Item: ToString>,
        distances: Weights,
    ) -> Result<Self, Error> {
        Ok(Self::of_distances(Distances {
            min_inexact_distance: None,
            names: distances.names("distances", "location", names)?,
            integers: distances.integers.clone(),
            matrix: distances.into_matrix(),
            description: "a matrix, used as given".to_owned(),
            warnings: vec![],
        }))
    }

    /// The shortest walks along paths by index, with a name for each index. A path goes both ways,
    /// unless they are `one_way`. In a matrix, 0 says that there is no path.
    ///
    /// # Errors
    /// If the lengths do not fit the names, a name is empty or repeats, a length is negative, or no
    /// walk joins two names.
    pub fn from_paths(
        names: impl IntoIterator<Item: ToString>,
        lengths: Weights,
        one_way: bool,
    ) -> Result<Self, Error> {
        let names = lengths.names("lengths", "location", names)?;
        paths::of_weights(names, lengths, one_way).map(Self::of_distances)
    }

    /// Lets every location hold up to `capacity` facilities, which are then 0 apart.
    #[must_use]
    pub fn capacity(self, capacity: usize) -> Self {
        let count = self.names.len();
        self.capacities(vec![capacity; count])
    }

    /// As [`capacity`](Self::capacity), with a number for each location.
    #[must_use]
    pub fn capacities(self, capacities: Vec<usize>) -> Self {
        Self { capacities: Some(capacities), ..self }
    }

    /// Gives each location an area, which [the facilities' areas](crate::Flows::areas) must fit in.
    ///
    /// # Errors
    /// If there is not one usable number for each location.
    pub fn areas(self, areas: Vec<f64>) -> Result<Self, Error> {
        let areas = Areas::given(&self.names, areas.into_iter().map(Some).collect())?;
        Ok(Self { areas: Some(Ok(areas)), ..self })
    }

    /// Whether the locations have capacities, from a column of their table or from
    /// [`capacity`](Self::capacity) or [`capacities`](Self::capacities).
    pub fn has_capacities(&self) -> bool {
        self.capacities.is_some()
    }

    /// The locations' names. A permutation's entries are indices of these.
    pub fn names(&self) -> &[String] {
        self.names.all()
    }

    fn new(
        names: Names,
        distances: FloatMatrix,
        geometry: Option<Arc<Geometry>>,
        note: String,
    ) -> Self {
        Self {
            names,
            distances,
            integers: ExactIntegers::default(),
            min_inexact_distance: None,
            geometry,
            capacities: None,
            seats: None,
            floors: None,
            areas: None,
            note,
            warnings: vec![],
        }
    }

    pub(crate) fn of_distances(distances: Distances) -> Self {
        let note = format!("distances: {}", distances.description);
        Self {
            integers: distances.integers,
            min_inexact_distance: distances.min_inexact_distance,
            warnings: distances.warnings,
            ..Self::new(distances.names, distances.matrix, None, note)
        }
    }

    pub(crate) fn of_matrix(names: Names, distances: DenseMatrix, note: String) -> Self {
        Self::new(names, FloatMatrix::Dense(distances), None, note)
    }

    fn of_geometry(names: Names, geometry: Geometry, note: String) -> Self {
        let geometry = Arc::new(geometry);
        Self::new(names, FloatMatrix::of_geometry(&geometry), Some(geometry), note)
    }
}
