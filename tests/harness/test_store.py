"""The store never changes a number, and never answers for other code."""

import json
import shutil
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro import InputError
from repro.harness.store import open_store
from repro.harness.trials import Method, Trial

NOISY = ["experiment=fig2_7", "experiment.only=[noisy]", "profile=smoke", "tracking=false"]
MINE = "+experiment.methods.mine={solver:mine.solve}"


def results(out="outputs"):
    return Path(out, "fig2_7/results.csv").read_text()


def trials(out="outputs"):
    return json.loads(Path(out, "fig2_7/run.json").read_text())["trials"]


def finish(process):
    _, errors = process.communicate(timeout=600)
    assert process.returncode == 0, errors


def test_rows_come_back_exactly():
    row = {"a": 0.1 + 0.2, "b": np.int64(3), "c": "é", "d": None, "e": np.inf, "f": np.True_}
    with open_store(Path("store")) as store:
        store.put("key", [row, {"image": np.eye(2, dtype=complex)}], 1.5)
    with open_store(Path("store")) as store:
        (first, second), seconds = store.get("key")
        assert store.get("other") is None
    assert (first, seconds) == (row, 1.5)
    np.testing.assert_array_equal(second["image"], np.eye(2, dtype=complex), strict=True)


def test_a_newer_or_damaged_store_is_refused_and_left_alone():
    with closing(sqlite3.connect("newer")) as connection:
        connection.execute("PRAGMA user_version = 99")
    Path("damaged").write_text("not a database, whatever its name" * 9)
    for name, message in (("newer", "newer repro"), ("damaged", "cannot use the trial store")):
        before = Path(name).read_bytes()
        with pytest.raises(InputError, match=message), open_store(Path(name)):
            pass
        assert Path(name).read_bytes() == before


def test_the_problem_seeds_a_trial_and_all_but_labels_key_it():
    from repro.experiments.simplex.parzen import trial

    def draw(rng, **ignored):
        return [{"value": rng.random()}]

    assert Trial(draw, {"n": 1}, {"a": 1}).run(0) == Trial(draw, {"n": 1}, {"a": 2}).run(0)
    assert Trial(draw, {"n": 1}).run(0) != Trial(draw, {"n": 2}).run(0)
    assert Trial(draw, {"n": 1}).run(0) != Trial(draw, {"n": 1}).run(1)

    def key(n=1, data=(1.0, 2.0), solver="clash", tol=1.0, seed=0, label="a"):
        method = Method(solver=f"repro.solvers.{solver}", tol=tol)
        return Trial(trial, {"n": n}, {"data": np.array(data), "m": method}, {"l": label}).key(seed)

    keys = [key(), key(n=2), key(data=(1.0, 3.0)), key(solver="bpdn"), key(tol=2.0), key(seed=1)]
    assert len(set(keys)) == len(keys)
    assert key(label="b") == key()


def test_two_jobs_give_the_numbers_of_one(run):
    # At full size, where BLAS would use its threads.
    sizes = ["profile=paper", "experiment.only=[noisy]", "experiment.panels.noisy.trials=2"]
    run("experiment=fig2_7", *sizes, "experiment.radii=[0.9]", "jobs=1", "out=one")
    run("experiment=fig2_7", *sizes, "experiment.radii=[0.9]", "jobs=2", "out=two")
    assert results("one") == results("two")


def test_more_trials_and_other_figures_reuse_what_is_stored(run):
    run(*NOISY)
    run(*NOISY, "experiment.panels.noisy.trials=3")
    assert (trials()["total"], trials()["reused"]) == (15, 10)
    run("experiment=kad_fig2_1")
    assert "1 trials, 1 from the store" in run("experiment=kad_fig2_3").out


def stored():
    try:
        with closing(sqlite3.connect("file:outputs/trials.sqlite?mode=ro", uri=True)) as connection:
            return connection.execute("SELECT count(*) FROM trials").fetchone()[0]
    except sqlite3.OperationalError:
        return 0


def test_a_killed_run_resumes_to_the_same_numbers(spawn):
    # This solver holds its worker, so the kill is sure to fall in the middle of the run.
    Path("mine.py").write_text(
        "import os, time\n"
        "def solve(A, y):\n"
        "    time.sleep(float(os.environ.get('HOLD', 0)))\n"
        "    return A.T @ y\n"
    )
    arguments = [*NOISY, MINE, "experiment.panels.noisy.trials=4", "jobs=2"]
    process = spawn(*arguments, HOLD="600")
    while stored() < 6:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.1)
    process.kill()
    process.communicate(timeout=60)  # the pipes close only when the workers have gone too
    assert not Path("outputs/fig2_7").exists()

    finish(spawn(*arguments))
    finish(spawn(*arguments, "out=whole"))
    assert 6 <= trials()["reused"] < trials()["total"]
    assert results() == results("whole")


def test_editing_a_users_helper_reruns_that_method_only(spawn):
    Path("mine.py").write_text(
        "from helper import SCALE\ndef solve(A, y): return SCALE * A.T @ y\n"
    )
    for scale in (1, 0):
        Path("helper.py").write_text(f"SCALE = {scale}\n")
        finish(spawn(*NOISY, MINE, "jobs=1"))
    assert (trials()["total"], trials()["reused"]) == (12, 10)
    assert np.allclose(pd.read_csv("outputs/fig2_7/results.csv").query("method == 'mine'").error, 1)


@pytest.fixture
def edit(root):
    """Edits a copy of the project, which shadows the installed package."""
    for folder in ("repro", "experiments", "conf"):
        shutil.copytree(root / folder, folder)

    def replace(file, old, new):
        text = Path(file).read_text()
        assert old in text
        Path(file).write_text(text.replace(old, new))

    return replace


def test_only_an_edit_that_a_trial_can_reach_discards_it(spawn, edit):
    finish(spawn(*NOISY, "jobs=1"))
    original = results()
    edit("repro/harness/style.py", '"font.size": 9', '"font.size": 8')
    edit("repro/solvers/demixing/_marr.py", "\ndef ", "\nUNUSED = 1\ndef ")
    edit("repro/solvers/_driver.py", "\ndef ", "\n# A comment.\ndef ")
    edit("repro/solvers/sparse/_pursuit.py", '    """\n', '    More words."""\n')
    finish(spawn(*NOISY, "jobs=1"))
    assert (results(), trials()["reused"]) == (original, 10)
    # A compiled kernel, three imports away from the solvers that the YAML names.
    edit("repro/projections/_convex.py", "(mass - total)", "(mass - total / 2)")
    finish(spawn(*NOISY, "jobs=1"))
    assert results() != original


def test_an_edit_of_a_settings_class_is_not_answered_from_the_store(spawn, edit):
    def rerun():
        process = spawn("experiment=cevher_salsa_deblur", *NOISY[2:], "jobs=1")
        summary, errors = process.communicate(timeout=600)
        assert " 0 from the store" in summary, errors

    rerun()
    edit("experiments/sparse/deblurring.py", "self.snr / 20", "self.snr / 10")
    rerun()


BOUND = """
from repro.harness.study import Study
from repro.harness.tables import Table
from repro.harness.trials import Trial
class Scaled(Study):
    factor: int
    def trial(self, rng): return [{"value": self.factor}]
    def grid(self): return [Trial(self.trial)]
    def present(self, rows): return Table(["Value"], [])
"""


def test_a_changed_field_behind_a_bound_method_is_not_answered_from_the_store(run):
    Path("bound_study.py").write_text(BOUND)
    Path("bound.yaml").write_text("{title: A, study: bound_study.Scaled, factor: 1}")
    run("experiment=bound.yaml")
    assert "1 from the store" in run("experiment=bound.yaml", "experiment.title=B").out
    run("experiment=bound.yaml", "experiment.factor=2")
    assert pd.read_csv("outputs/bound/results.csv").value.tolist() == [2]
