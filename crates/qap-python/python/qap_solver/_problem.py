"""The solver's problem, with the labels that its arguments and its answers use."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from . import _native, _tables
from ._answers import Answer
from ._arrays import Matrix
from ._inputs import Reader
from ._labels import Labels, is_mapping, pairs, whole
from ._warnings import warn

IndexPairs: TypeAlias = Sequence[tuple[int, int]]


class LayoutRules(NamedTuple):
    """All that a layout has beside its flows and its locations, by index."""

    pins: IndexPairs = ()
    forbidden: IndexPairs = ()
    costs: Matrix | _native.Source | None = None
    capacities: Sequence[int] | None = None
    facility_areas: Sequence[float] | None = None
    location_areas: Sequence[float] | None = None
    maximize: bool = False
    #: Whether decimals keep all the digits that fit, at some cost in speed.
    precise: bool = False
    exact_integers: bool = False


class MatchingRules(NamedTuple):
    """All that a matching has beside its graphs."""

    known: IndexPairs | _native.Source
    forbidden: IndexPairs | _native.Source
    similarity: Matrix | _native.Source | None
    directed: bool | None
    exact_integers: bool


class Problem:
    """A layout or a matching. Making one issues its warnings."""

    def __init__(
        self, native: _native.Problem, facilities: Labels, locations: Labels, reader: Reader
    ) -> None:
        self.native = native
        self.facilities = facilities
        self.locations = locations
        self.reader = reader
        self.warnings: list[str] = []
        self.warn([*reader.warnings, *native.warnings()])

    def warn(self, messages: Iterable[str | None]) -> None:
        """Issues the warnings that are new."""
        for message in messages:
            if message is not None and message not in self.warnings:
                self.warnings.append(message)
                warn(message)

    def permutation(self, what: str, given: Any) -> list[int]:
        """That of an earlier answer, a mapping of labels, a sequence of indices, a frame or a file."""
        if _tables.is_table(given):
            return self.native.read_answer(self.reader.table(what, given).native)
        if isinstance(given, Answer):
            given = given.assignment
        if is_mapping(given):
            placements = pairs(what, given, self.facilities, self.locations)
        else:
            indices = enumerate(self.facilities.spread(what, given, None))
            placements = [(row, whole(what, index)) for row, index in indices if index != -1]
        if any(location >= len(self.locations) for _, location in placements):
            raise ValueError(f"`{what}` must hold indices from 0 to {len(self.locations) - 1}")
        columns = [
            ("facility", [self.facilities.name(facility) for facility, _ in placements]),
            ("location", [self.locations.name(location) for _, location in placements]),
        ]
        return self.native.read_answer(_tables.of_columns(what, columns).native)
