//! Drawing permutations from the model.

use qap_core::Random;
use qap_core::rand::RngExt;
use qap_core::rand::seq::SliceRandom;

use super::Model;

pub(crate) struct Sampler<'a> {
    model: &'a Model,
    facilities: Vec<usize>,
    /// All locations, the taken ones first.
    locations: Vec<usize>,
    /// Where each location is in that list.
    slots: Vec<usize>,
    /// The running sums of a row over the vacant locations.
    sums: Vec<f64>,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let all = || (0..model.size).collect();
        let sums = vec![0.0; model.size];
        Self { model, facilities: all(), locations: all(), slots: all(), sums }
    }

    /// Gives each facility, in random order, a vacant location in proportion to its row.
    pub fn draw(&mut self, random: &mut Random) -> Vec<usize> {
        self.facilities.shuffle(random);
        let mut permutation = vec![0; self.model.size];
        for taken in 0..self.model.size {
            let facility = self.facilities[taken];
            let (row, favourite) = (self.model.row(facility), self.model.favourites[facility]);
            let u: f64 = random.random();
            let is_vacant = self.slots[favourite] >= taken;
            if is_vacant {
                self.exchange(taken, self.slots[favourite]);
            }
            // The favourite now comes first on the wheel, and taken locations only widen its
            // share. So a converged row needs no sum.
            if !(is_vacant && u < row[favourite]) {
                let slot = taken + self.spin(row, taken, u);
                self.exchange(taken, slot);
            }
            permutation[facility] = self.locations[taken];
        }
        permutation
    }

    /// Which of the vacant locations `u` falls on. If none has any mass, all are equally likely.
    fn spin(&mut self, row: &[f64], taken: usize, u: f64) -> usize {
        let (vacant, sums) = (&self.locations[taken..], &mut self.sums[taken..]);
        let mut mass = 0.0;
        for (sum, &location) in sums.iter_mut().zip(vacant) {
            mass += row[location];
            *sum = mass;
        }
        let index = if mass > 0.0 {
            sums.partition_point(|&sum| sum <= u * mass)
        } else {
            (u * vacant.len() as f64) as usize
        };
        index.min(vacant.len() - 1)
    }

    #[inline]
    fn exchange(&mut self, slot: usize, other: usize) {
        self.locations.swap(slot, other);
        self.slots[self.locations[slot]] = slot;
        self.slots[self.locations[other]] = other;
    }
}
