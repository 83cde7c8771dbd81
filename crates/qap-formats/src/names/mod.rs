//! Sets of names, matched as people type them.
//!
//! [`Names`] gives each distinct name an index. `normalise` decides which spellings are one name.

mod normalise;
mod spellings;

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use qap_core::MAX_SPARSE_SIZE;
use qap_core::internal::text;

use crate::Error;
use normalise::{cased_key, float_as_integer};
pub(crate) use normalise::{key, tidy};
pub(crate) use spellings::Spellings;

/// Two names that are one edit apart suggest a typing error only if the longer has at least this
/// number of bytes. Short names such as `Saw` and `Sew` are often that close on purpose.
const MIN_TYPO_LENGTH: usize = 5;

/// The most characters in a tag, which is a word that tells names apart, as `B` does in `Ward B`.
const MAX_TAG_LENGTH: usize = 2;

/// Whether names that differ only in letter case are different names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LetterCase {
    /// Case matters only in single letters, such as the keys `a` and `A` of a keyboard.
    #[default]
    Letters,
    /// Case always matters.
    Keep,
    /// Case never matters.
    Ignore,
}

/// Distinct names in a fixed order.
///
/// Spacing, the encoding of accents and the way that an integer is written do not distinguish
/// names. A look-up also ignores letter case, unless the set holds the name in both cases.
#[derive(Debug, Clone, Default)]
pub struct Names {
    spellings: Vec<String>,
    /// The index of each name by its [`key`]. It is built at the first look-up, which the million
    /// locations of a grid may never need.
    by_key: OnceLock<HashMap<String, usize>>,
    /// The index of each name that differs from an earlier one only in case, by its [`cased_key`].
    case_variants: HashMap<String, usize>,
    case: LetterCase,
    /// The index of each name by its literal spelling, for [exact](Self::exact) names only. It too
    /// is built at the first look-up.
    by_spelling: Option<OnceLock<HashMap<String, usize>>>,
    /// Other names for the same indices, such as the ids of nodes that have labels.
    aliases: Option<Box<Self>>,
}

impl Names {
    pub(crate) fn new(case: LetterCase) -> Self {
        Self { case, ..Self::default() }
    }

    /// The distinct names among some `spellings` in the order of their first use, and for each
    /// spelling the index of its name.
    ///
    /// Each name keeps its commonest spelling, so that one stray `LAB` does not rename `Lab`. If
    /// any integer is written in two ways, as `4` and `4.0`, all integers get their plain form.
    pub(crate) fn commonest(case: LetterCase, spellings: &Spellings<'_>) -> (Self, Vec<usize>) {
        let mut names = Self::new(case);
        let mut indices = Vec::with_capacity(spellings.distinct.len());
        let mut uses_of_kept = vec![];
        let mut has_mixed_integers = false;
        for (&spelling, &uses) in spellings.distinct.iter().zip(&spellings.uses) {
            let index = names.intern(spelling);
            indices.push(index);
            uses_of_kept.resize(names.len(), uses);
            let kept = &names[index];
            has_mixed_integers |= kept != spelling && is_either_a_float(kept, spelling);
            if uses > uses_of_kept[index] {
                uses_of_kept[index] = uses;
                spelling.clone_into(&mut names.spellings[index]);
            }
        }
        if has_mixed_integers {
            for name in &mut names.spellings {
                if let Some(plain) = float_as_integer(name) {
                    *name = plain;
                }
            }
        }
        (names, indices)
    }

    /// Lets a look-up that finds no name try the `aliases`, which must be in the same order.
    pub(crate) fn with_aliases(self, aliases: Option<Self>) -> Self {
        Self { aliases: aliases.map(Box::new), ..self }
    }

    /// The names `1`, `2` and so on.
    pub(crate) fn numbered(count: usize) -> Self {
        Self::generated((1..=count).map(|number| number.to_string()))
    }

    /// Names that are known to be distinct, and are not checked.
    pub fn generated(spellings: impl Iterator<Item = String>) -> Self {
        Self { spellings: spellings.collect(), ..Self::default() }
    }

    /// A program's labels, which are different names however little they differ. An empty or
    /// repeated label is refused. `kind` is a word such as `facility`, for messages.
    pub fn exact(kind: &str, spellings: Vec<String>) -> Result<Self, Error> {
        let mut seen = HashSet::with_capacity(spellings.len());
        for name in &spellings {
            if name.is_empty() {
                return Err(empty_name_error(kind));
            }
            if !seen.insert(name) {
                return Err(repeated_name_error(kind, name));
            }
        }
        Ok(Self { spellings, by_spelling: Some(OnceLock::new()), ..Self::default() })
    }

    /// Names that a program gives, in order. Two spellings of one name are refused. `kind` is a
    /// word such as `facility`, for messages.
    pub fn distinct(kind: &str, given: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let mut names = Self::default();
        for (index, name) in given.into_iter().enumerate() {
            if names.admit(kind, name.as_ref())? != index {
                return Err(repeated_name_error(kind, name.as_ref()));
            }
        }
        Ok(names)
    }

    /// The index of a name that a program gives, which is added if it is new.
    ///
    /// A program's spellings differ on purpose, so two spellings of one name are refused and not
    /// merged. The exception is an integer written as a float, such as `4.0` beside `4`.
    pub fn admit(&mut self, kind: &str, name: &str) -> Result<usize, Error> {
        let index = self.intern(name);
        let kept = &self[index];
        if key(name).is_empty() {
            return Err(empty_name_error(kind));
        }
        if kept != name && !is_either_a_float(kept, name) {
            return Err(Error::Problem(format!(
                "the {kind} names `{kept}` and `{name}` differ only in case or spacing, and would \
                 count as one; spell them alike, or rename one"
            )));
        }
        if self.len() > MAX_SPARSE_SIZE {
            return Err(Error::Problem(format!(
                "there are more than {MAX_SPARSE_SIZE} {kind} names, which is the limit"
            )));
        }
        Ok(index)
    }

    /// The index of a name, which is added if it is new.
    pub(crate) fn intern(&mut self, name: &str) -> usize {
        let new_index = self.spellings.len();
        let case_matters = match self.case {
            LetterCase::Letters => name.trim().chars().count() == 1,
            LetterCase::Keep => true,
            LetterCase::Ignore => false,
        };
        if let Some(known) = self.find_own(name) {
            if !case_matters || cased_key(&self[known]) == cased_key(name) {
                return known;
            }
            self.case_variants.insert(cased_key(name), new_index);
        } else if let Some(known) = self.find_alias(name) {
            return known;
        } else if let Some(by_key) = self.by_key.get_mut() {
            by_key.insert(key(name).into_owned(), new_index);
        }
        self.spellings.push(name.to_owned());
        new_index
    }

    /// The first two names that differ only in case, if there are any.
    pub(crate) fn case_pair(&self) -> Option<[&str; 2]> {
        let later = &self[*self.case_variants.values().min()?];
        let earlier = &self[*self.by_key.get()?.get(&*key(later))?];
        Some([earlier, later])
    }

    /// The index of a name, in any spelling that counts as the same name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.find_own(name).or_else(|| self.find_alias(name))
    }

    fn find_alias(&self, name: &str) -> Option<usize> {
        self.aliases.as_ref()?.find_own(name)
    }

    fn find_own(&self, name: &str) -> Option<usize> {
        if let Some(by_spelling) = &self.by_spelling
            && let Some(&index) = by_spelling.get_or_init(|| self.map_by(str::to_owned)).get(name)
        {
            return Some(index);
        }
        if !self.case_variants.is_empty()
            && let Some(&index) = self.case_variants.get(&cased_key(name))
        {
            return Some(index);
        }
        let by_key = self.by_key.get_or_init(|| self.map_by(|known| key(known).into_owned()));
        by_key.get(&*key(name)).copied()
    }

    /// A map from the `form` of each name to its index.
    fn map_by(&self, form: impl Fn(&str) -> String) -> HashMap<String, usize> {
        self.spellings.iter().enumerate().map(|(index, name)| (form(name), index)).collect()
    }

    /// The index of a name, or a message that suggests the nearest known name. `kind` is a word
    /// such as `facility`, for that message.
    pub fn resolve(&self, kind: &str, name: &str) -> Result<usize, String> {
        self.find(name).ok_or_else(|| format!("unknown {kind} `{name}`; {}", self.suggest(name)))
    }

    /// The end of a message about an unknown `name`, such as "did you mean `Lab`?".
    pub(crate) fn suggest(&self, name: &str) -> String {
        text::hint(name, self.spellings.iter().map(String::as_str))
    }

    /// Another name of which the name at `index` may be a misspelling.
    ///
    /// Two names look alike if they differ only in punctuation, spacing or case (`X-ray` and
    /// `Xray`), or by one edit (`Pharmacy` and `Pharmcy`). An edit in a number or a tag is taken to
    /// be deliberate, as in `Room 1` and `Room 2`, or `Ward A` and `Ward B`.
    pub(crate) fn lookalike(&self, index: usize) -> Option<&str> {
        let name = &self[index];
        let letters = letters_and_digits(name);
        let looks_alike = |other: &str| {
            let other_letters = letters_and_digits(other);
            let is_typo = letters.len().max(other_letters.len()) >= MIN_TYPO_LENGTH
                && text::is_one_edit_apart(&letters, &other_letters)
                && tags_and_digits(name).eq_ignore_ascii_case(&tags_and_digits(other));
            is_typo || (letters == other_letters && letters.contains(char::is_alphabetic))
        };
        self.spellings.iter().map(String::as_str).find(|&other| other != name && looks_alike(other))
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.spellings.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.spellings.is_empty()
    }

    /// The names in the order of their indices.
    pub fn all(&self) -> &[String] {
        &self.spellings
    }
}

impl std::ops::Index<usize> for Names {
    type Output = str;

    fn index(&self, index: usize) -> &str {
        &self.spellings[index]
    }
}

impl<Name: AsRef<str>> FromIterator<Name> for Names {
    fn from_iter<Iter: IntoIterator<Item = Name>>(spellings: Iter) -> Self {
        let given = Vec::from_iter(spellings);
        let mut spellings = Spellings::default();
        for spelling in &given {
            spellings.add(spelling.as_ref());
        }
        Self::commonest(LetterCase::default(), &spellings).0
    }
}

fn empty_name_error(kind: &str) -> Error {
    Error::Problem(format!("a {kind} has an empty name"))
}

fn repeated_name_error(kind: &str, name: &str) -> Error {
    Error::Problem(format!("the {kind} `{name}` is given twice; rename one"))
}

/// Whether either of two spellings is an integer written as a float.
pub(crate) fn is_either_a_float(one: &str, other: &str) -> bool {
    float_as_integer(one).is_some() || float_as_integer(other).is_some()
}

/// The [`key`] of a name without its spaces and punctuation.
fn letters_and_digits(name: &str) -> String {
    key(name).replace(|character: char| !character.is_alphanumeric(), "")
}

/// The parts that tell the names of a series apart: the letters of the short words, and then all
/// the digits. For `Ward B 12` that is `B12`.
fn tags_and_digits(name: &str) -> String {
    let words = name.split(|character: char| !character.is_alphanumeric());
    let tags = words.filter(|word| word.chars().count() <= MAX_TAG_LENGTH);
    let tag_letters = tags.flat_map(str::chars).filter(|character| !character.is_numeric());
    let digits = name.chars().filter(|character| character.is_numeric());
    tag_letters.chain(digits).collect()
}
