//! The algorithms of the suite, in the order in which they are listed.

use super::Registry;
use crate::algorithms::*;

pub(super) fn builtin() -> Registry {
    let mut registry = Registry { algorithms: Vec::new() };
    registry.register::<Auto>();
    registry.register::<Memetic>();
    registry.register::<Groups>();
    registry.register::<Multilevel>();
    registry.register::<BranchAndBound>();
    registry.register::<Ihgha>();
    registry.register::<Hits>();
    registry.register::<RobustTabu>();
    registry.register::<TabuBk>();
    registry.register::<Annealing>();
    registry.register::<SparseAnnealing>();
    registry.register::<Tempering>();
    registry.register::<AnnealingBk>();
    registry.register::<TwoOpt>();
    registry.register::<GreedyTwoOpt>();
    registry.register::<ThreeOpt>();
    registry.register::<GreedyThreeOpt>();
    registry.register::<Vnz>();
    registry.register::<Vns>();
    registry.register::<Grasp>();
    registry.register::<Grow>();
    registry.register::<SoftMatch>();
    registry.register::<Percolate>();
    registry.register::<Faq>();
    registry.register::<Pso>();
    registry.register::<AcoPso>();
    registry.register::<PsoBk>();
    registry.register::<Pbil>();
    registry.register::<PbilVns>();
    registry
}
