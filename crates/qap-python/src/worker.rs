//! Working on another thread, while the caller's is free of the GIL and watches for signals.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use qap::Cancellation;

/// How often signals are looked for.
const TICK: Duration = Duration::from_millis(40);
/// As much as a main thread has, which the default for others is not.
const STACK: usize = 8 << 20;

/// The work's way to the caller.
pub struct Line {
    pub cancellation: Cancellation,
    /// Each message comes with a sender that is dropped once it has been heard.
    messages: Sender<(String, Sender<()>)>,
}

impl Line {
    /// Has the listener hear a message, and waits until it has, so that it can stop the work at that very point.
    pub fn tell(&self, message: String) {
        let (heard, wait) = mpsc::channel();
        if self.messages.send((message, heard)).is_ok() {
            _ = wait.recv();
        }
    }
}

/// Returns the work's output, and the exception that cancelled it if one did. `listener` is called on this thread
/// with each message, and with `None` as time passes. It cancels the work by returning true.
pub fn run<Output: Send>(
    py: Python<'_>,
    mut listener: impl FnMut(Option<&str>) -> PyResult<bool>,
    work: impl FnOnce(&Line) -> PyResult<Output> + Send,
) -> PyResult<(Output, Option<PyErr>)> {
    let (cancellation, (sender, receiver)) = (Cancellation::default(), mpsc::channel());
    let line = Line { cancellation: cancellation.clone(), messages: sender };
    std::thread::scope(|scope| {
        // Dropping the line, by a panic too, wakes the caller.
        let worker = std::thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, move || work(&line))?;
        let (receiver, mut exception) = (Mutex::new(receiver), None);
        loop {
            let received = py.detach(|| {
                receiver
                    .lock()
                    .map_or(Err(RecvTimeoutError::Disconnected), |it| it.recv_timeout(TICK))
            });
            if matches!(received, Err(RecvTimeoutError::Disconnected)) {
                break;
            }
            let message = received.as_ref().ok().map(|it| &*it.0);
            let is_listening = !cancellation.is_cancelled();
            let stops = py.check_signals().and_then(|()| Ok(is_listening && listener(message)?));
            if !matches!(stops, Ok(false)) {
                cancellation.cancel();
                exception = exception.or(stops.err());
            }
        }
        let output = worker.join().map_err(fault)?;
        match (output, exception) {
            (Err(_), Some(exception)) => Err(exception),
            (output, exception) => Ok((output?, exception)),
        }
    })
}

/// As [`run`], for work whose output is of no use after an exception.
pub fn finish<Output: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Line) -> PyResult<Output> + Send,
) -> PyResult<Output> {
    let (output, exception) = run(py, |_| Ok(false), work)?;
    exception.map_or(Ok(output), Err)
}

/// Does work that cannot be cancelled, without the GIL. It stays on this thread, which suits small
/// calls.
pub fn detached<Output: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<Output> + Send,
) -> PyResult<Output> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(fault)?
}

/// The exception for a panic.
fn fault(panic: Box<dyn Any + Send>) -> PyErr {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let cause = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("it panicked");
    PyRuntimeError::new_err(format!("qap has a fault, which is worth reporting: {cause}"))
}
