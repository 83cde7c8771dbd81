//! One pass down the machine, from one region that holds everything to single locations.

use qap_core::Search;

use crate::Multilevel;
use crate::anneal::Placed;
use crate::divide::Divider;
use crate::machine::Machine;
use crate::pace::{Pace, now};
use crate::shared::Cells;
use crate::space::Space;
use crate::tasks::Tasks;

/// With so many regions, the cost tells a good broad layout from a bad one.
const BROAD: usize = 48;
/// A region of so many facilities has long borders.
const LARGE: usize = 256;
/// The share of a cycle that repeating the cuts of such a level may take, and the most repeats.
const REPEATS: (f64, usize) = (0.02, 12);
/// The share of its usual time for which a tier is annealed in an opening.
const OPENING_EFFORT: f64 = 0.3;
const NESTED_OPENING_EFFORT: f64 = 0.03;
/// On a tree or with capacities, the time for swaps beside that for the tiers. Elsewhere they get as much.
const NESTED_SWAPS: f64 = 0.05;
/// Annealing for less time than dividing so many levels takes only stirs things up.
const SHORTEST: f64 = 1.0;

pub(crate) struct Cycle<'a, S: Space> {
    settings: &'a Multilevel,
    tasks: &'a Tasks<'a>,
    machine: &'a Machine<S>,
    pace: &'a mut Pace,
    /// The claim of each level on the time for annealing, and then that of the swaps.
    claims: Vec<f64>,
}

impl<'a, S: Space> Cycle<'a, S> {
    pub fn new(
        settings: &'a Multilevel,
        tasks: &'a Tasks<'a>,
        machine: &'a Machine<S>,
        pace: &'a mut Pace,
    ) -> Self {
        Self { settings, tasks, machine, pace, claims: claims(machine, tasks.graph.len()) }
    }

    /// Returns the region of each vertex on the last level, even if the run stops.
    pub fn run(mut self, search: &mut Search<'_>) -> Cells {
        self.pace.begin_cycle(search);
        let (levels, is_nested) = (&self.machine.levels, self.machine.is_nested());
        let last = levels.len() - 1;
        let is_broad =
            |&it: &usize| levels[it].ends_tier && (is_nested || levels[it].regions.len() >= BROAD);
        let broad = (1..last).find(is_broad).unwrap_or(last);

        let homes = self.best_opening(search, broad);
        self.refine(search, &homes, broad, 1.0);
        for level in broad + 1..=last {
            self.divide(search, &homes, level);
            self.refine(search, &homes, level, 1.0);
        }
        if !search.should_stop() {
            let time = self.pace.spare(search, 0);
            self.placed(&homes, last).swap(search, time);
        }
        homes
    }

    /// The best of some quick descents to a level. In the last cycle the best solution so far competes.
    fn best_opening(&mut self, search: &mut Search<'_>, broad: usize) -> Cells {
        // Between many equal branches, luck evens out.
        let is_nested = self.machine.is_nested();
        let is_single = is_nested && self.machine.levels[broad].regions.len() >= BROAD;
        let effort = if is_nested { NESTED_OPENING_EFFORT } else { OPENING_EFFORT };
        let mut best: Option<(f64, Cells)> = None;
        let mut keep = |cycle: &Self, homes: Cells| {
            let cost = cycle.placed(&homes, broad).cost();
            if best.as_ref().is_none_or(|best| cost < best.0) {
                best = Some((cost, homes));
            }
        };
        for count in 1_u32.. {
            let homes = Cells::from_iter((0..self.tasks.graph.len()).map(|_| 0));
            for level in 1..=broad {
                self.divide(search, &homes, level);
                self.refine(search, &homes, level, if is_single { 0.0 } else { effort });
            }
            keep(self, homes);
            let with_another = self.pace.taken(search) * f64::from(count + 1) / f64::from(count);
            if is_single
                || with_another >= self.settings.openings * self.pace.length()
                || search.should_stop()
            {
                break;
            }
        }
        if let Some(permutation) = search.best_assignment().filter(|_| self.pace.is_last) {
            keep(self, self.machine.regions_of(broad, self.tasks.locations(permutation)));
        }
        best.expect("there is an opening").1
    }

    fn divide(&mut self, search: &mut Search<'_>, homes: &Cells, level: usize) {
        let Self { tasks, machine, .. } = *self;
        let (began, is_late) =
            (now(search), self.pace.is_late(search, machine.levels.len() - 1 - level));
        let (tries, repeats) = (self.settings.tries, if is_late { 0 } else { self.repeats(level) });
        Divider { tasks, machine, homes, tries, repeats }
            .divide(search, &machine.levels[level - 1]);
        if !is_late {
            self.pace.record_division((now(search) - began) / repeats as f64);
        }
    }

    /// Annealing cannot move a long border far, so between large branches a better cut is worth more.
    fn repeats(&self, level: usize) -> usize {
        let levels = &self.machine.levels;
        let is_long = self.machine.is_nested()
            && self.tasks.graph.len() >= LARGE * levels[level].regions.len();
        let affordable = REPEATS.0 * self.pace.length() / self.pace.division();
        if is_long { (affordable as usize).clamp(1, REPEATS.1) } else { 1 }
    }

    /// Anneals a level for `effort` times its share of the spare time.
    fn refine(&self, search: &mut Search<'_>, homes: &Cells, level: usize, effort: f64) {
        let share = effort * self.claims[level] / self.claims[level..].iter().sum::<f64>();
        let divisions = (level + 1..self.machine.levels.len()).map(|it| self.repeats(it)).sum();
        let time = share * self.pace.spare(search, divisions);
        if time > SHORTEST * self.pace.division() && !search.should_stop() {
            self.placed(homes, level).refine(search, time);
        }
    }

    fn placed<'b>(&'b self, homes: &'b Cells, level: usize) -> Placed<'b, S> {
        let Self { settings, tasks, machine, .. } = *self;
        Placed {
            settings,
            tasks,
            machine,
            level: &machine.levels[level],
            graph: &tasks.graph,
            origins: None,
            homes,
        }
    }
}

/// A tier claims time by about its part of the cost, and by how many facilities lie on its borders.
fn claims<S: Space>(machine: &Machine<S>, facilities: usize) -> Vec<f64> {
    let (levels, is_nested) = (&machine.levels, machine.is_nested());
    let claim = |index: usize| {
        let (level, below) = (&levels[index], levels.get(index + 1).map_or(0.0, |it| it.gap));
        let load = facilities as f64 / level.regions.len() as f64;
        let is_shared = machine.regions[level.regions.clone()].iter().any(|it| it.capacity > 1);
        let stake =
            if is_nested { libm::pow(f64::from(level.gap - below).max(0.0), 0.7) } else { 1.0 };
        if level.ends_tier && is_shared && load > 0.5 { stake / libm::cbrt(load) } else { 0.0 }
    };
    let mut claims = Vec::from_iter((0..levels.len()).map(claim));
    let tiers: f64 = claims.iter().sum();
    claims.push(
        (tiers * if is_nested || claims[levels.len() - 1] > 0.0 { NESTED_SWAPS } else { 1.0 })
            .max(f64::MIN_POSITIVE),
    );
    claims
}
