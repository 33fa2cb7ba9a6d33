"""Solvers and experiments in a user's own files."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from repro.harness import reach
from repro.harness.trials import Method, Trial

NOISY = ["experiment=fig2_7", "experiment.only=[noisy]"]


@pytest.fixture
def write(monkeypatch):
    """Files beside the run. Their modules are forgotten after the test."""
    monkeypatch.syspath_prepend(Path.cwd())
    written = []

    def save(name, text, encoding="utf-8"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding)
        written.append(Path(name).stem)

    yield save
    for name in written:
        sys.modules.pop(name, None)
    reach.forget()


def outcome(name):
    folder = Path("outputs", name)
    return json.loads((folder / "run.json").read_text()), pd.read_csv(folder / "results.csv")


def test_a_copy_of_our_solver_gets_our_numbers_on_the_same_instances(run, write):
    write(
        "lab/mine.py",
        "from repro.solvers import subspace_pursuit\n"
        "def copy(A, y, k): return subspace_pursuit(A, y, k, tol=1e-5).x.tolist()\n",
    )
    run(*NOISY, "solver=lab/mine.py:copy", "profile=smoke")
    record, rows = outcome("fig2_7")
    errors = rows.pivot(index=["repeat", "radius"], columns="method", values="error")
    np.testing.assert_allclose(errors["copy"], errors["SP"], rtol=1e-9)
    assert "copy" not in " ".join(record["notices"])


@pytest.mark.parametrize(
    ("body", "account", "stored"),
    [
        ("return 1 / 0", "raised ZeroDivisionError: division by zero (mine.py, line 2)", False),
        ("raise SystemExit", "raised SystemExit (mine.py, line 2)", False),
        ("return A[0] * float('nan')", "returned NaN", True),
        ("return A[0] / 0", "returned infinity", True),
        ("pass", "returned None", True),
        ("return y", "returned what cannot be scored: InputError: the estimate has shape", False),
    ],
)
def test_a_failure_is_recorded_and_the_sweep_goes_on(run, write, body, account, stored):
    write("mine.py", f"def solve(A, y):\n    {body}\n")
    assert account in run(*NOISY, "solver=mine.solve").out
    run(*NOISY, "solver=mine.solve")
    record, rows = outcome("fig2_7")
    assert rows.failure[rows.method == "solve"].str.startswith(account).all()
    assert np.isfinite(rows.error[rows.method != "solve"]).all()
    assert record["trials"]["reused"] == 10 + 2 * stored


def test_a_failure_at_one_radius_counts_as_a_miss_there(run, write):
    write("mine.py", "def solve(A, y, radius, true_l1): return A.T @ y / (radius <= true_l1)\n")
    assert "solve failed at times" in run(*NOISY, "solver=mine.solve").out
    rows = outcome("fig2_7")[1].query("method == 'solve'")
    assert (np.isinf(rows.error) == (rows.radius > 1)).all()
    assert (rows.failure.notna() == (rows.radius > 1)).all()


@pytest.mark.parametrize(("name", "is_shown"), [("fig1_5", True), ("garber_fig1", False)])
def test_a_study_says_whether_it_can_show_a_method_with_a_gap(run, write, name, is_shown):
    write(
        "patchy.py",
        "sizes = []\n"
        "def solve(y=None, k=None, A=None, start=None):\n"
        "    sizes.append(k if y is None else len(y))\n"
        "    assert sizes[-1] == sizes[0]\n"
        "    return A.T @ y if start is None else start\n",
    )
    run(f"experiment={name}", "solver=patchy.solve")
    notice = outcome(name)[0]["notices"][-1]
    assert ("they are left out" if is_shown else "so it is left out") in notice


def test_a_run_in_which_nothing_succeeds_is_an_error(run, write):
    write("mine.py", "def solve(observed, **options): raise KeyError('here')\n")
    error = run("experiment=fig4_15", "experiment.method.solver=mine.solve", expect=2).err
    assert "failed every time" in error
    assert "KeyError: 'here'" in error


def test_a_module_that_cannot_load_is_named_with_its_line(run, write):
    write("mine.py", "x = 1\nundefined\n")
    assert "(mine.py, line 2)" in run(*NOISY, "solver=mine.solve", expect=2).err


def test_a_function_cannot_spoil_the_instance_and_its_randomness_repeats(write):
    write("mine.py", "def solve(y, rng):\n    y *= 0\n    return rng.random(2)\n")

    def trial(rng, method):
        y = np.ones(2)
        return [{"drawn": method(y=y)[0], "y": y.sum(), "next": rng.random()}]

    users = Trial(trial, {}, {"method": Method(solver="mine.solve")})
    ours = Trial(trial, {}, {"method": Method(solver="repro.projections.simplex")})
    assert users.run(0) == users.run(0) != users.run(1)
    assert users.run(0)[0] | {"drawn": 0.5} == ours.run(0)[0]


def test_a_yaml_file_extends_ours_and_its_own_neighbours(run, write):
    write("lab/mine.py", "def solve(A, y, scale): return scale * A.T @ y\n")
    write("lab/base.yaml", "defaults: [fig2_7]\nonly: [noisy]\n")
    write(
        "lab/my figure.yaml",
        "defaults: [base]\nmethods:\n  Mÿ: {solver: mine.solve, scale: 0e0}\n"
        "panels: {noisy: {beats: {SP: [Mÿ]}}}\n",
        "utf-16",
    )
    run(*NOISY)
    summary = run("experiment=lab/my figure.yaml").out
    record, rows = outcome("my figure")
    assert (record["trials"]["total"], record["trials"]["reused"]) == (12, 10)
    assert (rows.error[rows.method == "Mÿ"] == 1).all()
    assert "SP recovers better than Mÿ" in summary


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: [1", "cannot read"),
        ("- 1", "must hold settings"),
        ("defaults: fig2_7", "must be a list"),
        ("defaults: [fig27]", "did you mean 'fig2_7'"),
        ("title: alone", "cannot import"),
        ("defaults: [fig2_7]\nmethods: {M: {solve: a.b}}", "solver is missing"),
        ("a: !!python/object/apply:os.getcwd []", "cannot read"),
    ],
)
def test_a_bad_yaml_file_gets_one_line(run, write, text, message):
    write("mine.yaml", text)
    assert message in run("experiment=mine.yaml", expect=2).err


def test_ctrl_c_within_compiled_code_is_no_failure_of_the_method(run, write):
    write("mine.py", "def solve(A): raise SystemError('as Numba does') from KeyboardInterrupt()\n")
    run(*NOISY, "solver=mine.solve", expect=130)


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("imaging", "def solve(A, y): return (A.conj().T @ y).real"),
        ("completion", "def solve(observed): return observed.toarray()"),
        ("ranking", "def solve(X, labels): return X[labels].mean(0) - X[~labels].mean(0)"),
    ],
)
def test_an_application_takes_a_solver(run, write, name, function):
    write("mine.py", function)
    assert "solve failed" not in run(f"experiment={name}", "solver=mine.solve").out
    assert "solve" in set(outcome(name)[1].method)


def test_a_solver_that_would_not_run_is_an_error(run):
    error = run("experiment=background", "solver=json.dumps", expect=2).err
    assert "experiment.method=dumps chooses it" in error


def test_a_setting_of_a_removed_claim_is_ignored_with_a_warning(run, write):
    write("mine.yaml", "{defaults: [fig4_3], statements: {quarter: {accept: {below: 2}}}}")
    for arguments in (
        ["experiment=mine.yaml"],
        ["experiment=fig4_3", "experiment.statements.quarter.accept.below=2"],
    ):
        output = run("--cfg", *arguments)
        assert "warning: experiment.statements.quarter" in output.err
        assert "quarter" not in yaml.safe_load(output.out)["experiment"]["statements"]


@pytest.mark.parametrize(
    ("name", "body"),
    [("imaging", "A.conj().T @ y"), ("cevher_twist", "[0.0] * A.shape[1]")],
)
def test_a_poor_answer_is_still_drawn(run, write, name, body):
    write("mine.py", f"def solve(A, y, shape=None): return {body}")
    assert "solve failed" not in run(f"experiment={name}", "solver=mine.solve").out
