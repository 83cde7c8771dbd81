"""Arrays, frames, graphs and dictionaries as matrices with labels."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, Sparse, Table, as_array, checked, is_from, is_sparse, of_sparse
from ._labels import Labels

EDGE_HEADINGS = (["from", "to"], ["source", "target"])


class Square(NamedTuple):
    """A matrix with the same labels on both sides."""

    table: Table
    labels: Labels
    #: Whether it was a list of edges, which does not say if they have directions.
    is_list: bool = False


def square(what: str, kind: str, given: Any, weight: str | None = "weight") -> Square:
    """Reads the argument `what`, whose rows are each a `kind` of thing."""
    if is_from("networkx", "Graph", given):
        found = _of_graph(what, kind, given, weight)
    elif is_from("pandas", "DataFrame", given):
        found = _of_frame(what, kind, given)
    elif isinstance(given, Mapping):
        found = _of_edges(what, kind, _entries(what, given), ())._replace(is_list=True)
    else:
        array = given if is_sparse(given) else as_array(what, given)
        if len(array.shape) != 2 or array.shape[0] != array.shape[1]:
            raise ValueError(f"`{what}` must be a square matrix, but has the shape {array.shape}")
        table = of_sparse(what, given) if is_sparse(given) else checked(what, array)
        found = Square(table, Labels(kind, range(array.shape[0])))
    if len(found.labels) == 0:
        raise ValueError(f"`{what}` is empty")
    return found


def distances(given: Any, weight: str | None) -> Square:
    """A table of distances, or the shortest walks in a graph that lacks some edges."""
    found = square("distances", "location", given, weight)
    if not isinstance(found.table, Sparse) or is_sparse(given):
        return found
    size, rows, columns, values = found.table
    is_given = np.eye(size, dtype=bool)
    is_given[rows, columns] = True
    if not found.is_list and (given.is_multigraph() or not is_given.all()):
        return found._replace(table=_walks(given, found.labels, values, weight))
    table = found.table.dense()
    # A list may give each distance in one direction only.
    table, is_given = np.where(is_given, table, table.T), is_given | is_given.T
    if not is_given.all():
        missing = found.labels.show(np.argwhere(~is_given)[0])
        raise ValueError(
            f"`distances` lacks the pair {missing}; give corridors as a NetworkX graph"
        )
    return found._replace(table=table)


def placements(what: str, given: Any, rows: Labels, columns: Labels, width: int) -> Table | None:
    """A number for some pairs of a row and a column, in a matrix of `width` columns."""
    if given is None:
        return None
    if is_from("pandas", "DataFrame", given):
        values = _values(what, given).ravel()
        sides = [(rows, given.index), (columns, given.columns)]
        firsts, seconds = (_aligned(what, labels, side) for labels, side in sides)
        cells = np.repeat(firsts, len(seconds)), np.tile(seconds, len(firsts))
        return Sparse(max(len(rows), width), *cells, values)
    if isinstance(given, Mapping):
        return _sparse(what, _entries(what, given), rows, columns, max(len(rows), width))
    array = given if is_sparse(given) else as_array(what, given)
    if array.shape != (len(rows), len(columns)):
        raise ValueError(
            f"`{what}` must have the shape {len(rows), len(columns)}, not {array.shape}"
        )
    if is_sparse(given):
        return of_sparse(what, given)._replace(size=max(len(rows), width))
    return np.pad(checked(what, array), [(0, 0), (0, width - len(columns))])


def _entries(what: str, given: Mapping[Any, Any]) -> list[tuple[Any, Any, Any]]:
    """Those of `{(a, b): value}` or `{a: {b: value}}`."""
    entries = []
    for key, value in given.items():
        if isinstance(value, Mapping):
            entries += [(key, other, amount) for other, amount in value.items()]
        elif isinstance(key, tuple) and len(key) == 2:
            entries.append((*key, value))
        else:
            raise ValueError(f"the keys of `{what}` must be pairs, but one is {key!r}")
    return entries


def _sparse(
    what: str, entries: Sequence[tuple[Any, Any, Any]], rows: Labels, columns: Labels, size: int
) -> Sparse:
    values = as_array(what, [it[2] for it in entries] or np.zeros(0, np.int64))
    if values.ndim != 1:
        raise ValueError(f"`{what}` has the wrong shape: each pair must have one number")
    return Sparse(
        size,
        np.array([rows.index(what, it[0]) for it in entries], np.int64),
        np.array([columns.index(what, it[1]) for it in entries], np.int64),
        checked(what, values, lambda index: repr(entries[index][:2])),
    )


def _of_edges(
    what: str, kind: str, edges: Sequence[tuple[Any, Any, Any]], nodes: Iterable[Hashable]
) -> Square:
    ends = (end for edge in edges for end in edge[:2])
    labels = Labels(kind, list(dict.fromkeys([*nodes, *ends])))
    return Square(_sparse(what, edges, labels, labels, len(labels)), labels)


def _of_graph(what: str, kind: str, graph: Any, weight: str | None) -> Square:
    edges = [(a, b, data.get(weight, 1)) for a, b, data in graph.edges(data=True)]
    if not graph.is_directed():
        edges += [(b, a, amount) for a, b, amount in edges if a != b]
    return _of_edges(what, kind, edges, graph.nodes)


def _walks(graph: Any, labels: Labels, lengths: Array, weight: str | None) -> Array:
    if (lengths < 0).any():
        raise ValueError("`distances` has an edge of negative length, so it has no shortest walks")
    table = []
    for origin in labels.all:
        walks = sys.modules["networkx"].single_source_dijkstra_path_length(
            graph, origin, weight=weight
        )
        if len(walks) < len(labels):
            other = next(it for it in labels.all if it not in walks)
            raise ValueError(f"`distances` has no walk from {origin!r} to {other!r}; add an edge")
        table.append([walks[it] for it in labels.all])
    return checked("distances", as_array("distances", table))


def _of_frame(what: str, kind: str, frame: Any) -> Square:
    """A square table, or rows of `from, to[, amount]`."""
    count, width = frame.shape
    is_headed = [str(it).lower() for it in frame.columns[:2]] in EDGE_HEADINGS
    has_names = count > 0 and width > 1 and all(isinstance(it, str) for it in frame.iloc[0, :2])
    if (is_headed or has_names) and width in (2, 3):
        if frame.iloc[:, :2].isna().any(axis=None):
            raise ValueError(f"`{what}` has NaN in place of a {kind}")
        ends = (frame.iloc[:, it].tolist() for it in range(2))
        amounts = frame.iloc[:, 2].tolist() if width == 3 else [1] * count
        return _of_edges(what, kind, list(zip(*ends, amounts, strict=True)), ())._replace(
            is_list=True
        )
    if count != width:
        raise ValueError(
            f"`{what}` has the shape {frame.shape}, but must be square with its names in the index, "
            "or have only the columns `from`, `to` and an amount"
        )
    is_indexed = not _is_unlabelled(frame.index)
    labels = Labels(kind, (frame.index if is_indexed else frame.columns).tolist())
    order = _aligned(what, labels, frame.columns)
    return Square(_values(what, frame)[:, np.argsort(order)], labels)


def _values(what: str, frame: Any) -> Array:
    def place(index: int) -> str:
        row, column = divmod(index, frame.shape[1])
        return f"row {frame.index.tolist()[row]!r}, column {frame.columns.tolist()[column]!r}"

    return checked(what, frame.to_numpy(), place)


def _is_unlabelled(side: Any) -> bool:
    return is_from("pandas", "RangeIndex", side) and side.tolist() == list(range(len(side)))


def _aligned(what: str, labels: Labels, side: Any) -> Array:
    """The index of each label on one side of a frame."""
    names = Labels(labels.kind, side.tolist()).all
    if _is_unlabelled(side) and len(side) == len(labels) and not all(it in labels for it in names):
        return np.arange(len(side), dtype=np.int64)
    # `read_csv` makes numbers of the index, and text of the same labels in the header.
    by_text = {str(it): it for it in labels.all}
    known = [it if it in labels else by_text.get(str(it), it) for it in names]
    return np.array([labels.index(what, it) for it in Labels(labels.kind, known).all], np.int64)
