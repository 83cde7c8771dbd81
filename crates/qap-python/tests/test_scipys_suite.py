"""SciPy's own tests of its function, from its installed package, on ours. None is excepted."""

import numpy as np
import pytest
import qap_solver
from scipy.optimize.tests import test_quadratic_assignment as suite

globals().update({name: it for name, it in vars(suite).items() if name.startswith("Test")})


@pytest.fixture(autouse=True)
def ours(monkeypatch):
    calls, state = [], np.random.get_bit_generator()

    def counted(*arguments, **keywords):
        calls.append(arguments)
        return qap_solver.quadratic_assignment(*arguments, **keywords)

    monkeypatch.setattr(suite, "quadratic_assignment", counted)
    # Some of them draw from the global generator, and one seeds it.
    np.random.set_bit_generator(np.random.MT19937(1))
    yield
    np.random.set_bit_generator(state)
    assert calls
