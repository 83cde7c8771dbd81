"""Numbers of any type as 64-bit integers or floats, or else a clear refusal."""

import numbers
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int64]

INTEGERS = np.iinfo(np.int64)


class Sparse(NamedTuple):
    """The entries of a matrix. Repeats add up."""

    shape: tuple[int, int]
    rows: Indices
    columns: Indices
    values: Array
    #: Whether it is a list, which says nothing of the pairs that it leaves out.
    is_list: bool = False


Numbers: TypeAlias = Array | Sparse


class Matrix(NamedTuple):
    """Numbers by index, as the native module takes them."""

    #: The argument that they came in, for messages.
    argument: str
    numbers: Numbers
    #: The name of each row, unless the rows are known by their indices.
    names: Sequence[str] | None = None
    is_undirected: bool = False


def is_from(library: str, kind: str, thing: object) -> bool:
    """Whether it is of a library's class, without importing the library."""
    return isinstance(thing, getattr(sys.modules.get(library), kind, ()))


def is_sparse(thing: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(thing))


def as_array(what: str, given: Any) -> Array:
    """An array of whatever type holds the values as they were given."""
    if np.ma.is_masked(given):
        raise ValueError(f"`{what}` has masked entries; fill them in")
    try:
        array = np.asarray(given)
    except ValueError:
        raise ValueError(f"`{what}` has the wrong shape: its rows differ in length") from None
    # NumPy makes floats of a list whose integers are too large for one type.
    if isinstance(given, list | tuple) and array.dtype.kind == "f" and (abs(array) >= 2**63).any():
        return np.asarray(given, dtype=object)
    return array


def checked(what: str, array: Array, place: Callable[[int], str] | None = None) -> Array:
    """The values as `int64` or `float64`. `place` describes one, given its index in a flat array."""

    def refuse(is_wrong: Array, cause: str, advice: str) -> None:
        if is_wrong.any():
            index = int(np.argmax(is_wrong))
            cell = [int(it) for it in np.unravel_index(index, array.shape)]
            raise ValueError(f"`{what}` {cause} at {place(index) if place else cell}; {advice}")

    if array.dtype.kind == "O":
        is_number = [isinstance(it, numbers.Real | Decimal | np.bool_) for it in array.flat]
        refuse(~np.array(is_number, bool), "has NaN or no number", "fill in a number")
        if all(isinstance(it, numbers.Integral | np.bool_) for it in array.flat):
            is_huge = (array > INTEGERS.max) | (array < INTEGERS.min)
            refuse(is_huge, "overflows 64-bit integers", "divide it by a common factor")
            return array.astype(np.int64)
    elif array.dtype.kind in "biu":
        if array.dtype.kind == "u" and array.itemsize == 8:
            is_huge = array > np.uint64(INTEGERS.max)
            refuse(is_huge, "overflows 64-bit integers", "divide it by a common factor")
        return np.require(array, np.int64, ["C", "A"])
    elif array.dtype.kind != "f":
        raise ValueError(f"`{what}` must hold real numbers, not {array.dtype}")

    try:
        with np.errstate(over="ignore"):
            floats: Array = np.require(array, np.float64, ["C", "A"])
    except OverflowError:
        raise ValueError(f"`{what}` overflows 64-bit floats; scale it down") from None
    if not np.isfinite(floats).all():
        refuse(np.isnan(floats), "has NaN", "fill in a number, such as 0")
        refuse(np.isinf(floats), "has an infinity or an overflow", "give a finite number")
    return floats


def of_sparse(what: str, given: Any) -> Sparse:
    """The entries of a SciPy matrix."""
    entries = given.tocoo(copy=given.dtype == bool)
    if entries.dtype == bool:
        # SciPy joins repeated booleans by OR, so they must not be added up as integers.
        entries.has_canonical_format = False
        entries.sum_duplicates()
    rows, columns = entries.row.astype(np.int64), entries.col.astype(np.int64)
    values = checked(what, entries.data, lambda index: f"[{rows[index]}, {columns[index]}]")
    return Sparse((int(given.shape[0]), int(given.shape[1])), rows, columns, values)


def is_decimal(numbers: Numbers) -> bool:
    return (numbers.values if isinstance(numbers, Sparse) else numbers).dtype.kind == "f"
