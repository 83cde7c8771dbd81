//! The algorithms, each from its own crate. `folders` checks the defaults of their parameters.

use qap::serde_json::{self, json};
use qap_core::{Algorithm, Limits, Parameters, Solver};
use qap_exact::{Bound, BranchAndBound};
use qap_genetic::Crossover;
use qap_local::{Neighbourhood, Rotation, Scheme};
use qap_tabu::{Acceptance, Hits, Perturbation};

use super::{least_cost, small_instance};

fn check<A: Algorithm + Parameters>(name: &str) {
    assert_eq!(A::NAME, name);
    let instance = small_instance();
    let solver = Solver::new(&instance).limits(Limits::default().max_evaluations(2_000));
    let outcome = solver.solve(&A::default()).unwrap();
    assert_eq!(instance.cost(&outcome.permutation), Ok(outcome.cost), "{name}");
    assert!((1..=2_000).contains(&outcome.evaluations), "{name}");
}

#[test]
fn every_algorithm_has_its_name_and_searches() {
    check::<qap_auto::Auto>("auto");
    check::<qap_eda::Pbil>("pbil");
    check::<qap_eda::PbilVns>("pbil-vns");
    check::<qap_exact::BranchAndBound>("branch-bound");
    check::<qap_genetic::Auto>("auto");
    check::<qap_genetic::Groups>("groups");
    check::<qap_genetic::Ihgha>("ihgha");
    check::<qap_genetic::Memetic>("memetic");
    check::<qap_local::Grasp>("grasp");
    check::<qap_local::GreedyThreeOpt>("greedy-3opt");
    check::<qap_local::GreedyTwoOpt>("greedy-2opt");
    check::<qap_local::Grow>("grow");
    check::<qap_local::ThreeOpt>("3opt");
    check::<qap_local::TwoOpt>("2opt");
    check::<qap_local::Vns>("vns");
    check::<qap_local::Vnz>("vnz");
    check::<qap_multilevel::Multilevel>("multilevel");
    check::<qap_relax::Faq>("faq");
    check::<qap_relax::Percolate>("percolate");
    check::<qap_relax::SoftMatch>("soft-match");
    check::<qap_sa::Annealing>("sa");
    check::<qap_sa::AnnealingBk>("sa-bk");
    check::<qap_sa::SparseAnnealing>("sparse-sa");
    check::<qap_sa::Tempering>("tempering");
    check::<qap_swarm::AcoPso>("aco-pso");
    check::<qap_swarm::Pso>("pso");
    check::<qap_swarm::PsoBk>("pso-bk");
    check::<qap_tabu::Hits>("hits");
    check::<qap_tabu::RobustTabu>("tabu");
    check::<qap_tabu::TabuBk>("tabu-bk");
}

#[test]
fn auto_proves_a_small_problem_and_lists_its_stages() {
    let instance = small_instance();
    let outcome = Solver::new(&instance).solve(&qap_auto::Auto::default()).unwrap();
    assert_eq!((outcome.cost, outcome.is_optimal), (least_cost(&instance), true));
    let last = outcome.stages.last().unwrap();
    assert!(qap::Registry::default().find(last.algorithm).is_ok() && !last.reason.is_empty());
    assert!(last.iterations <= outcome.iterations && last.elapsed <= outcome.elapsed);
    assert_eq!(last.cost, Some(outcome.cost));
}

#[test]
fn bounds_hold_and_a_proof_reaches_the_optimum() {
    let instance = small_instance();
    let least = least_cost(&instance);
    for bound in [Bound::GilmoreLawler, Bound::Projection, Bound::Rlt] {
        assert!((1..=least).contains(&bound.of(&instance).unwrap()), "{bound:?}");
    }
    let outcome = Solver::new(&instance).solve(&BranchAndBound::default().descend(false)).unwrap();
    assert_eq!((outcome.cost, outcome.bound, outcome.is_optimal), (least, Some(least), true));
}

#[test]
fn the_choices_of_parameters_keep_their_spellings() {
    let choices = json!([
        [Crossover::Cohesive, Crossover::Universal],
        [Scheme::Adjacent, Scheme::Insertion, Scheme::Swap],
        [Rotation::Left, Rotation::Right, Rotation::Both],
        [Neighbourhood::Insertion, Neighbourhood::Swap, Neighbourhood::ThreePermute],
        [Acceptance::Last, Acceptance::Best],
    ]);
    let spellings = json!([
        ["cohesive", "universal"],
        ["adjacent", "insertion", "swap"],
        ["left", "right", "both"],
        ["insertion", "swap", "3-permute"],
        ["last", "best"],
    ]);
    assert_eq!(choices, spellings);

    let perturbation = Perturbation::numbered(3).unwrap();
    assert_eq!(perturbation.to_string().parse::<Perturbation>().ok().as_ref(), Some(&perturbation));
    let read: Hits = serde_json::from_value(json!({ "perturbation": 3 })).unwrap();
    assert_eq!(read, Hits::default().perturbation(perturbation));
    assert!(Perturbation::numbered(0).is_err());
}
