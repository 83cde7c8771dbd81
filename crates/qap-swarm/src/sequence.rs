//! A string of items that is built from left to right.

pub(crate) struct Sequence {
    items: Vec<usize>,
    is_placed: Vec<bool>,
}

impl Sequence {
    pub fn new(size: usize) -> Self {
        Self { items: Vec::with_capacity(size), is_placed: vec![false; size] }
    }

    pub fn push(&mut self, item: usize) {
        self.is_placed[item] = true;
        self.items.push(item);
    }

    /// The first item of a guide that is not placed yet. The guide is cut down to start there.
    pub fn first_free(&self, guide: &mut &[usize]) -> usize {
        while self.is_placed[guide[0]] {
            *guide = &guide[1..];
        }
        guide[0]
    }

    pub fn finish(self) -> Vec<usize> {
        self.items
    }
}
