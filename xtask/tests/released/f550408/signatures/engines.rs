//! The public items of the crates of the algorithms.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use qap_core::{Error, Instance};
use qap_eda::{Pbil, PbilVns};
use qap_exact::{Bound, BranchAndBound};
use qap_genetic::{Crossover, Groups, Ihgha, Memetic};
use qap_local::{
    Grasp, GreedyThreeOpt, GreedyTwoOpt, Grow, Neighbourhood, Rotation, Scheme, ThreeOpt, TwoOpt,
    Vns, Vnz,
};
use qap_multilevel::Multilevel;
use qap_relax::{Faq, Percolate, SoftMatch};
use qap_sa::{Annealing, AnnealingBk, SparseAnnealing, Tempering};
use qap_swarm::{AcoPso, Pso, PsoBk};
use qap_tabu::{Acceptance, Hits, Perturbation, RobustTabu, TabuBk};
use serde::Serialize;
use serde::de::DeserializeOwned;

algorithm! { qap_auto::Auto {} }

algorithm! {
    Pbil {
        learning_rate: f64,
        population: Option<usize>,
        selection: f64,
        generations: Option<u64>,
        restart: bool,
    }
}

algorithm! {
    PbilVns {
        learning_rate: f64,
        population: Option<usize>,
        selection: f64,
        generations: Option<u64>,
        restart: bool,
        neighbourhoods: Vec<Neighbourhood>,
        shake: bool,
        return_to_first: bool,
    }
}

fn pin_bound() {
    implements!(Bound: Clone + Copy + Debug + Eq + PartialEq + Send + Sync);
    let _: Bound = Bound::GilmoreLawler;
    let _: Bound = Bound::Projection;
    let _: Bound = Bound::Rlt;
    let _: fn(Bound, &Instance) -> Option<i64> = Bound::of;
}

algorithm! {
    BranchAndBound {
        effort: Option<u64>,
        descend: bool,
    }
}

algorithm! { qap_genetic::Auto {} }

algorithm! {
    Groups {
        effort: f64,
        repeat_effort: f64,
    }
}

fn pin_crossover() {
    implements!(Crossover: Clone + Copy + Debug + DeserializeOwned + Eq + PartialEq + Send);
    implements!(Crossover: Serialize + Sync);
    let _: Crossover = Crossover::Cohesive;
    let _: Crossover = Crossover::Universal;
}

algorithm! {
    Ihgha {
        population: usize,
        initial_factor: usize,
        generations: u64,
        idle_generations: u64,
        distance_threshold: f64,
        selection_pressure: f64,
        crossover: Crossover,
        secondary_population: usize,
        secondary_generations: u64,
        secondary_rounds: Vec<u64>,
        alpha: f64,
        beta: f64,
        rounds: Vec<u64>,
        steps: f64,
        tenure: f64,
        release: f64,
        hash_size: usize,
        hash_refusals: u64,
        idle_share: f64,
        acceptance: Acceptance,
        perturbation: Perturbation,
        strength: f64,
        cycles: u64,
    }
}

algorithm! {
    Memetic {
        trials: usize,
        trial_share: f64,
        first_trial_share: f64,
        least_patience: u64,
        first_patience: f64,
        most_patience: f64,
        break_even: f64,
        tenure: f64,
        long_patience: f64,
        population: usize,
        population_growth: f64,
        max_population: usize,
        restart_population: usize,
        children_to_converge: f64,
        rejections: usize,
        niche: f64,
        kicks: usize,
        chain_share: f64,
        clustered_chain_share: f64,
        chain_length: f64,
        relief_weight: f64,
        swaps_per_growth: u64,
    }
}

algorithm! {
    Grasp {
        alpha: f64,
        beta: f64,
        iterations: u64,
    }
}

algorithm! {
    Grow {
        growths: u64,
        restart: bool,
    }
}

fn pin_scheme() {
    implements!(Scheme: Clone + Copy + Debug + DeserializeOwned + Eq + PartialEq + Send);
    implements!(Scheme: Serialize + Sync);
    let _: Scheme = Scheme::Adjacent;
    let _: Scheme = Scheme::Insertion;
    let _: Scheme = Scheme::Swap;
}

algorithm! {
    GreedyThreeOpt {
        rotation: Rotation,
        restart: bool,
    }
}

fn pin_rotation() {
    implements!(Rotation: Clone + Copy + Debug + DeserializeOwned + Eq + PartialEq + Send);
    implements!(Rotation: Serialize + Sync);
    let _: Rotation = Rotation::Left;
    let _: Rotation = Rotation::Right;
    let _: Rotation = Rotation::Both;
}

algorithm! {
    ThreeOpt {
        rotation: Rotation,
        restart: bool,
    }
}

algorithm! {
    GreedyTwoOpt {
        restart: bool,
    }
}

algorithm! {
    TwoOpt {
        restart: bool,
    }
}

fn pin_neighbourhood() {
    implements!(Neighbourhood: Clone + Copy + Debug + DeserializeOwned + Eq + PartialEq + Send);
    implements!(Neighbourhood: Serialize + Sync);
    let _: Neighbourhood = Neighbourhood::Insertion;
    let _: Neighbourhood = Neighbourhood::Swap;
    let _: Neighbourhood = Neighbourhood::ThreePermute;
}

algorithm! {
    Vns {
        neighbourhoods: Vec<Neighbourhood>,
        shake: bool,
        return_to_first: bool,
        restart: bool,
    }
}

algorithm! {
    Vnz {
        costliest: usize,
        sweeps: u64,
        restart: bool,
    }
}

algorithm! {
    Multilevel {
        tries: usize,
        openings: f64,
        heat: f64,
        play: f64,
    }
}

algorithm! {
    Faq {
        steps: u64,
        tolerance: f64,
        randomized: bool,
        restart: bool,
    }
}

algorithm! {
    Percolate {
        attempts: u64,
        width: usize,
        seeds: usize,
        rounds: u64,
        sweeps: u64,
        restart: bool,
    }
}

algorithm! {
    SoftMatch {
        attempts: u64,
        idle_attempts: u64,
        steps: u64,
        first_sharpness: f64,
        last_sharpness: f64,
        trust: f64,
        inertia: f64,
        prove: bool,
        restart: bool,
    }
}

algorithm! {
    Annealing {
        initial_acceptance: Option<f64>,
        final_factor: f64,
        initial_temperature: Option<f64>,
        final_temperature: Option<f64>,
        sweeps: u64,
    }
}

algorithm! {
    AnnealingBk {
        initial_temperature: f64,
        final_temperature: f64,
        cooling_rate: f64,
        max_accepted: u64,
        max_trials: u64,
        restart: bool,
    }
}

algorithm! {
    SparseAnnealing {
        first_acceptance: f64,
        last_acceptance: f64,
        quench: f64,
        companions: usize,
        blind_share: f64,
    }
}

algorithm! {
    Tempering {
        replicas: usize,
        acceptance: f64,
        coldest: f64,
        sweeps: u64,
    }
}

algorithm! {
    AcoPso {
        particles: usize,
        current_weight: f64,
        personal_weight: f64,
        global_weight: f64,
        current_exponent: f64,
        personal_exponent: f64,
        global_exponent: f64,
        persistence: f64,
        follow_probability: f64,
        greedy_probability: f64,
        schemes: Vec<Scheme>,
        evaluations_per_n2: u64,
    }
}

algorithm! {
    PsoBk {
        particles: usize,
        random_swaps: Option<usize>,
        personal_swaps: Option<usize>,
        global_swaps: Option<usize>,
        iterations: u64,
    }
}

algorithm! {
    Pso {
        particles: usize,
        current_weight: f64,
        personal_weight: f64,
        global_weight: f64,
        schemes: Vec<Scheme>,
        evaluations_per_n2: u64,
    }
}

algorithm! {
    TabuBk {
        short_term_memory: usize,
        iterations: u64,
    }
}

fn pin_acceptance() {
    implements!(Acceptance: Clone + Copy + Debug + DeserializeOwned + Eq + PartialEq + Send);
    implements!(Acceptance: Serialize + Sync);
    let _: Acceptance = Acceptance::Last;
    let _: Acceptance = Acceptance::Best;
}

algorithm! {
    Hits {
        rounds: Vec<u64>,
        steps: f64,
        tenure: f64,
        release: f64,
        hash_size: usize,
        hash_refusals: u64,
        idle_share: f64,
        acceptance: Acceptance,
        perturbation: Perturbation,
        strength: f64,
        cycles: u64,
    }
}

fn pin_perturbation() {
    implements!(Perturbation: Clone + Debug + Default + DeserializeOwned + Display + FromStr);
    implements!(Perturbation: PartialEq + Send + Serialize + Sync);
    let _: fn(usize) -> Result<Perturbation, Error> = Perturbation::numbered;
}

algorithm! {
    RobustTabu {
        min_tenure: f64,
        max_tenure: f64,
        aspiration: f64,
    }
}
