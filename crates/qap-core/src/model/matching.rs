//! Finding one assignment that the pins and forbidden placements allow, or the proof that there is
//! none.

use super::Instance;
use crate::Error;

/// Places the facilities one by one, each along a shortest augmenting path.
pub(super) fn feasible_permutation(instance: &Instance) -> Result<Vec<usize>, Error> {
    let mut occupants: Vec<Option<usize>> = vec![None; instance.locations()];
    let mut permutation: Vec<usize> = Vec::with_capacity(instance.facilities());
    for newcomer in 0..instance.facilities() {
        let (mut location, claimants) = path_to_vacancy(instance, &occupants, newcomer)?;
        while let Some(facility) = claimants[location] {
            occupants[location] = Some(facility);
            if facility == newcomer {
                permutation.push(location);
                break;
            }
            std::mem::swap(&mut permutation[facility], &mut location);
        }
    }
    Ok(permutation)
}

/// A vacant location, and for each location on the way the facility that would move onto it.
fn path_to_vacancy(
    instance: &Instance,
    occupants: &[Option<usize>],
    newcomer: usize,
) -> Result<(usize, Vec<Option<usize>>), Error> {
    let mut claimants = vec![None; occupants.len()];
    let mut displaced = vec![newcomer];
    let mut next = 0;
    while let Some(&facility) = displaced.get(next) {
        next += 1;
        // Starting at its own number places a facility at once when nothing is in the way.
        for location in (facility..occupants.len()).chain(0..facility) {
            if claimants[location].is_none() && instance.allows(facility, location) {
                claimants[location] = Some(facility);
                match occupants[location] {
                    Some(occupant) => displaced.push(occupant),
                    None => return Ok((location, claimants)),
                }
            }
        }
    }
    displaced.sort_unstable();
    let locations = (0..occupants.len()).filter(|&l| claimants[l].is_some()).collect();
    Err(Error::Infeasible { facilities: displaced, locations })
}
