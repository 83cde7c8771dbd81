//! Telling which spellings in a list are one name, and warning of likely misspellings.

use qap_core::internal::sorting::sorted_indices;

use crate::Error;
use crate::misread::odd_name;
use crate::names::{LetterCase, Names, Spellings, is_either_a_float, key};
use crate::source::{Hint, Shape};
use crate::table::{Place, Table};

/// The most names that are checked for misspellings, since the check takes quadratic time.
const MAX_SPELL_CHECKED_NAMES: usize = 500;

/// The most times that a name may be used and still be suspected of being a misspelling.
const MAX_USES_OF_MISSPELLING: usize = 2;

/// The names in some cells, and for each cell the index of its name. In a file, the spellings of
/// one name are merged.
///
/// The names come in the order of their first use. If they are to be `sorted` and all are integers,
/// they come in numerical order.
pub(super) fn read_names(
    table: &Table<'_>,
    places: impl Iterator<Item = Place> + Clone,
    sorted: bool,
) -> Result<(Names, Vec<usize>), Error> {
    let (spellings, mut indices) = table.spellings(places.clone())?;
    if table.has_exact_names() {
        return Ok((
            Names::exact("name", spellings.distinct.into_iter().map(str::to_owned).collect())?,
            indices,
        ));
    }
    let (mut names, mut name_of_spelling) =
        Names::commonest(table.source.letter_case.unwrap_or_default(), &spellings);
    if table.declared.is_edge_list && table.source.letter_case.is_none() {
        refuse_two_spellings(table, places, &spellings, &name_of_spelling)?;
    }
    // A table's names may be negative only by accident, but a program's are numbers like any other.
    let number = |name: &String| {
        name.parse::<i128>().ok().filter(|&number| number >= 0 || table.declared.is_edge_list)
    };
    if sorted && let Some(numbers) = names.all().iter().map(number).collect::<Option<Vec<_>>>() {
        let order = sorted_indices(names.len(), &|a, b| {
            (numbers[a], &names[a]).cmp(&(numbers[b], &names[b]))
        });
        names = Names::generated(order.iter().map(|&index| names[index].to_owned()));
        let new_index = qap_core::inverse(&order);
        name_of_spelling.iter_mut().for_each(|name| *name = new_index[*name]);
    }
    indices.iter_mut().for_each(|index| *index = name_of_spelling[*index]);
    Ok((names, indices))
}

/// Refuses two spellings of one name. A program's spellings differ on purpose, as `ab` and `AB` may
/// be two genes.
fn refuse_two_spellings(
    table: &Table<'_>,
    mut places: impl Iterator<Item = Place>,
    spellings: &Spellings<'_>,
    name_of_spelling: &[usize],
) -> Result<(), Error> {
    let mut first_spellings: Vec<&str> = vec![];
    for (&spelling, &name) in spellings.distinct.iter().zip(name_of_spelling) {
        match first_spellings.get(name) {
            None => first_spellings.push(spelling),
            Some(first) if is_either_a_float(first, spelling) => {}
            Some(first) => {
                let [keep, ignore] = [LetterCase::Keep, LetterCase::Ignore]
                    .map(|case| table.advise(Hint::LetterCase(case)));
                let place =
                    places.find(|&place| table.cell(place).text == spelling).unwrap_or_default();
                return Err(table.error_at(place, format!(
                    "the names `{first}` and `{spelling}` differ only in case; use {keep} if they \
                     are two nodes, or {ignore} if they are one"
                )));
            }
        }
    }
    Ok(())
}

/// Warns of names that may be one name: two that differ only in case, and a rare name that
/// [looks like](Names::lookalike) another. `uses` has the number of cells with each name.
///
/// A list does not declare its names, so a misspelt one would silently become a facility.
pub(super) fn warn_of_misspellings(table: &Table<'_>, names: &Names, uses: &[usize]) {
    if table.source.letter_case.is_none()
        && let Some([one, other]) = names.case_pair()
    {
        let hint = table.advise(Hint::LetterCase(LetterCase::Ignore));
        table
            .warn(format!("`{one}` and `{other}` count as two names; if they are one, use {hint}"));
    }
    if names.len() > MAX_SPELL_CHECKED_NAMES {
        return;
    }
    for index in (0..names.len()).filter(|&index| uses[index] <= MAX_USES_OF_MISSPELLING) {
        let name = &names[index];
        let Some(lookalike) = names.lookalike(index) else { continue };
        // A difference in case alone was reported above, or the user has asked for it.
        if !table.has_exact_names() && key(lookalike) == key(name) {
            continue;
        }
        // In a fixed order, both names give the same warning, which the table keeps only once.
        let one = lookalike.min(name);
        let other = lookalike.max(name);
        table.warn(format!(
            "`{one}` and `{other}` count as two names; if they are one, spell them alike"
        ));
    }
}

/// Refuses names that were split in the middle of a bracket, and warns of other names that look
/// like pieces of a program's notation. A user who states the `shape` of the list confirms its
/// names.
pub(super) fn check_for_odd_names(
    table: &Table<'_>,
    names: &Names,
    shape: Shape,
) -> Result<(), Error> {
    if table.is_in_memory() || table.source.shape == Some(shape) {
        return Ok(());
    }
    let Some(odd) = odd_name(names) else { return Ok(()) };
    let problem = format!(
        "the name `{}` looks like a piece of something else; put each name in quotes or separate \
         the names by tabs, or use {} if the names are right",
        odd.name,
        table.advise(Hint::Shape(shape))
    );
    if odd.is_split {
        return Err(table.error(problem));
    }
    table.warn(problem);
    Ok(())
}
