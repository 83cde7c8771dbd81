//! Giving an algorithm its parameters, from values or from text.

use std::fmt;
use std::sync::Arc;

use qap_core::Algorithm;
use serde_json::{Number, Value};

use super::AlgorithmInfo;
use crate::{Error, nearest};

/// Values of parameters, by key.
pub type Settings = serde_json::Map<String, Value>;

/// An algorithm whose parameters have been set and checked.
#[derive(Clone)]
pub struct Configured {
    name: &'static str,
    algorithm: Arc<dyn Algorithm>,
    parameters: Settings,
}

impl Configured {
    /// The algorithm's name in the registry.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The algorithm, for [`qap_core::Solver::solve`].
    pub fn algorithm(&self) -> &dyn Algorithm {
        &*self.algorithm
    }

    /// The value of every parameter, defaults included.
    pub fn parameters(&self) -> &Settings {
        &self.parameters
    }
}

impl fmt::Debug for Configured {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple(self.name).field(&self.parameters).finish()
    }
}

impl AlgorithmInfo {
    /// The algorithm with these parameters, and defaults for the rest.
    ///
    /// # Errors
    /// An [`Error::Parameter`] if a key is unknown, or a value is of the wrong type or range.
    pub fn configure(&self, settings: &Settings) -> Result<Configured, Error> {
        self.configure_readings(settings.iter().map(|(key, value)| Ok((&**key, readings(value)))))
    }

    /// As [`configure`](Self::configure), from `KEY=VALUE` texts. A value is written as in TOML,
    /// but a word needs no quotes and a list no brackets. Of two values for a key the last holds.
    ///
    /// # Errors
    /// As [`configure`](Self::configure), and if a text has no `=`.
    pub fn configure_from_text(
        &self,
        settings: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Configured, Error> {
        let settings: Vec<_> = settings.into_iter().collect();
        self.configure_readings(settings.iter().map(|setting| {
            let setting = setting.as_ref();
            let (key, text) = setting.split_once('=').ok_or_else(|| {
                self.refuse(setting, "has no value; write it as KEY=VALUE".to_owned())
            })?;
            Ok((key.trim(), readings_of_text(text.trim())))
        }))
    }

    fn configure_readings<'a>(
        &self,
        settings: impl Iterator<Item = Result<(&'a str, Vec<Value>), Error>>,
    ) -> Result<Configured, Error> {
        let mut accepted = Settings::new();
        for setting in settings {
            let (key, readings) = setting?;
            accepted.insert(key.to_owned(), self.first_accepted(key, readings)?);
        }
        let (algorithm, parameters) = (self.build)(accepted)
            .map_err(|error| self.refuse("parameters", format!("were refused: {error}")))?;
        algorithm.validate().map_err(|error| match error {
            qap_core::Error::Parameter { name, problem, .. } => self.refuse(&name, problem),
            other => other.into(),
        })?;
        Ok(Configured { name: self.name(), algorithm, parameters })
    }

    /// Each key is tried alone, because serde's errors do not name the field.
    fn first_accepted(&self, key: &str, readings: Vec<Value>) -> Result<Value, Error> {
        if !self.keys().any(|valid| valid == key) {
            return Err(
                self.refuse(key, format!("is no parameter; {}", nearest::hint(key, self.keys())))
            );
        }
        let mut first_problem = None;
        for value in readings {
            match (self.build)(Settings::from_iter([(key.to_owned(), value.clone())])) {
                Ok(_) => return Ok(value),
                Err(error) => _ = first_problem.get_or_insert_with(|| explain(&value, &error)),
            }
        }
        Err(self.refuse(key, first_problem.unwrap_or_default()))
    }

    fn refuse(&self, key: &str, problem: String) -> Error {
        Error::Parameter { algorithm: self.name().to_owned(), key: key.to_owned(), problem }
    }
}

/// Puts serde's complaint in a user's words.
fn explain(value: &Value, error: &serde_json::Error) -> String {
    let message = error.to_string();
    let expected = message.rsplit_once(", expected ").map_or("", |parts| parts.1);
    if let (true, Some(word)) = (message.starts_with("unknown variant"), value.as_str()) {
        let variants = expected.split('`').skip(1).step_by(2);
        return format!("cannot be {value}; {}", nearest::hint(word, variants));
    }
    let wanted = match expected {
        "f32" | "f64" => "a number",
        "u8" => "a whole number from 0 to 255",
        "u16" => "a whole number from 0 to 65535",
        "u32" => "a whole number from 0 to 4294967295",
        "u64" | "usize" => "a whole number from 0 up",
        "i32" | "i64" => "a whole number",
        "a boolean" => "true or false",
        "a sequence" => "a list",
        "string or map" => "a word",
        _ => return format!("cannot be {value}: {message}"),
    };
    format!("must be {wanted}, not {value}")
}

/// What a value may stand for: `1e6` is also a whole number, and `"none"` is also no value.
fn readings(value: &Value) -> Vec<Value> {
    let is_whole = |number: &f64| number.fract() == 0.0 && number.abs() < 9e15;
    let whole = value.as_f64().filter(is_whole).map(|number| Value::from(number as i64));
    let absent = (value == "none" || value == "null").then_some(Value::Null);
    [Some(value.clone()), whole, absent].into_iter().flatten().collect()
}

fn readings_of_text(text: &str) -> Vec<Value> {
    let as_toml = |text: &str| text.parse().ok().and_then(|value| from_toml(&value));
    let number = text.parse().ok().and_then(Number::from_f64).map(Value::Number);
    let values = [as_toml(text), number, Some(text.into()), as_toml(&format!("[{text}]"))];
    values.iter().flatten().flat_map(readings).collect()
}

/// The same value in JSON, which has no dates, no infinity and no NaN.
fn from_toml(value: &toml::Value) -> Option<Value> {
    Some(match value {
        toml::Value::String(text) => text.as_str().into(),
        toml::Value::Integer(number) => (*number).into(),
        toml::Value::Float(number) => Number::from_f64(*number)?.into(),
        toml::Value::Boolean(truth) => (*truth).into(),
        toml::Value::Datetime(_) => return None,
        toml::Value::Array(items) => items.iter().map(from_toml).collect::<Option<_>>()?,
        toml::Value::Table(table) => {
            let entries = table.iter().map(|(key, value)| Some((key.clone(), from_toml(value)?)));
            entries.collect::<Option<Settings>>()?.into()
        }
    })
}
