//! What can go wrong in an experiment.

/// Why an algorithm, a config or a folder of results was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No algorithm has this name.
    #[error("there is no algorithm `{name}`; {hint}")]
    #[non_exhaustive]
    UnknownAlgorithm {
        /// The name that was asked for.
        name: String,
        /// The nearest name, and the others.
        hint: String,
    },
    /// A parameter does not exist, or may not take the value.
    #[error("{algorithm}: `{key}` {problem}")]
    #[non_exhaustive]
    Parameter {
        /// The algorithm's name.
        algorithm: String,
        /// The parameter's key.
        key: String,
        /// What is wrong, as the rest of a sentence that starts with the key.
        problem: String,
    },
    /// The solver refused an instance or a run.
    #[error(transparent)]
    Core(#[from] qap_core::Error),
}
