//! The default solver on problems whose optimum is known.

mod brute_force;
mod matching;
mod spare;
mod sparse;
