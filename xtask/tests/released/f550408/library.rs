//! The `qap` crate: problems in the user's terms, algorithms by name, and the answer as data.

use std::sync::Mutex;

use qap::algorithms::RobustTabu;
use qap::serde_json::json;
use qap::{
    Cancellation, Configured, Error, Flows, Graph, Improvement, Layout, Limits, Locations,
    Matching, Metric, Number, Problem, ProofProgress, Registry, Scaled, Settings, Solver, Source,
    StopReason,
};

use super::protocol::Enumeration;
use super::{assert_close, least_cost, small_instance, stored};

/// The permutation of `today.csv`, which costs 280.75.
const TODAY: [usize; 5] = [5, 1, 0, 3, 2];

fn file(name: &str) -> Source {
    Source::file(stored("answers").join(name))
}

/// By brute force, its three best layouts cost 71.125, 72.25 and 75.75.
pub(super) fn clinic() -> Result<Problem, Error> {
    let rooms = Locations::read_coordinates(&file("rooms.csv"), Metric::Manhattan)?;
    Ok(Layout::builder(Flows::read(&file("trips.csv"))?, rooms).build()?.into())
}

#[test]
fn a_problem_comes_from_a_name_a_file_or_numbers() -> Result<(), Error> {
    let benchmark = Problem::benchmark("tai10a")?;
    assert_eq!((benchmark.name(), benchmark.instance().facilities()), ("tai10a", 10));
    assert_eq!(benchmark.catalog_entry().unwrap().best_known, 135_028);
    assert!(benchmark.scaled().is_none() && benchmark.layout().is_none());
    assert!(matches!(Problem::benchmark("no-such-instance"), Err(Error::Catalog(_))));

    let decimal = Problem::read(stored("answers/decimal.dat"))?;
    assert_eq!((decimal.name(), decimal.cost(&[1, 0, 2])?), ("decimal", Number::Decimal(28.3)));
    let parsed = Problem::parse(b"2\n0 3\n1 0\n0 5\n2 0\n")?.named("two");
    assert_eq!((parsed.name(), parsed.cost(&[0, 1])?), ("two", Number::Integer(17)));
    assert!(matches!(Problem::parse(b"2\n0"), Err(Error::Core(_))));

    let scaled = Scaled::builder(vec![0.0, 0.5, 0.0, 0.0], vec![0.0, 3.0, 1.0, 0.0]).build()?;
    assert_eq!(Solver::new(&scaled.into()).solve()?.cost, Number::Decimal(0.5));
    let unreadable = Flows::read(&file("absent.csv")).unwrap_err();
    assert!(matches!(Error::from(unreadable), Error::Layout(_)));
    Ok(())
}

#[test]
fn the_registry_describes_and_configures_algorithms() -> Result<(), Error> {
    let mut registry = Registry::default();
    assert_eq!(registry.algorithms()[0].name(), Registry::DEFAULT_ALGORITHM);
    assert_eq!(Configured::default().name(), "auto");
    let refusal = registry.find("taboo");
    assert!(matches!(refusal, Err(Error::UnknownAlgorithm { hint, .. }) if hint.contains("tabu")));

    let info = registry.register::<Enumeration>().find("enumeration")?;
    assert_eq!((info.source(), info.summary()), ("this test", info.description()));
    let [price] = &info.parameters()[..] else { panic!("it has one parameter") };
    assert_eq!((price.key, &price.default), ("price", &json!(2)));
    assert_eq!(price.description, "The evaluations that each counts for.");

    let settings = Settings::from_iter([("price".to_owned(), json!(5))]);
    assert_eq!(info.configure(&settings)?.parameters(), &settings);
    let configured = info.configure_from_text(["price=5"])?;
    let outcome = qap::engine::Solver::new(&small_instance()).solve(configured.algorithm())?;
    assert_eq!(outcome.evaluations, 5 * 120);
    let refusal = Configured::new(Enumeration::default().price(0));
    assert!(matches!(refusal, Err(Error::Parameter { key, .. }) if key == "price"));
    Ok(())
}

#[test]
fn an_answer_says_how_it_was_found() -> Result<(), Error> {
    let problem = Problem::benchmark("tai10a")?;
    let heard = Mutex::new(None);
    let observer = |improvement: Improvement| *heard.lock().unwrap() = Some(improvement);
    let tabu = Configured::new(RobustTabu::default().aspiration(2.0))?;
    let solver = Solver::new(&problem).algorithm(tabu).seed(7).threads(1);
    let limits = Limits::default().max_iterations(3);
    let answer = solver.clone().limits(limits).observer(&observer).solve()?;

    assert_eq!((&*answer.instance, answer.n, &*answer.algorithm), ("tai10a", 10, "tabu"));
    assert_eq!(
        (answer.seed, answer.threads, &answer.parameters["aspiration"]),
        (7, 1, &json!(2.0))
    );
    assert_eq!((answer.iterations, answer.evaluations), (3, 3 * 45));
    assert_eq!(answer.stop_reason, StopReason::MaxIterations);
    assert_eq!(
        (answer.cost, answer.best_known),
        (problem.cost(&answer.permutation)?, Some(135_028))
    );
    assert_close(1.0 + answer.gap_percent.unwrap() / 100.0, answer.cost.to_f64() / 135_028.0);
    assert!(!answer.optimal && answer.named.is_none() && answer.seconds_to_best <= answer.seconds);
    let last = heard.lock().unwrap().unwrap();
    assert_eq!((last.cost, last.evaluations), (answer.cost, 45 * last.iterations));
    assert!(last.elapsed.as_secs_f64() <= answer.seconds + 1e-9);

    assert_eq!(solver.clone().target(1e6).solve()?.stop_reason, StopReason::Target);
    let cancellation = Cancellation::default();
    cancellation.cancel();
    assert_eq!(solver.cancellation(cancellation).solve()?.stop_reason, StopReason::Cancelled);
    Ok(())
}

#[test]
fn a_proof_closes_the_gap() -> Result<(), Error> {
    let least = least_cost(&small_instance());
    let problem = Problem::from(small_instance());
    let heard = Mutex::new(vec![]);
    let observer = |progress: ProofProgress| heard.lock().unwrap().push(progress);
    let descent = Registry::default().find("2opt")?.configure(&Settings::new())?;
    let solver = Solver::new(&problem).algorithm(descent).threads(1);
    let answer = solver.prove(true).proof_observer(&observer).solve()?;
    assert_eq!((answer.cost, answer.optimal), (least.into(), true));
    assert_eq!((answer.lower_bound, answer.upper_bound), (Some(answer.cost), None));
    assert_eq!(answer.bound_gap_percent(), Some(0.0));
    assert_eq!(answer.stages.last().unwrap().algorithm, "branch-bound");

    let first = heard.into_inner().unwrap()[0];
    assert!(first.bound.to_f64() <= least as f64 && first.done == 0.0 && first.time_left.is_none());
    Ok(())
}

#[test]
fn a_layout_is_answered_by_name_and_drawn() -> Result<(), Error> {
    let problem = clinic()?;
    let answer = Solver::new(&problem).start(&TODAY).solve()?;
    assert_eq!((answer.cost, answer.location("Desk")), (Number::Decimal(71.125), Some("Hall")));
    let named = answer.named.as_ref().unwrap();
    assert_eq!((named.start_cost, named.saving), (Some(280.75.into()), Some(209.625.into())));
    assert_eq!(named.empty_locations, ["Loft"]);
    assert!(answer.to_svg(problem.layout().unwrap(), Some(&TODAY))?.contains("Office"));

    let workbook = Source::bytes("answer.xlsx", answer.to_xlsx()?);
    let read = problem.layout().unwrap().read_answer(&workbook)?;
    assert_eq!(read.permutation(), answer.permutation);
    Ok(())
}

#[test]
fn moves_are_limited_or_priced_and_alternatives_listed() -> Result<(), Error> {
    let problem = clinic()?;
    let solver = Solver::new(&problem).start(&TODAY);
    let limited = solver.clone().max_moves(1).solve()?;
    assert_eq!((limited.cost, limited.savings[1].saving), (84.25.into(), 196.5.into()));
    assert_eq!(limited.unlimited.unwrap().cost, 71.125.into());

    let priced = solver.move_cost(20.5).solve()?;
    assert_eq!((priced.cost, priced.moving_cost), (84.25.into(), Some(20.5.into())));

    let listed = Solver::new(&problem).alternatives(3).solve()?.alternatives;
    assert!(listed.iter().map(|layout| layout.cost.to_f64()).eq([71.125, 72.25, 75.75]));
    Ok(())
}

#[test]
fn a_matching_is_answered_with_its_overlap() -> Result<(), Error> {
    let (first, second) = (Graph::read(&file("first.txt"))?, Graph::read(&file("second.txt"))?);
    let problem = Problem::from(Matching::builder(first, second).build()?);
    assert_eq!(problem.matching().unwrap().edges(), [4, 5]);
    let answer = Solver::new(&problem).solve()?;
    // The first graph lies whole in the second, and each edge counts in both directions.
    assert_eq!(answer.cost.to_f64(), 2.0 * (1.0 + 25.0 + 4.0 + 9.0));
    assert_eq!((answer.upper_bound, answer.location("b")), (Some(answer.cost), Some("x")));
    let overlap = answer.named.unwrap().overlap.unwrap();
    assert_eq!((overlap.edges_kept, overlap.unmatched), (4, [vec![], vec!["v".to_owned()]]));
    Ok(())
}
