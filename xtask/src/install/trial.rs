//! A new user's first commands, in an empty folder with no benchmark files.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::output;

const TAI30A_BEST_KNOWN: i64 = 1_818_146;
/// Far below a random answer, and within a moment's reach of an unoptimised build.
const TAI30A_TARGET: i64 = 1_900_000;

/// With the Lab between the others, the cost is 12.5 + 3 + 2 × 0.25 = 16.
const TRIPS: &str = "from,to,trips\nLab,Desk,12.5\nLab,Store,3\nDesk,Store,0.25\n";

const CONFIG: &str = r#"
instances = ["tai12a", "tai15a"]
runs = 2
stop = { max_evaluations = "200*n^2" }
algorithm = [{ name = "tabu" }, { name = "sa" }]
"#;
const RUNS: usize = 2 * 2 * 2;

pub fn run(binary: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let qap = |line: &str| -> Result<String> {
        eprintln!("$ qap {line}");
        let mut command = Command::new(binary);
        command.env_remove("QAP_INSTANCES").env("QAP_CACHE", folder.join("cache"));
        output(command.current_dir(folder).args(line.split(' ')))
    };

    qap(&format!("solve tai30a --seed 1 --target {TAI30A_TARGET} --time-limit 1m -o tai30a.sln"))?;
    let cost: i64 = qap("eval tai30a tai30a.sln --format cost")?.trim().parse()?;
    ensure!((TAI30A_BEST_KNOWN..=TAI30A_TARGET).contains(&cost), "tai30a costs {cost}");

    fs::write(folder.join("trips.csv"), TRIPS)?;
    let cost = qap("solve --flows trips.csv --grid 1x3 --seed 1 --format cost --plot plan.svg")?;
    ensure!(cost.trim() == "16", "the spreadsheet problem costs {cost}");
    ensure!(fs::read_to_string(folder.join("plan.svg"))?.contains("Lab"), "the plan has no Lab");

    fs::write(folder.join("small.toml"), CONFIG)?;
    qap("run small.toml --out results")?;
    let lines = fs::read_to_string(folder.join("results/runs.csv"))?.lines().count();
    ensure!(lines == RUNS + 1, "runs.csv has {lines} lines for {RUNS} runs");
    let report = fs::read_to_string(folder.join("results/report.html"))?;
    ensure!(report.contains("tai15a"), "the report lacks tai15a");
    Ok(())
}
