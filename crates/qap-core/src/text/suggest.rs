//! Suggesting what a mistyped word should have been.

/// The most choices that a message lists.
const SHOWN: usize = 24;
/// The likeness, out of 2, below which two words have little in common.
const LEAST_LIKENESS: f64 = 1.1;

/// The choice that is most like `word`, unless none is much like it. Letter case does not count.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |choice: &str| {
        let choice = choice.to_lowercase();
        let is_part =
            word.len().min(choice.len()) > 2 && (choice.contains(&word) || word.contains(&choice));
        strsim::normalized_damerau_levenshtein(&word, &choice)
            + strsim::jaro_winkler(&word, &choice)
            + if is_part { 0.6 } else { 0.0 }
    };
    let scored = choices.into_iter().map(|choice| (likeness(choice), choice));
    // Of equals the first is the more usual.
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|best| best.0 >= LEAST_LIKENESS).map(|best| best.1)
}

/// The end of a message about `word`, which is not among the choices.
pub fn hint<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let choices: Vec<&str> = choices.into_iter().collect();
    match (nearest(word, choices.iter().copied()), choices.len()) {
        (_, 0) => "there are none to choose from".to_owned(),
        (None, _) => format!("the choices are {}", quoted(&choices)),
        (Some(nearest), 2..=SHOWN) => {
            format!("did you mean `{nearest}`? The choices are {}", quoted(&choices))
        }
        (Some(nearest), _) => format!("did you mean `{nearest}`?"),
    }
}

/// The first of some names, for a message.
pub fn quoted(names: impl IntoIterator<Item: AsRef<str>>) -> String {
    listed(names.into_iter().map(|it| format!("`{}`", it.as_ref())), SHOWN)
}

/// Up to `most` of some names, and the number of the others.
pub fn listed(names: impl IntoIterator<Item: AsRef<str>>, most: usize) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(most).map(|it| it.as_ref().to_owned()).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_gets_a_suggestion_and_a_stranger_the_choices() {
        let choices = ["gentle", "very-rough", "Desk"];
        let found = ["gnetle", "rough", "DSK", "xylophone"].map(|word| nearest(word, choices));
        assert_eq!(found, [Some("gentle"), Some("very-rough"), Some("Desk"), None]);
        assert_eq!(hint("x", choices), "the choices are `gentle`, `very-rough`, `Desk`");
    }
}
