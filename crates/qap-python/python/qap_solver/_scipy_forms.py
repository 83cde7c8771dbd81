"""The checks, warnings and result type that programs written for SciPy's solver rely on."""

import functools
import numbers
import re
import sys
import warnings
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from ._arrays import Array, Indices, Numbers, as_array, checked, is_sparse, of_sparse

Random: TypeAlias = Any
# From a helper here, through the public function, to its caller.
CALLER = 3
# From this version, SciPy passes `rng` to `numpy.random.default_rng` and warns of nothing.
DEFAULT_RNG_VERSION = (1, 18)


class OptimizeResult(dict[str, Any]):
    """A dictionary whose keys are also attributes: `col_ind`, `fun` and `nit`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __repr__(self) -> str:
        return "\n".join(f"{name:>8}: {value}" for name, value in self.items())


def result(**fields: Any) -> OptimizeResult:
    """It is of SciPy's own class if the program uses that. Importing SciPy takes longer than a search."""
    made: OptimizeResult = getattr(
        sys.modules.get("scipy.optimize"), "OptimizeResult", OptimizeResult
    )(fields)
    return made


def warn_of_unknown(options: Iterable[str]) -> None:
    if names := ", ".join(map(str, options)):
        try:
            from scipy.optimize import OptimizeWarning as category
        except ImportError:
            category = UserWarning
        warnings.warn(f"Unknown solver options: {names}", category, stacklevel=CALLER)


def generator(rng: Any, is_scipys_method: bool) -> Random:
    """The source of random numbers. SciPy's own methods follow the SciPy that is installed."""
    if isinstance(rng, np.random.Generator):
        return rng
    if is_scipys_method and _scipy_version() >= DEFAULT_RNG_VERSION and rng is not np.random:
        return _default_rng(rng)
    warning: Warning | None = None
    if isinstance(rng, np.random.RandomState):
        warning = DeprecationWarning("Use of `RandomState` is deprecated; pass a `Generator`")
    elif rng is None or rng is np.random:
        rng = np.random
        if np.random.get_bit_generator().seed_seq is None:  # type: ignore[attr-defined,unused-ignore]
            warning = FutureWarning(
                "The NumPy global RNG was seeded by calling `np.random.seed`; pass `rng` instead"
            )
    elif isinstance(rng, numbers.Integral) and is_scipys_method:
        warning = FutureWarning(
            "The behavior when the rng option is an integer is changing in SciPy; pass a `Generator`"
        )
        rng = np.random.RandomState(int(rng))
    else:
        rng = _default_rng(rng)
    if warning and is_scipys_method:
        warnings.warn(warning, stacklevel=CALLER)
    return rng


def _default_rng(seed: Any) -> Random:
    try:
        return np.random.default_rng(seed)
    except TypeError:
        raise ValueError(f"{seed!r} cannot be used to seed a random generator") from None


@functools.cache
def _scipy_version() -> tuple[int, ...]:
    """The major and the minor version, or nothing without SciPy. Importing it would take longer."""
    version = getattr(sys.modules.get("scipy"), "__version__", None)
    if version is None:
        from importlib import metadata

        try:
            version = metadata.version("scipy")
        except metadata.PackageNotFoundError:
            return ()
    return tuple(int(part) for part in re.findall(r"\d+", version)[:2])


def matrices(first: Any, second: Any) -> tuple[Numbers, Numbers, int]:
    """`A`, `B` and their size."""
    given = {"A": first, "B": second}
    arrays = {
        name: it if is_sparse(it) else np.atleast_2d(as_array(name, it))
        for name, it in given.items()
    }
    for name, it in arrays.items():
        if it.ndim < 2 or it.shape[0] != it.shape[1]:
            raise ValueError(f"`{name}` must be square, but has the shape {it.shape}")
    shapes = " and ".join(str(it.shape) for it in arrays.values())
    if any(it.ndim != 2 for it in arrays.values()):
        raise ValueError(
            f"`A` and `B` must have exactly two dimensions, but have the shapes {shapes}"
        )
    if arrays["A"].shape != arrays["B"].shape:
        raise ValueError(
            f"`A` and `B` matrices must be of equal size, but have the shapes {shapes}"
        )
    a, b = (
        of_sparse(name, it) if is_sparse(it) else checked(name, it) for name, it in arrays.items()
    )
    return a, b, arrays["A"].shape[0]


def partial(name: str, given: Any, size: int) -> Indices:
    """The rows of `partial_match` or `partial_guess`."""
    if given is None:
        return np.zeros((0, 2), np.int64)
    values = checked(name, np.atleast_2d(as_array(name, given)))
    rows = values.astype(np.int64)
    if len(rows) > size:
        fault = f"can have only as many {'seeds' if name == 'partial_match' else 'entries'} as there are nodes"
    elif rows.shape[1] != 2:
        fault = "must have two columns"
    elif rows.ndim != 2:
        fault = "must have exactly two dimensions"
    elif (rows < 0).any():
        fault = "must contain only positive indices"
    elif (rows >= size).any():
        fault = "entries must be less than number of nodes"
    elif any(len(np.unique(column)) < len(rows) for column in rows.T):
        fault = "column entries must be unique"
    elif (rows != values).any():
        fault = "entries must be whole numbers"
    else:
        return rows
    raise ValueError(f"`{name}` {fault}")


def soft_start(given: Any, size: int) -> Array:
    """An array for `P0`."""
    soft = checked("P0", np.atleast_2d(as_array("P0", given))).astype(np.float64)
    if soft.shape != (size, size):
        raise ValueError("`P0` matrix must have shape m' x m', where m'=n-m")
    if (soft < 0).any() or not all(np.allclose(soft.sum(axis), 1) for axis in (0, 1)):
        raise ValueError("`P0` matrix must be doubly stochastic")
    return soft
