//! The algorithms of the suite, in the order in which they are listed.

use super::Registry;

pub(super) const DEFAULT_ALGORITHM: &str = "tabu";

pub(super) fn builtin() -> Registry {
    let mut registry = Registry { algorithms: Vec::new() };
    registry.register::<qap_genetic::Ihgha>();
    registry.register::<qap_tabu::Hits>();
    registry.register::<qap_tabu::RobustTabu>();
    registry.register::<qap_local::TwoOpt>();
    registry.register::<qap_local::GreedyTwoOpt>();
    registry.register::<qap_local::Grasp>();
    registry
}
