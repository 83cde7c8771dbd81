//! The one generator of the suite.

/// The seeded generator of a run. Its methods come from the traits of [`rand`].
pub type Random = rand_pcg::Pcg64Mcg;
