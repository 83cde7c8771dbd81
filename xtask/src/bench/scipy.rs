//! SciPy's `quadratic_assignment`, as a rival.

use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use qap_core::Instance;
use tempfile::NamedTempFile;

const ONE_THREAD: [&str; 4] =
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"];

pub struct Scipy {
    python: &'static str,
    pub version: String,
}

/// What the calls of one run came to.
pub struct Restarts {
    pub cost: i64,
    pub calls: usize,
    /// The time of all calls, of which the last ends after the limit.
    pub seconds: f64,
}

impl Scipy {
    /// Finds a Python that has SciPy, or says that there is none.
    pub fn find() -> Option<Self> {
        let found = ["python3", "python"].into_iter().find_map(|python| {
            let probe = ["-c", "import scipy; print(scipy.__version__)"];
            let output = Command::new(python).args(probe).output().ok()?;
            let version = String::from_utf8_lossy(&output.stdout).trim().to_owned();
            output.status.success().then_some(Self { python, version })
        });
        if found.is_none() {
            eprintln!("skipping the comparison with SciPy, which is missing: `pip install scipy`");
        }
        found
    }

    pub fn describe(&self) -> String {
        format!(
            "SciPy {} runs FAQ on one BLAS thread, from the barycentre and then from random \
             starts. A call cannot be interrupted, so the last one overruns the limit, and its \
             answer still counts. Costs are recomputed from the permutations.",
            self.version
        )
    }

    pub fn solve(&self, instance: &Instance, seed: u64, limit: Duration) -> Result<Restarts> {
        let file = save_matrices(instance)?;
        let output = Command::new(self.python)
            .args(["-c", include_str!("faq.py")])
            .arg(file.path())
            .arg(instance.facilities().to_string())
            .args([limit.as_secs_f64().to_string(), seed.to_string()])
            .envs(ONE_THREAD.map(|name| (name, "1")))
            .output()?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "SciPy failed ({}): {complaint}", output.status);
        read(instance, &String::from_utf8(output.stdout)?).context("SciPy's answer is unusable")
    }
}

/// A file of the flows and the distances, as little-endian 64-bit integers.
pub fn save_matrices(instance: &Instance) -> Result<NamedTempFile> {
    let file = NamedTempFile::new()?;
    let values = instance.flows().values().iter().chain(instance.distances().values());
    fs::write(file.path(), Vec::from_iter(values.flat_map(|value| value.to_le_bytes())))?;
    Ok(file)
}

fn read(instance: &Instance, lines: &str) -> Result<Restarts> {
    let mut run = Restarts { cost: i64::MAX, calls: 0, seconds: 0.0 };
    for line in lines.lines() {
        let (seconds, places) = line.split_once(' ').context("a line has no permutation")?;
        let permutation: Vec<usize> =
            places.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        let cost = run.cost.min(instance.cost(&permutation)?);
        run = Restarts { cost, calls: run.calls + 1, seconds: seconds.parse()? };
    }
    ensure!(run.calls > 0, "it is empty");
    Ok(run)
}

#[test]
fn the_best_call_counts_and_a_false_permutation_is_refused() {
    let matrix = |rows: [[i64; 2]; 2]| qap_core::Matrix::from_rows(&rows).unwrap();
    let instance = Instance::new(matrix([[0, 1], [0, 0]]), matrix([[0, 5], [3, 0]])).unwrap();
    let run = read(&instance, "0.5 1 0\n1.25 0 1\n").unwrap();
    assert_eq!((run.cost, run.calls, run.seconds), (3, 2, 1.25));
    assert!(read(&instance, "0.5 1 1\n").is_err() && read(&instance, "").is_err());
}
