//! The open nodes that the threads share.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::Task;

#[derive(Default)]
pub(super) struct Frontier {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The tasks by their bound, and then by their number.
    open: BTreeMap<(i64, u64), Task>,
    count: u64,
    /// The bound of each task that a thread is working on.
    taken: Vec<i64>,
    waiting: usize,
    done: f64,
}

/// The open nodes of one thread, the next one last. They return to the frontier when this is dropped.
pub(super) struct Stack<'a> {
    pub tasks: Vec<Task>,
    frontier: &'a Frontier,
    bound: i64,
}

impl Frontier {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, tasks: impl IntoIterator<Item = Task>) {
        let mut state = self.state();
        for task in tasks {
            state.count += 1;
            let key = (task.bound, state.count);
            state.open.insert(key, task);
        }
        if state.waiting > 0 {
            self.changed.notify_all();
        }
    }

    /// Takes the task with the least bound, and waits for one while another thread may still add any.
    pub fn take(&self) -> Option<Stack<'_>> {
        let mut state = self.state();
        state.waiting += 1;
        let is_empty_for_now = |it: &mut State| it.open.is_empty() && !it.taken.is_empty();
        state = self
            .changed
            .wait_while(state, is_empty_for_now)
            .unwrap_or_else(PoisonError::into_inner);
        state.waiting -= 1;
        let (_, task) = state.open.pop_first()?;
        state.taken.push(task.bound);
        Some(Stack { bound: task.bound, tasks: vec![task], frontier: self })
    }

    /// Counts a share of the tree as done. Returns all that is, and whether a thread has nothing to do.
    pub fn count(&self, share: f64) -> (f64, bool) {
        let mut state = self.state();
        state.done += share;
        (state.done, state.waiting > 0 && state.open.is_empty())
    }

    /// The least bound of an open node, or `i64::MAX` if there is none.
    pub fn bound(&self) -> i64 {
        let state = self.state();
        let first = state.open.keys().next().map(|key| key.0);
        state.taken.iter().copied().chain(first).min().unwrap_or(i64::MAX)
    }
}

impl Drop for Stack<'_> {
    fn drop(&mut self) {
        self.frontier.add(self.tasks.drain(..));
        let mut state = self.frontier.state();
        let own = state.taken.iter().position(|&it| it == self.bound);
        own.map(|it| state.taken.swap_remove(it));
        if state.waiting > 0 {
            self.frontier.changed.notify_all();
        }
    }
}
