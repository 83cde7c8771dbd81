//! Files that are not read, which must be named as what they are.

use qap_formats::EdgeList;

use crate::{assert_refused, csv, edges, gzipped};

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_to_convert_it() {
    let zip = |entry: &str| [b"PK\x03\x04", &[0; 26][..], entry.as_bytes(), b"PK\x05\x06"].concat();
    let floats = [1.5_f64, 0.0, 3.25, 7.0].map(f64::to_le_bytes).concat();
    for (bytes, parts) in [
        (b"MATLAB 5.0 MAT-file, Platform: posix".to_vec(), ["MATLAB", "writematrix"]),
        (b"\x89HDF\r\n\x1a\n".to_vec(), ["HDF5", "h5py"]),
        (b"PAR1\x15\x04".to_vec(), ["Parquet", "to_csv"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1".to_vec(), [".xls", "xlsx or CSV"]),
        (zip("mimetypeapplication/vnd.oasis.opendocument.spreadsheet"), [".ods", "xlsx or CSV"]),
        (zip("edges.txt"), ["ZIP", "unpack"]),
        (b"BZh91AY&SY".to_vec(), ["bzip2", "unpack"]),
        (floats, ["binary data", "CSV"]),
        (b"/* generated */\nstrict digraph \"G\" {\na -> b;\n}".to_vec(), ["DOT", "gv2gml"]),
        (b"graph\n{\na -- b\n}".to_vec(), ["DOT", "gv2gml"]),
        (b"<table><tr><td>1</td></tr></table>".to_vec(), ["HTML", "CSV"]),
        (b"[[0, 1],\n[1, 0]]".to_vec(), ["JSON array", "CSV"]),
        (b"1 Saw\n2 Mill\n#\n1 2".to_vec(), ["Trivial Graph Format", "GraphML"]),
        (b"c a comment\np edge 2 1\ne 1 2".to_vec(), ["DIMACS", "sed"]),
        (b"# a\nb 2\nc 3\n# b\nc 1\n# c\nd 4".to_vec(), ["LGL", "GraphML"]),
    ] {
        assert_refused(EdgeList::read(&csv(gzipped(&bytes))), &parts);
        assert_refused(EdgeList::read(&csv(bytes)), &parts);
    }
}

#[test]
fn a_list_that_only_starts_like_another_format_is_read() {
    for name in ["PAR1", "BZh9", "MATLAB", "graph", "digraph", "<unknown>", "DL", "{", "[", "p"] {
        assert_eq!(edges(&csv(format!("{name}\tb\t5\n"))), format!("{name}>b=5"));
    }
}

#[test]
fn gzip_that_is_cut_short_or_too_large_is_refused() {
    let packed = gzipped(b"a b\nb c\n");
    assert_eq!(edges(&csv([&packed[..], &gzipped(b"c d\n")].concat())), "a>b=1 b>c=1 c>d=1");
    assert_refused(EdgeList::read(&csv(&packed[..packed.len() - 3])), &["gzip", "complete"]);
    let megabyte = gzipped(&vec![b'\n'; 1_000_000]);
    assert_refused(EdgeList::read(&csv(megabyte.repeat(501))), &["gzip", "500 MB"]);
}
