//! The library, used as a program that imports it alone uses it.

mod conformance;
mod matchings;
mod proofs;
mod questions;
mod registry;
mod solving;
