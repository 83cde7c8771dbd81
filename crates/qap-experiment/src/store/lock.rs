//! Keeping processes that share a folder out of each other's way.
//!
//! The operating system holds the locks, so none outlives its process.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use qap_core::Cancellation;

use super::unwritable;
use crate::{Error, Shard};

/// The time between two attempts at the lock, and the attempts after which the wait is mentioned.
const PAUSE: Duration = Duration::from_millis(25);
const QUIET_ATTEMPTS: u64 = 40;

/// The right to check and change a folder's manifest and to claim a shard. One process has it at a
/// time, briefly.
pub(crate) struct Locks {
    folder: PathBuf,
    _setup: File,
    /// Some cluster file systems have no locks.
    pub are_supported: bool,
}

impl Locks {
    /// Waits for its turn, unless it is cancelled first.
    pub fn enter(results: &Path, cancellation: &Cancellation) -> Result<Self, Error> {
        let folder = results.join(".locks");
        fs::create_dir_all(&folder).map_err(|error| unwritable(results, error))?;
        let (setup, mut attempts) = (open(&folder.join("setup"))?, 0);
        loop {
            match setup.try_lock() {
                Err(TryLockError::WouldBlock) => attempts += 1,
                outcome => {
                    return Ok(Self { folder, are_supported: outcome.is_ok(), _setup: setup });
                }
            }
            if attempts == QUIET_ATTEMPTS {
                tracing::warn!(
                    "waiting for another process, which is setting up {}",
                    results.display()
                );
            }
            if cancellation.is_cancelled() {
                return Err(Error::results(
                    results,
                    "was still locked by another process when the wait was cancelled",
                ));
            }
            thread::sleep(PAUSE);
        }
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
