//! The options of `qap solve` and `qap match` that ask for more than the best answer.

use std::path::PathBuf;

use clap::value_parser;
use qap::Solver;

const HEADING: &str = "Moves and alternatives";

#[derive(clap::Args)]
pub struct Questions {
    /// Start from the solution in this file, such as one that -o saved. Ties go to the fewest moves
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub start: Option<PathBuf>,
    /// Move at most N facilities from the start, and show what each number of moves saves
    #[arg(long, value_name = "N", requires = "start", conflicts_with = "target", help_heading = HEADING)]
    max_moves: Option<usize>,
    /// Charge this for each facility that moves from the start, in the unit of the cost
    #[arg(long, value_name = "COST", value_parser = price, requires = "start", conflicts_with = "target", help_heading = HEADING)]
    move_cost: Option<f64>,
    /// Give N good layouts that really differ, the best first
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=100), help_heading = HEADING)]
    pub alternatives: Option<u8>,
}

impl Questions {
    pub fn ask<'a>(&self, solver: Solver<'a>) -> Solver<'a> {
        let solver = self.max_moves.into_iter().fold(solver, Solver::max_moves);
        let solver = self.move_cost.into_iter().fold(solver, Solver::move_cost);
        self.alternatives.map(usize::from).into_iter().fold(solver, Solver::alternatives)
    }
}

fn price(text: &str) -> Result<f64, String> {
    let price = text.parse().ok().filter(|it| (0.0..f64::INFINITY).contains(it));
    price.ok_or_else(|| "give a number from 0 up, such as 250".to_owned())
}
