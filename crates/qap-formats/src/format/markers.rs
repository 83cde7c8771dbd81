//! The tests by which the table of signatures recognises a format. Each looks at only as much of a
//! file as it needs.

use qap_core::internal::text;

/// The number of lines from which a format without a header is recognised.
pub(super) const SAMPLE_LINES: usize = 200;

/// The number of bytes from which binary data is told from text.
const SAMPLE_BYTES: usize = 4096;

/// Data is binary if more than one character in this number is a control code. About one in ten of
/// random bytes is, and in text only a stray one.
const CHARACTERS_PER_CONTROL_CODE: usize = 50;

/// The number of stray control codes that even the shortest text may have.
const MAX_STRAY_CONTROL_CODES: usize = 3;

/// The line above the table in the output of `numactl --hardware`.
pub(crate) const NUMACTL_TITLE: &str = "node distances:";

/// The kinds of interaction that Cytoscape's manual lists, and the one that it writes by default.
const SIF_INTERACTIONS: &[&str] =
    &["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"];

const KONECT_WEIGHT_KINDS: &[&str] = &[
    "unweighted",
    "positive",
    "posweighted",
    "signed",
    "multisigned",
    "weighted",
    "multiweighted",
    "multiposweighted",
    "dynamic",
];

/// Whether the bytes are a ZIP archive that has `part` in the name of an entry. The names are not
/// compressed, and are listed at the end of the archive.
fn is_zip_with(bytes: &[u8], part: &[u8]) -> bool {
    let ends =
        [&bytes[..bytes.len().min(SAMPLE_BYTES)], &bytes[bytes.len().saturating_sub(1 << 20)..]];
    bytes.starts_with(b"PK\x03\x04")
        && ends.iter().any(|end| end.windows(part.len()).any(|window| window == part))
}

/// A whole ZIP archive that lists no workbook. One that was cut short has lost its list of files,
/// so it is left to the reader of workbooks, which says that it is damaged.
pub(super) fn is_other_zip(bytes: &[u8]) -> bool {
    const END_OF_DIRECTORY: &[u8] = b"PK\x05\x06";
    is_zip_with(bytes, END_OF_DIRECTORY) && !is_zip_with(bytes, b"xl/work")
}

pub(super) fn is_open_document(bytes: &[u8]) -> bool {
    is_zip_with(bytes, b"mimetypeapplication/vnd.oasis")
}

pub(super) fn is_xlsb(bytes: &[u8]) -> bool {
    is_zip_with(bytes, b"xl/workbook.bin")
}

pub(super) fn is_npz(bytes: &[u8]) -> bool {
    is_zip_with(bytes, b".npyPK")
}

pub(super) fn is_matlab(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ") && bytes.get(10..19) == Some(b" MAT-file")
}

pub(super) fn is_parquet(bytes: &[u8]) -> bool {
    // A list of genes may start with `PAR1` too, but not with a control code after it.
    matches!(bytes, [b'P', b'A', b'R', b'1', next, ..] if !b"\t\n\r".contains(next) && *next < b' ')
}

pub(super) fn is_pickle(bytes: &[u8]) -> bool {
    matches!(bytes, [0x80, 2..=5, ..])
}

pub(super) fn is_r_data(bytes: &[u8]) -> bool {
    [&b"X\n\0\0\0"[..], b"RDX2\nX\n", b"RDX3\nX\n"].iter().any(|magic| bytes.starts_with(magic))
}

pub(super) fn is_bzip2(bytes: &[u8]) -> bool {
    bytes.starts_with(b"BZh") && bytes.get(4..10) == Some(b"1AY&SY")
}

pub(super) fn is_tar(bytes: &[u8]) -> bool {
    matches!(bytes.get(256..262), Some(b"\0ustar"))
}

/// Whether the start of a file has more control codes than a text does. Zeros at the end are only
/// padding, unless there is nothing else.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(SAMPLE_BYTES)]);
    let unpadded = start.trim_end_matches('\0');
    let is_control = |character: &char| *character < ' ' && !character.is_whitespace();
    let allowed = MAX_STRAY_CONTROL_CODES.max(unpadded.len() / CHARACTERS_PER_CONTROL_CODE);
    unpadded.chars().filter(is_control).count() > allowed
        || (unpadded.is_empty() && !start.is_empty())
}

/// The trimmed lines that are neither empty nor start with one of the `comment_marks`.
pub(super) fn content_lines<'a>(
    text: &'a str,
    comment_marks: &'a [&str],
) -> impl Iterator<Item = &'a str> + Clone {
    let is_comment = |line: &str| comment_marks.iter().any(|mark| line.starts_with(mark));
    text.lines().map(str::trim).filter(move |line| !line.is_empty() && !is_comment(line))
}

fn first_line<'a>(text: &'a str, comment_marks: &'a [&str]) -> &'a str {
    content_lines(text, comment_marks).next().unwrap_or_default()
}

/// The rest of a text that starts with `prefix`, in any letter case.
fn after_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The number of words in a line, if all are digits.
fn integer_count(line: &str) -> Option<usize> {
    let is_integer = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    line.split_whitespace().all(is_integer).then(|| line.split_whitespace().count())
}

/// Whether a word of digits holds the three binary flags of METIS or Scotch.
fn are_flags(word: &str) -> bool {
    let digits = word.trim_start_matches('0');
    digits.len() <= 3 && digits.bytes().all(|digit| digit <= b'1')
}

/// The name of the first element of an XML document, without any prefix of a namespace.
fn root_element(text: &str) -> Option<&str> {
    let mut rest = text.trim_start().strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        let after = if rest.starts_with("!--") { rest.split_once("-->")?.1 } else { rest };
        rest = after.split_once('<')?.1;
    }
    let name =
        rest.split(|next: char| next.is_whitespace() || next == '>' || next == '/').next()?;
    name.rsplit(':').next()
}

pub(super) fn is_graphml(text: &str, _: &str) -> bool {
    // Some programs wrap the graph in a document of their own.
    root_element(text).is_some_and(|root| root == "graphml" || text.contains("<graphml"))
}

pub(super) fn is_gexf(text: &str, _: &str) -> bool {
    root_element(text) == Some("gexf")
}

pub(super) fn is_xml(text: &str, _: &str) -> bool {
    // A table may start with a name such as `<unknown>`, but it has no closing tags.
    let starts_with_name = |root: &str| root.starts_with(char::is_alphabetic);
    root_element(text).is_some_and(starts_with_name)
        && text.trim_end().ends_with('>')
        && (text.contains("</") || text.trim_start().starts_with("<?xml"))
}

pub(super) fn is_json_object(text: &str, _: &str) -> bool {
    // Comments or a fence of Markdown make it invalid, which the parser will report.
    let is_noise =
        |line: &&str| line.trim().is_empty() || line.starts_with("//") || line.starts_with("```");
    let start: usize = text.split_inclusive('\n').take_while(is_noise).map(str::len).sum();
    let key = text[start..]
        .trim_start()
        .strip_prefix('{')
        .and_then(|rest| rest.trim_start().strip_prefix('"'));
    key.and_then(|key| key.split_once('"'))
        .is_some_and(|(key, rest)| !key.contains('\n') && rest.trim_start().starts_with(':'))
}

pub(super) fn is_json_array(text: &str, _: &str) -> bool {
    let inner = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    inner
        .map(str::trim)
        .is_some_and(|inner| inner.starts_with(['[', '{']) && inner.ends_with([']', '}']))
}

pub(super) fn is_gml(text: &str, _: &str) -> bool {
    let mut lines = content_lines(text, &["#", "Creator", "Version", "comment"]);
    match lines.next().and_then(|line| line.strip_prefix("graph")) {
        Some("") => lines.next().is_some_and(|line| line.starts_with('[')),
        Some(rest) => rest.trim_start().starts_with('['),
        None => false,
    }
}

/// Whether a text starts with `[strict] graph|digraph [name] {`.
pub(super) fn is_dot(text: &str, _: &str) -> bool {
    let after_comment = text.trim_start().strip_prefix("/*").and_then(|rest| rest.split_once("*/"));
    let text = after_comment.map_or(text, |(_, rest)| rest);
    let mut lines = content_lines(text, &["#", "//"]);
    let line = lines.next().unwrap_or_default();
    let line = after_prefix(line, "strict ").unwrap_or(line);
    let Some(rest) = after_prefix(line, "digraph").or(after_prefix(line, "graph")) else {
        return false;
    };
    let opens = rest.contains('{') || lines.next().is_some_and(|next| next.starts_with('{'));
    opens && (rest.is_empty() || rest.starts_with([' ', '{'])) && !has_python_attributes(line)
}

pub(super) fn is_pajek(text: &str, _: &str) -> bool {
    let keyword = first_line(text, &["%"]).split_whitespace().next().unwrap_or_default();
    keyword.eq_ignore_ascii_case("*vertices") || keyword.eq_ignore_ascii_case("*network")
}

pub(super) fn is_leda(text: &str, _: &str) -> bool {
    first_line(text, &["#"]) == "LEDA.GRAPH"
}

/// The banner should start with `%%`, but some collections write a single `%`.
pub(super) fn is_matrix_market(text: &str, _: &str) -> bool {
    let line = first_line(text, &[]);
    line.starts_with('%') && after_prefix(line.trim_start_matches('%'), "MatrixMarket").is_some()
}

pub(super) fn is_konect(text: &str, _: &str) -> bool {
    let Some(comment) = first_line(text, &[]).strip_prefix('%') else { return false };
    match Vec::from_iter(comment.split_whitespace().take(3))[..] {
        ["sym" | "asym" | "bip"] => true,
        ["sym" | "asym" | "bip", weights] => KONECT_WEIGHT_KINDS.contains(&weights),
        _ => false,
    }
}

/// Whether a text starts with Open MPI's own heading, or with the traffic between two ranks.
pub(super) fn is_monitoring(text: &str, _: &str) -> bool {
    let words = Vec::from_iter(first_line(text, &["#"]).split_whitespace().take(5));
    matches!(words[..], ["E" | "I" | "S" | "R" | "C", _, _, _, "bytes"])
        || text.trim_start().starts_with("# POINT TO POINT")
}

/// Whether a text starts with a line such as `p edge 6 9`, after any comments.
pub(super) fn is_dimacs(text: &str, _: &str) -> bool {
    let line = content_lines(text, &["c "]).find(|line| *line != "c").unwrap_or_default();
    let words = Vec::from_iter(line.split_whitespace().take(5));
    matches!(words[..], ["p", "edge" | "edges" | "col" | "sp" | "max" | "min", _, _])
}

/// Whether a text starts with `DL`, and then gives the number of nodes as `n=6`.
pub(super) fn is_ucinet(text: &str, _: &str) -> bool {
    let rest =
        after_prefix(text.trim_start(), "dl").map(|rest| rest.trim_start_matches([',', ' ', '\n']));
    rest.and_then(|rest| after_prefix(rest, "n"))
        .is_some_and(|rest| rest.trim_start().starts_with('='))
}

/// In LGL, a line `# name` is followed by that node's neighbours, each perhaps with a weight. So
/// the names in such lines recur as neighbours.
pub(super) fn is_lgl(text: &str, extension: &str) -> bool {
    let lines = Vec::from_iter(
        content_lines(text, &[])
            .take(SAMPLE_LINES)
            .map(|line| Vec::from_iter(line.split(' ').take(3))),
    );
    let is_neighbour = |name: &str| lines.iter().any(|words| words[0] == name);
    let recurring =
        lines.iter().filter(|words| matches!(words[..], ["#", name] if is_neighbour(name)));
    text.starts_with("# ")
        && lines.iter().all(|words| words.len() <= 2)
        && (extension == "lgl" || recurring.count() > 1)
}

/// In TGF, numbered nodes with their labels come before a line `#`, and the edges after it.
pub(super) fn is_tgf(text: &str, extension: &str) -> bool {
    let mut lines = content_lines(text, &[]).take(SAMPLE_LINES).enumerate();
    let is_node = |&(index, line): &(usize, &str)| {
        line.split_once(' ').is_some_and(|(id, label)| {
            id.parse() == Ok(index + 1) && label.starts_with(char::is_alphabetic)
        })
    };
    extension == "tgf" || matches!(lines.find(|line| !is_node(line)), Some((2.., "#")))
}

/// Whether the file's name says so, or a key is followed by a list of further keys.
pub(super) fn is_yaml(text: &str, extension: &str) -> bool {
    let lines = Vec::from_iter(content_lines(text, &["#", "---"]).take(2));
    let is_item = |line: &str| line.starts_with("- ") && line.contains(':');
    matches!(extension, "yaml" | "yml")
        || matches!(lines[..], [key, item] if key.ends_with(':') && is_item(item))
}

pub(super) fn is_numactl(text: &str, _: &str) -> bool {
    let line = first_line(text, &["$"]);
    line == NUMACTL_TITLE || (line.starts_with("available: ") && text.contains(NUMACTL_TITLE))
}

/// Whether a line ends with a Python dictionary that is empty or has quoted keys.
fn has_python_attributes(line: &str) -> bool {
    line.ends_with("{}") || (line.ends_with('}') && line.contains("{'"))
}

/// Whether a text has the comments that NetworkX puts above an adjacency list: the command, the
/// time, and the name of the graph.
fn has_networkx_header(text: &str) -> bool {
    text.starts_with('#') && text.lines().nth(1).is_some_and(|line| line.starts_with("# GMT "))
}

/// In this format, a line with a node and its degree is followed by a line for each neighbour.
pub(super) fn is_multiline_adjacency_list(text: &str, extension: &str) -> bool {
    let mut lines = content_lines(text, &["#"]).take(SAMPLE_LINES);
    let starts_with_node = lines.next().is_some_and(|line| !has_python_attributes(line));
    (has_networkx_header(text) || extension.ends_with("adjlist"))
        && starts_with_node
        && lines.any(has_python_attributes)
}

pub(super) fn is_networkx_edge_list(text: &str, _: &str) -> bool {
    has_python_attributes(first_line(text, &["#", "%"]))
}

pub(super) fn is_adjacency_list(text: &str, extension: &str) -> bool {
    extension == "adjlist" || has_networkx_header(text)
}

/// Whether the file's name says so, or all lines with several words have a usual interaction
/// second.
pub(super) fn is_sif(text: &str, extension: &str) -> bool {
    let second_words = content_lines(text, &[]).take(SAMPLE_LINES).filter_map(|line| {
        let mut words = line.split(if line.contains('\t') { '\t' } else { ' ' });
        Some((words.nth(1)?, words.next().is_some()))
    });
    let is_interaction =
        |(word, has_target): (&str, bool)| has_target && SIF_INTERACTIONS.contains(&word);
    let is_csv = first_line(text, &[]).contains([',', ';']);
    extension == "sif"
        || (!is_csv && second_words.clone().count() > 1 && second_words.clone().all(is_interaction))
}

/// Whether a text starts with the version 0, the two counts, and a base with three binary flags.
pub(super) fn is_scotch(text: &str, _: &str) -> bool {
    let [version, counts, format] = Vec::from_iter(content_lines(text, &[]).take(3))[..] else {
        return false;
    };
    version == "0"
        && [counts, format].iter().all(|line| integer_count(line) == Some(2))
        && format.split_whitespace().last().is_some_and(are_flags)
}

/// METIS has no marker but its extension, and a header of two to four integers of which the third
/// has binary flags. A file with another name is tried by the reader of graphs.
pub(super) fn is_metis(text: &str, extension: &str) -> bool {
    let header = first_line(text, &["%"]);
    matches!(extension, "graph" | "metis")
        && matches!(integer_count(header), Some(2..=4))
        && header.split_whitespace().nth(2).is_none_or(are_flags)
}
