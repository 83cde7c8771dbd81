//! Scotch and KaHIP, each run as a process on one thread.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::problems::{LEVEL_COSTS, Machine};

/// The location of each task, and the time that the process took.
pub type Mapping = (Vec<usize>, Duration);

/// Whether a program can be started. If not, it says how to get it.
pub fn is_installed(program: &str, advice: &str) -> bool {
    let is_found =
        Command::new(program).arg("--version").stdin(std::process::Stdio::null()).output().is_ok();
    if !is_found {
        eprintln!("skipping the comparison with {program}, which is missing: {advice}");
    }
    is_found
}

/// Its strategy for quality, with no imbalance allowed.
pub fn scotch(graph: &Path, machine: Machine) -> Result<Mapping> {
    let target = graph.with_extension("tgt");
    fs::write(&target, machine.to_scotch() + "\n")?;
    let mut command = Command::new("scotch_gmap");
    let (text, time) = timed(
        command.env("SCOTCH_PTHREAD_NUMBER", "1").args(["-cbq", "-b0"]).args([graph, &target]),
    )?;
    let mut pairs = Vec::from_iter(
        numbers(&text)?
            .get(1..)
            .context("Scotch said nothing")?
            .chunks_exact(2)
            .map(|it| (it[0], it[1])),
    );
    pairs.sort_unstable();
    Ok((pairs.into_iter().map(|pair| pair.1).collect(), time))
}

/// Its `global_multisection` on a cluster of so many nodes, with its default imbalance of 3 %.
pub fn kahip(graph: &Path, nodes: usize, preset: &str, seed: u64) -> Result<Mapping> {
    let (folder, [node, socket, core]) = (tempfile::tempdir()?, LEVEL_COSTS);
    let output = folder.path().join("mapping");
    let mut command = Command::new("global_multisection");
    command.env("OMP_NUM_THREADS", "1").arg(graph).args([
        format!("--preconfiguration={preset}"),
        format!("--seed={seed}"),
        format!("--hierarchy_parameter_string=16:4:{nodes}"),
        format!("--distance_parameter_string={core}:{socket}:{node}"),
        format!("--output_filename={}", output.display()),
    ]);
    let time = timed(&mut command)?.1;
    Ok((numbers(&fs::read_to_string(output)?)?, time))
}

fn timed(command: &mut Command) -> Result<(String, Duration)> {
    let started = Instant::now();
    let output = command.output()?;
    let (time, complaint) = (started.elapsed(), String::from_utf8_lossy(&output.stderr));
    ensure!(
        output.status.success(),
        "{:?} failed ({}): {complaint}",
        command.get_program(),
        output.status
    );
    Ok((String::from_utf8(output.stdout)?, time))
}

fn numbers(text: &str) -> Result<Vec<usize>> {
    Ok(text.split_whitespace().map(str::parse).collect::<Result<_, _>>()?)
}
