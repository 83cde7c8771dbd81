from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._problem import Rules

_Table: TypeAlias = NDArray[Any] | tuple[int, NDArray[np.int64], NDArray[np.int64], NDArray[Any]]
_End: TypeAlias = tuple[list[int], int]

__all__ = [
    "VERSION",
    "Problem",
    "Sites",
    "algorithms",
    "benchmark_names",
    "command",
    "faq",
    "first_improvement",
    "load",
    "search",
]

VERSION: str

@final
class Sites:
    @staticmethod
    def grid(sizes: Sequence[int], wraps: bool, is_euclidean: bool) -> Sites: ...
    @staticmethod
    def tree(sizes: Sequence[int], costs: Sequence[float]) -> Sites: ...
    @staticmethod
    def points(points: Sequence[Sequence[float]], is_euclidean: bool) -> Sites: ...
    def names(self) -> list[str]: ...

@final
class Problem:
    def __new__(
        cls, flows: _Table, distances: _Table | Sites, costs: _Table | None, rules: Rules
    ) -> Problem: ...
    def best_known(self) -> int | None: ...
    def cost(self, permutation: Sequence[int]) -> str: ...
    def picture(
        self, answer: str, names: Sequence[list[str]], start: list[int] | None, is_png: bool
    ) -> bytes: ...

def search(
    problem: Problem,
    request: str,
    start: list[int] | None,
    listener: Callable[[str | None], bool] | None,
) -> tuple[str, BaseException | None]: ...
def faq(
    problem: Problem, soft: NDArray[np.float64] | None, steps: int, tolerance: float
) -> _End | None: ...
def first_improvement(problem: Problem, start: list[int]) -> _End | None: ...
def algorithms() -> str: ...
def load(
    source: str | PathLike[str], is_file: bool
) -> tuple[str, NDArray[Any], NDArray[Any], tuple[int, bool] | None]: ...
def benchmark_names(pattern: str) -> list[str]: ...
def command(arguments: list[str], program: list[str]) -> int: ...
