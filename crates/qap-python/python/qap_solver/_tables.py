"""The public class `Table`, and the opening of files and frames for the solver's table reader."""

import dataclasses
import errno
import os
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _native
from ._frames import has_text, is_default_axis, is_headed_as_list
from ._libraries import is_frame
from ._sources import RawColumn, Settings, Source, source_of_columns

Shape: TypeAlias = Literal[
    "list",
    "unweighted",
    "adjacency",
    "named",
    "unnamed",
    "pivot",
    "routes",
    "orders",
    "letter-pairs",
]


@dataclasses.dataclass(frozen=True, eq=False)
class Table:
    """A file or a data frame, with settings that say how to read it.

    A path or a frame needs no `Table` around it unless a message asks for one of these settings.

    Attributes:
        data: A pandas frame, or the path of any file that the command reads. `"book.xlsx#Sheet"`
            picks a sheet.
        shape: How the table is arranged, such as `"list"` for rows of `from, to, amount`, or
            `"named"` for a matrix with names along both sides.
        columns: The column that has each role, as in `{"amount": "pallets"}`.
        closeness: Whether the flows are closeness ratings, which are letters such as A, E and I.
            `True` gives the letters their default values, and a mapping such as `{"A": 81}` sets
            them.
        floor_cost: The distance from one floor to the next, for locations with a column `floor`.
        header: Whether the first row of a list in a file is a header.
        totals: Whether to drop or to keep a row and a column that may be totals.
        decimal_mark: The decimal mark of a file, which decides what `1,234` and `1.234` mean.
        letter_case: Which names that differ only in case are two names: only single letters
            (`"letters"`), all (`"keep"`) or none (`"ignore"`). The default is `"letters"` for a
            file, and `"keep"` for a frame.
        encoding: The encoding of a file that is not Unicode, such as `"windows-1250"`.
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


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_table(value: object) -> bool:
    return isinstance(value, Table) or is_path(value) or is_frame(value)


def as_table(argument: str, given: Any) -> Table:
    if not is_table(given):
        raise TypeError(f"`{argument}` must be a path, a pandas frame or a `Table`")
    return given if isinstance(given, Table) else Table(given)


def open_table(argument: str, table: Table, one_row_per_name: bool = False) -> Source:
    """Prepares a table for the solver to read.

    Args:
        one_row_per_name: Whether each row describes one facility or location, as in a table of
            coordinates. Otherwise the table holds pairs, as a list or a matrix of flows does.
    """
    if is_path(table.data):
        return _open_file(table)

    frame = table.data
    index_columns = _name_column(frame) if one_row_per_name else _row_label_columns(table)
    headings = frame.columns.tolist()
    all_headings = [column.heading for column in index_columns] + headings
    # Default headings are only positions, and are reworded so that they cannot pass for names. They
    # stay in a table of pairs whose rows have labels, where they may label a matrix's columns.
    if is_default_axis(frame.columns) and (one_row_per_name or not index_columns):
        headings = [f"column {number}" for number in headings]
    data_columns = [
        RawColumn(heading, frame.iloc[:, position]) for position, heading in enumerate(headings)
    ]
    return source_of_columns(argument, index_columns + data_columns, _settings(table, all_headings))


def _open_file(table: Table) -> Source:
    native = _native.Source.file(table.data, _settings(table, headings=[]))
    file = Path(native.path())
    if not file.exists():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(file))
    return Source(native, file=file.absolute())


def _name_column(frame: Any) -> list[RawColumn]:
    """Returns the index as the column `name` if it holds the names, and else no column."""
    if any(str(heading).lower() == "name" for heading in frame.columns):
        return []
    # An index of integers without a title may be left over from filtering rows. It counts as names
    # only if it is not the default one, and the frame has no text that could be the names.
    holds_names = _is_clearly_labelled(frame.index) or (
        not is_default_axis(frame.index) and not has_text(frame)
    )
    return [RawColumn("name", frame.index)] if holds_names else []


def _row_label_columns(table: Table) -> list[RawColumn]:
    """Returns a column for each level of the index, if the index labels the rows of pairs.

    One level labels the rows of a matrix. Two, as `groupby` makes them, are the ends of a list.
    """
    frame = table.data
    index = frame.index
    if table.shape not in ("named", "pivot") and not _is_clearly_labelled(index):
        return []
    if is_headed_as_list(frame):
        return []
    if index.nlevels == 1 and has_text(frame):
        # Text in the cells is normally the table's own names, which make the index redundant. In a
        # chart of closeness ratings, however, the text is the ratings.
        is_closeness_chart = bool(table.closeness) and index.isin(frame.columns).any()
        if not is_closeness_chart:
            return []
    return [
        RawColumn(title, index.get_level_values(level)) for level, title in enumerate(index.names)
    ]


def _is_clearly_labelled(index: Any) -> bool:
    """Tells whether an index has a title, or holds something other than integers."""
    return any(index.names) or index.dtype.kind not in "iu"


def _settings(table: Table, headings: Sequence[Hashable]) -> Settings:
    """Converts the settings of a table. `headings` are those of a frame, and empty for a file."""
    roles = []
    for role, column in (table.columns or {}).items():
        # A heading can be any object, so the solver is given the column's number, counted from 1.
        reference = headings.index(column) + 1 if column in headings else column
        roles.append((role, str(reference)))
    return Settings(
        shape=table.shape,
        columns=roles,
        closeness=_closeness_text(table.closeness),
        floor_cost=table.floor_cost,
        header=table.header,
        totals=table.totals,
        decimal_mark=table.decimal_mark,
        letter_case=table.letter_case,
        encoding=table.encoding,
    )


def _closeness_text(closeness: bool | str | Mapping[str, float]) -> str | None:
    if isinstance(closeness, Mapping):
        return ",".join(f"{letter}={value}" for letter, value in closeness.items())
    if isinstance(closeness, str):
        return closeness
    return "" if closeness else None
