//! The algorithms of the suite, in the order in which they are listed.

use super::Registry;

pub(super) const DEFAULT_ALGORITHM: &str = "auto";

pub(super) fn builtin() -> Registry {
    let mut registry = Registry { algorithms: Vec::new() };
    registry.register::<qap_genetic::Auto>();
    registry.register::<qap_genetic::Memetic>();
    registry.register::<qap_genetic::Ihgha>();
    registry.register::<qap_tabu::Hits>();
    registry.register::<qap_tabu::RobustTabu>();
    registry.register::<qap_tabu::TabuBk>();
    registry.register::<qap_sa::Annealing>();
    registry.register::<qap_sa::SparseAnnealing>();
    registry.register::<qap_sa::AnnealingBk>();
    registry.register::<qap_local::TwoOpt>();
    registry.register::<qap_local::GreedyTwoOpt>();
    registry.register::<qap_local::ThreeOpt>();
    registry.register::<qap_local::GreedyThreeOpt>();
    registry.register::<qap_local::Vnz>();
    registry.register::<qap_local::Vns>();
    registry.register::<qap_local::Grasp>();
    registry.register::<qap_local::Grow>();
    registry.register::<qap_swarm::Pso>();
    registry.register::<qap_swarm::AcoPso>();
    registry.register::<qap_swarm::PsoBk>();
    registry.register::<qap_eda::Pbil>();
    registry.register::<qap_eda::PbilVns>();
    registry
}
