//! The genetic algorithm, in its primary and secondary roles: algorithm 1 and section 2.3.

use qap_core::{Search, Solution};
use qap_local::GraspConstruction;
use qap_tabu::HitsImprover;

use super::population::Population;
use super::{Crossover, Ihgha};
use crate::crossover::{Cohesive, universal};

#[derive(Clone, Copy)]
enum Role {
    Primary,
    Secondary,
}

/// One run. Its methods return `None` once the search has stopped.
pub(super) struct Evolution<'s, 'a> {
    settings: &'s Ihgha,
    grasp: GraspConstruction,
    cohesive: Cohesive<'a>,
    /// One for each role.
    improvers: [HitsImprover<'a>; 2],
    /// The user's start, until it has taken the place of a GRASP solution.
    start: Option<Vec<usize>>,
}

impl<'s, 'a> Evolution<'s, 'a> {
    pub fn new(search: &mut Search<'a>, settings: &'s Ihgha) -> Option<Self> {
        let problem = search.problem();
        Some(Self {
            settings,
            grasp: GraspConstruction::new(search, settings.alpha, settings.beta)?,
            cohesive: Cohesive::new(problem),
            improvers: [&settings.rounds, &settings.secondary_rounds]
                .map(|rounds| HitsImprover::new(problem, &settings.hits(rounds))),
            start: search.start().map(<[usize]>::to_vec),
        })
    }

    pub fn run(&mut self, search: &mut Search<'a>) {
        let generations = if search.has_budget() { u64::MAX } else { self.settings.generations };
        self.evolve(search, Role::Primary, generations);
    }

    /// Returns the best member of all generations.
    fn evolve(
        &mut self,
        search: &mut Search<'a>,
        role: Role,
        generations: u64,
    ) -> Option<Solution> {
        let mut population = self.populate(search, role)?;
        let mut best = population.best().clone();
        let mut idle_generations = 0;
        for _ in 0..generations {
            let random = search.random();
            let parents = population.select_parents(random, self.settings.selection_pressure);
            let child = match self.settings.crossover {
                Crossover::Cohesive => self.cohesive.cross(parents, random),
                Crossover::Universal => universal(parents, random),
            };
            let child = self.improve(search, role, child)?;

            idle_generations = if population.replace(child) { 0 } else { idle_generations + 1 };
            if idle_generations > self.settings.idle_generations {
                (population, idle_generations) = (self.populate(search, role)?, 0);
            }
            if population.best().cost < best.cost {
                best = population.best().clone();
            }
        }
        Some(best)
    }

    fn populate(&mut self, search: &mut Search<'a>, role: Role) -> Option<Population> {
        let settings = self.settings;
        let (size, factor) = match role {
            Role::Primary => (settings.population, settings.initial_factor),
            Role::Secondary => (settings.secondary_population, 1),
        };
        let mut population = Population::new(search.problem().size(), settings.distance_threshold);
        for _ in 0..size * factor {
            let founder = self.founder(search, role)?;
            if population.welcomes(&founder) {
                population.insert(founder);
            } else {
                population.insert(random_member(search)?);
            }
        }
        population.cull(size);
        Some(population)
    }

    fn founder(&mut self, search: &mut Search<'a>, role: Role) -> Option<Solution> {
        match role {
            Role::Primary if self.settings.secondary_population > 1 => {
                self.evolve(search, Role::Secondary, self.settings.secondary_generations)
            }
            _ => {
                let built = self.start.take().or_else(|| self.grasp.construct(search))?;
                self.improve(search, Role::Secondary, built)
            }
        }
    }

    fn improve(
        &mut self,
        search: &mut Search<'a>,
        role: Role,
        mut permutation: Vec<usize>,
    ) -> Option<Solution> {
        let cost = self.improvers[role as usize].improve(search, &mut permutation)?;
        Some(Solution::new(permutation, cost))
    }
}

fn random_member(search: &mut Search<'_>) -> Option<Solution> {
    search.spend(1).then_some(())?;
    let permutation = search.random_permutation();
    let cost = search.problem().cost(&permutation);
    search.offer(&permutation, cost);
    Some(Solution::new(permutation, cost))
}
