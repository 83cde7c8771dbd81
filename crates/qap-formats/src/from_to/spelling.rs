//! Telling which spellings in a list are one name, and warning of likely misspellings.

use qap_core::internal::sorting::sorted_by;

use crate::Error;
use crate::names::{LetterCase, Names, key};
use crate::source::Hint;
use crate::table::{Place, Table};

/// The most names that are checked for misspellings, since the check takes quadratic time.
const MAX_SPELL_CHECKED_NAMES: usize = 500;

/// The most times that a name may be used and still be suspected of being a misspelling.
const MAX_USES_OF_MISSPELLING: usize = 2;

/// The names in some cells, with their spellings merged, and for each cell the index of its name.
///
/// The names come in the order of their first use, or in numerical order if all are integers
/// without a minus sign.
pub(super) fn merged_names(
    table: &Table<'_>,
    places: &[Place],
) -> Result<(Names, Vec<usize>), Error> {
    let spellings = places.iter().map(|&place| table.name(place)).collect::<Result<Vec<_>, _>>()?;
    let mut names = Names::commonest(table.source.letter_case.unwrap_or_default(), &spellings);
    let numbered: Option<Vec<(u64, &String)>> =
        names.all().iter().map(|name| Some((name.parse().ok()?, name))).collect();
    if let Some(numbered) = numbered {
        let numbered = sorted_by(&numbered, Ord::cmp);
        names = Names::generated(numbered.into_iter().map(|(_, name)| name.clone()));
    }
    let indices = spellings.iter().map(|name| names.intern(name)).collect();
    Ok((names, indices))
}

/// Warns of names that may be one name: two that differ only in case, and a rare name that
/// [looks like](Names::lookalike) another. `indices` has the name of each cell.
///
/// A list does not declare its names, so a misspelt one would silently become a facility.
pub(super) fn warn_of_misspellings(table: &Table<'_>, names: &Names, indices: &[usize]) {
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
    let mut uses = vec![0; names.len()];
    for &index in indices {
        uses[index] += 1;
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
