//! A permutation that knows its inverse.

use crate::inverse;

#[derive(Debug, Clone)]
pub(crate) struct Position {
    /// The location of each facility.
    pub locations: Vec<usize>,
    /// The facility on each location.
    pub occupants: Vec<usize>,
}

impl Position {
    pub fn new(permutation: &[usize]) -> Self {
        Self { locations: permutation.to_vec(), occupants: inverse(permutation) }
    }

    pub fn set(&mut self, permutation: &[usize]) {
        self.locations.copy_from_slice(permutation);
        for (facility, &location) in permutation.iter().enumerate() {
            self.occupants[location] = facility;
        }
    }

    #[inline(always)]
    pub fn swap(&mut self, first: usize, second: usize) {
        let (from, to) = (self.locations[first], self.locations[second]);
        (self.locations[first], self.locations[second]) = (to, from);
        (self.occupants[from], self.occupants[to]) = (second, first);
    }

    /// The number of facilities that stand elsewhere in another permutation.
    pub fn distance_to(&self, permutation: &[usize]) -> usize {
        self.locations.iter().zip(permutation).filter(|(here, there)| here != there).count()
    }
}
