//! Opens files and data frames as sources for the library's table readers.
//!
//! It also applies the settings of a Python `Table`, and words the readers' hints as Python code.

use std::path::{Path, PathBuf};

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};
use qap::layout::internal::{Hint, Wording, with_wording};
use qap::layout::{Closeness, Column, DecimalMark, LetterCase, Shape, Totals, Value};

use crate::errors::to_exception;

/// The values that a setting can have, each under its name in Python.
type Choices<Choice> = &'static [(&'static str, Choice)];

const SHAPES: Choices<Shape> = &[
    ("list", Shape::List),
    ("unweighted", Shape::Unweighted),
    ("adjacency", Shape::Adjacency),
    ("named", Shape::Named),
    ("unnamed", Shape::Unnamed),
    ("pivot", Shape::Pivot),
    ("routes", Shape::Routes),
    ("orders", Shape::Orders),
    ("letter-pairs", Shape::LetterPairs),
];
const DECIMAL_MARKS: Choices<DecimalMark> =
    &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
const TOTALS: Choices<Totals> = &[("drop", Totals::Drop), ("keep", Totals::Keep)];
const LETTER_CASES: Choices<LetterCase> =
    &[("letters", LetterCase::Letters), ("keep", LetterCase::Keep), ("ignore", LetterCase::Ignore)];

/// A file or a table in memory, with the settings that say how to read it.
#[pyclass(frozen, module = "qap_solver._native")]
pub struct Source(pub qap::Source);

/// Python's `Settings`. The class `Table` documents the fields.
#[derive(FromPyObject)]
struct Settings {
    shape: Option<String>,
    columns: Vec<(String, String)>,
    closeness: Option<String>,
    floor_cost: Option<f64>,
    header: Option<bool>,
    totals: Option<String>,
    decimal_mark: Option<String>,
    letter_case: Option<String>,
    encoding: Option<String>,
}

/// Python's `Column`. It is dictionary-encoded, so a name that fills many rows is converted once.
#[derive(FromPyObject)]
struct EncodedColumn<'py> {
    heading: Bound<'py, PyAny>,
    values: Values<'py>,
    /// For each row, the index of its cell in `values`, or -1 if the cell is blank.
    codes: PyReadonlyArray1<'py, i64>,
}

/// The distinct values of a column.
#[derive(FromPyObject)]
enum Values<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    Decimals(PyReadonlyArray1<'py, f64>),
    Mixed(Vec<Bound<'py, PyAny>>),
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn file(path: PathBuf, settings: Settings) -> PyResult<Self> {
        settings.apply(qap::Source::file(path)).map(Self)
    }

    /// Makes a table in memory, which messages call by `name`.
    #[staticmethod]
    fn columns(name: &str, columns: Vec<EncodedColumn<'_>>, settings: Settings) -> PyResult<Self> {
        let columns =
            columns.into_iter().map(EncodedColumn::into_column).collect::<PyResult<_>>()?;
        settings.apply(qap::Source::from_columns(name, columns)).map(Self)
    }

    /// Returns the path of the file, without any suffix `#Sheet`.
    fn path(&self) -> &Path {
        self.0.path()
    }

    /// Whether the headings name the two ends of an edge list, as `from` and `to` do.
    fn is_headed_as_list(&self) -> bool {
        self.0.is_headed_as_list()
    }
}

impl EncodedColumn<'_> {
    fn into_column(self) -> PyResult<Column> {
        let mut values: Vec<Value> = match self.values {
            Values::Integers(array) => {
                array.as_array().iter().copied().map(Value::Integer).collect()
            }
            Values::Decimals(array) => {
                array.as_array().iter().copied().map(Value::Decimal).collect()
            }
            Values::Mixed(objects) => objects.iter().map(cell_value).collect::<PyResult<_>>()?,
        };
        // The library has no negative codes, so blank cells get a value of their own.
        let blank_code = values.len() as u32;
        values.push(Value::Empty);
        let codes = self.codes.as_array();
        let codes = codes.iter().map(|&code| u32::try_from(code).unwrap_or(blank_code)).collect();
        Column::encoded(cell_value(&self.heading)?, values, codes).map_err(to_exception)
    }
}

/// Converts Python's `Cell`, which is `None`, an `int`, a `float` or a `str`.
fn cell_value(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if object.is_none() {
        Value::Empty
    } else if object.is_instance_of::<PyInt>() {
        Value::Integer(object.extract()?)
    } else if object.is_instance_of::<PyFloat>() {
        Value::Decimal(object.extract()?)
    } else {
        Value::Text(object.extract()?)
    })
}

impl Settings {
    fn apply(self, source: qap::Source) -> PyResult<qap::Source> {
        let closeness = self.closeness.as_deref().map(str::parse::<Closeness>).transpose();
        let mut source =
            with_wording(source, Wording { table: "", word: |hint, _| hint_as_python(hint) })
                .shape(parse_choice("shape", self.shape, SHAPES)?)
                .totals(parse_choice("totals", self.totals, TOTALS)?)
                .decimal_mark(parse_choice("decimal_mark", self.decimal_mark, DECIMAL_MARKS)?)
                .letter_case(parse_choice("letter_case", self.letter_case, LETTER_CASES)?)
                .closeness(closeness.map_err(to_exception)?)
                .floor_cost(self.floor_cost)
                .header(self.header);
        for (role, column) in &self.columns {
            source = source.column(role, column);
        }
        if let Some(encoding) = &self.encoding {
            source = source.encoding(encoding);
        }
        Ok(source)
    }
}

/// Looks up the value of a `setting` by the name that was `given`, if one was.
fn parse_choice<Choice: Copy>(
    setting: &str,
    given: Option<String>,
    choices: Choices<Choice>,
) -> PyResult<Option<Choice>> {
    let Some(given) = given else { return Ok(None) };
    match choices.iter().find(|(name, _)| *name == given) {
        Some(&(_, choice)) => Ok(Some(choice)),
        None => {
            let names = Vec::from_iter(choices.iter().map(|(name, _)| name));
            Err(PyValueError::new_err(format!(
                "`{setting}` must be one of {names:?}, not {given:?}"
            )))
        }
    }
}

/// Returns the name that a value of a setting has in Python.
fn name_of<Choice: PartialEq>(choice: Choice, choices: Choices<Choice>) -> &'static str {
    choices.iter().find(|(_, other)| *other == choice).map_or("...", |&(name, _)| name)
}

/// Writes the Python call that resolves an ambiguity in a table, for a message to suggest.
fn hint_as_python(hint: Hint) -> String {
    let setting = match hint {
        Hint::Shape(shape) => format!("shape={:?}", name_of(shape, SHAPES)),
        Hint::Totals(action) => format!("totals={:?}", name_of(action, TOTALS)),
        Hint::DecimalMark(mark) => format!("decimal_mark={:?}", name_of(mark, DECIMAL_MARKS)),
        Hint::LetterCase(case) => format!("letter_case={:?}", name_of(case, LETTER_CASES)),
        Hint::Columns(roles) => {
            let items = roles.iter().map(|(role, column)| format!("{role:?}: {column:?}"));
            format!("columns={{{}}}", Vec::from_iter(items).join(", "))
        }
        Hint::Header(true) => "header=True".to_owned(),
        Hint::Header(false) => "header=False".to_owned(),
        Hint::Closeness => "closeness=True".to_owned(),
        Hint::Encoding => "encoding=\"windows-1250\"".to_owned(),
        Hint::FloorCost => "floor_cost=...".to_owned(),
        // These three are other arguments or classes, and not settings of a `Table`.
        Hint::UnitCosts => return "solve(..., unit_costs=...)".to_owned(),
        Hint::Coordinates => return "Points(...)".to_owned(),
        Hint::Distances => return "solve(..., distances=...)".to_owned(),
    };
    format!("Table(..., {setting})")
}
