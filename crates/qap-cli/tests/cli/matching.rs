use std::fs;
use std::path::Path;

use serde_json::json;

use crate::sandbox::Sandbox;

fn example() -> Sandbox {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../instances/examples/networks");
    let read = |name: &str| fs::read(folder.join(name)).unwrap();
    Sandbox::new().with("teams.txt", read("teams.txt")).with("traffic.txt", read("traffic.txt"))
}

#[test]
fn the_example_is_as_the_manual_shows_it() {
    let text = example().output("match teams.txt traffic.txt --seed 1");
    let manual =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/matching.md"));
    let report = text.split_once("\n\n").unwrap().1;
    assert!(manual.unwrap().replace("\r\n", "\n").contains(report), "{text}");
}

#[test]
fn the_larger_graph_may_come_first_and_saved_pairs_read_back() {
    let sandbox = example();
    let answer = sandbox.json("match traffic.txt teams.txt -o pairs.csv");
    assert_eq!(
        answer["overlap"],
        json!({ "edges_kept": 12, "edges": [13, 12], "unmatched": [["8"], []] })
    );
    assert_eq!([&answer["assignment"]["7"], &answer["cost"]], [&json!("Sales"), &json!(24)]);
    let again = sandbox.json("match traffic.txt teams.txt --known pairs.csv --max-iterations 0");
    assert_eq!(again["assignment"], answer["assignment"]);
}

#[test]
fn known_pairs_and_similarities_outweigh_the_edges() {
    let sandbox = example().with("known.csv", "Sales,8").with("like.csv", "Repairs,7,100.5");
    let answer =
        sandbox.json("match teams.txt traffic.txt --known known.csv --similarity like.csv");
    assert_eq!([&answer["assignment"]["Sales"], &answer["assignment"]["Repairs"]], ["8", "7"]);
    assert_eq!(answer["cost"], 100.5 + 2.0 * answer["overlap"]["edges_kept"].as_f64().unwrap());
}

#[test]
fn one_directed_graph_gets_a_warning_and_an_input_is_never_replaced() {
    let sandbox = example().with("arrows.txt", "# Directed\n0 1\n1 2\n2 3\n");
    let run = sandbox.run("match arrows.txt teams.txt");
    assert!(
        run.code == 0 && run.stderr.contains("the first graph looks directed"),
        "{}",
        run.stderr
    );
    assert_eq!(sandbox.run("match arrows.txt teams.txt -o teams.txt").code, 1);
}
