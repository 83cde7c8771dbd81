//! The invented files of `tests/cases`, each of which a reader could get wrong in silence.
//!
//! A `case.json` has the arguments, the optimum by brute force (`cost`) and the number of `facilities`. A
//! refusal that holds one of `or_names` is right too, and then the arguments in `settled` must solve it.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::sandbox::{Run, Sandbox};

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn fault(folder: &Path) -> Option<String> {
    let case: Value = serde_json::from_slice(&fs::read(folder.join("case.json")).unwrap()).unwrap();
    let run = |arguments: &Value| {
        Run::of(
            Sandbox::new()
                .command("solve --seed 1 --max-iterations 3000 --format json")
                .args(texts(arguments).skip(1))
                .current_dir(folder),
        )
    };
    let says = |run: &Run, words: &Value| {
        texts(words).any(|word| run.stderr.to_lowercase().contains(word))
    };
    let mut last = run(&case["args"]);
    if last.code != 0 && says(&last, &case["or_names"]) {
        let settled = case.get("settled")?;
        let option = texts(settled).find(|it| !texts(&case["args"]).any(|old| old == *it)).unwrap();
        if !last.stderr.contains(option) {
            return Some(format!("{option} is not named in {}", last.stderr));
        }
        last = run(settled);
    } else if case.get("cost").is_none() {
        return Some(format!("it is not refused as it should be: {}", last.stderr));
    }
    let Ok(answer) = serde_json::from_str::<Value>(&last.stdout) else { return Some(last.stderr) };
    let is_right = case.get("cost").is_none_or(|cost| cost.as_f64() == answer["cost"].as_f64())
        && answer["n"] == case["facilities"]
        && case.get("warns").is_none_or(|words| says(&last, words));
    (!is_right).then(|| {
        format!("cost {} with {} facilities; {}", answer["cost"], answer["n"], last.stderr)
    })
}

#[test]
fn each_is_read_rightly_or_refused_with_the_option_that_settles_it() {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap();
    let faults =
        Vec::from_iter(folders.map(|it| it.unwrap().path()).map(|it| Some((fault(&it)?, it))));
    assert!(faults.len() >= 39);
    assert_eq!(Vec::from_iter(faults.into_iter().flatten()), []);
}
