"""A problem by index, with the labels that its messages and its answers use."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from . import _native
from ._arrays import Table, is_decimal
from ._labels import Labels


@dataclass(frozen=True)
class Rules:
    """All that a problem has beside its matrices."""

    maximize: bool
    pins: Sequence[tuple[int, int]] = ()
    forbidden: Sequence[tuple[int, int]] = ()
    capacities: Sequence[int] | None = None
    #: Whether decimals keep all the digits that fit, at some cost in speed.
    precise: bool = False


class Problem:
    """The solver's own copy of a problem."""

    def __init__(
        self,
        tables: tuple[Table, Table | _native.Sites, Table | None],
        facilities: Labels,
        locations: Labels,
        rules: Rules,
    ) -> None:
        self.facilities, self.locations, self.rules = facilities, locations, rules
        self.has_decimals = any(
            not isinstance(it, _native.Sites) and is_decimal(it) for it in tables
        )
        self.check_room("the pinned pairs", list(dict.fromkeys(rules.pins)))
        try:
            self.native = _native.Problem(*tables, rules)
        except ValueError as error:
            if len(error.args) == 1:
                raise
            _, crowd, room = error.args
            raise ValueError(
                f"the constraints leave no assignment: {facilities.show(crowd)} may only use "
                f"{locations.show(room) or 'nothing'}"
            ) from None

    def check_room(self, what: str, placements: Sequence[tuple[int, int]]) -> None:
        """Refuses to put a facility in two places, or too many in one."""
        for facility, count in Counter(it[0] for it in placements).most_common(1):
            if count > 1:
                raise ValueError(f"{what} put {self.facilities.show([facility])} in {count} places")
        for location, count in Counter(it[1] for it in placements).items():
            capacity = 1 if self.rules.capacities is None else self.rules.capacities[location]
            if count > capacity:
                crowd = self.facilities.show(it[0] for it in placements if it[1] == location)
                name = self.locations.show([location])
                raise ValueError(f"{what} put {crowd} on {name}, which holds {capacity}")
