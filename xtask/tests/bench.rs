//! `bench` from end to end, on a computer with no instance files and no Python.

use std::process::Command;

/// Whether the command succeeded, its tables and its messages.
fn bench(arguments: &str) -> (bool, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.env_clear().env("PATH", folder.path()).env("QAP_CACHE", folder.path());
    let output = command.current_dir(&folder).arg("bench").args(arguments.split(' ')).output();
    let output = output.unwrap();
    let [tables, messages] =
        [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.success(), tables, messages)
}

#[test]
fn missing_instances_are_listed_and_the_others_measured() {
    let (succeeded, tables, messages) = bench("targets tai10a tai729e01 --seeds 2");
    assert!(succeeded, "{messages}");
    assert!(tables.contains("| tai10a | 2/2 |") && tables.contains("Processor: "), "{tables}");
    assert!(tables.contains("not on this computer: tai729e01."), "{tables}");
}

#[test]
fn without_scipy_only_the_comparisons_with_it_are_skipped() {
    for (arguments, rows) in [("gaps", 0), ("matching", 0), ("large --sizes 20,30 --steps 10", 2)] {
        let (succeeded, tables, messages) = bench(arguments);
        assert!(succeeded && messages.contains("pip install scipy"), "{messages}");
        assert_eq!(tables.lines().filter(|line| line.starts_with('|')).skip(2).count(), rows);
    }
}

#[test]
fn without_scotch_the_sizes_of_a_mapping_are_still_measured() {
    let (succeeded, tables, messages) = bench("mapping --nodes 4,8");
    assert!(succeeded && messages.contains("apt-get install scotch"), "{messages}");
    assert!(tables.contains("| 256 |") && tables.contains("| 512 |"), "{tables}");
}
