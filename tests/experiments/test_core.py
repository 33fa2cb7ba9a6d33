import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from repro.experiments.core.radius_trial import Signal, trial

from repro.harness.fingerprint import digest
from repro.harness.trials import Method


def read(name, file):
    return json.loads(Path("outputs", name, file).read_text())


def test_a_crippled_clash_loses_its_claims(run, verdicts):
    arguments = ["experiment=fig2_7", "experiment.only=[noiseless]"]
    arguments += [
        "experiment.panels.noiseless.trials=30",
        "experiment.panels.noiseless.signal.m=40",
    ]
    run(*arguments)
    names = ["noiseless/exact", "noiseless/CLASH tends to SP"]
    assert {verdicts("fig2_7")[name] for name in names} == {"reproduced"}
    run(*arguments, "+experiment.methods.CLASH.max_iterations=1")
    assert {verdicts("fig2_7")[name] for name in [*names, "noiseless/more often"]} == {"differs"}


def test_unused_settings_of_a_signal_stay_out_of_its_seed():
    sizes = {"n": 80, "m": 30, "k": 9, "noise": 0.05, "clusters": None, "blocks": None}
    assert digest(Signal(**sizes)) == digest(sizes) != digest(Signal(**sizes, values="signs"))


def test_signed_and_flat_signals(rng):
    A, x, y, _ = Signal(n=90, m=40, k=25, noise=0.1, values="signs").draw(rng)
    assert set(x) == {-0.2, 0, 0.2}
    assert np.linalg.norm(y - A @ x) == pytest.approx(0.1)
    _, x, *_ = Signal(n=90, m=40, k=25, noise=0, clusters=3, values="flat").draw(rng)
    assert (np.count_nonzero(x), len(set(x) - {0})) == (25, 3)
    _, x, *_ = Signal(n=2000, m=1, k=2000, noise=0, values="flat", ripple=0.1).draw(rng)
    assert x.std() / abs(x.mean()) == pytest.approx(0.1, rel=0.1)


@pytest.mark.parametrize("norm", ["l2", "linf", "tv"])
def test_a_radius_is_a_multiple_of_the_signal_in_the_methods_norm(rng, norm):
    """With ample data, the signal is found if and only if the ball holds it."""
    solver = "repro.solvers.normed_pursuit"
    method = Method(solver=solver, norm=norm, inputs={"radius": f"{norm}_radius"})
    short, right = trial(rng, Signal(n=40, m=200, k=6, noise=0), 0, method, [0.99, 1])
    assert short["error"] > 1e-3 > 1e-9 > right["error"]


def test_tv_pursuit_leads_only_where_the_fused_lasso_is_not_exact(run, verdicts):
    arguments = ["experiment=fig2_8", "experiment.only=[flat]", "experiment.panels.flat.trials=20"]
    arguments += ["experiment.panels.flat.methods=[Fused Lasso,TV pursuit]"]
    arguments += ["profile=paper", "experiment.panels.flat.radii=[1.1]"]
    run(*arguments)
    assert verdicts("fig2_8") == {"flat/TV pursuit beats Fused Lasso": "reproduced"}
    assert set(pd.read_csv("outputs/fig2_8/results.csv").radius) == {1, 1.1}
    run(*arguments, "experiment.panels.flat.signal.ripple=0")
    assert verdicts("fig2_8") == {"flat/TV pursuit beats Fused Lasso": "differs"}


def test_a_panel_cannot_choose_an_unknown_method(run):
    output = run("experiment=fig2_8", "experiment.panels.flat.methods=[Laso]", expect=2)
    assert "did you mean 'Lasso'" in output.err


def test_short_positions_leave_the_frontier(run, verdicts):
    run("experiment=fig1_4")
    assert verdicts("fig1_4")["l1 on the frontier"] == "reproduced"
    run(
        "experiment=fig1_4",
        "+experiment.penalised.long_only=false",
        "experiment.penalised.penalty=0",
    )
    assert verdicts("fig1_4")["l1 on the frontier"] == "differs"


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
    assert verdicts("tab1_1")["1/n by period"] == "differs"


def test_the_printed_equal_weights_are_42_months_early(run, verdicts, real_data):
    run(
        "experiment=tab1_1", f"data_dir={real_data}", "experiment.shift=-42", "experiment.factor=10"
    )
    assert read("tab1_1", "metrics.json")["Equal/mu"] == pytest.approx(10.1, abs=0.1)
    assert verdicts("tab1_1")["1/n by period"] == "reproduced"
