"""Solves a problem with a general solver on one thread.

Arguments: `cp-sat` or `highs`, a file of both matrices as little-endian 64-bit integers, n and the seconds.
It prints the solver's own seconds, its best cost and its lower bound. One diagonal must be 0.
"""

import itertools
import sys
import time

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.int64]


def cp_sat(flows: Matrix, distances: Matrix, limit: float) -> tuple[float, float, float]:
    """A variable for each facility's location, and a look-up of the distance for each flow."""
    from ortools.sat.python import cp_model

    n, model, terms = len(flows), cp_model.CpModel(), []
    places = [model.new_int_var(0, n - 1, "") for _ in range(n)]
    model.add_all_different(places)
    for i, k in itertools.combinations(range(n), 2):
        costs = flows[i, k] * distances + flows[k, i] * distances.T
        if costs.any():
            rows = [(j, m, int(costs[j, m])) for j, m in itertools.permutations(range(n), 2)]
            terms.append(model.new_int_var(int(costs.min()), int(costs.max()), ""))
            model.add_allowed_assignments([places[i], places[k], terms[-1]], rows)
    model.minimize(sum(terms))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit
    is_found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    cost = solver.objective_value if is_found else np.inf
    return solver.wall_time, cost, solver.best_objective_bound


def highs(flows: Matrix, distances: Matrix, limit: float) -> tuple[float, float, float]:
    """Adams and Johnson's linearisation, for the pairs that have a flow."""
    import highspy

    n, model = len(flows), highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": 0.0}
    for name, value in options.items():
        model.setOptionValue(name, value)
    placed = model.addBinaries(n, n)
    for index in range(n):
        model.addConstr(placed[index, :].sum() == 1)
        model.addConstr(placed[:, index].sum() == 1)
    for i, k in itertools.combinations(range(n), 2):
        costs = flows[i, k] * distances + flows[k, i] * distances.T
        if costs.any():
            both = model.addVariables(
                n, n, obj=costs.ravel().tolist(), ub=(1 - np.eye(n)).ravel().tolist()
            )
            for index in range(n):
                model.addConstr(both[index, :].sum() == placed[i, index])
                model.addConstr(both[:, index].sum() == placed[k, index])
    began = time.perf_counter()
    model.run()
    info = model.getInfo()
    return time.perf_counter() - began, info.objective_function_value, info.mip_dual_bound


def main(solver: str, path: str, size: int, limit: float) -> None:
    flows, distances = np.fromfile(path, dtype="<i8").reshape(2, size, size)
    print(*{"cp-sat": cp_sat, "highs": highs}[solver](flows, distances, limit))


main(sys.argv[1], sys.argv[2], int(sys.argv[3]), float(sys.argv[4]))
