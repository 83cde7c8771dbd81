"""A fast solver for the quadratic assignment problem, and for graph matching.

`solve` puts facilities on locations so that the sum of flow x distance is least, and `match` pairs
the nodes of two graphs. `evaluate` and `evaluate_match` do the sums for an answer that you have.
`quadratic_assignment` replaces SciPy's function of that name.

>>> from qap_solver import Grid, solve
>>> trips = {("Desk", "Lab"): 12.5, ("Lab", "Store"): 3, ("Desk", "Store"): 0.25}
>>> layout = solve(trips, Grid(1, 4), pins={"Desk": "r1c1"})
>>> layout.assignment["Lab"], layout.cost, layout.optimal
('r1c2', 16.0, True)
"""

import importlib
from typing import TYPE_CHECKING

from ._native import VERSION as __version__

if TYPE_CHECKING:
    from ._answers import Pair
    from ._benchmarks import Benchmark, benchmarks, load
    from ._locations import Grid, Paths, Points, Torus, Tree
    from ._match import evaluate_match, match
    from ._results import (
        Alternative,
        Layout,
        LayoutEvaluation,
        Matching,
        MatchingEvaluation,
        Result,
        Saving,
    )
    from ._scipy import quadratic_assignment
    from ._search import Improvement, algorithms
    from ._solve import evaluate, solve
    from ._tables import Table
    from ._warnings import QapWarning
else:
    _MODULES = (
        "_warnings",
        "_benchmarks",
        "_tables",
        "_locations",
        "_answers",
        "_results",
        "_search",
        "_scipy",
        "_match",
        "_solve",
    )

    def __getattr__(name: str) -> object:
        # Loading on first use spares the `qap` command the time that NumPy takes to start.
        for module in _MODULES if name in __all__ else ():
            found = vars(importlib.import_module(f".{module}", __name__))
            if name in found:
                globals()[name] = found[name]
                return found[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Alternative",
    "Benchmark",
    "Grid",
    "Improvement",
    "Layout",
    "LayoutEvaluation",
    "Matching",
    "MatchingEvaluation",
    "Pair",
    "Paths",
    "Points",
    "QapWarning",
    "Result",
    "Saving",
    "Table",
    "Torus",
    "Tree",
    "__version__",
    "algorithms",
    "benchmarks",
    "evaluate",
    "evaluate_match",
    "load",
    "match",
    "quadratic_assignment",
    "solve",
]
