//! The flows as an undirected graph.

mod coarsen;

pub(crate) use coarsen::Coarser;

/// Marks a vertex or a region that is not there.
pub(crate) const NONE: u32 = u32::MAX;

/// One end's view of an edge.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Link {
    pub to: u32,
    /// What the edge costs for each unit of distance.
    pub weight: f32,
}

/// Vertices that each stand for one or more facilities.
#[derive(Debug, Clone)]
pub(crate) struct Graph {
    /// Where each vertex's links begin, and where the last one's end.
    starts: Vec<usize>,
    links: Vec<Link>,
    /// The facilities in each vertex.
    pub sizes: Vec<u32>,
}

impl Graph {
    pub fn with_room(vertices: usize, links: usize) -> Self {
        let mut starts = Vec::with_capacity(vertices + 1);
        starts.push(0);
        Self { starts, links: Vec::with_capacity(links), sizes: Vec::with_capacity(vertices) }
    }

    /// Adds a link to the vertex that the next [`close_vertex`](Self::close_vertex) completes.
    #[inline]
    pub fn push_link(&mut self, to: u32, weight: f32) {
        self.links.push(Link { to, weight });
    }

    #[inline]
    pub fn close_vertex(&mut self, size: u32) {
        self.starts.push(self.links.len());
        self.sizes.push(size);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    /// The same graph with its vertices in another order.
    pub fn in_order(&self, order: &[u32]) -> Self {
        let mut numbers = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex as usize] = number);
        let mut graph = Self::with_room(order.len(), self.link_count());
        for vertex in order.iter().map(|&it| it as usize) {
            graph.links.extend(
                self.links(vertex).iter().map(|&it| Link { to: numbers[it.to as usize], ..it }),
            );
            graph.close_vertex(self.sizes[vertex]);
        }
        graph
    }

    /// Whether a vertex has several times the mean number of links.
    #[inline]
    pub fn is_hub(&self, vertex: usize) -> bool {
        self.links(vertex).len() as u64 * self.len() as u64 > 4 * self.links.len() as u64
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    #[inline]
    pub fn links(&self, vertex: usize) -> &[Link] {
        &self.links[self.starts[vertex]..self.starts[vertex + 1]]
    }
}
