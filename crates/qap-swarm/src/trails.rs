//! How strongly an item is drawn to a place.

/// `weight / (distance + 1)^exponent`: equations 4 to 6, with their weights.
pub(crate) struct Falloff(Vec<f64>);

impl Falloff {
    pub fn new(size: usize, weight: f64, exponent: f64) -> Self {
        Self((1..=size).map(|base| weight / libm::pow(base as f64, exponent)).collect())
    }

    #[inline]
    pub fn between(&self, position: usize, place: usize) -> f64 {
        self.0[position.abs_diff(place)]
    }
}

/// What a particle's past positions have left behind. It starts without any.
#[derive(Debug, Clone, Default)]
pub(crate) struct Trail {
    size: usize,
    /// A row for each item.
    strengths: Vec<f64>,
}

impl Trail {
    /// Evaporates, and adds the trail of a new position.
    pub fn renew(&mut self, persistence: f64, falloff: &Falloff, permutation: &[usize]) {
        let n = permutation.len();
        self.size = n;
        self.strengths.resize(n * n, 0.0);
        for (position, &item) in permutation.iter().enumerate() {
            let renew = |(strength, deposit): (&mut f64, &f64)| {
                *strength = persistence * *strength + deposit;
            };
            let (before, after) = self.strengths[item * n..][..n].split_at_mut(position);
            before.iter_mut().rev().zip(&falloff.0[1..]).for_each(renew);
            after.iter_mut().zip(&falloff.0).for_each(renew);
        }
    }

    #[inline]
    pub fn at(&self, item: usize, place: usize) -> f64 {
        self.strengths[item * self.size + place]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trail_evaporates_and_falls_off_around_the_new_position() {
        let (mut trail, falloff) = (Trail::default(), Falloff::new(3, 1.0, 3.0));
        let of_first_item = |trail: &Trail| [0, 1, 2].map(|place| trail.at(0, place));
        trail.renew(0.75, &falloff, &[2, 0, 1]);
        assert_eq!(of_first_item(&trail), [0.125, 1.0, 0.125]);
        trail.renew(0.75, &falloff, &[1, 2, 0]);
        assert_eq!(of_first_item(&trail), [0.09375 + 1.0 / 27.0, 0.75 + 0.125, 0.09375 + 1.0]);
    }
}
