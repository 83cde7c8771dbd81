//! The benchmark instances that are on this computer.

use anyhow::{Context, Result, ensure};
use qap_catalog::{Entry, Store};
use qap_core::rand::SeedableRng;
use qap_core::rand::seq::SliceRandom;
use qap_core::{Instance, Matrix, Random};

use super::report::Report;

/// Loads the chosen instances, or else the usual ones. The report lists those that are missing.
pub fn load(
    chosen: &[String],
    usual: &str,
    report: &mut Report,
) -> Result<Vec<(&'static Entry, Instance)>> {
    let store = Store::from_environment().folder(crate::root().join("instances"));
    let mut names: Vec<&str> = chosen.iter().map(String::as_str).collect();
    if names.is_empty() {
        names.extend(usual.split(' '));
    }
    let (mut found, mut missing) = (vec![], vec![]);
    for name in names {
        let entry = qap_catalog::entry(name).with_context(|| {
            format!("`{name}` is not in the catalogue; see `qap instances list`")
        })?;
        if !store.has(entry) {
            missing.push(entry.name);
            continue;
        }
        let instance = store.load(name)?;
        ensure!(entry.describes(&instance), "the file of {name} has another checksum; replace it");
        found.push((entry, instance));
    }
    if !missing.is_empty() {
        let missing = missing.join(" ");
        eprintln!("skipping some instances: set QAP_INSTANCES, or `qap instances fetch {missing}`");
        report.note(format!("Skipped because they are not on this computer: {missing}."));
    }
    Ok(found)
}

/// The same problem with facilities and locations renumbered, since a file's order can give away
/// a good solution.
pub fn relabelled(instance: &Instance, seed: u64) -> Result<Instance> {
    // A search with this seed must not draw the same permutation as its start.
    let mut random = Random::seed_from_u64(!seed);
    let flows = shuffled(instance.flows(), &mut random);
    Ok(Instance::new(flows, shuffled(instance.distances(), &mut random))?)
}

pub fn shuffled(matrix: &Matrix, random: &mut Random) -> Matrix {
    let mut order = Vec::from_iter(0..matrix.rows());
    order.shuffle(random);
    Matrix::from_fn(order.len(), order.len(), |i, j| matrix[(order[i], order[j])])
}
