//! An instance reduced to the one form that algorithms search.

mod normalise;
mod reduce;
mod twins;

use crate::kernel::{Kernel, SimdPath, any_width};
use crate::{Instance, inverse};
use reduce::Reduction;
pub(crate) use twins::Twins;

/// A square problem to minimise, without constraints: what an algorithm sees of an [`Instance`].
///
/// Pinned facilities have left it, spare locations have facilities without flow, a forbidden
/// placement costs more than any valid solution, and maximising has become minimising. Costs are
/// otherwise the instance's own. Its permutations have [`size`](Self::size) entries.
pub struct Problem<'a> {
    reduction: Reduction<'a>,
    /// Whether the problem's facilities are the instance's locations.
    is_exchanged: bool,
    pub(crate) kernel: Kernel,
    /// A cost is `constant + scale ·` the kernel's cost.
    pub(crate) scale: i64,
    constant: i64,
    pub(crate) facility_twins: Twins,
    pub(crate) location_twins: Twins,
}

impl<'a> Problem<'a> {
    /// Prepares an instance. A [`Solver`](crate::Solver) does this itself.
    pub fn new(instance: &'a Instance) -> Self {
        Self::prepare(instance, false, SimdPath::from_environment())
    }

    pub(crate) fn prepare(instance: &'a Instance, may_exchange: bool, path: SimdPath) -> Self {
        let reduction = Reduction::new(instance);
        let mut normalised = reduction.matrices().normalise();
        let is_exchanged = may_exchange && normalised.is_faster_exchanged();
        if is_exchanged {
            normalised.exchange_roles();
        }
        let (facility_twins, location_twins) = twins::find(&normalised);
        let (scale, kernel) = (normalised.scale, Kernel::new(&normalised, path));
        let identity: Vec<usize> = (0..reduction.size()).collect();
        let constant =
            reduction.cost(&identity).wrapping_sub(scale.wrapping_mul(kernel.cost(&identity)));
        Self { reduction, is_exchanged, kernel, scale, constant, facility_twins, location_twins }
    }

    /// The number of facilities, and of locations.
    #[inline]
    pub fn size(&self) -> usize {
        self.reduction.size()
    }

    /// The number of swaps, `n(n − 1)/2`.
    #[inline]
    pub fn swap_count(&self) -> u64 {
        (self.size() * self.size().saturating_sub(1) / 2) as u64
    }

    /// The cost of a permutation, in O(n²).
    pub fn cost(&self, permutation: &[usize]) -> i64 {
        self.scale.wrapping_mul(self.kernel.cost(permutation)).wrapping_add(self.constant)
    }

    /// The flow from one facility to another. The diagonal is 0, being part of
    /// [`placement_cost`](Self::placement_cost).
    #[inline]
    pub fn flow(&self, from: usize, to: usize) -> i64 {
        let reduction = &self.reduction;
        if self.is_exchanged { reduction.distance(from, to) } else { reduction.flow(from, to) }
    }

    /// The distance from one location to another. The diagonal is 0.
    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> i64 {
        let reduction = &self.reduction;
        if self.is_exchanged { reduction.flow(from, to) } else { reduction.distance(from, to) }
    }

    /// What a facility costs on a location apart from its flows with the other facilities of this
    /// problem. It takes one step for each pinned facility.
    pub fn placement_cost(&self, facility: usize, location: usize) -> i64 {
        if self.is_exchanged {
            self.reduction.placement_cost(location, facility)
        } else {
            self.reduction.placement_cost(facility, location)
        }
    }

    /// The lowest-numbered facility that is interchangeable with this one: swapping the two never
    /// changes the cost.
    #[inline]
    pub fn facility_class(&self, facility: usize) -> usize {
        self.facility_twins.class(facility)
    }

    /// The lowest-numbered location that is interchangeable with this one.
    #[inline]
    pub fn location_class(&self, location: usize) -> usize {
        self.location_twins.class(location)
    }

    /// Whether swapping two facilities changes nothing, because they or their locations are
    /// interchangeable.
    #[inline]
    pub fn is_idle_swap(&self, permutation: &[usize], first: usize, second: usize) -> bool {
        self.facility_class(first) == self.facility_class(second)
            || self.location_class(permutation[first]) == self.location_class(permutation[second])
    }

    /// The instance that it was reduced from.
    #[doc(hidden)]
    pub fn instance(&self) -> &'a Instance {
        self.reduction.instance
    }

    /// Whether placement costs make a difference. If not, they add the same to every permutation.
    #[doc(hidden)]
    pub fn has_placement_costs(&self) -> bool {
        any_width!(&self.kernel.matrices, matrices => matrices.linear.is_some())
    }

    /// Whether a delta is above any valid cost, as when the move makes a forbidden placement.
    #[doc(hidden)]
    #[inline]
    pub fn is_penalty(&self, delta: i64) -> bool {
        !self.is_feasible_cost(delta)
    }

    pub(crate) fn has_useful_swap(&self) -> bool {
        self.facility_twins.has_several_classes() && self.location_twins.has_several_classes()
    }

    /// Turns a cost of the instance into one of the problem, or back.
    pub(crate) fn signed(&self, cost: i64) -> i64 {
        self.reduction.signed(cost)
    }

    /// Whether a solution of this cost makes no forbidden placement.
    #[inline]
    pub(crate) fn is_feasible_cost(&self, cost: i64) -> bool {
        self.reduction.is_feasible_cost(cost)
    }

    /// The problem's permutation that is nearest to one of the instance.
    pub(crate) fn reduce(&self, permutation: &[usize]) -> Vec<usize> {
        let reduced = self.reduction.reduce(permutation);
        if self.is_exchanged { inverse(&reduced) } else { reduced }
    }

    /// The instance's permutation for one of the problem.
    pub(crate) fn expand(&self, permutation: &[usize]) -> Vec<usize> {
        if self.is_exchanged {
            self.reduction.expand(&inverse(permutation))
        } else {
            self.reduction.expand(permutation)
        }
    }
}
