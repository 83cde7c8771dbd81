//! The specialised metrics against the rules that they stand for.

use qap_core::Rule;
use qap_core::internal::{Geometry, rule_geometry};
use qap_core::rand::RngExt;

use super::Metric;
use super::points::PointMetric;
use super::tree::TreeMetric;
use crate::test_support::seeded;

fn assert_deltas_match_the_rule(metric: impl Metric, rule: &Rule) {
    let position = |location: usize| metric.centroid(&[location as u32]);
    let mut random = seeded(0);
    for _ in 0..200 {
        let [from, to, first, second] = [(); 4].map(|()| random.random_range(0..rule.size()));
        assert_eq!(metric.distance(position(from), position(to)), rule.get(from, to) as f32);

        let cost_at = |location| 3 * rule.get(location, first) - 2 * rule.get(location, second);
        let neighbours = [(position(first), 3.0), (position(second), -2.0)];
        let delta = metric.move_delta(neighbours.into_iter(), position(from), position(to));
        assert_eq!(delta, (cost_at(to) - cost_at(from)) as f32);
    }
}

#[test]
fn points_give_the_distances_and_deltas_of_a_grid_and_a_torus() {
    for rule in [Rule::grid(&[3, 4, 5]), Rule::torus(&[3, 4, 5])].map(Result::unwrap) {
        let (Geometry::Points { points, periods, .. }, scale) = rule_geometry(&rule) else {
            panic!("a lattice consists of points");
        };
        assert_deltas_match_the_rule(PointMetric::new(points, *periods, scale, 7, false), &rule);
    }
}

#[test]
fn points_give_euclidean_distances_and_deltas() {
    // The sides of this triangle are 5, 12 and 13 long.
    let corners = [[1.0, 1.0, 1.0], [4.0, 5.0, 1.0], [4.0, 5.0, 13.0]];
    let metric = PointMetric::new(&corners, [f64::INFINITY; 3], 1.0, 0, true);
    let [a, b, c] = [0, 1, 2].map(|corner| metric.centroid(&[corner]));
    let sides = [metric.distance(a, b), metric.distance(b, c), metric.distance(c, a)];
    assert_eq!(sides, [5.0, 12.0, 13.0]);

    let neighbours = [(c, 3.0), (a, 2.0)];
    assert_eq!(metric.move_delta(neighbours.into_iter(), a, b), 3.0 * (12.0 - 13.0) + 2.0 * 5.0);
}

#[test]
fn packed_paths_give_the_distances_and_deltas_of_a_tree() {
    let sizes = [3, 1, 5, 2];
    let rule = Rule::tree(&sizes, &[100, 50, 10, 1]).unwrap();
    assert_deltas_match_the_rule(TreeMetric::new(&sizes, &[100.0, 50.0, 10.0, 1.0], 1.0), &rule);
}
