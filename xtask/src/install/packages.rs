//! The crates that `cargo package` builds, unpacked to stand in for a registry's.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use flate2::read::GzDecoder;

use super::python::PYTHON;
use super::{Cargo, output};
use crate::root;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub struct Packages {
    parent: PathBuf,
    pub names: Vec<String>,
}

impl Packages {
    /// Packages the workspace, and unpacks each crate into `parent`.
    pub fn build(cargo: &Cargo, parent: &Path) -> Result<Self> {
        // Installing them is the verification.
        output(cargo.command(root()).args([
            "package",
            "--workspace",
            "--exclude",
            PYTHON,
            "--locked",
            "--no-verify",
        ]))?;
        let names = fs::read_dir(root().join("crates"))?
            .map(|entry| -> Result<_> { Ok(entry?.file_name().to_string_lossy().into_owned()) })
            .filter(|name| !name.as_ref().is_ok_and(|it| it == PYTHON))
            .collect::<Result<_>>()?;
        let packages = Self { parent: parent.to_owned(), names };
        for name in &packages.names {
            let path = cargo.target.join(format!("package/{name}-{VERSION}.crate"));
            let file = File::open(&path).with_context(|| path.display().to_string())?;
            let mut archive = tar::Archive::new(GzDecoder::new(file));
            // The archives' fixed date would make cargo take an older build for fresh.
            archive.set_preserve_mtime(false);
            archive.unpack(parent)?;
            check_papers(&packages.folder(name)).with_context(|| format!("the package {name}"))?;
        }
        Ok(packages)
    }

    pub fn folder(&self, name: &str) -> PathBuf {
        self.parent.join(format!("{name}-{VERSION}"))
    }

    /// Makes a project take the qap libraries from here, and keep its other locked versions.
    pub fn link(&self, cargo: &Cargo, project: &Path) -> Result<()> {
        let libraries = self.names.iter().filter(|name| *name != "qap-cli");
        let patch = |name: &String| format!("{name}.path = '{}'\n", self.folder(name).display());
        let config = format!("[patch.crates-io]\n{}", libraries.map(patch).collect::<String>());
        fs::create_dir_all(project.join(".cargo"))?;
        fs::write(project.join(".cargo/config.toml"), config)?;
        output(cargo.command(project).args(["update", "--workspace", "--quiet"])).map(drop)
    }
}

/// A package has both licences in full, and a README that states the oldest Rust that will do.
fn check_papers(folder: &Path) -> Result<()> {
    let read = |name: &str| {
        fs::read_to_string(folder.join(name)).with_context(|| format!("it has no {name}"))
    };
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        let text = fs::read_to_string(root().join(licence))?;
        ensure!(read(licence)? == text, "its {licence} is not the repository's");
    }
    let minimum = format!("Rust {}", env!("CARGO_PKG_RUST_VERSION"));
    ensure!(read("README.md")?.contains(&minimum), "its README does not state {minimum}");
    Ok(())
}
