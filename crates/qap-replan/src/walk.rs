//! A layout that prices chains of moves, and knows who has left the start.
//!
//! Sums wrap round, because a half-made chain crowds a location, and its cost has no bound.

use crate::Plan;
use crate::model::Model;

/// Up to so many pairs of a facility and a location, the cost of each is kept up to date.
const TABULATED: usize = 250_000;

/// Facilities that move at once, each with its new location.
pub(crate) type Chain = [(usize, usize)];

pub(crate) struct Walk<'a> {
    pub model: &'a Model<'a>,
    pub at: Vec<usize>,
    pub cost: i64,
    pub occupants: Vec<Vec<usize>>,
    /// The facilities that stand elsewhere than in the start, and the index of each in that list.
    pub moved: Vec<usize>,
    indices: Vec<usize>,
    /// Each facility's [`pull`](Self::pull) to each location, or nothing on a large problem.
    pulls: Vec<i64>,
}

impl<'a> Walk<'a> {
    /// Stands at the start.
    pub fn new(model: &'a Model<'a>) -> Self {
        let (at, locations) = (model.start.to_vec(), model.instance.locations());
        let mut occupants = vec![vec![]; locations];
        at.iter().enumerate().for_each(|(facility, &it)| occupants[it].push(facility));
        let (cost, indices, pairs) =
            (model.cost(&at), vec![0; at.len()], at.len().saturating_mul(locations));
        let mut walk = Self { model, at, cost, occupants, moved: vec![], indices, pulls: vec![] };
        if pairs <= TABULATED {
            walk.pulls = (0..pairs).map(|it| walk.pull(it / locations, it % locations)).collect();
        }
        walk
    }

    /// The work of pricing one chain, and of making it.
    pub fn work(&self) -> (usize, usize) {
        let degree = self.model.degree();
        if self.pulls.is_empty() {
            (2 + degree / 4, 1)
        } else {
            (1, 1 + degree * self.occupants.len() / 32)
        }
    }

    /// What a facility would cost on a location, with all others where they are.
    #[inline]
    fn pull(&self, facility: usize, location: usize) -> i64 {
        if let Some(&pull) = self.pulls.get(facility * self.occupants.len() + location) {
            return pull;
        }
        let mut pull = self.model.own_cost(facility, location);
        self.model.visit_flows(facility, |other, flow, is_out| {
            let (from, to) =
                if is_out { (location, self.at[other]) } else { (self.at[other], location) };
            pull = pull.wrapping_add(flow.wrapping_mul(self.model.distance(from, to)));
        });
        pull
    }

    /// What one more move would add to the cost, after those of a chain.
    #[inline]
    pub fn price(&self, chain: &Chain, (facility, to): (usize, usize)) -> i64 {
        let (model, from) = (self.model, self.at[facility]);
        let coupling = |flow: i64, [a, new_a]: [usize; 2], [b, new_b]: [usize; 2]| {
            if flow == 0 {
                return 0;
            }
            let change = |a: usize| model.distance(a, new_b).wrapping_sub(model.distance(a, b));
            flow.wrapping_mul(change(new_a).wrapping_sub(change(a)))
        };
        let alone = self.pull(facility, to).wrapping_sub(self.pull(facility, from));
        chain.iter().fold(alone, |sum, &(other, there)| {
            let (own, others) = ([from, to], [self.at[other], there]);
            sum.wrapping_add(coupling(model.flow(facility, other), own, others))
                .wrapping_add(coupling(model.flow(other, facility), others, own))
        })
    }

    /// The number of moves and the cost after a chain.
    pub fn after(&self, chain: &Chain) -> (usize, i64) {
        let (mut moves, mut cost) = (self.moved.len(), self.cost);
        for (index, &(facility, to)) in chain.iter().enumerate() {
            let home = self.model.start[facility];
            moves = moves + usize::from(to != home) - usize::from(self.at[facility] != home);
            cost = cost.wrapping_add(self.price(&chain[..index], (facility, to)));
        }
        (moves, cost)
    }

    /// Whether a location has room for one more after a chain.
    #[inline]
    pub fn has_room(&self, chain: &Chain, location: usize) -> bool {
        let arrivals = chain.iter().filter(|it| it.1 == location).count();
        let departures = chain.iter().filter(|it| self.at[it.0] == location).count();
        self.occupants[location].len() + arrivals
            < self.model.instance.capacity(location) + departures
    }

    /// The plan after a chain, whose cost is known.
    pub fn plan(&self, chain: &Chain, cost: i64) -> Plan {
        let earlier = self.moved.iter().filter(|&&it| chain.iter().all(|link| link.0 != it));
        let moves = earlier.map(|&it| (it, self.at[it])).chain(chain.iter().copied());
        Plan::new(cost, moves.filter(|&(it, at)| at != self.model.start[it]).collect())
    }

    /// Makes the moves of a chain, whose cost is known.
    pub fn apply(&mut self, chain: &Chain, cost: i64) {
        chain.iter().for_each(|&(facility, to)| self.shift(facility, to));
        self.cost = cost;
    }

    /// Goes to a plan, and returns the work that this was.
    pub fn jump(&mut self, plan: &Plan) -> usize {
        let permutation = plan.permutation(self.model.start);
        let chain = Vec::from_iter(
            permutation.into_iter().enumerate().filter(|&(it, to)| to != self.at[it]),
        );
        self.apply(&chain, plan.cost);
        1 + self.at.len() / 32 + chain.len() * self.work().1
    }

    fn shift(&mut self, facility: usize, to: usize) {
        let (model, from) = (self.model, std::mem::replace(&mut self.at[facility], to));
        self.occupants[from].retain(|&it| it != facility);
        self.occupants[to].push(facility);
        if from == model.start[facility] {
            self.indices[facility] = self.moved.len();
            self.moved.push(facility);
        } else if to == model.start[facility] {
            let (index, last) = (self.indices[facility], self.moved[self.moved.len() - 1]);
            self.moved.swap_remove(index);
            self.indices[last] = index;
        }
        if self.pulls.is_empty() {
            return;
        }
        let locations = 0..self.occupants.len();
        let inward = Vec::from_iter(
            locations
                .clone()
                .map(|it| model.distance(it, to).wrapping_sub(model.distance(it, from))),
        );
        let outward = Vec::from_iter(
            locations.map(|it| model.distance(to, it).wrapping_sub(model.distance(from, it))),
        );
        model.visit_flows(facility, |other, flow, is_out| {
            let changes = if is_out { &outward } else { &inward };
            for (pull, &change) in self.pulls[other * changes.len()..].iter_mut().zip(changes) {
                *pull = pull.wrapping_add(flow.wrapping_mul(change));
            }
        });
    }
}
