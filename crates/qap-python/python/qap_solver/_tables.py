"""Files and data frames, handed to the solver's own reader of tables."""

import dataclasses
import errno
import math
import numbers
import os
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _native
from ._arrays import INTEGERS, Array, Indices, is_from
from ._labels import Labels, distinct_names

Cell: TypeAlias = int | float | str | None
Shape: TypeAlias = Literal["list", "named", "unnamed", "pivot", "routes", "orders", "letter-pairs"]


@dataclasses.dataclass(frozen=True, eq=False)
class Table:
    """A file or a data frame, with settings that say how to read it.

    A path or a frame needs no `Table` around it unless a message asks for one of these settings.

    Attributes:
        data: A pandas frame, or the path of any file that the command reads. `"book.xlsx#Sheet"`
            picks a sheet.
        shape: How it is arranged.
        columns: The column that has each role, as in `{"amount": "pallets"}`.
        closeness: `True` if the flows are letters of closeness, or their worth, as in `{"A": 81}`.
        floor_cost: The distance from one floor to the next, for locations with a column `floor`.
        header: Whether a file's first row of `0,1` or `0,1,2` is a header.
        totals: What to do with a row and a column that may be totals.
        decimal_mark: How to read `1,234` and `1.234` in a file.
        letter_case: Which names that differ only in case are two names. In a frame, all are.
        encoding: That of a file that is not Unicode, such as `"windows-1250"`.
    """

    data: Any
    _: dataclasses.KW_ONLY
    shape: Shape | None = None
    columns: Mapping[str, Hashable] | None = None
    closeness: bool | str | Mapping[str, float] = False
    floor_cost: float | None = None
    header: bool | None = None
    totals: Literal["drop", "keep"] | None = None
    decimal_mark: Literal["point", "comma"] | None = None
    letter_case: Literal["letters", "keep", "ignore"] | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if not is_path(self.data) and not is_frame(self.data):
            raise TypeError(f"a `Table` holds a path or a pandas frame, not {type(self.data)}")


class Settings(NamedTuple):
    """The settings of a `Table`, as the native module takes them."""

    shape: str | None = None
    columns: Sequence[tuple[str, str]] = ()
    closeness: str | None = None
    floor_cost: float | None = None
    header: bool | None = None
    totals: str | None = None
    decimal_mark: str | None = None
    letter_case: str | None = None
    encoding: str | None = None


class Column(NamedTuple):
    """A dictionary-encoded column."""

    heading: Cell
    values: Array | Sequence[Cell]
    #: The index among the values of each row's cell, or -1 for a blank.
    codes: Indices


class Source(NamedTuple):
    """A table for the solver to read."""

    native: _native.Source
    #: The label that each text stands for. In a file, the texts are the labels.
    label_of_text: Mapping[str, Hashable] | None = None
    file: Path | None = None
    has_decimals: bool = False

    def labels(self, kind: str, names: list[str]) -> Labels:
        """The labels of the names that the solver has found in it."""
        if (texts := self.label_of_text) is None:
            return Labels(kind, names, names)
        labels = [texts[name] if name in texts else _number_or_text(name) for name in names]
        return Labels(kind, labels, names)


def is_path(thing: object) -> bool:
    return isinstance(thing, str | os.PathLike)


def is_frame(thing: object) -> bool:
    return is_from("pandas", "DataFrame", thing)


def is_table(thing: object) -> bool:
    return isinstance(thing, Table) or is_path(thing) or is_frame(thing)


def as_table(what: str, given: Any) -> Table:
    if not is_table(given):
        raise TypeError(f"`{what}` must be a path, a pandas frame or a `Table`")
    return given if isinstance(given, Table) else Table(given)


def is_default(side: Any) -> bool:
    """Whether the index or the columns of a frame are only pandas' numbering."""
    return is_from("pandas", "RangeIndex", side) and side.equals(type(side)(len(side)))


def has_text(frame: Any) -> bool:
    """Whether the first row of a frame has any text, so that it cannot be a matrix."""
    return len(frame) > 0 and any(isinstance(value, str) for value in frame.iloc[0].tolist())


def is_headed_as_list(frame: Any) -> bool:
    """Whether the solver finds the two ends of a list among a frame's headings."""
    one_row = np.zeros(1, np.int64)
    columns = [Column(str(heading), one_row, one_row) for heading in frame.columns]
    return _native.Source.columns("", columns, Settings()).is_headed_as_list()


def open_table(what: str, table: Table, lists_names: bool = False) -> Source:
    """Opens the argument `what`. With `lists_names`, it has a row for each facility or location."""
    if is_path(table.data):
        native = _native.Source.file(table.data, _settings(table, []))
        file = Path(native.path())
        if not file.exists():
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(file))
        return Source(native, file=file.absolute())

    frame = table.data
    index = _index_columns(table, lists_names)
    headings = frame.columns.tolist()
    labels = [heading for heading, _ in index] + headings
    if is_default(frame.columns) and (lists_names or not index):
        headings = [f"column {number}" for number in headings]
    data = [(heading, frame.iloc[:, position]) for position, heading in enumerate(headings)]
    return of_columns(what, index + data, _settings(table, labels))


def of_columns(
    what: str, columns: Sequence[tuple[Hashable, Any]], settings: Settings | None = None
) -> Source:
    """A table of some headings, each with a pandas column, an array of numbers or a list of labels."""
    encoded = [(heading, *_encode(values)) for heading, values in columns]
    objects = [heading for heading, _, _ in encoded]
    objects += [value for _, values, _ in encoded if isinstance(values, list) for value in values]
    labels = list(dict.fromkeys(objects))
    names = dict(zip(labels, distinct_names(labels), strict=True))

    def cell(value: Any) -> Cell:
        if isinstance(value, str):
            return names[value]
        if isinstance(value, numbers.Integral | np.bool_):
            integer = int(value)
            return integer if INTEGERS.min <= integer <= INTEGERS.max else names[integer]
        if isinstance(value, numbers.Real | Decimal):
            return float(value)
        return None if value is None else names[value]

    cells = [
        Column(
            cell(heading), list(map(cell, values)) if isinstance(values, list) else values, codes
        )
        for heading, values, codes in encoded
    ]
    has_decimals = any(
        any(isinstance(value, float) for value in column.values)
        if isinstance(column.values, list)
        else np.asarray(column.values).dtype.kind == "f"
        for column in cells
    )
    native = _native.Source.columns(what, cells, settings or Settings())
    return Source(native, {name: label for label, name in names.items()}, None, has_decimals)


def _encode(column: Any) -> tuple[Array | list[Hashable], Indices]:
    """The distinct values of a column, and the index among them of each row's."""
    if isinstance(column, list):
        indices: dict[Hashable, int] = {}
        codes = np.array([indices.setdefault(value, len(indices)) for value in column], np.int64)
        return list(indices), codes
    if isinstance(column, np.ndarray):
        return np.unique(column, return_inverse=True)
    codes, distinct = column.factorize()
    values = np.asarray(distinct)
    if np.can_cast(values.dtype, np.int64):
        return values.astype(np.int64), codes.astype(np.int64)
    if values.dtype.kind == "f":
        return values.astype(np.float64), codes.astype(np.int64)
    return distinct.tolist(), codes.astype(np.int64)


def _index_columns(table: Table, lists_names: bool) -> list[tuple[Hashable, Any]]:
    """The index of a frame as columns, if it holds the names. Mere row numbers are left out."""
    frame, index = table.data, table.data.index
    is_labelled = any(index.names) or index.dtype.kind not in "iu"
    if lists_names:
        has_own = any(str(heading).lower() == "name" for heading in frame.columns)
        is_needed = not has_own and (is_labelled or not (is_default(index) or has_text(frame)))
        return [("name", index)] if is_needed else []
    if table.shape not in ("named", "pivot") and not is_labelled:
        return []
    # The text of a chart of closeness is its letters, and any other text is a list's own names.
    is_chart = bool(table.closeness) and index.nlevels == 1 and index.isin(frame.columns).any()
    if is_headed_as_list(frame) or (has_text(frame) and not is_chart and index.nlevels == 1):
        return []
    return [(name, index.get_level_values(level)) for level, name in enumerate(index.names)]


def _settings(table: Table, labels: Sequence[Hashable]) -> Settings:
    """`labels` are those of a frame's columns, which the solver also knows by their numbers from 1."""
    roles = [
        (role, str(labels.index(column) + 1 if column in labels else column))
        for role, column in (table.columns or {}).items()
    ]
    closeness = table.closeness
    if isinstance(closeness, Mapping):
        closeness = ",".join(f"{letter}={worth}" for letter, worth in closeness.items())
    return Settings(
        shape=table.shape,
        columns=roles,
        closeness=closeness if isinstance(closeness, str) else "" if closeness else None,
        floor_cost=table.floor_cost,
        header=table.header,
        totals=table.totals,
        decimal_mark=table.decimal_mark,
        letter_case=table.letter_case,
        encoding=table.encoding,
    )


def _number_or_text(name: str) -> Hashable:
    """The label behind a name that was no text of a frame: a number, or a step of a route."""
    try:
        number = float(name)
    except ValueError:
        return name
    # A longer run of digits than 64-bit integers have is a large float, written out.
    if name.removeprefix("-").isdecimal() and INTEGERS.min <= int(name) <= INTEGERS.max:
        return int(name)
    return number if math.isfinite(number) else name
