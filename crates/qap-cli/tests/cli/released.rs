//! The command line of commit f550408, and the files that it wrote. Add to this, but change
//! nothing.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

const CLINIC: &str = "--flows trips.csv --locations rooms.csv";

fn stored(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../xtask/tests/released/f550408").join(path)
}

fn copy_of(folder: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(stored(folder)).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), sandbox.path(file.file_name().to_str().unwrap())).unwrap();
    }
    sandbox
}

/// The parser is asked, and not the help text, so an old spelling may become a hidden alias.
#[test]
fn every_option_is_still_taken() {
    let sandbox = Sandbox::new();
    let lines = fs::read_to_string(stored("flags.txt")).unwrap();
    for line in lines.lines().filter_map(|line| line.strip_prefix("qap")) {
        let (command, option) = line.split_once(": ").unwrap();
        let (spellings, values) = option.split_once(" = ").unwrap_or((option, ""));
        for spelling in spellings.split(' ') {
            for value in values.split(' ') {
                // The parser stops at the first mistake, and so reaches `--help` only if there is
                // none.
                let run = sandbox.run(&format!("{command} {spelling} {value} --help"));
                assert_eq!(run.code, 0, "qap{command} {spelling} {value}: {}", run.stderr);
            }
        }
    }
    assert_eq!(sandbox.run("solve --no-such-option --help").code, 2);
    assert_eq!(sandbox.run("solve --format no-such-format --help").code, 2);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(sandbox.output(&format!("completions {shell}")).contains("time-limit"), "{shell}");
    }
}

#[test]
fn saved_answers_are_priced_and_started_from() {
    let sandbox = copy_of("answers");
    let cases = [
        ("tai10a", "numbered.json proof.json", "135028\n"),
        ("tai10a", "tabu.json tabu.sln", "141266\n"),
        ("decimal.dat", "decimal.json decimal.sln", "28.3\n"),
        (CLINIC, "named.json named.sln named.csv named.xlsx", "71.125\n"),
        (CLINIC, "moves.json moves.xlsx", "84.25\n"),
        (CLINIC, "alternatives.json alternatives.xlsx", "71.125\n"),
    ];
    for (problem, files, cost) in cases {
        for file in files.split(' ') {
            assert_eq!(
                sandbox.output(&format!("eval {problem} {file} --format cost")),
                cost,
                "{file}"
            );
            let idle =
                format!("solve {problem} --start {file} -a tabu --max-iterations 0 --seed 1");
            assert_eq!(sandbox.output(&format!("{idle} --format cost")), cost, "{file}");
        }
    }
}

#[test]
fn a_saved_matching_is_read_as_known_pairs() {
    let sandbox = copy_of("answers");
    let saved: serde_json::Value = serde_json::from_str(&sandbox.read("matching.json")).unwrap();
    for file in ["matching.csv", "matching.xlsx#Layout"] {
        let answer = sandbox.json(&format!("match first.txt second.txt --known {file} --seed 1"));
        assert_eq!(answer["iterations"], 0, "{file} leaves nothing to choose");
        for field in ["cost", "assignment", "permutation"] {
            assert_eq!(answer[field], saved[field], "{file}");
        }
    }
    // The best matching is the only one of its score.
    let solution = sandbox.output("match first.txt second.txt --seed 1 --format sln");
    assert_eq!(solution, sandbox.read("matching.sln"));
}

#[test]
fn stored_folders_are_reported_and_resumed() {
    let sandbox = copy_of("folders/comparison");
    assert_eq!(sandbox.run("report .").code, 0);
    assert!(sandbox.read("runs.csv").contains("\ntai10a,tabu,1,215969731432362,138130,"));
    assert!(sandbox.read("tables/failures.csv").contains("broken"));

    let sandbox = copy_of("folders/defaults");
    let run = sandbox.run("run config.toml --out . --jobs 1");
    assert_eq!(run.code, 0, "{}", run.stderr);
    assert_eq!(sandbox.read("runs.jsonl").lines().count(), 29, "only the missing runs are made");
    assert_eq!(sandbox.read("runs.csv").lines().count(), 1 + 2 * 29);

    let sandbox = copy_of("folders/tuning");
    assert_eq!(sandbox.run("tune config.toml --out .").code, 0);
    assert!(sandbox.read("best.toml").contains("short_term_memory = 9, iterations = 40"));
}
