//! The graph formats, each with a small file whose edges were worked out from its specification.

use qap_core::Random;
use qap_core::rand::seq::IndexedRandom;
use qap_core::rand::{RngExt, SeedableRng};
use qap_formats::{EdgeList, Shape, Source};

use crate::{assert_refused, csv, edges, gzipped};

const GML: &str = r#"Creator "a script" # a comment
graph
[
  edge [ source 7 target 0 value 9 weight 2.5 graphics [ weight 8 ] ]
  node [ id 0 label "B&#252;ro &amp; Lab" graphics [ id 3 label "x]" ] ]
  node [ id 7 label "Till" ]
  node [ id 2 ]
  edge [ source 2 target 7 value 4 cost 6 ]
  directed 1
]"#;

const GRAPHML: &str = r#"<!DOCTYPE graphml SYSTEM "graphml.dtd">
<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
<g:key id="n" for="node" attr.name="name"/><g:key id="c" for="edge" attr.name="cost"/>
<g:graph edgedefault="directed">
<g:edge source="n0" target="n1::n0"><g:data key="c">1<!-- and -->2</g:data></g:edge>
<g:node id="n0"><g:data key="n">Oven</g:data></g:node><y:node id="foreign"/>
<g:node id="n1"><g:graph edgedefault="undirected">
<g:node id="n1::n0"><g:data key="y">
<y:Shape><y:NodeLabel>Till</y:NodeLabel></y:Shape></g:data></g:node>
<g:node id="n1::n1"/><g:edge source="n1::n0" target="n1::n1"/>
</g:graph></g:node></g:graph></g:graphml>"#;

/// The text of each file, and its edges.
const FILES: [(&str, &str); 21] = [
    (GML, "2>Till=1 Till>Büro & Lab=2.5"),
    ("graph[node[id 1]node[id 2]edge[source 1 target 2 value 3]]", "1>2=3 2>1=3"),
    (
        r#"graph [ version 2 directed 1 node [ id 0 name "a" ] node [ id 1 name "b" ]
        edge [ id 1 source 0 target 1 weight 10.5 ] edge [ id 2 source 1 target 0 weight "" ] ]"#,
        "a>b=10.5 b>a=1",
    ),
    (GRAPHML, "Oven>Till=1 Till>n1::n1=1 n1::n1>Till=1"),
    (
        r#"<gexf><graph><attributes class="edge"><attribute id="0" title="weight"/></attributes>
        <nodes><node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/>
        </nodes><edges>
        <edge source="0" target="1" weight="2"/><edge source="1" target="2" type="directed">
        <attvalues><attvalue for="0" value="5"/></attvalues></edge></edges></graph></gexf>"#,
        "a>b=2 b>a=2 b>c=5",
    ),
    (
        r#"{"directed": false, "nodes": [{"id": [0, 1]}, {"id": "é"}, {"id": 3}],
            "edges": [{"source": [0,1], "target": "\u00e9", "weight": 0.5, "key": 0}]}"#,
        "[0,1]>é=0.5 é>[0,1]=0.5 3",
    ),
    (
        r#"{"nodes": [{"name": "a"}, {"name": "b"}],
            "links": [{"source": 1, "target": 0, "value": 4}]}"#,
        "b>a=4",
    ),
    (
        r#"{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],
            "edges": [{"data": {"source": "a", "target": "b"}}]}}"#,
        "a>b=1",
    ),
    (
        "% a comment\n*Network x\n*vertices 4\n1 \"Goods in\" 0.1 0.2\n3 c\n\
         *Arcs :1 \"likes\"\n1 2 4.5\n\
         2 3 c Blue\n*Edgeslist\n3 1\n*Partition p\n*Vertices 4\n1\n1\n2\n2",
        "2>c=1 Goods in>2=4.5 Goods in>c=1 c>Goods in=1 4",
    ),
    ("*Vertices 2\n*Matrix\n0 3\n0 0", "1>2=3"),
    ("*Vertices 3 1\n*Matrix\n0 7", "1>3=7 3>1=7 2"),
    ("LEDA.GRAPH\nstring\nint\n-1\n# nodes\n2\n|{a b}|\n|{}|\n1\n2 1 0 |{5}|", "2>a b=5"),
    ("LEDA.GRAPH\nvoid\nlong\n-2\n2\n|{a}|\n|{b}|\n2\n1 2 2 |{0}|\n2 1 1 |{0}|", "a>b=1 b>a=1"),
    ("a pp b c\nb pd 7\na pp b\nd", "a>b=1 a>c=1 b>7=1 d"),
    (
        "% bip positive\n% 2 1 2\n1 1 3 1082044710\n1 2 4 1082044711",
        "left 1>right 1=3 left 1>right 2=4",
    ),
    (
        "(0, 0) (0, 1) {'note': \"a, 'b': {\", 'weight': np.float64(2.5)}\n(0, 1) O'Neil {}",
        "(0, 0)>(0, 1)=2.5 (0, 1)>O'Neil=1",
    ),
    ("Goods in,Lab,{'weight': 3, 'kind': 'road'}", "Goods in>Lab=3"),
    ("#x.py\n# GMT Mon\n# \na 2\nb {'weight': 3}\nc {}\nb 0\nc 0\nd 0", "a>b=3 a>c=1 d"),
    ("#x.py\n# GMT Mon\n# \nlone\n1 2 3\n2 3\n3\n", "1>2=1 1>3=1 2>3=1 lone"),
    (
        "%MatrixMarket matrix coordinate real hermitian\n2 2 2\n2 1 1.5D+01\n1 1 1e-80",
        "1>1=0 1>2=15 2>1=15",
    ),
    ("0\n2 2\n70 000\n1 71\n1 70", "70>71=1 71>70=1"),
];

/// The bytes of `numpy.save` for an array of this type and shape.
fn npy(element: &str, is_fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{element}', 'fortran_order': {is_fortran}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

#[test]
fn each_format_is_identified_by_its_contents_packed_or_not() {
    for (text, expected) in FILES {
        assert_eq!(edges(&csv(text)), expected, "{text}");
        assert_eq!(edges(&csv(gzipped(text.replace('\n', "\r\n").as_bytes()))), expected, "{text}");
    }
    let sif = Source::bytes("g.sif.gz", gzipped(b"Goods in\tfeeds\tLab\n"));
    assert_eq!(edges(&sif), "Goods in>Lab=1");
}

#[test]
fn an_array_is_read_in_every_type_and_order() {
    let values = [0, -2, 300, 0_i16];
    for (element, data) in [
        ("<i2", values.map(i16::to_le_bytes).concat()),
        (">i8", values.map(|value| i64::from(value).to_be_bytes()).concat()),
        ("<f4", values.map(|value| f32::from(value).to_le_bytes()).concat()),
        (">f8", values.map(|value| f64::from(value).to_be_bytes()).concat()),
        ("<f2", [0, 0xc000, 0x5cb0, 0].map(u16::to_le_bytes).concat()),
    ] {
        assert_eq!(
            edges(&csv(npy(element, "False", "(2, 2)", &data))),
            "1>2=-2 2>1=300",
            "{element}"
        );
        assert_eq!(
            edges(&csv(npy(element, "True", "(2, 2)", &data))),
            "1>2=300 2>1=-2",
            "{element}"
        );
    }
    let list = npy("|u1", "False", "(4, 3)", &[0, 1, 2, 1, 2, 200, 2, 0, 7, 0, 2, 9]);
    assert_eq!(edges(&csv(list)), "0>1=2 0>2=9 1>2=200 2>0=7");
    for (bytes, cause) in [
        (npy("|u1", "False", "(2, 2)", &[1, 2, 3]), "3 bytes of data"),
        (npy("|u1", "False", "(99999999999, 99999999999)", &[]), "0 bytes of data"),
        (npy("|u1", "False", "(3,)", &[1, 2, 3]), "shape [3]"),
        (npy("|O", "False", "(1, 1)", &[0; 8]), "plain real numbers"),
        (npy("<f8", "False", "(1, 1)", &f64::NAN.to_le_bytes()), "entry [0, 0] is NaN"),
    ] {
        assert_refused(EdgeList::read(&csv(bytes)), &[cause]);
    }
}

#[test]
fn the_attributes_for_weights_and_names_can_be_chosen() {
    assert_eq!(edges(&csv(GML).column("amount", "cost")), "2>Till=6 Till>Büro & Lab=1");
    assert_eq!(edges(&csv(GML).column("name", "id").shape(Shape::Unweighted)), "2>7=1 7>0=1");
    assert!(edges(&csv(GRAPHML).column("amount", "cost")).starts_with("Oven>Till=12 "));
    assert_refused(EdgeList::read(&csv(GRAPHML).column("amount", "kg")), &["`kg`", "cost"]);
    assert_refused(EdgeList::read(&csv(GML).column("name", "title")), &["no node has", "`title`"]);

    // Labels that repeat are no names, and neither are attributes beside ids that mean something.
    let twice = EdgeList::read(&csv(GML.replace("B&#252;ro &amp; Lab", "Till"))).unwrap();
    assert!(twice.nodes == ["0", "7", "2"] && twice.warnings[0].contains("`Till` is used twice"));
    assert!(edges(&csv(GRAPHML.replace("\"n0\"", "\"hot\""))).starts_with("hot>n1::n0=1"));
}

#[test]
fn a_malformed_file_of_any_format_is_refused_with_its_line() {
    for (text, parts) in [
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", ["line 3", "`2` is not the id"]),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", ["line 3", "used twice"]),
        ("graph [\nnode [ id 1 ]\nedge [ source 1", ["line 3", "not closed"]),
        ("graph [ node [ id 1 ] ]\ngraph [ ]", ["line 2", "only one graph"]),
        ("{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1}]}", ["line 2", "no target"]),
        ("{\"a\": [1, 2]}", ["t.csv", "not a node-link graph"]),
        ("*Vertices 2\n3 c", ["line 2", "from 1 to 2"]),
        ("*Vertices 9999999\n", ["line 1", "too short"]),
        ("*Vertices 2\n*Edges\n1 2 nan", ["line 3", "no usable weight"]),
        ("*Vertices 2\n*Matrix\n0 1 0", ["line 2", "needs 2 × 2"]),
        ("LEDA.GRAPH\nvoid\nvoid\n-1\n1\n|{}|\n2\n1 1 0 |{}|", ["t.csv", "ends before"]),
        ("% sym\n1 2\n3", ["line 3", "two nodes"]),
        ("a b {}\nGoods in b {}", ["line 2", "delimiter"]),
        ("a b {}\nb c {'weight': 1", ["line 2", "dictionary"]),
        ("<!DOCTYPE graphml [\n<!ENTITY a 'b'>]><graphml/>", ["line 2", "entity"]),
    ] {
        assert_refused(EdgeList::read(&csv(text)), &parts);
    }
}

#[test]
fn a_damaged_file_of_any_format_is_read_or_refused_without_a_panic() {
    let random = &mut Random::seed_from_u64(1);
    let pieces = [
        "",
        "\n",
        " ",
        "0",
        "-1",
        "\"",
        "'",
        "é",
        "[",
        "]",
        "{",
        "}",
        "*",
        "&",
        "18446744073709551615",
    ];
    let mut files = Vec::from_iter(FILES.map(|(text, _)| text.as_bytes().to_vec()));
    files.extend([npy("<i2", "False", "(2, 2)", &[1; 8]), gzipped(b"a b\nb c\n")]);
    for _ in 0..4_000 {
        let mut bytes = files.choose(random).unwrap().clone();
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..bytes.len());
            let end = bytes.len().min(start + random.random_range(0..3));
            bytes.splice(start..end, pieces.choose(random).unwrap().bytes());
        }
        match EdgeList::read(&csv(bytes)) {
            Ok(graph) => assert!(graph.edges.iter().all(|&(from, to, weight)| {
                from.max(to) < graph.nodes.len() && weight.is_finite()
            })),
            Err(error) => assert!(error.to_string().starts_with("t.csv"), "{error}"),
        }
    }
}
