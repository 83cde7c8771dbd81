//! Measures how long it takes, and how much memory, to get from a large file to a first answer.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, bail};
use qap::layout::Metric;
use qap::{Flows, Layout, Limits, Locations, Problem, Solver, Source};
use qap_core::Random;
use qap_core::rand::{RngExt, SeedableRng};
use qap_experiment::internal::Cell;

use super::footprint;
use super::report::Report;

/// The number of times that each file is read. The median time is reported.
const REPEATS: usize = 7;

/// The mean number of edges that leave a node of a list.
const EDGES_PER_NODE: usize = 5;

/// Some files that state one problem, and the measurements of them so far.
struct Input {
    name: String,
    files: Vec<PathBuf>,
    seconds: Vec<f64>,
    peak_bytes: f64,
    kernel: String,
}

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut inputs = write_inputs(folder.path())?;
    // Taking turns spreads the noise of the machine evenly over the inputs.
    for _ in 0..REPEATS {
        for input in &mut inputs {
            let arguments = [&[PathBuf::from("read-one")], &input.files[..]].concat();
            let [seconds, peak_bytes, kernel] =
                footprint::measure_in_child(arguments, &input.name)?;
            input.seconds.push(seconds.parse()?);
            input.peak_bytes = peak_bytes.parse()?;
            input.kernel = kernel;
        }
    }
    let mut report = Report::new("Reading", &["Input", "Time (s)", "Peak memory (MB)"]);
    for mut input in inputs {
        input.seconds.sort_by(f64::total_cmp);
        let figures = [input.seconds[REPEATS / 2], input.peak_bytes / 1e6];
        report.row(&input.name, figures.map(Cell::significant), &input.kernel);
    }
    report.print()
}

/// Writes random matrices with entries below 100, and random lists of named tasks.
fn write_inputs(folder: &Path) -> Result<Vec<Input>> {
    let random = &mut Random::seed_from_u64(1);
    let write = |name: String, contents: &str| -> Result<PathBuf> {
        let path = folder.join(name);
        fs::write(&path, contents)?;
        Ok(path)
    };
    let mut inputs = vec![];
    for size in [1_024, 4_096] {
        let [flows, distances] = [(); 2].map(|()| random_matrix(size, random));
        let qaplib = format!("{size}\n{flows}{distances}").replace(',', " ");
        let tables = [
            write(format!("flows{size}.csv"), &flows)?,
            write(format!("distances{size}.csv"), &distances)?,
        ];
        inputs.push((format!("n = {size}, .dat"), vec![write(format!("{size}.dat"), &qaplib)?]));
        inputs.push((format!("n = {size}, two CSV matrices"), tables.to_vec()));
        inputs.push((format!("n = {size}, CSV flows on a grid"), tables[..1].to_vec()));
    }
    for edges in [100_000, 1_000_000] {
        let row = |_| {
            let [from, to] = [(); 2].map(|()| random.random_range(0..edges / EDGES_PER_NODE));
            format!("Task {from},Task {to},{}\n", random.random_range(1..100))
        };
        let list = format!("from,to,amount\n{}", String::from_iter((0..edges).map(row)));
        inputs.push((
            format!("{edges} edges, CSV list on a grid"),
            vec![write(format!("list{edges}.csv"), &list)?],
        ));
    }
    let unmeasured = |(name, files)| Input {
        name,
        files,
        seconds: vec![],
        peak_bytes: f64::NAN,
        kernel: String::new(),
    };
    Ok(inputs.into_iter().map(unmeasured).collect())
}

fn random_matrix(size: usize, random: &mut Random) -> String {
    let mut text = String::new();
    for row in 0..size {
        for column in 0..size {
            text += &if row == column { 0 } else { random.random_range(1..100) }.to_string();
            text.push(if column + 1 == size { '\n' } else { ',' });
        }
    }
    text
}

/// Reads a QAPLIB file, flows with distances, or flows for a square grid, and solves the problem
/// with no iterations. Prints the seconds, the peak memory in bytes, and the kernel.
pub fn print_one(files: &[PathBuf]) -> Result<()> {
    let started = Instant::now();
    let problem = match files {
        [qaplib] if qaplib.extension().is_some_and(|extension| extension == "dat") => {
            Problem::read(qaplib)?
        }
        [flows, distances @ ..] => {
            let flows = Flows::read(&Source::file(flows))?;
            let side = (flows.names().len() - 1).isqrt() + 1;
            let locations = match distances.first() {
                Some(distances) => Locations::read_distances(&Source::file(distances))?,
                None => Locations::grid(side, side, Metric::Manhattan)?,
            };
            Layout::builder(flows, locations).build()?.into()
        }
        [] => bail!("give the files to read"),
    };
    let answer =
        Solver::new(&problem).seed(1).limits(Limits::default().max_iterations(0)).solve()?;
    println!("{} {} {}", started.elapsed().as_secs_f64(), footprint::peak_bytes(), answer.kernel);
    Ok(())
}
