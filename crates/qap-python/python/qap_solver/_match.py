"""Pairing the nodes of two graphs."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _inputs
from ._arrays import Array, Sparse, Table
from ._labels import pairs
from ._problem import Problem, Rules
from ._results import Matching
from ._search import SearchOptions, search

if TYPE_CHECKING:
    from typing_extensions import Unpack


def match(
    first: Any,
    second: Any,
    *,
    known: Any = None,
    forbid: Any = None,
    similarity: Any = None,
    directed: bool | None = None,
    weight: str | None = "weight",
    **options: Unpack[SearchOptions],
) -> Matching:
    """Pairs the nodes of two graphs so that their edges agree.

    It maximises the sum, over ordered pairs of nodes, of their weight in the first graph times their
    partners' weight in the second, plus each node's similarity to its partner. The graphs may be
    weighted, directed and of unequal size.

    Args:
        first, second: NetworkX graphs, adjacency matrices or lists of edges, in any form that `solve`
            takes for its flows.
        known: Partners that are fixed, as `{node: partner}` or pairs.
        forbid: Partners that are not allowed, as `{node: partners}` or pairs.
        similarity: A score for pairing two nodes, as a matrix, a frame or a mapping of pairs.
        directed: `False` lets every edge hold in both directions, and `True` takes all as given. By
            default, a list that names no pair in both orders is undirected, unless the other graph
            is directed.
        weight: The attribute of a graph's edges that holds their numbers. Without it, an edge is 1.
        **options: The limits and other keywords of `solve`.

    >>> chain, other = {("a", "b"): 1, ("b", "c"): 5}, {(7, 8): 5, (8, 9): 1}
    >>> match(chain, other).assignment
    {'a': 9, 'b': 8, 'c': 7}
    """
    began = time.perf_counter()
    graphs = (
        _inputs.square("first", "node", first, weight),
        _inputs.square("second", "node", second, weight),
    )
    nodes, partners = graphs[0].labels, graphs[1].labels
    size = max(len(nodes), len(partners))
    edges = [_merged(it.table) for it in graphs]
    is_symmetric = [_is_symmetric(it) for it in edges]
    if directed is None:
        directed = not all(
            both_ways or (graph.is_list and _is_one_way(it))
            for graph, it, both_ways in zip(graphs, edges, is_symmetric, strict=True)
        )
    if not directed:
        edges = [
            it if both_ways else _mirrored(it)
            for it, both_ways in zip(edges, is_symmetric, strict=True)
        ]

    rules = Rules(
        True, pairs("known", known, nodes, partners), pairs("forbid", forbid, nodes, partners)
    )
    scores = _inputs.placements("similarity", similarity, nodes, partners, size)
    problem = Problem((edges[0], edges[1]._replace(size=size), scores), nodes, partners, rules)
    is_directed = directed and not all(is_symmetric)
    return search(
        lambda *it: _count_edges(Matching(*it), edges, is_directed), problem, options, began
    )


def _keys(edges: Sparse, is_turned: bool = False) -> Array:
    rows, columns = (edges.columns, edges.rows) if is_turned else (edges.rows, edges.columns)
    return rows * edges.size + columns


def _merged(table: Table) -> Sparse:
    """Each entry that is not 0, once, row by row."""
    if not isinstance(table, Sparse):
        rows, columns = (it.astype(np.int64) for it in np.nonzero(table))
        return Sparse(len(table), rows, columns, table[rows, columns])
    keys, owners = np.unique(_keys(table), return_inverse=True)
    if (
        np.bincount(owners, np.abs(table.values, dtype=float)).max(initial=0) >= 2**63
        and table.values.dtype.kind == "i"
    ):
        raise ValueError("the weights of repeated edges overflow 64-bit integers; divide them")
    values = np.zeros(len(keys), table.values.dtype)
    np.add.at(values, owners, table.values)
    rows, columns = np.divmod(keys[values != 0], table.size)
    return Sparse(table.size, rows, columns, values[values != 0])


def _is_symmetric(edges: Sparse) -> bool:
    turned = _keys(edges, is_turned=True)
    order = np.argsort(turned)
    return np.array_equal(turned[order], _keys(edges)) and np.array_equal(
        edges.values[order], edges.values
    )


def _is_one_way(edges: Sparse) -> bool:
    return not np.isin(
        _keys(edges, is_turned=True)[edges.rows != edges.columns], _keys(edges)
    ).any()


def _mirrored(edges: Sparse) -> Sparse:
    """Gives both directions of each edge the larger of their weights, in size."""
    keys, values = (
        np.concatenate([_keys(edges), _keys(edges, is_turned=True)]),
        np.tile(edges.values, 2),
    )
    order = np.lexsort((values, -np.abs(values)))
    keys, firsts = np.unique(keys[order], return_index=True)
    rows, columns = np.divmod(keys, edges.size)
    return Sparse(edges.size, rows, columns, values[order][firsts])


def _count_edges(result: Matching, edges: list[Sparse], is_directed: bool) -> Matching:
    first, second = edges
    counts = [np.full(len(it.rows), is_directed) | (it.rows <= it.columns) for it in edges]
    rows, columns = (result.permutation[it[counts[0]]] for it in (first.rows, first.columns))
    images = (rows * second.size + columns)[(rows >= 0) & (columns >= 0)]
    result.edges = (int(counts[0].sum()), int(counts[1].sum()))
    result.edges_kept = int(np.isin(images, _keys(second)).sum())
    return result
