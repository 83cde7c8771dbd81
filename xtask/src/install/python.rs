//! The Python package from a wheel, from a source distribution and from git, each in a new environment.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{Cargo, only_entry, output, sdist, trial};
use crate::root;

pub const PYTHON: &str = "qap-python";

pub fn check(cargo: &Cargo, scratch: &Path) -> Result<()> {
    let builder = Environment::new(cargo, &scratch.join("builder"))?;
    builder.install(&["maturin"])?;
    let (maturin, wheels) = (builder.program("maturin"), scratch.join("wheel"));
    let mut build = cargo.around(&maturin, &root().join("crates").join(PYTHON));
    output(build.args(["build", "--profile", cargo.profile(), "--out"]).arg(&wheels))?;
    let wheel = only_entry(&wheels)?;
    let sources = sdist::build(&maturin, &scratch.join("sources"))?;
    let url = format!("git+file://{}#subdirectory=crates/{PYTHON}", root().display());

    let ways = [
        ("a wheel", wheel.as_os_str()),
        ("a source distribution", sources.as_os_str()),
        ("git", url.as_ref()),
    ];
    for (index, (way, source)) in ways.into_iter().enumerate() {
        let environment = Environment::new(cargo, &scratch.join(format!("environment-{index}")))?;
        environment.install(&[source])?;
        environment
            .run(include_str!("trial.py"))
            .and_then(|()| trial::run(&environment.program("qap")))
            .with_context(|| format!("the Python package from {way} does not work"))?;
        eprintln!("ok: the Python package from {way}");
        if index == 0 && !cargo.debug {
            environment.install(&["scipy"])?;
            environment
                .run(include_str!("overhead.py"))
                .context("a small call is slower than SciPy's")?;
        }
    }
    Ok(())
}

/// A virtual environment.
struct Environment<'a> {
    cargo: &'a Cargo,
    folder: PathBuf,
}

impl<'a> Environment<'a> {
    fn new(cargo: &'a Cargo, folder: &Path) -> Result<Self> {
        let python = if cfg!(windows) { "python" } else { "python3" };
        output(cargo.around(python, root()).args(["-m", "venv"]).arg(folder))?;
        Ok(Self { cargo, folder: folder.to_owned() })
    }

    fn program(&self, name: &str) -> PathBuf {
        self.folder.join(if cfg!(windows) { "Scripts" } else { "bin" }).join(name)
    }

    fn install(&self, sources: &[impl AsRef<OsStr>]) -> Result<()> {
        let mut pip = self.cargo.around(self.program("pip"), &self.folder);
        // pip would reuse the wheel that it once built from another commit.
        output(
            pip.args(["install", "--quiet", "--no-cache-dir", "--disable-pip-version-check"])
                .args(sources),
        )
        .map(drop)
    }

    fn run(&self, program: &str) -> Result<()> {
        eprint!(
            "{}",
            output(self.cargo.around(self.program("python"), &self.folder).args(["-c", program]))?
        );
        Ok(())
    }
}
