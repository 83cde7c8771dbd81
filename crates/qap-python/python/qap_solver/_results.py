"""What a search or an evaluation returns."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _native
from ._answers import Answer, Fields, LayoutAnswer, MatchingAnswer
from ._arrays import Indices
from ._old_pickles import upgraded
from ._problem import Problem

Moves: TypeAlias = dict[Hashable, tuple[Hashable, Hashable]]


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
    moves: Moves


class Result(Answer):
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
        kernel: The instruction set and the lane width that were used, such as `avx2/i16`.
        stop_reason: `completed`, `time_limit`, `max_iterations`, `max_evaluations`, `no_gain`,
            `target` or `cancelled`.
        stages: The engines that `auto` chose, and why.
        start_cost: The cost of the start, if there was one.
        saving, saving_percent: How much better the answer is than the start.
        moving_cost: What the moves cost, with `move_cost`. The bounds are then on the total.
        savings: What each number of moves saves, with `max_moves` or `move_cost`.
        unlimited: What was found with no limit on moves, if that passes `max_moves`.
        alternatives: The answers that `alternatives` asked for, this one first.
        notes: How each input was understood.
        warnings: The text of each `QapWarning` that was issued.
    """

    def __init__(self, problem: Problem, native: _native.Answer, fields: Fields) -> None:
        super().__init__(problem, native, fields)
        self.optimal: bool = fields["optimal"]
        self.lower_bound: float | None = self._number(fields["lower_bound"])
        self.upper_bound: float | None = self._number(fields["upper_bound"])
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
        self.kernel: str | None = fields["kernel"]
        self.stop_reason: str = fields["stop_reason"]
        self.stages: list[dict[str, Any]] = fields["stages"]
        self.start_cost: float | None = self._number(fields["start_cost"])
        self.saving: float | None = self._number(fields["saving"])
        self.saving_percent: float | None = fields["saving_percent"]
        self.moving_cost: float | None = fields.get("moving_cost")
        self._moved = _moves(problem, fields["moves"] or [])
        self.savings = [self._saving(problem, saving) for saving in fields.get("savings", ())]
        self.unlimited: Saving | None = None
        if "unlimited" in fields:
            self.unlimited = self._saving(problem, fields["unlimited"])
        self.alternatives = [self._alternative(other) for other in fields.get("alternatives", ())]

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(upgraded(state))

    @property
    def moves(self) -> Moves:
        """The old and the new place of all that stand elsewhere than in the start."""
        return self._moved

    def moves_frame(self) -> Any:
        """The moves as a pandas frame, with a row of `facility, from, to` for each."""
        import pandas as pd

        rows = [(facility, old, new) for facility, (old, new) in self.moves.items()]
        return pd.DataFrame(rows, columns=[self._HEADINGS[0], "from", "to"])

    def __repr__(self) -> str:
        name = "score" if isinstance(self, Matching) else "cost"
        return (
            f"{type(self).__name__}(n={len(self.permutation)}, {name}={self.cost}, "
            f"optimal={self.optimal}, seconds={self.seconds:.3f}, seed={self.seed})"
        )

    def _saving(self, problem: Problem, fields: Fields) -> Saving:
        return Saving(
            max_moves=fields["max_moves"],
            cost=self._number(fields["cost"]),
            saving=self._number(fields["saving"]),
            optimal=fields["optimal"],
            moves=_moves(problem, fields["moves"]),
        )

    def _alternative(self, fields: Fields) -> Alternative:
        permutation = self._indices(fields["permutation"])
        return Alternative(
            permutation=permutation,
            assignment=self._named(permutation),
            cost=self._number(fields["cost"]),
            moving_cost=fields.get("moving_cost"),
        )


class Layout(Result, LayoutAnswer):
    """The answer of `solve`: a `Result` that shows its picture in a notebook.

    A pickled copy has all the fields, but no picture and no files.

    Attributes:
        placement_cost: The part of the cost that comes from `costs`, if there are any.
        costliest_pairs: Up to five pairs of facilities, the costliest first.
    """


class Matching(Result, MatchingAnswer):
    """The answer of `match`.

    Attributes:
        edges: The edges of each graph. If neither is directed, each counts once.
        edges_kept: The edges of the first graph that lie on edges of the second.
    """


class Evaluation(Answer):
    """A given assignment, as it stands. It can be pickled.

    Attributes:
        permutation, cost, notes, warnings: As in a `Result`.
        misplaced: The facilities or nodes that break a constraint.
    """

    def __init__(self, problem: Problem, native: _native.Answer, fields: Fields) -> None:
        super().__init__(problem, native, fields)
        self.misplaced = list(map(problem.facilities.of_name, fields["misplaced"]))

    def __repr__(self) -> str:
        name = "score" if isinstance(self, MatchingAnswer) else "cost"
        return f"{type(self).__name__}(n={len(self.permutation)}, {name}={self.cost})"


class LayoutEvaluation(Evaluation, LayoutAnswer):
    """The answer of `evaluate`. It has what a `Layout` has, except what concerns a search."""


class MatchingEvaluation(Evaluation, MatchingAnswer):
    """The answer of `evaluate_match`. It has what a `Matching` has, except what concerns a search."""


def _moves(problem: Problem, moves: list[Fields]) -> Moves:
    facility, location = problem.facilities.of_name, problem.locations.of_name
    return {
        facility(move["facility"]): (location(move["from"]), location(move["to"])) for move in moves
    }
