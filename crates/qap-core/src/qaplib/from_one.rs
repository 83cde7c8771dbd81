//! For `#[serde(with = "...")]`: a permutation that counts from 0 in memory and from 1 in a file.

use std::collections::HashSet;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serializer};

/// Writes each location plus one.
///
/// # Errors
/// The serializer's own.
pub fn serialize<S: Serializer>(locations: &[usize], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(locations.iter().map(|location| location + 1))
}

/// Reads locations that count from 1. Some may be left out, since there may be spare ones.
///
/// # Errors
/// If one is 0 or repeats.
pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<usize>, D::Error> {
    let mut seen = HashSet::new();
    let index = |location: usize| location.checked_sub(1).filter(|&it| seen.insert(it));
    let indices: Option<_> = Vec::deserialize(from)?.into_iter().map(index).collect();
    indices.ok_or_else(|| D::Error::custom("the permutation repeats a location, or counts from 0"))
}
