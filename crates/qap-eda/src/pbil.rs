//! The two algorithms and their parameters.

use qap_core::{Algorithm, Error, Parameters, Search};
use qap_local::{Neighbourhood, Vns, VnsImprover};

use crate::evolution::Evolution;

const SOURCE: &str = Vns::SOURCE;

qap_core::parameters! {
    /// Population-based incremental learning: samples placements, and learns from the better half.
    ///
    /// An iteration is one generation. There is no local search, and the results are poor.
    pub struct Pbil("pbil", SOURCE) {
        /// The learning rate α: the weight of the selected members in the next probabilities.
        learning_rate: f64 = 0.4, in 0.0..=1.0;
        /// The members of a generation. The default is 4·n.
        population: Option<usize> = None;
        /// The share of the members, best first, to learn from.
        selection: f64 = 0.5, in 0.0..=1.0;
        /// The generations of one evolution. The default is 10·n.
        generations: Option<u64> = None;
        /// Whether a budget is spent on one evolution after another, and not on a single long one.
        restart: bool = true;
    }
}

qap_core::parameters! {
    /// PBIL with variable neighbourhood search on every member of every generation.
    ///
    /// An iteration is one generation.
    pub struct PbilVns("pbil-vns", SOURCE) {
        /// The learning rate α: the weight of the selected members in the next probabilities.
        learning_rate: f64 = 0.4, in 0.0..=1.0;
        /// The members of a generation. The default is 4·n.
        population: Option<usize> = None;
        /// The share of the members, best first, to learn from.
        selection: f64 = 0.5, in 0.0..=1.0;
        /// The generations of one evolution. The default is 10·n.
        generations: Option<u64> = None;
        /// Whether a budget is spent on one evolution after another, and not on a single long one.
        restart: bool = true;
        /// The neighbourhoods in order, from "insertion", "swap" and "3-permute".
        neighbourhoods: Vec<Neighbourhood> = Vns::default().neighbourhoods;
        /// Whether each descent starts from a random neighbour, and not from the member itself.
        shake: bool = true;
        /// Whether a gain leads back to the first neighbourhood. The paper stays in the same one.
        return_to_first: bool = false;
    }
}

impl Algorithm for Pbil {
    fn run(&self, search: &mut Search<'_>) {
        self.evolution().run(search, None);
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges().and(self.evolution().validate())
    }

    fn shares_threads(&self) -> bool {
        true
    }
}

impl Algorithm for PbilVns {
    fn run(&self, search: &mut Search<'_>) {
        if let Some(vns) = VnsImprover::new(search, &self.vns()) {
            self.evolution().run(search, Some(vns));
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges().and(self.evolution().validate()).and(self.vns().validate())
    }

    fn shares_threads(&self) -> bool {
        true
    }
}

impl Pbil {
    fn evolution(&self) -> Evolution {
        let Self { learning_rate, population, selection, generations, restart } = *self;
        Evolution { learning_rate, population, selection, generations, restart }
    }
}

impl PbilVns {
    fn evolution(&self) -> Evolution {
        let Self { learning_rate, population, selection, generations, restart, .. } = *self;
        Evolution { learning_rate, population, selection, generations, restart }
    }

    fn vns(&self) -> Vns {
        let vns = Vns::default().neighbourhoods(self.neighbourhoods.clone());
        vns.shake(self.shake).return_to_first(self.return_to_first)
    }
}
