//! The sites that facilities can take.

use qap_core::MAX_SIZE;

use crate::names::Names;
use crate::scale::{Numbers, check_number, power_of_ten};
use crate::{Error, Source, coordinates, distances};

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

/// Named locations, and the distance from each to each.
#[derive(Debug, Clone)]
pub struct Locations {
    pub(crate) names: Names,
    pub(crate) distances: Numbers,
    /// The `x`, `y` and `z` of each, if they are known. `y` points up.
    pub(crate) points: Option<Vec<[f64; 3]>>,
    pub(crate) note: String,
    pub(crate) warnings: Vec<String>,
}

impl Locations {
    /// Reads a square table of distances, with or without names, or a list of `from, to, distance`.
    ///
    /// A triangle is mirrored.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous, or lacks a distance in both directions.
    pub fn read_distances(source: &Source) -> Result<Self, Error> {
        let table = source.load("dist")?;
        let (names, distances, description) = distances::read(&table)?;
        let note = format!("distances: {description}");
        Ok(Self { names, distances, points: None, note, warnings: table.into_warnings() })
    }

    /// Reads a list of `name, x, y[, z]`.
    ///
    /// # Errors
    /// If the table is malformed or ambiguous.
    pub fn read_coordinates(source: &Source, metric: Metric) -> Result<Self, Error> {
        let table = source.load("loc")?;
        let (names, points) = coordinates::read(&table)?;
        if names.len() > MAX_SIZE {
            let count = names.len();
            return Err(
                table.error(format!("it has {count} locations, and the limit is {MAX_SIZE}"))
            );
        }
        let axes =
            if points.iter().any(|point| point[2] != 0.0) { "x, y and z" } else { "x and y" };
        let locations = Self::measured(names, points, metric, &format!("from {axes}"));
        Ok(Self { warnings: table.into_warnings(), ..locations })
    }

    /// The distances of a square table, which are used as given.
    ///
    /// # Errors
    /// If the table does not fit the names, a number is not finite, or a name is empty or repeats.
    pub fn from_rows(
        names: impl IntoIterator<Item: AsRef<str>>,
        rows: &[impl AsRef<[f64]>],
    ) -> Result<Self, Error> {
        let names = Names::distinct("location", names)?;
        let distances = Numbers::from_rows("distances", names.len(), rows)?;
        let note = "distances: a table, used as given".to_owned();
        Ok(Self { names, distances, points: None, note, warnings: vec![] })
    }

    /// Locations at points, each given as a name and from one to three coordinates.
    ///
    /// # Errors
    /// If the points differ in their number of coordinates or have more than three, a number is
    /// not finite, or a name is empty or repeats.
    pub fn from_points(
        points: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[f64]>)>,
        metric: Metric,
    ) -> Result<Self, Error> {
        let (names, given): (Vec<_>, Vec<_>) = points.into_iter().unzip();
        let names = Names::distinct("location", names)?;
        let mut points = vec![[0.0; 3]; names.len()];
        for ((name, coordinates), point) in names.all().iter().zip(&given).zip(&mut points) {
            let (coordinates, count) = (coordinates.as_ref(), coordinates.as_ref().len());
            if count != given[0].as_ref().len() || !(1..=3).contains(&count) {
                return Err(Error::Problem(format!(
                    "`{name}` has {count} coordinates; give all locations one, two or three"
                )));
            }
            let place = || format!("among the coordinates of `{name}`");
            coordinates.iter().try_for_each(|&value| check_number(value, place))?;
            point[..count].copy_from_slice(coordinates);
        }
        Ok(Self::measured(names, points, metric, "from their coordinates"))
    }

    /// A grid whose cells are one unit apart, named from `r1c1` at the top left, row by row.
    ///
    /// # Errors
    /// If it has no cells, or more than [`MAX_SIZE`].
    pub fn grid(rows: usize, columns: usize, metric: Metric) -> Result<Self, Error> {
        if !(1..=MAX_SIZE).contains(&rows.saturating_mul(columns)) {
            return Err(Error::Problem(format!(
                "a grid must have from 1 to {MAX_SIZE} cells, so {rows}x{columns} will not do"
            )));
        }
        let cells = || (1..=rows).flat_map(|row| (1..=columns).map(move |column| (row, column)));
        let names = cells().map(|(row, column)| format!("r{row}c{column}")).collect();
        let points = cells().map(|(row, column)| [column as f64, -(row as f64), 0.0]).collect();
        Ok(Self::measured(names, points, metric, &format!("on a {rows}x{columns} grid")))
    }

    /// The locations' names. A permutation's entries are indices of these.
    pub fn names(&self) -> &[String] {
        self.names.all()
    }

    fn measured(names: Names, points: Vec<[f64; 3]>, metric: Metric, origin: &str) -> Self {
        // In whole units, differences are exact: 1000.3 − 1000.1 is not 0.2 in floating point.
        let all = Numbers { rows: points.len(), columns: 3, values: points.concat() };
        let unit = all.decimals().map(power_of_ten);
        let whole = |value: f64| unit.map_or(value, |unit| (value * unit).round());
        let scaled: Vec<[f64; 3]> = points.iter().map(|point| point.map(whole)).collect();
        let distances = Numbers::square(points.len(), |from, to| {
            let steps = [0, 1, 2].map(|axis| (scaled[from][axis] - scaled[to][axis]).abs());
            let length = match metric {
                Metric::Manhattan => steps.iter().sum(),
                Metric::Euclidean => steps.iter().map(|step| step * step).sum::<f64>().sqrt(),
            };
            length / unit.unwrap_or(1.0)
        });
        let note = format!("distances: {metric:?}, {origin}");
        Self { names, distances, points: Some(points), note, warnings: vec![] }
    }
}
