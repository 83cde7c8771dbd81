//! `cargo xtask sdist`: the Python package's source distribution, with a lock file that fits it.
//!
//! maturin leaves `xtask` out of the workspace but copies `Cargo.lock` as it is, so a build with
//! `--locked` would refuse the archive.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::python::PYTHON;
use super::{only_entry, output};
use crate::root;

#[derive(clap::Args)]
pub struct Args {
    /// The folder for the archive
    #[arg(long, value_name = "DIR", default_value = "dist")]
    out: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    println!("{}", build(Path::new("maturin"), &args.out)?.display());
    Ok(())
}

/// Builds the archive in `folder`, and returns its path.
pub(super) fn build(maturin: &Path, folder: &Path) -> Result<PathBuf> {
    let scratch = tempfile::tempdir()?;
    let [packed, unpacked] = ["packed", "unpacked"].map(|name| scratch.path().join(name));
    let package = root().join("crates").join(PYTHON);
    output(Command::new(maturin).current_dir(package).args(["sdist", "--out"]).arg(&packed))?;
    let original = only_entry(&packed)?;
    open(&original)?.unpack(&unpacked)?;
    let sources = only_entry(&unpacked)?;

    // This drops the packages that are no longer needed, and keeps the versions of the others.
    let cargo =
        |arguments: &[&str]| output(Command::new("cargo").current_dir(&sources).args(arguments));
    cargo(&["update", "--workspace"])?;
    cargo(&["metadata", "--locked", "--format-version", "1"])?;

    fs::create_dir_all(folder)?;
    let path = folder.join(original.file_name().context("the archive has no name")?);
    let mut archive =
        tar::Builder::new(GzEncoder::new(File::create(&path)?, Compression::default()));
    // The original headers are kept, so that the same commit gives the same archive.
    for entry in open(&original)?.entries()? {
        let entry = entry?;
        let (name, mut header) = (entry.path()?, entry.header().clone());
        let contents = fs::read(unpacked.join(&name))?;
        header.set_size(contents.len() as u64);
        archive.append_data(&mut header, name, &contents[..])?;
    }
    archive.into_inner()?.finish()?;
    Ok(path)
}

fn open(path: &Path) -> Result<tar::Archive<GzDecoder<File>>> {
    Ok(tar::Archive::new(GzDecoder::new(File::open(path)?)))
}
