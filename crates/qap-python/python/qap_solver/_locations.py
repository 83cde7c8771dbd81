"""Locations whose distances follow from a rule, and so need no table."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

from . import _native
from ._arrays import as_array, checked, is_from
from ._labels import Labels, whole

Metric: TypeAlias = Literal["manhattan", "euclidean"]


class Locations:
    """What the kinds of locations have in common."""

    def __init__(
        self, build: str, arguments: tuple[Any, ...], labels: Sequence[Hashable] | None = None
    ) -> None:
        self._recipe = (build, arguments, labels)
        self._sites: _native.Sites = getattr(_native.Sites, build)(*arguments)
        self._labels = Labels("location", self._sites.names() if labels is None else labels)

    @property
    def labels(self) -> list[Hashable]:
        """The locations, in the order that a permutation counts them."""
        return list(self._labels.all)

    def __reduce__(self) -> tuple[Any, ...]:
        return Locations, self._recipe


class Grid(Locations):
    """A grid of up to three sizes whose cells are 1 apart. They are `"r1c1"`, `"r1c2"` and so on.

    With three sizes, the first cell is `"f1r1c1"`: its floor, row and column.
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
    """Locations at one to three coordinates each: an array, a frame, or a mapping from labels."""

    def __init__(self, points: Any, metric: Metric = "manhattan") -> None:
        labels: Sequence[Hashable] | None = None
        if isinstance(points, Mapping):
            labels, points = list(points), list(points.values())
        elif is_from("pandas", "DataFrame", points):
            labels = points.index.tolist()
        array = as_array("points", points)
        if array.ndim not in (1, 2) or array.size == 0 or array.size > 3 * len(array):
            raise ValueError(f"`points` must have 1 to 3 columns, but has the shape {array.shape}")
        rows = checked("points", array).reshape(len(array), -1).tolist()
        super().__init__("points", (rows, _is_euclidean(metric)), labels or range(len(rows)))


def _sizes(sizes: Sequence[int]) -> list[int]:
    return [whole("sizes", it, 1) for it in sizes]


def _is_euclidean(metric: str) -> bool:
    if metric not in ("manhattan", "euclidean"):
        raise ValueError(f"`metric` must be 'manhattan' or 'euclidean', not {metric!r}")
    return metric == "euclidean"
