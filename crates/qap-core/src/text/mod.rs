//! Text that users write and read, handled alike in every crate.

mod decode;
mod suggest;

use std::borrow::Cow;

pub use decode::decode;
pub use suggest::{hint, listed, nearest, quoted};

/// Puts an apostrophe before what a spreadsheet would run as a formula, even in quotes. A text that
/// looks guarded gets one more, so that a reader can always take one off.
pub fn guard_formula(text: &str) -> Cow<'_, str> {
    let bare = text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    if bare.starts_with(['=', '+', '-', '@']) { format!("'{text}").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_formula_is_guarded() {
        let guarded = ["=1", " @x", "'-1", "a=b", "'a"].map(super::guard_formula);
        assert_eq!(guarded, ["'=1", "' @x", "''-1", "a=b", "'a"]);
    }
}
