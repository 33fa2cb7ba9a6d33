"""A user's function may ask for an offer by its current name or by its earlier one."""

from pathlib import Path

import numpy as np
import pytest

from repro.harness import config, runner

GRAPH = """
import numpy as np

def current(S, penalty):
    return np.linalg.inv(S + penalty * np.eye(len(S)))

def earlier(S, rho):
    return current(S, rho)

def with_its_own_meaning(S, rho, penalty=1):
    return current(S, rho * penalty)
"""
DIRTY_MODEL = """
import numpy as np

def current(A, y):
    x = np.linalg.lstsq(A, y)[0] / 2
    return x, y / 4, np.zeros(len(y))

def earlier(A, b):
    return current(A, b)

def with_its_own_meaning(A, b, y=0):
    return current(A, b + y)
"""
STATE = """
import numpy as np

def current(observed):
    v = np.linalg.eigh((observed.A.T @ observed.y).reshape(observed.shape))[1][:, -1]
    return np.outer(v, v)

def earlier(measurements):
    return current(measurements)
"""


@pytest.mark.parametrize(
    ("name", "source", "others", "column"),
    [
        ("tab5_2", GRAPH, ["earlier", "with_its_own_meaning"], "objective"),
        ("kad_fig3_1", DIRTY_MODEL, ["earlier", "with_its_own_meaning"], "residual"),
        ("fig4_14", STATE, ["earlier"], "error"),
    ],
    ids=["rho", "b", "measurements"],
)
def test_either_name_receives_the_same_value(monkeypatch, name, source, others, column):
    module = f"offers_{name}"
    Path(f"{module}.py").write_text(source)
    monkeypatch.syspath_prepend(Path.cwd())
    solvers = ",".join(f"{module}.{function}" for function in ["current", *others])
    (run,) = config.compose_runs([f"experiment={name}", "profile=smoke", f"solver=[{solvers}]"])
    trials = list(runner.load_study(run).grid())

    def scores(function):
        own = (trial for trial in trials if trial.labels.get("method") == function)
        return [row[column] for trial in own for row in trial.run(seed=0)]

    expected = scores("current")
    assert expected and np.isfinite(expected).all()
    for function in others:
        np.testing.assert_array_equal(scores(function), expected)
