//! Running cargo with one profile and one target folder, so that no dependency is built twice.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::output;

pub struct Cargo {
    pub target: PathBuf,
    pub debug: bool,
}

impl Cargo {
    pub fn command(&self, folder: &Path) -> Command {
        self.around(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), folder)
    }

    /// A program that may run cargo itself.
    pub fn around(&self, program: impl AsRef<OsStr>, folder: &Path) -> Command {
        let mut command = Command::new(program);
        command.env("MATURIN_PEP517_ARGS", format!("--locked --profile {}", self.profile()));
        command.current_dir(folder).env("CARGO_TARGET_DIR", &self.target);
        // The workspace's own setting, which a packaged crate does not carry.
        command.env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    }

    pub fn profile(&self) -> &'static str {
        if self.debug { "dev" } else { "release" }
    }

    /// Removes the builds of some of the workspace's packages.
    pub fn clean(&self, packages: &[String]) -> Result<()> {
        let mut command = self.command(crate::root());
        command.args(["clean", "--profile", self.profile()]);
        output(command.args(packages.iter().map(|name| format!("--package={name}")))).map(drop)
    }

    /// Installs from `source` into a folder inside `folder`, and returns the path of `qap`.
    pub fn install(&self, folder: &Path, source: &[&str]) -> Result<PathBuf> {
        let root = folder.join("installed");
        std::fs::create_dir_all(&root)?;
        let mut command = self.command(folder);
        command.args(["install", "--locked", "--profile", self.profile(), "--root"]).arg(&root);
        output(command.args(source))?;
        Ok(root.join("bin").join(format!("qap{}", env::consts::EXE_SUFFIX)))
    }
}
