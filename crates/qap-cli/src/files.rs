//! The files that the user names.

use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use qap_core::files::{check_writable, write_atomically};

use crate::failure::{Failure, Result};

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// The contents of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut input = vec![];
    let contents = if is_standard_stream(path) {
        io::stdin().read_to_end(&mut input).map(|_| input)
    } else {
        fs::read(path)
    };
    contents.map_err(|error| Failure::in_file(path, format!("{}; check the path", cause(&error))))
}

/// Refuses, before any work is done, an output that cannot be written or is one of the inputs.
pub fn check_output(path: &Path, inputs: &[&Path]) -> Result {
    // Comparing opens both, which would block on a named pipe.
    let is_same = |input: &&Path| {
        path.is_file() && input.is_file() && same_file::is_same_file(path, input).unwrap_or(false)
    };
    if inputs.iter().any(is_same) {
        return Err(Failure::in_file(path, "is an input, and would be lost; choose another name"));
    }
    check_writable(path).map_err(|error| unwritable(path, &error))
}

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result {
    write_atomically(path, contents).map_err(|error| unwritable(path, &error))
}

pub fn create_folder(path: &Path) -> Result {
    fs::create_dir_all(path).map_err(|error| unwritable(path, &error))
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    let problem = match error.kind() {
        ErrorKind::BrokenPipe => return Failure::ClosedPipe,
        ErrorKind::NotFound => "its folder does not exist; create it, or".to_owned(),
        _ => format!("{};", cause(error)),
    };
    Failure::in_file(path, format!("cannot be written: {problem} choose another path"))
}

fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        _ => error.to_string(),
    }
}
