//! A graph that is accepted can be matched with itself, and the pairs can be read back.
#![no_main]

use qap_layout::{Graph, Locations, Matching, Source};

/// Larger graphs only make the fuzzer slow.
const MAX_NODES: usize = 200;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The file's extension affects how its format is recognised, so several names are tried.
    let name = ["g.txt", "g.graph", "g.txt", "g.sif", "g.txt", "g.adjlist"][bytes.len() % 6];
    let source = Source::bytes(name, bytes);
    // The same files can give distances and paths.
    _ = (Locations::read_distances(&source), Locations::read_paths(&source));
    let Ok(graph) = Graph::read(&source) else { return };
    let identity = Vec::from_iter(0..graph.nodes().len());
    // A row of two names such as `---` is a horizontal rule, and so cannot be read back.
    if identity.len() > MAX_NODES || graph.nodes().iter().any(|name| name.contains("---")) {
        return;
    }
    let builder = Matching::builder(graph.clone(), graph);
    let Ok(matching) = builder.clone().build() else { return };
    assert_eq!(matching.edges_kept(&identity).unwrap(), matching.edges()[0]);
    let saved = Source::bytes("pairs.csv", matching.to_csv(&identity));
    assert_eq!(matching.read_answer(&saved).unwrap(), identity);
    builder.known_table(saved).build().unwrap();
});
