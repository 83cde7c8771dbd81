//! What commit 7445e95 stored.

use std::fs;
use std::path::{Path, PathBuf};

use qap::serde_json::{self, Value};
use qap_catalog::Store;
use qap_core::{Algorithm, Search};
use qap_experiment::{Config, Error, Experiment, Progress, Registry, Results, Runner};
use tempfile::TempDir;

/// One run of each of the release's 19 algorithms, and one with a parameter set.
const STORED_RUNS: usize = 20;

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/folder").join(name)
}

fn copy_of_folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in ["experiment.json", "runs-shard-1-of-2.jsonl"] {
        fs::copy(stored(name), folder.path().join(name)).unwrap();
    }
    folder
}

fn resume(folder: &TempDir, registry: &Registry, edit: (&str, &str)) -> Result<Progress, Error> {
    let text = fs::read_to_string(stored("config.toml")).unwrap().replace(edit.0, edit.1);
    let experiment = Experiment::new(&Config::parse(&text, registry)?, &Store::new("none"))?;
    Runner::new(&experiment, folder.path()).run()
}

/// Every stored run holds all its parameters, so this fails if any default has changed.
#[test]
fn a_folder_opens_and_resumes() {
    let folder = copy_of_folder();
    let before = Results::read(folder.path()).unwrap();
    assert_eq!((before.runs().count(), before.warnings().len()), (STORED_RUNS, 0));
    let progress = resume(&folder, &Registry::default(), ("", "")).unwrap();
    assert_eq!((progress.resumed, progress.done), (STORED_RUNS, 2 * STORED_RUNS));
    let after = Results::read(folder.path()).unwrap();
    assert!(after.runs().filter(|run| run.run == 1).eq(before.runs()));
    after.write_report(folder.path()).unwrap();
}

qap_core::parameters! {
    /// `auto`, as it would be if it gained a parameter.
    struct LaterAuto("auto", "a later release") {
        /// The new one.
        haste: u32 = 7;
    }
}

impl Algorithm for LaterAuto {
    fn run(&self, _: &mut Search<'_>) {}
}

#[test]
fn a_parameter_that_came_later_counts_as_its_default() {
    let (folder, mut registry) = (copy_of_folder(), Registry::default());
    registry.register::<LaterAuto>();
    let refusal =
        resume(&folder, &registry, ("\"auto\"", "'auto', parameters.haste = 8")).unwrap_err();
    assert!(refusal.to_string().contains("`haste` was absent and is now 8"), "{refusal}");
    assert_eq!(resume(&folder, &registry, ("", "")).unwrap().resumed, STORED_RUNS);
    assert_eq!(Results::read(folder.path()).unwrap().runs().count(), 2 * STORED_RUNS);
}

#[test]
fn an_answer_opens_whole() {
    for name in ["numbered.json", "named.json"] {
        let old: Value = serde_json::from_slice(&fs::read(stored(name)).unwrap()).unwrap();
        let answer: qap::Answer = serde_json::from_value(old.clone()).unwrap();
        let mut new = serde_json::to_value(answer).unwrap();
        new.as_object_mut().unwrap().retain(|key, _| old.get(key).is_some());
        assert_eq!(new, old, "{name}");
    }
}
