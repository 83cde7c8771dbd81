"""Putting facilities on locations."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from . import _native, _tables
from ._arrays import as_array, checked
from ._benchmarks import Benchmark, load
from ._graphs import DEFAULT_WEIGHT, Weight
from ._inputs import Indexed, Reader, Tabled, entries
from ._labels import Labels, pairs, whole
from ._locations import Points, Sites, read_sites
from ._problem import LayoutRules, Problem
from ._results import Layout, LayoutEvaluation
from ._search import SearchOptions, evaluation, search

if TYPE_CHECKING:
    from typing_extensions import Unpack


class LayoutOptions(TypedDict, total=False):
    """The keywords of `solve` that state the problem."""

    costs: Any
    pins: Any
    forbid: Any
    capacity: Any
    areas: tuple[Any, Any] | None
    facilities: Any
    locations: Any
    unit_costs: Any
    as_given: bool
    maximize: bool
    weight: Weight


def solve(
    flows: Any,
    distances: Any = None,
    *,
    costs: Any = None,
    pins: Any = None,
    forbid: Any = None,
    capacity: Any = None,
    areas: tuple[Any, Any] | None = None,
    facilities: Any = None,
    locations: Any = None,
    unit_costs: Any = None,
    as_given: bool = False,
    maximize: bool = False,
    weight: Weight = DEFAULT_WEIGHT,
    **options: Unpack[SearchOptions],
) -> Layout:
    """Puts facilities on locations so that the sum of flow x distance is least.

    Facilities and locations go by the labels of a frame, a graph or a mapping, by the names in a file,
    and else by their indices from 0. There may be more locations than facilities. Whatever had to be
    guessed gets a `QapWarning`.

    Args:
        flows: A square array, list, SciPy sparse array or pandas frame; a frame of `from, to, amount`;
            a NetworkX graph; `{(from, to): amount}`; the path of a file; or a `Table`. Each entry counts
            once, so an undirected edge counts twice. Without `distances`: a benchmark's name, a QAPLIB
            file or a `Benchmark`.
        distances: Any of those, or a `Grid`, `Torus`, `Tree`, `Points` or `Paths`. A triangle is
            mirrored. In a graph that is not complete, the distances are the shortest walks.
        costs: The cost of each facility at each location, as a matrix, a mapping of pairs or a table.
        pins: Facilities that are fixed, as `{facility: location}` or pairs.
        forbid: Placements that are not allowed, as `{facility: locations}` or pairs.
        capacity: How many facilities a location holds: a number, or one for each location.
        areas: What each facility needs, and what each location has, as two sequences or mappings.
            The second is `None` if the locations have a column `area`.
        facilities: A table of `name, area`. It may add facilities that have no flows.
        locations: A table that picks the locations among the names of `distances`, and may give them
            areas, floors and capacities. Without `distances`, it is taken for `Points`.
        unit_costs: A table or a mapping of pairs of facilities, by which the flows are multiplied.
        as_given: Whether to use a matrix of distances as it is, with no mirroring and no warning.
        maximize: Whether to seek the largest cost instead.
        weight: The attribute of a graph's edges that holds their numbers, or a function of an edge's
            two ends and its attributes. Without it, an edge is 1.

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
        start: A result, a mapping of labels, a sequence of indices, a frame of `facility, location` or
            a saved answer. The answer is no worse.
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
    stated = LayoutOptions(
        costs=costs,
        pins=pins,
        forbid=forbid,
        capacity=capacity,
        areas=areas,
        facilities=facilities,
        locations=locations,
        unit_costs=unit_costs,
        as_given=as_given,
        maximize=maximize,
        weight=weight,
    )
    return search(Layout, _problem(flows, distances, stated), options, began)


def evaluate(
    flows: Any, distances: Any = None, assignment: Any = None, **stated: Unpack[LayoutOptions]
) -> LayoutEvaluation:
    """Works out the cost of a layout as it stands.

    Args:
        flows, distances, **stated: The problem, as for `solve`.
        assignment: The layout, in any form that `solve` takes for its `start`. If it breaks a
            constraint, there is a warning.

    >>> from qap_solver import Grid
    >>> evaluate({("Desk", "Lab"): 12}, Grid(1, 4), {"Desk": "r1c1", "Lab": "r1c4"}).cost
    36
    """
    if assignment is None:
        raise TypeError("`assignment` is missing")
    for name in stated.keys() - LayoutOptions.__annotations__.keys():
        raise TypeError(f"there is no keyword {name!r}")
    return evaluation(LayoutEvaluation, _problem(flows, distances, stated), assignment)


def _problem(flows: Any, distances: Any, stated: LayoutOptions) -> Problem:
    reader = Reader(stated.get("weight", DEFAULT_WEIGHT))
    as_given, listed = bool(stated.get("as_given")), stated.get("locations")
    if distances is None and listed is not None:
        distances, listed = Points(listed), None
    if distances is None:
        if not isinstance(flows, str | os.PathLike | Benchmark):
            raise TypeError("`distances` is missing, and `flows` is no benchmark or QAPLIB file")
        if not isinstance(flows, Benchmark):
            reader.files.append(Path(flows).absolute())
            flows = load(flows)
        flows, distances = flows
        as_given = True

    square = reader.square("flows", "facility", flows)
    native_flows, facilities = _flows(reader, square, stated)
    sites = read_sites(reader, distances, as_given, square)
    if listed is not None:
        source = reader.table("locations", listed, lists_names=True)
        chosen = sites.native.select(source.native)
        sites = Sites(chosen, source.labels("location", chosen.names()))
    locations = sites.labels
    facility_areas, location_areas = _areas(stated.get("areas"), facilities, locations)
    costs = reader.placements("costs", stated.get("costs"), facilities, locations)
    rules = LayoutRules(
        pins=pairs("pins", stated.get("pins"), facilities, locations),
        forbidden=pairs("forbid", stated.get("forbid"), facilities, locations),
        costs=costs,
        capacities=_capacities(stated.get("capacity"), locations),
        facility_areas=facility_areas,
        location_areas=location_areas,
        maximize=bool(stated.get("maximize")),
        exact_integers=reader.has_only_integers,
    )
    native = _native.Problem.layout(native_flows, sites.native, rules)
    return Problem(native, facilities, locations, reader)


def _flows(
    reader: Reader, square: Indexed | Tabled, stated: LayoutOptions
) -> tuple[_native.Flows, Labels]:
    """The flows with their unit costs, and the facilities with any that their own table adds."""
    flows = _native.Flows(square.native)
    labels = square.labels(flows)
    unit_costs = stated.get("unit_costs")
    if isinstance(unit_costs, Mapping):
        rows = entries("unit_costs", unit_costs)
        headings = enumerate(("from", "to", "amount"))
        columns = [(heading, [row[position] for row in rows]) for position, heading in headings]
        source = reader.note_numbers(_tables.of_columns("unit_costs", columns))
        flows = flows.with_unit_costs(source.native)
    elif unit_costs is not None:
        source = reader.note_numbers(reader.table("unit_costs", unit_costs))
        flows = flows.with_unit_costs(source.native)
    if stated.get("facilities") is not None:
        source = reader.table("facilities", stated["facilities"], lists_names=True)
        flows = flows.with_facilities(source.native)
        names = flows.names()
        added = source.labels("facility", names[len(labels) :])
        labels = Labels("facility", [*labels.all, *added.all], names)
    return flows, labels


def _capacities(given: Any, locations: Labels) -> list[int] | None:
    if given is None:
        return None
    each = (
        [given] * len(locations) if np.isscalar(given) else locations.spread("capacity", given, 1)
    )
    return [whole("capacity", it) for it in each]


def _areas(
    areas: tuple[Any, Any] | None, facilities: Labels, locations: Labels
) -> tuple[list[float] | None, list[float] | None]:
    if areas is None:
        return None, None
    if not isinstance(areas, tuple | list) or len(areas) != 2:
        raise ValueError(
            "`areas` must be a pair: those of the facilities, and those of the locations"
        )

    def each(given: Any, labels: Labels, default: float) -> list[float] | None:
        if given is None:
            return None
        values = as_array("areas", labels.spread("areas", given, default))
        numbers: list[float] = checked("areas", values, lambda row: repr(labels.all[row])).tolist()
        return numbers

    return each(areas[0], facilities, 0), each(areas[1], locations, math.nan)
