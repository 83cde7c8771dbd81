//! Running a program so that nothing of it outlives its run.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use qap_core::Cancellation;

/// How often the clock, the switch and the size of the output are looked at.
const TICK: Duration = Duration::from_millis(20);
/// A program that prints more than this is ended, before it fills the disk.
const MOST_OUTPUT: u64 = 64 << 20;
/// So much of the end of its standard error is kept.
const COMPLAINT: u64 = 300;

pub(super) struct Finished {
    pub elapsed: Duration,
    /// What it printed, or else why that is no use.
    pub output: Result<Vec<u8>, String>,
}

/// Runs it for at most `limit`. An error is ours, and not the program's.
pub(super) fn run(
    command: &mut Command,
    limit: Duration,
    cancellation: &Cancellation,
) -> io::Result<Finished> {
    // Files cannot block a writer, nor be held open against us, as pipes can.
    let (mut output, mut errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(errors.try_clone()?);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let began = Instant::now();
    let child = match command.spawn() {
        Ok(child) => child,
        Err(error) => {
            return Ok(Finished {
                elapsed: began.elapsed(),
                output: Err(format!("it could not be started: {error}")),
            });
        }
    };
    let size = |file: &File| file.metadata().map_or(0, |it| it.len());
    let is_flood = || size(&output) + size(&errors) > MOST_OUTPUT;
    let (status, ended, was_stopped) =
        supervise(child, || cancellation.is_cancelled() || began.elapsed() >= limit || is_flood())?;

    let fault = match status {
        _ if is_flood() => format!("it printed more than {} MB", MOST_OUTPUT >> 20),
        _ if was_stopped => format!(
            "it timed out: it was still running after {}",
            qap::duration::show(limit.as_secs_f64())
        ),
        _ if status.success() => {
            return Ok(Finished {
                elapsed: ended - began,
                output: Ok(tail(&mut output, MOST_OUTPUT)?),
            });
        }
        _ => format!("it ended with {status}"),
    };
    let complaint =
        Vec::from_iter(String::from_utf8_lossy(&tail(&mut errors, COMPLAINT)?).split_whitespace())
            .join(" ");
    let cause =
        if complaint.is_empty() { fault } else { format!("{fault}, and last said: {complaint}") };
    Ok(Finished { elapsed: ended - began, output: Err(cause) })
}

/// Waits until the child ends or `should_stop`, and then ends all that it has started. Returns how and when it ended, and
/// whether it was stopped.
fn supervise(
    mut child: Child,
    should_stop: impl Fn() -> bool,
) -> io::Result<(ExitStatus, Instant, bool)> {
    let (id, (sender, receiver)) = (child.id(), mpsc::channel());
    // A thread that only waits gives the time of the end exactly.
    let waiter =
        std::thread::Builder::new().spawn(move || _ = sender.send((child.wait(), Instant::now())));
    waiter.inspect_err(|_| end_group(id))?;
    let mut was_stopped = false;
    loop {
        match receiver.recv_timeout(TICK) {
            Ok((status, ended)) => {
                if cfg!(unix) {
                    end_group(id);
                }
                return Ok((status?, ended, was_stopped));
            }
            Err(RecvTimeoutError::Timeout) if should_stop() => {
                was_stopped = true;
                end_group(id);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}

#[cfg(unix)]
fn end_group(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    // It fails only if nothing of the group is left.
    _ = Pid::from_raw(id as i32).map(|group| kill_process_group(group, Signal::KILL));
}

#[cfg(not(unix))]
fn end_group(id: u32) {
    _ = Command::new("taskkill").args(["/F", "/T", "/PID", &id.to_string()]).output();
}

fn tail(file: &mut File, most: u64) -> io::Result<Vec<u8>> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(most)))?;
    let mut bytes = vec![];
    file.take(most).read_to_end(&mut bytes).map(|_| bytes)
}
