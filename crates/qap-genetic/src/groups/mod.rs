//! Moving whole groups, where both matrices are made of blocks.

mod clusters;
mod coarse;
mod window;

use clusters::Partition;
use coarse::Coarse;
use qap_core::rand::RngExt;
use qap_core::rand::seq::SliceRandom;
use qap_core::{Algorithm, Error, Limits, Parameters, Search, Solution, SwapTable};

use crate::Memetic;
use crate::memetic::Structure;

qap_core::parameters! {
    /// Places groups of facilities on groups of locations, and then refines inside them.
    ///
    /// It clusters the rows of both matrices. Again and again it solves the small problem of which group goes
    /// where, rearranges the groups that have moved in pairs, and learns what that choice was worth. Without
    /// clean groups it is `memetic`. An iteration is one swap, or as much work on a smaller problem.
    pub struct Groups("groups", "this project") {
        /// The steps with which groups that have moved are refined, for each pair of their facilities. Many quick
        /// rounds pay better than a few thorough ones.
        effort: f64 = 1.5, in 1e-3..=1e6;
        /// The same when the best choice comes up again.
        repeat_effort: f64 = 6.0, in 1e-3..=1e6;
    }
}

/// The choices from which the first is picked.
const TRIALS: usize = 12;
/// Hopes grow by the first factor when they lead only to the best choice again, and else shrink by the second.
const BOLDER: (f64, f64) = (1.5, 1.1);
/// The share of the choices that are sought from the best one, and not from a random one.
const NEARBY: f64 = 0.8;

impl Algorithm for Groups {
    fn run(&self, search: &mut Search<'_>) {
        let structure = Structure::new(search.problem());
        match clusters::find(search, &structure) {
            Some(partitions) => {
                search.in_parallel(|search| _ = self.place(search, &structure, &partitions))
            }
            None => Memetic::default().run(search),
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()
    }

    fn default_limits(&self, size: usize) -> Limits {
        Memetic::default().default_limits(size)
    }

    fn shares_threads(&self) -> bool {
        true
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}

impl Groups {
    /// The number of clean groups that the problem has, if it has any.
    #[doc(hidden)]
    pub fn count(search: &mut Search<'_>) -> Option<usize> {
        let structure = Structure::new(search.problem());
        clusters::find(search, &structure).map(|it| it[0].len())
    }

    /// One thread's work. It ends only when the run does, with `None`.
    fn place(
        &self,
        search: &mut Search<'_>,
        structure: &Structure<'_>,
        partitions: &[Partition; 2],
    ) -> Option<()> {
        let (problem, groups) = (search.problem(), &partitions[0]);
        let mut coarse = Coarse::new(problem, partitions);
        // The means cannot show that some facilities find no room near their group, so each choice is tried out.
        let mut trials = vec![];
        for _ in 0..TRIALS {
            let choice = coarse.propose(search, None, 1.0)?;
            trials.push((expand(search, partitions, &choice, None)?, choice));
        }
        let (mut best, mut best_choice) = trials.into_iter().min_by_key(|it| it.0.cost)?;
        let (unrefined, mut choice, mut boldness) = (best.cost, best_choice.clone(), 1.0_f64);
        loop {
            // What stays where it is in the best solution keeps its order.
            let stays =
                Vec::from_iter(choice.iter().zip(&best_choice).map(|(new, old)| new == old));
            let Solution { mut permutation, cost, .. } =
                expand(search, partitions, &choice, Some((&best.permutation, &stays)))?;
            // No refinement mends a start that is far worse than the first.
            if cost - unrefined <= unrefined - best.cost {
                self.refine(search, structure, groups, stays, &mut permutation)?;
                coarse.learn(problem, groups, &choice, &permutation);
                let solution = descend(search, &permutation)?;
                if solution.cost < best.cost {
                    (best, best_choice) = (solution, choice);
                }
            }
            let start = Some(&best_choice[..]).filter(|_| search.random().random_bool(NEARBY));
            choice = coarse.propose(search, start, boldness)?;
            boldness = (boldness * if choice == best_choice { BOLDER.0 } else { 1.0 / BOLDER.1 })
                .clamp(0.5, 20.0);
        }
    }

    /// Rearranges each group that has moved, with its partner. If all stay, it does all again.
    fn refine(
        &self,
        search: &mut Search<'_>,
        structure: &Structure<'_>,
        groups: &Partition,
        stays: Vec<bool>,
        permutation: &mut [usize],
    ) -> Option<()> {
        let (mut is_done, effort) = if stays.contains(&false) {
            (stays, self.effort)
        } else {
            (vec![false; groups.len()], self.repeat_effort)
        };
        for group in 0..groups.len() {
            if !is_done[group] {
                let partner = window::partner(structure, groups, group, permutation);
                window::refine(
                    search,
                    permutation,
                    &[&groups[group][..], &groups[partner]].concat(),
                    effort,
                )?;
                search.offer(permutation, search.problem().cost(permutation));
                is_done[partner] = true;
            }
        }
        Some(())
    }
}

/// Puts each group on its region, in the order of an `earlier` solution if it stays, and else at random. Those for
/// whom it has no room share what is left. Returns `None` if the run stops first.
fn expand(
    search: &mut Search<'_>,
    [groups, regions]: &[Partition; 2],
    choice: &[usize],
    earlier: Option<(&[usize], &[bool])>,
) -> Option<Solution> {
    let n = search.problem().size();
    let (mut places, mut is_taken) = (vec![None; n], vec![false; n]);
    if let Some((permutation, stays)) = earlier {
        for &member in groups.iter().zip(stays).filter(|it| *it.1).flat_map(|it| it.0) {
            (places[member], is_taken[permutation[member]]) = (Some(permutation[member]), true);
        }
    }
    for (members, &region) in groups.iter().zip(choice) {
        let mut newcomers =
            Vec::from_iter(members.iter().copied().filter(|&it| places[it].is_none()));
        newcomers.shuffle(search.random());
        for (member, place) in newcomers
            .into_iter()
            .zip(Vec::from_iter(regions[region].iter().copied().filter(|&it| !is_taken[it])))
        {
            (places[member], is_taken[place]) = (Some(place), true);
        }
    }
    let (homeless, mut vacant) = (
        Vec::from_iter((0..n).filter(|&it| places[it].is_none())),
        (0..n).filter(|&it| !is_taken[it]),
    );
    let mut permutation =
        Vec::from_iter(places.into_iter().filter_map(|it| it.or_else(|| vacant.next())));
    if homeless.len() > 1 {
        window::refine(search, &mut permutation, &homeless, 4.0)?;
    }
    let cost = search.problem().cost(&permutation);
    search.offer(&permutation, cost);
    Some(Solution::new(permutation, cost))
}

/// Swaps across the groups, until none gains. Returns `None` if the run stops first.
fn descend(search: &mut Search<'_>, start: &[usize]) -> Option<Solution> {
    let mut table = SwapTable::new(search, start)?;
    while let Some(swap) = table.best_swap().filter(|it| it.delta < 0) {
        search.next_iteration_spending(search.problem().swap_count()).then_some(())?;
        table.swap(swap.first, swap.second);
        search.offer(table.permutation(), table.cost());
    }
    Some(Solution::new(table.permutation(), table.cost()))
}
