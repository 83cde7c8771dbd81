"""Races `faq` against SciPy's at n = 10, where the cost of a call is most of the time."""

import statistics
import sys
import time

import numpy as np
import qap_solver
import scipy.optimize

SOLVERS = [qap_solver.quadratic_assignment, scipy.optimize.quadratic_assignment]


def race(kind: str) -> bool:
    rng = np.random.default_rng(1)
    times: list[list[float]] = [[], []]
    for _ in range(500):
        a, b = (100 * rng.random((2, 10, 10))).astype(kind)
        for solver, own in zip(SOLVERS, times, strict=True):
            began = time.perf_counter()
            solver(a, b, method="faq")
            own.append(time.perf_counter() - began)
    ours, theirs = (1e3 * statistics.median(it) for it in times)
    print(f"faq on 10 x 10 {kind}: {ours:.2f} ms a call, and SciPy's {theirs:.2f} ms")
    return ours <= theirs


verdicts = [race(kind) for kind in ("int64", "float64")]
sys.exit(not all(verdicts))
