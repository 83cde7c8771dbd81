//! The answers that the release saved, read through the library.

use std::fs;

use qap::serde_json::{self, Value};
use qap::{Answer, Flows, Layout, Locations, Move, Number, Problem, Source, StopReason, qaplib};

use super::library::clinic;
use super::{assert_close, stored};

fn bytes(name: &str) -> Vec<u8> {
    fs::read(stored("answers").join(name)).unwrap()
}

fn answer(name: &str) -> Answer {
    serde_json::from_slice(&bytes(name)).unwrap()
}

fn names(step: &Move) -> [&str; 3] {
    [&step.facility, &step.from, &step.to]
}

/// Later releases may add fields, at any depth, but must keep these.
fn assert_keeps(new: &Value, old: &Value, place: &str) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            for (key, old) in old {
                let place = format!("{place}.{key}");
                assert_keeps(
                    new.get(key).unwrap_or_else(|| panic!("{place} is lost")),
                    old,
                    &place,
                );
            }
        }
        (Value::Array(new), Value::Array(old)) => {
            assert_eq!(new.len(), old.len(), "{place}");
            new.iter().zip(old).for_each(|(new, old)| assert_keeps(new, old, place));
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

#[test]
fn every_json_answer_opens_whole() {
    let kinds = "numbered tabu proof decimal named moves alternatives matching";
    for name in kinds.split(' ').map(|kind| format!("{kind}.json")) {
        let old: Value = serde_json::from_slice(&bytes(&name)).unwrap();
        assert_keeps(&serde_json::to_value(answer(&name)).unwrap(), &old, &name);
    }
}

#[test]
fn numbered_answers_have_their_values() {
    let proof = answer("proof.json");
    assert_eq!(proof.permutation, [8, 0, 7, 5, 9, 4, 3, 2, 6, 1]);
    assert_eq!((proof.cost, proof.optimal), (Number::Integer(135_028), true));
    assert_eq!((proof.lower_bound, &*proof.kernel), (Some(proof.cost), "avx2/i16-i32"));
    let [stage] = &proof.stages[..] else { panic!("the proof is the only stage") };
    assert_eq!((&*stage.algorithm, &*stage.reason), ("branch-bound", "a proof was asked for"));
    assert_eq!((stage.cost, stage.iterations, stage.seconds), (Some(proof.cost), 30, 0.018692962));

    let tabu = answer("tabu.json");
    assert_eq!((tabu.stop_reason, tabu.optimal), (StopReason::MaxIterations, false));
    assert_eq!(answer("decimal.json").cost, Number::Decimal(28.3));
}

#[test]
fn named_answers_have_their_values() {
    let named = answer("named.json").named.unwrap();
    assert_eq!(named.assignment[1], ("Lab".to_owned(), "North".to_owned()));
    assert_eq!((named.maximize, named.placement_cost), (false, None));
    assert_eq!((named.notes.len(), named.warnings.len()), (2, 0));
    assert_close(named.saving_percent.unwrap(), 100.0 * 209.625 / 280.75);
    assert_eq!(names(&named.moves.unwrap()[3]), ["Ward", "West", "South"]);
    let pair = &named.costliest_pairs[0];
    assert_eq!([&pair.from, &pair.to], ["Desk", "Lab"]);
    assert_eq!([pair.flow, pair.distance, pair.cost].map(Number::to_f64), [12.5, 2.0, 25.0]);

    let moves = answer("moves.json");
    let one = &moves.savings[1];
    assert_eq!((one.max_moves, one.cost, one.optimal), (1, 84.25.into(), true));
    assert_eq!(names(&one.moves[0]), ["Desk", "Loft", "Hall"]);
    assert_eq!((moves.moving_cost, moves.unlimited.unwrap().max_moves), (Some(1.5.into()), 4));

    let second = answer("alternatives.json").alternatives.remove(1);
    assert_eq!((second.cost, second.moving_cost), (72.25.into(), None));
    assert_eq!(second.permutation, [4, 1, 2, 0, 3]);
    assert_eq!(second.assignment[1], ("Lab".to_owned(), "South".to_owned()));

    let matching = answer("matching.json");
    assert_eq!(matching.location("a"), Some("y"));
    assert_eq!(matching.named.unwrap().overlap.unwrap().edges, [4, 5]);
}

#[test]
fn solution_files_state_their_true_cost() -> Result<(), qap::Error> {
    let cases = [
        ("tabu.sln", Problem::benchmark("tai10a")?, 141_266.0),
        ("decimal.sln", Problem::read(stored("answers/decimal.dat"))?, 28.3),
        ("named.sln", clinic()?, 71.125),
    ];
    for (name, problem, cost) in cases {
        let solution = qaplib::parse_solution(&bytes(name), problem.instance())?;
        assert_eq!(solution.stated_cost.map(Number::to_f64), Some(cost), "{name}");
        assert_eq!(problem.cost(&solution.permutation)?.to_f64(), cost, "{name}");
    }
    Ok(())
}

#[test]
fn tables_and_workbooks_read_back() -> Result<(), qap::Error> {
    let source = |name: &str| Source::file(stored("answers").join(name));
    let problem = clinic()?;
    for (table, json) in [
        ("named.csv", "named.json"),
        ("named.xlsx", "named.json"),
        ("moves.xlsx#Layout", "moves.json"),
        ("alternatives.xlsx", "alternatives.json"),
    ] {
        let read = problem.layout().unwrap().read_answer(&source(table))?;
        assert_eq!(read.permutation(), answer(json).permutation, "{table}");
    }

    // In the workbook of a problem without names, the names are numbers from 1.
    let numbers = Vec::from_iter((1..=10).map(|number| number.to_string()));
    let ones = [[1.0; 10]; 10];
    let locations = Locations::from_rows(&numbers, &ones)?;
    let numbered = Layout::builder(Flows::from_rows(&numbers, &ones)?, locations).build()?;
    let read = numbered.read_answer(&source("numbered.xlsx"))?;
    assert_eq!(read.permutation(), answer("numbered.json").permutation);
    Ok(())
}
