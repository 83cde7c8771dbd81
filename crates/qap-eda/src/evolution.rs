//! The generations of PBIL.

use qap_core::{Error, Search, Solution};
use qap_local::VnsImprover;

use crate::model::Model;

const MAX_POPULATION: usize = 100_000;
/// The members that are sampled as one task. A single one is too little work to hand to a thread.
const BATCH: usize = 16;

/// The parameters of [`Pbil`](crate::Pbil), which both algorithms have.
pub(crate) struct Evolution {
    pub learning_rate: f64,
    pub population: Option<usize>,
    pub selection: f64,
    pub generations: Option<u64>,
    pub restart: bool,
}

impl Evolution {
    pub fn validate(&self) -> Result<(), Error> {
        if let Some(size) = self.population.filter(|size| !(1..=MAX_POPULATION).contains(size)) {
            let problem = format!("must be from 1 to {MAX_POPULATION}, not {size}");
            return Err(Error::parameter("population", problem));
        }
        if self.generations == Some(0) {
            return Err(Error::parameter("generations", "must be at least 1, not 0"));
        }
        Ok(())
    }

    pub fn run<'a>(&self, search: &mut Search<'a>, mut vns: Option<VnsImprover<'a>>) {
        let generations = if search.has_budget() && !self.restart {
            u64::MAX
        } else {
            self.generations.unwrap_or(10 * search.problem().size() as u64)
        };
        while self.evolve(search, generations, &mut vns).is_some() && search.has_budget() {}
    }

    /// Figures 3 and 8 of the paper. Returns `None` if the run stops first.
    fn evolve<'a>(
        &self,
        search: &mut Search<'a>,
        generations: u64,
        vns: &mut Option<VnsImprover<'a>>,
    ) -> Option<()> {
        let n = search.problem().size();
        let size = self.population.unwrap_or(4 * n);
        let selected = ((self.selection * size as f64).round() as usize).clamp(1, size);
        let mut model = Model::uniform(n);
        let mut leader = None;
        for _ in 0..generations {
            let start = search.start().filter(|_| search.iterations() == 0);
            search.next_iteration().then_some(())?;
            let mut members = sample(search, &model, size, start, leader.as_ref())?;
            if let Some(vns) = vns {
                members = vns.improve_all(search, &members)?;
            }
            members.sort_by_key(|member| member.cost);
            model.learn(&members[..selected], self.learning_rate);
            leader = members.into_iter().next();
        }
        Some(())
    }
}

/// Draws and prices a generation. A `start` is its first member. Most members of a converged
/// population equal the last generation's `leader`, whose cost is known.
fn sample(
    search: &mut Search<'_>,
    model: &Model,
    size: usize,
    start: Option<&[usize]>,
    leader: Option<&Solution>,
) -> Option<Vec<Solution>> {
    let firsts: Vec<usize> = (0..size).step_by(BATCH).collect();
    let batches = search.map(&firsts, |search, &first| {
        let mut sampler = model.sampler();
        let member = |index: usize| {
            search.spend(1).then_some(())?;
            let start = start.filter(|_| index == 0).map(<[usize]>::to_vec);
            let permutation = start.unwrap_or_else(|| sampler.draw(search.random()));
            let known = leader.filter(|leader| leader.permutation == permutation);
            let cost = known.map_or_else(|| search.problem().cost(&permutation), |it| it.cost);
            search.offer(&permutation, cost);
            Some(Solution::new(permutation, cost))
        };
        (first..size.min(first + BATCH)).map_while(member).collect::<Vec<Solution>>()
    });
    let members: Vec<Solution> = batches.into_iter().flatten().collect();
    (members.len() == size).then_some(members)
}
