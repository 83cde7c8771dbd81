import itertools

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
