//! Keeping a user's text as text in each format.

use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;

/// Control characters would break a row, and XML cannot hold them or the last two code points.
pub(crate) fn one_line(text: impl Display) -> String {
    text.to_string().replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

pub(crate) fn html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => format!("\\{c}"),
        '&' | '<' | '>' => html(&c.to_string()),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

pub(super) fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        // After `\\` these would be read as its arguments.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        _ if c.is_ascii() => c.to_string(),
        _ => super::unicode::for_latex(c),
    };
    text.nfc().map(escape).collect::<String>().replace("--", "-{}-")
}
