//! The facilities, and the locations, that a symmetry of a node can exchange.

use qap_core::Matrix;

use crate::labels::Labelled;
use crate::model::{Model, Node};

/// The most comparisons in the search for one symmetry. Missing one only makes the tree larger.
const EFFORT: usize = 20_000;

/// For each row and for each column, the first that it can be exchanged with. If the model's
/// integers are rounded, the `labels` of the user's flows and distances decide.
pub(crate) fn orbits(
    model: &Model,
    node: &Node,
    labels: Option<&[Labelled; 2]>,
) -> [Vec<usize>; 2] {
    if let Some([flows, distances]) = labels {
        let (facilities, locations): (Vec<usize>, Vec<usize>) = node.placed.iter().copied().unzip();
        return [
            labelled_orbits(flows, &node.facilities, &facilities),
            labelled_orbits(distances, &node.locations, &locations),
        ];
    }
    let (rows, columns) = node.shape();
    let cost =
        |row: usize, column: usize| (node.costs[(row, column)], model.is_banned(node, row, column));
    [
        Side::new(&model.flows, &node.facilities, |a, b| {
            (0..columns).all(|it| cost(a, it) == cost(b, it))
        })
        .orbits(),
        Side::new(&model.distances, &node.locations, |a, b| {
            (0..rows).all(|it| cost(it, a) == cost(it, b))
        })
        .orbits(),
    ]
}

/// The orbits of the `free` items under the symmetries that leave each `placed` one where it is.
fn labelled_orbits(labels: &Labelled, free: &[usize], placed: &[usize]) -> Vec<usize> {
    let Labelled { matrix, classes } = labels;
    let are_alike = |first: usize, second: usize| {
        let (first, second) = (free[first], free[second]);
        classes[first] == classes[second]
            && placed.iter().all(|&other| matrix[(first, other)] == matrix[(second, other)])
    };
    Side::new(matrix, free, are_alike).orbits()
}

/// One of the two matrices, on the items that are left.
struct Side<'a> {
    matrix: &'a Matrix,
    items: &'a [usize],
    /// Only items of one kind can be exchanged.
    kinds: Vec<usize>,
}

impl<'a> Side<'a> {
    fn new(
        matrix: &'a Matrix,
        items: &'a [usize],
        cost_the_same: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let mix = |value: i64| {
            (value ^ 0x5bd1_e995).wrapping_mul(value.wrapping_mul(0x2545_f491_4f6c_dd1d) | 1)
        };
        let profiles = Vec::from_iter(
            items
                .iter()
                .map(|&a| items.iter().map(|&b| mix(matrix[(a, b)])).fold(0, i64::wrapping_add)),
        );
        let kind = |a: usize| {
            (0..a).find(|&b| profiles[a] == profiles[b] && cost_the_same(a, b)).unwrap_or(a)
        };
        Self { matrix, items, kinds: (0..items.len()).map(kind).collect() }
    }

    fn orbits(&self) -> Vec<usize> {
        let mut orbits = Vec::from_iter(0..self.items.len());
        for a in 0..orbits.len() {
            let first = (self.kinds[a]..a).find(|&b| {
                orbits[b] == b
                    && self.kinds[b] == self.kinds[a]
                    && self.extend(&mut vec![(a, b)], &mut { EFFORT })
            });
            orbits[a] = first.unwrap_or(a);
        }
        orbits
    }

    /// Whether some pairs of an item and its image extend to a symmetry.
    fn extend(&self, images: &mut Vec<(usize, usize)>, effort: &mut usize) -> bool {
        let (count, (start, goal)) = (self.items.len(), images[0]);
        if images.len() == count {
            return true;
        }
        // The first image comes next, which at once settles a plain exchange.
        let next = match images.len() {
            1 => goal,
            _ => {
                (0..count).find(|&it| images.iter().all(|pair| pair.0 != it)).expect("one is left")
            }
        };
        let (entry, likeliest) = (
            |a: usize, b: usize| self.matrix[(self.items[a], self.items[b])],
            if next == goal { start } else { next },
        );
        (0..count)
            .map(|it| (likeliest + it) % count)
            .filter(|&it| self.kinds[it] == self.kinds[next])
            .any(|image| {
                *effort = effort.saturating_sub(images.len());
                let agrees = |&(a, b): &(usize, usize)| {
                    b != image
                        && entry(a, next) == entry(b, image)
                        && entry(next, a) == entry(image, b)
                };
                *effort > 0 && images.iter().all(agrees) && {
                    images.push((next, image));
                    self.extend(images, effort) || images.pop().is_none()
                }
            })
    }
}
