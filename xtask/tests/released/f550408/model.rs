//! The model of `qap-core`, and its QAPLIB files.

use qap_core::qaplib::{self, Number};
use qap_core::{
    Error, Instance, InstanceBuilder, MAX_COST, MAX_SIZE, MAX_SPARSE_SIZE, Matrix, Rule, Solution,
    SparseMatrix, Square, inverse,
};

#[test]
fn a_matrix_is_the_same_however_it_is_made() -> Result<(), Error> {
    let matrix = Matrix::new(2, 3, vec![0, 1, 2, 3, 4, 5])?;
    assert_eq!(matrix, Matrix::from_rows(&[[0, 1, 2], [3, 4, 5]])?);
    assert_eq!(matrix, Matrix::from_fn(2, 3, |row, column| (3 * row + column) as i64));
    assert_eq!((matrix.rows(), matrix.columns(), matrix[(1, 0)]), (2, 3, 3));
    assert_eq!(matrix.row(1), [3, 4, 5]);

    let mut square = Matrix::zeros(2, 2);
    assert!(square.is_symmetric());
    square[(0, 1)] = 7;
    assert!(!square.is_symmetric());
    assert_eq!(square.values(), [0, 7, 0, 0]);
    assert!(matches!(Matrix::new(2, 2, vec![1]), Err(Error::Shape(_))));
    Ok(())
}

#[test]
fn sparse_matrices_and_rules_stand_for_tables() -> Result<(), Error> {
    let sparse = SparseMatrix::new(3, [(2, 0, 1), (0, 1, 2), (0, 1, 3)])?;
    assert_eq!((sparse.size(), sparse.get(0, 1), sparse.get(1, 0)), (3, 5, 0));
    assert!(sparse.row(0).eq([(1, 5)]));
    assert!(sparse.entries().eq([(0, 1, 5), (2, 0, 1)]));

    assert_eq!((Rule::grid(&[2, 4])?.size(), Rule::grid(&[2, 4])?.get(0, 7)), (8, 4));
    assert_eq!(Rule::torus(&[2, 4])?.get(0, 7), 2);
    let tree = Rule::tree(&[2, 3], &[10, 1])?;
    assert_eq!([tree.get(0, 0), tree.get(0, 2), tree.get(0, 3)], [0, 1, 10]);

    let line = Square::Rule(Rule::grid(&[3])?);
    assert_eq!((line.size(), line.get(0, 2)), (3, 2));
    assert_eq!(line, Square::Dense(Matrix::from_fn(3, 3, |a, b| a.abs_diff(b) as i64)));

    let instance = InstanceBuilder::new(sparse, line).build()?;
    assert!(matches!(instance.squares(), (Square::Sparse(_), Square::Rule(_))));
    assert_eq!((instance.flows()[(0, 1)], instance.distances()[(2, 0)]), (5, 2));
    assert_eq!(instance.cost(&[0, 1, 2])?, 5 + 2);
    Ok(())
}

#[test]
fn an_instance_has_placement_costs_pins_and_capacities() -> Result<(), Error> {
    let flows = Matrix::from_rows(&[[0, 2], [1, 0]])?;
    let line = Matrix::from_fn(3, 3, |a, b| a.abs_diff(b) as i64);
    let plain = Instance::new(flows.clone(), flows.clone())?;
    assert!(plain.is_plain() && !plain.is_maximizing() && plain.linear().is_none());

    let builder = Instance::builder(flows, line);
    let costs = Matrix::from_rows(&[[10, 20, 30], [40, 50, 60]])?;
    let full =
        builder.clone().linear(costs.clone()).pin(0, 2).forbid(1, 1).maximize(true).build()?;
    assert!(!full.is_plain() && full.is_maximizing());
    assert_eq!((full.facilities(), full.locations(), full.linear()), (2, 3, Some(&costs)));
    assert!(full.allows(0, 2) && full.allows(1, 0) && !full.allows(0, 0) && !full.allows(1, 1));
    assert_eq!(full.cost(&[2, 0])?, 3 * 2 + 30 + 40);
    assert!(matches!(full.cost(&[2, 2]), Err(Error::Permutation(_))));

    let reward = SparseMatrix::new(3, [(1, 2, -4)])?;
    let shared = builder.clone().capacities(vec![1, 0, 2]).sparse_linear(reward).build()?;
    assert_eq!((shared.capacity(2), shared.cost(&[2, 2])?), (2, -4));

    assert!(matches!(builder.clone().pin(0, 9).build(), Err(Error::Constraint(_))));
    let crowded = builder.forbid(0, 0).forbid(0, 1).forbid(1, 0).forbid(1, 1).build();
    let Err(Error::Infeasible { facilities, locations, .. }) = crowded else {
        panic!("{crowded:?}")
    };
    assert_eq!((facilities, locations), (vec![0, 1], vec![2]));
    Ok(())
}

#[test]
fn the_limits_of_size_and_cost_are_no_lower() {
    const { assert!(MAX_SIZE >= 10_000 && MAX_SPARSE_SIZE >= 10_000_000 && MAX_COST >= 1 << 60) };
    let huge = Matrix::from_fn(2, 2, |_, _| MAX_COST / 2);
    let refusal = Instance::new(huge.clone(), huge);
    assert!(matches!(refusal, Err(Error::Overflow { bound, .. }) if bound > MAX_COST as u128));
}

#[test]
fn solutions_are_compared_and_inverted() {
    let solution = Solution::new([1, 2, 0], 7);
    assert_eq!((inverse(&solution.permutation), solution.cost), (vec![2, 0, 1], 7));
    assert_eq!(solution.distance_to(&Solution::new([2, 1, 0], 0)), 2);
}

#[test]
fn qaplib_files_are_read_and_written() -> Result<(), Error> {
    let instance = qaplib::parse_instance(b"2\n0 3\n1 0\n\n0 5\n2 0\n")?;
    assert_eq!(instance.cost(&[0, 1])?, 17);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("two.dat");
    assert!(matches!(qaplib::read_instance(&file), Err(Error::File { path, .. }) if path == file));
    std::fs::write(&file, qaplib::format_instance(&instance)?).unwrap();
    assert_eq!(qaplib::read_instance(&file)?, instance);
    assert!(matches!(qaplib::parse_instance(b"2\n0 3"), Err(Error::Format(_))));

    let text = qaplib::format_solution(&[1, 0], 11);
    assert_eq!(text, "2 11\n2 1\n");
    let solution = qaplib::parse_solution(text.as_bytes(), &instance)?;
    assert_eq!(solution.permutation, [1, 0]);
    assert_eq!(solution.stated_cost, Some(Number::Integer(11)));

    let text = b"2\n0 1.5\n1 0\n\n0 5\n2 0\n";
    let refusal = qaplib::parse_instance(text);
    assert!(matches!(refusal, Err(Error::Decimal { line: 2, value, .. }) if value == "1.5"));
    let decimals = qaplib::parse_decimals(text)?;
    assert_eq!((decimals.size, decimals.flows[1], decimals.distances[1]), (2, 1.5, 5.0));
    assert_eq!((Number::from(1.5), Number::from(3).to_f64()), (Number::Decimal(1.5), 3.0));
    assert_eq!(Number::Decimal(1.5).to_string(), "1.5");
    Ok(())
}
