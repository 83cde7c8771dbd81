//! The leaves of a tree.

use super::{Space, Split};

/// A leaf's code has a field of bits for each level. The highest bit in which two codes differ gives
/// their distance.
pub(crate) struct Tree {
    /// The branches and the lowest bit of each level, from the bottom up.
    fields: Vec<(u32, u32)>,
    costs_by_bit: [f32; 64],
}

impl Tree {
    pub fn new(sizes: &[usize], costs: &[f64], scale: f64) -> Self {
        // Bit 0 stands for no difference.
        let (mut tree, mut bit) = (Self { fields: vec![], costs_by_bit: [0.0; 64] }, 1);
        for (&size, &cost) in sizes.iter().zip(costs).rev().filter(|level| *level.0 > 1) {
            tree.fields.push((size as u32, bit));
            tree.costs_by_bit[bit as usize..].fill((cost * scale) as f32);
            bit += size.next_power_of_two().ilog2();
        }
        tree
    }

    fn code(&self, mut leaf: u32) -> u64 {
        let field = |&(size, bit): &(u32, u32)| {
            let branch = leaf % size;
            leaf /= size;
            u64::from(branch) << bit
        };
        self.fields.iter().map(field).sum()
    }
}

impl Space for Tree {
    type Spot = u64;

    #[inline(always)]
    fn distance(&self, from: u64, to: u64) -> f32 {
        self.costs_by_bit[((from ^ to) | 1).ilog2() as usize]
    }

    /// From outside a set of whole branches, all of its leaves look alike.
    fn centre(&self, locations: &[u32]) -> u64 {
        self.code(locations[0])
    }

    /// The leaves come in ascending order, and stay so.
    fn split(&self, locations: &mut [u32]) -> Split {
        let (first, last) = (locations[0], locations[locations.len() - 1]);
        let widths = self.fields.iter().scan(1, |width, field| {
            *width *= field.0;
            Some(*width)
        });
        let width = widths.take_while(|width| first / width != last / width).last().unwrap_or(1);
        let middle = (first / width + last / width).div_ceil(2) * width;
        Split { at: locations.partition_point(|&leaf| leaf < middle), is_nested: true }
    }
}
