//! The vertices of each side, by what moving them would gain.

use std::collections::BinaryHeap;

/// Two priority queues. Of equal gains the latest comes first, which keeps a run of moves together.
#[derive(Default)]
pub(super) struct Queues {
    /// The gain's bits above the entry's number. An entry stays until it surfaces, even if outdated.
    heaps: [BinaryHeap<u64>; 2],
    /// The vertex of each entry.
    vertices: Vec<u32>,
    /// The number of each vertex's entry that still holds.
    latest: Vec<u32>,
}

impl Queues {
    pub fn clear(&mut self, vertices: usize) {
        self.heaps.iter_mut().for_each(BinaryHeap::clear);
        self.vertices.clear();
        self.latest.resize(vertices.max(self.latest.len()), 0);
    }

    /// Adds a vertex, or changes its gain.
    #[inline]
    pub fn set(&mut self, side: bool, vertex: usize, gain: f32) {
        // These bits are ordered as the gains are.
        let bits = (gain + 0.0).to_bits();
        let rank = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
        self.latest[vertex] = self.vertices.len() as u32;
        self.heaps[usize::from(side)].push(u64::from(rank) << 32 | self.vertices.len() as u64);
        self.vertices.push(vertex as u32);
    }

    /// The vertex that gains most on a side.
    #[inline]
    pub fn best(&mut self, side: bool) -> Option<usize> {
        let heap = &mut self.heaps[usize::from(side)];
        loop {
            let entry = *heap.peek()? as u32;
            let vertex = self.vertices[entry as usize] as usize;
            if self.latest[vertex] == entry {
                return Some(vertex);
            }
            heap.pop();
        }
    }

    #[inline]
    pub fn remove(&mut self, vertex: usize) {
        self.latest[vertex] = u32::MAX;
    }
}
