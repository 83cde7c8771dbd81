//! Hybrid genetic algorithms for the quadratic assignment problem.

#[allow(dead_code)]
mod crossover;
