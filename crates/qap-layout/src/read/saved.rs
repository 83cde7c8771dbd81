//! Reading solutions that were saved in another format than a table: QAPLIB's, or JSON.

use qap_core::{Instance, qaplib};
use qap_formats::internal::{extension_of, source_error, text_of};
use serde_json::Value as Json;

use crate::{Column, Error, Source, Value};

/// The permutation in a source that is a QAPLIB solution, or `None` for any other source. Only the
/// extension `.sln` tells. The source's contents must have been fetched into memory.
pub(crate) fn qaplib_permutation(
    source: &Source,
    instance: &Instance,
) -> Result<Option<Vec<usize>>, Error> {
    if extension_of(source) != "sln" {
        return Ok(None);
    }
    let Some(text) = text_of(source) else { return Ok(None) };
    let solution = qaplib::parse_solution(text.as_bytes(), instance)
        .map_err(|error| source_error(source, None, error.to_string()))?;
    Ok(Some(solution.permutation))
}

/// The `assignment` of a JSON source as a table of `facility, location`, or `None` if the source is
/// not JSON. The source's contents must have been fetched into memory.
///
/// The names are used and not the `permutation`, since the layout's tables may have changed their
/// order since the solution was saved.
pub(crate) fn json_assignment_table(source: &Source) -> Result<Option<Source>, Error> {
    let Some(text) = text_of(source) else { return Ok(None) };
    let json = serde_json::from_str::<Json>(&text).ok().filter(Json::is_object);
    if json.is_none() && extension_of(source) != "json" {
        return Ok(None);
    }
    let Some(assignment) = json.as_ref().and_then(|json| json["assignment"].as_object()) else {
        let problem = "there is no `assignment`; give the JSON of a layout with names";
        return Err(source_error(source, None, problem.to_owned()));
    };
    let text = |text: &str| Value::Text(text.to_owned());
    let facilities = assignment.keys().map(|name| text(name));
    let locations = assignment.values().map(|name| name.as_str().map_or(Value::Empty, text));
    let columns = vec![
        Column::new(text("facility"), facilities.collect()),
        Column::new(text("location"), locations.collect()),
    ];
    Ok(Some(Source::from_columns(&source.path().to_string_lossy(), columns)))
}
