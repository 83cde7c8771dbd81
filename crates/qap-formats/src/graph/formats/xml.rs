//! Parsing XML safely, for GraphML and GEXF.

use roxmltree::{Document, Node, ParsingOptions};

use super::text::{Fault, LineIndex};

/// The deepest nesting of elements. The XML parser recurses, so a much deeper file could overflow
/// the stack. A real one is under 20 deep.
const MAX_DEPTH: usize = 100;

/// A parsed XML file that can tell the line of each element.
pub(super) struct Xml<'a> {
    document: Document<'a>,
    lines: LineIndex,
}

impl<'a> Xml<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Fault> {
        if nesting_depth(text) > MAX_DEPTH {
            return Err(Fault::in_file(format!(
                "its elements are nested more than {MAX_DEPTH} deep"
            )));
        }
        let lines = LineIndex::new(text);
        // With entities of its own, a small file could expand to gigabytes.
        if let Some(offset) = text.find("<!ENTITY") {
            let problem = "it declares an XML entity, which is not read; write out its text";
            return Err(Fault::at(lines.line(offset), problem));
        }
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(text, options).map_err(|error| {
            Fault::at(error.pos().row as usize, format!("it is not valid XML: {error}"))
        })?;
        Ok(Self { document, lines })
    }

    /// The one `graph` element in the first element with the `root_tag`.
    pub fn only_graph(&self, root_tag: &str) -> Result<Node<'_, 'a>, Fault> {
        let root = self.document.descendants().find(|element| element.has_tag_name(root_tag));
        let mut graphs = root.into_iter().flat_map(|root| children(root, "graph"));
        let graph = graphs.next().ok_or_else(|| Fault::in_file("it has no `graph` element"))?;
        match graphs.next() {
            Some(second) => {
                Err(Fault::at(self.line(second), "only one graph can be read; remove the others"))
            }
            None => Ok(graph),
        }
    }

    pub fn line(&self, element: Node) -> usize {
        self.lines.line(element.range().start)
    }
}

/// The children of an element that have a `tag`. Those of another namespace are extensions, and are
/// left out.
pub(super) fn children<'n, 'a>(
    parent: Node<'n, 'a>,
    tag: &'static str,
) -> impl Iterator<Item = Node<'n, 'a>> {
    parent.children().filter(move |child| {
        let namespace = child.tag_name().namespace().filter(|namespace| !namespace.is_empty());
        child.has_tag_name(tag)
            && (namespace.is_none() || namespace == parent.tag_name().namespace())
    })
}

/// The text in an element, which comments may interrupt.
pub(super) fn text_in(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// Estimates how deeply the elements are nested, without recursion.
fn nesting_depth(text: &str) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    for tag in text.split('<').skip(1) {
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !is_self_closing(tag) {
            depth += 1;
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// Whether the text after a `<` is a tag that ends with `/>`. A `>` in quotes does not end a tag.
fn is_self_closing(tag: &str) -> bool {
    let mut open_quote = None;
    for (offset, character) in tag.char_indices() {
        match (open_quote, character) {
            (None, '>') => return tag[..offset].ends_with('/'),
            (None, '"' | '\'') => open_quote = Some(character),
            (Some(quote), _) if quote == character => open_quote = None,
            _ => {}
        }
    }
    false
}
