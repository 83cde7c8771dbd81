"""The keywords that `solve` and `match` share, and the search itself."""

import json
import math
import numbers
import secrets
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np

from . import _native
from ._labels import is_mapping, pairs, whole
from ._problem import Problem
from ._progress import Progress
from ._results import Result

Time: TypeAlias = float | str | timedelta
Kind = TypeVar("Kind", bound=Result)

COUNTS = (
    "threads",
    "max_iterations",
    "max_evaluations",
    "max_idle_iterations",
    "max_moves",
    "alternatives",
)
TIMES = ("time_limit", "max_idle_time")
# A picked seed is short enough to type.
PICKED_SEEDS = 10**9


@dataclass(frozen=True)
class Improvement:
    """A new best solution, as a callback is told of it."""

    #: Its cost or score. It is an estimate if the search runs on rounded numbers.
    cost: float
    seconds: float
    iterations: int
    evaluations: int


class SearchOptions(TypedDict, total=False):
    """See `solve`."""

    algorithm: str
    parameters: Mapping[str, Any] | None
    seed: int | np.random.Generator | None
    threads: int | None
    time_limit: Time | None
    max_iterations: int | None
    max_evaluations: int | None
    max_idle_time: Time | None
    max_idle_iterations: int | None
    target: float | Literal["best-known"] | None
    prove: bool
    start: Any
    max_moves: int | None
    move_cost: float | None
    alternatives: int | None
    callback: Callable[[Improvement], object] | None
    progress: bool


def algorithms() -> dict[str, dict[str, Any]]:
    """Every algorithm by name, with its `summary` and the defaults of its `parameters`."""
    found: dict[str, dict[str, Any]] = json.loads(_native.algorithms())
    return found


def search(
    kind: Callable[[Problem, str, list[int] | None], Kind],
    problem: Problem,
    options: SearchOptions,
    began: float,
) -> Kind:
    """Runs a search whose time counts from `began`. An exception carries the best so far."""
    request, start = _request(problem, options), _start(problem, options.get("start"))
    callback, limit = options.get("callback"), _seconds(options.get("time_limit"))
    progress = (
        Progress(limit if isinstance(limit, float) else None) if options.get("progress") else None
    )

    def listen(message: str | None) -> bool:
        news = json.loads(message or "{}")
        if progress:
            progress.update(news)
        if callback is None or "cost" not in news:
            return False
        try:
            verdict = callback(Improvement(**news))
        except StopIteration:
            return True
        return verdict is True or verdict is np.True_

    request["spent"] = time.perf_counter() - began
    listener = listen if callback or progress else None
    text = json.dumps(request, default=_plain, allow_nan=False)
    answer, exception = _native.search(problem.native, text, start, listener)
    result = kind(problem, answer, start)
    if progress:
        progress.finish(repr(result))
    if exception is not None:
        vars(exception)["result"] = result
        raise exception
    return result


def _request(problem: Problem, options: Mapping[str, Any]) -> dict[str, Any]:
    for name in options.keys() - SearchOptions.__annotations__.keys():
        raise TypeError(f"there is no keyword {name!r}; an algorithm's own go into `parameters`")
    given = {name: value for name, value in options.items() if value is not None}
    request: dict[str, Any] = {name: whole(name, given[name]) for name in COUNTS if name in given}
    request |= {name: str(_seconds(given[name])) for name in TIMES if name in given}
    if isinstance(given.get("target"), str) and given["target"] == "best-known":
        given["target"] = problem.native.best_known()
        if given["target"] is None:
            raise ValueError("`target` cannot be 'best-known': this is no benchmark instance")
    request |= {
        name: _number(name, given[name]) for name in ("target", "move_cost") if name in given
    }
    seed = given.get("seed", secrets.randbelow(PICKED_SEEDS))
    return request | {
        "algorithm": str(given.get("algorithm", "auto")),
        "parameters": dict(given.get("parameters", {})),
        "seed": whole(
            "seed", seed.integers(PICKED_SEEDS) if isinstance(seed, np.random.Generator) else seed
        ),
        "prove": bool(given.get("prove")),
    }


def _seconds(limit: Time | None) -> float | str | None:
    if isinstance(limit, timedelta):
        return limit.total_seconds()
    return limit if limit is None or isinstance(limit, str) else float(limit)


def _number(what: str, value: Any) -> float:
    if not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError(f"`{what}` must be a finite number, not {value!r}")
    return (
        int(value)
        if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63
        else float(value)
    )


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"`parameters` cannot hold {value!r}")


def _start(problem: Problem, given: Any) -> list[int] | None:
    """A permutation, from an earlier result, a mapping of labels or a sequence of indices."""
    if given is None:
        return None
    facilities, locations = problem.facilities, problem.locations
    if isinstance(given, Result):
        given = given.assignment
    if is_mapping(given):
        placements = pairs("start", given, facilities, locations)
    else:
        indices = facilities.spread("start", given, None)
        placements = [(at, whole("start", it)) for at, it in enumerate(indices) if it != -1]
    if any(it[1] >= len(locations) for it in placements):
        raise ValueError(f"`start` must hold indices from 0 to {len(locations) - 1}")
    problem.check_room("the pairs of `start`", placements)
    # In a matching, the nodes that the second graph has no room for take the indices after its own.
    spare = range(len(locations), len(facilities)) if problem.rules.capacities is None else ()
    places, unmatched = dict(placements), iter(spare)
    start = [places[it] if it in places else next(unmatched, -1) for it in range(len(facilities))]
    if -1 in start:
        raise ValueError(f"`start` has no place for {facilities.show([start.index(-1)])}")
    return start
