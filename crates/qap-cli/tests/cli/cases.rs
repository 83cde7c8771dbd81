//! The invented files of `tests/cases`, each of which a reader could misread without any error.
//!
//! Each folder has a `case.json` with these fields:
//!
//! - `args`: the arguments of `qap`.
//! - `cost`: the optimum, found by brute force. Without it, the files must be refused.
//! - `facilities`: the true number of facilities.
//! - `or_names`: if present, a refusal that contains one of these phrases is also correct.
//! - `settled`: the arguments that resolve such a refusal. The refusal must name the added option.
//! - `warns`: if present, a warning must contain one of these phrases.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::sandbox::{Run, Sandbox};

/// The strings in a JSON array, or none if the value is absent.
fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn solve(folder: &Path, arguments: &Value) -> Run {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("");
    command
        .args(strings(arguments))
        .args("--seed 1 --max-iterations 3000 --format json".split(' '));
    Run::of(command.current_dir(folder))
}

fn mentions_any(run: &Run, phrases: &Value) -> bool {
    strings(phrases).any(|phrase| run.stderr.to_lowercase().contains(phrase))
}

/// Runs the case in a folder. The error says what `qap` got wrong.
fn check_case(folder: &Path) -> Result<(), String> {
    let case: Value = serde_json::from_slice(&fs::read(folder.join("case.json")).unwrap()).unwrap();
    let mut run = solve(folder, &case["args"]);
    if run.code != 0 && mentions_any(&run, &case["or_names"]) {
        let Some(settled) = case.get("settled") else { return Ok(()) };
        let is_added = |argument: &&str| strings(&case["args"]).all(|old| old != *argument);
        let added_option = strings(settled).find(is_added).unwrap();
        if !run.stderr.contains(added_option) {
            return Err(format!("{added_option} is not named in {}", run.stderr));
        }
        run = solve(folder, settled);
    } else if case.get("cost").is_none() {
        return Err(format!("it is not refused as it should be: {}", run.stderr));
    }

    let Ok(answer) = serde_json::from_str::<Value>(&run.stdout) else { return Err(run.stderr) };
    let count =
        answer["assignment"].as_object().map_or(answer["n"].clone(), |names| names.len().into());
    let is_correct = case.get("cost").is_none_or(|cost| cost.as_f64() == answer["cost"].as_f64())
        && count == case["facilities"]
        && case.get("warns").is_none_or(|phrases| mentions_any(&run, phrases));
    if is_correct {
        Ok(())
    } else {
        Err(format!("cost {} with {count} facilities; {}", answer["cost"], run.stderr))
    }
}

#[test]
fn each_case_is_read_correctly_or_refused_with_the_option_that_resolves_it() {
    let cases = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap();
    let folders: Vec<_> = cases.map(|entry| entry.unwrap().path()).collect();
    assert!(folders.len() >= 88);
    let mut faults = vec![];
    for folder in folders {
        if let Err(fault) = check_case(&folder) {
            faults.push(format!("{}: {fault}", folder.display()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
