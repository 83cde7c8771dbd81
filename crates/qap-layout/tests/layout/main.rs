//! Tests of layouts and matchings through the public API, and the helpers that they share.

mod areas_and_paths;
mod brute_force;
mod charts;
mod graphs;
mod in_memory;
mod indexed;
mod known_names;
mod output;
mod placements;
mod random_tables;
mod table_kinds;

use qap_layout::{Error, Flows, Layout, LayoutBuilder, Locations, Metric, Source};

/// A file `t.csv` with these contents.
fn csv(contents: impl Into<Vec<u8>>) -> Source {
    Source::bytes("t.csv", contents)
}

/// A layout of the `flows` on a line of `length` locations, which are `r1c1`, `r1c2` and so on.
fn on_a_line(flows: &str, length: usize) -> LayoutBuilder {
    let line = Locations::grid(1, length, Metric::Manhattan).unwrap();
    Layout::builder(Flows::read(&csv(flows)).unwrap(), line)
}

/// Reads flows, and describes their names and their nonzero entries as in `A B | A>B=5`.
fn flows(source: &Source) -> Result<String, Error> {
    let flows = Flows::read(source)?;
    let names = flows.names().to_vec();
    let line = Locations::grid(1, names.len(), Metric::Manhattan)?;
    let layout = Layout::builder(flows, line).build()?;
    let matrix = layout.scaled().instance().flows();
    let mut entries = vec![];
    for (i, from) in names.iter().enumerate() {
        for (j, to) in names.iter().enumerate().filter(|&(j, _)| matrix[(i, j)] != 0) {
            entries.push(format!("{from}>{to}={}", layout.scaled().unscale(matrix[(i, j)])));
        }
    }
    Ok(format!("{} | {}", names.join(" "), entries.join(" ")))
}

/// Asserts that the result is an error whose message has all these parts.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, parts: &[&str]) {
    let message = result.expect_err(parts[0]).to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} is not in: {message}");
}
