import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro.problems import five_gaussians


def read(name, file):
    return json.loads(Path("outputs", name, file).read_text())


def test_short_positions_leave_the_frontier(run, holds, refutes):
    run("experiment=fig1_4")
    assert holds("fig1_4")["l1 on the frontier"]
    short = "+experiment.penalised.long_only=false"
    refutes("fig1_4", "l1 on the frontier", "penalised.penalty=0", short)


def test_the_gap_cannot_close_at_a_single_m(refutes):
    refutes("fig1_5", "gap closes", "trials=10 m=[12]")


def test_the_plotted_mixture_is_not_that_of_the_formula(root):
    printed = pd.read_csv(root / "conf/printed/fig1_7.csv").query("series == 'True density'")
    formula, plotted = (
        np.abs(five_gaussians(as_plotted=flag).density(printed.x.to_numpy()) - printed.y).max()
        for flag in (False, True)
    )
    assert plotted < 0.02 < 0.2 < formula


def test_wide_kernels_do_not_approximate_the_mixture(refutes):
    refutes("fig1_7", "approximate", "trials=6 width=5")


def test_narrow_kernels_do_not_stay_sparse(refutes):
    refutes("fig1_8", "stays sparse", "trials=6 width=0.2 k=[15]")


def test_table_1_1_on_substitute_data_decides_nothing(run, verdicts):
    run("experiment=tab1_1")
    assert set(verdicts("tab1_1").values()) == {"untested"}
    assert "Substitute data" in Path("outputs/tab1_1/table.md").read_text()


def test_table_1_1_on_the_industries(run, verdicts, real_data):
    run("experiment=tab1_1", f"data_dir={real_data}")
    metrics = read("tab1_1", "metrics.json")
    assert metrics["QP/mu"] == pytest.approx(11.82, rel=0.15)
    assert metrics["QP/sharpe"] == pytest.approx(0.28, abs=0.05)
    assert metrics["Equal/sharpe"] == pytest.approx(0.21, abs=0.05)
    decided = {id: word for id, word in verdicts("tab1_1").items() if word != "untested"}
    assert decided == {"1/n by period": "differs"}


def test_the_printed_equal_weights_are_42_months_early(run, holds, real_data):
    run(
        "experiment=tab1_1", f"data_dir={real_data}", "experiment.shift=-42", "experiment.factor=10"
    )
    assert read("tab1_1", "metrics.json")["Equal/mu"] == pytest.approx(10.1, abs=0.1)
    assert holds("tab1_1")["1/n by period"]
    assert holds("tab1_1")["optimised/1/n in recessions"]
