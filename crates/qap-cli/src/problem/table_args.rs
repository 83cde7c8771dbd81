//! The options that say how to read an ambiguous table.
//!
//! The library refuses a table that can be read in more than one way, and its error carries a
//! hint: the setting that would resolve the ambiguity. This module passes the user's settings to
//! the library, and `table_kind` translates each hint into the option that the user should add.

use std::path::Path;

use clap::ValueEnum;
use clap::builder::{BoolishValueParser, TypedValueParser};
use qap::Source;
use qap::layout::internal::{Wording, with_shared_header, with_wording};
use qap::layout::{self};

use super::table_kind::{TABLE_NAMES, TableKind, option_for};
use crate::failure::{Failure, Result};
use crate::{features, files, help};

/// The first bytes of a zip archive, and therefore of an xlsx workbook.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

/// The options that apply to every table that a command reads, or to one that they name.
#[derive(clap::Args, Clone, Default)]
#[group(id = "table_args")]
pub struct TableArgs {
    /// The decimal mark, for tables in which a number such as 1,234 or 1.234 can be read both ways
    #[arg(long, value_name = "MARK", help_heading = help::AMBIGUITIES, hide_short_help = true)]
    decimal_mark: Option<DecimalMark>,

    /// What to do with a last row and a last column that may be totals
    #[arg(long, value_name = "ACTION", help_heading = help::AMBIGUITIES, hide_short_help = true)]
    totals: Option<Totals>,

    /// Whether the first row of a list is a header
    ///
    /// Name one table, as in flows:yes, to decide for it alone. Without a name, the option decides
    /// only for those tables that leave the question open. A table is named after its option:
    /// flows, unit-costs, facilities, distances, paths, locations, costs, known, similarity, forbid
    /// or start. The graphs of a matching are first and second.
    #[arg(long, value_name = "[TABLE:]yes|no", value_parser = parse_header)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    header: Vec<Scoped<bool>>,

    /// How a table is arranged, such as list, unweighted, adjacency, named or unnamed
    ///
    /// Name the table as for --header. Without a name, it is the flows or both graphs. The other
    /// shapes are pivot, routes, orders and letter-pairs.
    #[arg(long, value_name = "[TABLE:]SHAPE", value_parser = parse_shape)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    shape: Vec<Scoped<Shape>>,

    /// Which column of a table has which role, such as from=Source,to=2,amount=Weight
    ///
    /// Name the table as for --header. Without a name, it is the flows or both graphs. Name a
    /// column by its heading or its number. In a graph file, amount is an attribute of the edges,
    /// and name is one of the nodes. Pairs of nodes have the roles first and second, and placements
    /// have facility and location.
    #[arg(long, value_name = "[TABLE:]ROLE=COLUMN,...", value_parser = parse_scoped_column_roles)]
    #[arg(help_heading = help::AMBIGUITIES, hide_short_help = true)]
    columns: Vec<Scoped<ColumnRoles>>,

    /// Whether names that differ only in letter case are different names [default: letters]
    #[arg(long, value_name = "WHICH", help_heading = help::AMBIGUITIES, hide_short_help = true)]
    letter_case: Option<LetterCase>,

    /// The encoding of any file that is not in Unicode, such as windows-1250 or gbk
    /// [default: windows-1252]
    #[arg(long, value_name = "NAME", help_heading = help::AMBIGUITIES, hide_short_help = true)]
    encoding: Option<String>,
}

impl TableArgs {
    /// The library's description of a table in a file, or on standard input for `-`, with these
    /// options applied. Errors about the table will suggest the options for its `kind`.
    pub fn source(&self, path: &Path, kind: TableKind) -> Result<Source> {
        let is_main = matches!(kind, TableKind::Flows | TableKind::First | TableKind::Second);
        let applies = |table: Option<TableKind>| table.map_or(is_main, |table| table == kind);
        let header = |table| {
            self.header.iter().rfind(|header| header.table == table).map(|header| header.value)
        };
        let shapes = self.shape.iter().filter(|shape| applies(shape.table));
        let shape = shapes.max_by_key(|shape| shape.table.is_some()).map(|shape| shape.value);
        let columns = self.columns.iter().filter(|columns| applies(columns.table));

        let source = open_source(path)?
            .decimal_mark(self.decimal_mark.map(Into::into))
            .totals(self.totals.map(Into::into))
            .header(header(Some(kind)))
            .letter_case(self.letter_case.map(Into::into));
        let source = with_shared_header(source, header(None));
        let source = with_structure(
            source,
            shape,
            &Vec::from_iter(columns.map(|columns| columns.value.clone())),
        );
        let source = with_wording(source, Wording { table: kind.name(), word: option_for });
        Ok(match &self.encoding {
            Some(label) => source.encoding(label),
            None => source,
        })
    }

    /// The same options for a problem that has only one `table`. A `--header` that names no table
    /// can only be meant for that one.
    pub fn for_only(&self, table: TableKind) -> Self {
        let mut options = self.clone();
        options.header.iter_mut().for_each(|header| _ = header.table.get_or_insert(table));
        options
    }

    /// Refuses an option that names a table other than those `given`, since it would have no
    /// effect. A start is read later, and may always be named.
    pub fn check_tables(&self, given: &[(TableKind, bool)]) -> Result {
        let headers = self.header.iter().map(|header| header.table);
        let shapes = self.shape.iter().map(|shape| shape.table);
        let mut named =
            headers.chain(shapes).chain(self.columns.iter().map(|columns| columns.table)).flatten();
        match named.find(|&table| table != TableKind::Start && !given.contains(&(table, true))) {
            Some(table) => Err(Failure::usage(format!(
                "an option starts with `{}:`, but there is no such table; give that table, or \
                 name another",
                table.name()
            ))),
            None => Ok(()),
        }
    }
}

/// A source without settings. A workbook is refused if this build cannot read workbooks.
fn open_source(path: &Path) -> Result<Source> {
    if files::is_standard_stream(path) {
        let bytes = files::read(path)?;
        if bytes.starts_with(ZIP_SIGNATURE) {
            features::XLSX.require()?;
        }
        return Ok(Source::bytes("standard input", bytes));
    }
    let source = Source::file(path);
    // The source's path is the argument without any `#SHEET`.
    if files::has_extension(source.path(), "xlsx") {
        features::XLSX.require()?;
    }
    Ok(source)
}

/// Applies the options that belong to one table, such as `--flows-shape` and `--flows-columns`.
pub fn with_structure(source: Source, shape: Option<Shape>, columns: &[ColumnRoles]) -> Source {
    let mut source = match shape {
        Some(shape) => source.shape(layout::Shape::from(shape)),
        None => source,
    };
    for ColumnRole { role, column } in columns.iter().flat_map(|roles| &roles.0) {
        source = source.column(role, column);
    }
    source
}

/// The value of an option, which may start with the name of the table that it is for: `flows:yes`.
#[derive(Clone)]
struct Scoped<Value> {
    table: Option<TableKind>,
    value: Value,
}

type Parsed<Value> = std::result::Result<Value, String>;

fn parse_scoped<Value>(
    text: &str,
    parse_value: fn(&str) -> Parsed<Value>,
) -> Parsed<Scoped<Value>> {
    // A colon after a `=` is part of a heading.
    let Some((name, value)) = text.split_once(':').filter(|(name, _)| !name.contains('=')) else {
        return Ok(Scoped { table: None, value: parse_value(text)? });
    };
    let Some(&(table, _)) = TABLE_NAMES.iter().find(|(_, known)| *known == name) else {
        let names = TABLE_NAMES.map(|(_, name)| name).join(", ");
        return Err(format!("there is no table `{name}`; the tables are {names}"));
    };
    Ok(Scoped { table: Some(table), value: parse_value(value)? })
}

fn parse_header(text: &str) -> Parsed<Scoped<bool>> {
    parse_scoped(text, |value| {
        let parsed =
            BoolishValueParser::new().parse_ref(&clap::Command::default(), None, value.as_ref());
        parsed.map_err(|_| "give yes or no".to_owned())
    })
}

fn parse_shape(text: &str) -> Parsed<Scoped<Shape>> {
    parse_scoped(text, |value| {
        Shape::from_str(value, false).map_err(|_| {
            let values = Shape::value_variants().iter().filter_map(Shape::to_possible_value);
            let names = Vec::from_iter(values.map(|value| value.get_name().to_owned()));
            format!("the shapes are {}", names.join(", "))
        })
    })
}

fn parse_scoped_column_roles(text: &str) -> Parsed<Scoped<ColumnRoles>> {
    parse_scoped(text, parse_column_roles)
}

/// The value of an option such as `--flows-columns from=Origin,to=2`.
#[derive(Clone)]
pub struct ColumnRoles(Vec<ColumnRole>);

#[derive(Clone)]
struct ColumnRole {
    role: String,
    /// The heading or the number of the column.
    column: String,
}

/// Parses `ROLE=COLUMN,...`. A heading may contain commas, so a part without `=` continues the
/// previous heading.
pub fn parse_column_roles(text: &str) -> Parsed<ColumnRoles> {
    let mut roles: Vec<ColumnRole> = vec![];
    for part in text.split(',') {
        if let Some((role, column)) = part.split_once('=') {
            roles.push(ColumnRole { role: role.to_owned(), column: column.to_owned() });
        } else if let Some(previous) = roles.last_mut() {
            previous.column += &format!(",{part}");
        } else {
            let advice = "give a role and a column's heading or number, such as amount=pallets";
            return Err(advice.to_owned());
        }
    }
    Ok(ColumnRoles(roles))
}

/// Declares an enum of option values that mirrors the enum of the same name in `qap::layout`,
/// which does not depend on clap. The doc comments of the variants appear in `--help`.
macro_rules! mirrored_enum {
    ($name:ident { $($(#[$doc:meta])* $variant:ident),+ $(,)? }) => {
        #[derive(Clone, Copy, ValueEnum)]
        pub enum $name {
            $($(#[$doc])* $variant),+
        }

        impl From<$name> for layout::$name {
            fn from(value: $name) -> Self {
                match value {
                    $($name::$variant => Self::$variant),+
                }
            }
        }
    };
}

mirrored_enum!(Metric {
    /// Along the axes, as in a building with corridors
    Manhattan,
    /// In a straight line
    Euclidean,
});

mirrored_enum!(DecimalMark { Point, Comma });

mirrored_enum!(Totals {
    /// They are totals, so leave them out
    Drop,
    /// They belong to a facility or a location, so keep them
    Keep,
});

mirrored_enum!(LetterCase {
    /// Case matters only for single letters, such as a keyboard's keys
    Letters,
    /// Case matters for all names
    Keep,
    /// Case never matters
    Ignore,
});

mirrored_enum!(Shape {
    /// Rows of `from, to, amount`
    List,
    /// Rows of `from, to`, each of which counts 1
    Unweighted,
    /// Rows of a name and then its neighbours
    Adjacency,
    /// A square table with names above it and to its left
    Named,
    /// A square table of numbers without names
    Unnamed,
    /// A table whose rows and columns do not have the same names
    Pivot,
    /// A routing sheet, with the steps that each product goes through
    Routes,
    /// Order lines, or an order in each row; items in the same order get a flow between them
    Orders,
    /// Counts of how often one character follows another
    LetterPairs,
});
