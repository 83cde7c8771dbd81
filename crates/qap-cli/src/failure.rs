//! The ways in which a command can end early, and their exit codes.

use std::fmt::Display;
use std::path::Path;

pub type Result<T = ()> = std::result::Result<T, Failure>;

/// A message gives the cause and then, after a semicolon, what to do next.
#[derive(Debug)]
pub enum Failure {
    /// The input is bad, or a file or a download failed.
    Input(String),
    /// The arguments are wrong.
    Usage(String),
    /// The signal with this number stopped the work, which has been saved.
    Interrupted(u8),
    /// Whoever reads the output has had enough.
    ClosedPipe,
}

impl Failure {
    pub fn usage(problem: impl Display) -> Self {
        Self::Usage(problem.to_string())
    }

    pub fn in_file(path: &Path, problem: impl Display) -> Self {
        let name = if path == Path::new("-") { Path::new("standard input") } else { path };
        Self::Input(format!("{}: {problem}", name.display()))
    }

    /// What to tell the user, if anything.
    pub fn message(&self) -> Option<&str> {
        match self {
            Self::Input(message) | Self::Usage(message) => Some(message),
            Self::Interrupted(_) | Self::ClosedPipe => None,
        }
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Input(_) => 1,
            Self::Usage(_) => 2,
            Self::Interrupted(signal) => 128 + signal,
        }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Input(error.to_string())
    }
}
