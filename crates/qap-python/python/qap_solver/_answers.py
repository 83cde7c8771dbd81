"""What any layout or matching offers, whether a search found it or it was only evaluated."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import _native
from ._arrays import Indices

if TYPE_CHECKING:
    from ._problem import Problem

#: The JSON of an answer, as the command prints it.
Fields: TypeAlias = dict[str, Any]

# A notebook does not draw more names than this unasked.
MOST_DRAWN = 500


@dataclass(frozen=True)
class Pair:
    """What the flow between two facilities costs.

    Where the distance is the same both ways, `flow` is that of both directions together.
    """

    source: Hashable
    target: Hashable
    flow: float
    distance: float
    cost: float


class Answer:
    """An assignment with its cost. A pickled copy has all the fields, but no picture and no files."""

    _HEADINGS = ("facility", "location")

    def __init__(self, problem: Problem, native: _native.Answer, fields: Fields) -> None:
        self._facilities, self._locations = problem.facilities.all, problem.locations.all
        self._has_decimals = problem.reader.has_decimals
        self._input_files = problem.reader.files
        self._native = native
        self.permutation: Indices = self._indices(fields["permutation"])
        self.cost: float = self._number(fields["cost"])
        self.notes: list[str] = fields["notes"]
        self.warnings: list[str] = list(dict.fromkeys([*problem.warnings, *fields["warnings"]]))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_native"}

    @cached_property
    def assignment(self) -> dict[Hashable, Hashable]:
        """The location of each facility, or the partner of each node that has one, by label."""
        return self._named(self.permutation)

    def to_frame(self) -> Any:
        """The assignment as a pandas frame of `facility, location`, or of `first, second`."""
        import pandas as pd

        return pd.DataFrame(list(self.assignment.items()), columns=list(self._HEADINGS))

    def to_csv(self) -> str:
        """The same as the text of a CSV file, which reads back as a start."""
        return self._live("CSV").to_csv()

    def to_json(self) -> str:
        """The JSON that the command prints. Its permutation counts from 1."""
        return self._live("JSON").to_json()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Saves it under a name that ends in `.csv`, `.json`, `.sln` or `.xlsx`, as `-o` does."""
        suffix, native = Path(path).suffix.lower(), self._live("files")
        texts = {".csv": native.to_csv, ".json": native.to_json, ".sln": native.to_sln}
        if suffix != ".xlsx" and suffix not in texts:
            raise ValueError(f"{path}: end the name in .csv, .json, .sln or .xlsx")
        self._write(path, native.to_xlsx() if suffix == ".xlsx" else texts[suffix]().encode())

    def _write(self, path: str | os.PathLike[str], contents: bytes) -> None:
        target = Path(path)
        inputs = (file for file in self._input_files if file.exists())
        if target.exists() and any(target.samefile(file) for file in inputs):
            raise ValueError(f"{path}: it is an input, and would be lost; choose another name")
        target.write_bytes(contents)

    def _live(self, output: str) -> _native.Answer:
        if not hasattr(self, "_native"):
            raise ValueError(f"a pickled answer has no {output}; save that before pickling")
        return self._native

    def _number(self, value: Any) -> Any:
        return float(value) if self._has_decimals and value is not None else value

    def _indices(self, from_one: list[int]) -> Indices:
        indices = np.array(from_one, np.int64) - 1
        return np.where(indices < len(self._locations), indices, -1)

    def _named(self, permutation: Indices) -> dict[Hashable, Hashable]:
        placed = zip(self._facilities, permutation.tolist(), strict=True)
        return {label: self._locations[index] for label, index in placed if index >= 0}


class LayoutAnswer(Answer):
    """What an answer adds for a layout."""

    def __init__(self, problem: Problem, native: _native.Answer, fields: Fields) -> None:
        super().__init__(problem, native, fields)
        self._empty_locations = list(map(problem.locations.of_name, fields["empty_locations"]))
        self.placement_cost: float | None = self._number(fields["placement_cost"])
        self.costliest_pairs = [
            Pair(
                source=problem.facilities.of_name(pair["from"]),
                target=problem.facilities.of_name(pair["to"]),
                flow=self._number(pair["flow"]),
                distance=self._number(pair["distance"]),
                cost=self._number(pair["cost"]),
            )
            for pair in fields["costliest_pairs"]
        ]

    @property
    def empty_locations(self) -> list[Hashable]:
        """The locations without a facility."""
        return list(self._empty_locations)

    def to_rankfile(self, hosts: Sequence[str] | str | os.PathLike[str] = ()) -> str:
        """An Open MPI rankfile, for a layout on a `Tree`. `hosts` are names, or a host file."""
        names = [os.fspath(hosts)] if isinstance(hosts, str | os.PathLike) else list(hosts)
        return self._live("rankfile").to_rankfile(names)

    def to_scotch(self) -> str:
        """A mapping file, as Scotch's tools read it."""
        return self._live("mapping file").to_scotch()

    def to_svg(self) -> str:
        """The picture, with the start, the alternatives and the savings if there are any."""
        return self._live("picture").picture(is_png=False).decode()

    def save_picture(self, path: str | os.PathLike[str]) -> None:
        """Saves the picture under a name that ends in `.svg` or `.png`."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".svg", ".png"):
            raise ValueError(f"{path}: the picture is SVG or PNG; end the name in .svg or .png")
        self._write(path, self._live("picture").picture(is_png=suffix == ".png"))

    def _repr_svg_(self) -> str | None:
        is_small = max(len(self._facilities), len(self._locations)) <= MOST_DRAWN
        return self.to_svg() if is_small and hasattr(self, "_native") else None


class MatchingAnswer(Answer):
    """What an answer adds for a matching."""

    _HEADINGS = ("first", "second")

    def __init__(self, problem: Problem, native: _native.Answer, fields: Fields) -> None:
        super().__init__(problem, native, fields)
        overlap = fields["overlap"]
        self.edges: tuple[int, int] = tuple(overlap["edges"])
        self.edges_kept: int = overlap["edges_kept"]
        nodes, partners = overlap["unmatched"]
        self._unmatched = (
            list(map(problem.facilities.of_name, nodes)),
            list(map(problem.locations.of_name, partners)),
        )

    @property
    def score(self) -> float:
        """What is maximised, which is also the `cost`."""
        return self.cost

    @property
    def unmatched(self) -> tuple[list[Hashable], list[Hashable]]:
        """The nodes of each graph that have no partner."""
        nodes, partners = self._unmatched
        return list(nodes), list(partners)
