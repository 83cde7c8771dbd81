//! The vertices of a level, sorted by region.

use std::ops::Range;

use crate::shared::Cells;

pub(crate) struct Members {
    first: usize,
    /// Where the vertices of each region from the `first` on begin.
    starts: Vec<usize>,
    vertices: Vec<u32>,
}

impl Members {
    pub fn new(regions: &Range<usize>, homes: &Cells) -> Self {
        let mut starts = vec![0; regions.len() + 2];
        homes.iter().for_each(|home| starts[home - regions.start + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut vertices = vec![0; starts[regions.len() + 1]];
        for (home, vertex) in homes.iter().zip(0..) {
            let next = &mut starts[home - regions.start + 1];
            vertices[*next] = vertex;
            *next += 1;
        }
        Self { first: regions.start, starts, vertices }
    }

    pub fn of(&self, regions: Range<usize>) -> &[u32] {
        &self.vertices
            [self.starts[regions.start - self.first]..self.starts[regions.end - self.first]]
    }
}
