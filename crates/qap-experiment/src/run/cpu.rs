//! The processor: its name, its cores, and the time that it gives a thread.

use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

/// The name of this computer's processor.
pub fn cpu_name() -> &'static str {
    &NAME
}

/// The cores that this process may use.
pub(super) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, std::num::NonZero::get)
}

/// The processor's time that the calling thread has had.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub(super) fn thread_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok()
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub(super) fn thread_time() -> Option<Duration> {
    None
}

static NAME: LazyLock<String> = LazyLock::new(|| {
    let name = match env::consts::OS {
        "macos" => from_sysctl(),
        "windows" => env::var("PROCESSOR_IDENTIFIER").ok(),
        _ => from_proc(),
    };
    name.map_or(env::consts::ARCH.to_owned(), |name| name.trim().to_owned())
});

fn from_proc() -> Option<String> {
    let facts = fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = facts.lines().find(|line| line.starts_with("model name"))?;
    Some(line.split_once(':')?.1.to_owned())
}

fn from_sysctl() -> Option<String> {
    let output = Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]).output().ok()?;
    String::from_utf8(output.stdout).ok().filter(|_| output.status.success())
}
