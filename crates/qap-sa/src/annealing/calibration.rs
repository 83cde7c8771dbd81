//! Reading temperatures off the swaps that lead out of a local optimum.

use qap_core::{Field, Search};

/// About how many swaps are kept to estimate an acceptance rate.
const SAMPLE: u64 = 2_000;

/// Both measures ignore how dear the dearest swaps are, which forbidden placements would distort.
pub(super) struct Barriers {
    /// An even sample of the positive deltas.
    sample: Vec<f64>,
    /// Each facility's least positive delta, in ascending order.
    lowest: Vec<i64>,
}

impl Barriers {
    /// Prices every swap. Returns `None` if the run stops first.
    pub fn around(search: &mut Search<'_>, field: &Field<'_>) -> Option<Self> {
        let n = search.problem().size();
        let spacing = search.problem().swap_count().div_ceil(SAMPLE);
        let (mut sample, mut lowest, mut uphill) = (vec![], vec![i64::MAX; n], 0);
        for i in 0..n {
            search.spend((n - 1 - i) as u64).then_some(())?;
            for (j, delta) in (i + 1..n).map(|j| (j, field.delta(i, j))).filter(|it| it.1 > 0) {
                (lowest[i], lowest[j]) = (lowest[i].min(delta), lowest[j].min(delta));
                if uphill % spacing == 0 {
                    sample.push(delta as f64);
                }
                uphill += 1;
            }
        }
        lowest.retain(|&delta| delta < i64::MAX);
        lowest.sort_unstable();
        // On a plateau any temperature is as good as another.
        if sample.is_empty() {
            (sample, lowest) = (vec![1.0], vec![1]);
        }
        Some(Self { sample, lowest })
    }

    /// The median over the facilities of the cheapest uphill swap.
    pub fn typical_lowest(&self) -> f64 {
        self.lowest[(self.lowest.len() - 1) / 2] as f64
    }

    /// The temperature at which this share of the uphill swaps would be accepted.
    pub fn temperature_accepting(&self, share: f64) -> f64 {
        let (mut cold, mut hot) = (1e-3, 1e21);
        for _ in 0..12 {
            let middle = libm::sqrt(cold * hot);
            let accepted: f64 = self.sample.iter().map(|delta| libm::exp(-delta / middle)).sum();
            if accepted < share * self.sample.len() as f64 {
                cold = middle;
            } else {
                hot = middle;
            }
        }
        libm::sqrt(cold * hot)
    }
}

#[cfg(test)]
mod tests {
    use super::Barriers;

    #[test]
    fn the_temperature_gives_the_share_whatever_the_dearest_swaps_cost() {
        // Half of the swaps are out of reach, so the others must be accepted at 0.1.
        let barriers = Barriers { sample: vec![100.0, 1e15], lowest: vec![100] };
        let expected = 100.0 / 10_f64.ln();
        assert!((barriers.temperature_accepting(0.05) / expected - 1.0).abs() < 0.01);
    }
}
