"""The edges of a NetworkX graph."""

import numbers
from collections.abc import Callable, Hashable
from typing import Any, TypeAlias

#: The attribute that holds an edge's number, a function as NetworkX takes one, or `None` for 1 each.
Weight: TypeAlias = Hashable | Callable[[Any, Any, Any], Any]
Edge: TypeAlias = tuple[Hashable, Hashable, Any]

DEFAULT_WEIGHT = "weight"


def edges(graph: Any, weight: Weight) -> list[Edge]:
    """Each edge with its number. An undirected edge is given in both directions."""
    if callable(weight):
        # As in NetworkX, a multigraph's parallel edges come in one call, and `None` hides an edge.
        called = [
            (start, end, weight(start, end, data))
            for start, neighbours in graph.adjacency()
            for end, data in neighbours.items()
        ]
        return [(start, end, number) for start, end, number in called if number is not None]
    found = [(start, end, data.get(weight, 1)) for start, end, data in graph.edges(data=True)]
    if not graph.is_directed():
        found += [(end, start, number) for start, end, number in found if start != end]
    return found


def weight_warning(what: str, graph: Any, weight: Weight) -> str | None:
    """A warning if edges count as 1 for lack of an attribute, unless the graph is plainly unweighted."""
    if weight is None or callable(weight):
        return None
    lacking = [data for _, _, data in graph.edges(data=True) if weight not in data]
    others = {
        repr(key)
        for data in lacking
        for key, value in data.items()
        if isinstance(value, numbers.Real)
    }
    total = graph.number_of_edges()
    if not lacking or (len(lacking) == total and weight == DEFAULT_WEIGHT and not others):
        return None
    hint = f"; they have {', '.join(sorted(others))}" if others else ""
    return (
        f"{what}: {len(lacking)} of the {total} edges have no attribute {weight!r}, and count as 1"
        f"{hint}; name the attribute with `weight=`, or pass `weight=None`"
    )
