//! `.dat` files: the size `n`, then two `n × n` matrices.

use std::fmt::Write;
use std::path::Path;

use super::Number;
use super::words::{Word, Words, after_title};
use crate::internal::files::read_input;
use crate::{Error, Instance, MAX_SIZE, Matrix};

/// The most numbers that are ignored after `n` on its line. Some copies of QAPLIB put the optimum
/// or bounds there.
const MAX_HEADER_EXTRAS: usize = 3;

/// The first line of numbers of a `.dat` file.
struct Header {
    size: usize,
    /// How many numbers after the size were ignored.
    extras: usize,
}

/// The contents of a `.dat` file, with each matrix row by row.
struct Contents<T> {
    size: usize,
    flows: Vec<T>,
    distances: Vec<T>,
}

/// The matrices of a `.dat` file that has decimals, row by row.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DecimalMatrices {
    /// The number of rows and of columns.
    pub size: usize,
    /// The first matrix.
    pub flows: Vec<f64>,
    /// The second matrix.
    pub distances: Vec<f64>,
}

/// Reads a `.dat` file.
///
/// # Errors
/// An [`Error::File`] if it cannot be read or [`parse_instance`] refuses it.
pub fn read_instance(path: impl AsRef<Path>) -> Result<Instance, Error> {
    let path = path.as_ref();
    let bytes = read_input(path).map_err(|error| Error::file(path, error))?;
    parse_instance(&bytes).map_err(|error| Error::file(path, error))
}

/// Parses the contents of a `.dat` file. The first matrix becomes the flows.
///
/// Rows may wrap anywhere. Up to three numbers after `n` on its line are ignored, and exactly
/// `2n²` must follow, so a file with a number too few or too many is never read as shifted. Only a
/// last line with the optimum may follow: one number, larger than all of the second matrix.
///
/// # Errors
/// [`Error::Format`] for a malformed file, [`Error::Decimal`] for one that needs
/// [`parse_decimals`], or as [`Instance::new`].
pub fn parse_instance(bytes: &[u8]) -> Result<Instance, Error> {
    let Contents { size, flows, distances } =
        after_title(bytes, |words| parse_contents(words, integer))?;
    Instance::new(Matrix::new(size, size, flows)?, Matrix::new(size, size, distances)?)
}

/// Parses the contents of a `.dat` file whose entries need not be integers.
///
/// # Errors
/// [`Error::Format`] for a malformed file.
pub fn parse_decimals(bytes: &[u8]) -> Result<DecimalMatrices, Error> {
    let decimal = |word: Word<'_>| word.number().map(Number::to_f64);
    let Contents { size, flows, distances } =
        after_title(bytes, |words| parse_contents(words, decimal))?;
    Ok(DecimalMatrices { size, flows, distances })
}

/// The contents of a `.dat` file for an instance.
///
/// # Errors
/// If the instance [is not plain](Instance::is_plain), since the file could not hold all of it.
pub fn format_instance(instance: &Instance) -> Result<String, Error> {
    if !instance.is_plain() {
        let problem = "a QAPLIB file holds only two matrices of one size, to be minimised";
        return Err(Error::Format(problem.to_owned()));
    }
    let mut text = format!("{}\n", instance.facilities());
    for matrix in [instance.flows(), instance.distances()] {
        text.push('\n');
        for row in 0..matrix.rows() {
            for value in matrix.row(row) {
                write!(text, "{value} ").expect("a string takes any text");
            }
            text.pop();
            text.push('\n');
        }
    }
    Ok(text)
}

/// The value of an entry that must be an integer.
#[inline]
fn integer(word: Word<'_>) -> Result<i64, Error> {
    match word.number()? {
        Number::Integer(value) => Ok(value),
        Number::Decimal(value) if value.abs() >= i64::MAX as f64 => {
            Err(word.error("does not fit 64 bits; divide its matrix by a common factor"))
        }
        Number::Decimal(_) => Err(Error::Decimal { line: word.line(), value: word.shown() }),
    }
}

/// Parses the header and exactly `2n²` entries, each of which `parse_entry` converts.
fn parse_contents<T>(
    mut words: Words<'_>,
    parse_entry: impl Fn(Word<'_>) -> Result<T, Error>,
) -> Result<Contents<T>, Error> {
    let header = parse_header(&mut words)?;
    let entries = words.clone();
    let cells = header.size * header.size;
    // Reserve no more than the text can fill, so that a huge `n` in a tiny file takes no memory.
    let mut flows = Vec::with_capacity(cells.min(words.max_remaining()));
    let mut distances = Vec::with_capacity(cells.min(words.max_remaining()));
    for matrix in [&mut flows, &mut distances] {
        for word in words.by_ref().take(cells) {
            matrix.push(parse_entry(word)?);
        }
    }
    let mut found = flows.len() + distances.len();
    for surplus in words {
        surplus.number()?;
        found += 1;
    }
    if found != 2 * cells && !(found == 2 * cells + 1 && ends_with_optimum(entries, cells)) {
        return Err(wrong_count_error(&header, found));
    }
    Ok(Contents { size: header.size, flows, distances })
}

/// Whether the one number that follows the two matrices is the instance's optimal cost. Each matrix
/// has `cells` entries. The files of Palubeckis's benchmark instances end with that cost.
///
/// The number must have a line of its own, and exceed every entry of the second matrix. That tells
/// it from a mistake: if a stray number is anywhere earlier in the file, the number left over is
/// the last entry of the second matrix, which is on the diagonal and so is usually 0.
fn ends_with_optimum(mut entries: Words<'_>, cells: usize) -> bool {
    let value = |word: Word<'_>| word.value.map(Number::to_f64);
    let mut second_matrix = entries.clone().skip(cells).take(cells);
    entries.nth(2 * cells - 1).zip(entries.next()).is_some_and(|(last_entry, optimum)| {
        optimum.line() > last_entry.line()
            && second_matrix.all(|entry| value(entry) < value(optimum))
    })
}

/// Takes `n` from the words, and also the rest of its line unless that belongs to the matrices.
fn parse_header(words: &mut Words<'_>) -> Result<Header, Error> {
    let mut after_first_line = words.clone();
    let (Some(first_line), Some(first)) = (after_first_line.next_line(), words.next()) else {
        let problem = "there is no line of numbers; expected the size n, then two n×n matrices";
        return Err(Error::Format(problem.to_owned()));
    };
    let size = match first.number()? {
        Number::Integer(size) if (1..=MAX_SIZE as i64).contains(&size) => size as usize,
        _ => {
            return Err(first.error(&format!(
                "cannot be the size; the file must start with n, from 1 to {MAX_SIZE}"
            )));
        }
    };
    // The first line already holds entries if it is long, or if it is the only line.
    let extras = first_line.skip(1).take(MAX_HEADER_EXTRAS + 1).count();
    if extras > MAX_HEADER_EXTRAS || after_first_line.clone().next().is_none() {
        return Ok(Header { size, extras: 0 });
    }
    *words = after_first_line;
    Ok(Header { size, extras })
}

/// The error for a file that has `found` entries instead of `2n²`, with the likely cause.
fn wrong_count_error(header: &Header, found: usize) -> Error {
    let size = header.size;
    let needed = 2 * size * size;
    let advice = if found + header.extras == needed {
        "the numbers beside n are not counted, so if they belong to the matrix, put n on a line \
         of its own; otherwise the file is cut short"
    } else if found < needed {
        "check that the file is complete and n is right"
    } else {
        "check n, remove what is extra, and write numbers without decimal commas or separators \
         of thousands"
    };
    let excess = if found < needed { "few" } else { "many" };
    Error::Format(format!(
        "two {size}×{size} matrices need {needed} numbers, but there are {found}, which is {} too \
         {excess}; {advice}",
        found.abs_diff(needed)
    ))
}
