//! The probability of each facility standing on each location.

mod sampler;
#[cfg(test)]
mod tests;

use qap_core::Solution;
use sampler::Sampler;

/// Smaller probabilities become 0, before they get subnormal and slow.
const NEGLIGIBLE: f64 = 1e-280;

pub(crate) struct Model {
    size: usize,
    /// A row for each facility, which adds up to 1.
    probabilities: Vec<f64>,
    /// Each facility's likeliest location.
    favourites: Vec<usize>,
}

impl Model {
    pub fn uniform(size: usize) -> Self {
        let probabilities = vec![1.0 / size as f64; size * size];
        Self { size, probabilities, favourites: vec![0; size] }
    }

    /// Moves each probability towards its placement's share of the selected members.
    pub fn learn(&mut self, selected: &[Solution], rate: f64) {
        let vote = rate / selected.len() as f64;
        for (facility, row) in self.probabilities.chunks_exact_mut(self.size).enumerate() {
            for probability in row.iter_mut() {
                let kept = (1.0 - rate) * *probability;
                *probability = if kept < NEGLIGIBLE { 0.0 } else { kept };
            }
            let favourite = &mut self.favourites[facility];
            for location in selected.iter().map(|member| member.permutation[facility]) {
                row[location] += vote;
                if row[location] > row[*favourite] {
                    *favourite = location;
                }
            }
        }
    }

    pub fn sampler(&self) -> Sampler<'_> {
        Sampler::new(self)
    }

    fn row(&self, facility: usize) -> &[f64] {
        &self.probabilities[facility * self.size..][..self.size]
    }
}
