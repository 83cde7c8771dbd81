//! Which swaps of a table are left out: those banned for a while, and those that change nothing.

use crate::Problem;
use crate::kernel::{Lane, Position, Triangle};

#[derive(Debug, Clone, Copy)]
pub(super) struct Ban {
    pub first: u16,
    pub second: u16,
    /// Where the swap lies in the triangle.
    pub index: u32,
    /// The count of swaps at which the ban ends.
    pub until: u64,
}

/// The marks in a triangle: a short list of bans, and the swaps between twins.
pub(super) struct Bans {
    pub list: Vec<Ban>,
    /// The swaps made so far.
    clock: u64,
    /// Whether a ban also ends when one of its two facilities moves.
    pub ends_on_move: bool,
}

impl Bans {
    pub fn new(size: usize) -> Self {
        Self { list: Vec::with_capacity(4 * size), clock: 0, ends_on_move: false }
    }

    /// Bans a swap until `duration` more have been made, or longer if it already was.
    #[inline(always)]
    pub fn add<T: Lane>(&mut self, table: &mut Triangle<T>, i: usize, j: usize, duration: u64) {
        let (index, until) = (table.index(i, j), self.clock.saturating_add(duration));
        if table.entries[index] >= T::ZERO
            && let Some(ban) = self.list.iter_mut().find(|ban| ban.index as usize == index)
        {
            ban.until = ban.until.max(until);
            return;
        }
        let (first, second) = (i.min(j) as u16, i.max(j) as u16);
        self.list.push(Ban { first, second, index: index as u32, until });
        table.mark(index, true);
    }

    /// Accounts for a swap of `v` and `w` that `position` already shows.
    #[inline(always)]
    pub fn advance<T: Lane>(
        &mut self,
        table: &mut Triangle<T>,
        problem: &Problem,
        position: &Position,
        (v, w): (usize, usize),
    ) {
        self.clock += 1;
        if self.ends_on_move {
            for ban in &mut self.list {
                let has = |facility: usize| {
                    (ban.first == facility as u16) | (ban.second == facility as u16)
                };
                ban.until = if has(v) | has(w) { 0 } else { ban.until };
            }
        }
        let has_twins = problem.facility_twins.exist() || problem.location_twins.exist();
        let mut next = 0;
        while let Some(skipped) = self.list[next..].iter().position(|ban| ban.until <= self.clock) {
            next += skipped;
            let Ban { first, second, index, .. } = self.list.swap_remove(next);
            let is_idle =
                has_twins && problem.is_idle_swap(&position.locations, first.into(), second.into());
            table.mark(index as usize, is_idle);
        }
        if problem.location_twins.exist() {
            self.follow_location_twins(table, problem, position, (v, w));
        }
    }

    /// The two facilities have exchanged the classes of location that they stand in.
    fn follow_location_twins<T: Lane>(
        &self,
        table: &mut Triangle<T>,
        problem: &Problem,
        position: &Position,
        (v, w): (usize, usize),
    ) {
        for (arrived, left) in [(v, w), (w, v)] {
            for &location in problem.location_twins.members(position.locations[arrived]) {
                let other = position.occupants[location];
                if other != v && other != w {
                    table.mark(table.index(arrived, other), true);
                    let is_idle = problem.is_idle_swap(&position.locations, left, other);
                    table.mark(table.index(left, other), is_idle);
                }
            }
        }
        self.list.iter().for_each(|ban| table.mark(ban.index as usize, true));
    }

    /// Ends all bans.
    pub fn clear<T: Lane>(&mut self, table: &mut Triangle<T>, problem: &Problem, at: &Position) {
        for ban in self.list.drain(..) {
            let is_idle = problem.is_idle_swap(&at.locations, ban.first.into(), ban.second.into());
            table.mark(ban.index as usize, is_idle);
        }
    }

    /// Marks the swaps between twins in a triangle whose entries are all free.
    pub fn mark_twins<T: Lane>(table: &mut Triangle<T>, problem: &Problem, position: &Position) {
        for (facility, &location) in position.locations.iter().enumerate() {
            let alike = problem.facility_twins.members(facility).iter().copied();
            let beside = problem.location_twins.members(location).iter();
            for other in alike.chain(beside.map(|&twin| position.occupants[twin])) {
                if other < facility {
                    table.mark(table.index(facility, other), true);
                }
            }
        }
    }
}
