"""Pairing the nodes of two graphs."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any

from . import _native, _tables
from ._graphs import DEFAULT_WEIGHT, Weight
from ._inputs import Reader
from ._labels import Labels, pairs
from ._problem import IndexPairs, MatchingRules, Problem
from ._results import Matching, MatchingEvaluation
from ._search import SearchOptions, evaluation, search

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
    weight: Weight = DEFAULT_WEIGHT,
    **options: Unpack[SearchOptions],
) -> Matching:
    """Pairs the nodes of two graphs so that their edges agree.

    It maximises the sum, over ordered pairs of nodes, of their weight in the first graph times their
    partners' weight in the second, plus each node's similarity to its partner. The graphs may be
    weighted, directed and of unequal size.

    Args:
        first, second: NetworkX graphs, adjacency matrices, lists of edges or graph files, in any form
            that `solve` takes for its flows.
        known: Partners that are fixed, as `{node: partner}`, pairs or a table of `first, second`.
        forbid: Partners that are not allowed, as `{node: partners}`, pairs or such a table.
        similarity: A score for pairing two nodes, as a matrix, a mapping of pairs or a table.
        directed: `False` lets every edge hold in both directions, and `True` takes all as given. By
            default, a list that names no pair in both orders is undirected, unless the other graph
            is directed.
        weight: As for `solve`.
        **options: The limits and other keywords of `solve`.

    >>> chain, other = {("a", "b"): 1, ("b", "c"): 5}, {(7, 8): 5, (8, 9): 1}
    >>> match(chain, other).assignment
    {'a': 9, 'b': 8, 'c': 7}
    """
    began = time.perf_counter()
    problem = _problem(Reader(weight), first, second, known, forbid, similarity, directed)
    return search(Matching, problem, options, began)


def evaluate_match(
    first: Any,
    second: Any,
    assignment: Any,
    *,
    known: Any = None,
    forbid: Any = None,
    similarity: Any = None,
    directed: bool | None = None,
    weight: Weight = DEFAULT_WEIGHT,
) -> MatchingEvaluation:
    """Works out the score of a matching as it stands.

    The `assignment` is in any form that `match` takes for its `start`, and the rest is as for `match`.

    >>> evaluate_match({("a", "b"): 2}, {("x", "y"): 3}, {"a": "y", "b": "x"}).edges_kept
    1
    """
    problem = _problem(Reader(weight), first, second, known, forbid, similarity, directed)
    return evaluation(MatchingEvaluation, problem, assignment)


def _problem(
    reader: Reader,
    first: Any,
    second: Any,
    known: Any,
    forbid: Any,
    similarity: Any,
    directed: bool | None,
) -> Problem:
    first_graph, nodes = _graph(reader, "first", first)
    second_graph, partners = _graph(reader, "second", second)

    def pairs_of(what: str, given: Any) -> IndexPairs | _native.Source:
        if _tables.is_table(given):
            return reader.table(what, given).native
        return pairs(what, given, nodes, partners)

    scores = reader.placements("similarity", similarity, nodes, partners)
    rules = MatchingRules(
        known=pairs_of("known", known),
        forbidden=pairs_of("forbid", forbid),
        similarity=scores,
        directed=None if directed is None else bool(directed),
        exact_integers=reader.has_only_integers,
    )
    native = _native.Problem.matching(first_graph, second_graph, rules)
    return Problem(native, nodes, partners, reader)


def _graph(reader: Reader, what: str, given: Any) -> tuple[_native.Graph, Labels]:
    square = reader.square(what, "node", given)
    graph = _native.Graph(square.native)
    return graph, square.labels(graph)
