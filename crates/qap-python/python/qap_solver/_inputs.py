"""Arrays, frames, graphs and mappings as labels and numbers. What they mean is for the solver to say."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from . import _graphs, _native, _tables
from ._arrays import (
    Array,
    Matrix,
    Numbers,
    Sparse,
    as_array,
    checked,
    is_decimal,
    is_from,
    is_sparse,
    of_sparse,
)
from ._graphs import Edge, Weight
from ._labels import Labels
from ._tables import Source


class HasNames(Protocol):
    def names(self) -> list[str]: ...


class Indexed(NamedTuple):
    """Flows, distances or edges as a matrix, with the same labels on both sides."""

    native: Matrix
    known_labels: Labels

    def labels(self, _: HasNames) -> Labels:
        return self.known_labels


class Tabled(NamedTuple):
    """The same as a table, in which the solver is yet to find the names of a `kind` of thing."""

    kind: str
    source: Source

    @property
    def native(self) -> _native.Source:
        return self.source.native

    def labels(self, part: HasNames) -> Labels:
        """The labels of the `part` that the solver has made of the table."""
        return self.source.labels(self.kind, part.names())


class Reader:
    """Converts the arguments of one problem, and remembers what its answer needs to know of them."""

    def __init__(self, weight: Weight = _graphs.DEFAULT_WEIGHT) -> None:
        self.weight = weight
        #: The files that were read, which no output may replace.
        self.files: list[Path] = []
        self.warnings: list[str] = []
        #: Whether any flow, distance or cost is a float, so that the cost is one too.
        self.has_decimals = False
        #: Whether all of those are integers in memory, which are never rounded.
        self.has_only_integers = True

    def table(self, what: str, given: Any, lists_names: bool = False) -> Source:
        """Opens a path, a frame or a `Table`."""
        source = _tables.open_table(what, _tables.as_table(what, given), lists_names)
        if source.file is not None:
            self.files.append(source.file)
        return source

    def note_numbers(self, source: Source) -> Source:
        """Notes that the numbers of a table enter the cost."""
        self.has_decimals |= source.has_decimals
        self.has_only_integers &= source.file is None and not source.has_decimals
        return source

    def square(self, what: str, kind: str, given: Any) -> Indexed | Tabled:
        """Reads the argument `what`, whose rows are each a `kind` of thing."""
        is_undirected = False
        numbers: Numbers
        if _tables.is_frame(given) and _is_square_matrix(given) and not _may_have_totals(given):
            labels, numbers = _of_square_frame(what, kind, given)
            if _may_be_list(given):
                self.warnings.append(
                    f"{what}: it was read as a square matrix; if its rows are `from, to, amount`, "
                    'use `Table(..., shape="list")`'
                )
        elif _tables.is_table(given):
            return Tabled(kind, self.note_numbers(self.table(what, given)))
        elif is_graph(given):
            labels, numbers = _of_edges(what, kind, _graphs.edges(given, self.weight), given.nodes)
            is_undirected = not given.is_directed()
            if warning := _graphs.weight_warning(what, given, self.weight):
                self.warnings.append(warning)
        elif isinstance(given, Mapping):
            labels, numbers = _of_edges(what, kind, entries(what, given), ())
            numbers = numbers._replace(is_list=True)
        else:
            array = given if is_sparse(given) else as_array(what, given)
            if len(array.shape) != 2 or array.shape[0] != array.shape[1]:
                raise ValueError(
                    f"`{what}` must be a square matrix, but has the shape {array.shape}"
                )
            labels = Labels(kind, range(array.shape[0]))
            numbers = of_sparse(what, given) if is_sparse(given) else checked(what, array)
        if len(labels) == 0:
            raise ValueError(f"`{what}` is empty")
        return Indexed(self.note_matrix(Matrix(what, numbers, labels.names, is_undirected)), labels)

    def placements(
        self, what: str, given: Any, rows: Labels, columns: Labels
    ) -> Matrix | _native.Source | None:
        """A number for some pairs of a row and a column."""
        shape = (len(rows), len(columns))
        numbers: Numbers
        if given is None:
            return None
        if (
            _tables.is_frame(given)
            and _is_matrix_of(given, columns)
            and not _may_have_totals(given)
        ):
            firsts, seconds = (
                _aligned(what, rows, given.index),
                _aligned(what, columns, given.columns),
            )
            cells = np.repeat(firsts, len(seconds)), np.tile(seconds, len(firsts))
            numbers = Sparse(shape, *cells, _values(what, given).ravel())
        elif _tables.is_table(given):
            return self.note_numbers(self.table(what, given)).native
        elif isinstance(given, Mapping):
            numbers = _sparse(what, entries(what, given), rows, columns)
        else:
            array = given if is_sparse(given) else as_array(what, given)
            if array.shape != shape:
                raise ValueError(f"`{what}` must have the shape {shape}, not {array.shape}")
            numbers = of_sparse(what, given) if is_sparse(given) else checked(what, array)
        return self.note_matrix(Matrix(what, numbers))

    def note_matrix(self, matrix: Matrix) -> Matrix:
        """Notes that the numbers of a matrix enter the cost."""
        if is_decimal(matrix.numbers):
            self.has_decimals, self.has_only_integers = True, False
        return matrix


def is_graph(thing: object) -> bool:
    return is_from("networkx", "Graph", thing)


def entries(what: str, given: Mapping[Any, Any]) -> list[Edge]:
    """Those of `{(a, b): value}` or `{a: {b: value}}`."""
    found = []
    for key, value in given.items():
        if isinstance(value, Mapping):
            found += [(key, other, amount) for other, amount in value.items()]
        elif isinstance(key, tuple) and len(key) == 2:
            found.append((*key, value))
        else:
            raise ValueError(f"the keys of `{what}` must be pairs, but one is {key!r}")
    return found


def _sparse(what: str, edges: Sequence[Edge], rows: Labels, columns: Labels) -> Sparse:
    values = as_array(what, [value for _, _, value in edges] or np.zeros(0, np.int64))
    if values.ndim != 1:
        raise ValueError(f"`{what}` has the wrong shape: each pair must have one number")
    return Sparse(
        (len(rows), len(columns)),
        np.array([rows.index(what, row) for row, _, _ in edges], np.int64),
        np.array([columns.index(what, column) for _, column, _ in edges], np.int64),
        checked(what, values, lambda index: repr(edges[index][:2])),
    )


def _of_edges(
    what: str, kind: str, edges: Sequence[Edge], nodes: Iterable[Hashable]
) -> tuple[Labels, Sparse]:
    ends = (end for edge in edges for end in edge[:2])
    labels = Labels(kind, list(dict.fromkeys([*nodes, *ends])))
    return labels, _sparse(what, edges, labels, labels)


def _is_square_matrix(frame: Any) -> bool:
    """Whether a frame is an array with labels, and has no columns to be understood."""
    if frame.shape[0] != frame.shape[1] or _tables.has_text(frame):
        return False
    if set(frame.index) == set(frame.columns):
        return True
    return frame.index.nlevels == 1 and not _tables.is_headed_as_list(frame)


def _may_have_totals(frame: Any) -> bool:
    """Whether a frame with names ends in the sums of its columns, as pandas' margins do.

    The solver's reader of tables then decides. Other matrices go past it, which is much faster.
    """
    if len(frame) < 3 or frame.index.dtype.kind in "iu":
        return False
    try:
        values = np.nan_to_num(frame.to_numpy(dtype=float))
    except (TypeError, ValueError, OverflowError):
        return False
    return bool(values[-1].any() and np.allclose(values[:-1].sum(0), values[-1], 1e-2, 0))


def _may_be_list(frame: Any) -> bool:
    """Whether a square frame could as well be three rows of `from, to, amount`."""
    has_only_headings = _tables.is_default(frame.index) and set(frame.index) != set(frame.columns)
    return len(frame) == 3 and has_only_headings and bool(np.diagonal(frame.to_numpy()).any())


def _is_matrix_of(frame: Any, columns: Labels) -> bool:
    """The same for a frame whose columns should be among some labels."""
    if _tables.has_text(frame):
        return False
    texts = {str(label) for label in columns.all}
    is_known = (label in columns or str(label) in texts for label in frame.columns)
    return _tables.is_default(frame.columns) or any(is_known)


def _of_square_frame(what: str, kind: str, frame: Any) -> tuple[Labels, Array]:
    # A default index is the rows' labels if the columns have the same, in whatever order.
    is_indexed = not _tables.is_default(frame.index) or set(frame.index) == set(frame.columns)
    labels = Labels(kind, (frame.index if is_indexed else frame.columns).tolist())
    order = _aligned(what, labels, frame.columns)
    return labels, _values(what, frame)[:, np.argsort(order)]


def _values(what: str, frame: Any) -> Array:
    def place(index: int) -> str:
        row, column = divmod(index, frame.shape[1])
        return f"row {frame.index.tolist()[row]!r}, column {frame.columns.tolist()[column]!r}"

    return checked(what, frame.to_numpy(), place)


def _aligned(what: str, labels: Labels, side: Any) -> Array:
    """The index of each label on one side of a frame."""
    given = Labels(labels.kind, side.tolist()).all
    is_whole = len(side) == len(labels)
    if _tables.is_default(side) and is_whole and not all(label in labels for label in given):
        return np.arange(len(side), dtype=np.int64)
    # `read_csv` makes numbers of the index, and text of the same labels in the header.
    by_text = {str(label): label for label in labels.all}
    known = [label if label in labels else by_text.get(str(label), label) for label in given]
    return np.array(
        [labels.index(what, label) for label in Labels(labels.kind, known).all], np.int64
    )
