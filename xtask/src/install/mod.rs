//! `cargo xtask check-install`: each way to get qap, tried outside the checkout.

mod cargo;
mod packages;
mod python;
pub mod sdist;
mod trial;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo::Cargo;
use packages::Packages;

use crate::root;

/// Crates that someone who imports one family must not have to compile.
const NOT_FOR_LIBRARIES: [&str; 4] = ["clap", "calamine", "ureq", "plotters"];

#[derive(clap::Args)]
pub struct Args {
    /// Build with the dev profile, which takes much less time
    #[arg(long)]
    debug: bool,
    /// Keep the builds in this folder, so that the next check reuses the dependencies
    #[arg(long, value_name = "DIR")]
    target_dir: Option<PathBuf>,
    /// Check only the crates, or only the Python package
    #[arg(long)]
    only: Option<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    Rust,
    Python,
}

pub fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    let target = args.target_dir.clone().unwrap_or_else(|| scratch.join("target"));
    let cargo = Cargo { target: std::path::absolute(target)?, debug: args.debug };
    if args.only != Some(Part::Python) {
        check_crates(&cargo, scratch)?;
    }
    if args.only != Some(Part::Rust) {
        python::check(&cargo, scratch)?;
    }
    Ok(())
}

fn check_crates(cargo: &Cargo, scratch: &Path) -> Result<()> {
    // Packaging comes first, because it refuses changes that the install from git would not see.
    let packages = Packages::build(cargo, &scratch.join("crates"))?;

    // Cargo trusts that a git checkout never changes, and would reuse another commit's build.
    cargo.clean(&packages.names)?;
    let url = format!("file://{}", root().display());
    let qap = cargo.install(&scratch.join("from-git"), &["--git", &url, "qap-cli"])?;
    trial::run(&qap).context("the install from git does not work")?;
    eprintln!("ok: the install from git");

    let cli = packages.folder("qap-cli");
    packages.link(cargo, &cli)?;
    let qap = cargo.install(&cli, &["--path", "."])?;
    trial::run(&qap).context("the install from the packaged crates does not work")?;
    eprintln!("ok: the install from the packaged crates");

    try_new_project(cargo, &packages, &scratch.join("project"))?;
    eprintln!("ok: a new project with qap-core and qap-tabu");
    Ok(())
}

fn try_new_project(cargo: &Cargo, packages: &Packages, folder: &Path) -> Result<()> {
    let manifest = format!(
        "[package]\nname = \"project\"\nedition = \"2024\"\n\n\
         [dependencies]\nqap-core = \"{0}\"\nqap-tabu = \"{0}\"\n",
        packages::VERSION
    );
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(packages.folder("qap-tabu").join("examples/solve.rs"), folder.join("src/main.rs"))?;
    // With the same versions of the dependencies, their builds are reused.
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    packages.link(cargo, folder)?;

    let answer = output(cargo.command(folder).args(["run", "--profile", cargo.profile()]))?;
    ensure!(answer.trim() == "[1, 2, 0] costs 14", "the new project printed `{answer}`");
    let lock = fs::read_to_string(folder.join("Cargo.lock"))?;
    for name in NOT_FOR_LIBRARIES {
        ensure!(!lock.contains(&format!("name = \"{name}\"")), "qap-tabu depends on {name}");
    }
    Ok(())
}

/// The standard output of a command that must succeed.
fn output(command: &mut Command) -> Result<String> {
    let finished = command.stderr(Stdio::inherit()).output();
    let finished = finished.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(finished.status.success(), "{command:?} failed with {}", finished.status);
    Ok(String::from_utf8(finished.stdout)?)
}

/// The file or folder that a tool has made in a new folder.
fn only_entry(folder: &Path) -> Result<PathBuf> {
    let entry = fs::read_dir(folder)?.next();
    Ok(entry.with_context(|| format!("nothing was built in {}", folder.display()))??.path())
}
