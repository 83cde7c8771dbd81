//! Suggesting what a mistyped word should have been.

/// The end of a message about `word`, which is not among `valid`.
pub(crate) fn hint<'a>(word: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    let valid: Vec<&str> = valid.into_iter().collect();
    let word = word.to_lowercase();
    let likeness = |other: &str| {
        let is_part = word.len() > 2 && (other.contains(&word) || word.contains(other));
        strsim::normalized_damerau_levenshtein(&word, other) + if is_part { 0.3 } else { 0.0 }
    };
    // Of equals `max_by` takes the last, and the first is the more usual.
    match valid.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        None => "there are none to choose from".to_owned(),
        Some(nearest) if !(2..=40).contains(&valid.len()) => format!("did you mean `{nearest}`?"),
        Some(nearest) => format!("did you mean `{nearest}`? The choices are {}", valid.join(", ")),
    }
}
