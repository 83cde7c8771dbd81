//! Level 0 of the hierarchy: algorithm 3 of the paper.

use qap_core::{Search, SwapTable};

use super::rule::{Moment, Rule};
use super::secondary_memory::SecondaryMemory;
use super::{Hits, portion};

pub(super) struct TabuSearch {
    steps: u32,
    tenure: usize,
    idle_limit: u32,
    /// The step from which the secondary memory is no longer used.
    closing_step: u32,
    rule: Rule,
    memory: SecondaryMemory,
}

impl TabuSearch {
    pub fn new(size: usize, settings: &Hits) -> Self {
        let steps = portion(settings.steps, size, 1);
        let idle_limit = portion(settings.idle_share, steps, 3);
        // Algorithm 3 keeps the last `idle_limit` steps free of the memory. At the paper's own γ that
        // leaves no step to use it in, and there we follow section 2.7.1, which has no such rule.
        let leaves_a_step = idle_limit + 2 < steps.saturating_sub(idle_limit);
        let closing_step = if leaves_a_step { steps - idle_limit } else { steps };
        Self {
            steps: steps as u32,
            tenure: portion(settings.tenure, size, 1),
            idle_limit: idle_limit as u32,
            closing_step: closing_step as u32,
            rule: Rule::new(settings),
            memory: SecondaryMemory::default(),
        }
    }

    /// Replaces `best` with the best solution found from it, and returns that one's cost, or `None`
    /// if the run stops first.
    pub fn run<'a>(
        &mut self,
        search: &mut Search<'a>,
        table: &mut SwapTable<'a>,
        best: &mut [usize],
    ) -> Option<i64> {
        table.reset(search, best).then_some(())?;
        self.rule.forget_visits();
        self.memory.clear();
        self.memory.jump(best, None);
        let neighbours = search.problem().swap_count();
        let (mut record, mut last_event) = (table.cost(), 1);

        for step in 1.. {
            search.next_iteration_spending(neighbours).then_some(())?;
            let moment = Moment { step, record };
            let Some(swap) = self.rule.choose(search.random(), table, moment, None) else { break };
            self.memory.archive(moment, swap);
            table.swap_and_ban(swap.first, swap.second, self.tenure as u64);
            self.rule.visit(table.cost(), step);

            let is_descending = swap.delta < 0;
            let is_idle = step - last_event > self.idle_limit;
            if !is_descending && is_idle && step < self.closing_step {
                self.resume_from_memory(search, table)?;
                last_event = step;
            }
            if table.cost() < record {
                (record, last_event) = (table.cost(), step);
                best.copy_from_slice(table.permutation());
                search.offer(best, record);
            }
            if step >= self.steps && !is_descending {
                break;
            }
        }
        Some(record)
    }

    /// Returns to a recent step and makes its second-best swap, with the tabu list wiped.
    fn resume_from_memory<'a>(
        &mut self,
        search: &mut Search<'a>,
        table: &mut SwapTable<'a>,
    ) -> Option<()> {
        let entry = self.memory.recall(search, table, self.tenure)?;
        search.next_iteration_spending(search.problem().swap_count()).then_some(())?;
        let second = self.rule.choose(search.random(), table, entry.moment, Some(entry.swap));
        let swap = second.unwrap_or(entry.swap);
        // The recalled bans all end with this swap.
        table.swap_and_ban(swap.first, swap.second, self.tenure as u64);
        self.memory.jump(table.permutation(), Some(swap));
        Some(())
    }
}
