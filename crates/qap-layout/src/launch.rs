//! An answer in the forms that launchers and mapping tools read.

use qap_core::Geometry;

use crate::{Answer, Error, Layout};

/// How a [`Layout`] on a tree becomes an Open MPI rankfile; see [`Layout::rankfile`].
#[derive(Debug, Clone)]
pub struct Rankfile {
    /// The rank of each facility.
    ranks: Vec<usize>,
    hosts: Vec<String>,
    /// The leaves of each host.
    cores: usize,
}

impl Layout {
    /// Checks that an answer can be written as a rankfile.
    ///
    /// The `hosts` name the branches of one level of the tree, or one names all of it. Without any, each
    /// top branch is a node of the job's allocation, or `localhost` if there is one branch. Facilities that are numbered from 0 or from 1 take
    /// their ranks in that order, and others in their own.
    ///
    /// # Errors
    /// If the locations are no tree, the hosts fit no level or are no host names, or the facilities'
    /// numbers leave one out.
    pub fn rankfile(&self, hosts: &[impl AsRef<str>]) -> Result<Rankfile, Error> {
        let fail =
            |problem: String| Err(Error::Problem(format!("cannot write a rankfile: {problem}")));
        let Some(Geometry::Tree { sizes, .. }) = self.geometry.as_deref() else {
            return fail("the locations must be a tree of nodes and cores".to_owned());
        };
        let mut hosts = Vec::from_iter(hosts.iter().map(|host| host.as_ref().to_owned()));
        let is_plain = |it: char| it.is_ascii_alphanumeric() || "-._:@+".contains(it);
        if let Some(host) = hosts.iter().find(|host| host.is_empty() || !host.chars().all(is_plain))
        {
            return fail(format!("`{host}` is no host name"));
        }
        if hosts.is_empty() {
            let host = |node: usize| {
                if sizes[0] == 1 { "localhost".to_owned() } else { format!("+n{node}") }
            };
            hosts.extend((0..sizes[0]).map(host));
        }
        let mut counts =
            Vec::from_iter((0..=sizes.len()).map(|level| sizes[..level].iter().product::<usize>()));
        if !counts.contains(&hosts.len()) {
            counts.dedup();
            let counts = Vec::from_iter(counts.iter().map(usize::to_string)).join(" or ");
            return fail(format!("{} hosts fit no level of the tree; name {counts}", hosts.len()));
        }
        let mut ranks = self.numbers().unwrap_or_else(|| (0..self.facilities.len()).collect());
        let mut sorted = ranks.clone();
        sorted.sort_unstable();
        let first = sorted[0].min(1);
        if let Some((_, missing)) =
            sorted.iter().zip(first..).find(|(number, wanted)| *number != wanted)
        {
            return fail(format!(
                "the tasks are numbered, but {missing} is missing; give it a flow of 0 to itself"
            ));
        }
        ranks.iter_mut().for_each(|rank| *rank -= first);
        Ok(Rankfile { ranks, cores: self.locations.len() / hosts.len(), hosts })
    }

    /// The facilities' names, if all are whole numbers.
    fn numbers(&self) -> Option<Vec<usize>> {
        let number = |name: &String| name.parse().ok().filter(|it: &usize| it.to_string() == *name);
        self.facilities().iter().map(number).collect()
    }
}

impl Rankfile {
    /// The file for `mpirun --rankfile`, from an answer to its layout. A slot is a core's number in its
    /// host. If the leaves are the hosts themselves, each one's ranks take its cores in turn.
    pub fn write(&self, answer: &Answer<'_>) -> String {
        let mut placed = Vec::from_iter(self.ranks.iter().zip(answer.permutation()));
        placed.sort_unstable();
        let mut loads = vec![0; self.hosts.len()];
        let line = |(rank, leaf): (&usize, &usize)| {
            let host = leaf / self.cores;
            let slot = if self.cores == 1 { loads[host] } else { leaf % self.cores };
            loads[host] += 1;
            format!("rank {rank}={} slot={slot}\n", self.hosts[host])
        };
        placed.into_iter().map(line).collect()
    }
}

impl Answer<'_> {
    /// Scotch's mapping file: the number of facilities, and then each with its location's number from 0.
    /// A facility keeps its name if all names are whole numbers, and is otherwise numbered from 0.
    pub fn to_scotch(&self) -> String {
        let labels = self.layout.numbers().unwrap_or_else(|| (0..self.permutation.len()).collect());
        let lines =
            labels.iter().zip(&self.permutation).map(|(label, at)| format!("{label}\t{at}\n"));
        std::iter::once(format!("{}\n", labels.len())).chain(lines).collect()
    }
}
