//! Generated task graphs, and the machines that they run on.

use std::fmt::Write;

use anyhow::Result;
use qap::{Locations, Metric};
use qap_core::Random;
use qap_core::rand::seq::SliceRandom;
use qap_core::rand::{RngExt, SeedableRng};

/// The costs between nodes, sockets and cores.
pub const LEVEL_COSTS: [u32; 3] = [100, 10, 1];

#[derive(Clone, Copy)]
pub enum Machine {
    /// So many nodes, each with 4 sockets of 16 cores.
    Cluster(usize),
    Grid(&'static [usize]),
    Torus(&'static [usize]),
}

impl Machine {
    pub fn locations(self) -> Result<Locations> {
        Ok(match self {
            Self::Cluster(nodes) => Locations::tree(&[nodes, 4, 16], &LEVEL_COSTS.map(f64::from))?,
            Self::Grid(sizes) => Locations::mesh(sizes, Metric::Manhattan)?,
            Self::Torus(sizes) => Locations::torus(sizes, Metric::Manhattan)?,
        })
    }

    /// Scotch has the first size fastest, and adds up the links of all levels that a message climbs.
    pub fn to_scotch(self) -> String {
        let [node, socket, core] = LEVEL_COSTS;
        let lattice = |kind: &str, sizes: &[usize]| {
            sizes
                .iter()
                .rev()
                .fold(format!("{kind}{}D", sizes.len()), |text, size| format!("{text} {size}"))
        };
        match self {
            Self::Cluster(nodes) => {
                format!("tleaf 3 {nodes} {} 4 {} 16 {core}", node - socket, socket - core)
            }
            Self::Grid(sizes) => lattice("mesh", sizes),
            Self::Torus(sizes) => lattice("torus", sizes),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Tasks {
    /// Each cell of a box talks to the six beside it.
    Stencil([usize; 3]),
    /// A sheet of so many rows and columns, each of whose squares is cut by a random diagonal.
    Triangles(usize, usize),
    /// So many tasks, with three random partners each.
    Random(usize),
}

impl Tasks {
    /// The graph in Scotch's format, shuffled, with weights from 1 to 9.
    pub fn generate(self, seed: u64) -> String {
        // A search with this seed must not draw the same numbers.
        let mut random = Random::seed_from_u64(!seed);
        let (count, edges) = self.edges(&mut random);
        let mut numbers = Vec::from_iter(0..count);
        numbers.shuffle(&mut random);
        let mut rows = vec![vec![]; count];
        for (from, to) in edges.iter().map(|&(from, to)| (numbers[from], numbers[to])) {
            let weight: u8 = random.random_range(1..=9);
            rows[from].push((weight, to));
            rows[to].push((weight, from));
        }
        let mut text = format!("0\n{count} {}\n0 010\n", 2 * edges.len());
        for row in rows {
            _ = write!(text, "{}", row.len());
            row.iter().for_each(|(weight, to)| _ = write!(text, " {weight} {to}"));
            text.push('\n');
        }
        text
    }

    fn edges(self, random: &mut Random) -> (usize, Vec<(usize, usize)>) {
        match self {
            Self::Stencil([floors, rows, columns]) => {
                let count = floors * rows * columns;
                let along = |(stride, size): (usize, usize)| {
                    (0..count)
                        .filter(move |cell| cell / stride % size + 1 < size)
                        .map(move |cell| (cell, cell + stride))
                };
                (
                    count,
                    [(1, columns), (columns, rows), (rows * columns, floors)]
                        .into_iter()
                        .flat_map(along)
                        .collect(),
                )
            }
            Self::Triangles(rows, columns) => {
                let (count, mut edges) = Self::Stencil([1, rows, columns]).edges(random);
                for cell in (0..count - columns).filter(|cell| cell % columns + 1 < columns) {
                    let lean = usize::from(random.random::<bool>());
                    edges.push((cell + lean, cell + columns + 1 - lean));
                }
                (count, edges)
            }
            Self::Random(count) => {
                let pair =
                    |index: usize| (index / 3, (index / 3 + random.random_range(1..count)) % count);
                let mut edges =
                    Vec::from_iter((0..3 * count).map(pair).map(|(a, b)| (a.min(b), a.max(b))));
                edges.sort_unstable();
                edges.dedup();
                (count, edges)
            }
        }
    }
}

#[test]
fn a_generated_graph_reads_back_with_its_edges() {
    for (tasks, nodes, edges) in
        [(Tasks::Stencil([2, 3, 4]), 24, 12 + 16 + 18), (Tasks::Triangles(3, 4), 12, 17 + 6)]
    {
        let graph = qap::Graph::read(&qap::Source::bytes("tasks.grf", tasks.generate(1))).unwrap();
        assert_eq!(graph.nodes().len(), nodes);
        assert_eq!(
            qap::Matching::builder(graph.clone(), graph).build().unwrap().edges(),
            [edges; 2]
        );
    }
    assert_eq!(Machine::Cluster(8).to_scotch(), "tleaf 3 8 90 4 9 16 1");
    assert_eq!(Machine::Torus(&[2, 3, 4]).to_scotch(), "torus3D 4 3 2");
}
