"""Putting facilities on locations."""

from __future__ import annotations

import math
import os
import time
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _inputs, _native
from ._arrays import Table, as_array, checked
from ._benchmarks import Benchmark, load
from ._labels import Labels, pairs, whole
from ._locations import Locations
from ._problem import Problem, Rules
from ._results import Layout
from ._search import SearchOptions, search

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    flows: Any,
    distances: Any = None,
    *,
    costs: Any = None,
    pins: Any = None,
    forbid: Any = None,
    capacity: Any = None,
    areas: tuple[Any, Any] | None = None,
    maximize: bool = False,
    weight: str | None = "weight",
    **options: Unpack[SearchOptions],
) -> Layout:
    """Puts facilities on locations so that the sum of flow x distance is least.

    Facilities and locations go by the labels of a frame, a graph or a mapping, and else by their
    indices from 0. There may be more locations than facilities.

    Args:
        flows: A square array, list, SciPy sparse array or pandas frame; a frame of `from, to, amount`;
            a NetworkX graph; or `{(from, to): amount}`. Each entry counts once, so an undirected
            edge counts twice. Without `distances`: a benchmark's name, a QAPLIB file or a `Benchmark`.
        distances: Any of those, or a `Grid`, `Torus`, `Tree` or `Points`. In a graph that is not
            complete, the distances are the shortest walks.
        costs: The cost of each facility at each location, as a matrix, a frame or a mapping of pairs.
        pins: Facilities that are fixed, as `{facility: location}` or pairs.
        forbid: Placements that are not allowed, as `{facility: locations}` or pairs.
        capacity: How many facilities a location holds: a number, or one for each location.
        areas: What each facility needs, and what each location has, as two sequences or mappings.
        maximize: Whether to seek the largest cost instead.
        weight: The attribute of a graph's edges that holds their numbers. Without it, an edge is 1.

    Keyword Args:
        time_limit: Seconds, a `timedelta`, or text such as `"10m"`. With no limit at all, the
            algorithm ends by its own rule.
        max_iterations, max_evaluations: Limits on work, which let a seed repeat a run.
        max_idle_time, max_idle_iterations: Limits on going without a better solution.
        target: A cost that is good enough, or `"best-known"`.
        prove: Whether to go on until the optimum is proved. A limit then leaves a bound.
        seed: A number or a NumPy generator. Without it, one is picked and kept in the result.
        threads: The default is 1, but all cores for a proof and for `auto` with a time limit.
        algorithm, parameters: One of `algorithms()`, and a mapping of its settings.
        start: A result, a mapping of labels or a sequence of indices. The answer is no worse.
        max_moves, move_cost: The most facilities that may leave the start, and what each costs.
        alternatives: How many good and different answers to give.
        callback: It is called on your thread with each `Improvement`, while the search waits. It
            stops the search by returning `True` or raising `StopIteration`.
        progress: Whether to show a progress bar on standard error.

    Raises:
        ValueError: For NaN, a wrong shape, an overflow, an unknown label or impossible constraints.
        KeyboardInterrupt: On Ctrl-C. Its attribute `result` has the best answer so far.

    >>> solve("tai12a").cost
    224416
    """
    began = time.perf_counter()
    if distances is None:
        if not isinstance(flows, str | os.PathLike | Benchmark):
            raise TypeError("`distances` is missing, and `flows` is no benchmark or QAPLIB file")
        flows, distances = flows if isinstance(flows, Benchmark) else load(flows)
    flow_table, facilities, _ = _inputs.square("flows", "facility", flows, weight)
    distance_table: Table | _native.Sites
    if isinstance(distances, Locations):
        distance_table, locations = distances._sites, distances._labels
    else:
        distance_table, locations, _ = _inputs.distances(distances, weight)

    capacities = _capacities(capacity, locations)
    places = len(locations) if capacities is None else sum(capacities)
    if len(facilities) > places:
        raise ValueError(
            f"the shapes do not fit: `flows` has {len(facilities)} facilities, and `distances` room for {places}"
        )
    if areas is not None and places > len(locations):
        raise ValueError(
            "`areas` does not go with `capacity`, since a shared area is not divided up"
        )
    forbidden = pairs("forbid", forbid, facilities, locations) + _misfits(
        areas, facilities, locations
    )
    rules = Rules(bool(maximize), pairs("pins", pins, facilities, locations), forbidden, capacities)
    cost_table = _inputs.placements("costs", costs, facilities, locations, len(locations))
    problem = Problem((flow_table, distance_table, cost_table), facilities, locations, rules)
    return search(Layout, problem, options, began)


def _capacities(given: Any, locations: Labels) -> list[int] | None:
    if given is None:
        return None
    each = (
        [given] * len(locations) if np.isscalar(given) else locations.spread("capacity", given, 1)
    )
    return [whole("capacity", it) for it in each]


def _misfits(
    areas: tuple[Any, Any] | None, facilities: Labels, locations: Labels
) -> list[tuple[int, int]]:
    """Each facility with each location that is too small for it."""
    if areas is None:
        return []
    if len(areas) != 2 or not isinstance(areas, tuple | list):
        raise ValueError(
            "`areas` must be a pair: those of the facilities, and those of the locations"
        )
    sides = facilities.spread("areas", areas[0], 0), locations.spread("areas", areas[1], math.nan)
    needs, sizes = (checked("areas", as_array("areas", it)) for it in sides)
    return [
        (facility, location) for facility, location in np.argwhere(needs[:, None] > sizes).tolist()
    ]
