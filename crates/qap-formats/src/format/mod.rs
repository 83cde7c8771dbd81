//! Identifying the format of a file from its magic bytes and markers, before anything is parsed.
//!
//! [`SIGNATURES`] is the one table of all formats. The first row whose marker fits gives the
//! format. A text that fits none is a delimited table, and binary data never gets that far.
//!
//! To add a graph format, give it a row here, a marker in `markers`, and a parser in
//! `graph::formats`.

mod edge_list;
mod gzip;
mod markers;
mod npy;

pub(crate) use edge_list::{COMMENT_MARKS, delimiter_of_edge_list};
pub(crate) use gzip::is_gzip;
pub use gzip::unpack;
pub(crate) use markers::NUMACTL_TITLE;
pub(crate) use npy::Array;

use Format::{Foreign, Graph};
use Marker::{Bytes, Magic, Text};

/// How the contents of a file are to be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Workbook,
    NumPy,
    /// A format that has a parser of its own.
    Graph(GraphFormat),
    /// A table of two names and perhaps a weight in each line, with comments.
    EdgeList,
    /// A table of a name and its neighbours in each line, with comments.
    AdjacencyList,
    /// The output of `numactl --hardware`, which ends with a table.
    Numactl,
    /// CSV, TSV or any similar text.
    Table,
    /// A format that is not read, with advice on how to convert it.
    Foreign(&'static str),
}

/// The formats that `graph::formats` parses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum GraphFormat {
    Gexf,
    Gml,
    GraphMl,
    Konect,
    Leda,
    MatrixMarket,
    Metis,
    Monitoring,
    NetworkXEdges,
    NetworkXMultiline,
    NodeLink,
    Pajek,
    Scotch,
    Sif,
}

/// A format, and how to recognise it.
pub(crate) struct Signature {
    pub format: Format,
    /// What a message calls a file of this format.
    pub name: &'static str,
    marker: Marker,
}

enum Marker {
    /// The first bytes of the file.
    Magic(&'static [u8]),
    /// A test of the bytes.
    Bytes(fn(&[u8]) -> bool),
    /// A test of the decoded text, and of the file's extension in lower case.
    Text(fn(&str, &str) -> bool),
}

const fn row(marker: Marker, name: &'static str, format: Format) -> Signature {
    Signature { format, name, marker }
}

const UNPACK: Format = Foreign("unpack it first, since only gzip is unpacked for you");
const SAVE_AS_XLSX: Format =
    Foreign("open it in a spreadsheet program, and save it as xlsx or CSV");
const SAVE_AS_CSV: Format = Foreign("save the table as CSV or xlsx");

/// Every format that is recognised. The markers on bytes come first, so that only text is decoded.
#[rustfmt::skip]
const SIGNATURES: &[Signature] = &[
    row(Magic(b"\x93NUMPY"), "a NumPy array", Format::NumPy),
    row(Bytes(markers::is_open_document), "an OpenDocument file, such as .ods",
        SAVE_AS_XLSX),
    row(Bytes(markers::is_xlsb), "a binary .xlsb workbook", SAVE_AS_XLSX),
    row(Bytes(markers::is_npz), "an .npz archive of NumPy or SciPy",
        Foreign("save the one matrix with `numpy.save`, or a sparse one with `scipy.io.mmwrite`")),
    row(Bytes(markers::is_other_zip), "a ZIP archive without an xlsx workbook", UNPACK),
    row(Magic(b"PK\x03\x04"), "an xlsx workbook", Format::Workbook),
    row(Magic(b"\xd0\xcf\x11\xe0"), "an old .xls workbook, or one with a password", SAVE_AS_XLSX),
    row(Bytes(markers::is_matlab), "a binary MATLAB file",
        Foreign("save the matrix as CSV, with `writematrix(A, 'A.csv')`")),
    row(Magic(b"\x89HDF"), "a binary HDF5 file",
        Foreign("read the matrix with h5py, and save it with `numpy.save`")),
    row(Bytes(markers::is_parquet), "a binary Parquet file",
        Foreign("convert it to CSV, with `pandas.read_parquet(path).to_csv(...)`")),
    row(Magic(b"ARROW1\0"), "a binary Arrow or Feather file",
        Foreign("convert it to CSV, with `pandas.read_feather(path).to_csv(...)`")),
    row(Magic(b"SQLite format 3\0"), "an SQLite database", SAVE_AS_CSV),
    row(Bytes(markers::is_pickle), "a binary Python pickle",
        Foreign("load it in Python, and save it as CSV or GraphML")),
    row(Bytes(markers::is_r_data), "a binary R data file",
        Foreign("load it in R, and save it with `write.csv`")),
    row(Bytes(markers::is_bzip2), "compressed with bzip2", UNPACK),
    row(Magic(b"\xfd7zXZ\0"), "compressed with xz", UNPACK),
    row(Magic(b"\x28\xb5\x2f\xfd"), "compressed with Zstandard", UNPACK),
    row(Magic(b"7z\xbc\xaf"), "a 7-Zip archive", UNPACK),
    row(Bytes(markers::is_tar), "a tar archive", UNPACK),
    row(Magic(b"%PDF-"), "a PDF document", SAVE_AS_CSV),
    row(Magic(b"\xff\xfe\0\0"), "text in UTF-32", Foreign("save it as UTF-8")),
    row(Bytes(markers::is_binary), "binary data, not text", SAVE_AS_CSV),

    row(Text(markers::is_graphml), "a GraphML graph", Graph(GraphFormat::GraphMl)),
    row(Text(markers::is_gexf), "a GEXF graph", Graph(GraphFormat::Gexf)),
    row(Text(markers::is_xml), "XML or HTML other than GraphML and GEXF",
        Foreign("save a graph as GraphML, or a table as CSV or xlsx")),
    row(Text(markers::is_json_object), "JSON", Graph(GraphFormat::NodeLink)),
    row(Text(markers::is_json_array), "a JSON array",
        Foreign("save its rows as CSV, or give a graph as node-link JSON")),
    row(Text(markers::is_gml), "a GML graph", Graph(GraphFormat::Gml)),
    row(Text(markers::is_dot), "a Graphviz graph in the DOT language",
        Foreign("convert it to GML, with `gv2gml`, or to GraphML")),
    row(Text(markers::is_pajek), "a Pajek network", Graph(GraphFormat::Pajek)),
    row(Text(markers::is_leda), "a LEDA graph", Graph(GraphFormat::Leda)),
    row(Text(markers::is_matrix_market), "a Matrix Market graph", Graph(GraphFormat::MatrixMarket)),
    row(Text(markers::is_konect), "a KONECT network", Graph(GraphFormat::Konect)),
    row(Text(markers::is_monitoring), "the output of Open MPI's monitoring",
        Graph(GraphFormat::Monitoring)),
    row(Text(markers::is_dimacs), "a DIMACS graph",
        Foreign("keep only its edges, with `sed -n 's/^[ea] //p'`")),
    row(Text(markers::is_ucinet), "a UCINET DL network",
        Foreign("save it as GraphML or for Pajek")),
    row(Text(markers::is_lgl), "a graph in the LGL format",
        Foreign("save it with igraph as GraphML or NCOL")),
    row(Text(markers::is_tgf), "a graph in the Trivial Graph Format",
        Foreign("save it as GraphML")),
    row(Text(markers::is_yaml), "YAML",
        Foreign("save a graph as node-link JSON, or a table as CSV")),
    row(Text(markers::is_numactl), "the output of numactl", Format::Numactl),
    row(Text(markers::is_multiline_adjacency_list), "a multiline adjacency list of NetworkX",
        Graph(GraphFormat::NetworkXMultiline)),
    row(Text(markers::is_networkx_edge_list), "an edge list of NetworkX",
        Graph(GraphFormat::NetworkXEdges)),
    row(Text(markers::is_adjacency_list), "an adjacency list", Format::AdjacencyList),
    row(Text(markers::is_sif), "a SIF network", Graph(GraphFormat::Sif)),
    row(Text(markers::is_scotch), "a Scotch graph", Graph(GraphFormat::Scotch)),
    row(Text(markers::is_metis), "a METIS graph", Graph(GraphFormat::Metis)),
    row(Text(edge_list::is_edge_list), "an edge list", Format::EdgeList),
];

/// The signature of any text that has no marker.
const PLAIN_TABLE: Signature = row(Text(|_, _| true), "a table", Format::Table);

/// The format of some bytes, or `None` if they are text and have to be decoded first.
pub(crate) fn identify_bytes(bytes: &[u8]) -> Option<&'static Signature> {
    SIGNATURES.iter().find(|signature| match signature.marker {
        Magic(magic) => bytes.starts_with(magic),
        Bytes(fits) => fits(bytes),
        Text(_) => false,
    })
}

/// The format of a text. `extension` is that of its file, in lower case.
pub(crate) fn identify_text(text: &str, extension: &str) -> &'static Signature {
    let fits =
        |signature: &&Signature| matches!(signature.marker, Text(fits) if fits(text, extension));
    SIGNATURES.iter().find(fits).unwrap_or(&PLAIN_TABLE)
}

impl Signature {
    /// Why a file of this format is refused, if no reader takes it.
    pub fn refusal(&self) -> Option<String> {
        let Foreign(advice) = self.format else { return None };
        Some(format!("it is {}, and cannot be read; {advice}", self.name))
    }
}

/// What is wrong with bytes that should have been plain text, if their format is recognised.
///
/// A reader that is not in this crate, such as that of QAPLIB files, reports this in place of its
/// own error about the first word.
pub fn misplaced_format(bytes: &[u8]) -> Option<String> {
    let signature = identify_bytes(bytes)
        .unwrap_or_else(|| identify_text(&qap_core::internal::text::decode(bytes), ""));
    // Lines of a few integers are taken for these, and a damaged QAPLIB file may look the same.
    let is_plain_text = matches!(
        signature.format,
        Format::Table | Format::EdgeList | Graph(GraphFormat::Scotch | GraphFormat::Metis)
    );
    (!is_plain_text).then(|| signature.refusal().unwrap_or(format!("it is {}", signature.name)))
}
