//! Halving a graph by joining the ends of heavy edges.

use std::collections::HashMap;

use qap_core::Random;
use qap_core::rand::RngExt;

use super::{Graph, NONE};

/// A graph that keeps more than this share of the vertices is not worth having.
const STALLED: f64 = 0.9;
/// Above this share, vertices that have a neighbour in common are joined too, as the leaves of a star.
const SLOW: f64 = 0.7;
/// Vertices are visited in a random order within blocks of this many, whose links stay in cache.
const BLOCK: usize = 64;

/// A graph whose vertices are pairs of those of a finer one.
pub(crate) struct Coarser {
    pub graph: Graph,
    /// The vertex that each finer one went into.
    pub parents: Vec<u32>,
}

impl Coarser {
    /// Joins only vertices of one `class`, none of the class [`NONE`], and up to `largest` facilities.
    pub fn of(
        fine: &Graph,
        class: impl Fn(usize) -> u32,
        largest: u32,
        random: &mut Random,
    ) -> Option<Self> {
        let may_join = |u: usize, v: usize| {
            fine.sizes[u] + fine.sizes[v] <= largest && class(u) == class(v) && class(u) != NONE
        };
        let mut mates = Vec::from_iter(0..fine.len() as u32);
        let mut count = fine.len() - pair_neighbours(fine, &mut mates, may_join, random);
        if count as f64 > SLOW * fine.len() as f64 {
            count -= pair_leftovers(fine, &mut mates, &class, may_join);
        }
        (count as f64 <= STALLED * fine.len() as f64).then(|| Self::contract(fine, &mates, count))
    }

    fn contract(fine: &Graph, mates: &[u32], count: usize) -> Self {
        let leaders = || (0..fine.len()).filter(|&vertex| vertex <= mates[vertex] as usize);
        let mut parents = vec![0; fine.len()];
        for (leader, parent) in leaders().zip(0..) {
            (parents[leader], parents[mates[leader] as usize]) = (parent, parent);
        }
        let mut graph = Graph::with_room(count, fine.link_count());
        // One past where the latest link to each vertex lies.
        let mut latest = vec![0; count];
        for (leader, parent) in leaders().zip(0..) {
            let (first, mut size) = (graph.links.len(), 0);
            let pair = [leader, mates[leader] as usize];
            for &member in &pair[..1 + usize::from(pair[1] != leader)] {
                size += fine.sizes[member];
                for link in fine.links(member) {
                    let to = parents[link.to as usize];
                    if latest[to as usize] > first {
                        graph.links[latest[to as usize] - 1].weight += link.weight;
                    } else if to != parent {
                        graph.push_link(to, link.weight);
                        latest[to as usize] = graph.links.len();
                    }
                }
            }
            graph.close_vertex(size);
        }
        Self { graph, parents }
    }

    /// What each finer vertex inherits from its parent.
    pub fn inherit<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.parents.iter().map(|&parent| values[parent as usize]).collect()
    }
}

/// Pairs each vertex with the free neighbour that is tied to it most for its size. Returns the pairs.
fn pair_neighbours(
    graph: &Graph,
    mates: &mut [u32],
    may_join: impl Fn(usize, usize) -> bool,
    random: &mut Random,
) -> usize {
    let mut pairs = 0;
    for block in (0..graph.len()).step_by(BLOCK) {
        let [stride, offset] = random.random::<[u8; 2]>().map(usize::from);
        let order = (0..BLOCK).map(|step| block + (step * (stride | 1) + offset) % BLOCK);
        for vertex in order.filter(|&vertex| vertex < graph.len()) {
            if mates[vertex] as usize != vertex {
                continue;
            }
            let mut best = (0.0, vertex);
            for link in graph.links(vertex) {
                let other = link.to as usize;
                let is_free = (mates[other] == link.to) & may_join(vertex, other);
                let rating = link.weight * link.weight.abs() / graph.sizes[other] as f32;
                best = if is_free & (rating > best.0) { (rating, other) } else { best };
            }
            (mates[vertex], mates[best.1]) = (best.1 as u32, vertex as u32);
            pairs += usize::from(best.1 != vertex);
        }
    }
    pairs
}

/// Pairs the single vertices that have the same heaviest neighbour, or none. Returns the pairs.
fn pair_leftovers(
    graph: &Graph,
    mates: &mut [u32],
    class: impl Fn(usize) -> u32,
    may_join: impl Fn(usize, usize) -> bool,
) -> usize {
    let (mut waiting, mut pairs) = (HashMap::new(), 0);
    for vertex in 0..graph.len() {
        if mates[vertex] as usize == vertex {
            let links = graph.links(vertex).iter();
            let heaviest = links.max_by(|a, b| a.weight.abs().total_cmp(&b.weight.abs()));
            let key = (class(vertex), heaviest.map(|link| link.to));
            match waiting.remove(&key).filter(|&other| may_join(vertex, other)) {
                Some(other) => {
                    (mates[vertex], mates[other]) = (other as u32, vertex as u32);
                    pairs += 1;
                }
                None => _ = waiting.insert(key, vertex),
            }
        }
    }
    pairs
}
