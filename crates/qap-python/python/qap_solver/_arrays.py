"""Numbers of any type as 64-bit integers or floats, or else a clear refusal."""

import numbers
import sys
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int64]

# The sizes that the solver takes. Smaller numbers count as 0 beside any that dwarfs them.
LARGEST, SMALLEST, DWARFING = 1e60, 1e-60, 1e-40
INTEGERS = np.iinfo(np.int64)


class Sparse(NamedTuple):
    """The entries of a square matrix. Repeats add up."""

    size: int
    rows: Indices
    columns: Indices
    values: Array

    def dense(self) -> Array:
        table = np.zeros((self.size, self.size), self.values.dtype)
        np.add.at(table, (self.rows, self.columns), self.values)
        return table


Table: TypeAlias = Array | Sparse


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
        raise ValueError(f"`{what}` overflows 64-bit floats; scale it to below {LARGEST}") from None
    sizes = np.abs(floats)
    largest = sizes.max(initial=0.0)
    if not largest <= LARGEST:
        refuse(np.isnan(floats), "has NaN", "fill in a number, such as 0")
        refuse(np.isinf(floats), "has an infinity or an overflow", "give a finite number")
        refuse(sizes > LARGEST, "would overflow", f"scale it to below {LARGEST}")
    if sizes.min(initial=1.0, where=sizes > 0) < SMALLEST:
        if largest < DWARFING:
            raise ValueError(f"`{what}` is too close to 0; scale it to above {DWARFING}")
        return np.where(sizes < SMALLEST, 0.0, floats)
    return floats


def of_sparse(what: str, given: Any) -> Sparse:
    """A SciPy matrix, padded with zeros to a square."""
    entries = given.tocoo()
    rows, columns = entries.row.astype(np.int64), entries.col.astype(np.int64)
    values = checked(what, entries.data, lambda it: f"[{rows[it]}, {columns[it]}]")
    return Sparse(int(max(given.shape)), rows, columns, values)


def is_decimal(table: Table | None) -> bool:
    return (
        table is not None
        and (table.values if isinstance(table, Sparse) else table).dtype.kind == "f"
    )
