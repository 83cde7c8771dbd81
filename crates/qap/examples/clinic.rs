//! Three departments in four rooms along a corridor.

use qap::{Flows, Layout, Locations, Metric, Problem, Solver};

fn main() -> Result<(), qap::Error> {
    let trips = [("Desk", "Lab", 12.5), ("Lab", "Store", 3.0), ("Desk", "Store", 0.25)];
    let rooms = Locations::grid(1, 4, Metric::Manhattan)?;
    let layout = Layout::builder(Flows::from_edges(trips)?, rooms).pin("Desk", "r1c1").build()?;
    let answer = Solver::new(&Problem::from(layout)).seed(1).solve()?;
    println!("the Lab goes to {:?}, at a cost of {}", answer.location("Lab"), answer.cost);
    Ok(())
}
