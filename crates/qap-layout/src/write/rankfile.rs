//! A solution as a rankfile of Open MPI, which binds each rank to a core of a host.

use std::collections::HashMap;

use qap_core::internal::Geometry;
use qap_core::internal::sorting::sorted_by;

use super::hosts;
use crate::Error;
use crate::model::{Layout, LayoutSolution};

/// How a [`Layout`] on a tree becomes an Open MPI rankfile; see [`Layout::rankfile`].
#[derive(Debug, Clone)]
pub struct Rankfile {
    /// The rank of each facility.
    ranks: Vec<usize>,
    /// The hosts, each of which has an equal run of consecutive leaves of the tree.
    hosts: Vec<String>,
    /// The first core of each leaf, by its number within the leaf's host.
    first_cores: Vec<usize>,
}

impl Layout {
    /// Checks that a solution can be written as a rankfile, and prepares that.
    ///
    /// The `hosts` name the branches of one level of the tree, or a single host stands for the
    /// whole tree. Without any hosts, each top branch is a node of the job's allocation, or
    /// `localhost` if there is only one branch.
    ///
    /// If the only entry of `hosts` is the path of a file, the hosts are read from it. It has one
    /// on each line, as `node1`, `node1 slots=16` or `node1:16`, and a host that repeats counts
    /// once.
    ///
    /// Facilities that are numbered from 0 or from 1 take their ranks in the order of those
    /// numbers. Others take them in the order of [`facilities`](Self::facilities).
    ///
    /// # Errors
    /// If the locations are not a tree, the hosts fit no level or are not host names, the host file
    /// cannot be read, or the facilities' numbers leave one out.
    pub fn rankfile(&self, hosts: &[impl AsRef<str>]) -> Result<Rankfile, Error> {
        let Some(Geometry::Tree { sizes, .. }) = self.geometry.as_deref() else {
            return Err(refusal("the locations must be a tree of nodes and cores"));
        };
        let mut hosts = hosts::resolve(&Vec::from_iter(hosts.iter().map(AsRef::as_ref)))?;
        if hosts.is_empty() {
            hosts = default_hosts(sizes[0]);
        }
        check_host_count(hosts.len(), sizes)?;
        let ranks = self.ranks()?;
        let Some(first_cores) = self.first_cores(&hosts) else {
            return Err(refusal("the capacities are too large to be numbers of cores"));
        };
        Ok(Rankfile { ranks, hosts, first_cores })
    }

    /// The rank of each facility. MPI's ranks start at 0 and have no gaps.
    fn ranks(&self) -> Result<Vec<usize>, Error> {
        let numbers = self.facility_numbers();
        let sorted = sorted_by(&numbers, Ord::cmp);
        let first = if sorted[0] == 0 { 0 } else { 1 };
        for (expected, &number) in (first..).zip(&sorted) {
            if number != expected {
                return Err(refusal(&format!(
                    "the tasks are numbered, but {expected} is missing; give it a flow of 0 to \
                     itself"
                )));
            }
        }
        Ok(numbers.into_iter().map(|number| number - first).collect())
    }

    /// The first core of each leaf, or `None` if a core's number overflows.
    ///
    /// Each host's cores go to its leaves in turn, one for each unit of capacity. A host that is
    /// named for several branches goes on counting from one branch to the next.
    fn first_cores(&self, hosts: &[String]) -> Option<Vec<usize>> {
        let leaves_per_host = self.locations.len() / hosts.len();
        let mut cores_taken = HashMap::<String, usize>::new();
        let mut first_cores = Vec::with_capacity(self.locations.len());
        for host in hosts {
            let taken = cores_taken.entry(host.to_ascii_lowercase()).or_default();
            for leaf in first_cores.len()..first_cores.len() + leaves_per_host {
                first_cores.push(*taken);
                let cores = self.capacities.as_ref().map_or(1, |capacities| capacities[leaf]);
                *taken = taken.checked_add(cores)?;
            }
        }
        Some(first_cores)
    }
}

impl Rankfile {
    /// The file for `mpirun --map-by rankfile:file=FILE`, or `--rankfile FILE` before Open MPI 5,
    /// from a solution of the layout.
    ///
    /// A slot is a core's number in its host. No two ranks share one: a leaf with a capacity of c
    /// stands for c consecutive cores, which its ranks take in turn.
    pub fn write(&self, answer: &LayoutSolution<'_>) -> String {
        let leaves = Vec::from_iter(self.ranks.iter().zip(answer.permutation()));
        let leaves_by_rank = sorted_by(&leaves, Ord::cmp);
        let leaves_per_host = self.first_cores.len() / self.hosts.len();
        let mut next_cores = self.first_cores.clone();
        let mut text = String::new();
        for (rank, &leaf) in leaves_by_rank {
            let host = &self.hosts[leaf / leaves_per_host];
            text += &format!("rank {rank}={host} slot={}\n", next_cores[leaf]);
            next_cores[leaf] += 1;
        }
        text
    }
}

fn refusal(problem: &str) -> Error {
    Error::Problem(format!("cannot write a rankfile: {problem}"))
}

/// The hosts of `count` top branches that the user has not named. In Open MPI, `+n0` is the first
/// node of the job's allocation.
fn default_hosts(count: usize) -> Vec<String> {
    if count == 1 {
        return vec!["localhost".to_owned()];
    }
    (0..count).map(|node| format!("+n{node}")).collect()
}

/// Checks that there is one host for each branch at some depth of a tree with these level `sizes`.
fn check_host_count(host_count: usize, sizes: &[usize]) -> Result<(), Error> {
    let mut branch_counts: Vec<usize> =
        (0..=sizes.len()).map(|depth| sizes[..depth].iter().product()).collect();
    if branch_counts.contains(&host_count) {
        return Ok(());
    }
    branch_counts.dedup();
    let choices = Vec::from_iter(branch_counts.iter().map(usize::to_string)).join(" or ");
    Err(refusal(&format!("{host_count} hosts fit no level of the tree; name {choices}")))
}
