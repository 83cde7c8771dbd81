//! Graph files, and the matching of two graphs.

use qap_core::Random;
use qap_core::rand::seq::IndexedRandom;
use qap_core::rand::{RngExt, SeedableRng};
use qap_layout::{Graph, Matching, Source};

use crate::{assert_refused, csv, flows};

const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="weight" attr.type="double"><default>2</default></key>
<graph edgedefault="undirected">
<node id="a"/><node id="b &amp; c"/><node id="alone "/>
<edge source="a" target="b &amp; c"><data key="d0">1.5</data></edge>
<edge source="a" target="alone " directed="true"/>
</graph></graphml>"#;

/// The text of each graph file, and the flows that it is read as.
const FILES: [(&str, &str); 17] = [
    ("# Names\na\u{18} b\nb c\nc a", "a b c | a>b=1 b>c=1 c>a=1"),
    (
        "sep=;\na;b;\nb;c;\n;;\nc;d;\nd;a;\na;c;\nb;d;",
        "a b c d | a>b=1 a>c=1 b>c=1 b>d=1 c>d=1 d>a=1",
    ),
    ("# Directed\n# From\tTo\n2\t0\n0\t1\n", "0 1 2 | 0>1=1 2>0=1"),
    ("5 1\n1 2\n2 3\n3 4\n4 5\n5 1\n", "1 2 3 4 5 | 1>2=1 2>3=1 3>4=1 4>5=1 5>1=2"),
    (
        "target,source\n\"a, b\",c\nc,d\nd,e\ne,f\nf,c",
        "a, b c d e f | c>a, b=1 c>f=1 d>c=1 e>d=1 f>e=1",
    ),
    (
        "a b {}\nb c {}\nc d {}\nd e {}\ne f {}\nf a {}",
        "a b c d e f | a>b=1 b>c=1 c>d=1 d>e=1 e>f=1 f>a=1",
    ),
    ("3 5\n1 2 5\n2 3 1\n3 1 2\n2 1 4\n1 3 7", "1 2 3 | 1>2=5 1>3=7 2>1=4 2>3=1 3>1=2"),
    ("% a path, and a loner\n4 2\n2\n1 3\n2\n\n", "1 2 3 4 | 1>2=1 2>1=1 2>3=1 3>2=1"),
    ("3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7", "1 2 3 | 1>2=5 2>1=5 2>3=7 3>2=7"),
    (
        "%%MatrixMarket matrix coordinate real symmetric\n%\n3 3 2\n2 1 0.5\n3 3 4",
        "1 2 3 | 1>2=0.5 2>1=0.5 3>3=4",
    ),
    ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1", "1 2 | 2>1=1"),
    ("%%MatrixMarket matrix array integer general\n2 2\n0\n3\n4\n0", "1 2 | 1>2=4 2>1=3"),
    (GRAPHML, "a b & c alone | a>b & c=1.5 a>alone=2 b & c>a=1.5"),
    ("0\n3 4\n0 010\n1 5 1\n2 5 0 7 2\n1 7 1", "0 1 2 | 0>1=5 1>0=5 1>2=7 2>1=7"),
    ("0\n2 2\n1 101\n9 3 1 4\n4 3 1 9", "9 4 | 9>4=1 4>9=1"),
    (
        "# POINT TO POINT\nE\t0\t1\t10 bytes\t1 msgs sent\t0,1\n\
         I\t0\t1\t7 bytes\t1 msgs sent\n# OSC\n\
         R\t1\t2\t4 bytes\t1 msgs sent\nC\t0\t1\t7 bytes\t1 msgs sent\n\
         D\tMPI_COMM_WORLD\tprocs: 0,1,2,3\nA2A\t0\t0 bytes\t0 msgs sent",
        "0 1 2 3 | 0>1=17 2>1=4",
    ),
    ("0 1\n2 0", "1 2 | 1>2=1 2>1=2"),
];

#[test]
fn each_format_is_recognised_by_its_contents() {
    for (text, expected) in FILES {
        assert_eq!(flows(&csv(text)).unwrap(), expected, "{text}");
    }
    assert!(flows(&csv("9 th\n8 he\n7 in\n6 er\n5 an\n4 re")).is_err());
}

#[test]
fn a_damaged_file_is_read_or_refused_and_never_panics() {
    let random = &mut Random::seed_from_u64(1);
    let pieces = ["", "\n", " ", "0", "-1", "\"", "é", "<", "%", "18446744073709551615", ","];
    for _ in 0..3_000 {
        let (file, _) = FILES.choose(random).unwrap();
        let mut text = file.as_bytes().to_vec();
        let at = random.random_range(0..text.len());
        text.splice(
            at..text.len().min(at + random.random_range(0..3)),
            pieces.choose(random).unwrap().bytes(),
        );
        match Graph::read(&Source::bytes("g.graph", text)) {
            Ok(graph) => assert!(Matching::builder(graph.clone(), graph).build().is_ok()),
            Err(error) => assert!(error.to_string().starts_with("g.graph"), "{error}"),
        }
    }
}

/// The graph of edges such as `ab bc`, in which each letter is a node.
fn graph(edges: &str) -> Graph {
    Graph::from_edges(edges.split(' ').map(|edge| (&edge[..1], &edge[1..], 1.0))).unwrap()
}

#[test]
fn a_list_that_names_each_pair_once_is_undirected_unless_the_other_graph_is_not() {
    // Gives the numbers of edges, of edges that the reversal keeps, and of warnings.
    let reading = |first: &str, second: &str, wanted: Option<bool>| {
        let matching =
            Matching::builder(graph(first), graph(second)).directed(wanted).build().unwrap();
        (matching.edges(), matching.edges_kept(&[2, 1, 0]).unwrap(), matching.warnings().len())
    };
    assert_eq!(reading("ab bc", "xy yz", None), ([2, 2], 2, 0));
    assert_eq!(reading("ab bc", "xy yz", Some(true)), ([2, 2], 0, 0));
    assert_eq!(reading("ab bc", "xy yx yz zy", None), ([2, 2], 2, 1));
    assert_eq!(reading("ab bc", "xy yx yz", None), ([2, 3], 1, 0));
    assert_eq!(reading("ab ba bc cb", "xy yx yz", None), ([4, 3], 3, 1));
    assert_eq!(reading("ab ba bc cb", "xy yx yz", Some(false)), ([2, 2], 2, 0));
}

#[test]
fn known_pairs_and_similarities_work_by_name_when_the_first_graph_is_larger() {
    let builder = || Matching::builder(graph("ab bc"), graph("=y"));
    let matching =
        builder().known_table(csv("first,second\nb,'=")).similarity_table(csv("c,y,0.5\na,y,0.25"));
    let matching = matching.similarity("c", "y", 1.0).build().unwrap();
    assert!(!matching.scaled().instance().allows(1, 1));
    assert_eq!(matching.scaled().cost(&[2, 0, 1]).unwrap().to_string(), "3.5");
    assert_eq!(matching.to_csv(&[2, 0, 1]), "first,second\nb,'=\nc,y\n");
    assert_refused(builder().known_table(csv("a,y\nb,y")).build(), &["cell A2", "share a node"]);
    assert_refused(builder().known("a", "q").build(), &["second graph `q`"]);
}

#[test]
fn padding_is_removed_before_a_quote_and_never_inside_one() {
    let text = "from,to,amount\n\"Lab, \"\"east\"\"\", \"Desk, front\",2";
    assert_eq!(
        flows(&csv(text)).unwrap(),
        "Lab, \"east\" Desk, front | Lab, \"east\">Desk, front=2"
    );
}

#[test]
fn saved_pairs_read_back_though_a_node_is_named_like_their_header() {
    let graph = Graph::from_edges([("first", "second", 1.0)]).unwrap();
    let builder = Matching::builder(graph.clone(), graph);
    let saved = builder.clone().build().unwrap().to_csv(&[0, 1]);
    let again = builder.known_table(csv(saved)).build().unwrap();
    assert!(again.scaled().instance().allows(0, 0) && !again.scaled().instance().allows(0, 1));
}

#[test]
fn saved_pairs_read_back_though_they_look_like_another_format() {
    for (from, to) in [("```a", "b"), ("a pp b", "c pp d")] {
        let graph = Graph::from_edges([(from, to, 1.0)]).unwrap();
        let matching = Matching::builder(graph.clone(), graph).build().unwrap();
        let saved = Source::bytes("pairs.yaml", matching.to_csv(&[0, 1]));
        assert_eq!(matching.read_answer(&saved).unwrap(), [0, 1]);
    }
}

#[test]
fn a_saved_matching_is_read_by_its_names() {
    let path = |names: &[&str]| {
        Graph::from_edges(names.windows(2).map(|ends| (ends[0], ends[1], 1.0))).unwrap()
    };
    let builder = Matching::builder(path(&["a", "b", "c", "d"]), path(&["b", "a"]));
    let matching = builder.forbid("b", "a").build().unwrap();
    for saved in [
        "first,second\nd,b\nb,a",
        "Second;First\na;b\nb;d",
        "first,second\na,\nb,a\nc,\nd,b",
        r#"{"cost": 0, "assignment": {"d": "b", "c": null, "b": "a"}}"#,
    ] {
        assert_eq!(matching.read_answer(&csv(saved)).unwrap(), [2, 1, 3, 0], "{saved}");
    }
    assert!(!matching.scaled().instance().allows(1, 1));
    for (saved, part) in [
        ("first,second\nd,b", "no partner for `a`; pair every node of the second graph"),
        ("d,b\nb,a\nc,b", "cell A3 (row 3, column 1): the pairs `d` with `b` and `c` with `b`"),
        ("d,b\nd,a", "the pairs `d` with `b` and `d` with `a` share a node"),
        ("d,b\ne,\nb,a", "unknown node of the first graph `e`"),
        (r#"{"assignment": {"d": "c"}}"#, "t.csv: unknown node of the second graph `c`"),
        (r#"{"permutation": [1, 2]}"#, "no `assignment`"),
        (r#"{"assignment": {"d": "b""#, "not valid JSON"),
    ] {
        assert_refused(matching.read_answer(&csv(saved)), &[part]);
    }
}
