//! The options that settle a doubt about a table, and how messages name them.

use std::path::Path;

use clap::ValueEnum;
use clap::builder::BoolishValueParser;
use qap::Source;
use qap::layout::Remedy;

use crate::failure::Result;
use crate::files;

pub const DOUBTS: &str = "If a table is ambiguous";

/// The settings that hold for every table.
#[derive(clap::Args, Clone, Default)]
pub struct Doubts {
    /// The decimal mark in numbers such as 1,234 and 1.234
    #[arg(long, value_name = "MARK", help_heading = DOUBTS)]
    decimal_mark: Option<DecimalMark>,
    /// What to do with a row and a column that may be totals
    #[arg(long, value_name = "ACTION", help_heading = DOUBTS)]
    totals: Option<Totals>,
    /// Whether a first row of 0,1 or 0,1,2 is a header
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = DOUBTS)]
    header: Option<bool>,
    /// Which names that differ only in case are two names [default: letters, which are single ones]
    #[arg(long, value_name = "WHICH", help_heading = DOUBTS)]
    letter_case: Option<LetterCase>,
    /// The encoding of the files that are not Unicode, such as windows-1250 or gbk [default: windows-1252]
    #[arg(long, value_name = "NAME", help_heading = DOUBTS)]
    encoding: Option<String>,
}

impl Doubts {
    /// A file or standard input, whose messages name the options of `--flows`.
    pub fn source(&self, path: &Path) -> Result<Source> {
        let source = match files::is_standard_stream(path) {
            true => Source::bytes("standard input", files::read(path)?),
            false => Source::file(path),
        };
        let source = source
            .decimal_mark(self.decimal_mark.map(Into::into))
            .totals(self.totals.map(Into::into));
        let source = source.header(self.header).letter_case(self.letter_case.map(Into::into));
        let source = self.encoding.iter().fold(source, |source, label| source.encoding(label));
        Ok(source.wording(|remedy| option_for(remedy, "--flows-")))
    }
}

/// Declares the values of an option, and what each is in the library.
macro_rules! choices {
    ($name:ident: $($value:ident),+) => {
        #[derive(Clone, Copy, ValueEnum)]
        pub enum $name {
            $($value),+
        }

        impl From<$name> for qap::layout::$name {
            fn from(choice: $name) -> Self {
                match choice {
                    $($name::$value => Self::$value),+
                }
            }
        }
    };
}

choices!(Metric: Manhattan, Euclidean);
choices!(DecimalMark: Point, Comma);
choices!(Totals: Drop, Keep);
choices!(LetterCase: Letters, Keep, Ignore);
choices!(Shape: List, Named, Unnamed, Pivot, Routes, Orders, LetterPairs);

/// Roles, each with its column.
#[derive(Clone)]
pub struct Columns(Vec<(String, String)>);

/// A comma starts another role only if a `=` follows, since a heading may have commas.
pub fn columns(text: &str) -> std::result::Result<Columns, String> {
    let mut roles: Vec<(String, String)> = vec![];
    for part in text.split(',') {
        match (part.split_once('='), roles.last_mut()) {
            (Some((role, column)), _) => roles.push((role.to_owned(), column.to_owned())),
            (None, Some(last)) => last.1 += &format!(",{part}"),
            (None, None) => {
                return Err(
                    "give a role and a heading or a number, such as amount=pallets".to_owned()
                );
            }
        }
    }
    Ok(Columns(roles))
}

/// Adds the settings that one table has to itself.
pub fn arranged(source: Source, shape: Option<Shape>, columns: &[Columns]) -> Source {
    let roles = columns.iter().flat_map(|it| &it.0);
    roles.fold(source.shape(shape.map(Into::into)), |source, (role, column)| {
        source.column(role, column)
    })
}

/// The option that settles a doubt about a table, whose own options start with `prefix`.
pub fn option_for(remedy: Remedy, prefix: &str) -> String {
    match remedy {
        Remedy::DecimalMark(mark) => format!("--decimal-mark {mark:?}").to_lowercase(),
        Remedy::Totals(action) => format!("--totals {action:?}").to_lowercase(),
        Remedy::Shape(shape) => {
            format!("{prefix}shape {shape:?}").replace("rP", "r-P").to_lowercase()
        }
        Remedy::Columns(roles) => {
            let roles =
                Vec::from_iter(roles.iter().map(|(role, column)| format!("{role}={column}")))
                    .join(",");
            let is_plain = roles.chars().all(|it| it.is_alphanumeric() || "=,-_.".contains(it));
            if is_plain {
                format!("{prefix}columns {roles}")
            } else {
                format!("{prefix}columns '{}'", roles.replace('\'', r"'\''"))
            }
        }
        Remedy::Header(is_header) => format!("--header {}", if is_header { "yes" } else { "no" }),
        Remedy::LetterCase(case) => format!("--letter-case {case:?}").to_lowercase(),
        Remedy::Closeness => "--closeness".to_owned(),
        Remedy::Encoding => "--encoding windows-1250".to_owned(),
        Remedy::UnitCosts => "--unit-costs".to_owned(),
        Remedy::FloorCost => "--floor-cost".to_owned(),
        Remedy::Coordinates => "--locations".to_owned(),
        Remedy::Distances => "--distances".to_owned(),
    }
}
