//! What the stored runs show.

mod comparison;
mod contests;
pub(crate) mod power;
mod summary;
mod tuning;

pub use comparison::{Comparison, PairTest, Standing};
pub use summary::Summary;
pub use tuning::{Factor, Tuning};
