//! The readers through the public API.
//!
//! The tests of `qap-layout` cover the tables whose meaning shows only in a whole problem.

mod foreign;
mod graph_formats;
mod graphs;
mod lists;
mod tables;
#[cfg(feature = "xlsx")]
mod workbooks;

use qap_formats::{EdgeList, Error, Source};

fn csv(contents: impl Into<Vec<u8>>) -> Source {
    Source::bytes("t.csv", contents)
}

/// The edges of a source in sorted order, as in `a>b=2 b>c=1`, and then any nodes without edges.
#[track_caller]
fn edges(source: &Source) -> String {
    let EdgeList { nodes, edges, .. } = EdgeList::read(source).unwrap();
    let described = |&(from, to, weight): &(usize, usize, f64)| {
        format!("{}>{}={weight}", nodes[from], nodes[to])
    };
    let mut parts = Vec::from_iter(edges.iter().map(described));
    parts.sort();
    let is_lone = |node: &usize| edges.iter().all(|(from, to, _)| from != node && to != node);
    parts.extend((0..nodes.len()).filter(is_lone).map(|node| nodes[node].clone()));
    parts.join(" ")
}

fn gzipped(contents: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(vec![], flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, contents).unwrap();
    encoder.finish().unwrap()
}

/// Asserts that a result is an error whose message contains all the `parts`.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, parts: &[&str]) {
    let message = result.expect_err(parts[0]).to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} is not in: {message}");
}
