//! The default solver on problems whose optimum is known.

mod brute_force;
mod case;
mod contest;
mod groups;
mod matching;
mod proofs;
mod spare;
mod sparse;
