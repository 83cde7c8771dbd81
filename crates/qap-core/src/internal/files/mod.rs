//! Reading inputs and writing outputs, so that no input is replaced and no output is half written.
//!
//! Every crate opens a user's file through this module, and writes through it.

mod inputs;

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use inputs::Identity;
pub use inputs::{
    check_not_input, open_input, protect_inputs, read_input, read_standard_input, record_input,
};

/// Writes a temporary file beside `path` and renames it, so that no reader sees half a file.
///
/// A symbolic link is followed, and a file that exists keeps its permissions. A device or a pipe
/// cannot be replaced, so it is written to directly.
///
/// # Errors
/// If the file cannot be written, or is [an input](protect_inputs). It is then unchanged.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
    replace_contents(path.as_ref(), contents.as_ref())
}

/// The body of [`write_atomically`]. It is not generic, so that it is compiled only once.
fn replace_contents(path: &Path, contents: &[u8]) -> io::Result<()> {
    let Some(target) = replaceable_file(path)? else {
        return OpenOptions::new().append(true).open(path)?.write_all(contents);
    };
    let (draft, mut file) = create_draft(&target)?;
    let result = file.write_all(contents).and_then(|()| {
        if let Ok(old) = fs::metadata(&target) {
            file.set_permissions(old.permissions())?;
        }
        drop(file);
        fs::rename(&draft, &target)
    });
    if result.is_err() {
        let _ = fs::remove_file(&draft);
    }
    result
}

/// Finds out, without changing `path`, whether [`write_atomically`] could write it.
///
/// # Errors
/// The reason that it could not.
pub fn check_writable(path: impl AsRef<Path>) -> io::Result<()> {
    let Some(target) = replaceable_file(path.as_ref())? else { return Ok(()) };
    let (draft, file) = create_draft(&target)?;
    drop(file);
    fs::remove_file(draft)
}

/// Whether writing to one path would replace what was written to the other. Neither need exist yet.
pub fn is_same_output(first: &Path, second: &Path) -> bool {
    let destination = |path: &Path| {
        let file = std::path::absolute(replaceable_file(path).ok()??).ok()?;
        Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?))
    };
    match (Identity::at(first), Identity::at(second)) {
        (Some(first), Some(second)) => first == second,
        _ => destination(first).is_some_and(|file| Some(file) == destination(second)),
    }
}

/// The regular file that a write to `path` would replace or create, after following all symbolic
/// links. It is `None` for a stream, such as a device or a pipe, which must be written directly.
fn replaceable_file(path: &Path) -> io::Result<Option<PathBuf>> {
    check_not_input(path)?;
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => return Ok(None),
        // A rename would get round the file's own write protection.
        Ok(_) => drop(OpenOptions::new().append(true).open(path)?),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        Err(error) if path.file_name().is_none() => return Err(error),
        Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
            return Err(ErrorKind::IsADirectory.into());
        }
        Err(_) => {}
    }
    let mut target = path.to_owned();
    // `/dev/stdout` leads through one of these to a file that the shell holds open.
    while !(target.starts_with("/proc") || target.starts_with("/dev/fd")) {
        let Ok(link) = fs::read_link(&target) else { return Ok(Some(target)) };
        target = target.with_file_name("").join(link);
    }
    fs::metadata(path).map(|_| None)
}

/// Creates a temporary file with an unused name. It is in the folder of `target`, because a rename
/// is atomic only within one file system.
fn create_draft(target: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = target.with_file_name(format!(".qap-{}-{number}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            result => return result.map(|file| (draft, file)),
        }
    }
}

/// The name of the instance in a file, which is the file's name without its extension or `.gz`.
pub fn instance_name(path: &Path) -> String {
    let is_packed = path.extension().is_some_and(|extension| extension == "gz");
    let unpacked = if is_packed { path.with_extension("") } else { path.to_owned() };
    unpacked.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_changes_nothing_and_a_write_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        check_writable(&path).unwrap();
        assert!(!path.exists());
        write_atomically(&path, "old").unwrap();
        check_writable(&path).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        for name in [".", "missing/a", "missing/", "a/b"] {
            assert!(check_writable(folder.path().join(name)).is_err(), "{name}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("real", &link).unwrap();
        write_atomically(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("real")).unwrap(), "new");
    }
}
