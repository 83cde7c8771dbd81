import itertools
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def brute_force():
    """The cost of every assignment, in Python's own arithmetic."""

    def costs(flows, distances, linear=None):
        flows, distances = np.asarray(flows).tolist(), np.asarray(distances).tolist()
        n = len(flows)
        return {
            p: sum(flows[i][k] * distances[p[i]][p[k]] for i in range(n) for k in range(n))
            + (0 if linear is None else sum(linear[i][p[i]] for i in range(n)))
            for p in itertools.permutations(range(len(distances)), n)
        }

    return costs


def pytest_collection_modifyitems(items):
    """A warning of ours that a test of this folder does not expect is a failure."""
    unexpected = pytest.mark.filterwarnings("error::qap_solver.QapWarning")
    for item in items:
        if item.path.parent == Path(__file__).parent:
            item.add_marker(unexpected, append=False)
