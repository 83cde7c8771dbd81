//! Matching names as people type them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use qap_core::{MAX_SPARSE_SIZE, text};
use unicode_normalization::UnicodeNormalization;

use crate::Error;

/// Distinct names in a fixed order. Letter case, spacing and the encoding of accents do not
/// distinguish names.
#[derive(Debug, Clone, Default)]
pub(crate) struct Names {
    spellings: Vec<String>,
    /// Built when a name is first looked up, which for a million cells of a grid may be never.
    indices: OnceLock<HashMap<String, usize>>,
}

impl Names {
    /// The names `1`, `2` and so on.
    pub fn numbered(count: usize) -> Self {
        Self::generated((1..=count).map(|number| number.to_string()))
    }

    /// Names that are known to be distinct.
    pub fn generated(spellings: impl Iterator<Item = String>) -> Self {
        Self { spellings: spellings.collect(), indices: OnceLock::new() }
    }

    /// Names that a program gives, in order. `kind` is what they name.
    pub fn distinct(kind: &str, given: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let mut names = Self::default();
        for (index, name) in given.into_iter().enumerate() {
            if names.admit(kind, name.as_ref())? != index {
                let name = name.as_ref();
                return Err(Error::Problem(format!(
                    "the {kind} `{name}` is given twice; rename one"
                )));
            }
        }
        Ok(names)
    }

    /// As [`intern`](Self::intern), for a program's names. Those differ on purpose, so two spellings
    /// are never joined in silence.
    pub fn admit(&mut self, kind: &str, name: &str) -> Result<usize, Error> {
        let index = self.intern(name);
        let problem = if key(name).is_empty() {
            format!("a {kind} has an empty name")
        } else if self[index] != *name {
            format!(
                "the {kind} names `{}` and `{name}` differ only in case or spacing, and would count \
                 as one; spell them alike, or rename one",
                &self[index]
            )
        } else if self.len() > MAX_SPARSE_SIZE {
            format!("there are more than {MAX_SPARSE_SIZE} {kind} names, which is the limit")
        } else {
            return Ok(index);
        };
        Err(Error::Problem(problem))
    }

    /// The index of a name, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            let index = self.spellings.len();
            self.indices.get_mut().map(|indices| indices.insert(key(name).into_owned(), index));
            self.spellings.push(name.to_owned());
            index
        })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let index = || self.spellings.iter().map(|it| key(it).into_owned()).zip(0..).collect();
        self.indices.get_or_init(index).get(&*key(name)).copied()
    }

    /// The index of a name, or a message that suggests the nearest. `kind` is what the names name.
    pub fn resolve(&self, kind: &str, name: &str) -> Result<usize, String> {
        self.find(name).ok_or_else(|| format!("unknown {kind} `{name}`; {}", self.suggest(name)))
    }

    pub fn suggest(&self, name: &str) -> String {
        text::hint(name, self.spellings.iter().map(String::as_str))
    }

    /// A name that differs from this one as a slip of the hand would, and not as `Lab 1` differs
    /// from `Lab 2` or `Ward A` from `Ward B`.
    pub fn lookalike(&self, index: usize) -> Option<&str> {
        let letters = |name: &str| key(name).replace(|c: char| !c.is_alphanumeric(), "");
        let tags = |name: &str| -> String {
            let words = name.split(|c: char| !c.is_alphanumeric());
            let short = words.filter(|word| word.chars().count() < 3).flat_map(str::chars);
            short
                .filter(|c| !c.is_numeric())
                .chain(name.chars().filter(|c| c.is_numeric()))
                .collect()
        };
        let (name, own) = (&self[index], letters(&self[index]));
        let is_alike = |other: &&String| {
            let theirs = letters(other);
            let is_slip = own.len().max(theirs.len()) > 4
                && own.len().abs_diff(theirs.len()) <= 2
                && strsim::osa_distance(&own, &theirs) == 1
                && tags(name).eq_ignore_ascii_case(&tags(other));
            *other != name && (is_slip || (own == theirs && own.contains(char::is_alphabetic)))
        };
        self.spellings.iter().find(is_alike).map(String::as_str)
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }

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
    /// Keeps each name's commonest spelling, so that one stray `LAB` does not rename `Lab`.
    fn from_iter<Iter: IntoIterator<Item = Name>>(spellings: Iter) -> Self {
        let spellings: Vec<Name> = spellings.into_iter().collect();
        let mut uses: HashMap<&str, usize> = HashMap::new();
        spellings.iter().for_each(|spelling| *uses.entry(spelling.as_ref()).or_default() += 1);
        let mut names = Self::default();
        for spelling in spellings.iter().map(AsRef::as_ref) {
            let index = names.intern(spelling);
            if uses[spelling] > uses[&names[index]] {
                spelling.clone_into(&mut names.spellings[index]);
            }
        }
        names
    }
}

/// Text on one line, with single spaces and without invisible characters.
pub(crate) fn tidy(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.to_owned();
    }
    let is_invisible = |c: char| {
        (c.is_control() && !c.is_whitespace())
            || matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
            || matches!(c, '\u{fffe}' | '\u{ffff}')
    };
    let visible: String = text.nfc().filter(|&c| !is_invisible(c)).collect();
    visible.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What all spellings of a name have in common.
pub(crate) fn key(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase()) {
        return name.into();
    }
    let narrow =
        |c: char| if matches!(c, '！'..='～') { c.nfkc().next().unwrap_or(c) } else { c };
    tidy(name).to_lowercase().chars().map(narrow).collect()
}
