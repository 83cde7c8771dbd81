"""What a search returns."""

import json
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import Indices
from ._problem import Problem

# A notebook does not draw more names than this unasked.
MOST_DRAWN = 500


@dataclass(frozen=True, eq=False)
class Alternative:
    """One of several good answers. `moving_cost` is no part of `cost`."""

    permutation: Indices
    assignment: dict[Hashable, Hashable]
    cost: float
    moving_cost: float | None


@dataclass(frozen=True)
class Saving:
    """The best answer within some number of moves. `moves` maps a facility to its old and new place."""

    max_moves: int
    cost: float
    saving: float
    optimal: bool
    moves: dict[Hashable, tuple[Hashable, Hashable]]


class Result:
    """What a layout and a matching have in common. It can be pickled.

    Attributes:
        permutation: The index of each facility's location, or of each node's partner (-1 for none).
        cost: The objective, from your own numbers. It is an exact `int` if they are integers.
        optimal: Whether it is proved that no answer is better. `False` proves nothing.
        lower_bound: A cost that no answer is below, if one is known and the least is sought.
        upper_bound: The same when maximising.
        best_known: The least cost in the literature, if this is a benchmark instance.
        gap_percent: How far the cost is above that.
        algorithm, parameters, seed, threads: What repeats the run.
        iterations, evaluations, seconds, seconds_to_best: What it took.
        stop_reason: `completed`, `time_limit`, `max_iterations`, `max_evaluations`, `no_gain`,
            `target` or `cancelled`.
        stages: The engines that `auto` chose, and why.
        moving_cost: What the moves cost, with `move_cost`. The bounds are then on the total.
        savings: What each number of moves saves, with `max_moves` or `move_cost`.
        alternatives: The answers that `alternatives` asked for, this one first.
    """

    def __init__(self, problem: Problem, answer: str, start: list[int] | None) -> None:
        fields = json.loads(answer)
        self._facilities, self._locations = problem.facilities.all, problem.locations.all
        self._start = start

        def number(value: Any) -> Any:
            return float(value) if problem.has_decimals and value is not None else value

        self.permutation: Indices = self._indices(fields["permutation"])
        self.cost: float = number(fields["cost"])
        self.optimal: bool = fields["optimal"]
        self.lower_bound: float | None = number(fields["lower_bound"])
        self.upper_bound: float | None = number(fields["upper_bound"])
        self.best_known: int | None = fields["best_known"]
        self.gap_percent: float | None = fields["gap_percent"]
        self.algorithm: str = fields["algorithm"]
        self.parameters: dict[str, Any] = fields["parameters"]
        self.seed: int = fields["seed"]
        self.threads: int = fields["threads"]
        self.iterations: int = fields["iterations"]
        self.evaluations: int = fields["evaluations"]
        self.seconds: float = fields["seconds"]
        self.seconds_to_best: float = fields["seconds_to_best"]
        self.stop_reason: str = fields["stop_reason"]
        self.stages: list[dict[str, Any]] = fields["stages"]
        self.moving_cost: float | None = fields.get("moving_cost")
        self.savings: list[Saving] = []
        for it in fields.get("savings", ()):
            moves = self._moves(
                [int(move[key]) - 1 for key in ("facility", "from", "to")] for move in it["moves"]
            )
            self.savings.append(
                Saving(
                    it["max_moves"], number(it["cost"]), number(it["saving"]), it["optimal"], moves
                )
            )
        self.alternatives: list[Alternative] = []
        for it in fields.get("alternatives", ()):
            places = self._indices(it["permutation"])
            self.alternatives.append(
                Alternative(places, self._named(places), number(it["cost"]), it.get("moving_cost"))
            )

    @cached_property
    def assignment(self) -> dict[Hashable, Hashable]:
        """The location of each facility, or the partner of each node that has one, by label."""
        return self._named(self.permutation)

    @cached_property
    def moves(self) -> dict[Hashable, tuple[Hashable, Hashable]]:
        """The old and the new place of all that stand elsewhere than in the start."""
        changes = enumerate(zip(self._start or (), self.permutation.tolist(), strict=False))
        return self._moves([at, old, new] for at, (old, new) in changes)

    def __repr__(self) -> str:
        name = "score" if isinstance(self, Matching) else "cost"
        return (
            f"{type(self).__name__}(n={len(self.permutation)}, {name}={self.cost}, "
            f"optimal={self.optimal}, seconds={self.seconds:.3f}, seed={self.seed})"
        )

    def _indices(self, from_one: list[int]) -> Indices:
        indices = np.array(from_one, np.int64) - 1
        return np.where(indices < len(self._locations), indices, -1)

    def _named(self, permutation: Indices) -> dict[Hashable, Hashable]:
        placed = zip(self._facilities, permutation.tolist(), strict=True)
        return {label: self._locations[at] for label, at in placed if at >= 0}

    def _moves(self, triples: Iterable[list[int]]) -> dict[Hashable, tuple[Hashable, Hashable]]:
        def label(at: int) -> Hashable:
            return self._locations[at] if 0 <= at < len(self._locations) else None

        moves = ((self._facilities[it], (label(old), label(new))) for it, old, new in triples)
        return {facility: ends for facility, ends in moves if ends[0] != ends[1]}


class Layout(Result):
    """The answer of `solve`: a `Result` that shows its picture in a notebook.

    A pickled copy has everything but the picture.
    """

    def __init__(self, problem: Problem, answer: str, start: list[int] | None) -> None:
        super().__init__(problem, answer, start)
        self._drawable = (problem.native, answer)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_drawable"}

    @property
    def empty_locations(self) -> list[Hashable]:
        """The locations without a facility."""
        taken = set(self.permutation.tolist())
        return [label for at, label in enumerate(self._locations) if at not in taken]

    def to_svg(self) -> str:
        """The picture, with the start, the alternatives and the savings if there are any."""
        return self._picture(is_png=False).decode()

    def save_picture(self, path: str | PathLike[str]) -> None:
        """Saves the picture under a name that ends in `.svg` or `.png`."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".svg", ".png"):
            raise ValueError(f"{path}: the picture is SVG or PNG; end the name in .svg or .png")
        Path(path).write_bytes(self._picture(is_png=suffix == ".png"))

    def _repr_svg_(self) -> str | None:
        is_small = max(len(self._facilities), len(self._locations)) <= MOST_DRAWN
        return self.to_svg() if is_small and hasattr(self, "_drawable") else None

    def _picture(self, is_png: bool) -> bytes:
        if not hasattr(self, "_drawable"):
            raise ValueError("a pickled layout has no picture; draw it before pickling")
        problem, answer = self._drawable
        names = [[str(it) for it in side] for side in (self._facilities, self._locations)]
        return problem.picture(answer, names, self._start, is_png)


class Matching(Result):
    """The answer of `match`.

    Attributes:
        edges: The edges of each graph. If neither is directed, each counts once.
        edges_kept: The edges of the first graph that lie on edges of the second.
    """

    edges: tuple[int, int]
    edges_kept: int

    @property
    def score(self) -> float:
        """What was maximised, which is also the `cost`."""
        return self.cost

    @property
    def unmatched(self) -> tuple[list[Hashable], list[Hashable]]:
        """The nodes of each graph that have no partner."""
        partners = set(self.assignment.values())
        return (
            [it for it in self._facilities if it not in self.assignment],
            [it for it in self._locations if it not in partners],
        )
