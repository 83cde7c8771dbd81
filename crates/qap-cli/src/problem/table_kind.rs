//! The names of a command's tables, and the options by which a message says how to read one.

use qap::layout;
use qap::layout::internal::Hint;

/// Which of a command's tables is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TableKind {
    Flows,
    UnitCosts,
    Facilities,
    Distances,
    Paths,
    Locations,
    PlacementCosts,
    First,
    Second,
    Known,
    Similarity,
    Forbidden,
    /// The file of `--start`, or the one that `qap eval` evaluates.
    Start,
}

/// What the user calls each table.
pub const TABLE_NAMES: [(TableKind, &str); 13] = [
    (TableKind::Flows, "flows"),
    (TableKind::UnitCosts, "unit-costs"),
    (TableKind::Facilities, "facilities"),
    (TableKind::Distances, "distances"),
    (TableKind::Paths, "paths"),
    (TableKind::Locations, "locations"),
    (TableKind::PlacementCosts, "costs"),
    (TableKind::First, "first"),
    (TableKind::Second, "second"),
    (TableKind::Known, "known"),
    (TableKind::Similarity, "similarity"),
    (TableKind::Forbidden, "forbid"),
    (TableKind::Start, "start"),
];

/// The tables that have options of their own, such as `--flows-shape` and `--flows-columns`.
const WITH_SHAPE_OPTION: &[&str] = &["flows", "distances", "costs"];
const WITH_COLUMNS_OPTION: &[&str] = &["flows", "distances", "paths", "locations", "facilities"];

impl TableKind {
    pub fn name(self) -> &'static str {
        TABLE_NAMES.iter().find(|(kind, _)| *kind == self).map_or("", |(_, name)| name)
    }
}

/// The option that applies a hint to a `table`.
pub fn option_for(hint: Hint, table: &'static str) -> String {
    let option = |name: &str, has_own: &[&str], value: &str| {
        if has_own.contains(&table) {
            format!("--{table}-{name} {}", quote_if_needed(value))
        } else {
            format!("--{name} {}", quote_if_needed(&format!("{table}:{value}")))
        }
    };
    match hint {
        Hint::DecimalMark(mark) => format!("--decimal-mark {mark:?}").to_lowercase(),
        Hint::Totals(action) => format!("--totals {action:?}").to_lowercase(),
        Hint::Shape(layout::Shape::LetterPairs) => {
            option("shape", WITH_SHAPE_OPTION, "letter-pairs")
        }
        Hint::Shape(shape) => {
            option("shape", WITH_SHAPE_OPTION, &format!("{shape:?}").to_lowercase())
        }
        Hint::Columns(roles) => {
            let roles: Vec<_> =
                roles.iter().map(|(role, column)| format!("{role}={column}")).collect();
            option("columns", WITH_COLUMNS_OPTION, &roles.join(","))
        }
        Hint::Header(is_header) => option("header", &[], if is_header { "yes" } else { "no" }),
        Hint::LetterCase(case) => format!("--letter-case {case:?}").to_lowercase(),
        Hint::Closeness => "--closeness".to_owned(),
        Hint::Encoding => "--encoding windows-1250".to_owned(),
        Hint::UnitCosts => "--unit-costs".to_owned(),
        Hint::FloorCost => "--floor-cost".to_owned(),
        Hint::Coordinates => "--locations".to_owned(),
        Hint::Distances => "--distances".to_owned(),
    }
}

/// A value in a form that the user can paste into a shell.
fn quote_if_needed(value: &str) -> String {
    let is_safe = |character: char| character.is_alphanumeric() || "=,-_.:".contains(character);
    if value.chars().all(is_safe) {
        value.to_owned()
    } else {
        format!("'{}'", value.replace('\'', r"'\''"))
    }
}
