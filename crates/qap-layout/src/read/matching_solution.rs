//! Reading a matching that was saved, as a start or to be scored.

use qap_core::internal::text::quoted;
use qap_formats::internal::{Table, fetch, source_error, text_of};
use serde_json::Value;

use super::node_pairs::{LoneNodes, Partners};
use super::{node_pairs, saved};
use crate::model::Matching;
use crate::{Error, Source};

impl Matching {
    /// Reads a matching by its names, and returns its permutation. It may break the known and the
    /// forbidden pairs.
    ///
    /// The source is a table of `first, second`, such as [`to_csv`](Self::to_csv) writes, or a JSON
    /// object whose `assignment` gives each node's partner. A node without a partner is left out,
    /// or has an empty cell or `null` for one. A file whose name ends in `.sln` is a QAPLIB
    /// solution.
    ///
    /// # Errors
    /// If the source is malformed, a name is unknown, a node has two partners, or a node of the
    /// smaller graph has none.
    pub fn read_answer(&self, source: &Source) -> Result<Vec<usize>, Error> {
        let source = fetch(source)?;
        if let Some(permutation) = saved::qaplib_permutation(&source, self.scaled.instance())? {
            return Ok(permutation);
        }
        let mut partners = Partners::new(self.names.each_ref());
        match text_of(&source) {
            Some(text) if text.trim_start().starts_with('{') => {
                self.read_json(&text, &mut partners)
                    .map_err(|cause| source_error(&source, None, cause))?;
            }
            _ => partners.add_table(&mut Table::load(&source, "start|layout")?, LoneNodes::Skip)?,
        }

        let [first_count, second_count] = self.nodes().map(<[String]>::len);
        let smaller = if second_count < first_count { 1 } else { 0 };
        let unpaired = Vec::from_iter(partners.unpaired(smaller));
        if !unpaired.is_empty() {
            let problem = format!(
                "it has no partner for {}; pair every {}",
                quoted(unpaired),
                node_pairs::NODE_KINDS[smaller]
            );
            return Err(source_error(&source, None, problem));
        }
        // The indices beyond the second graph stand for having no partner.
        let mut spare = second_count..;
        Ok((0..first_count).filter_map(|node| partners.of(node).or_else(|| spare.next())).collect())
    }

    /// Adds the pairs in the `assignment` of a JSON object to the `partners`.
    fn read_json(&self, text: &str, partners: &mut Partners<'_>) -> Result<(), String> {
        let json: Value =
            serde_json::from_str(text).map_err(|error| format!("it is not valid JSON: {error}"))?;
        let Some(assignment) = json["assignment"].as_object() else {
            return Err("there is no `assignment`; give the JSON of a matching".to_owned());
        };
        for (node, partner) in assignment {
            let partner = match partner {
                Value::Null => continue,
                Value::String(name) => name.clone(),
                Value::Number(number) => number.to_string(),
                _ => return Err(format!("the partner of `{node}` is not a name")),
            };
            let pair = node_pairs::resolve(self.names.each_ref(), [node, &partner]);
            partners.add(pair.map_err(|error| error.to_string())?)?;
        }
        Ok(())
    }
}
