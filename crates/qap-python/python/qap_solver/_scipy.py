"""`scipy.optimize.quadratic_assignment`, on our solver."""

import json
import operator
import time
from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from . import _native
from . import _scipy_forms as forms
from ._arrays import Array, Indices, Matrix, Numbers, Sparse, is_decimal
from ._inputs import Reader
from ._labels import Labels
from ._problem import LayoutRules, Problem
from ._results import Result
from ._search import SearchOptions, algorithms, search

COMMON = {"maximize", "partial_match", "rng"}
SCIPYS = {"faq": {"P0", "shuffle_input", "maxiter", "tol"}, "2opt": {"partial_guess"}}
OURS = SearchOptions.__annotations__.keys() - {"algorithm", "parameters"}


def quadratic_assignment(
    A: Any, B: Any, method: str = "auto", options: Mapping[str, Any] | None = None
) -> forms.OptimizeResult:
    """Finds the permutation matrix P for which trace(A' P B P') is least, as SciPy's function does.

    Args:
        A, B: Square matrices of one size, which may be sparse.
        method: Any of `algorithms()`. `"faq"` and `"2opt"` behave as SciPy documents them. The
            default finds far better answers, and may take a few seconds. With an option that only
            `"faq"` has, the default is `"faq"`.
        options: For all methods `maximize`, `partial_match` and `rng`. For `"faq"`, `P0`,
            `shuffle_input`, `maxiter` and `tol`. For all others, `partial_guess`. Those that are not
            SciPy's also take their own parameters, and the keywords of `solve` such as `time_limit`.

    Returns:
        An `OptimizeResult` of the permutation `col_ind`, its objective `fun`, and the iterations `nit`.

    Raises:
        ValueError: As SciPy does, and for NaN, infinity or integers whose objective could overflow.

    >>> found = quadratic_assignment([[0, 9], [1, 0]], [[0, 5], [2, 0]])
    >>> print(found.col_ind, found.fun)
    [1 0] 23
    """
    began, options, method = time.perf_counter(), dict(options or {}), method.lower()
    if method == "auto" and SCIPYS["faq"] & options.keys():
        method = "faq"
    own: Mapping[str, Any] = {}
    if method not in SCIPYS:
        if method not in (known := algorithms()):
            raise ValueError(f"method {method} must be in {list(known)}.")
        own = known[method]["parameters"]
    allowed = COMMON | SCIPYS.get(method, {"partial_guess", *OURS, *own})
    rng = forms.generator(options.get("rng"), method in SCIPYS)
    forms.warn_of_unknown(it for it in options if it not in allowed)
    options = {name: value for name, value in options.items() if name in allowed}

    a, b, size = forms.matrices(A, B)
    fixed = forms.partial("partial_match", options.get("partial_match"), size)
    guess = forms.partial("partial_guess", options.get("partial_guess"), size)
    steps, tolerance, soft = _faq_settings(options, size - len(fixed), rng)
    if size == 0:
        return forms.result(fun=np.float64(0), col_ind=np.zeros(0, np.int64), nit=0)

    # The search sees the nodes of B in this order.
    order = _shuffled(size, fixed, rng) if options.get("shuffle_input") else np.arange(size)
    rules = LayoutRules(
        pins=[(node, partner) for node, partner in fixed.tolist()],
        maximize=bool(options.get("maximize")),
        precise=method in SCIPYS,
    )
    problem = _problem(a, _reordered(b, order) if options.get("shuffle_input") else b, rules)
    free = size - len(fixed)
    if free == 0:
        end = _completed(size, fixed, guess, None), 0
    elif method == "faq":
        is_random = isinstance(options.get("P0"), str) and soft is not None
        # A given start is for the nodes in their own order. SciPy's random one is for the shuffled order.
        if soft is not None and not is_random and options.get("shuffle_input"):
            soft = soft[:, np.argsort(np.argsort(np.delete(order, fixed[:, 1])))]
        end = _native.faq(problem.native, soft, is_random, steps, tolerance) or (
            _completed(size, fixed, guess, None),
            1,
        )
    elif method == "2opt":
        start = _completed(size, fixed, guess, rng)
        end = _native.first_improvement(problem.native, start) or (start, free * (free + 1) // 2)
    else:
        keywords = {name: options[name] for name in OURS & options.keys()}
        keywords.setdefault("seed", int.from_bytes(rng.bytes(4), "little"))
        if len(guess) > 0:
            keywords["start"] = _completed(size, fixed, guess, rng)
        keywords |= {
            "algorithm": method,
            "parameters": {it: options[it] for it in own.keys() & options.keys() - OURS},
        }
        found = search(Result, problem, cast(SearchOptions, keywords), began)
        end = found.permutation.tolist(), found.iterations
    return forms.result(
        fun=_objective(problem, a, b, order, end[0]), col_ind=order[end[0]], nit=end[1]
    )


def _problem(a: Numbers, b: Numbers, rules: LayoutRules) -> Problem:
    """The two matrices exactly as they are given."""
    reader, labels = Reader(), Labels("node", range(a.shape[0]))
    flows = _native.Flows(reader.note_matrix(Matrix("A", a)))
    sites = _native.Sites.distances(reader.note_matrix(Matrix("B", b)), as_given=True)
    rules = rules._replace(exact_integers=reader.has_only_integers)
    return Problem(_native.Problem.layout(flows, sites, rules), labels, labels, reader)


def _faq_settings(
    options: Mapping[str, Any], free: int, rng: forms.Random
) -> tuple[int, float, Array | None]:
    """The most steps, the tolerance, and the given start or the weights for a random one."""
    steps, tolerance = operator.index(options.get("maxiter", 30)), options.get("tol", 0.03)
    start = options.get("P0", "barycenter")
    if isinstance(start, str) and start not in ("barycenter", "randomized"):
        raise ValueError("Invalid 'P0' parameter string")
    if steps <= 0:
        raise ValueError("'maxiter' must be a positive integer")
    if not tolerance > 0:
        raise ValueError("'tol' must be a positive float")
    soft = None
    if not isinstance(start, str):
        soft = forms.soft_start(start, free)
    elif start == "randomized" and free > 0:
        soft = rng.uniform(size=(free, free))
    return min(steps, 2**63), float(tolerance), soft


def _shuffled(size: int, fixed: Indices, rng: forms.Random) -> Indices:
    """An order of the nodes of B that leaves the fixed ones in their places."""
    order = np.arange(size, dtype=np.int64)
    free = np.delete(order, fixed[:, 1])
    order[free] = rng.permutation(free)
    return order


def _reordered(table: Numbers, order: Indices) -> Numbers:
    if isinstance(table, Sparse):
        places = np.argsort(order).astype(np.int64)
        return table._replace(rows=places[table.rows], columns=places[table.columns])
    return table[np.ix_(order, order)]


def _completed(size: int, fixed: Indices, guess: Indices, rng: forms.Random | None) -> list[int]:
    """The fixed pairs, the guesses that agree with them, and the rest at random or in order."""
    permutation = np.full(size, -1, np.int64)
    agreeing = guess[~np.isin(guess[:, 1], fixed[:, 1])]
    for rows in (agreeing, fixed):
        permutation[rows[:, 0]] = rows[:, 1]
    vacant = np.setdiff1d(np.arange(size), permutation)
    permutation[permutation < 0] = vacant if rng is None else rng.permutation(vacant)
    return [int(it) for it in permutation]


def _objective(problem: Problem, a: Numbers, b: Numbers, order: Indices, end: list[int]) -> Any:
    """Integers are exact. Dense floats are summed by NumPy, so that a program's own check agrees."""
    if problem.reader.has_decimals and not isinstance(a, Sparse) and not isinstance(b, Sparse):
        return np.sum(a * b[order[end]][:, order[end]])
    cost = json.loads(problem.native.cost(end))
    return np.float64(cost) if is_decimal(a) or is_decimal(b) else np.int64(cost)
