"""Locations whose distances follow from a rule, from coordinates or from paths."""

import dataclasses
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _native, _tables
from ._arrays import Sparse, as_array, checked, is_decimal
from ._graphs import DEFAULT_WEIGHT, Weight
from ._inputs import Indexed, Reader, Tabled, is_graph
from ._labels import Labels, whole
from ._tables import Table

Metric: TypeAlias = Literal["manhattan", "euclidean"]


class Sites(NamedTuple):
    """The solver's locations, and their labels."""

    native: _native.Sites
    labels: Labels


class Locations:
    """What the kinds of locations have in common.

    They can be pickled. Those that come from a file read it again when they are unpickled.
    """

    # Pickles of earlier releases call this with the same three arguments.
    def __init__(
        self, build: str, arguments: tuple[Any, ...], labels: Sequence[Hashable] | None = None
    ) -> None:
        self._recipe = (build, arguments, labels)
        self._warnings: list[str] = []
        self._load()

    @property
    def labels(self) -> list[Hashable]:
        """The locations, in the order that a permutation counts them."""
        return list(self._sites.labels.all)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_sites"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._load()

    def _load(self) -> None:
        build, arguments, labels = self._recipe
        reader = Reader()
        if build == "points":
            points, is_euclidean = arguments
            self._sites = _of_points(points, is_euclidean, labels)
        elif build == "coordinates":
            table, is_euclidean = arguments
            source = reader.table("points", table, lists_names=True)
            native = _native.Sites.coordinates(source.native, is_euclidean)
            self._sites = Sites(native, source.labels("location", native.names()))
        elif build == "paths":
            lengths, one_way = arguments
            if isinstance(lengths, Table):
                lengths = reader.square("paths", "location", lengths)
            native = _native.Sites.paths(lengths.native, one_way)
            self._sites = Sites(native, lengths.labels(native))
        else:
            native = getattr(_native.Sites, build)(*arguments)
            names = native.names()
            self._sites = Sites(native, Labels("location", names, names))
        self._files: list[Path] = reader.files


class Grid(Locations):
    """A grid of up to three sizes whose cells are 1 apart. They are `"r1c1"`, `"r1c2"` and so on.

    With one size, the first cell is `"c1"`. With three, it is `"f1r1c1"`: its floor, row and column.
    """

    def __init__(self, *sizes: int, metric: Metric = "manhattan") -> None:
        super().__init__("grid", (_sizes(sizes), False, _is_euclidean(metric)))


class Torus(Locations):
    """A `Grid` that wraps round."""

    def __init__(self, *sizes: int, metric: Metric = "manhattan") -> None:
        super().__init__("grid", (_sizes(sizes), True, _is_euclidean(metric)))


class Tree(Locations):
    """The leaves of a tree, such as the cores in the sockets of a cluster's nodes.

    Two leaves are as far apart as the cost of the highest level at which they part. The sizes and
    the costs go from the top down: `Tree([64, 4, 16], [100, 10, 1])`. The first leaf is `"a1b1c1"`.
    """

    def __init__(self, sizes: Sequence[int], costs: Sequence[float]) -> None:
        super().__init__(
            "tree", (_sizes(sizes), checked("costs", as_array("costs", costs)).tolist())
        )


class Points(Locations):
    """Locations at one to three coordinates each.

    Args:
        points: An array, a mapping from labels, or a frame, a file or a `Table` of `name, x, y[, z]`.
            A table may also have the columns `floor`, `area` and `capacity`. A frame without a column
            of names has them in its index.
        metric: Whether distances go along the axes or in a straight line.
        floor_cost: The distance from one floor to the next, for a table with a column `floor`.
    """

    def __init__(
        self, points: Any, metric: Metric = "manhattan", *, floor_cost: float | None = None
    ) -> None:
        if _tables.is_table(points):
            table = _own_copy(_tables.as_table("points", points))
            if floor_cost is not None:
                table = dataclasses.replace(table, floor_cost=floor_cost)
            super().__init__("coordinates", (table, _is_euclidean(metric)))
            return
        if floor_cost is not None:
            raise ValueError("`floor_cost` needs a frame or a file with a column `floor`")
        labels: Sequence[Hashable] | None = None
        if isinstance(points, Mapping):
            labels, points = list(points), list(points.values())
        array = as_array("points", points)
        if array.ndim not in (1, 2) or array.size == 0 or array.size > 3 * len(array):
            raise ValueError(f"`points` must have 1 to 3 columns, but has the shape {array.shape}")
        rows = checked("points", array).reshape(len(array), -1).copy()
        super().__init__("points", (rows, _is_euclidean(metric)), labels)


class Paths(Locations):
    """Locations joined by corridors, stairs and lifts. The distances are the shortest walks.

    Args:
        paths: The length of each path, in any form that `solve` takes for its flows. A path goes both
            ways, unless it is an edge of a directed graph or a table's column `one-way` says so. In a
            matrix, 0 says that there is no path.
        weight: As for `solve`.

    >>> from qap_solver import solve
    >>> corridor = Paths({("Hall", "Door"): 2, ("Door", "Yard"): 5})
    >>> solve({("a", "b"): 1}, corridor, pins={"a": "Hall", "b": "Yard"}).cost
    7
    """

    def __init__(self, paths: Any, *, weight: Weight = DEFAULT_WEIGHT) -> None:
        reader = Reader(weight)
        lengths: Indexed | Table
        if _tables.is_table(paths):
            lengths = _own_copy(_tables.as_table("paths", paths))
            if _tables.is_path(lengths.data) and lengths.shape is None:
                lengths = dataclasses.replace(lengths, shape="list")
        else:
            square = reader.square("paths", "location", paths)
            assert isinstance(square, Indexed)
            lengths = _as_list(square) if is_graph(paths) else square
        super().__init__("paths", (lengths, is_graph(paths)))
        self._warnings = reader.warnings


def read_sites(reader: Reader, given: Any, as_given: bool, flows: Indexed | Tabled) -> Sites:
    """The locations of the argument `distances`. Those of a benchmark instance are used as given."""
    if isinstance(given, Locations):
        if as_given:
            raise ValueError("`as_given` is for a matrix of distances")
        reader.files += given._files
        reader.warnings += given._warnings
        reader.has_only_integers = False
        return Sites(given._sites.native.copy(), given._sites.labels)
    square = reader.square("distances", "location", given)
    if as_given and not isinstance(square, Indexed):
        raise ValueError("`as_given` is for a matrix of distances")
    if isinstance(square, Indexed) and is_graph(given) and not as_given:
        square = _as_list(square)
        if given.is_multigraph() or not _is_complete(square):
            return Sites(_native.Sites.paths(square.native, True), square.known_labels)
    native = _native.Sites.distances(square.native, as_given or _is_benchmark(flows, square))
    return Sites(native, square.labels(native))


def _is_benchmark(flows: Indexed | Tabled, distances: Indexed | Tabled) -> bool:
    matrices = [part.native.numbers for part in (flows, distances) if isinstance(part, Indexed)]
    arrays = [
        array for array in matrices if isinstance(array, np.ndarray) and not is_decimal(array)
    ]
    return len(arrays) == 2 and _native.is_benchmark(arrays[0], arrays[1])


def _as_list(graph: Indexed) -> Indexed:
    """A graph's edges are a list of lengths, in which 0 is a length and repeats do not add up."""
    edges = graph.native.numbers
    assert isinstance(edges, Sparse)
    return graph._replace(native=graph.native._replace(numbers=edges._replace(is_list=True)))


def _is_complete(graph: Indexed) -> bool:
    edges, size = graph.native.numbers, len(graph.known_labels)
    assert isinstance(edges, Sparse)
    return int(np.count_nonzero(edges.rows != edges.columns)) == size * (size - 1)


def _of_points(points: Any, is_euclidean: bool, given: Sequence[Hashable] | None) -> Sites:
    labels = Labels("location", range(len(points)) if given is None else given)
    columns: list[tuple[Hashable, Any]] = list(zip("xyz", np.asarray(points).T, strict=False))
    if labels.names is not None:
        columns.insert(0, ("name", list(labels.names)))
    source = _tables.of_columns("points", columns)
    return Sites(_native.Sites.coordinates(source.native, is_euclidean), labels)


def _own_copy(table: Table) -> Table:
    """A table that a pickle can hold, whatever happens later to the frame or the working directory."""
    data = Path(table.data).absolute() if _tables.is_path(table.data) else table.data.copy()
    return dataclasses.replace(table, data=data)


def _sizes(sizes: Sequence[int]) -> list[int]:
    return [whole("sizes", size, 1) for size in sizes]


def _is_euclidean(metric: str) -> bool:
    if metric not in ("manhattan", "euclidean"):
        raise ValueError(f"`metric` must be 'manhattan' or 'euclidean', not {metric!r}")
    return metric == "euclidean"
