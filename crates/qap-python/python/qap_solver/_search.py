"""The keywords that `solve` and `match` share, and the search itself."""

import json
import math
import numbers
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np

from . import _native
from ._labels import whole
from ._problem import Problem
from ._progress import ProgressBar
from ._results import Evaluation, Result

Time: TypeAlias = float | str | timedelta
Found = TypeVar("Found", bound=Result)
Evaluated = TypeVar("Evaluated", bound=Evaluation)

COUNTS = (
    "seed",
    "threads",
    "max_iterations",
    "max_evaluations",
    "max_idle_iterations",
    "max_moves",
    "alternatives",
)
TIMES = ("time_limit", "max_idle_time")
# A seed that is drawn from a NumPy generator is below this.
DRAWN_SEEDS = 10**9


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


def search(kind: type[Found], problem: Problem, options: SearchOptions, began: float) -> Found:
    """Runs a search whose time counts from `began`. An exception carries the best so far."""
    request, start = _request(options), options.get("start")
    if start is not None:
        start = problem.permutation("start", start)
        problem.warn([problem.native.start_warning(start)])
    callback = options.get("callback")
    progress = ProgressBar() if options.get("progress") else None

    def should_stop(improvement: str) -> bool:
        try:
            verdict = None if callback is None else callback(Improvement(**json.loads(improvement)))
        except StopIteration:
            return True
        return verdict is True or verdict is np.True_

    request["spent"] = time.perf_counter() - began
    answer, exception = _native.search(
        problem.native,
        json.dumps(request, default=_plain, allow_nan=False),
        start,
        None if callback is None else should_stop,
        None if progress is None else progress.show,
    )
    result = kind(problem, answer, json.loads(answer.to_json()))
    if progress:
        progress.finish(repr(result))
    if exception is not None:
        vars(exception)["result"] = result
        raise exception
    problem.warn(result.warnings)
    return result


def evaluation(kind: type[Evaluated], problem: Problem, assignment: Any) -> Evaluated:
    """Works out what an assignment costs, without any search."""
    answer, warning = problem.native.evaluate(problem.permutation("assignment", assignment))
    problem.warn([warning])
    return kind(problem, answer, json.loads(answer.to_json()))


def _request(options: Mapping[str, Any]) -> dict[str, Any]:
    for name in options.keys() - SearchOptions.__annotations__.keys():
        raise TypeError(f"there is no keyword {name!r}; an algorithm's own go into `parameters`")
    given = {name: value for name, value in options.items() if value is not None}
    if isinstance(given.get("seed"), np.random.Generator):
        given["seed"] = given["seed"].integers(DRAWN_SEEDS)
    request: dict[str, Any] = {name: whole(name, given[name]) for name in COUNTS if name in given}
    request |= {name: str(_seconds(given[name])) for name in TIMES if name in given}
    if isinstance(given.get("target"), str) and given["target"] == "best-known":
        request["target"] = given.pop("target")
    request |= {
        name: _number(name, given[name]) for name in ("target", "move_cost") if name in given
    }
    return request | {
        "algorithm": str(given.get("algorithm", "auto")),
        "parameters": dict(given.get("parameters", {})),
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
