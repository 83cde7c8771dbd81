//! The model and the run protocol, as another crate sees them.

mod model;
mod protocol;
