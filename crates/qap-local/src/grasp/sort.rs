//! A partial sort that can be interrupted: a large problem has millions of flows to rank.

use qap_core::Search;

/// So many items are sorted in about a millisecond.
const SHORT: usize = 1 << 15;

/// The `count` least items in ascending order, or `None` if the run stops first.
pub(super) fn least<T: Ord>(
    search: &mut Search<'_>,
    mut items: Vec<T>,
    count: usize,
) -> Option<Vec<T>> {
    let mut unsorted = vec![(0, items.len())];
    while let Some((from, to)) = unsorted.pop() {
        if search.should_stop() {
            return None;
        }
        if to - from <= SHORT {
            items[from..to].sort_unstable();
            continue;
        }
        let middle = from.midpoint(to);
        items[from..to].select_nth_unstable(middle - from);
        unsorted.push((from, middle));
        if middle < count {
            unsorted.push((middle, to));
        }
    }
    items.truncate(count);
    Some(items)
}
