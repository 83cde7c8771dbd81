//! Reading graph files, and refusing malformed ones.

use qap_formats::{EdgeList, Source};

use crate::{assert_refused, csv};

const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="weight" attr.type="double"><default>2</default></key>
<graph edgedefault="undirected">
<node id="a"/><node id="b &amp; c"/><node id="alone "/>
<edge source="a" target="b &amp; c"><data key="d0">1.5</data></edge>
<edge source="a" target="alone " directed="true"/>
</graph></graphml>"#;

#[test]
fn a_malformed_file_is_refused_with_its_line_and_the_cause() {
    let market = |rest: &str| format!("%%MatrixMarket matrix coordinate real symmetric\n{rest}");
    for (text, parts) in [
        ("3 2\n2\n1 3\n1".to_owned(), ["line 3", "node 2 lists node 3"]),
        ("3 3\n2\n1 3\n2".to_owned(), ["line 1", "states 3 edges, but there are 2"]),
        ("2 1\n2\n7".to_owned(), ["line 3", "`7` is not a node"]),
        ("2 1 1\n2 4\n1".to_owned(), ["line 3", "weight"]),
        ("99999999 1\n".to_owned(), ["line 1", "from 1 to 10000000"]),
        ("0\n2 2\n0 000\n1 1\n1 2".to_owned(), ["line 5", "`2` is not the label of another node"]),
        ("0\n2 2\n0 010\n1 4 1\n1 5 0".to_owned(), ["line 4", "same weight"]),
        ("0\n3 2\n0 000\n1 1\n1 0".to_owned(), ["g.graph", "ends before"]),
        ("E 0 1 5 bytes\nE 0 x 5 bytes".to_owned(), ["line 2", "`x` is not a rank"]),
        ("E 0 1 5 bytes\nSegmentation fault".to_owned(), ["line 2", "not a line of Open MPI"]),
        (market("2 2 2\n2 1 1"), ["line 2", "states 2 entries"]),
        (market("2 3 1\n2 1 1"), ["line 2", "square"]),
        (market("2 2 1\n2 1 nan"), ["line 3", "`nan`"]),
        (market("2 2 2\n2 1 1\n1 2 1"), ["line 4", "one half"]),
        (
            GRAPHML.replace("target=\"alone \"", "target=\"z\""),
            ["line 7", "`z` is not the id of a node"],
        ),
        (GRAPHML.replace("</graph>", ""), ["line 8", "XML"]),
        (format!("<graphml>{}", "<a b='/>'>".repeat(100_000)), ["g.graph", "nested"]),
        ("a b\nb c\nc d\nd\nd e\ne a".to_owned(), ["line 4", "a name is missing"]),
        ("ab b\nb c\nc d\nd AB\nd e\ne ab".to_owned(), ["line 4", "`ab` and `AB`"]),
    ] {
        assert_refused(EdgeList::read(&Source::bytes("g.graph", text)), &parts);
    }
    assert_refused(
        EdgeList::read(&csv("6 5\n1 2\n2 3\n3 4\n4 5\n5 6")),
        &["line 1", "numbers of nodes"],
    );
}

#[test]
fn nodes_without_edges_need_no_data() {
    let text = "%%MatrixMarket matrix coordinate pattern general\n50000 50000 1\n1 2\n";
    assert_eq!(EdgeList::read(&csv(text)).unwrap().nodes.len(), 50_000);
}
