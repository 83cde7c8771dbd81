//! A file of finished runs, one a line, that only grows.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Record, unwritable};
use crate::{Error, Shard};

pub(crate) struct Journal {
    path: PathBuf,
    file: File,
    /// The length of the whole lines.
    length: u64,
    /// Whether part of a line may follow them.
    is_torn: bool,
}

impl Journal {
    /// The name of a shard's journal.
    pub fn name(shard: Shard) -> String {
        match shard.count() {
            1 => "runs.jsonl".to_owned(),
            count => format!("runs-shard-{}-of-{count}.jsonl", shard.index()),
        }
    }

    /// The journals in a folder, in a fixed order.
    pub fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for entry in fs::read_dir(Path::new(".").join(folder))? {
            let name = entry?.file_name();
            if name.to_str().is_some_and(|it| it.starts_with("runs") && it.ends_with(".jsonl")) {
                paths.push(folder.join(name));
            }
        }
        paths.sort();
        Ok(paths)
    }

    /// Opens a journal for which the caller holds the lock, and mends its last line.
    pub fn open(path: PathBuf) -> Result<Self, Error> {
        Self::mended(path.clone()).map_err(|error| unwritable(&path, error))
    }

    fn mended(path: PathBuf) -> io::Result<Self> {
        let file = OpenOptions::new().create(true).append(true).open(&path)?;
        let contents = contents(&path)?;
        let whole = contents.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let tail = &contents[whole..];
        let mut journal = Self { path, file, length: whole as u64, is_torn: !tail.is_empty() };
        // A run that lacks only its line break has been counted as done.
        if serde_json::from_slice::<serde::de::IgnoredAny>(tail).is_ok() {
            (journal.length, journal.is_torn) = (contents.len() as u64, false);
            journal.write(b"\n")?;
        }
        journal.cut_torn_line()?;
        Ok(journal)
    }

    /// Returns once the run is on the disk.
    pub fn append(&mut self, run: &Record) -> Result<(), Error> {
        let line = serde_json::to_string(run).map_err(io::Error::from);
        let written = line.and_then(|line| self.write((line + "\n").as_bytes()));
        written.map_err(|error| unwritable(&self.path, error))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.cut_torn_line()?;
        self.is_torn = true;
        self.file.write_all(bytes)?;
        self.file.sync_data()?;
        (self.length, self.is_torn) = (self.length + bytes.len() as u64, false);
        Ok(())
    }

    fn cut_torn_line(&mut self) -> io::Result<()> {
        if self.is_torn {
            // Windows does not truncate through a handle that appends.
            OpenOptions::new().write(true).open(&self.path)?.set_len(self.length)?;
            self.is_torn = false;
        }
        Ok(())
    }
}

/// A journal's bytes. A device or a pipe might never end, so it is refused.
pub(super) fn contents(path: &Path) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    fs::read(path)
}
