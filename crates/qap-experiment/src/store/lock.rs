//! Keeping processes that share a folder out of each other's way.
//!
//! The operating system holds the locks, so none outlives its process.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::path::{Path, PathBuf};

use super::unwritable;
use crate::{Error, Shard};

/// The right to check and change a folder's manifest and to claim a shard. One process has it at a
/// time, briefly.
pub(crate) struct Locks {
    folder: PathBuf,
    _setup: File,
    /// Some cluster file systems have no locks.
    pub are_supported: bool,
}

impl Locks {
    /// Waits for its turn.
    pub fn enter(results: &Path) -> Result<Self, Error> {
        let folder = results.join(".locks");
        fs::create_dir_all(&folder).map_err(|error| unwritable(results, error))?;
        let setup = open(&folder.join("setup"))?;
        Ok(Self { folder, are_supported: setup.lock().is_ok(), _setup: setup })
    }

    /// The shards on which other processes are working.
    pub fn active(&self) -> Result<Vec<Shard>, Error> {
        let mut active = Vec::new();
        let listing = fs::read_dir(&self.folder).map_err(|it| Error::results(&self.folder, it))?;
        for entry in listing.flatten() {
            let name = entry.file_name().to_string_lossy().replace("-of-", "/");
            if let Ok(shard) = name.parse()
                && matches!(open(&entry.path())?.try_lock(), Err(TryLockError::WouldBlock))
            {
                active.push(shard);
            }
        }
        Ok(active)
    }

    /// Claims a shard that is not active, until the file is dropped.
    pub fn claim(&self, shard: Shard) -> Result<File, Error> {
        let path = self.folder.join(format!("{}-of-{}", shard.index(), shard.count()));
        let file = open(&path)?;
        if self.are_supported {
            file.lock().map_err(|error| unwritable(&path, error))?;
        }
        Ok(file)
    }
}

fn open(path: &Path) -> Result<File, Error> {
    let file = OpenOptions::new().create(true).write(true).truncate(false).open(path);
    file.map_err(|error| unwritable(path, error))
}
