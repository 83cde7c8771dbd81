//! What the stored runs show.

mod comparison;
mod summary;
mod tuning;

pub use comparison::{Comparison, PairTest, Standing};
pub use summary::{Summary, gap};
pub use tuning::{Factor, Tuning};
