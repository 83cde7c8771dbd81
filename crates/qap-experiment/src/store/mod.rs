//! A folder of results: a manifest that says what was planned, and journals of finished runs.

mod failure;
mod journal;
mod lock;
mod manifest;
mod record;
mod results;

pub use failure::Failure;
pub(crate) use failure::Record;
pub(crate) use journal::Journal;
pub(crate) use lock::Locks;
pub use manifest::InstanceInfo;
pub(crate) use manifest::{AlgorithmEntry, Manifest, Setup};
pub use record::{Run, RunLimits, TracePoint};
pub use results::{Missing, Results};

/// The version of the stored files. Fields may be added without changing it.
pub(crate) const FORMAT: u32 = 1;

/// Why stored JSON was not understood.
enum Unreadable {
    OtherFormat(String),
    Damaged(String),
}

fn decode<T: serde::de::DeserializeOwned>(json: &[u8]) -> Result<T, Unreadable> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format: u32,
    }
    let damaged = |error: serde_json::Error| Unreadable::Damaged(error.to_string());
    match serde_json::from_slice::<Versioned>(json).map_err(damaged)?.format {
        FORMAT => serde_json::from_slice(json).map_err(damaged),
        other => Err(Unreadable::OtherFormat(format!(
            "is in format {other}, and this version of qap reads format {FORMAT}; use a newer qap"
        ))),
    }
}

/// The error for a file of results that could not be written.
pub(crate) fn unwritable(path: &std::path::Path, error: std::io::Error) -> crate::Error {
    let advice = "mend that and repeat the command, which keeps every stored run";
    crate::Error::results(path, format!("cannot be written: {error}; {advice}"))
}
