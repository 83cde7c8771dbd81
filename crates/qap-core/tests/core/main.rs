//! The model and the run protocol, as another crate sees them.

mod forms;
mod model;
mod protocol;
