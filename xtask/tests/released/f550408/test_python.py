"""A program written against the package of commit f550408, where it passes too.

Add to it, but change nothing. That release saved the files in `pickles/`, which are never made again.
"""

import dataclasses
import inspect
import itertools
import pickle
import subprocess
import sys
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import qap_solver
import scipy.sparse
from qap_solver import (
    Alternative,
    Benchmark,
    Grid,
    Improvement,
    Layout,
    Matching,
    Points,
    Result,
    Saving,
    Torus,
    Tree,
    algorithms,
    benchmarks,
    load,
    match,
    quadratic_assignment,
    solve,
)

HERE = Path(__file__).parent

# By brute force, the three best layouts of these cost 71.125, 72.25 and 75.75, and today's 280.75.
TRIPS = {
    ("Desk", "Lab"): 12.5,
    ("Lab", "Store"): 3,
    ("Desk", "Store"): 0.25,
    ("Ward", "Desk"): 7,
    ("Office", "Ward"): 4.5,
}
ROOMS = {
    "North": (0, 4),
    "South": (0, 0),
    "East": (3, 1),
    "West": (-2.5, 2),
    "Hall": (0, 2),
    "Loft": (6, 6),
}
TODAY = {"Desk": "Loft", "Lab": "South", "Store": "North", "Ward": "West", "Office": "East"}
BEST = {"Desk": "Hall", "Lab": "North", "Store": "West", "Ward": "South", "Office": "East"}

# The first graph lies whole in the second.
FIRST = {("a", "b"): 1, ("b", "c"): 5, ("c", "d"): 2, ("b", "d"): 3}
SECOND = {("w", "x"): 5, ("x", "y"): 1, ("w", "z"): 2, ("x", "z"): 3, ("v", "y"): 1}
PARTNERS = {"a": "y", "b": "x", "c": "w", "d": "z"}

FLOWS = np.array([[0, 5, 0, 2], [1, 0, 3, 0], [7, 0, 0, 1], [0, 4, 0, 0]])
DISTANCES = np.array([[0, 1, 9, 4], [2, 0, 2, 6], [8, 3, 0, 1], [5, 7, 2, 0]])
COSTS = {
    order: int((FLOWS * DISTANCES[np.ix_(order, order)]).sum())
    for order in itertools.permutations(range(4))
}


def unpickled(name: str) -> Any:
    return pickle.loads((HERE / "pickles" / f"{name}.pickle").read_bytes())


def distance(locations: Any, first: Any, second: Any) -> float:
    return solve({("a", "b"): 1}, locations, pins={"a": first, "b": second}).cost


def test_every_name_is_exported() -> None:
    names = "Alternative Benchmark Grid Improvement Layout Matching Points Result Saving Torus Tree"
    names += " __version__ algorithms benchmarks load match quadratic_assignment solve"
    assert set(names.split()) <= set(qap_solver.__all__) & set(dir(qap_solver))
    command = [sys.executable, "-m", "qap_solver", "--version"]
    assert subprocess.check_output(command, text=True).split() == ["qap", qap_solver.__version__]


@pytest.mark.parametrize(
    ("function", "names"),
    [
        (solve, "flows distances"),
        (match, "first second"),
        (quadratic_assignment, "A B method options"),
        (load, "source"),
        (benchmarks, "pattern"),
        (Tree, "sizes costs"),
        (Points, "points metric"),
        (Alternative, "permutation assignment cost moving_cost"),
        (Saving, "max_moves cost saving optimal moves"),
        (Improvement, "cost seconds iterations evaluations"),
        (Benchmark, "name flows distances best_known proven_optimal"),
        (Layout.save_picture, "self path"),
    ],
)
def test_arguments_keep_their_names_and_order(function: Callable[..., Any], names: str) -> None:
    signature, values = inspect.signature(function), {name: name for name in names.split()}
    assert signature.bind(*values).arguments == signature.bind(**values).arguments == values


def test_benchmarks_are_listed_and_loaded() -> None:
    assert benchmarks("tai10?") == ["tai10a", "tai10b"] and "nug12" in benchmarks()
    tai10a = load("tai10a")
    assert (tai10a.name, tai10a.best_known, tai10a.proven_optimal) == ("tai10a", 135028, True)
    flows, distances = tai10a
    assert flows is tai10a.flows and distances is tai10a.distances and flows.shape == (10, 10)
    for problem in ("tai10a", tai10a):
        result = solve(problem, target="best-known", seed=1)
        assert (result.cost, result.best_known, result.gap_percent) == (135028, 135028, 0)

    path = HERE / "answers" / "decimal.dat"
    assert (load(path).flows[0, 1], load(path).best_known) == (1.55, None)
    assert solve(path).cost == 28.3
    with pytest.raises(FileNotFoundError):
        load(HERE / "absent.dat")


def test_flows_and_distances_come_in_every_form() -> None:
    def forms(matrix: Any) -> list[Any]:
        names = np.array(list("pqrs"))
        rows, columns = np.nonzero(matrix)
        edges = {"from": names[rows], "to": names[columns], "amount": matrix[rows, columns]}
        return [
            matrix,
            matrix.tolist(),
            scipy.sparse.csr_array(matrix),
            pd.DataFrame(matrix, index=names, columns=names),
            pd.DataFrame(edges),
            {(i, j): matrix[i, j] for i, j in zip(rows.tolist(), columns.tolist(), strict=True)},
            nx.from_numpy_array(matrix, create_using=nx.DiGraph),
        ]

    for flows, distances in zip(forms(FLOWS), forms(DISTANCES), strict=True):
        cost = solve(flows, distances).cost
        assert cost == min(COSTS.values()) and isinstance(cost, int), type(flows)

    graph = nx.Graph([("a", "b", {"weight": 2, "trips": 5})])
    costs = [solve(graph, Grid(1, 2), weight=name).cost for name in ("weight", "trips", None)]
    assert costs == [4, 10, 2]
    with pytest.raises(ValueError):
        solve([[0, np.nan], [1, 0]], Grid(1, 2))
    with pytest.raises(TypeError):
        solve(FLOWS, DISTANCES, no_such_keyword=1)


def test_locations_follow_their_rules() -> None:
    assert Grid(1, 2).labels == ["r1c1", "r1c2"]
    assert distance(Grid(2, 2, 4), "f1r1c1", "f2r2c4") == 5
    assert distance(Grid(4, 5, metric="euclidean"), "r1c1", "r4c5") == 5
    assert distance(Torus(2, 4, metric="manhattan"), "r1c1", "r2c4") == 2
    assert distance(Tree([2, 2], [10, 1]), "a1b1", "a2b1") == 10
    assert distance(Points([[0, 0], [3, 4]], "euclidean"), 0, 1) == 5
    assert distance(Points(pd.DataFrame({"x": [0, 3], "y": [0, 4]}, ["P", "Q"])), "P", "Q") == 7
    assert distance(nx.path_graph(4), 0, 3) == 3


def test_costs_and_constraints_change_the_optimum() -> None:
    assert solve(FLOWS, DISTANCES, maximize=True).upper_bound == max(COSTS.values())
    allowed = [cost for order, cost in COSTS.items() if order[0] == 3 and order[1] not in (0, 2)]
    assert solve(FLOWS, DISTANCES, pins={0: 3}, forbid={1: [0, 2]}).cost == min(allowed)
    assert solve(FLOWS, DISTANCES, pins=[(0, 3)], forbid=[(1, 0), (1, 2)]).cost == min(allowed)

    linear = 10 * np.eye(4, dtype=int)[::-1] + np.arange(4)
    least = min(cost + linear[range(4), order].sum() for order, cost in COSTS.items())
    assert solve(FLOWS, DISTANCES, costs=linear).cost == least

    pair = {("a", "b"): 1}
    assert solve(pair, Grid(1, 2), capacity=2).cost == 0
    assert solve(pair, Grid(1, 3), capacity=[1, 0, 1]).cost == 2
    assert solve(pair, Grid(1, 3), areas=({"a": 5, "b": 5}, [9, 1, 9])).cost == 2


def test_a_result_says_how_it_was_found() -> None:
    assert algorithms()["tabu"]["parameters"]["aspiration"] == 5 and algorithms()["auto"]["summary"]
    options: Any = {"algorithm": "tabu", "parameters": {"aspiration": 2}, "max_iterations": 3}
    result = solve("tai10a", seed=7, threads=1, **options)
    assert isinstance(result, Layout) and isinstance(result, Result)
    assert (result.algorithm, result.parameters["aspiration"]) == ("tabu", 2)
    assert (result.seed, result.threads, result.iterations, result.evaluations) == (7, 1, 3, 135)
    assert (result.optimal, result.upper_bound, result.stages) == (False, None, [])
    assert result.seconds_to_best <= result.seconds and repr(result).startswith("Layout(")
    assert result.assignment == dict(enumerate(result.permutation.tolist()))

    picked = solve("tai10a", seed=np.random.default_rng(1), **options)
    assert solve("tai10a", seed=picked.seed, **options).assignment == picked.assignment

    proved = solve(FLOWS, DISTANCES, algorithm="2opt", prove=True, threads=1)
    assert (proved.optimal, proved.lower_bound) == (True, min(COSTS.values()))
    assert proved.stages[-1]["algorithm"] == "branch-bound"
    assert {"reason", "cost", "iterations", "seconds"} <= proved.stages[-1].keys()


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ({"time_limit": 0.001}, "time_limit"),
        ({"time_limit": "1ms"}, "time_limit"),
        ({"time_limit": timedelta(milliseconds=1)}, "time_limit"),
        ({"max_iterations": 5}, "max_iterations"),
        ({"max_evaluations": 500}, "max_evaluations"),
        ({"max_idle_time": 0.001}, "no_gain"),
        ({"max_idle_iterations": 5}, "no_gain"),
        ({"target": 1e6}, "target"),
        ({"callback": lambda _: True, "max_iterations": 10**8}, "cancelled"),
    ],
)
def test_each_limit_ends_a_run_with_its_own_reason(limit: Any, reason: str) -> None:
    assert solve("tai10a", algorithm="tabu", seed=1, **limit).stop_reason == reason


def test_improvements_are_reported(capsys: pytest.CaptureFixture[str]) -> None:
    heard: list[Improvement] = []
    options: Any = {"algorithm": "tabu", "max_iterations": 50, "seed": 1}
    result = solve("tai10a", callback=heard.append, progress=True, **options)
    last = heard[-1]
    assert (last.cost, last.evaluations) == (result.cost, 45 * last.iterations)
    assert last.seconds <= result.seconds and str(result.cost) in capsys.readouterr().err

    def interrupt(_: Improvement) -> None:
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        solve("tai10a", callback=interrupt, **options)
    assert isinstance(vars(caught.value)["result"], Layout)


def test_moves_are_limited_or_priced_and_alternatives_listed() -> None:
    best = solve(TRIPS, Points(ROOMS), start=TODAY)
    assert (best.cost, best.assignment, best.empty_locations) == (71.125, BEST, ["Loft"])
    assert best.moves["Desk"] == ("Loft", "Hall") and len(best.moves) == 4
    for start in (best, best.permutation):
        assert solve(TRIPS, Points(ROOMS), start=start).moves == {}

    limited = solve(TRIPS, Points(ROOMS), start=TODAY, max_moves=1)
    assert limited.savings[1] == Saving(1, 84.25, 196.5, True, {"Desk": ("Loft", "Hall")})
    priced = solve(TRIPS, Points(ROOMS), start=TODAY, move_cost=20.5)
    assert (priced.cost, priced.moving_cost) == (84.25, 20.5)

    listed = solve(TRIPS, Points(ROOMS), alternatives=3).alternatives
    assert [layout.cost for layout in listed] == [71.125, 72.25, 75.75]
    assert isinstance(listed[0], Alternative) and listed[0].moving_cost is None
    assert (listed[0].assignment, listed[0].permutation.tolist()) == (BEST, [4, 0, 3, 1, 2])


def test_a_layout_is_drawn(tmp_path: Path) -> None:
    layout = solve({("Desk", "Lab"): 1}, Grid(1, 2))
    assert "Desk" in layout.to_svg() and layout._repr_svg_() == layout.to_svg()
    layout.save_picture(tmp_path / "plan.svg")
    layout.save_picture(str(tmp_path / "plan.png"))
    assert (tmp_path / "plan.svg").read_text() == layout.to_svg()
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")


def test_graphs_are_matched() -> None:
    result = match(FIRST, SECOND, seed=1)
    assert isinstance(result, Matching) and isinstance(result, Result)
    assert (result.assignment, result.score, result.cost) == (PARTNERS, 78, 78)
    assert (result.edges, result.edges_kept, result.unmatched) == ((4, 5), 4, ([], ["v"]))
    assert match(SECOND, FIRST).permutation.tolist() == [2, 1, 0, 3, -1]

    assert match(FIRST, SECOND, known={"a": "v"}).score == 76
    assert match(FIRST, SECOND, forbid={"a": ["y"]}).score == 76
    assert match(FIRST, SECOND, similarity={("a", "v"): 2.5}).score == 78.5
    one_way = {("a", "b"): 3}
    assert [match(one_way, one_way, directed=flag).score for flag in (True, False)] == [9, 18]
    graph = nx.Graph([("a", "b", {"weight": 2, "trips": 5})])
    assert match(graph, graph, weight="trips").score == 50


def test_scipys_function_takes_every_option() -> None:
    def run(method: str, **options: Any) -> Any:
        options["rng"] = np.random.default_rng(1)
        found = quadratic_assignment(FLOWS, DISTANCES, method, options)
        assert found.fun == found["fun"] == COSTS[tuple(found.col_ind)] and found.nit >= 0
        return found

    assert quadratic_assignment(FLOWS, DISTANCES).fun == min(COSTS.values())
    assert run("auto", maximize=True, time_limit=60).fun == max(COSTS.values())
    assert run("tabu", aspiration=2, max_iterations=7).nit == 7
    assert run("faq", partial_match=[[0, 3]], shuffle_input=True).col_ind[0] == 3
    for start in ("barycenter", "randomized", np.full((4, 4), 0.25)):
        assert run("faq", P0=start, maxiter=1, tol=1e-9).nit == 1
    best = min(COSTS, key=COSTS.__getitem__)
    assert run("2opt", partial_guess=list(enumerate(best))).fun == COSTS[best]


def test_a_pickled_layout_opens_whole() -> None:
    layout = unpickled("layout")
    assert isinstance(layout, Layout) and repr(layout).startswith("Layout(")
    assert (layout.cost, layout.moving_cost, layout.lower_bound) == (84.25, 1.5, 85.75)
    assert (layout.optimal, layout.stop_reason, layout.upper_bound) == (True, "completed", None)
    assert (layout.algorithm, layout.parameters, layout.seed, layout.threads) == ("auto", {}, 1, 1)
    assert (layout.best_known, layout.gap_percent) == (None, None)
    assert 0 < layout.iterations < layout.evaluations and layout.seconds_to_best <= layout.seconds
    assert layout.stages[0]["algorithm"] == "memetic"
    assert layout.permutation.tolist() == [4, 1, 0, 3, 2]
    assert (layout.assignment, layout.empty_locations) == (TODAY | {"Desk": "Hall"}, ["Loft"])
    assert layout.moves == layout.savings[1].moves == {"Desk": ("Loft", "Hall")}
    assert len(layout.alternatives) == 2 and layout.alternatives[0].cost == 84.25
    assert solve(TRIPS, Points(ROOMS), start=layout, max_moves=0).cost == 84.25
    assert pickle.loads(pickle.dumps(layout)).assignment == layout.assignment


def test_other_pickled_results_open_whole() -> None:
    matching = unpickled("matching")
    assert isinstance(matching, Matching)
    assert (matching.assignment, matching.score, matching.moves) == (PARTNERS, 78, {})
    assert (matching.edges, matching.edges_kept, matching.unmatched) == ((4, 5), 4, ([], ["v"]))

    result = unpickled("result")
    assert isinstance(result, Result) and result.cost == COSTS[tuple(result.assignment.values())]
    found = unpickled("optimize_result")
    assert found.fun == COSTS[tuple(found.col_ind)] == min(COSTS.values()) and found.nit > 0

    assert unpickled("saving") == Saving(1, 84.25, 196.5, True, {"Desk": ("Loft", "Hall")})
    assert dataclasses.astuple(unpickled("improvement"))[:4] == (12.5, 0.25, 3, 135)
    alternative = unpickled("alternative")
    assert isinstance(alternative, Alternative)
    assert (alternative.cost, alternative.moving_cost) == (84.25, 1.5)
    assert (alternative.assignment["Desk"], alternative.permutation[0]) == ("Hall", 4)
    benchmark = unpickled("benchmark")
    assert isinstance(benchmark, Benchmark) and benchmark.best_known == 135028
    assert np.array_equal(list(benchmark), list(load("tai10a")))


@pytest.mark.parametrize(
    ("name", "first", "last", "expected"),
    [
        ("grid", "r1c1", "r4c5", 5),
        ("torus", "r1c1", "r2c4", 2),
        ("tree", "a1b1", "a2b2", 10),
        ("points", "North", "Loft", 8),
    ],
)
def test_pickled_locations_open_whole(name: str, first: str, last: str, expected: int) -> None:
    locations = unpickled(name)
    assert (locations.labels[0], locations.labels[-1]) == (first, last)
    assert distance(locations, first, last) == expected
