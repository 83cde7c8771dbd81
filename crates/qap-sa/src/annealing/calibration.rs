//! Reading temperatures off the swaps that lead out of a local optimum.

use qap_core::{Field, Search};

/// About how many swaps are kept to estimate an acceptance rate.
const SAMPLE: u64 = 2_000;
/// The share of the uphill swaps that the first temperature accepts.
pub(super) const USUAL_ACCEPTANCE: f64 = 0.15;
/// A swap that costs this many times the temperature is all but never made.
const OUT_OF_REACH: f64 = 10.0;

/// No measure depends on how dear a forbidden placement is.
pub(crate) struct Barriers {
    /// An even sample of the positive deltas.
    sample: Vec<f64>,
    /// Each facility's least positive delta, in ascending order.
    lowest: Vec<i64>,
    /// The upper quartile of the sampled deltas, placement costs aside.
    dear: f64,
}

impl Barriers {
    /// Prices every swap. Returns `None` if the run stops first.
    pub fn around(search: &mut Search<'_>, field: &Field<'_>) -> Option<Self> {
        let n = search.problem().size();
        let spacing = search.problem().swap_count().div_ceil(SAMPLE);
        let (mut sample, mut lowest, mut uphill) = (vec![], vec![i64::MAX; n], 0);
        let mut flow_deltas = vec![];
        for i in 0..n {
            search.spend((n - 1 - i) as u64).then_some(())?;
            for (j, delta) in (i + 1..n).map(|j| (j, field.delta(i, j))).filter(|it| it.1 > 0) {
                (lowest[i], lowest[j]) = (lowest[i].min(delta), lowest[j].min(delta));
                if uphill % spacing == 0 {
                    sample.push(delta as f64);
                    let placement = |facility: usize, host: usize| {
                        search.problem().placement_cost(facility, field.permutation()[host])
                    };
                    let moved =
                        placement(i, j) - placement(i, i) + placement(j, i) - placement(j, j);
                    flow_deltas.push(delta - moved);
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
        flow_deltas.sort_unstable();
        let dear = flow_deltas.get(flow_deltas.len() * 3 / 4).map_or(0.0, |&delta| delta as f64);
        Some(Self { sample, lowest, dear })
    }

    /// Where costs have several scales, as with clustered locations, the cheap swaps alone fill the
    /// usual share and the coarse layout would stay frozen. It melts at the dear swaps' cost.
    pub fn coarse_melting_temperature(&self) -> Option<f64> {
        let usual = self.temperature_accepting(USUAL_ACCEPTANCE);
        (self.dear > OUT_OF_REACH * usual).then_some(self.dear)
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
        let barriers = Barriers { sample: vec![100.0, 1e15], lowest: vec![100], dear: 100.0 };
        let expected = 100.0 / 10_f64.ln();
        assert!((barriers.temperature_accepting(0.05) / expected - 1.0).abs() < 0.01);
    }

    #[test]
    fn dear_swaps_set_the_temperature_only_if_they_are_out_of_reach() {
        let melting = |dear: f64| {
            Barriers { sample: vec![100.0, dear], lowest: vec![100], dear }
                .coarse_melting_temperature()
        };
        assert_eq!(melting(200.0), None);
        assert_eq!(melting(5_000.0), Some(5_000.0));
    }
}
