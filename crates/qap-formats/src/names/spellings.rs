//! Counting the literal spellings in a list, so that each is normalised only once.

use std::collections::HashMap;

/// Distinct texts in the order of their first use.
#[derive(Default)]
pub(crate) struct Spellings<'a> {
    pub distinct: Vec<&'a str>,
    /// How often each was added.
    pub uses: Vec<usize>,
    /// The index of each text that fits a [packed] key. Comparing such a key does not follow a
    /// pointer into a large file, which would take most of the time of reading it.
    index_of_short: HashMap<[u64; 2], u32>,
    index_of_long: HashMap<&'a str, u32>,
}

impl<'a> Spellings<'a> {
    /// Counts one use of a text, and returns its index.
    pub fn add(&mut self, text: &'a str) -> usize {
        let next = self.distinct.len() as u32;
        let index = *match packed(text) {
            Some(key) => self.index_of_short.entry(key).or_insert(next),
            None => self.index_of_long.entry(text).or_insert(next),
        };
        if index == next {
            self.distinct.push(text);
            self.uses.push(0);
        }
        self.uses[index as usize] += 1;
        index as usize
    }
}

/// The bytes of a text and its length as two words, if it has at most 15 bytes.
fn packed(text: &str) -> Option<[u64; 2]> {
    let append = |bits: u128, byte: u8| bits << 8 | u128::from(byte);
    let bits = (text.len() < size_of::<u128>())
        .then(|| append(text.bytes().fold(0, append), text.len() as u8))?;
    Some([bits as u64, (bits >> 64) as u64])
}
