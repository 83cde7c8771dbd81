"""Threads, signals, callbacks and the command."""

import doctest
import importlib
import pkgutil
import signal
import subprocess
import sys
import sysconfig
import threading
from pathlib import Path

import pytest
import qap_solver
from qap_solver import solve

# Far beyond what a test waits for, so only a stop ends such a search in time.
FOREVER = 1000
WAIT = 60


def test_a_callback_hears_each_gain_on_the_callers_thread_and_can_stop():
    heard = []

    def callback(improvement):
        heard.append((improvement.cost, threading.get_ident()))
        return len(heard) == 5

    layout = solve("tai50a", callback=callback, time_limit=FOREVER, threads=2)
    costs = [cost for cost, _ in heard]
    assert (len(heard), layout.stop_reason) == (5, "cancelled")
    assert costs == sorted(set(costs), reverse=True) and layout.cost <= costs[-1]
    assert {thread for _, thread in heard} == {threading.get_ident()}


def test_an_exception_in_a_callback_carries_the_best_so_far():
    with pytest.raises(ZeroDivisionError) as caught:
        solve("tai50a", callback=lambda _: 1 / 0, time_limit=FOREVER)
    assert sorted(caught.value.result.permutation) == list(range(50))


def test_other_threads_run_during_a_search():
    """The other thread can only send the signal if the search has let go of the GIL."""
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            solve("tai50a", time_limit=WAIT, callback=lambda _: timer.ident or timer.start())
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert caught.value.result.stop_reason == "cancelled"


def test_the_progress_bar_goes_to_standard_error(capsys):
    solve("tai30a", time_limit=0.3, progress=True)
    output = capsys.readouterr()
    assert output.out == "" and "[" in output.err and "cost=" in output.err.splitlines()[-1]


def qap(*arguments):
    return [Path(sysconfig.get_path("scripts"), "qap"), *arguments]


def test_the_wheel_has_the_command():
    solved = subprocess.run(
        qap("solve", "tai12a", "--format", "cost"), capture_output=True, text=True
    )
    assert (solved.returncode, solved.stdout) == (0, "224416\n")
    assert subprocess.run(qap("solve"), capture_output=True).returncode == 2


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_the_command_prints_its_best_on_ctrl_c():
    command = qap("solve", "tai50a", "-t", str(FOREVER), "--format", "cost", "-v")
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if "improved" in line)
        process.send_signal(signal.SIGINT)
        output, log = process.communicate(timeout=WAIT)
    assert (process.returncode, int(output) > 0, "Traceback" in log) == (130, True, False)


def test_numpy_is_the_only_library_that_it_needs():
    program = """
import sys, qap_solver
assert "numpy" not in sys.modules
sys.modules.update(scipy=None, typing_extensions=None)
from qap_solver import *
print(quadratic_assignment([[0, 9], [1, 0]], [[0, 5], [2, 0]], options={"odd": 1}).fun, solve("tai10a").cost)
assert not {"pandas", "networkx"} & sys.modules.keys()
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "23 135028\n"), run.stderr
    assert "Unknown solver options: odd" in run.stderr


def test_the_examples_of_the_docstrings_hold():
    names = [f"qap_solver.{it.name}" for it in pkgutil.iter_modules(qap_solver.__path__)]
    counts = [doctest.testmod(importlib.import_module(it)) for it in ["qap_solver", *names]]
    assert sum(it.failed for it in counts) == 0 and sum(it.attempted for it in counts) >= 10


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "crates/qap-python/README.md"])
def test_the_examples_of_the_manual_run(page):
    text = (Path(__file__).parents[3] / page).read_text(encoding="utf-8")
    examples = [it.partition("```")[0] for it in text.split("```python\n")[1:]]
    assert examples
    for example in examples:
        exec(example, {})
