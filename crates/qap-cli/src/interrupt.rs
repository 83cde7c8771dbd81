//! Ctrl-C, SIGTERM and a limit on processor time ask the work to stop, so that it can be saved.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use qap_core::Cancellation;

use crate::failure::{Failure, Result};

/// A later signal ends the process at once, but not within this time of the first: `timeout` and
/// job schedulers send one both to the process and to its group.
const GRACE: Duration = Duration::from_secs(1);

/// The process's handler of signals.
#[derive(Clone, Default)]
pub struct Interrupt {
    cancellation: Cancellation,
    /// The number of the first signal, and when it came.
    first: Arc<OnceLock<(u8, Instant)>>,
}

impl Interrupt {
    /// Starts to catch signals. Call it once, when there is about to be something to save.
    pub fn catch() -> Self {
        let interrupt = Self::default();
        if let Err(error) = listen(interrupt.clone()) {
            tracing::warn!(%error, "signals cannot be caught");
        }
        interrupt
    }

    /// The switch that a signal throws.
    pub fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }

    /// Fails, without a message, if a signal has come.
    pub fn check(&self) -> Result {
        self.first.get().map_or(Ok(()), |&(signal, _)| Err(Failure::Interrupted(signal)))
    }

    fn receive(&self, signal: u8) {
        let (_, first) = self.first.get_or_init(|| (signal, Instant::now()));
        if first.elapsed() > GRACE {
            std::process::exit(128 + i32::from(signal));
        }
        self.cancellation.cancel();
    }
}

/// Makes a write beyond the limit on a file's size fail with an error, where it would kill the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// The thread blocks until a signal comes, and is never waited for.
#[cfg(unix)]
fn listen(interrupt: Interrupt) -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXCPU};
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXCPU])?;
    let forward = move || signals.forever().for_each(|signal| interrupt.receive(signal as u8));
    std::thread::Builder::new().spawn(forward).map(drop)
}

#[cfg(not(unix))]
fn listen(interrupt: Interrupt) -> std::io::Result<()> {
    const SIGINT: u8 = 2;
    ctrlc::set_handler(move || interrupt.receive(SIGINT)).map_err(std::io::Error::other)
}
