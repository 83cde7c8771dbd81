import networkx as nx
import numpy as np
import pytest
from qap_solver import match


def test_a_relabelled_graph_is_found(rng):
    first = nx.gnp_random_graph(120, 0.08, seed=1)
    names = {node: f"n{it}" for node, it in enumerate(rng.permutation(120))}
    second = nx.Graph(sorted((names[a], names[b]) for a, b in first.edges))
    found = match(first, second, seed=1)
    assert all(second.has_edge(found.assignment[a], found.assignment[b]) for a, b in first.edges)
    count = first.number_of_edges()
    assert (found.edges_kept, found.edges, found.score, found.optimal) == (
        count,
        (count, count),
        2 * count,
        True,
    )


@pytest.mark.parametrize("sizes", [(4, 6), (6, 4)])
def test_unequal_directed_graphs_agree_with_brute_force(rng, brute_force, sizes):
    first, second = (rng.integers(0, 4, (it, it)) for it in sizes)
    similarity = rng.integers(0, 9, sizes)
    spare = 6 - sizes[1]
    scores = brute_force(
        first, np.pad(second, (0, spare)), np.pad(similarity, [(0, 0), (0, spare)])
    )
    found = match(first, second, similarity=similarity, known=[(1, 2)], forbid={0: 0})
    assert found.score == max(it for p, it in scores.items() if p[1] == 2 and p[0] != 0)
    assert [len(it) for it in found.unmatched] == [sizes[0] - 4, sizes[1] - 4]
    assert list(found.permutation).count(-1) == spare
    for start in (found, found.permutation):
        assert match(first, second, similarity=similarity, start=start).score >= found.score


def test_a_list_that_names_each_pair_once_is_undirected():
    out, into = {(0, 1): 1, (0, 2): 1}, {("a", "hub"): 1, ("b", "hub"): 1}
    assert (match(out, into).edges_kept, match(out, into, directed=True).edges_kept) == (2, 1)
    graphs = nx.DiGraph(list(out)), nx.DiGraph(list(into))
    assert (match(*graphs).score, match(*graphs, directed=False).score) == (1, 4)
